"""The check runs: what the correction did, whether it passes, and the trim."""

import numpy as np
from PySide6.QtCore import Signal

from ....core.balancing import Correction, Run
from ....core.balancing.prediction import Outcome, outcome
from ....core.balancing.procedure import Step, plan_check, unused_name
from ....core.balancing.tolerance import Verdict, judge_tolerance, overall
from ....core.errors import InputError, listed
from ....core.units import amount
from ...phrases import tolerance_words, weights_words
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..recording_import import RecordingImport
from ..widgets import Banner
from .run_page import Need, RunPage
from .run_taker import RunTaker
from .warnings_strip import WarningsStrip

_TONES = {Verdict.PASS: "good", Verdict.TOO_CLOSE: "warning", Verdict.FAIL: "bad"}
_DOUBTS = ("suspect-reading", "angle-direction", "not-repeatable")


class VerifyPage(RunPage):
    trim_wanted = Signal()
    save_wanted = Signal()

    def __init__(
        self, work: OpenJob, link: LiveLink, taker: RunTaker, importer: RecordingImport
    ) -> None:
        super().__init__(work, link, taker, importer, Step.VERIFY, "Verify")
        self.weights.counts_change = True
        self.tolerance, self.trim, self.warnings = Banner(), Banner(), WarningsStrip(work)
        self.body.setSpacing(6)
        for widget in (self.tolerance, self.trim, self.warnings):
            self.body.addWidget(widget)

    def plan(self) -> Run:
        weights = self.work.chosen_weights
        return (
            Run(unused_name(self.job, "Check"))
            if weights is None
            else plan_check(self.job, weights)
        )

    def awaited(self, run: Run) -> Need | None:
        if self.job.measured and self.index is None and self.work.chosen_weights is None:
            return Need(
                "There is no correction to check yet.",
                "See what it needs",
                lambda: self.go.emit(Step.CORRECT),
            )
        return super().awaited(run)

    def refresh(self) -> None:
        for banner in (self.tolerance, self.trim):
            banner.say("info", "")
        self.warnings.show_warnings(())
        super().refresh()
        note = "If you fit other weights than these, enter the real ones."
        self.weights.note.setText(self.run.note or ("" if self.run.readings else note))

    def conclude(self, run: Run) -> None:
        job, result = self.job, None if self.index is None else outcome(self.job, self.index)
        verdicts = [not (result.over_limit or result.unjudged)] if result and job.limits else []
        if result:
            self._judge(result, passed=verdicts == [True])
        correction = self.work.correction if self.index == job.measured[-1] else None
        doubts = (
            [warning for warning in correction.warnings if warning.code in _DOUBTS]
            if correction
            else []
        )
        self.warnings.show_warnings(doubts)
        if correction and job.tolerance and not doubts:
            verdicts += self._judge_tolerance(correction)
        passed = bool(verdicts) and all(verdicts)
        self.offer(
            *(
                ("Save the job", self.save_wanted.emit)
                if passed
                else ("Trim", self.trim_wanted.emit)
            )
        )
        if correction and correction.trim.any() and not doubts:
            planes = np.count_nonzero(correction.trim)
            words = (
                weights_words(job, correction.trim)
                if planes <= 2
                else f"a weight in each of {planes} planes"
            )
            start = "To go lower still, trim" if passed else "Trim"
            self.trim.say(
                "info",
                f"{start}: leave the weights on and add {words}.",
                "Trim" * passed,
                self.trim_wanted.emit,
            )

    def _judge_tolerance(self, correction: Correction) -> list[bool]:
        job = self.job
        assert job.tolerance is not None
        try:
            planes = judge_tolerance(job, correction.influence)
        except InputError as error:
            self.tolerance.say("info", f"{error} Give that under Machine.")
            return []
        verdict = overall(planes)
        worst = sorted(
            zip(job.planes, planes, strict=True),
            key=lambda pair: -pair[1].residual / pair[1].permissible,
        )
        figures = "; ".join(tolerance_words(*pair) for pair in worst[:2])
        self.tolerance.say(_TONES[verdict], f"{job.tolerance.name}: {verdict.value}. {figures}.")
        return [verdict is Verdict.PASS]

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
