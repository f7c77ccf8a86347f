"""From a job to its answer."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import InputError, Notice, counted, listed
from .influence import Influence, fit_influence, solvable_observations, total
from .job import Job
from .optimum import Problem, pose, weight_radius_95
from .trial import require_effects, require_trial_weights, weak_trials


@dataclass(frozen=True)
class Correction:
    """One entry a plane, in the job's order."""

    weights: Vectors
    """What to add to the rotor as it was in the first run."""
    trim: Vectors
    """What to add to the rotor as it was in the last run."""
    radius_95: Reals
    influence: Influence
    warnings: tuple[Notice, ...] = ()

    @property
    def residual(self) -> Vectors:
        """The vibration predicted at each of `influence.points`."""
        return self.influence.predict(self.weights)


def solve(job: Job) -> Correction:
    """The job's correction, or an InputError that says what it lacks."""
    _require_phase(job)
    require_trial_weights(job)
    seen, _ = solvable_observations(job)
    require_effects(job, seen)
    influence = fit_influence(job)
    problem = pose(job, influence)
    _require_distinct_planes(job, influence, problem)
    weights = problem.best(influence.initial, influence.coefficients)
    return Correction(
        weights=weights,
        trim=total(weights, -job.weights_on()),
        radius_95=weight_radius_95(problem, influence, weights),
        influence=influence,
        warnings=(*weak_trials(job, seen), *influence.warnings, *_speed_warnings(job)),
    )


def _require_phase(job: Job) -> None:
    for run in job.runs:
        for point, reading in run.readings.items():
            if run.used and reading.used and not reading.has_phase:
                raise InputError(
                    f"{run.name}, {point.label}: the reading has no phase. Give it as "
                    "amplitude@degrees."
                )


def _require_distinct_planes(job: Job, influence: Influence, problem: Problem) -> None:
    effects = problem.factors[:, None] * (influence.coefficients @ problem.basis)
    points, planes = int(np.count_nonzero(problem.factors)), effects.shape[1]
    if points < planes:
        raise InputError(
            f"Balancing {counted(planes, 'plane')} needs readings at as many points, and "
            f"{'only 1 counts' if points == 1 else f'{points} count'}. Add a sensor or a "
            "condition, or balance fewer planes."
        )
    if planes == 0:
        return
    sizes = np.linalg.norm(effects, axis=0)
    _, strengths, mixes = np.linalg.svd(effects / np.where(sizes > 0, sizes, 1), False)
    if strengths[-1] < 1e-9:
        involved = np.abs(problem.basis) @ np.abs(mixes[-1]) > 1e-6 * np.abs(problem.basis).max()
        names = [plane.name for plane, alike in zip(job.planes, involved, strict=True) if alike]
        cause = "act exactly alike at" if len(names) > 1 else "has no effect on"
        raise InputError(
            f"{listed(names)} {cause} the points that count, so no one answer exists. Check the "
            "trial runs for a copied row, add a sensor, or balance fewer planes."
        )


_SPEED_TOLERANCE = 0.03


def _speed_warnings(job: Job) -> list[Notice]:
    """Coefficients hold at one speed only, so every run of a condition must share it."""
    first: dict[str, tuple[str, float]] = {}
    warnings: dict[tuple[int, str], Notice] = {}
    for index in job.measured:
        run = job.runs[index]
        for point, reading in run.readings.items():
            if not (run.used and reading.used and reading.rpm):
                continue
            name, rpm = first.setdefault(point.condition, (run.name, reading.rpm))
            if abs(reading.rpm / rpm - 1) > _SPEED_TOLERANCE:
                message = (
                    f"{run.name} ran at {reading.rpm:.0f} rpm and {name} at {rpm:.0f} rpm. "
                    "Amplitude and phase change with speed: take it again at the same speed."
                )
                details = {"run": run.name, "condition": point.condition}
                warnings[index, point.condition] = Notice("speed-differs", message, details)
    return list(warnings.values())
