"""The initial run: the machine as it was found."""

from dataclasses import replace

from ....core.balancing import Run
from ....core.balancing.job import RunKind
from ....core.balancing.prediction import vibration_in
from ....core.balancing.procedure import (
    Step,
    plan_initial,
    plan_slow_roll,
    untried_planes,
)
from ....core.balancing.signs import runout_share
from ....core.units import Quantity
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..plots.vibration_plot import VibrationPlot
from ..recording_import import RecordingImport
from ..widgets import Button, label
from .run_page import RunPage
from .run_taker import RunTaker
from .scenes import run_tracks


class InitialPage(RunPage):
    def __init__(
        self, work: OpenJob, link: LiveLink, taker: RunTaker, importer: RecordingImport
    ) -> None:
        super().__init__(work, link, taker, importer, Step.INITIAL, "Initial run")
        self.weights.hide()
        self.slow_roll = Button(
            "Slow roll",
            self._plan_slow_roll,
            "flat",
            "plus",
            "Measure the runout that proximity probes see, so that it is subtracted",
        )
        self.head.addWidget(self.slow_roll)
        self.plot = VibrationPlot()
        self.readings_column.addWidget(self.plot, 100)
        self.no_phase = label(
            "With no tachometer there is no phase to plot. Each plane needs three trial runs "
            "instead of one: the same weight at three angles.",
            "muted",
            wrap=True,
        )
        self.no_phase.setContentsMargins(8, 10, 8, 0)
        self.readings_column.addWidget(self.no_phase)
        self.readings_column.addStretch(1)

    def refresh(self) -> None:
        super().refresh()
        self.plot.setVisible(self.job.tachometer.fitted)
        self.no_phase.setVisible(not self.job.tachometer.fitted)
        rolled = any(run.kind is RunKind.SLOW_ROLL for run in self.job.runs)
        probes = any(sensor.unit.quantity is Quantity.DISPLACEMENT for sensor in self.job.sensors)
        self.slow_roll.setVisible(
            probes and self.job.tachometer.fitted and not (rolled or self._taker.is_busy)
        )
        self.readings.fit_rows(8, 8)
        self.plot.conventions = self.job.conventions
        job, run = self.job, self.run
        rolling = run.kind is RunKind.SLOW_ROLL
        self.title.setText("Slow roll" if rolling else "Initial run")
        # Runout has no limit, and the limits are for what is left without it.
        shown = (replace(job, limits={}), run) if rolling else (job, self._without_runout(run))
        self.plot.show_tracks(*run_tracks(*shown), rescale=True)

    def _without_runout(self, run: Run) -> Run:
        true = {} if self.index is None else vibration_in(self.job, self.index)
        readings = {p: replace(v, vector=true.get(p, v.vector)) for p, v in run.readings.items()}
        return replace(run, readings=readings)

    def plan(self) -> Run:
        return plan_initial(self.job)

    def conclude(self, run: Run) -> None:
        job = self.job
        judged = [
            abs(v.vector) <= job.limits[p]
            for p, v in self._without_runout(run).readings.items()
            if p in job.limits
        ]
        if judged and run.kind is RunKind.MEASURED:
            if not all(judged):
                self.verdict.say(
                    "info",
                    f"The vibration is over its limit at {judged.count(False)} of {len(judged)} "
                    "points.",
                )
            elif len(judged) == len(job.points):
                self.verdict.say(
                    "good",
                    "Every point is within its limit already. The rotor may need no balancing.",
                )
        if run.kind is RunKind.SLOW_ROLL:
            share = runout_share(job)
            large = (
                f" It is {100 * share:.0f} % of the initial vibration, which points to a bow or "
                "runout."
                if share
                else ""
            )
            self.verdict.say(
                "warning" if share else "info",
                f"This is runout, not vibration, and is subtracted from every run.{large}",
            )
        if job.measured and not untried_planes(job):
            self.offer("Continue to the correction", lambda: self.go.emit(Step.CORRECT))
        elif job.measured:
            self.offer("Continue to the trial runs", lambda: self.go.emit(Step.TRIALS))
        else:
            self.offer("Go on to the initial run", lambda: self.select(None))

    def _plan_slow_roll(self) -> None:
        self.select(None)
        self.edit_run("Plan a slow roll", lambda _: plan_slow_roll(self.job))
