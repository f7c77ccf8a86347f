"""The best weights for a job's goal, and how far the true ones may lie from them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import RADIUS_95, Reals, Vectors
from .influence import Influence
from .job import Job
from .solvers import least_squares


@dataclass(frozen=True)
class Problem:
    """A goal in numbers. The weights are `held + basis @ free`, for any complex `free`."""

    factors: Reals
    held: Vectors
    basis: Reals

    def best(self, initial: Vectors, coefficients: Vectors) -> Vectors:
        if self.basis.size == 0:
            return self.held
        rest = self.factors * (initial + coefficients @ self.held)
        effects = self.factors[:, None] * (coefficients @ self.basis)
        return self.held + self.basis @ least_squares(rest, effects)


def pose(job: Job, influence: Influence, held: Mapping[int, complex] | None = None) -> Problem:
    """The job's goal, with the planes in `held` (by position) kept at the weights given."""
    held = held or {}
    scale_of = dict(zip(job.points, job.point_scales(), strict=True))
    factors = [scale_of[p] * job.goal.sensor_weights.get(p, 1.0) for p in influence.points]
    planes = range(len(job.planes))
    return Problem(
        factors=np.array(factors),
        held=np.array([held.get(plane, 0) for plane in planes], dtype=complex),
        basis=np.eye(len(planes))[:, [plane for plane in planes if plane not in held]],
    )


def optimum(job: Job, influence: Influence, held: Mapping[int, complex] | None = None) -> Vectors:
    """The best weight for each plane, counted from the rotor as it was in the first run."""
    return pose(job, influence, held).best(influence.initial, influence.coefficients)


def weight_radius_95(problem: Problem, influence: Influence, weights: Vectors) -> Reals:
    """The radius around each optimal weight that holds the true optimum 95 times in 100.

    To first order the weights err by -(AᴴA)⁻¹ (Aᴴ δv + δAᴴ r), where δv is the error of the
    predicted vibration and r is the residual that no weight removes.
    """
    if problem.basis.size == 0:
        return np.zeros(weights.size)
    factors, basis = problem.factors, problem.basis
    effects = factors[:, None] * (influence.coefficients @ basis)
    sizes = np.linalg.norm(effects, axis=0)
    inverse = np.linalg.pinv(effects / sizes) / sizes[:, None]
    direct = np.abs(basis @ inverse) ** 2 @ (factors**2 * influence.variance(weights))
    gain = basis @ inverse @ inverse.conj().T @ basis.T
    pull = np.abs(factors**2 * influence.predict(weights)) ** 2
    tilt = np.einsum("p,pjk->jk", pull, influence.covariance[:, 1:, 1:].conj())
    indirect = np.einsum("ij,jk,ik->i", gain, tilt, gain.conj()).real
    return RADIUS_95 * np.sqrt((direct + np.maximum(indirect, 0)) / 2)
