"""Composing, typesetting and writing reports off the window's thread."""

import atexit
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QByteArray, QSettings

from ....core.errors import InputError, Notice
from ...report.bitmaps import stored_logo
from ...report.document import PAPERS, Document, Letterhead
from ...report.formats import KINDS, write_drawn
from ..background import Background

if TYPE_CHECKING:
    from ...report.pages import Page
    from ...report.paint import Drawings

__all__ = ["KINDS", "ReportWriter", "remember_letterhead", "remembered_letterhead"]

T = TypeVar("T")
Failed = Callable[[InputError], object]
_TEXTS = ("company", "address", "signer", "paper")

_in_qt = threading.Lock()
"""Held by a thread that uses Qt's fonts or images, which must not be torn down under it."""
atexit.register(_in_qt.acquire, timeout=10)


class ReportWriter(Background):
    """`compose` runs in another thread, so it must read nothing that the window may change."""

    def save(
        self,
        compose: Callable[[], Document],
        path: Path,
        done: Callable[[tuple[Notice, ...]], object],
        failed: Failed,
    ) -> None:
        def write(document: Document, drawings: "Drawings") -> tuple[Notice, ...]:
            return write_drawn(document, drawings, path)

        self._make(f"Writing {path.name}", compose, write, done, failed)

    def typeset(
        self,
        compose: Callable[[], Document],
        done: "Callable[[list[Page]], object]",
        failed: Failed,
    ) -> None:
        from ...report.pages import typeset

        self._make("Laying out the pages", compose, typeset, done, failed)

    def _make(
        self,
        doing: str,
        compose: Callable[[], Document],
        finish: "Callable[[Document, Drawings], T]",
        done: Callable[[T], object],
        failed: Failed,
    ) -> None:
        def draw(document: Document) -> None:
            from ...report.drawing import draw_plots

            drawings = draw_plots(document)
            self.start(doing, lambda: _alone(lambda: finish(document, drawings)), done, failed)

        self.start(doing, lambda: _alone(compose), draw, failed)


def _alone(work: Callable[[], T]) -> T:
    with _in_qt:
        return work()


def remembered_letterhead(settings: QSettings) -> Letterhead:
    company, address, signer, paper = (str(settings.value(f"report/{k}", "")) for k in _TEXTS)
    content = settings.value("report/logo")
    logo = stored_logo(bytes(content.data())) if isinstance(content, QByteArray) else None
    return Letterhead(company, address, signer, logo, paper if paper in PAPERS else "a4")


def remember_letterhead(settings: QSettings, letterhead: Letterhead) -> None:
    """The logo itself is kept, so that it does not matter what becomes of its file."""
    for key in _TEXTS:
        settings.setValue(f"report/{key}", getattr(letterhead, key))
    settings.setValue(
        "report/logo", QByteArray(letterhead.logo.content if letterhead.logo else b"")
    )
