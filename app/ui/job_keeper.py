"""Keeps the open job in the library: every change is written at once, off the window's thread."""

import logging
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QObject, QTimer, Signal

from ...core.errors import InputError
from ..store import jobs
from ..store.library import Library
from ..store.records import Dossier, Progress, StoredJob
from .open_job import OpenJob

_log = logging.getLogger(__name__)
_PAUSE_MS, _RETRY_MS = 400, 5000


class JobKeeper(QObject):
    written = Signal()
    """A write has ended, well or not."""
    failed = Signal(str)
    _ended = Signal()

    def __init__(self, work: OpenJob, library: Library) -> None:
        super().__init__(work)
        self._work, self._library = work, library
        self.uid = ""
        """Empty until the job is first kept."""
        self.step: int | None = None
        self._writer = ThreadPoolExecutor(1, "library")
        self._latest: dict[str, StoredJob] = {}
        self._safe: StoredJob | None = None
        self._failure = self._told = ""
        self._closed = self._is_writing = False
        # A drag is written when it pauses; a full disk is tried again until it has room.
        self._later = QTimer(self, singleShot=True)
        self._later.timeout.connect(self._changed)
        self._ended.connect(self._report)
        work.changed.connect(self._changed)
        work.described.connect(self._changed)
        work.chosen.connect(lambda: self._later.start(_PAUSE_MS))

    @property
    def is_safe(self) -> bool:
        """Whether the library holds the job as it now is."""
        safe, work = self._safe, self._work
        return bool(
            safe and (safe.uid, safe.job, safe.dossier) == (self.uid, work.job, work.dossier)
        )

    @property
    def is_failing(self) -> bool:
        return bool(self._failure) and not self.is_safe

    @property
    def is_practice(self) -> bool:
        """An exercise is kept only on request."""
        return self._work.job.simulated_recipe.startswith("train\n")

    @property
    def stored(self) -> StoredJob:
        work = self._work
        progress = Progress(self.step, work.choice.weights, work.choice.locked)
        return StoredJob(work.job, work.dossier, progress, self.uid)

    def let_go(self) -> None:
        """Another job is about to be opened."""
        if self._later.isActive():
            self._changed()
        self._later.stop()
        if self.uid:
            self._writer.submit(self._mark, "")
        self.uid, self.step, self._safe, self._failure, self._told = "", None, None, "", ""

    def adopt(self, stored: StoredJob) -> None:
        """The job that is being opened comes from the library."""
        self.uid, self.step, self._safe = stored.uid, stored.progress.step, stored
        self._writer.submit(self._mark, stored.uid)

    def keep(self) -> None:
        """Put the job into the library, changed or not."""
        if self._closed:
            return
        self.uid = self.uid or jobs.new_uid()
        if self._work.dossier.day is None:
            self._work.dossier = replace(self._work.dossier, day=date.today())
        self._latest[self.uid] = self.stored
        self._writer.submit(self._write, self.uid)

    def stand_at(self, step: int) -> None:
        self.step = step
        if self.uid:
            self._changed()

    def flush(self) -> None:
        """Wait until all that was asked for is written. Any thread may call it."""
        with suppress(RuntimeError):  # closed, and so done
            self._writer.submit(lambda: None).result()

    def close(self) -> None:
        if not self._closed:
            self.let_go()
        self._closed = True
        self._writer.shutdown()

    def _changed(self) -> None:
        work = self._work
        if self.uid:
            wanted = self.stored != self._safe or self.uid in self._latest or self._is_writing
        else:
            wanted = (work.is_modified and bool(work.job.runs)) or work.dossier != Dossier()
            wanted = wanted and not self.is_practice
        if wanted:
            self.keep()

    def _write(self, uid: str) -> None:
        self._is_writing = True
        try:
            if stored := self._latest.pop(uid, None):
                with self._library.writing():
                    jobs.keep_job(self._library, stored)
                    jobs.mark_open(self._library, uid)
                self._safe, self._failure = stored, ""
        except InputError as error:
            self._failure = str(error)
        except Exception as error:
            _log.exception("The job could not be kept")
            self._failure = f"An unexpected error kept the job out of the library ({error!r})."
        finally:
            self._is_writing = False
        with suppress(RuntimeError):  # the window has closed
            self._ended.emit()

    def _mark(self, uid: str) -> None:
        with suppress(InputError):  # it only decides what opens after a crash
            jobs.mark_open(self._library, uid)

    def _report(self) -> None:
        self.written.emit()
        if not self.is_failing or self._closed:
            self._told = ""
            return
        if not self._library.refusal:
            self._later.start(_RETRY_MS)
        if self._failure != self._told:
            self._told = self._failure
            self.failed.emit(f"This job is not being kept. {self._failure}")
