"""The weighted straight-line fit of every point's readings to the weights, all points at once."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Reals, Vectors

_RANK_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Regression:
    """`terms[p]` is point p's initial vibration, followed by its coefficient for each plane."""

    terms: Vectors
    covariance: Vectors
    """E[δ δᴴ] of each point's terms."""
    fitted: Vectors
    misfit: Reals
    """Each reading's squared distance from the fit, in its own standard deviations."""
    leverage: Reals
    """The share of each fitted value that is due to its own reading."""


def undetermined(design: Vectors, present: Flags) -> Flags:
    """For each point, the terms that its readings leave open."""
    scaled = design / _column_sizes(design)
    patterns, pattern_of = np.unique(present.T, axis=0, return_inverse=True)
    open_terms = np.ones((len(patterns), design.shape[1]), dtype=bool)
    for index, pattern in enumerate(patterns):
        if pattern.any():
            _, sizes, directions = np.linalg.svd(scaled[pattern])
            rank = int((sizes > _RANK_TOLERANCE * sizes[0]).sum())
            open_terms[index] = np.linalg.norm(directions[rank:], axis=0) > 1e-4
    return open_terms[pattern_of.ravel()]


def regress(design: Vectors, readings: Vectors, deviations: Reals, present: Flags) -> Regression:
    """Fit each column of `readings`. Every term must be determined; see `undetermined`."""
    sizes = _column_sizes(design)
    trust = (present / deviations).T
    # QR keeps the digits that the normal equations lose when one run is far surer than the rest.
    basis, triangle = np.linalg.qr(trust[:, :, None] * (design / sizes))
    root = np.linalg.inv(triangle) / sizes[:, None]
    projected = np.einsum("prk,pr->pk", basis.conj(), trust * readings.T)
    terms = np.einsum("pjk,pk->pj", root, projected)
    fitted = design @ terms.T
    covariance = 2 * root @ root.conj().transpose(0, 2, 1)
    misfit = np.abs((readings - fitted) * trust.T) ** 2
    return Regression(terms, covariance, fitted, misfit, (np.abs(basis) ** 2).sum(axis=2).T)


def _column_sizes(design: Vectors) -> Reals:
    sizes = np.abs(design).max(axis=0, initial=0.0)
    return np.where(sizes > 0, sizes, 1.0)
