"""The best weights for a job's goal."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import InputError
from .influence import Influence
from .job import Form, Job, Method
from .solvers import Bounds, bounded_least_squares, min_max

_MARGIN = 1e-5
"""Keeps a point that rests on its limit on the passing side, whatever the rounding."""


@dataclass(frozen=True)
class Problem:
    """A goal in numbers. The weights are `held + basis @ free`, for any complex `free`."""

    method: Method
    factors: Reals
    held: Vectors
    basis: Reals
    largest: Reals
    """Of each free weight; inf for no bound."""
    limits: Reals
    """That bind each point; inf for none."""

    @property
    def is_plain(self) -> bool:
        """Whether the answer is that of least squares, with nothing to bound it."""
        bounded = np.isfinite(self.largest).any() or np.isfinite(self.limits).any()
        return self.method is Method.LEAST_SQUARES and not bounded

    def effects(self, coefficients: Vectors) -> Vectors:
        """What each free weight does to the weighted residuals."""
        return self.factors[:, None] * (coefficients @ self.basis)

    def best(self, initial: Vectors, coefficients: Vectors) -> Vectors:
        """If no weights meet the limits, those that overstep the worst one least."""
        if self.basis.size == 0:
            return self.held
        rest = initial + coefficients @ self.held
        bounds, allowed = Bounds.on_weights(self.largest), None
        if (limited := np.isfinite(self.limits)).any():
            rows = (coefficients @ self.basis)[limited] / self.limits[limited, None]
            passing = Bounds(rest[limited] / self.limits[limited], rows)
            allowed = min_max(passing.offsets, passing.rows, bounds)
            if passing.worst(allowed) >= 1 - _MARGIN:
                return self.held + self.basis @ allowed
            bounds += Bounds(passing.offsets / (1 - _MARGIN), rows / (1 - _MARGIN))
        solver = min_max if self.method is Method.MIN_MAX else bounded_least_squares
        return self.held + self.basis @ solver(
            self.factors * rest, self.effects(coefficients), bounds, allowed
        )


def pose(job: Job, influence: Influence, held: Mapping[int, complex] | None = None) -> Problem:
    """The job's goal, with the planes in `held` (by position) kept at the weights given."""
    goal, planes = job.goal, range(len(job.planes))
    held = {plane: 0 for plane in planes if job.planes[plane].max_weight == 0} | dict(held or {})
    scale_of = dict(zip(job.points, job.point_scales(), strict=True))
    if goal.form is not Form.FREE:
        held = _tied(job, held)
    basis = np.eye(len(planes))[:, [plane for plane in planes if plane not in held]]
    if goal.form is not Form.FREE and not held:
        basis = _tie(job)[:, None]
    largest = np.array([plane.max_weight or np.inf for plane in job.planes])
    return Problem(
        method=goal.method,
        factors=np.array([scale_of[p] * goal.sensor_weights.get(p, 1.0) for p in influence.points]),
        held=np.array([held.get(plane, 0) for plane in planes], dtype=complex),
        basis=basis,
        largest=np.array([(largest[mix != 0] / np.abs(mix[mix != 0])).min() for mix in basis.T]),
        limits=np.array(
            [job.limits.get(p, np.inf) if goal.within_limits else np.inf for p in influence.points]
        ),
    )


def _tie(job: Job) -> Reals:
    """Both planes' weights for a unit weight in the first, under a static or a couple goal."""
    first, second = per_unbalance(job)
    if dropped := [plane.name for plane in job.planes if plane.max_weight == 0]:
        raise InputError(
            f"A {job.goal.form.value} correction needs both planes, and {dropped[0]} is dropped. "
            "Use that plane again, or let each plane have a weight of its own."
        )
    return np.array([1, (second if job.goal.form is Form.STATIC else -second) / first])


def _tied(job: Job, held: dict[int, complex]) -> dict[int, complex]:
    """Holding one of two tied planes holds the other."""
    tie = _tie(job)
    if len(held) != 1:
        return held
    [(plane, weight)] = held.items()
    return {index: complex(weight * share / tie[plane]) for index, share in enumerate(tie)}


def optimum(job: Job, influence: Influence, held: Mapping[int, complex] | None = None) -> Vectors:
    """The best weight for each plane, counted from the rotor as it was in the first run."""
    return pose(job, influence, held).best(influence.initial, influence.coefficients)


def per_unbalance(job: Job) -> tuple[float, float]:
    """The weights of two planes that are the same unbalance. Unknown radii count as equal."""
    if len(job.planes) != 2:
        raise InputError(
            f"Static and couple need exactly two planes, and the job has {len(job.planes)}."
        )
    first, second = (plane.unbalance(1) for plane in job.planes)
    if first and second:
        return 1 / abs(first), 1 / abs(second)
    if job.planes[0].unit.quantity is not job.planes[1].unit.quantity:
        raise InputError(
            "Static and couple need both planes' radii, as their units differ in kind."
        )
    return 1.0, 1.0


def static_and_couple(job: Job, weights: Vectors) -> tuple[complex, complex]:
    """As weights in the first plane: S = (W1 + W2) / 2 and C = (W1 - W2) / 2."""
    first, second = per_unbalance(job)
    one, other = complex(weights[0]), complex(weights[1]) * first / second
    return (one + other) / 2, (one - other) / 2
