"""Eigenvalues as zeros of the exact determinant, with a count that shows that none is missing.

Guesses from `Estimate` are polished together by Aberth's iteration, in which each repels the
others, so two never settle on one simple root. The argument principle then counts the zeros in the
region searched; if there are more than were found, the guesses are made again with more shapes.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Reals, Vectors
from .assembly import Assembly
from .estimate import Estimate
from .parts import Rotor
from .supports import supports_of

MOST_DAMPING = 0.99
"""A root with a larger damping ratio dies within a thirtieth of a swing, and is no vibration."""
_WIDTH = MOST_DAMPING / np.sqrt(1 - MOST_DAMPING**2)
_TOLERANCE, _MOST_STEPS = 2e-9, 60
_MOST_POINTS = 6000


class Region(NamedTuple):
    """The box from -`decay` to `growth` along the real axis, and up to ±`frequency`, by speed."""

    decay: Reals
    growth: Reals
    frequency: Reals

    @staticmethod
    def around(rotor: Rotor, guesses: Vectors, frequency: Reals) -> "Region":
        """It holds every vibration up to `frequency`, and its sides keep clear of the guesses."""
        top = _clearest(guesses, frequency, 1j * np.linspace(1.02, 1.15, 8))
        growth = _clearest(guesses, top * _WIDTH, np.linspace(1, 1.15, 6))
        width = np.minimum(top * _WIDTH, fastest_decay(rotor) / 1.15)
        return Region(_clearest(guesses, width, -np.linspace(1, 1.15, 6)), growth, top)

    def holds(self, roots: Vectors, margin: float = 1.0) -> Flags:
        decay, growth, frequency = (margin * side[:, None] for side in self)
        return (
            (-decay < np.real(roots))
            & (np.real(roots) < growth)
            & (np.abs(np.imag(roots)) < frequency)
        )


def fastest_decay(rotor: Rotor) -> float:
    """With internal damping, endless roots of the material's creep gather just beyond this."""
    internal = rotor.material.internal_damping
    return 0.85 / internal if internal else np.inf


def is_vibration(rotor: Rotor, roots: Vectors) -> Flags:
    return (np.abs(np.real(roots)) < _WIDTH * np.imag(roots)) & (
        -np.real(roots) < fastest_decay(rotor) / 1.15
    )


def guesses_of(estimate: Estimate, spin: Reals, frequency: float) -> Vectors:
    """The estimate's roots, with those of a rotor that is free to drift put at exactly zero."""
    roots = estimate.roots(spin, frequency)
    drifts = is_free(estimate.rotor, spin)[:, None] & (np.abs(roots) < 2e-5 * frequency)
    return np.where(drifts, 0, roots)


def is_free(rotor: Rotor, spin: Reals) -> Flags:
    """Whether the supports leave some rigid motion without a spring against it."""
    rows = [np.zeros((len(spin), 4, 4))]
    for support in supports_of(rotor):
        springs = support.matrices(spin)[0]
        if pedestal := support.pedestal:
            springs = springs * np.array([[pedestal.kxx > 0], [pedestal.kyy > 0]])
        springs = springs / (np.abs(springs).max(axis=2, keepdims=True) + 1e-300)
        rows.append(np.concatenate([springs, springs * support.z / rotor.length], axis=2))
    return np.linalg.svd(np.concatenate(rows, axis=1), compute_uv=False)[:, -1] < 1e-9


def polish(
    assembly: Assembly, spin: Reals, guesses: Vectors, wanted: Flags
) -> tuple[Vectors, Flags]:
    """The `wanted` of each speed's guesses as exact roots, and which did not settle."""
    active = wanted & (guesses != 0)
    # Off the real axis and apart, so that two real guesses can become a complex pair.
    turns = np.exp(2.4j * np.arange(1, guesses.shape[1] + 1))
    roots = guesses * (1 + active * turns * np.where(np.imag(guesses) == 0, 1e-4, 1e-7))
    sizes, lost = np.abs(guesses), np.zeros(guesses.shape, bool)
    last = np.full(roots.shape, 1e-4) * sizes
    for _ in range(_MOST_STEPS):
        rows, columns = np.nonzero(active)
        if not rows.size:
            break
        s, size = roots[rows, columns], sizes[rows, columns]
        apart = s[:, None] - roots[rows]
        apart[np.arange(len(s)), columns] = np.inf
        probe = np.clip(0.01 * last[rows, columns], 1e-12 * size, 1e-6 * size)
        here, there = np.split(
            assembly.log_determinant(np.r_[s, s + probe], np.tile(spin[rows], 2)), 2
        )
        change = there - here - np.log(1 + probe[:, None] / (apart + 1e-300)).sum(axis=1)
        step = probe / (np.exp(np.minimum(change.real, 200) + 1j * change.imag) - 1 + 1e-100)
        step *= np.minimum(1, 0.5 * np.maximum(size, np.abs(s)) / (np.abs(step) + 1e-300))
        roots[rows, columns], last[rows, columns] = s - step, np.abs(step)
        strayed = ~(np.abs(s - step) < 4 * sizes.max(where=wanted, initial=0))
        lost[rows, columns] = strayed
        active[rows, columns] = (np.abs(step) > _TOLERANCE * np.abs(s)) & ~strayed
    return roots, lost | (active & (last > 1e-5 * np.abs(roots)))


def are_all(assembly: Assembly, spin: Reals, roots: Vectors, region: Region) -> Flags:
    """Whether each speed's region holds no other zeros than its `roots`.

    The determinant is divided by every root's factor, and its phase followed along the upper half
    of the border; the lower half mirrors it. What is left must not wind.
    """
    corners = np.column_stack(
        [
            region.growth,
            region.growth + 1j * region.frequency,
            1j * region.frequency - region.decay,
            -region.decay,
        ]
    )

    def remainder(rows: np.ndarray, along: Reals) -> Vectors:
        edge = np.minimum(along.astype(int), 2)
        s = corners[rows, edge] + (along - edge) * np.diff(corners)[rows, edge]
        return assembly.log_determinant(s, spin[rows]) - np.log(s[:, None] - roots[rows]).sum(
            axis=1
        )

    # Up the sides the phase turns while the size stays, so a whole turn could go unseen there.
    turns = assembly.phase(corners[:, 1:3].ravel(), np.repeat(spin, 2)) + roots.shape[1] / 4
    side = np.linspace(0, 1, 4 + int(4 * turns * (region.frequency / np.abs(corners[:, 2])).max()))
    start = np.unique(np.r_[side, np.linspace(1, 2, 25), 2 + side])
    rows, along = np.repeat(np.arange(len(spin)), len(start)), np.tile(start, len(spin))
    logs = remainder(rows, along)
    while True:
        steps = np.diff(logs)
        steps = (np.real(steps) + 1j * np.angle(np.exp(1j * np.imag(steps)))) * (np.diff(rows) == 0)
        coarse = np.flatnonzero((np.abs(steps) > 1) & (np.diff(along) > 1e-9))
        if not coarse.size or len(rows) > _MOST_POINTS * len(spin):
            return np.abs(np.bincount(rows[1:], np.imag(steps), len(spin))) < np.pi / 2
        middles = (along[coarse] + along[coarse + 1]) / 2
        logs = np.insert(logs, coarse + 1, remainder(rows[coarse], middles))
        along, rows = (
            np.insert(along, coarse + 1, middles),
            np.insert(rows, coarse + 1, rows[coarse]),
        )


def exact_roots(
    assembly: Assembly, spin: Reals, guesses: Vectors, frequency: Reals
) -> tuple[Vectors, Flags, Flags]:
    """Each speed's roots, which are exact, and whether none is missing up to `frequency`."""
    region = Region.around(assembly.rotor, guesses, frequency)
    wanted = region.holds(guesses, 1.02)
    roots, unsettled = polish(assembly, spin, guesses, wanted)
    inside = region.holds(roots)
    return roots, inside, ~(unsettled & inside).any(axis=1) & are_all(assembly, spin, roots, region)


def _clearest(roots: Vectors, scale: Reals, factors: Vectors) -> Reals:
    """Of the lines at these multiples of `scale`, the furthest from every root."""
    along = (roots / (factors[0] / abs(factors[0]))).real
    lines = scale[:, None] * np.abs(factors)
    gaps = np.abs(lines[:, :, None] - along[:, None, :]).min(axis=2)
    return lines[np.arange(len(scale)), gaps.argmax(axis=1)]
