"""Critical speeds: where a mode's damped frequency equals the speed."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Reals, Vectors
from .assembly import Assembly
from .estimate import Estimate
from .modes import Mode, Progress, described, richer
from .parts import Rotor
from .roots import exact_roots, guesses_of, is_free, is_vibration, polish

_NEAR = 2e-3
"""A guessed crossing is followed until a guess stands this close to it."""
_MOST_HELD_DAMPING = 0.3


class _Crossing(NamedTuple):
    spin: float
    guesses: Vectors
    which: int
    slope: complex
    """How the root moves with the spin."""


def critical_speeds(rotor: Rotor, max_rpm: float, progress: Progress | None = None) -> list[Mode]:
    """Each forward and backward critical up to `max_rpm`, as its mode at that speed."""
    return [mode for mode in crossing_modes(rotor, max_rpm, progress) if mode.resonates]


def crossing_modes(rotor: Rotor, max_rpm: float, progress: Progress | None = None) -> list[Mode]:
    """The criticals, and the modes that cross the speed too well damped to resonate.

    Beyond a bearing's table its end values are held. A film's own well damped modes would then
    seem to cross the speed, which they do not, so there only sharp resonances are listed.
    """
    top = 1.03 * max_rpm * np.pi / 30
    assembly, estimate = Assembly(rotor), Estimate.reaching(rotor, top)
    while True:
        sweep = _sweep(estimate, top, progress)
        spin, roots, settled = _exact(assembly, _guessed(estimate, sweep, top))
        last = np.array([top])
        if settled and exact_roots(assembly, last, sweep[top][None], last)[2].all():
            break
        estimate = richer(estimate)
    rpm = spin * (30 / np.pi)
    slowest, fastest = rotor.tabulated_rpm
    known = ((slowest <= rpm) & (rpm <= fastest)) | (
        -np.real(roots) < _MOST_HELD_DAMPING * np.abs(roots)
    )
    kept = np.flatnonzero(is_vibration(rotor, roots) & known & (rpm <= max_rpm))
    kept = kept[np.argsort(rpm[kept])]
    return described(rotor, roots[kept], rpm[kept])


def _sweep(estimate: Estimate, top: float, progress: Progress | None) -> dict[float, Vectors]:
    """Guesses at speeds that are close enough for each root to be followed from one to the next."""
    rotor = estimate.rotor
    lowest = 1e-3 if is_free(rotor, np.zeros(1))[0] else 1e-7
    knots = np.unique([rpm * np.pi / 30 for bearing in rotor.bearings for rpm in bearing.rpm])
    knots = knots[(knots > lowest * top) & (knots < 0.999 * top)]
    spin = np.r_[
        top * np.array([lowest, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1]),
        knots[:: len(knots) // 60 + 1],
    ]
    sweep = {}
    for start in range(0, len(spin), 10):
        if progress:
            progress(0.7 * start / len(spin))
        some = spin[start : start + 10]
        sweep |= zip(some.tolist(), guesses_of(estimate, some, top), strict=True)
    return sweep


def _guessed(estimate: Estimate, sweep: dict[float, Vectors], top: float) -> list[_Crossing]:
    """Where the guesses cross the speed. Speeds are added to `sweep` wherever that is in doubt."""
    crossings: list[_Crossing] = []
    speeds = sorted(sweep)
    spans = list(pairwise(speeds))
    for rounds_left in range(24, -1, -1):
        cuts = []
        for low, high in spans:
            found, inner = _within(
                estimate.rotor, low, high, sweep[low], sweep[high], rounds_left > 0
            )
            crossings += found
            cuts += [[low, *inner, high]] * bool(inner)
        if not cuts:
            break
        new = np.array([speed for ends in cuts for speed in ends[1:-1]])
        sweep |= zip(new.tolist(), guesses_of(estimate, new, top), strict=True)
        spans = [span for ends in cuts for span in pairwise(ends)]
    return crossings


def _within(
    rotor: Rotor, low: float, high: float, before: Vectors, after: Vectors, may_cut: bool
) -> tuple[list[_Crossing], list[float]]:
    """The crossings between two speeds, or else the speeds between them to look at first."""
    from scipy.optimize import linear_sum_assignment

    one, other = (roots / (np.abs(roots) + 2 * high) for roots in (before, after))
    partner = linear_sum_assignment(np.abs(one[:, None] - other) ** 2)[1]
    ends = after[partner]
    above, beyond = np.imag(before) - low, np.imag(ends) - high
    # A root that stays overdamped is no resonance, wherever it goes.
    lively = is_vibration(
        rotor, 1j * high - 0.7 * np.minimum(abs(np.real(before)), abs(np.real(ends)))
    )
    crosses = np.flatnonzero(((above > 0) != (beyond > 0)) & lively)
    at = low + (high - low) * above[crosses] / (above - beyond)[crosses]
    inner: list[float] = []
    for speed in np.sort(at[np.minimum(at - low, high - at) > _NEAR * at]).tolist():
        inner += [speed] * (not inner or speed - inner[-1] > _NEAR * speed / 2)
    # A root that runs beside the speed may cross it and come back.
    grazes = np.minimum(np.abs(above), np.abs(beyond)) < 0.15 * np.abs(ends - before)
    grazes &= lively & (np.abs(above - beyond) < 0.6 * np.abs(ends - before)) & (before != 0)
    grazes[crosses] = False
    if not inner and grazes.any() and high - low > 0.02 * high and low > 1e-3 * high:
        inner = [(low + high) / 2]
    if inner and may_cut:
        return [], inner
    slopes = (ends - before) / (high - low)
    return [
        _Crossing(low, before, which, slopes[which])
        if speed - low < high - speed
        else _Crossing(high, after, partner[which], slopes[which])
        for which, speed in zip(crosses.tolist(), at, strict=True)
    ], []


def _exact(assembly: Assembly, crossings: list[_Crossing]) -> tuple[Reals, Vectors, bool]:
    """The spin and the root of each crossing, by the secant method on the exact roots."""
    if not crossings:
        return np.zeros(0), np.zeros(0, complex), True
    spin, roots, which, slopes = (np.array(column) for column in zip(*crossings, strict=True))
    rows = np.arange(len(spin))
    target = roots[rows, which]
    near = np.abs(roots - target[:, None]) <= 0.02 * np.abs(target)[:, None]
    # Neighbours may change places as they are polished, but their order by frequency stays.
    rank = (np.argsort(np.where(near, np.imag(roots), np.inf), axis=1) == which[:, None]).argmax(
        axis=1
    )
    gradient, gap, moving = np.imag(slopes) - 1, np.imag(target) - spin, np.ones(len(spin), bool)
    for turn in range(12):
        step = (
            np.clip(-gap / np.where(gradient == 0, 1e-9, gradient), -0.1 * spin, 0.1 * spin)
            * moving
        )
        spin, roots = spin + step, roots + near * (slopes * step)[:, None]
        if turn and not (moving := np.abs(step) > 1e-6 * spin).any():
            break
        roots, unsettled = polish(assembly, spin, roots, near & moving[:, None])
        if unsettled.any():
            return spin, target, False
        which = np.argsort(np.where(near, np.imag(roots), np.inf), axis=1)[rows, rank]
        last, gap = gap, np.imag(roots[rows, which]) - spin
        if turn:
            gradient = np.where(moving, (gap - last) / np.where(moving, step, 1), gradient)
    # One that does not settle only grazed the speed, and the exact root stays clear of it.
    return spin[~moving], roots[rows, which][~moving], True
