"""From a job to its answer."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import Notice, listed
from .amplitude_only import is_amplitude_only, solve_amplitudes
from .checks import ADVICE_ON_SUSPECTS, contradictions, large_force, other_speeds
from .dependence import dependent_planes, require_distinct_planes
from .edits import leave_out
from .influence import Influence, fit_influence, solvable_observations, total
from .job import Job, Point
from .optimum import Problem, pose
from .spread import weight_radius_95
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
    rival: Vectors | None = None
    """Other weights that amplitudes alone cannot rule out."""

    @property
    def residual(self) -> Vectors:
        """The vibration predicted at each of `influence.points`."""
        return self.influence.predict(self.weights)


def solve(job: Job) -> Correction:
    """The job's correction, or an InputError that says what it lacks."""
    require_trial_weights(job)
    if is_amplitude_only(job):
        solution = solve_amplitudes(job)
        influence, rival, doubts = solution.influence, solution.rival, solution.warnings
    else:
        seen, gaps = solvable_observations(job)
        require_effects(job, seen)
        influence, rival = fit_influence(job, seen), None
        doubts = (*contradictions(job, seen), *weak_trials(job, seen), *gaps)
    problem = pose(job, influence)
    require_distinct_planes(job, influence, problem)
    weights = problem.best(influence.initial, influence.coefficients)
    radii = weight_radius_95(problem, influence, weights)
    forces = (
        large_force(job, plane, weight) for plane, weight in zip(job.planes, weights, strict=True)
    )
    return Correction(
        weights=weights,
        trim=total(weights, -job.weights_on()),
        radius_95=radii if rival is None else radii + np.abs(rival - weights),
        influence=influence,
        warnings=(
            *doubts,
            *other_speeds(job),
            *dependent_planes(job, influence, problem),
            *_unreachable_limits(influence, problem, weights),
            *filter(None, forces),
        ),
        rival=rival,
    )


def without_suspects(job: Job) -> tuple[Job, tuple[Notice, ...]]:
    """The job with its suspect readings left out, and a warning for each."""
    suspects = [warning for warning in solve(job).warnings if warning.code == "suspect-reading"]
    for warning in suspects:
        job = leave_out(job, *suspect_in(warning))
    return job, tuple(
        replace(
            warning,
            message=warning.message.replace(ADVICE_ON_SUSPECTS, "It was left out."),
            details={**warning.details, "dropped": True},
        )
        for warning in suspects
    )


def suspect_in(warning: Notice) -> tuple[int, Point]:
    """The run's position and the point that a `suspect-reading` warning names."""
    details = warning.details
    return int(str(details["run_index"])), Point(str(details["condition"]), str(details["sensor"]))


def _unreachable_limits(influence: Influence, problem: Problem, weights: Vectors) -> list[Notice]:
    over = np.abs(influence.predict(weights)) > problem.limits
    if not over.any():
        return []
    names = [point.label for point, is_over in zip(influence.points, over, strict=True) if is_over]
    message = (
        "No weights bring every point within its limit. These come nearest, and leave "
        f"{listed(names[:4])}{' among others' * (len(names) > 4)} over. Add a plane, allow larger "
        "weights, or look for another cause."
    )
    return [Notice("limits-unreachable", message)]
