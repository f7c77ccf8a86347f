"""Fitting a model's stiffness and damping to what the machine did.

One measurement cannot say whether the shaft or a bearing is at fault, so each fit is the likeliest
adjustment that explains it, given how far such values are usually off.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from ..arrays import Reals
from ..errors import InputError, Notice, counted, listed
from ..units import rad_per_s
from .adjustment import COMMON, DAMPING, DRAG, FILM, SHAFT, Adjustable, Belief
from .criticals import critical_speeds
from .modes import Mode, Progress
from .parts import Rotor
from .supports import supports_of

_SPEED_ERROR, _AMPLIFICATION_ERROR = 0.002, 0.05
_FURTHEST = 2.0
"""A model whose critical is this many times off the measured one describes another machine."""
_LARGE_FACTOR = 1.6


@dataclass(frozen=True)
class TunedCritical:
    """In rpm."""

    measured: float | None
    before: float
    after: float
    damping_ratio: float


@dataclass(frozen=True)
class Tuning:
    belief: Belief
    criticals: tuple[TunedCritical, ...]
    warnings: tuple[Notice, ...] = ()
    misfit: float | None = None
    """Against a coast-down: root mean square, as a share of its readings."""

    @property
    def rotor(self) -> Rotor:
        return self.belief.rotor

    @property
    def shaft_factor(self) -> float:
        return float(
            np.exp((self.belief.steps * self.belief.family.spreads)[[COMMON, SHAFT]].sum())
        )

    @property
    def support_factors(self) -> dict[float, float]:
        """By z."""
        family, steps = self.belief.family, self.belief.steps
        return {s.z: family.support_factor(s.z, steps) for s in supports_of(family.rotor)}


def forward_criticals(rotor: Rotor, max_rpm: float) -> list[Mode]:
    """Those that unbalance excites most. Of a nearly planar pair, it is the upper one."""
    return [mode for mode in critical_speeds(rotor, max_rpm) if mode.forward_share > 0]


def tune_to_criticals(
    rotor: Rotor,
    measured_rpm: Sequence[float],
    amplification: Sequence[float] = (),
    progress: Progress | None = None,
) -> Tuning:
    """Speeds alone fit stiffness. Each one's `amplification` factor, if given, fits damping too."""
    if amplification and len(amplification) != len(measured_rpm):
        raise InputError("Give one amplification factor for each critical speed, or none.")
    order = np.argsort(measured_rpm)
    measured = np.asarray(measured_rpm, float)[order]
    if (np.diff(measured) == 0).any():
        raise InputError("A critical speed is given twice. Give each once.")
    ratios = 0.5 / np.asarray(amplification, float)[order] if amplification else None
    before = forward_criticals(rotor, _FURTHEST * measured[-1])
    ranks = _matched(measured, np.array([mode.rpm for mode in before]))
    top = 1.5 * max(measured[-1], before[ranks[-1]].rpm)
    family = Adjustable(rotor, rad_per_s(measured[0]))

    def matching(steps: Reals) -> list[Mode]:
        found = forward_criticals(family.adjusted(steps), top) or before
        return [found[min(rank, len(found) - 1)] for rank in ranks]

    def misfits(steps: Reals) -> Reals:
        modes = matching(steps)
        speeds = np.log([mode.rpm for mode in modes] / measured) / _SPEED_ERROR
        if ratios is None:
            return speeds
        damping = [mode.damping_ratio for mode in modes] / ratios - 1
        return np.r_[speeds, damping / _AMPLIFICATION_ERROR]

    start = np.zeros(len(family.spreads))
    belief = fit(family, misfits, start, ratios is not None, progress)
    criticals = tuple(
        TunedCritical(float(speed), before[rank].rpm, mode.rpm, mode.damping_ratio)
        for speed, rank, mode in zip(measured, ranks, matching(belief.steps), strict=True)
    )
    warnings = doubts(Tuning(belief, criticals))
    if missed := [
        f"{c.measured:g}" for c in criticals if abs(c.after / (c.measured or 1) - 1) > 0.01
    ]:
        message = (
            f"No likely stiffness puts a critical at {listed(missed)} rpm. Check the measured "
            "speeds, and the model's disks and bearings."
        )
        warnings = (Notice("model-mismatch", message),)
    return Tuning(belief, criticals, warnings)


def fit(
    family: Adjustable,
    misfits: Callable[[Reals], Reals],
    start: Reals,
    with_damping: bool,
    progress: Progress | None,
) -> Belief:
    """The steps that make the `misfits`, in standard deviations, and themselves least."""
    from scipy.optimize import least_squares

    free = np.ones(len(start), bool)
    free[[DAMPING, DRAG, FILM]] = with_damping
    most = np.log(_FURTHEST**2) / family.spreads
    least, start = -most, start.copy()
    least[[DRAG, FILM]], most[[DRAG, FILM]] = 0, 20
    start[[DRAG, FILM]] = np.maximum(start[[DRAG, FILM]], 0.1 * with_damping)
    calls = count(1)

    def spread_out(chosen: Reals) -> Reals:
        steps = np.zeros(len(start))
        steps[free] = chosen - 100
        return steps

    def residuals(chosen: Reals) -> Reals:
        if progress:
            progress(1 - 0.985 ** next(calls))
        return np.r_[misfits(spread_out(chosen)), chosen - 100]

    # Counted from 100, so that the relative step of the differences is a fixed one.
    bounds = least[free] + 100, most[free] + 100
    found = least_squares(
        residuals,
        start[free] + 100,
        bounds=bounds,
        diff_step=2e-5,
        ftol=1e-4,
        xtol=1e-6,
        max_nfev=30,
    )
    _, strengths, directions = np.linalg.svd(found.jac, full_matrices=False)
    axes = np.eye(len(start))
    axes[np.ix_(free, free)] = directions / np.maximum(strengths, 1)[:, None]
    return Belief(family, spread_out(found.x), axes)


def doubts(tuning: Tuning) -> tuple[Notice, ...]:
    factors = {"shaft": tuning.shaft_factor}
    factors |= {f"support at {z:g} m": factor for z, factor in tuning.support_factors.items()}
    part = max(factors, key=lambda name: abs(np.log(factors[name])))
    if 1 / _LARGE_FACTOR < factors[part] < _LARGE_FACTOR:
        return ()
    message = (
        f"Tuning had to make the {part} {factors[part]:.2f} times as stiff, which is more than a "
        "sound model needs. Check its sizes and masses, and that the speeds are the right modes'."
    )
    return (Notice("model-mismatch", message),)


def _matched(measured: Reals, modelled: Reals) -> list[int]:
    """Which of the model's criticals each measured one is: in order, and nearest."""
    from scipy.optimize import linear_sum_assignment

    gaps = np.log(measured[:, None] / modelled)
    ranks = sorted(linear_sum_assignment(gaps**2 + 0.005 * np.arange(len(modelled)))[1].tolist())
    if (
        len(ranks) < len(measured)
        or (np.abs(gaps[range(len(ranks)), ranks]) > np.log(_FURTHEST)).any()
    ):
        has = f", at {listed(f'{rpm:.0f}' for rpm in modelled)} rpm" * bool(len(modelled))
        raise InputError(
            f"The model cannot be tuned to {listed(f'{rpm:g}' for rpm in measured)} rpm: up to "
            f"{_FURTHEST * measured[-1]:g} rpm it has {counted(len(modelled), 'forward critical')}"
            f"{has}. Check that the speeds are in rpm, and that the model is this machine's."
        )
    return ranks
