"""The weights in one plane with which every point passes its limit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Reals, Vectors

_RIM = np.exp(2j * np.pi * np.arange(180) / 180)


class Disc(NamedTuple):
    centre: complex
    radius: float


def acceptable_discs(rest: Vectors, coefficients: Vectors, limits: Reals) -> list[Disc] | None:
    """One disc of weights for each point with a limit, from |A + αW| <= L.

    `rest` is the vibration with no weight in this plane; a limit of inf is none. The result is
    None where a point fails and this plane does not reach it.
    """
    limited = np.isfinite(limits)
    reached = np.abs(coefficients) > 1e-12 * np.abs(coefficients).max(initial=0.0)
    if (np.abs(rest) > limits)[limited & ~reached].any():
        return None
    chosen = limited & reached
    centres, radii = (
        -rest[chosen] / coefficients[chosen],
        limits[chosen] / np.abs(coefficients[chosen]),
    )
    return list(map(Disc, centres.tolist(), radii.tolist()))


def overlap(discs: Sequence[Disc]) -> Vectors:
    """The outline of what all the discs share, in order; empty if they share nothing."""
    centres = np.array([disc.centre for disc in discs], dtype=complex)
    radii = np.array([disc.radius for disc in discs])
    apart = np.abs(centres[:, None] - centres)
    if (apart > (radii[:, None] + radii) * (1 + 1e-9)).any():
        return np.zeros(0, dtype=complex)
    # A disc that holds another whole bounds nothing.
    bounding = ~(apart + radii < radii[:, None]).any(axis=1)
    centres, radii = centres[bounding], radii[bounding]
    outline = np.append(centres[:, None] + radii[:, None] * _RIM, _crossings(centres, radii))
    for index in np.argsort(radii):
        outline = outline[np.abs(outline - centres[index]) <= radii[index] * (1 + 1e-9)]
    if outline.size == 0:
        return outline
    return outline[np.argsort(np.angle(outline - outline.mean()))]


def _crossings(centres: Vectors, radii: Reals) -> Vectors:
    """Where the rims cross: the corners of the overlap, however thin it is."""
    one, other = np.nonzero(np.arange(centres.size)[:, None] < np.arange(centres.size))
    apart = np.abs(centres[other] - centres[one])
    cross = (apart <= radii[one] + radii[other]) & (apart > np.abs(radii[one] - radii[other]))
    one, other, apart = one[cross], other[cross], apart[cross]
    along = (apart**2 + radii[one] ** 2 - radii[other] ** 2) / (2 * apart)
    aside = np.sqrt(np.maximum(radii[one] ** 2 - along**2, 0))
    towards = (centres[other] - centres[one]) / apart
    return (centres[one] + towards * (along + [[1j], [-1j]] * aside)).ravel()
