"""Starting, opening and saving jobs. Nothing unsaved is dropped without a question."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from ...core.balancing import Job
from ...core.errors import InputError, Notice
from ...hardware import Source
from ..files import (
    RunTable,
    TableOptions,
    parse_run_table,
    read_run_table,
    write_run_table,
)
from ..files.disk import write_bytes
from ..files.endings import EXPORTED_JOB
from ..files.recording import RecordingFile, UnclearRecording, open_recording
from ..files.run_table import NotARunTable
from ..files.samples import RECORDING_ENDINGS
from ..files.toml_kinds import workspace_for
from ..store.job_file import import_job_file, read_job_file, write_job_file
from ..store.jobs import load_job
from ..store.library import Library, LibraryError
from ..store.records import Dossier, StoredJob
from . import new_jobs
from .background import Background
from .file_dialogs import TABLES, FileDialogs
from .job_keeper import JobKeeper
from .job_sources import JobSources
from .live_link import LiveLink
from .open_job import OpenJob
from .plots.picture import Picture
from .recording_import import RecordingImport
from .simulated_machines import next_machine
from .unsaved import ask_to_save

_MOST_RECENT = 8


class JobFiles(QObject):
    opened = Signal()
    recent_changed = Signal()
    done = Signal(str)
    belongs_to = Signal(str, Path)
    """A file was opened that is for the workspace of this name."""

    def __init__(
        self, window: QWidget, work: OpenJob, link: LiveLink, settings: QSettings, library: Library
    ) -> None:
        super().__init__(window)
        self._window, self._work, self._link, self._settings = window, work, link, settings
        self._library, self.keeper = library, JobKeeper(work, library)
        self.dialogs = FileDialogs(window, settings)
        self._exported: tuple[Job, Dossier] | None = None
        """What was last saved to a file."""
        self.reader, self.writer = Background(self), Background(self)
        self.importer = RecordingImport(window, work, self.dialogs, self.reader)
        self.sources = JobSources(window, work, link, settings, self.importer, self.reader)

    @property
    def is_unsaved(self) -> bool:
        """Whether the job's own file is behind it, or it is nowhere at all."""
        work = self._work
        if work.path and work.is_modified:
            return True
        if self.keeper.uid:
            return self.keeper.is_failing and self._exported != (work.job, work.dossier)
        return work.is_modified

    @property
    def keeping(self) -> str:
        """Where the job stands with the library, in a few words."""
        if self.keeper.uid:
            if not self.keeper.is_failing:
                return "kept in the library"
        elif self.keeper.is_practice:
            return "practice, not kept"
        return "NOT SAVED" if self.is_unsaved else ""

    @property
    def recent(self) -> list[Path]:
        stored = self._settings.value("recent", [], list)
        return [Path(str(path)) for path in stored] if isinstance(stored, list) else []

    def start(
        self,
        job: Job,
        source: Source | None = None,
        then: Callable[[], object] | None = None,
        dossier: Dossier | None = None,
    ) -> None:
        """Open `job` in Balance, once the one that is there is safe."""

        def load() -> None:
            self._load(
                StoredJob(job, dossier or Dossier()),
                source=source or self.sources.usual_device(job),
            )
            if job.measured:  # such as from a coast-down, which is a run like any other
                self.keeper.keep()
            if then:
                then()

        self.when_saved(load)

    def new_field_job(self) -> None:
        self.start(new_jobs.field_job())

    def new_simulator_job(self) -> None:
        self.when_saved(
            lambda: self._load(StoredJob(new_jobs.simulator_job(next_machine(self._settings))))
        )

    def use_simulator(self) -> None:
        """Simulated readings never join a real job, so that one gives way to a new job."""
        if self._work.job.simulated is None:
            self.new_simulator_job()
        elif self._link.simulator is None:
            self.sources.suit_job()

    def open_example(self) -> None:
        self._read("Opening the example", lambda: read_run_table(new_jobs.EXAMPLE), None)

    def open_pasted(self, text: str) -> None:
        rules = self._work.job.conventions

        def read() -> RunTable:
            try:
                return parse_run_table(text, TableOptions(rules.phase, rules.weight_angles))
            except InputError as error:
                raise error.at("The pasted table") from None

        self._read("Reading the pasted table", read, None)

    def ask_and_open(self) -> None:
        if path := self.dialogs.to_open("Open", TABLES):
            self.open(path)

    def open(
        self,
        path: Path,
        options: TableOptions | None = None,
        take: Callable[[RecordingFile], object] | None = None,
    ) -> None:
        """A recording starts a job of its own, unless there is something to `take` it."""
        doing, ending = f"Opening {path.name}", path.suffix.lower()
        if ending == ".toml":
            self.reader.start(
                doing,
                lambda: workspace_for(path),
                lambda name: self.belongs_to.emit(name, path),
                self._refuse,
            )
        elif ending == EXPORTED_JOB:
            self._open_stored(doing, lambda: self._imported(path))
        else:
            self._read(
                doing, lambda: _table_or_recording(path, options), path, options is None, take
            )

    def open_kept(self, uid: str, then: Callable[[], object] | None = None) -> None:
        """A job of the library, at the step where it stood."""
        self._open_stored("Opening the job", lambda: load_job(self._library, uid), then)

    def close_job(self) -> None:
        """Put an empty job in its place, with no question."""
        self.keeper.let_go()
        self._work.load(StoredJob(new_jobs.field_job()))
        self.sources.suit_job()

    def save(self, then: Callable[[], object] | None = None, ask: bool = False) -> None:
        stored, path = self.keeper.stored, self._work.path
        job = stored.job
        if ask or path is None:
            kinds = {
                EXPORTED_JOB[1:]: "The whole job, with notes, photos and samples",
                "csv": "Run table",
                "xlsx": "Run table as an Excel workbook",
                "tsv": "Tab-separated run table",
            }
            path = self.dialogs.to_save("Save the job", job.name or "job", kinds)
        if path is None:
            return

        def write() -> None:
            if path.suffix.lower() == EXPORTED_JOB:
                write_job_file(stored, path)
            else:
                write_run_table(job, path)

        def saved(_: None) -> None:
            self._exported = job, stored.dossier
            self._work.mark_saved(job, path)
            self._remember(path)
            self.done.emit(f"Saved {path.name}")
            if then:
                then()

        self.writer.start(f"Saving {path.name}", write, saved, self._refuse)

    def export(self, picture: Picture) -> None:
        kinds = {"png": "PNG picture", "svg": "SVG drawing"}
        self.export_as(
            self._work.job.name or "correction",
            kinds,
            lambda ending: picture.as_svg() if ending == "svg" else picture.as_png(),
        )

    def export_as(
        self, name: str, kinds: dict[str, str], content_for: Callable[[str], bytes]
    ) -> None:
        if not (path := self.dialogs.to_save("Export", name, kinds)):
            return
        if (ending := path.suffix.lower()[1:]) not in kinds:
            self._refuse(InputError(f"{path.name}: end the name with .{' or .'.join(kinds)}."))
            return
        content = content_for(ending)
        self.writer.start(
            f"Saving {path.name}",
            lambda: write_bytes(path, content),
            lambda _: self.done.emit(f"Exported {path.name}"),
            self._refuse,
        )

    def when_saved(self, then: Callable[[], object]) -> None:
        """Go on once the job's runs are in the library or a file, or the user lets them go."""
        self.keeper.flush()
        if not (self.is_unsaved and (self._work.job.runs or self._work.path or self.keeper.uid)):
            then()
            return
        path, question = self._work.path, ""
        if path and self.keeper.is_safe:
            question = (
                f"The library has the job, but {path.name} lacks its latest changes. Save them "
                "there too?"
            )
        ask_to_save(self._window, "job", lambda: self.save(then), then, question)

    def _read(
        self,
        doing: str,
        read: Callable[[], RunTable | RecordingFile],
        path: Path | None,
        may_ask: bool = False,
        take: Callable[[RecordingFile], object] | None = None,
    ) -> None:
        def arrived(content: RunTable | RecordingFile) -> None:
            if isinstance(content, RecordingFile):
                (take or self._start_from)(content)
            else:
                self.when_saved(lambda: self._load_table(content, path))

        def failed(error: InputError) -> None:
            if not (isinstance(error, UnclearRecording) and path and may_ask):
                self._refuse(error)
            elif dialog := self.importer.confirm(error.file, new_jobs.field_job()):
                self.open(path, TableOptions(recordings=dialog.options))

        self.reader.start(doing, read, arrived, failed)

    def _load_table(self, table: RunTable, path: Path | None) -> None:
        job = table.job if table.job.name or not path else replace(table.job, name=path.stem)
        # Another program's table is never written over: it may hold more than was read.
        self._load(StoredJob(job), path if table.saved_job else None, table.warnings)
        if path:
            self._remember(path)

    def _start_from(self, file: RecordingFile) -> None:
        if (dialog := self.importer.confirm(file, new_jobs.field_job())) and dialog.measured:
            recording = dialog.measured.recording
            job = replace(
                new_jobs.recording_job(recording), tachometer=dialog.options.tachometer_for()
            )
            self.sources.load_playback(
                recording,
                lambda source: self.when_saved(lambda: self._load(StoredJob(job), source=source)),
            )

    def _open_stored(
        self, doing: str, read: Callable[[], StoredJob], then: Callable[[], object] | None = None
    ) -> None:
        def work() -> StoredJob:
            self.keeper.flush()
            return read()

        def load(stored: StoredJob) -> None:
            self._load(stored, source=self.sources.usual_device(stored.job))
            if then:
                then()

        self.reader.start(
            doing, work, lambda stored: self.when_saved(lambda: load(stored)), self._refuse
        )

    def _imported(self, path: Path) -> StoredJob:
        """Where the library cannot take it, the job still opens."""
        try:
            return load_job(self._library, import_job_file(self._library, path))
        except LibraryError:
            return replace(read_job_file(path), uid="")

    def _load(
        self,
        stored: StoredJob,
        path: Path | None = None,
        warnings: tuple[Notice, ...] = (),
        source: Source | None = None,
    ) -> None:
        self.keeper.let_go()
        if stored.uid:
            self.keeper.adopt(stored)
        self._work.load(stored, path, warnings)
        self.sources.suit_job(source)
        self.opened.emit()

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent])
        self._settings.setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
        self.recent_changed.emit()

    def _refuse(self, error: InputError) -> None:
        self._work.refused.emit(str(error))


def _table_or_recording(path: Path, options: TableOptions | None) -> RunTable | RecordingFile:
    if path.suffix.lower() in RECORDING_ENDINGS:
        return open_recording(path)
    try:
        return read_run_table(path, options)
    except NotARunTable as not_a_table:
        try:
            return open_recording(path)
        except InputError as not_a_recording:
            raise (not_a_recording if ": line " in str(not_a_recording) else not_a_table) from None
