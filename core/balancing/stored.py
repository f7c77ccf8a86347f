"""Coefficients kept from one job, so that a later one can do without trial runs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import term_variances
from ..errors import InputError
from .correction import solve
from .job import Condition, Goal, Job, Point, RunKind
from .observations import observe
from .procedure import speed_of

_DOUBTS = ("weak-trial", "suspect-reading", "angle-direction", "not-repeatable", "speed-differs")


class Coefficient(NamedTuple):
    value: complex
    """Vibration for each unit of the plane's weight, both in SI."""
    variance: float
    """E|δ|²."""


@dataclass(frozen=True)
class StoredCoefficients:
    setup: Job
    """The job without its runs, and with the speeds at which they were made."""
    values: Mapping[Point, tuple[Coefficient, ...]]
    """At each point, one for each plane."""
    weights: tuple[float, ...]
    """The largest that each plane carried."""
    measured: bool
    """False if they lean on borrowed ones, and so are no fresh evidence about a design."""
    doubts: tuple[str, ...] = ()


def coefficients_of(job: Job) -> StoredCoefficients | None:
    """None if the runs do not give them. Without phase there is no angle to come back to."""
    planes = tuple(replace(plane, max_weight=None) for plane in job.planes)
    try:
        correction = solve(replace(job, planes=planes, goal=Goal()))
    except InputError:
        return None
    influence = correction.influence
    if not influence.has_phase:
        return None
    variances = term_variances(influence.covariance)[:, 1:]
    own = replace(job, runs=tuple(run for run in job.runs if run.kind is not RunKind.INFLUENCE))
    speeds = tuple(Condition(each.name, running_speed(job, each)) for each in job.conditions)
    return StoredCoefficients(
        setup=replace(job, runs=(), conditions=speeds, simulated_recipe=""),
        values={
            point: tuple(map(Coefficient, values.tolist(), spreads.tolist()))
            for point, values, spreads in zip(
                influence.points, influence.coefficients, variances, strict=True
            )
        },
        weights=tuple(np.abs(observe(job).weights).max(axis=0).tolist()),
        measured=not observe(own).open_planes().any(),
        doubts=tuple(each.message for each in correction.warnings if each.code in _DOUBTS),
    )


def running_speed(job: Job, condition: Condition) -> float | None:
    """As measured, which counts for more than the nameplate's."""
    return speed_of(job, replace(condition, rpm=None)) or condition.rpm
