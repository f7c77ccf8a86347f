"""The three steps in which the machine is run: initial, trial and check runs."""

from dataclasses import replace

from PySide6.QtCore import Signal

from ....core.balancing import Run, edits
from ....core.balancing.job import RunKind
from ....core.balancing.prediction import Outcome, outcome
from ....core.balancing.procedure import (
    Step,
    plan_check,
    plan_initial,
    plan_trial,
    runs_in,
    untried_planes,
    unused_name,
)
from ....core.balancing.trial import (
    Strength,
    TrialVerdict,
    first_trial_weight,
    judge_trial,
    weight_text,
)
from ....core.errors import listed
from ....core.units import amount
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..plots.vibration_plot import VibrationPlot
from ..recording_dialog import RecordingImport
from ..widgets import Banner, Segments, label
from .instructions import weight_words
from .run_page import RunPage
from .run_taker import RunTaker
from .scenes import run_tracks

_NO_INITIAL = "Take the initial run first."


class InitialPage(RunPage):
    def __init__(
        self, work: OpenJob, link: LiveLink, taker: RunTaker, importer: RecordingImport
    ) -> None:
        super().__init__(work, link, taker, importer, Step.INITIAL, "Initial run")
        self.weights.hide()
        self.plot = VibrationPlot()
        self.readings_column.addWidget(self.plot, 1)

    def refresh(self) -> None:
        super().refresh()
        self.readings.fit_rows(8, 8)
        self.plot.conventions = self.job.conventions
        self.plot.show_tracks(*run_tracks(self.job, self.run), rescale=True)

    def plan(self) -> Run:
        return plan_initial(self.job)

    def conclude(self, run: Run) -> None:
        job = self.job
        judged = [
            abs(v.vector) <= job.limits[p] for p, v in run.readings.items() if p in job.limits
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
        self.offer("Continue to the trial runs", lambda: self.go.emit(Step.TRIALS))


class TrialPage(RunPage):
    def __init__(
        self, work: OpenJob, link: LiveLink, taker: RunTaker, importer: RecordingImport
    ) -> None:
        super().__init__(work, link, taker, importer, Step.TRIALS, "Trial runs")
        self.earlier = Segments(["Taken off", "Left on"])
        self._earlier_label = label("Earlier trial weights", "muted")
        self.weights.extra.addWidget(self._earlier_label)
        self.weights.extra.addWidget(self.earlier)
        self.weights.extra.addStretch()
        self.earlier.chosen.connect(self._earlier_chosen)

    @property
    def _plane(self) -> int:
        return next(iter(untried_planes(self.job)), 0)

    def plan(self) -> Run:
        return plan_trial(self.job, self._plane, leave_on=self.earlier.index == 1)

    def awaited(self, run: Run) -> str:
        if not self.job.measured:
            return _NO_INITIAL
        bare = run.weights == plan_trial(self.job, self._plane, self.earlier.index == 1, 0).weights
        if not run.weights or (bare and not run.readings):
            return f"Enter the trial weight that you fit in {self.job.planes[self._plane].name}."
        return ""

    def refresh(self) -> None:
        super().refresh()
        job, unread = self.job, not self.run.readings
        for widget in (self._earlier_label, self.earlier):
            widget.setVisible(unread and bool(self.weights_before.any()))
            widget.setEnabled(not self._taker.is_busy)
        plane = job.planes[self._plane]
        if suggested := first_trial_weight(job, plane):
            note = (
                f"{weight_text(suggested, plane.unit)} is suggested: at speed, its force is a "
                "tenth of the bearing's load."
            )
        else:
            note = "For a suggested weight, give the rotor's mass, radius and speed under Machine."
        self.weights.note.setText(note if unread else "")

    def conclude(self, run: Run) -> None:
        job = self.job
        verdict = None if self.index is None else judge_trial(job, self.index)
        if untried := untried_planes(job):
            self.offer(f"Next trial: {job.planes[untried[0]].name[:24]}", self._next_trial)
        else:
            self.offer("Continue to the correction", lambda: self.go.emit(Step.CORRECT))
        if verdict is None:
            return
        if verdict.strength is Strength.ENOUGH:
            self.verdict.say("good", verdict.message)
        else:
            again = f"Try {weight_text(verdict.better_weight, job.planes[verdict.plane].unit)}"
            tone = "warning" if verdict.strength is Strength.WEAK else "info"
            self.verdict.say(tone, verdict.message, again, lambda: self._try_larger(verdict))

    def _next_trial(self) -> None:
        planned = [
            index for index in runs_in(self.job, Step.TRIALS) if not self.job.runs[index].readings
        ]
        self.select(planned[0] if planned else None)

    def _try_larger(self, verdict: TrialVerdict) -> None:
        """As a run of its own: the weak one still says something."""
        name, weak = self.job.planes[verdict.plane].name, self.run
        weight = weak.weights.get(name, 0) - verdict.weight + verdict.better_weight
        run = edits.with_weight(Run(unused_name(self.job, "Trial"), weak.weights), name, weight)
        self.select(None)
        self.edit_run("Plan a larger trial", lambda _: run)

    def _earlier_chosen(self, choice: int) -> None:
        if self.index is None:
            self.refresh()
            return
        others = plan_trial(self.job, self._plane, choice == 1, 0)
        name = self.job.planes[self._plane].name
        self.edit_run(
            "Change earlier weights",
            lambda run: edits.with_weight(
                replace(run, weights=others.weights), name, run.weights.get(name, 0)
            ),
        )


class VerifyPage(RunPage):
    trim_wanted = Signal()
    save_wanted = Signal()

    def __init__(
        self, work: OpenJob, link: LiveLink, taker: RunTaker, importer: RecordingImport
    ) -> None:
        super().__init__(work, link, taker, importer, Step.VERIFY, "Verify")
        self.weights.counts_change = True
        self.trim = Banner()
        self.body.addWidget(self.trim)

    def plan(self) -> Run:
        weights = self.work.chosen_weights
        return (
            Run(unused_name(self.job, "Check"))
            if weights is None
            else plan_check(self.job, weights)
        )

    def awaited(self, run: Run) -> str:
        if not self.job.measured:
            return _NO_INITIAL
        unsolved = self.index is None and self.work.chosen_weights is None
        return (
            "There is no correction to check yet. Finish the trial runs first." if unsolved else ""
        )

    def refresh(self) -> None:
        self.trim.say("info", "")
        super().refresh()
        self.weights.note.setText(
            "" if self.run.readings else "If you fit other weights than these, enter the real ones."
        )

    def conclude(self, run: Run) -> None:
        result = None if self.index is None else outcome(self.job, self.index)
        passed = bool(result and self.job.limits and not result.over_limit and not result.unjudged)
        if result:
            self._judge(result, passed)
        if passed:
            self.offer("Save the job", self.save_wanted.emit)
        else:
            self.offer("Trim", self.trim_wanted.emit)
        answer, job = self.work.answer, self.job
        if (
            self.work.is_answered
            and answer
            and answer.correction
            and self.index == job.measured[-1]
        ):
            trims = [
                f"{weight_words(job, plane, weight)} in {plane.name}"
                for plane, weight in zip(job.planes, answer.correction.trim, strict=True)
                if weight
            ]
            words = listed(trims) if len(trims) <= 2 else f"a weight in each of {len(trims)} planes"
            start = "To go lower still, trim" if passed else "Trim"
            text = f"{start}: leave the weights on and add {words}." if trims else ""
            self.trim.say("info", text, "Trim" if passed else "", self.trim_wanted.emit)

    def _judge(self, result: Outcome, passed: bool) -> None:
        before, after = (
            amount(size, self.job.unit_at(point)) for point, size in (result.before, result.after)
        )
        if result.remaining >= 1:
            self.verdict.say(
                "bad",
                f"The worst point rose from {before} to {after}. Check that the weights are at "
                f"the right angles, counted {self.job.conventions.weight_angles.value} rotation, "
                "and that the trial weights are as listed.",
            )
            return
        fell = (
            f"The worst point fell by {min(99, int(100 * (1 - result.remaining)))} %, from "
            f"{before} to {after}."
        )
        if passed:
            self.verdict.say("good", f"Passed: every point is within its limit. {fell}")
        elif over := result.over_limit:
            where = (
                listed(point.label for point in over) if len(over) <= 3 else f"{len(over)} points"
            )
            self.verdict.say("warning", f"{fell} Still over the limit: {where}.")
        else:
            self.verdict.say("info", fell)
