"""The live source that goes with the open job: a device, its simulator or a recording."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from ...core.balancing import Job
from ...core.errors import InputError
from ...hardware import Source
from ...hardware.playback import Playback
from ..files import Recording
from ..files.recording import RecordingFile
from .background import Background
from .live_link import LiveLink
from .open_job import OpenJob
from .recording_import import RecordingImport
from .simulated_machines import simulator_for
from .sources.setup import recall, source_for
from .sources.setup_dialog import SetupDialog


class JobSources:
    def __init__(
        self,
        window: QWidget,
        work: OpenJob,
        link: LiveLink,
        settings: QSettings,
        importer: RecordingImport,
        reader: Background,
    ) -> None:
        self._window, self._work, self._link, self._settings = window, work, link, settings
        self._importer, self._reader = importer, reader

    def usual_device(self, job: Job) -> Source | None:
        """The one that was last set up, unless a device is connected already."""
        wanted = not self._link.is_device and job.simulated is None
        setup = recall(self._settings) if wanted else None
        return setup and source_for(setup)

    def suit_job(self, source: Source | None = None) -> None:
        """Use `source`, or else the job's simulated machine. A device stays for a real job."""
        job = self._work.job
        try:
            if job.simulated is not None or source or not self._link.is_device:
                self._link.use(source or simulator_for(job))
        except InputError as error:
            self._link.use(None)
            self._refuse(error)

    def set_up_device(self) -> None:
        dialog = SetupDialog(self._window, self._link, self._settings)
        dialog.exec()
        dialog.deleteLater()

    def play_recording(self) -> None:
        def play(file: RecordingFile) -> None:
            if (dialog := self._importer.confirm(file, self._work.job)) and dialog.measured:
                tachometer = dialog.options.tachometer_for()
                self._work.edit(
                    "Change tachometer", lambda job: replace(job, tachometer=tachometer)
                )
                self.load_playback(dialog.measured.recording, self._link.use)

        self._importer.ask("Play a recording", play)

    def load_playback(self, recording: Recording, then: Callable[[Source], object]) -> None:
        name = recording.path.name

        def load() -> Playback:
            samples = recording.load()
            return Playback(name, samples, recording.bare_names, recording.units, recording.delays)

        self._reader.start(f"Reading {name}", load, then, self._refuse)

    def _refuse(self, error: InputError) -> None:
        self._work.refused.emit(str(error))
