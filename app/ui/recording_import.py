"""Bringing a recording into a run."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ...core.balancing import Job, Point, Run, edits
from ...core.balancing.procedure import stations
from ...core.balancing.signs import with_signs
from ..files import RecordingOptions
from ..files.recording import RecordingFile, open_recording
from .background import Background
from .file_dialogs import RECORDINGS, FileDialogs
from .open_job import OpenJob
from .recording_dialog import RecordingDialog


class RecordingImport(QObject):
    """Asks for a recording, reads it in the background, and has the user confirm it."""

    def __init__(
        self, window: QWidget, work: OpenJob, dialogs: FileDialogs, files: Background
    ) -> None:
        super().__init__(window)
        self._window, self._work, self._dialogs, self._files = window, work, dialogs, files
        self.options = RecordingOptions()
        """The last that were accepted: a job's recordings are mostly alike."""

    def ask(self, title: str, then: Callable[[RecordingFile], object]) -> None:
        if path := self._dialogs.to_open(title, RECORDINGS):
            refused = self._work.refused.emit
            self._files.start(
                f"Reading {path.name}",
                lambda: open_recording(path),
                then,
                lambda error: refused(str(error)),
            )

    def confirm(
        self, file: RecordingFile, job: Job, targets: Sequence[Point] = ()
    ) -> RecordingDialog | None:
        dialog = RecordingDialog(self._window, file, job, self.options, targets)
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return None
        self.options = dialog.options
        return dialog

    def into_run(
        self, file: RecordingFile, index: int | None, run: Run, taken: Callable[[int], object]
    ) -> None:
        job = self._work.job
        unread = [point for point in job.points if point not in run.readings] or job.points
        targets = next(
            iter(stations(job, run)), [p for p in unread if p.condition == unread[0].condition]
        )
        if not (dialog := self.confirm(file, job, targets)) or not (found := dialog.measured):
            return

        def measured(job: Job) -> Job:
            filled, units = run, found.recording.units
            for reading, channels in dialog.readings():
                filled = edits.with_measurement(job, filled, reading, channels, units)
                filled = with_signs(job, filled, reading, found.survey, channels, units)
            tachometer = replace(
                dialog.options.tachometer_for(job.tachometer), edge=found.reading.edge
            )
            return edits.put_run(replace(job, tachometer=tachometer), index, filled)

        if self._work.edit(f"Take {run.name} from a recording", measured):
            taken(len(job.runs) if index is None else index)
