"""The Active workspace: choose a scenario, run it up, watch, compare and export."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QShortcut, QShowEvent
from PySide6.QtWidgets import QProgressBar

from ....core.active.scenario import RigidScenario
from ....hardware.simulator.active.run import Record
from ...active import words
from ...active.export import write_runs
from ...files.disk import write_bytes
from ..fields import Options
from ..theme import themes
from ..widgets import Banner, Button, Segments, Stack, column, frame, label, row, scrolling
from ..workspace import Bench, Workspace
from .chart_page import ChartPage
from .instruments import Instruments
from .open_scenario import OpenScenario
from .places_page import PlacesPage
from .runs_table import RunsTable
from .settings_panel import SettingsPanel
from .text_page import TextPage
from .worker import Worker

_RIGID_VIEWS = ("Vibration", "Rings", "Estimates", "Schedule", "Scenario")
_SPINDLE_VIEWS = ("Vibration", "Rings", "Estimates", "Stability", "Table", "Places", "Scenario")
_PACES = (
    ("Tenth of real time", 0.1),
    ("Quarter of real time", 0.25),
    ("Real time", 1.0),
    ("As fast as it can", None),
)
_NO_RUN = "Press Run up (F5). The same rotor is simulated with and without its balancer."
_TRIALS = "Trial run-ups are measuring the table of coefficients."


class ActiveWorkspace(Workspace):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._view = bench, "Vibration"
        self.scenario, self.worker, self.runs = OpenScenario(bench, self), Worker(self), RunsTable()
        self.history = self.scenario.history
        self._running = self.scenario.file.scenario
        self.settings, self.instruments = SettingsPanel(self.scenario), Instruments(self.worker)
        self.charts = ChartPage(bench, self.scenario, self.worker, self.runs)
        self.places, self.text = PlacesPage(self.scenario, self.worker), TextPage(self.scenario)
        self._pages = Stack(self.charts, self.places, self.text)
        self.views, self.banner = Segments(_RIGID_VIEWS), Banner()
        self.pace: Options[float | None] = Options(
            "Pace", self._set_pace, _PACES, "How fast the run-up is played."
        )
        self._set_pace(0.25)
        self.run_button = Button("Run up", self.next_action, "primary", hint="F5")
        self.export_button = Button(
            "Export…",
            self._export,
            icon_name="tray-arrow-up",
            hint="The runs in the chart as numbers, or the chart as a picture",
        )
        self.export_button.setMinimumWidth(40)
        self._progress, self._doing = QProgressBar(), label(role="small")
        self._progress.setTextVisible(False)
        self._progress.setRange(0, 1000)
        self._runs_card = frame("card", column(self.runs, margins=(6, 2, 6, 2)))
        self._lay_out()
        self._connect()
        self.refresh()

    @property
    def record(self) -> Record | None:
        """The run-up in view."""
        if self.worker.is_running:
            record = self.worker.record
            return record if record and record.moments else None
        return self.runs.shown.record if self.runs.shown else None

    def enter(self) -> None:
        self.run_button.setFocus()

    def next_action(self) -> None:
        if self.worker.doing:
            record = self.record if self.worker.is_running else None
            self.worker.cancel()
            if record:
                self.runs.add(record, is_whole=False)
        elif self.scenario.apply_draft():
            self._bench.alert("info", "")
            self._view = "Vibration" if self._view in ("Places", "Scenario") else self._view
            self._running = self.scenario.file.scenario
            self.worker.run(self._running, self.runs.add)

    def open(self, path: Path) -> None:
        self.scenario.choose(path)

    def save(self, ask: bool) -> bool:
        self.scenario.save(ask)
        return True

    def when_saved(self, then: Callable[[], object]) -> None:
        self.scenario.when_saved(then)

    def shut_down(self) -> None:
        self.worker.cancel()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        worker, record = self.worker, self.record
        idle = self._running if worker.is_running else self.scenario.file.scenario
        is_rigid = isinstance(record.scenario if record else idle, RigidScenario)
        names = _RIGID_VIEWS if is_rigid else _SPINDLE_VIEWS
        if isinstance(self.scenario.file.scenario, RigidScenario):
            names = [name for name in names if name != "Places"]
        self._view = self._view if self._view in names else names[0]
        self.views.offer(names)
        self.views.select(names.index(self._view))
        self._pages.setCurrentIndex({"Places": 1, "Scenario": 2}.get(self._view, 0))
        in_trials = worker.is_running and record is None and not is_rigid
        self.run_button.setText("Cancel" if worker.doing else "Run up")
        self._doing.setText("Trial run-ups" if in_trials else worker.doing)
        self._progress.setValue(round(1000 * worker.share))
        for widget in (self._doing, self._progress):
            widget.setVisible(bool(worker.doing))
        self.export_button.setEnabled(record is not None and not worker.is_running)
        self._runs_card.setVisible(bool(self.runs.runs) and self._view == "Vibration")
        for button in (self.instruments.stop_button, self.instruments.neutral_button):
            if button.hasFocus() and not worker.is_running:
                self.run_button.setFocus()
            button.setEnabled(worker.is_running)
        if not self.isVisible():
            return
        view = self._view if self._pages.currentWidget() is self.charts else ""
        why_none = f"{words.scenario_words(idle)}\n\n{_TRIALS if in_trials else _NO_RUN}"
        self.charts.show_view(view, record, worker.is_running, why_none)
        if record is None:
            self.instruments.show_idle(idle, "Trial run-ups" if in_trials else "At rest")
        self._show_moment()
        events = record.events if record else ()
        tone = "info" if all(event.code == "stopped" for event in events) else "warning"
        self.banner.say(tone, "\n".join(event.notice.message for event in events[-2:]))

    def _lay_out(self) -> None:
        settings = scrolling(column(self.settings, margins=(14, 8, 10, 0)))
        settings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        pace = row(label("Pace", "muted"))
        pace.addWidget(self.pace, 1)
        foot = column(
            self._doing,
            self._progress,
            pace,
            self.run_button,
            margins=(14, 0, 10, 12),
            spacing=6,
        )
        rail = frame("rail", column(settings, foot, spacing=2))
        rail.setFixedWidth(264)
        middle = column(
            row(self.views, None, self.export_button),
            self.banner,
            margins=(12, 8, 12, 12),
            spacing=6,
        )
        middle.addWidget(self._pages, 1)
        middle.addWidget(self._runs_card)
        self.setLayout(row(rail, middle, self.instruments, spacing=0))

    def _connect(self) -> None:
        scenario = self.scenario
        for signal in (self.worker.changed, self.runs.choice_changed, themes.changed):
            signal.connect(self.refresh)
        scenario.changed.connect(self._follow_scenario)
        scenario.replaced.connect(lambda: self._follow_scenario(replaced=True))
        for signal in (scenario.replaced, self.history.indexChanged):  # pyright: ignore[reportOptionalMemberAccess]
            signal.connect(self._clear_alert)
        for signal in (scenario.refused, self.worker.refused):
            signal.connect(self._refuse)
        self.charts.criterion.chosen.connect(self.refresh)
        self.views.chosen.connect(self._choose_view)
        self.charts.view.cursor_moved.connect(self._show_moment)
        stop = QShortcut(Qt.Key.Key_Escape, self, self.worker.stop_control)
        stop.setEnabled(False)
        self.worker.changed.connect(lambda: stop.setEnabled(self.worker.is_running))

    def _follow_scenario(self, replaced: bool = False) -> None:
        """A run of another scenario must not pass for this one's."""
        shown, scenario = self.runs.shown, self.scenario.file.scenario
        if shown and (replaced or type(shown.record.scenario) is not type(scenario)):
            self.runs.show_run(None)
        self.refresh()

    def _clear_alert(self) -> None:
        self._bench.alert("info", "")

    def _choose_view(self, index: int) -> None:
        self._view = self.views.buttons[index].text()
        self.refresh()

    def _set_pace(self, pace: float | None) -> None:
        self.worker.pace = pace
        self.pace.show_value(pace)

    def _show_moment(self) -> None:
        if (record := self.record) and (moment := self.charts.moment()):
            self.instruments.show_moment(record, moment)

    def _refuse(self, message: str) -> None:
        self._bench.alert("bad", message)
        if message.startswith("Scenario:"):
            self._view = "Scenario"
            self.refresh()
            self.text.editor.go_to_line_in(message)

    def _export(self) -> None:
        if (run := self.runs.shown) is None:
            return
        kinds = {"csv": "Numbers", "xlsx": "Excel workbook", "png": "PNG picture"}
        if not (path := self._bench.dialogs.to_save("Export", run.record.scenario.name, kinds)):
            return
        ending = path.suffix.lower()[1:]
        if ending not in kinds:
            self._refuse(f"{path.name}: end the name with .csv, .xlsx or .png.")
        elif ending == "png":
            buffer = QBuffer()
            self._pages.grab().save(buffer, "PNG")
            picture = bytes(buffer.data().data())
            self.scenario.write(path, lambda: write_bytes(path, picture))
        else:
            runs = [*self.runs.compared_with(run.record), (run.name, run.record)]
            named = [
                (f"{name}: {words.settings_words(each.scenario)}", each) for name, each in runs
            ]
            self.scenario.write(path, lambda: write_runs(path, named))
