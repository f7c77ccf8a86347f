"""Work done off the window's thread, so that the window never waits on a file or a solve."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from ...core.errors import InputError

T = TypeVar("T")
_log = logging.getLogger(__name__)


class Background(QObject):
    """One piece of work at a time. Starting another, or cancelling, drops the earlier's result."""

    busy = Signal(str)
    """What is being done; empty when nothing is."""
    _finished = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._ticket: object | None = None
        self._finished.connect(self._deliver)

    @property
    def is_busy(self) -> bool:
        return self._ticket is not None

    def start(
        self,
        doing: str,
        work: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[InputError], object],
    ) -> None:
        ticket = self._ticket = object()

        def run() -> None:
            try:
                result = work()
                sequel = lambda: done(result)  # noqa: E731
            except Exception as error:
                refusal = _as_refusal(error)
                sequel = lambda: failed(refusal)  # noqa: E731
            with suppress(RuntimeError):  # the window has closed
                self._finished.emit(ticket, sequel)

        self.busy.emit(doing)
        threading.Thread(target=run, name=doing, daemon=True).start()

    def cancel(self) -> None:
        self._ticket = None
        self.busy.emit("")

    def _deliver(self, ticket: object, sequel: Callable[[], object]) -> None:
        if ticket is self._ticket:
            self.cancel()
            sequel()


def _as_refusal(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    _log.error("Unexpected failure", exc_info=error)
    return InputError(f"An unexpected error stopped this ({error!r}). The job is as it was.")
