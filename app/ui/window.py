"""The main window: its workspaces and messages."""

from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, cast

from platformdirs import user_data_path
from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QUndoGroup
from PySide6.QtWidgets import QMainWindow, QWidget

from ...core.balancing import Run
from ...core.balancing.procedure import Step
from ..store.jobs import left_open
from ..store.library import Library, LibraryError, usual_path
from . import new_jobs
from .balance.rail import TITLES
from .fields import commit_typing
from .header import Header
from .job_files import JobFiles
from .live_link import LiveLink
from .menus import Menus
from .open_job import OpenJob
from .start_page import StartPage
from .theme import DARK, LIGHT, apply_theme, logo
from .widgets import Banner, Stack, column, holder, shortened
from .workspace import Bench, Workspace

if TYPE_CHECKING:
    from collections.abc import Callable

    from ..files.recording import RecordingFile
    from .analyse.workspace import AnalyseWorkspace
    from .balance.workspace import BalanceWorkspace

WORKSPACES = ("start", "balance", "analyse", "machine", "model", "active", "train", "library")


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self._settings, self._may_close = settings, False
        apply_theme(LIGHT if settings.value("theme") == LIGHT.name else DARK)
        self.setWindowIcon(logo())
        self.library = Library.or_stand_in(Path(str(settings.value("library", usual_path()))))
        self.work, self.link = OpenJob(new_jobs.field_job(), self), LiveLink(self)
        self.files = JobFiles(self, self.work, self.link, settings, self.library)
        self.header = Header([name.title() for name in WORKSPACES], self.files.reader)
        self.banner, self._above_balance = Banner(closable=True), column(spacing=0)
        self.histories = QUndoGroup(self)
        self._bench = Bench(
            self,
            settings,
            self.library,
            self.work,
            self.link,
            self.files,
            self.files.dialogs,
            lambda: self.balance,
            self._above_balance,
            self.show_workspace,
            self.header.say,
            self.banner.say,
        )
        self.start = StartPage(self._bench)
        self._built: dict[str, QWidget] = {"start": self.start}
        self._stack, self._coach = Stack(self.start), holder(self._above_balance)
        self.shown = "start"
        """The name of the workspace in view."""
        layout = column(self.header, self.banner, self._coach, spacing=0)
        layout.addWidget(self._stack, 1)
        self.setCentralWidget(holder(layout))
        self.menus = Menus(self, settings, WORKSPACES)
        self.commands = self.menus.commands
        self._connect()
        self.files.close_job()
        self.show_workspace("start")
        self.setAcceptDrops(True)
        self.setMinimumSize(1200, 620)
        self.resize(1340, 700)
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def recover(self) -> None:
        """Reopen the job that was open when heavyspot last ended without being closed."""
        with suppress(LibraryError):  # the start page says what is wrong with the library
            if uid := "" if self.library.refusal else left_open(self.library):
                said = "heavyspot was not closed last time. This job is as you left it."
                self.files.open_kept(uid, lambda: self.banner.say("info", said))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if len(paths) == 1:
            self.files.open(paths[0], take=self._taker_of_recordings())
        else:
            self.banner.say("warning", "Drop one file at a time.")

    @property
    def balance(self) -> "BalanceWorkspace":
        return cast("BalanceWorkspace", self.workspace("balance"))

    @property
    def analyse(self) -> "AnalyseWorkspace":
        return cast("AnalyseWorkspace", self.workspace("analyse"))

    def workspace(self, name: str) -> QWidget:
        """Each is imported and built when it is first wanted, so that the window opens at once."""
        if name not in self._built:
            if name == "balance":
                built = self._build_balance()
            else:
                module = import_module(f"{__package__}.{name}.workspace")
                built = getattr(module, f"{name.title()}Workspace")(self._bench)
            self._built[name] = built
            self._stack.addWidget(built)
        return self._built[name]

    def show_workspace(self, name: str) -> None:
        shown, self.shown = self.workspace(name), name
        self._stack.setCurrentWidget(shown)
        self._coach.setVisible(name in ("balance", "analyse"))
        self.header.tabs.select(WORKSPACES.index(name))
        self.banner.hide()
        self._show_job()
        history = shown.history if isinstance(shown, Workspace) else None
        self.histories.setActiveStack(self.work.history if name == "balance" else history)  # pyright: ignore[reportArgumentType]
        if isinstance(shown, Workspace):
            shown.enter()
        else:
            self.balance.page.primary.setFocus()

    def show_step(self, step: int) -> None:
        self.balance.show_step(step)
        self.show_workspace("balance")

    def next_action(self) -> None:
        if isinstance(shown := self._built[self.shown], Workspace):
            shown.next_action()
        else:
            self.balance.page.primary.click()

    def save(self, ask: bool = False) -> None:
        if not (isinstance(shown := self._built[self.shown], Workspace) and shown.save(ask)):
            self.files.save(ask=ask)

    def describe_job(self) -> None:
        from .library.dossier_dialog import describe_open_job

        describe_open_job(self._bench)

    def borrow_coefficients(self) -> None:
        from .library.borrow_dialog import borrow_for_open_job

        self.show_workspace("balance")
        borrow_for_open_job(self._bench)

    def export_plots(self) -> None:
        if self.work.correction:
            self.show_step(Step.CORRECT)
            self.files.export(self.balance.correct.picture())

    def apply_options(self) -> None:
        """Pass on what the menus' switches say."""
        if "balance" in self._built:
            self._apply_options(self.balance)

    def shut_down(self) -> None:
        for each in self._own_workspaces():
            each.shut_down()
        self.link.shut_down()
        self.files.keeper.close()
        self.library.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing()
        if not self._may_close:
            self._when_all_saved([self.files, *self._own_workspaces()])
        if not self._may_close:
            event.ignore()
            return
        self._settings.setValue("geometry", self.saveGeometry())
        if "balance" in self._built:
            self._settings.setValue("correct_split", self.balance.correct.board.saveState())
        self.shut_down()

    def _taker_of_recordings(self) -> "Callable[[RecordingFile], object] | None":
        """One that is dropped goes to what is in view: the analysis, or the run."""
        if self.shown == "analyse":
            return self.analyse.confirm
        return self.balance.taker_of_recordings if self.shown == "balance" else None

    def _own_workspaces(self) -> list[Workspace]:
        return [each for each in self._built.values() if isinstance(each, Workspace)]

    def _when_all_saved(self, holders: list[JobFiles | Workspace]) -> None:
        if holders:
            holders[0].when_saved(lambda: self._when_all_saved(holders[1:]))
        else:
            self._may_close = True
            QTimer.singleShot(0, self, self.close)

    def _connect(self) -> None:
        work, files = self.work, self.files
        self.header.tabs.chosen.connect(lambda index: self.show_workspace(WORKSPACES[index]))
        files.opened.connect(self._show_opened)
        files.belongs_to.connect(self._open_in)
        files.keeper.written.connect(self._show_job)
        files.keeper.failed.connect(
            lambda text: self.banner.say(
                "bad", text, "Save it elsewhere…", lambda: files.save(ask=True)
            )
        )
        files.done.connect(self.header.say)
        work.refused.connect(lambda text: self.banner.say("bad", text))
        work.cautioned.connect(lambda text: self.banner.say("warning", text))
        work.history.indexChanged.connect(self.banner.hide)
        for signal in (work.changed, work.described, work.answered, self.link.connection_changed):
            signal.connect(self._show_job)

    def _build_balance(self) -> "BalanceWorkspace":
        from .balance.workspace import BalanceWorkspace

        files = self.files
        balance = BalanceWorkspace(self._bench, self.menus.source)
        balance.step_changed.connect(self.banner.hide)
        balance.taker.changed.connect(lambda: balance.taker.is_busy and self.banner.hide())
        balance.trials.stored_wanted.connect(self.borrow_coefficients)
        balance.table_pasted.connect(files.open_pasted)
        balance.correct.export_wanted.connect(self.export_plots)
        balance.live.simulator_wanted.connect(files.use_simulator)
        balance.live.device_wanted.connect(files.sources.set_up_device)
        balance.live.playback_wanted.connect(files.sources.play_recording)
        for page in (balance.initial, balance.trials, balance.verify):
            page.samples_wanted.connect(self._analyse_samples)
        if isinstance(split := self._settings.value("correct_split"), QByteArray):
            balance.correct.board.restoreState(split)
        self._apply_options(balance)
        # It was not there to hear of the job and the source as they came.
        work = self.work
        for signal in (work.replaced, work.described, work.changed, self.link.connection_changed):
            signal.emit()
        balance.resume()
        balance.step_changed.connect(lambda: files.keeper.stand_at(balance.step))
        return balance

    def _apply_options(self, balance: "BalanceWorkspace") -> None:
        balance.show_live(self.commands["Live views"].isChecked())
        usual = user_data_path("heavyspot", appauthor=False) / "samples"
        folder = Path(str(self._settings.value("samples_folder", usual)))
        keep = self.commands["Keep raw samples"].isChecked()
        balance.taker.samples_folder = folder if keep else None

    def _show_opened(self) -> None:
        step = self.files.keeper.step
        if step is not None and step in range(len(TITLES)):
            self.balance.go(step)
        else:
            self.balance.resume()
        self.show_workspace("balance")

    def _open_in(self, name: str, path: Path) -> None:
        self.show_workspace(name)
        cast(Workspace, self.workspace(name)).open(path)

    def _analyse_samples(self, run: Run) -> None:
        self.show_workspace("analyse")
        self.analyse.show_samples_of(run)

    def _show_job(self) -> None:
        job, in_job = self.work.job, self.shown == "balance"
        name = job.name or self.work.dossier.machine or "Untitled job"
        self.setWindowTitle(
            f"{name}{' *' * self.files.is_unsaved} – heavyspot" if in_job else "heavyspot"
        )
        self.header.name.setText(shortened(name, 60) if in_job else "")
        self.header.keeping.setText(self.files.keeping if in_job else "")
        self.header.simulated.setVisible(in_job and job.simulated is not None)
        self.commands["Export the plots…"].setEnabled(
            bool(self.work.answer and self.work.answer.correction)
        )
