"""Trial weights: how large to start, and whether one changed the vibration enough."""

import math
import re
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..arrays import Flags, Reals, Vectors, term_variances
from ..errors import InputError, Notice
from ..units import STANDARD_GRAVITY, Quantity, Unit, rad_per_s
from .job import Job, Plane, Point, RunKind
from .observations import USUAL_READING_ERROR, Observations, observe
from .regression import regress

ENOUGH_CHANGE = 0.3
"""The trade's rule: 30 % of the amplitude, or the like in phase."""
LEAST_CHANGE = 0.2
_AIMED_CHANGE = 0.4
_LARGEST_STEP = 5.0
"""A change lost in the scatter says little about the right size, so go up in steps."""
_FORCE_SHARE = 0.1
_QUIET_POINT = 0.25
"""A change at a point below this share of the worst one is judged as if it read that much."""

_TRIAL = re.compile(r"(?<![a-z])trial", re.I)
_NO_TRIAL = re.compile(r"\b(initial|off|removed|without|before|no|pre)\b|^\W*trial\W*0\b", re.I)


class Strength(Enum):
    WEAK = "weak"
    MARGINAL = "marginal"
    ENOUGH = "enough"


@dataclass(frozen=True)
class TrialVerdict:
    strength: Strength
    change: float
    """The largest change of any point's vector, as a share of its amplitude before."""
    message: str
    plane: int
    weight: complex
    better_weight: complex
    """What the trial added to that plane, and what it should add."""


def first_trial_weight(job: Job, plane: Plane) -> float | None:
    """A trial weight whose force is a tenth of the load that it shares: m = f M g / (r ω²).

    None where the rotor's mass, the speed or the radius is not known.
    """
    per_unit = plane.unbalance(1)
    if not (job.rotor_mass and job.top_rpm and per_unit):
        return None
    load = job.rotor_mass * STANDARD_GRAVITY / min(len(job.planes), 2)
    return round_weight(
        _FORCE_SHARE * load / (abs(per_unit) * rad_per_s(job.top_rpm) ** 2), plane.unit
    )


def round_weight(weight: float, unit: Unit) -> float:
    """To two figures in `unit`: nobody cuts a trial weight finer."""
    return float(f"{weight / unit.si:.2g}") * unit.si


def weight_text(weight: complex, unit: Unit) -> str:
    return f"{float(f'{abs(weight) / unit.si:.3g}'):g} {unit.label}"


def judge_trial(job: Job, run: int) -> TrialVerdict | None:
    """How much the run at this position changed, against the earlier run most like it."""
    seen = observe(job)
    return _judge(job, seen, seen.rows.index(run)) if run in seen.rows else None


def weak_trials(job: Job, seen: Observations) -> list[Notice]:
    """A warning for each plane that all the runs together moved too little to trust."""
    changes = _equivalent_changes(seen)
    warnings = []
    for plane in map(int, np.flatnonzero(changes < _least_change(job, seen))):
        rows = _trial_rows(seen, plane)
        verdicts = [(row, _judge(job, seen, row)) for row in rows]
        alone = [(row, v) for row, v in verdicts if v and _changed_planes(seen, row).sum() == 1]
        if alone:
            row, verdict = max(alone, key=lambda pair: pair[1].change)
            if verdict.strength is not Strength.WEAK:
                continue
            message, better = verdict.message, abs(verdict.better_weight)
        elif rows:
            row = rows[0]
            name, unit = job.planes[plane].name, job.planes[plane].unit
            used = np.abs(seen.weights[seen.measured, plane]).max()
            better = round_weight(used * _step_up(float(changes[plane])), unit)
            message = (
                f"The weights in {name}, apart from those in other planes, changed the readings "
                f"by only {_percent(float(changes[plane]))}. Make a run that changes {name} "
                f"alone, by about {weight_text(better, unit)}."
            )
        else:
            continue
        details = {
            "run": job.runs[seen.rows[row]].name,
            "plane": job.planes[plane].name,
            "suggested_mass": float(f"{better / job.planes[plane].unit.si:.6g}"),
            "suggested_angle_deg": job.conventions.of_weights.degrees(seen.weights[row, plane]),
            "unit": job.planes[plane].unit.name,
        }
        warnings.append(Notice("weak-trial", message, details))
    return warnings


def require_trial_weights(job: Job) -> None:
    """Refuse a trial whose weight was not entered: it would pass for a repeat of the first run."""
    first = job.runs[job.measured[0]].weights if job.measured else {}
    for run in job.runs:
        if run.kind is RunKind.INFLUENCE:
            lacking = not run.weights
        else:
            named_so = _TRIAL.search(run.name) and not _NO_TRIAL.search(run.name)
            lacking = named_so and run.kind is RunKind.MEASURED and not (run.weights or first)
        if lacking and run.used and run.readings:
            raise InputError(
                f"{run.name} has no weight. Enter the weight that it was run with, or rename the "
                "run if it repeats the initial one."
            )


def require_effects(job: Job, seen: Observations) -> None:
    """Refuse a job in which some plane's weights changed nothing that could be measured."""
    exact = 1e-7 * (np.abs(seen.readings * seen.scales).max() or 1.0) / seen.scales
    fit = regress(
        seen.design,
        seen.readings,
        np.hypot(seen.scatter * seen.measured[:, None], exact),
        seen.present,
    )
    variances = term_variances(fit.covariance)
    evidence = (np.abs(fit.terms) ** 2 / variances)[:, 1:].sum(axis=0)
    points = len(seen.points)
    for plane in np.flatnonzero(evidence < points + 3 * math.sqrt(points)).tolist():
        row = (_trial_rows(seen, plane) or np.flatnonzero(seen.weights[:, plane]).tolist())[0]
        raise InputError(
            f"{job.runs[seen.rows[row]].name} changed nothing: the readings are the same with "
            f"and without the weight in {job.planes[plane].name}. Check that the weight was "
            "fitted and stayed on, and that the readings are new ones. If so, use a larger weight."
        )


def _judge(job: Job, seen: Observations, row: int) -> TrialVerdict | None:
    base = _base_row(seen, row)
    if base is None:
        return None
    shared = seen.present[row] & seen.present[base]
    before, after = (seen.readings[r] * seen.scales * shared for r in (base, row))
    reference = np.maximum(np.abs(before), _quiet_levels(job, seen.points, before) + 1e-300)
    changes = np.minimum(np.abs(after - before), 1e3 * reference) / reference
    change, point = float(changes.max()), seen.points[int(changes.argmax())]
    added = seen.weights[row] - seen.weights[base]
    plane = int(np.argmax(np.abs(added)))
    weight = complex(added[plane])
    unit, name = job.planes[plane].unit, job.runs[seen.rows[row]].name
    if change >= max(ENOUGH_CHANGE, _least_change(job, seen)):
        amount = "more than tenfold" if change > 9 else f"by {_percent(change)}"
        message = f"{name} changed {point.label} {amount}. That is enough."
        return TrialVerdict(Strength.ENOUGH, change, message, plane, weight, weight)
    size = round_weight(abs(weight) * _step_up(change), unit)
    better = weight / abs(weight) * size
    sizes = f"about {weight_text(size, unit)} instead of {weight_text(weight, unit)}"
    if change >= _least_change(job, seen):
        message = (
            f"{name} changed {point.label} by {_percent(change)}. That will do, but the answer "
            f"would be surer with {sizes}."
        )
        return TrialVerdict(Strength.MARGINAL, change, message, plane, weight, better)
    what = f"changed {point.label} by only {_percent(change)}" if change else "changed nothing"
    check = "Check that the weight was fitted. If it was, use" if change < 0.05 else "Use"
    message = f"{name} {what}. {check} {sizes}, and run it again."
    return TrialVerdict(Strength.WEAK, change, message, plane, weight, better)


def _base_row(seen: Observations, row: int) -> int | None:
    """The earlier run that differs from this one in the fewest planes; of those, by most."""
    differing = _differing(seen, row).sum(axis=1)
    candidates = [
        other
        for other in range(row)
        if seen.measured[other]
        and differing[other]
        and (seen.present[other] & seen.present[row]).any()
    ]
    if not (seen.measured[row] and candidates):
        return None
    apart = np.abs(seen.weights - seen.weights[row]).max(axis=1)
    return min(candidates, key=lambda other: (differing[other], -apart[other], -other))


def _differing(seen: Observations, row: int) -> Flags:
    return np.abs(seen.weights - seen.weights[row]) > 1e-9 * np.abs(seen.weights).max(axis=0)


def _changed_planes(seen: Observations, row: int) -> Flags:
    base = _base_row(seen, row)
    return _differing(seen, row)[row if base is None else base]


def _trial_rows(seen: Observations, plane: int) -> list[int]:
    return [row for row in range(len(seen.rows)) if _changed_planes(seen, row)[plane]]


def _equivalent_changes(seen: Observations) -> Reals:
    """For each plane, the change in a single trial run that would teach as much as all runs do."""
    sizes = np.abs(seen.readings * seen.scales)
    quiet = _QUIET_POINT * sizes[seen.measured].max(axis=1, keepdims=True)
    sizes[seen.measured] = np.maximum(sizes[seen.measured], quiet)
    deviations = np.hypot(sizes / seen.scales, seen.deviations(1.0) / 100)
    fit = regress(seen.design, seen.readings, deviations, seen.present)
    variances = term_variances(fit.covariance)
    return (2 * np.abs(fit.terms) / np.sqrt(variances))[:, 1:].max(axis=0)


def _quiet_levels(job: Job, points: tuple[Point, ...], vibration: Vectors) -> Reals:
    """Within each condition and quantity, as a low speed's readings are small but sound."""
    groups: list[tuple[str, Quantity]] = [(p.condition, job.unit_at(p).quantity) for p in points]
    worst: dict[tuple[str, Quantity], float] = {}
    for group, size in zip(groups, np.abs(vibration), strict=True):
        worst[group] = max(worst.get(group, 0.0), size)
    return _QUIET_POINT * np.array([worst[group] for group in groups])


def _least_change(job: Job, seen: Observations) -> float:
    """`LEAST_CHANGE`, or more where reading error alone could reach that at some point."""
    error = job.reading_error or USUAL_READING_ERROR
    return max(LEAST_CHANGE, 2.2 * error * math.sqrt(math.log(50 * len(seen.points))))


def _step_up(change: float) -> float:
    return max(1.5, _AIMED_CHANGE / max(change, _AIMED_CHANGE / _LARGEST_STEP))


def _percent(share: float) -> str:
    return f"{100 * share:.{1 if share < 0.01 else 0}f} %"
