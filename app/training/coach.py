"""What an experienced engineer would do next. It sees the measured job, and nothing else."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Vectors
from ...core.balancing import Correction, Job, Run, edits
from ...core.balancing.checks import large_force
from ...core.balancing.correction import suspect_in
from ...core.balancing.fitting import Fitting
from ...core.balancing.job import RunKind
from ...core.balancing.margin import widest_margin
from ...core.balancing.metal import to_metal
from ...core.balancing.prediction import predict, vibration_in
from ...core.balancing.procedure import (
    Step,
    plan_check,
    plan_initial,
    plan_slow_roll,
    plan_trial,
    runs_in,
    stations,
    steps_of_runs,
    untried_planes,
)
from ...core.balancing.signs import faults_in
from ...core.balancing.trial import Strength, judge_trial
from ...core.balancing.trial_plans import next_trial, plan_larger_trial, plan_suggested
from ...core.errors import InputError
from ...core.signal.diagnosis import Fault
from ...core.units import Quantity
from ..phrases import metal_words, weight_words, weights_words
from .answers import Answer

_NO_WEIGHT_CURES = {
    Fault.LOOSENESS: Answer.LOOSENESS,
    Fault.MISALIGNMENT: Answer.MISALIGNMENT,
    Fault.RUB: Answer.RUB,
    Fault.WHIRL: Answer.WHIRL,
}
_MOST_CHECKS = 4
_SHARES = (1, 0.9, 0.8, 0.6, 0.4, 0.2, 0.1, 0)


@dataclass(frozen=True)
class Move:
    """It takes a `run`, makes the job `mended`, or gives an `answer`; or it is advice alone."""

    step: Step
    nudge: str
    """What to think about, with nothing given away."""
    words: str
    """What to do, and why."""
    run: Run | None = None
    index: int | None = None
    """Where the job has that run already, if it has."""
    weights: Vectors | None = None
    """For a correction: where to drag the weights, counted from the first run."""
    mended: Job | None = None
    answer: Answer | None = None


def next_move(job: Job, correction: Correction | None, refusal: str = "") -> Move:
    """`refusal` says why there is no `correction`, if there is none."""
    return (
        _diagnosis(job)
        or _unfinished_run(job)
        or _first_runs(job)
        or _hand_over(job)
        or _trial(job)
        or _correct(job, correction, refusal)
    )


def _diagnosis(job: Job) -> Move | None:
    found = faults_in(job)
    for fault, answer in _NO_WEIGHT_CURES.items():
        if fault in found:
            return Move(
                Step.INITIAL,
                "A weight changes the 1X and nothing else. Is the 1X the trouble here?",
                f"The initial run's spectrum points to {fault.value}, which no weight cures. "
                f'Spend no more runs: finish with "{answer.words}".',
                answer=answer,
            )
    return None


def _unfinished_run(job: Job) -> Move | None:
    """One that is half measured, or else the latest if it is only planned."""
    for index, run in enumerate(job.runs):
        current = run.readings or index == len(job.runs) - 1
        if current and run.used and run.kind is not RunKind.INFLUENCE and stations(job, run):
            words = (
                f"{run.name} still lacks some points. Keep the machine running, and measure them."
                if run.readings
                else f"{run.name} is planned. Fit what the page says, and measure."
            )
            nudge = "A run counts only when every point is read, with the same weights on."
            return Move(steps_of_runs(job)[index], nudge, words, run, index)
    return None


def _first_runs(job: Job) -> Move | None:
    probes = any(sensor.unit.quantity is Quantity.DISPLACEMENT for sensor in job.sensors)
    rolled = any(run.kind is RunKind.SLOW_ROLL and run.readings for run in job.runs)
    if probes and job.tachometer.fitted and not rolled:
        return Move(
            Step.INITIAL,
            "What does a proximity probe read when the shaft turns too slowly to vibrate?",
            "Probes see the shaft's runout as well as its motion. Take a slow roll, under "
            "Initial run, so that the runout is subtracted.",
            plan_slow_roll(job),
        )
    if any(job.runs[index].used for index in job.measured):
        return None
    return Move(
        Step.INITIAL,
        "Everything is measured against the machine as it was found.",
        "Take the initial run, with no weight on the rotor.",
        plan_initial(job),
    )


def _hand_over(job: Job) -> Move | None:
    last = job.measured[-1]
    read = vibration_in(job, last)
    if not job.limits or any(abs(read.get(p, np.inf)) > limit for p, limit in job.limits.items()):
        return None
    return Move(
        steps_of_runs(job)[last],
        "Compare the last run with the limits. Would another run earn its cost?",
        f"{job.runs[last].name} is within every limit. Leave the weights as they are, and hand "
        "the machine over: another trim would cost a run and gain nothing.",
        answer=Answer.BALANCED,
    )


def _trial(job: Job) -> Move | None:
    last = job.measured[-1]
    judged = job.tachometer.fitted and last in runs_in(job, Step.TRIALS)
    verdict = judge_trial(job, last) if judged else None
    if (
        verdict
        and verdict.strength is Strength.WEAK
        and _is_safe(job, larger := plan_larger_trial(job, last, verdict))
    ):
        return Move(
            Step.TRIALS,
            "How much did the last trial change the readings, beside their own scatter?",
            f"{verdict.message} An answer from so small a change is mostly scatter.",
            larger,
        )
    if not untried_planes(job):
        return None
    index, weight, reason = next_trial(job, None)
    plane = job.planes[index]
    nudge = f"The effect of a weight in {plane.name} is not known yet."
    if not weight:
        return Move(Step.TRIALS, nudge, "Give the rotor's mass, radius and speed under Machine.")
    alone = ", with the earlier trial weight off" * bool(job.weights_on().any())
    words = f"Run {weight_words(job, plane.unit, weight)} in {plane.name}{alone}: {reason}."
    return Move(Step.TRIALS, nudge, words, plan_trial(job, index, False, weight))


def _correct(job: Job, correction: Correction | None, refusal: str) -> Move:
    if correction is None:
        return Move(Step.CORRECT, "The Correct page says what the runs still lack.", refusal)
    weights = widest_margin(job, correction)
    within = predict(job, correction.influence, correction.weights if weights is None else weights)
    checks = sum(bool(job.runs[index].readings) for index in runs_in(job, Step.VERIFY))
    doubts = {warning.code: warning for warning in correction.warnings}
    hopeless = checks >= _MOST_CHECKS or (checks and not within.passes.all())
    if hopeless or "not-repeatable" in doubts:
        return _doubt_the_machine(job, "not-repeatable" in doubts)
    if warning := doubts.get("suspect-reading"):
        return Move(
            Step.CORRECT,
            "One reading does not fit the others. Was the rotor as the job says?",
            warning.message,
            mended=edits.leave_out(job, *suspect_in(warning)),
        )
    if warning := doubts.get("two-answers") or doubts.get("weak-trial"):
        if not _is_safe(job, run := plan_suggested(job, warning)):
            return _doubt_the_machine(job, scatters=False)
        return Move(
            Step.TRIALS,
            "Do the runs so far pin the answer down?",
            warning.message,
            run,
        )
    return _fit(job, correction, weights, bool(checks), bool(within.passes.all()))


def _doubt_the_machine(job: Job, scatters: bool) -> Move:
    nudge = "The runs do not do what the coefficients promise. Is that you, or the machine?"
    if sum(not job.runs[index].weights for index in job.measured) < 2:
        return Move(
            Step.INITIAL,
            nudge,
            "Take every weight off and repeat the initial run. A machine that does not give the "
            "same reading twice cannot be balanced.",
            plan_initial(job),
        )
    why = (
        "With the initial run repeated, the runs still disagree, so no coefficient holds"
        if scatters
        else "No weights in these planes meet every limit"
    )
    words = f'{why}. More runs would only burn fuel: finish with "{Answer.WORKSHOP.words}".'
    return Move(Step.CORRECT, nudge, words, answer=Answer.WORKSHOP)


def _fit(job: Job, correction: Correction, safer: Vectors | None, trim: bool, passes: bool) -> Move:
    weights = correction.weights if safer is None else safer
    share = next(s for s in _SHARES if _is_safe(job, plan_check(job, s * weights)) or not s)
    weights = share * weights
    run = plan_check(job, weights, trim)
    what = f"{'Add' if trim else 'Fit'} {weights_words(job, weights - trim * job.weights_on())}."
    if any(plane.fitting != Fitting() for plane in job.planes):
        try:
            metal = to_metal(job, correction.influence, weights, trim, False)
        except InputError as error:
            return Move(Step.CORRECT, "Look at the Metal tab.", error.sentence)
        run = plan_check(job, metal.prediction.weights, trim, metal_words(job, metal))
        what = f"The Metal tab splits it between blades. {run.note}"
    if share < 1:
        why = "The whole answer would pull harder than the rotor weighs, so go part of the way."
    elif safer is not None:
        why = "The optimum treats all points alike and breaks a limit, so drag into the green."
    elif not passes:
        why = "No weight is predicted to pass, but the best one will test the coefficients."
    elif trim:
        why = "The check run has sharpened the coefficients. Leave the weights on, and trim."
    else:
        why = "Every plane's effect is known. The trial weights come off."
    nudge = "Drag the weight and watch every point. Which weights pass all the limits at once?"
    return Move(Step.CORRECT, nudge, f"{why} {what}", run, weights=weights)


def _is_safe(job: Job, run: Run) -> bool:
    pairs = zip(job.planes, job.weights_of(run), strict=True)
    return not any(large_force(job, plane, weight) for plane, weight in pairs)
