"""The check runs: what the correction did, whether it passes, and the trim."""

import numpy as np
from PySide6.QtCore import Signal

from ....core.balancing import Correction, Run
from ....core.balancing.acceptance import Acceptance, judge_check
from ....core.balancing.prediction import Outcome, predict
from ....core.balancing.procedure import Step, plan_check, unused_name
from ....core.balancing.tolerance import Verdict
from ...phrases import tolerance_words, weights_words
from ...report.verdict import change_words, over_limit_words
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..recording_import import RecordingImport
from ..widgets import Banner
from .rail import REPORT
from .run_page import Need, RunPage
from .run_taker import RunTaker
from .warnings_strip import WarningsStrip

_TONES = {Verdict.PASS: "good", Verdict.TOO_CLOSE: "warning", Verdict.FAIL: "bad"}


class VerifyPage(RunPage):
    trim_wanted = Signal()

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
        if self.index is None:
            return
        correction = self.work.correction if self.index == self.job.measured[-1] else None
        judged = judge_check(self.job, self.index, correction)
        if judged.outcome:
            self._show_outcome(judged.outcome, bool(judged.within_limits))
        if correction and self.job.tolerance:
            self._show_tolerance(judged)
        self.warnings.show_warnings(judged.contradictions)
        if judged.is_good:
            self.offer("Report", lambda: self.go.emit(REPORT))
        else:
            self.offer("Trim", self.trim_wanted.emit)
        if correction and correction.trim.any() and not judged.contradictions:
            self._show_trim(correction, judged.is_good)

    def _show_trim(self, correction: Correction, optional: bool) -> None:
        if not predict(self.job, correction.influence, correction.weights).passes.all():
            words = (
                "The optimum would leave a point over its limit. Trim shows if any weights pass."
            )
            self.trim.say("info", "" if optional else words)
            return
        planes = np.count_nonzero(correction.trim)
        words = (
            weights_words(self.job, correction.trim)
            if planes <= 2
            else f"a weight in each of {planes} planes"
        )
        start = "To go lower still, trim" if optional else "Trim"
        self.trim.say(
            "info",
            f"{start}: leave the weights on and add {words}.",
            "Trim" * optional,
            self.trim_wanted.emit,
        )

    def _show_tolerance(self, judged: Acceptance) -> None:
        job = self.job
        if judged.grade is None or job.tolerance is None:
            self.tolerance.say("info", f"{judged.lacking[-1]} Give that under Machine.")
            return
        worst = sorted(
            zip(job.planes, judged.planes, strict=True),
            key=lambda pair: -pair[1].residual / pair[1].permissible,
        )
        figures = "; ".join(tolerance_words(*pair) for pair in worst[:2])
        verdict = (
            judged.grade.value + ", but in doubt until the warning is settled" * judged.in_doubt
        )
        tone = "warning" if judged.in_doubt else _TONES[judged.grade]
        self.tolerance.say(tone, f"{job.tolerance.name}: {verdict}. {figures}.")

    def _show_outcome(self, result: Outcome, passed: bool) -> None:
        change = change_words(self.job, result)
        if result.remaining >= 1:
            self.verdict.say(
                "bad",
                f"{change} Check that the weights are at the right angles, counted "
                f"{self.job.conventions.weight_angles.value} rotation, and that the trial weights "
                "are as listed.",
            )
        elif passed:
            self.verdict.say("good", f"Passed: every point is within its limit. {change}")
        elif result.over_limit:
            self.verdict.say("warning", f"{change} {over_limit_words(result)}")
        else:
            self.verdict.say("info", change)
