"""Composing, typesetting and writing reports off the window's thread."""

import atexit
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ....core.errors import InputError, Notice
from ...report.document import Document
from ...report.formats import write_drawn
from ..background import Background

if TYPE_CHECKING:
    from ...report.pages import Page
    from ...report.paint import Drawings

T = TypeVar("T")
Failed = Callable[[InputError], object]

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
