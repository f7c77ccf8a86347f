"""The trial runs: a weight is suggested, and its effect is judged."""

from dataclasses import replace

from PySide6.QtCore import Signal

from ....core.balancing import Run, edits
from ....core.balancing.amplitude_only import POSITIONS, missing_trials
from ....core.balancing.checks import TRIAL_FORCE
from ....core.balancing.procedure import (
    Step,
    TrialPlan,
    plan_trial,
    runs_in,
    untried_planes,
)
from ....core.balancing.signs import faults_in, signs_of
from ....core.balancing.trial import Strength, TrialVerdict, judge_trial, weight_text
from ....core.balancing.trial_plans import next_trial, plan_larger_trial
from ....core.errors import counted
from ....core.signal.diagnosis import Fault
from ...phrases import weight_words
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..recording_import import RecordingImport
from ..widgets import Button, Segments, label, shortened
from .run_page import Need, RunPage
from .run_taker import RunTaker


class TrialPage(RunPage):
    stored_wanted = Signal()
    most_force = TRIAL_FORCE

    def __init__(
        self, work: OpenJob, link: LiveLink, taker: RunTaker, importer: RecordingImport
    ) -> None:
        super().__init__(work, link, taker, importer, Step.TRIALS, "Trial runs")
        self._suggested: tuple[object, TrialPlan] | None = None
        self.earlier = Segments(["Taken off", "Left on"])
        self._earlier_label = label("Earlier trial weights", "muted")
        self.weights.extra.addWidget(self._earlier_label)
        self.weights.extra.addWidget(self.earlier)
        self.weights.extra.addStretch()
        self.stored = Button(
            "Stored coefficients…",
            self.stored_wanted.emit,
            "flat",
            "database-outline",
            "Use an earlier job's coefficients in place of trial runs",
        )
        self.head.insertWidget(1, self.stored)
        self.earlier.chosen.connect(self._earlier_chosen)

    @property
    def suggestion(self) -> TrialPlan:
        basis = self.job, id(self.work.correction)
        if self._suggested is None or self._suggested[0] != basis:
            self._suggested = basis, next_trial(self.job, self.work.correction)
        return self._suggested[1]

    @property
    def _may_leave_on(self) -> bool:
        """Not without phase, nor once the advice counts on the other planes being bare."""
        return self.job.tachometer.fitted and bool(untried_planes(self.job))

    def _planned(self, weight: complex) -> Run:
        return plan_trial(
            self.job, self.suggestion.plane, self.earlier.index == 1 and self._may_leave_on, weight
        )

    def plan(self) -> Run:
        return self._planned(self.suggestion.weight)

    def signs_for(self, run: Run) -> str:
        """The initial run's come up once more, before a stop is spent on the first trial."""
        job = self.job
        if len(job.measured) != 1 or run.readings or not (faults := faults_in(job)):
            return signs_of(job, run)
        curable = faults <= {Fault.RESONANCE, Fault.BOW}
        return "A trial run may be wasted. " * (not curable) + signs_of(
            job, job.runs[job.measured[0]]
        )

    def awaited(self, run: Run) -> Need | None:
        bare = not run.weights or (not run.readings and run.weights == self._planned(0).weights)
        if not (self.job.measured and bare):
            return super().awaited(run)
        plane = self.suggestion.plane
        words = f"Enter the trial weight that you fit in {self.job.planes[plane].name}."
        return Need(words, "Enter the weight", self.weights.field(plane).mass.setFocus)

    def refresh(self) -> None:
        super().refresh()
        job, unread = self.job, not self.run.readings
        for widget in (self._earlier_label, self.earlier):
            widget.setVisible(unread and bool(self.weights_before.any()) and self._may_leave_on)
            widget.setEnabled(not self._taker.is_busy)
        self.stored.setVisible(not self.by_hand)
        self.stored.setEnabled(not self._taker.is_busy)
        note = ""
        if unread and self.suggestion.weight:
            plane, weight, reason = self.suggestion
            note = (
                f"{weight_words(job, job.planes[plane].unit, weight)} in {job.planes[plane].name} "
                f"is suggested: {reason}."
            )
        elif unread and untried_planes(job):
            note = "For a suggested weight, give the rotor's mass, radius and speed under Machine."
        self.weights.note.setText(note)

    def conclude(self, run: Run) -> None:
        job, untried = self.job, untried_planes(self.job)
        onward = self._next_trial if untried else lambda: self.go.emit(Step.CORRECT)
        words = (
            f"Next trial: {shortened(job.planes[untried[0]].name)}"
            if untried
            else "Continue to the correction"
        )
        self.offer(words, onward)
        phased = job.tachometer.fitted and all(
            reading.has_phase for reading in run.readings.values()
        )
        if untried and not job.tachometer.fitted:
            left = len(missing_trials(job, untried[0]))
            self.verdict.say(
                "info",
                f"With no phase, a trial cannot be judged alone. {job.planes[untried[0]].name} "
                f"needs {counted(left, 'more run')}, with one weight at {POSITIONS} angles in all.",
            )
        if self.index is None or not phased or not (verdict := judge_trial(job, self.index)):
            return
        again = f"Try {weight_text(verdict.better_weight, job.planes[verdict.plane].unit)}"
        if verdict.strength is Strength.ENOUGH:
            self.verdict.say("good", verdict.message)
        elif verdict.strength is Strength.WEAK and self.index == job.measured[-1]:
            self.verdict.say("warning", verdict.message, "Go on regardless", onward)
            self.offer(again, lambda: self._try_larger(verdict))
        else:
            self.verdict.say("info", verdict.message, again, lambda: self._try_larger(verdict))

    def _next_trial(self) -> None:
        planned = [
            index for index in runs_in(self.job, Step.TRIALS) if not self.job.runs[index].readings
        ]
        self.select(planned[0] if planned else None)

    def _try_larger(self, verdict: TrialVerdict) -> None:
        assert self.index is not None
        run = plan_larger_trial(self.job, self.index, verdict)
        self.select(None)
        self.edit_run("Plan a larger trial", lambda _: run)

    def _earlier_chosen(self) -> None:
        if self.index is None:
            self.refresh()
            return
        others, name = self._planned(0).weights, self.job.planes[self.suggestion.plane].name
        self.edit_run(
            "Change earlier weights",
            lambda run: edits.with_weight(
                replace(run, weights=others), name, run.weights.get(name, 0)
            ),
        )
