"""How far the true optimum may lie from the one found."""

import numpy as np

from ..arrays import RADIUS_95, Reals, Vectors, column_norms, term_variances
from .influence import Influence
from .optimum import Problem
from .solvers import least_squares

_MOST_DRAWS, _FEWEST_DRAWS, _DRAW_BUDGET = 120, 20, 8000
"""Draws cost about points times planes each."""


def weight_radius_95(problem: Problem, influence: Influence, weights: Vectors) -> Reals:
    """The radius around each optimal weight that holds the true optimum 95 times in 100."""
    if problem.basis.size == 0:
        return np.zeros(weights.size)
    draws = min(_MOST_DRAWS, _DRAW_BUDGET // influence.coefficients.size)
    if problem.is_plain or draws < _FEWEST_DRAWS or _is_unbound(problem, influence, weights):
        return _first_order(problem, influence, weights)
    return _by_drawing(problem, influence, weights, draws)


def sensitivity(problem: Problem, influence: Influence) -> Vectors:
    """How each plane's least-squares weight follows an error in each point's prediction."""
    effects = problem.effects(influence.coefficients)
    sizes = column_norms(effects)
    return problem.basis @ (np.linalg.pinv(effects / sizes) / sizes[:, None]) * problem.factors


def _is_unbound(problem: Problem, influence: Influence, weights: Vectors) -> bool:
    """An exact balance is the same by any method."""
    if np.count_nonzero(problem.factors) > problem.basis.shape[1]:
        return False
    rest = problem.factors * influence.predict(problem.held)
    exact = problem.held + problem.basis @ least_squares(
        rest, problem.effects(influence.coefficients)
    )
    return np.allclose(weights, exact, rtol=1e-6, atol=0)


def _first_order(problem: Problem, influence: Influence, weights: Vectors) -> Reals:
    """The weights err by -(AᴴA)⁻¹ (Aᴴ δv + δAᴴ r).

    δv is the error of the predicted vibration, and r is the residual that no weight removes.
    """
    follows = sensitivity(problem, influence)
    direct = np.abs(follows) ** 2 @ influence.variance(weights)
    inverse = follows / np.where(problem.factors > 0, problem.factors, 1)
    gain = inverse @ inverse.conj().T
    pull = np.abs(problem.factors**2 * influence.predict(weights)) ** 2
    tilt = np.einsum("p,pjk->jk", pull, influence.covariance[:, 1:, 1:].conj())
    indirect = np.einsum("ij,jk,ik->i", gain, tilt, gain.conj()).real
    return RADIUS_95 * np.sqrt((direct + np.maximum(indirect, 0)) / 2)


def _by_drawing(problem: Problem, influence: Influence, weights: Vectors, draws: int) -> Reals:
    """Solve again for machines that the runs cannot tell from the fitted one.

    Which points and bounds bind changes from one to the next, so no formula would do.
    """
    sizes = np.sqrt(term_variances(influence.covariance)) + 1e-300
    spreads, axes = np.linalg.eigh(influence.covariance / sizes[:, :, None] / sizes[:, None, :])
    root = sizes[:, :, None] * axes * np.sqrt(np.maximum(spreads, 0) / 2)[:, None, :]
    terms = np.column_stack([influence.initial, influence.coefficients])
    noise = np.random.default_rng(0).normal(size=(draws, *terms.shape, 2)) @ np.array([1, 1j])
    machines = terms + np.einsum("pjk,dpk->dpj", root, noise)
    errors = np.abs([problem.best(each[:, 0], each[:, 1:]) - weights for each in machines])
    return np.quantile(errors, 0.95, axis=0, method="weibull")
