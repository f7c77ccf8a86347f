"""One point's machine from amplitudes alone: |initial + coefficients @ weights| for each run.

A point's phase cannot be known and does not matter, so its initial vibration is taken as real.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors

_STARTS, _STEPS = 48, 60
_NEARLY_AS_GOOD = 6.0
"""In χ², within which a second solution cannot be ruled out."""


@dataclass(frozen=True)
class AmplitudeFit:
    terms: Vectors
    covariance: Vectors
    misfit: float


def is_determined(weights: Vectors) -> bool:
    """Whether runs with these weights leave no more than a few separate solutions."""
    if len(weights) <= 2 * weights.shape[1] or not np.abs(weights).max(axis=0).all():
        return False
    design = _design(weights)[0]
    anywhere = np.random.default_rng(0).normal(size=(1, design.shape[1] * 2 - 1))
    strengths = np.linalg.svd(_slopes(design, anywhere)[1][0], compute_uv=False)
    return bool(strengths[-1] > 1e-6 * strengths[0])


def fit_amplitudes(weights: Vectors, amplitudes: Reals, deviations: Reals) -> list[AmplitudeFit]:
    """Every separate least-squares solution that the readings allow, the best first."""
    design, sizes = _design(weights)
    scale = amplitudes.max() or 1.0
    target, deviations = amplitudes / scale, deviations / scale
    guesses = np.random.default_rng(0).normal(0, 0.6, (_STARTS, 2 * design.shape[1] - 1))
    guesses[:, 0] = target[0]
    guesses[0] = _from_squares(design, target)
    fits: list[AmplitudeFit] = []
    # The four-run method weighs its runs alike. With more, a quiet check run counts for more.
    trust = (
        np.ones(len(design))
        if len(design) <= 1 + 3 * weights.shape[1]
        else deviations.mean() / deviations
    )
    solutions = _descend(design, target, guesses, np.ones(len(design)))
    solutions = solutions if (trust == 1).all() else _descend(design, target, solutions, trust)
    fitted, slopes = _slopes(design, solutions)
    costs = (((fitted - target) * trust) ** 2).sum(axis=1)
    left, slopes = (fitted - target) / deviations, slopes / deviations[:, None]
    misfits = (
        (left - (slopes @ (np.linalg.pinv(slopes, rcond=1e-3) @ left[:, :, None]))[:, :, 0]) ** 2
    ).sum(axis=1)
    best = misfits[np.argmin(costs)]
    for index in np.argsort(costs):
        terms = (
            _terms(solutions[index : index + 1])[0]
            * (np.sign(solutions[index, 0]) or 1)
            * scale
            / sizes
        )
        known = (np.abs((terms - fit.terms) * sizes).max() < 0.05 * scale for fit in fits)
        if misfits[index] <= best + _NEARLY_AS_GOOD and not any(known):
            covariance = (
                _covariance(design, solutions[index], deviations, trust)
                * scale**2
                / np.outer(sizes, sizes)
            )
            fits.append(AmplitudeFit(terms, covariance, float(misfits[index])))
    return fits


def _design(weights: Vectors) -> tuple[Vectors, Reals]:
    design = np.column_stack([np.ones(len(weights)), weights])
    sizes = np.abs(design).max(axis=0)
    return design / sizes, sizes


def _terms(unknowns: Reals) -> Vectors:
    """From rows of (initial, real and imaginary part of each coefficient)."""
    return np.column_stack([unknowns[:, 0], unknowns[:, 1::2] + 1j * unknowns[:, 2::2]])


def _slopes(design: Vectors, unknowns: Reals) -> tuple[Reals, Reals]:
    """Each run's amplitude, and its derivative by each unknown."""
    vibration = _terms(unknowns) @ design.T
    along = np.exp(1j * np.angle(vibration))[:, :, None] * design.conj()
    return np.abs(vibration), np.delete(np.ascontiguousarray(along).view(float), 1, axis=2)


def _from_squares(design: Vectors, amplitudes: Reals) -> Reals:
    """The four-run method's own construction: squared amplitudes are linear in these terms."""
    weights = design[:, 1:]
    linear = np.ascontiguousarray(2 * weights.conj()).view(float)
    columns = np.column_stack([np.ones(len(design)), linear, np.abs(weights) ** 2])
    found = np.linalg.lstsq(columns, amplitudes**2, rcond=None)[0]
    initial = np.sqrt(max(found[0], 1e-4))
    return np.r_[initial, found[1 : 1 + linear.shape[1]] / initial]


def _descend(design: Vectors, target: Reals, unknowns: Reals, trust: Reals) -> Reals:
    """Levenberg and Marquardt's method, from every start at once."""
    damping = np.full(len(unknowns), 0.1)
    for _ in range(_STEPS):
        amplitudes, slopes = _slopes(design, unknowns)
        across = slopes.transpose(0, 2, 1) * trust**2
        normal = across @ slopes + damping[:, None, None] * np.eye(unknowns.shape[1])
        tried = (
            unknowns + np.linalg.solve(normal, across @ (target - amplitudes)[:, :, None])[:, :, 0]
        )
        cost = (amplitudes - target) ** 2 @ trust**2
        better = (np.abs(_terms(tried) @ design.T) - target) ** 2 @ trust**2 < cost
        unknowns = np.where(better[:, None], tried, unknowns)
        damping = np.clip(damping * np.where(better, 0.3, 4.0), 1e-10, 1e6)
    return unknowns


def _covariance(design: Vectors, unknowns: Reals, deviations: Reals, trust: Reals) -> Vectors:
    slopes = _slopes(design, unknowns[None])[1][0] * trust[:, None]
    # The small ridge keeps the spread finite where two solutions have just merged into one.
    follows = (
        np.linalg.solve(slopes.T @ slopes + 1e-6 * np.eye(unknowns.size), slopes.T)
        * deviations
        * trust
    )
    spread = _terms(follows.T).T
    return spread @ spread.conj().T
