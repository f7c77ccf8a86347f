"""Damped modes at a speed, their shapes, and the Campbell diagram."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import InputError
from ..units import rad_per_s
from .assembly import Assembly, Jump, to_x_and_y
from .estimate import MOST_SHAPES, Estimate
from .parts import Rotor
from .roots import exact_roots, guesses_of, is_vibration

Progress = Callable[[float], None]
"""Is told the share that is done. It may raise, to cancel the work."""

MOST_MODES = 60
_PLANAR = 0.02
_DOUBLE = 1e-6
_SAMPLES = np.r_[0, (np.arange(13) + np.arange(13) * 0.618 % 0.5 + 0.25) / 13, 1]
"""Shares of the length, uneven so that no mode has a node at them all."""


class Whirl(Enum):
    FORWARD = "forward"
    BACKWARD = "backward"
    PLANAR = "planar"


@dataclass(frozen=True)
class Mode:
    """Free motion as exp(`root` × time), with the shaft turning at `rpm`."""

    rpm: float
    root: complex
    forward_share: float
    """1 if every orbit is a forward circle, -1 if a backward one, and 0 for straight lines."""

    @property
    def hz(self) -> float:
        return self.root.imag / (2 * math.pi)

    @property
    def damping_ratio(self) -> float:
        return -self.root.real / abs(self.root) + 0.0

    @property
    def log_decrement(self) -> float:
        return -self.root.real / self.hz + 0.0

    @property
    def resonates(self) -> bool:
        """With a damping ratio of 1/√2 or more, the response has no peak."""
        return self.damping_ratio < math.sqrt(0.5)

    @property
    def is_unstable(self) -> bool:
        return bool(self.damping_ratio < -1e-7)

    @property
    def whirl(self) -> Whirl:
        if abs(self.forward_share) < _PLANAR:
            return Whirl.PLANAR
        return Whirl.FORWARD if self.forward_share > 0 else Whirl.BACKWARD


@dataclass(frozen=True)
class Spectrum:
    """The lowest modes at one speed, by damped frequency."""

    rpm: float
    modes: tuple[Mode, ...]
    overdamped: tuple[complex, ...] = ()
    """The roots among them that creep and do not swing, slowest first."""
    rigid: int = 0
    """How many roots are zero, as the supports leave the rotor free to drift."""


def modes_at(rotor: Rotor, rpm: float, count: int = 6) -> Spectrum:
    return campbell(rotor, [rpm], count)[0]


def campbell(
    rotor: Rotor, rpm: Sequence[float] | Reals, count: int = 6, progress: Progress | None = None
) -> list[Spectrum]:
    """The `count` lowest modes at each speed. There are fewer only if damping leaves no more."""
    assembly, estimate = Assembly(rotor), Estimate(rotor, count // 2 + 4)
    speeds, spectra = np.asarray(rpm, float), []
    for start in range(0, len(speeds), 8):
        if progress:
            progress(start / len(speeds))
        found, estimate = _spectra(assembly, estimate, speeds[start : start + 8], count)
        spectra += found
    return spectra


def mode_shapes(rotor: Rotor, modes: Sequence[Mode], z: Sequence[float] | Reals) -> Vectors:
    """As (mode, place, direction): x and y are the real parts of this × exp(root × time).

    Each is scaled so that the widest orbit along the shaft has a long half-axis of 1.
    """
    roots = np.array([mode.root for mode in modes], complex)
    spin = np.array([rad_per_s(mode.rpm) for mode in modes])
    whirls = _whirls(rotor, roots, spin, np.r_[z, np.linspace(0, rotor.length, 61)])
    widest = np.abs(whirls).sum(axis=2)
    at = whirls[np.arange(len(modes)), widest.argmax(axis=1)]
    leading = at[np.arange(len(modes)), np.abs(at).argmax(axis=1)]
    scale = 2 / widest.max(axis=1, initial=1e-300) * np.exp(-1j * np.angle(leading))
    return to_x_and_y((whirls[:, : len(z)] * scale[:, None, None])[..., None])[..., 0]


def described(rotor: Rotor, roots: Vectors, rpm: Reals) -> list[Mode]:
    """The modes of these roots. Those of a double root must stand side by side."""
    z = rotor.length * _SAMPLES
    energy = (np.abs(_whirls(rotor, roots, rpm * (np.pi / 30), z)) ** 2).sum(axis=1)
    shares = (energy[:, 0] - energy[:, 1]) / (energy.sum(axis=1) + 1e-300)
    exact = np.where(np.abs(np.real(roots)) < 2e-9 * np.imag(roots), 1j * np.imag(roots), roots)
    return list(map(Mode, rpm.tolist(), exact.tolist(), shares.tolist()))


def richer(estimate: Estimate) -> Estimate:
    """For another try, after a count of the roots showed that some were missing."""
    if estimate.modes >= MOST_SHAPES:
        raise InputError(
            "Not every mode of this rotor can be found for certain, as its stiffnesses, masses "
            "or dampings lie too far apart. Check their units, or ask for fewer modes or a lower "
            "speed."
        )
    return Estimate(estimate.rotor, min(MOST_SHAPES, 2 * estimate.modes))


def _spectra(
    assembly: Assembly, estimate: Estimate, rpm: Reals, count: int
) -> tuple[list[Spectrum], Estimate]:
    rotor, spin, scale = assembly.rotor, rpm * (np.pi / 30), estimate.reach / 10
    for _ in range(2):
        highest = _highest(rotor, guesses_of(estimate, spin, scale), count, estimate.reach)
        if estimate.reach < 3 * highest.max():
            estimate = Estimate.reaching(rotor, highest.max(), estimate.modes + 1)
        scale = float(highest.max())
    while True:
        guesses = guesses_of(estimate, spin, scale)
        highest = _highest(rotor, guesses, count, estimate.reach)
        roots, exact, whole = exact_roots(assembly, spin, guesses, highest)
        swinging = exact & is_vibration(rotor, roots)
        expected = np.minimum(
            count,
            (is_vibration(rotor, guesses) & (np.imag(guesses) <= highest[:, None])).sum(axis=1),
        )
        if whole.all() and (swinging.sum(axis=1) >= expected).all():
            break
        estimate = richer(estimate)
    lowest = [
        sorted(row[kept], key=np.imag)[: count + 1]
        for row, kept in zip(roots, swinging, strict=True)
    ]
    sizes = [len(each) for each in lowest]
    modes = iter(described(rotor, np.concatenate(lowest).astype(complex), np.repeat(rpm, sizes)))
    spectra = []
    for speed, size, row, creeps in zip(rpm.tolist(), sizes, roots, exact & ~swinging, strict=True):
        row = np.where(np.abs(row.imag) < 1e-6 * np.abs(row), row.real, row)
        overdamped = sorted(row[creeps & (row != 0) & (row.imag >= 0)].tolist(), key=abs)
        found = tuple(next(modes) for _ in range(size))[:count]
        spectra.append(Spectrum(speed, found, tuple(overdamped), int((row == 0).sum())))
    return spectra, estimate


def _highest(rotor: Rotor, guesses: Vectors, count: int, reach: float) -> Reals:
    """At each speed, the frequency of the last of the `count` lowest modes."""
    usable = is_vibration(rotor, guesses) & (np.abs(guesses) < 1e3 * reach)
    lowest = np.sort(np.where(usable, np.imag(guesses), np.inf), axis=1)[:, :count]
    highest = lowest.max(axis=1, where=np.isfinite(lowest), initial=0.0)
    return np.where(highest > 0, highest, reach / 10)


def _whirls(rotor: Rotor, roots: Vectors, spin: Reals, z: Reals) -> Vectors:
    """Each root's x + jy and x - jy at `z`, as (root, place, whirl).

    So near a root, any load excites its mode alone. A double root gives its most backward shape,
    and then its most forward one.
    """
    if not len(roots):
        return np.zeros((0, len(z), 2), complex)
    places = rotor.length * np.array([0.0, 0.382, 0.707, 1.0])
    sizes = np.random.default_rng(0).normal(size=(2, len(places), 2, 2)) @ [1, 1j]
    jumps = [
        Jump(
            place,
            whirl,
            np.outer([0, 0, moment * rotor.length / 20, force], np.ones(len(roots))),
            whirl,
        )
        for whirl in (0, 1)
        for place, (moment, force) in zip(places, sizes[whirl], strict=True)
    ]
    twins = (np.abs(np.diff(roots)) < _DOUBLE * np.abs(roots[1:])) & (
        np.abs(np.diff(spin)) <= _DOUBLE * spin[1:]
    )
    excited = Assembly(rotor, z, places).deflections(roots * (1 + 1e-11), spin, jumps, 2)
    strongest = np.linalg.norm(excited, axis=(1, 2)).argmax(axis=1)
    for first in np.flatnonzero(twins & ~np.r_[False, twins[:-1]]):
        strongest[first : first + 2] = 1, 0
    return excited[np.arange(len(roots)), :, :, strongest]
