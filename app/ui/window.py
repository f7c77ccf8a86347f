"""The main window: its workspaces, menus and messages."""

from collections.abc import Callable
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from ...core.balancing import Run
from ...core.balancing.procedure import Step
from . import help as help_windows
from . import new_jobs
from .analyse.workspace import AnalyseWorkspace
from .balance.rail import TITLES
from .balance.workspace import BalanceWorkspace
from .fields import Field
from .header import Header
from .job_files import JobFiles
from .live_link import LiveLink
from .open_job import OpenJob
from .start_page import StartPage
from .theme import DARK, LIGHT, Theme, apply_theme, logo, theme
from .widgets import Banner, Stack, column, holder, literal, shortened

START, BALANCE, ANALYSE = range(3)


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self._settings, self._may_close = settings, False
        apply_theme(LIGHT if settings.value("theme") == LIGHT.name else DARK)
        self.setWindowIcon(logo())
        self.work, self.link = OpenJob(new_jobs.field_job(), self), LiveLink(self)
        self.files = JobFiles(self, self.work, self.link, settings)
        self._source_menu = QMenu("&Source", self)
        self.start = StartPage(self.files)
        self.balance = BalanceWorkspace(
            self.work, self.link, self.files.importer, self._source_menu
        )
        self.header, self.banner = (
            Header(["Start", "Balance", "Analyse"], self.files.reader),
            Banner(closable=True),
        )
        self._workspaces = Stack()
        self._workspaces.addWidget(self.start)
        self._workspaces.addWidget(self.balance)
        self.analyse = AnalyseWorkspace(self.work, self.link, self.files, self.balance.taker.placed)
        self._workspaces.addWidget(self.analyse)
        self.setCentralWidget(holder(column(self.header, self.banner, self._workspaces, spacing=0)))
        self.commands: dict[str, QAction] = {}
        """The menus' entries, by their text."""
        self._add_menus()
        self._connect()
        self.work.load(self.work.job)
        self.balance.resume()
        self.show_workspace(START)
        self.setMinimumSize(1200, 620)
        self.resize(1340, 700)
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        if isinstance(split := settings.value("correct_split"), QByteArray):
            self.balance.correct.board.restoreState(split)
        self.commands["Live views"].setChecked(bool(settings.value("live_views", True, bool)))

    def show_workspace(self, index: int) -> None:
        self._workspaces.setCurrentIndex(index)
        self.header.tabs.select(index)
        self.banner.hide()
        self._show_job()
        (self.start.field, self.balance.page.primary, self.analyse.view)[index].setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._commit_typing()
        if not self._may_close:
            self.files.when_saved(self._allow_close)
        if not self._may_close:
            event.ignore()
            return
        self._settings.setValue("geometry", self.saveGeometry())
        self._settings.setValue("correct_split", self.balance.correct.board.saveState())
        self._settings.setValue("live_views", self.commands["Live views"].isChecked())
        self.link.shut_down()

    def _allow_close(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)

    def _connect(self) -> None:
        work, files, balance = self.work, self.files, self.balance
        self.header.tabs.chosen.connect(self.show_workspace)
        files.opened.connect(self._show_opened)
        files.done.connect(self.header.say)
        work.refused.connect(lambda text: self.banner.say("bad", text))
        work.cautioned.connect(lambda text: self.banner.say("warning", text))
        for signal in (work.history.indexChanged, balance.step_changed):
            signal.connect(self.banner.hide)
        for signal in (
            work.changed,
            work.answered,
            balance.step_changed,
            self.link.connection_changed,
        ):
            signal.connect(self._show_job)
        balance.taker.changed.connect(lambda: balance.taker.is_busy and self.banner.hide())
        balance.table_pasted.connect(files.open_pasted)
        balance.verify.save_wanted.connect(files.save)
        balance.correct.export_wanted.connect(self._export)
        balance.live.simulator_wanted.connect(files.use_simulator)
        balance.live.device_wanted.connect(files.set_up_device)
        self.analyse.job_changed.connect(self.header.say)
        for page in (balance.initial, balance.trials, balance.verify):
            page.samples_wanted.connect(self._analyse_samples)
        balance.live.playback_wanted.connect(files.play_recording)

    def _add_menus(self) -> None:
        bar, files, keys = self.menuBar(), self.files, QKeySequence.StandardKey
        menu = bar.addMenu("&File")
        self._add(menu, "&New job", files.new_field_job, keys.New)
        self._add(menu, "New job on the si&mulator", files.new_simulator_job)
        self._add(menu, "&Open…", files.ask_and_open, keys.Open)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(lambda: self._list_recent(recent))
        self._add(menu, "Open the e&xample", files.open_example)
        menu.addSeparator()
        self._add(menu, "&Save", files.save, keys.Save)
        self._add(menu, "Save &as…", lambda: files.save(ask=True), "Ctrl+Shift+S")
        self._add(menu, "&Export the plots…", self._export, "Ctrl+E")
        menu.addSeparator()
        self._add(menu, "&Quit", self.close, "Ctrl+Q")

        menu, history = bar.addMenu("&Edit"), self.work.history
        undo, redo = (
            history.createUndoAction(self, "&Undo"),
            history.createRedoAction(self, "&Redo"),
        )
        undo.setShortcut(keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addActions([undo, redo])
        menu.addSeparator()
        self._add(
            menu,
            "&Paste a run table",
            lambda: files.open_pasted(QGuiApplication.clipboard().text()),
            "Ctrl+Shift+V",
        )

        self._add_view_menu(bar.addMenu("&View"))
        bar.addMenu(self._source_menu)
        self._add(self._source_menu, "Set up a &device…", files.set_up_device)
        self._add(self._source_menu, "&Simulator", files.use_simulator)
        self._add(self._source_menu, "&Play a recording…", files.play_recording)
        self._add(self._source_menu, "&None", lambda: self.link.use(None))
        self._source_menu.addSeparator()
        keep = self._add(self._source_menu, "&Keep raw samples", lambda: None)
        keep.setCheckable(True)
        keep.toggled.connect(self._keep_samples)
        keep.setChecked(bool(self._settings.value("keep_samples", True, bool)))

        menu = bar.addMenu("&Help")
        self._add(menu, "&Guide and keys", lambda: help_windows.guide(self).show(), "F1")
        self._add(menu, "&About heavyspot", lambda: help_windows.about(self))

    def _add_view_menu(self, menu: QMenu) -> None:
        self._add(menu, "&Start page", lambda: self.show_workspace(START), "Ctrl+0")
        for step, title in enumerate(TITLES):
            self._add(menu, title, lambda step=step: self._show_step(step), f"Ctrl+{step + 1}")
        self._add(menu, "&Analyse", lambda: self.show_workspace(ANALYSE), "Ctrl+9")
        self._add(menu, "&Next action", self._next_action).setShortcuts(["F5", "Ctrl+Return"])  # pyright: ignore[reportCallIssue, reportArgumentType]
        menu.addSeparator()
        live = self._add(menu, "Li&ve views", lambda: None)
        live.setCheckable(True)
        live.setChecked(True)
        live.toggled.connect(self.balance.show_live)
        group = QActionGroup(self)
        for text, colours in (("&Dark theme", DARK), ("&Light theme", LIGHT)):
            action = group.addAction(
                self._add(menu, text, lambda colours=colours: self._use_theme(colours))
            )
            action.setCheckable(True)
            action.setChecked(colours is theme())

    def _add(
        self,
        menu: QMenu,
        text: str,
        command: Callable[[], object],
        key: QKeySequence.StandardKey | str = "",
    ) -> QAction:
        def run() -> None:
            self._commit_typing()
            command()

        action = self.commands[text.replace("&", "")] = menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(run)
        return action

    def _commit_typing(self) -> None:
        """A shortcut moves no focus, so what is being typed would not yet be in the job."""
        focused = QApplication.focusWidget()
        if isinstance(focused, Field):
            focused.commit()
        elif focused and focused.inherits("QLineEdit"):
            focused.clearFocus()

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self.files.recent:
            menu.addAction(literal(shortened(str(path), 70))).triggered.connect(
                lambda _=False, path=path: self.files.open(path)
            )
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _show_opened(self) -> None:
        self.balance.resume()
        self.show_workspace(BALANCE)

    def _show_step(self, step: int) -> None:
        self.balance.show_step(step)
        self.show_workspace(BALANCE)

    def _next_action(self) -> None:
        if self.balance.isVisible():
            self.balance.page.primary.click()

    def _export(self) -> None:
        if self.work.correction:
            self._show_step(Step.CORRECT)
            self.files.export(self.balance.correct.picture())

    def _keep_samples(self, keep: bool) -> None:
        self._settings.setValue("keep_samples", keep)
        usual = user_data_path("heavyspot", appauthor=False) / "samples"
        self.balance.taker.samples_folder = (
            Path(str(self._settings.value("samples_folder", usual))) if keep else None
        )

    def _analyse_samples(self, run: Run) -> None:
        self.show_workspace(ANALYSE)
        self.analyse.show_samples_of(run)

    def _use_theme(self, colours: Theme) -> None:
        self._settings.setValue("theme", colours.name)
        apply_theme(colours)

    def _show_job(self) -> None:
        job, in_job = self.work.job, self._workspaces.currentIndex() == BALANCE
        name = job.name or "Untitled job"
        self.setWindowTitle(
            f"{name}{' *' * self.work.is_modified} – heavyspot" if in_job else "heavyspot"
        )
        self.header.name.setText(shortened(name, 60) if in_job else "")
        self.header.unsaved.setVisible(in_job and self.work.is_modified)
        self.header.simulated.setVisible(in_job and job.simulated is not None)
        self.commands["Export the plots…"].setEnabled(
            bool(self.work.answer and self.work.answer.correction)
        )
