"""Whether a check run passes: by the vibration limits, and by the balance tolerance."""

from dataclasses import dataclass

from ..errors import InputError, Notice
from .checks import other_speeds
from .correction import Correction
from .job import Job
from .prediction import Outcome, outcome
from .procedure import Step, steps_of_runs
from .tolerance import PlaneVerdict, Verdict, judge_tolerance, overall

_CONTRADICTIONS = ("suspect-reading", "angle-direction", "not-repeatable")
_GOOD_REMAINDER = 0.25


@dataclass(frozen=True)
class Acceptance:
    """Vibration is measured. Unbalance is inferred from it, and is as good as the coefficients."""

    outcome: Outcome | None
    within_limits: bool | None
    """None where there are no limits, or where those that were read pass and others were not."""
    planes: tuple[PlaneVerdict, ...]
    """Empty where there is no tolerance, or where it cannot be judged."""
    lacking: tuple[str, ...]
    """A sentence on each criterion that the job sets and this run cannot be judged by."""
    contradictions: tuple[Notice, ...]
    """Signs that the runs fit no one machine."""
    in_doubt: bool
    """Whether those, or a change of speed, bear on the verdict."""

    @property
    def grade(self) -> Verdict | None:
        return overall(list(self.planes)) if self.planes else None

    @property
    def passed(self) -> bool:
        """Every criterion is met beyond doubt, and there is at least one."""
        met = [self.within_limits] * (self.within_limits is not None)
        met += [self.grade is Verdict.PASS] * bool(self.planes)
        return bool(met) and all(met) and not (self.lacking or self.in_doubt)

    @property
    def is_good(self) -> bool:
        """It passed, or with no criterion to pass it has lost most of its vibration."""
        if self.within_limits is not None or self.planes or self.lacking:
            return self.passed
        fell = self.outcome is not None and self.outcome.remaining <= _GOOD_REMAINDER
        return fell and not self.contradictions

    @property
    def failed(self) -> bool:
        return self.within_limits is False or (self.grade is Verdict.FAIL and not self.in_doubt)


def final_check(job: Job) -> int | None:
    """The position of the last run made, if it is a check run that is in use."""
    last = job.measured[-1] if job.measured else None
    is_check = last is not None and job.runs[last].used and steps_of_runs(job)[last] is Step.VERIFY
    return last if is_check else None


def judge_check(job: Job, run: int, correction: Correction | None) -> Acceptance:
    """The tolerance is judged for the last run alone, and from the job's `correction`."""
    result, name = outcome(job, run), job.runs[run].name
    correction = correction if run == job.measured[-1] else None
    within, planes, lacking = None, [], []
    if job.limits:
        if result and result.over_limit:
            within = False
        elif result and not result.unjudged:
            within = True
        else:
            lacking.append("Not every point with a limit was read both first and last.")
    if job.tolerance and correction:
        try:
            planes = judge_tolerance(job, correction.influence)
        except InputError as error:
            lacking.append(error.sentence)
    elif job.tolerance:
        lacking.append("The tolerance needs influence coefficients, which the runs do not give.")
    warnings = correction.warnings if correction else ()
    contradictions = tuple(warning for warning in warnings if warning.code in _CONTRADICTIONS)
    own = any(w.details.get("run") == name for w in (*contradictions, *other_speeds(job)))
    in_doubt = own or bool(contradictions and planes)
    return Acceptance(result, within, tuple(planes), tuple(lacking), contradictions, in_doubt)
