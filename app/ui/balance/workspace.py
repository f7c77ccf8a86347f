"""The Balance workspace: the rail, the step's page, and the live views."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from ....core.balancing.procedure import Step, current_step, runs_in, steps_of_runs, untried_planes
from ...files.recording import RecordingFile
from ..widgets import Stack, row
from ..workspace import Bench
from .correct.page import CorrectPage
from .initial_page import InitialPage
from .live_panel import LivePanel
from .machine_page import MachinePage
from .page import Page
from .rail import ALL_RUNS, REPORT, Rail
from .report_page import ReportPage
from .run_page import RunPage
from .run_taker import RunTaker
from .runs_page import RunsPage
from .sensors_page import SensorsPage
from .trial_page import TrialPage
from .verify_page import VerifyPage


class BalanceWorkspace(QWidget):
    step_changed = Signal()
    table_pasted = Signal(str)

    def __init__(self, bench: Bench, source_menu: QMenu) -> None:
        super().__init__()
        work, link, importer = bench.work, bench.link, bench.files.importer
        self._work, self._live_wanted = work, True
        self.taker = RunTaker(work, link, self)
        self.machine, self.sensors = MachinePage(bench), SensorsPage(work, link)
        self.initial = InitialPage(work, link, self.taker, importer)
        self.trials = TrialPage(work, link, self.taker, importer)
        self.verify = VerifyPage(work, link, self.taker, importer)
        self.correct, self.runs = CorrectPage(work), RunsPage(work)
        self.report = ReportPage(bench, self.correct)
        self._pages: list[Page] = [
            *(self.machine, self.sensors, self.initial, self.trials),
            *(self.correct, self.verify, self.report, self.runs),
        ]
        self.rail, self.live = Rail(), LivePanel(work, link, self.taker, source_menu)
        self._stack = Stack()
        for page in self._pages:
            self._stack.addWidget(page)
            page.go.connect(self.go)
        for page in (self.initial, self.trials, self.verify, self.runs):
            page.table_pasted.connect(self.table_pasted)
        self.setLayout(row(self.rail, self._stack, self.live, spacing=0))
        self.rail.chosen.connect(self.show_step)
        self.correct.run_planned.connect(self._show_run)
        self.verify.warnings.run_planned.connect(self._show_run)
        self.verify.trim_wanted.connect(self._trim)
        for signal in (work.changed, work.described, self.report.saved):
            signal.connect(self._show_progress)
        work.changed.connect(
            lambda: link.read_tachometer_as(work.job.tachometer, work.job.conditions[0].rpm)
        )

    @property
    def step(self) -> int:
        return self._stack.currentIndex()

    @property
    def page(self) -> Page:
        return self._pages[self.step]

    @property
    def taker_of_recordings(self) -> Callable[[RecordingFile], object] | None:
        page = self.page
        return page.take_recording if isinstance(page, RunPage) else None

    def show_step(self, step: int) -> None:
        self._stack.setCurrentIndex(step)
        self._show_progress()
        self.show_live(self._live_wanted)
        self.step_changed.emit()

    def go(self, step: int) -> None:
        """Move on, with the keyboard on the next action."""
        job = self._work.job
        if step == Step.TRIALS and untried_planes(job):
            planned = (index for index in runs_in(job, Step.TRIALS) if not job.runs[index].readings)
            self.trials.select(next(planned, None))
        self.show_step(step)
        self.page.primary.setFocus()

    def resume(self) -> None:
        """Show the step that the job has reached."""
        self.go(current_step(self._work.job))

    def show_live(self, wanted: bool) -> None:
        """The machine stands while weights are chosen, so those pages take the whole width."""
        self._live_wanted = wanted
        self.live.setVisible(wanted and self.step not in (Step.CORRECT, REPORT, ALL_RUNS))

    def _show_progress(self) -> None:
        self.rail.show_progress(self._work.job, self.step, self.report.is_written)

    def _show_run(self, index: int) -> None:
        step = steps_of_runs(self._work.job)[index]
        page = {Step.INITIAL: self.initial, Step.TRIALS: self.trials}.get(step, self.verify)
        self.verify.weights.counting.select(int(self.correct.as_it_stands))
        page.select(index)
        self.show_step(step)
        page.primary.setFocus()

    def _trim(self) -> None:
        self.correct.show_trim()
        self.go(Step.CORRECT)
