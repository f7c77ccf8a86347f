"""Writes to the library, made at once and off the window's thread, and held while they fail."""

import threading
from collections.abc import Callable, Hashable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from ....core.errors import InputError
from ...store.library import Library
from ...store.results import Result, keep_result
from ..background import Background


class _Write(NamedTuple):
    make: Callable[[Library], None]
    result: Result | None


class Ledger(QObject):
    """A full disk stops no shift: what could not be written waits, in order, for the next try."""

    changed = Signal()

    def __init__(self, library: Library, parent: QObject) -> None:
        super().__init__(parent)
        self.library = library
        self.trouble = ""
        self._waiting: dict[Hashable, _Write] = {}
        self._queue, self._turn = threading.Lock(), threading.Lock()
        self._writer = Background(self)

    @property
    def is_settled(self) -> bool:
        return not self._waiting

    @property
    def unsaved(self) -> list[Result]:
        with self._queue:
            return [write.result for write in self._waiting.values() if write.result]

    def write(
        self, key: Hashable, make: Callable[[Library], None], result: Result | None = None
    ) -> None:
        """A later write of the same `key` takes the earlier one's place."""
        with self._queue:
            self._waiting[key] = _Write(make, result)
        self.retry()

    def write_result(self, result: Result) -> None:
        self.write(("result", result.id), lambda library: keep_result(library, result), result)

    def retry(self) -> None:
        self._writer.start(
            "Saving", self._write_all, lambda _: self._report(""), lambda e: self._report(str(e))
        )

    def flush(self) -> None:
        """Write what is left and wait for it, as the window closes."""
        try:
            self._write_all()
        except InputError as error:
            self.trouble = str(error)

    def _write_all(self) -> None:
        with self._turn:
            with self._queue:
                writes = dict(self._waiting)
            if not writes:
                return
            with self.library.writing():
                for write in writes.values():
                    write.make(self.library)
            with self._queue:
                self._waiting = {k: w for k, w in self._waiting.items() if writes.get(k) is not w}

    def _report(self, trouble: str) -> None:
        self.trouble = trouble
        self.changed.emit()
