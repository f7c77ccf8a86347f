"""The weights that leave the least vibration: `initial + coefficients @ weights`."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Reals, Vectors, column_norms

_SLACK = 1e-7


def least_squares(initial: Vectors, coefficients: Vectors) -> Vectors:
    """The weights with the smallest sum of squared residuals (Goodman, 1964).

    With as many points as planes, this is the exact balance.
    """
    sizes = column_norms(coefficients)
    return np.linalg.lstsq(coefficients / sizes, -initial, rcond=1e-10)[0] / sizes


@dataclass(frozen=True)
class Bounds:
    """Keeps `|offsets + rows @ weights|` at or below 1, row by row."""

    offsets: Vectors
    rows: Vectors

    @staticmethod
    def on_weights(largest: Reals) -> "Bounds":
        """An entry of inf leaves that plane free."""
        rows = np.diag(1 / largest)[np.isfinite(largest)]
        return Bounds(np.zeros(len(rows), dtype=complex), rows.astype(complex))

    def __add__(self, other: "Bounds") -> "Bounds":
        return Bounds(np.r_[self.offsets, other.offsets], np.vstack([self.rows, other.rows]))

    def worst(self, weights: Vectors) -> float:
        return float(np.abs(self.offsets + self.rows @ weights).max(initial=0.0))


def bounded_least_squares(
    initial: Vectors, coefficients: Vectors, bounds: Bounds, allowed: Vectors | None = None
) -> Vectors:
    """Least squares within `bounds`. `allowed` is any weights within them, if zero is not."""
    free = least_squares(initial, coefficients)
    if bounds.worst(free) <= 1:
        return free
    return _constrained(initial, coefficients, bounds, _pulled_in(free, bounds, allowed), False)


def min_max(
    initial: Vectors,
    coefficients: Vectors,
    bounds: Bounds | None = None,
    allowed: Vectors | None = None,
) -> Vectors:
    """The weights with the smallest largest residual (Foiles, Allaire and Gunter, 2000)."""
    bounds = bounds or Bounds(initial[:0], coefficients[:0])
    start = _pulled_in(least_squares(initial, coefficients), bounds, allowed)
    if np.abs(initial + coefficients @ start).max() <= 1e-10 * np.abs(initial).max():
        return start
    return _constrained(initial, coefficients, bounds, start, True)


def _pulled_in(weights: Vectors, bounds: Bounds, allowed: Vectors | None) -> Vectors:
    """The furthest point within the bounds on the way from `allowed` to `weights`."""
    if bounds.worst(weights) <= 1:
        return weights
    base = np.zeros_like(weights) if allowed is None else allowed
    here, way = bounds.offsets + bounds.rows @ base, bounds.rows @ (weights - base)
    square, along = np.maximum(np.abs(way) ** 2, 1e-300), np.real(here.conj() * way)
    reach = (np.sqrt(along**2 + square * np.maximum(1 - np.abs(here) ** 2, 0)) - along) / square
    return base + min(1.0, reach[np.abs(here + way) > 1].min()) * (weights - base)


def _constrained(
    initial: Vectors, coefficients: Vectors, bounds: Bounds, start: Vectors, worst_only: bool
) -> Vectors:
    """SLSQP in coordinates in which the planes act at right angles and residuals are near 1."""
    sizes = column_norms(coefficients)
    residual = initial + coefficients @ start
    scale = np.abs(residual).max() or 1.0
    bound_sizes = np.maximum(np.linalg.norm(bounds.rows / sizes, axis=1, keepdims=True), 1e-300)
    # The bounds' rows join in, as they alone may fix a mix of planes that moves no point.
    triangle = np.linalg.qr(
        np.vstack([coefficients / sizes, 0.03 * bounds.rows / sizes / bound_sizes]), "r"
    )
    to_weights = np.linalg.pinv(triangle) * scale / sizes[:, None]
    points = coefficients @ to_weights / scale
    offsets, rows = bounds.offsets + bounds.rows @ start, bounds.rows @ to_weights
    if worst_only:
        step = _smallest_worst(residual / scale, points, offsets, rows)
    else:
        step = _smallest_sum(residual / scale, points, offsets, rows)
    weights = start + to_weights @ step
    return weights if bounds.worst(weights) <= 1 + _SLACK else _pulled_in(weights, bounds, start)


def _smallest_sum(residual: Vectors, points: Vectors, offsets: Vectors, rows: Vectors) -> Vectors:
    from scipy.optimize import minimize

    def total(step: Reals) -> tuple[float, Reals]:
        left = residual + points @ step.view(complex)
        return np.vdot(left, left).real / 2, (points.conj().T @ left).view(float)

    steepness = np.maximum(np.linalg.norm(rows, axis=1), 1.0)

    def room(step: Reals) -> Reals:
        return (1 - np.abs(offsets + rows @ step.view(complex)) ** 2) / steepness

    def slopes(step: Reals) -> Reals:
        return _slopes(offsets + rows @ step.view(complex), rows) / steepness[:, None]

    limits = {"type": "ineq", "fun": room, "jac": slopes}
    start, options = np.zeros(2 * points.shape[1]), {"ftol": 1e-13, "maxiter": 500}
    return minimize(
        total, start, jac=True, method="SLSQP", constraints=limits, options=options
    ).x.view(complex)


def _smallest_worst(residual: Vectors, points: Vectors, offsets: Vectors, rows: Vectors) -> Vectors:
    """Few points ever bind, so it works on the worst and adds those that then stick out."""
    count, planes = points.shape
    step = (
        _evened(residual, points)
        if count > 20 and not rows.size
        else np.zeros(planes, dtype=complex)
    )
    watched: Flags = np.zeros(count, dtype=bool)
    watched[np.argsort(-np.abs(residual + points @ step))[: 2 * planes + 12]] = True
    while True:
        step = _level(residual[watched], points[watched], offsets, rows, step)
        sizes = np.abs(residual + points @ step)
        if sizes.max() <= sizes[watched].max() * (1 + _SLACK):
            return step
        watched[np.argsort(-sizes * ~watched)[: planes + 8]] = True


def _evened(residual: Vectors, points: Vectors) -> Vectors:
    """A close start, by Lawson's rule: weigh each point by what was left there, and solve again."""
    trust, step = np.ones(residual.size), np.zeros(points.shape[1], dtype=complex)
    for _ in range(30):
        trust = trust * np.abs(residual + points @ step) ** 1.5
        trust = trust / trust.max() + 1e-9
        weighted = points.conj().T * trust
        step = np.linalg.solve(weighted @ points + 1e-12 * np.eye(step.size), -weighted @ residual)
    return step


def _level(
    residual: Vectors, points: Vectors, offsets: Vectors, rows: Vectors, step: Vectors
) -> Vectors:
    """The last unknown is the square of the level under which every residual stays."""
    from scipy.optimize import minimize

    every, starts = np.vstack([points, rows]), np.r_[residual, offsets]
    is_point = np.arange(len(every)) < len(points)
    ease = np.where(is_point, 1.0, 1 / np.maximum(np.linalg.norm(every, axis=1), 1.0))
    gradient = np.r_[np.zeros(2 * step.size), 1.0]
    jacobian = np.outer(is_point, gradient).astype(float)

    def room(x: Reals) -> Reals:
        return (
            np.where(is_point, x[-1], 1.0) - np.abs(starts + every @ x[:-1].view(complex)) ** 2
        ) * ease

    def slopes(x: Reals) -> Reals:
        jacobian[:, :-1] = _slopes((starts + every @ x[:-1].view(complex)) * ease, every)
        return jacobian

    start = np.r_[step.view(float), np.abs(residual + points @ step).max() ** 2]
    found = minimize(
        lambda x: x[-1],
        start,
        jac=lambda _: gradient.copy(),
        method="SLSQP",
        constraints={"type": "ineq", "fun": room, "jac": slopes},
        options={"ftol": 1e-9, "maxiter": 500},
    )
    return found.x[:-1].view(complex)


def _slopes(values: Vectors, rows: Vectors) -> Reals:
    """Of -|values|², by the real and imaginary part of each unknown in turn."""
    return np.ascontiguousarray(-2 * values[:, None] * rows.conj()).view(float)
