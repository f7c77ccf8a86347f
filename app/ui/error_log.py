"""Unexpected errors: written to a log, and shown, while the window and its job live on."""

import logging
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Signal

_log = logging.getLogger("heavyspot")


class ErrorLog(QObject):
    _occurred = Signal(str)

    def __init__(self, path: Path, show: Callable[[str], object], parent: QObject) -> None:
        super().__init__(parent)
        self._path = path
        self._show = show
        self._occurred.connect(self._tell)
        self._handlers: list[logging.Handler] = [logging.StreamHandler()] if sys.stderr else []
        with suppress(OSError):  # with nowhere to write it, the error is still shown
            path.parent.mkdir(parents=True, exist_ok=True)
            self._handlers.append(RotatingFileHandler(path, "a", 10**6, 1, "utf-8", delay=True))
        for handler in self._handlers:
            handler.setFormatter(logging.Formatter("%(asctime)s %(name)s: %(message)s"))
            _log.addHandler(handler)
        self._hooks = sys.excepthook, threading.excepthook
        sys.excepthook = self._report
        threading.excepthook = lambda each: self._report(
            each.exc_type, each.exc_value, each.exc_traceback
        )

    def close(self) -> None:
        sys.excepthook, threading.excepthook = self._hooks
        for handler in self._handlers:
            _log.removeHandler(handler)
            handler.close()

    def _tell(self, text: str) -> None:
        """A slot, and so in the window's thread."""
        self._show(text)

    def _report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        _log.error("Unexpected error", exc_info=(kind, error or kind(), trace))
        self._occurred.emit(
            f"An unexpected error stopped that ({repr(error)[:200]}). The job is still open, as it "
            f"was. If it happens again, pass on the log {self._path}."
        )
