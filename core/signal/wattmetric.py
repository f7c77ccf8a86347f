"""The wattmetric method: multiply by the shaft's own sine and cosine, and average whole turns.

After J. K. Ali and S. I. Najem, Design and Implementation of a Computerized Balancing System,
eq. 7, with the measured shaft angle in place of a constant speed.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import Notice, counted
from .shaft import Revolutions, find_revolutions
from .tachometer import Edge, Tachometer

_STEADY_SPREAD = 0.05


@dataclass(frozen=True)
class Reading:
    """The 1X of each channel, in the samples' own units, as `amplitude * exp(j * lag)`."""

    vectors: Vectors
    radius_95: Reals
    rpm: float
    revolutions: int
    edge: Edge | None
    rpm_range: tuple[float, float]
    warnings: tuple[Notice, ...] = ()
    has_phase: bool = True


def measure(
    time: Reals,
    channels: Reals,
    tach: Reals,
    tachometer: Tachometer | None = None,
    delays: Sequence[float] | None = None,
) -> Reading:
    """The 1X of each row of `channels`. `time` is in seconds, and need not be evenly spaced.

    `delays` gives the seconds by which each channel is sampled after the tachometer.
    """
    turns = find_revolutions(time, tach, tachometer or Tachometer())
    return read_revolutions(time, channels, turns, delays)


def read_revolutions(
    time: Reals, channels: Reals, turns: Revolutions, delays: Sequence[float] | None = None
) -> Reading:
    """As `measure`, for revolutions already found."""
    each = per_revolution(time, np.atleast_2d(channels), turns)
    if delays is not None:
        each *= np.exp(2j * np.pi * np.outer(delays, 1 / turns.periods))
    each = each[:, turns.regular]
    rpm_range = _rpm_range(turns)
    return Reading(
        vectors=each.mean(axis=1),
        radius_95=_radius_95(each),
        rpm=turns.rpm,
        revolutions=each.shape[1],
        edge=turns.edge,
        rpm_range=rpm_range,
        warnings=_warnings(turns, rpm_range),
    )


def per_revolution(time: Reals, channels: Reals, turns: Revolutions) -> Vectors:
    """The 1X vector of every revolution, one row a channel."""
    first = max(int(np.searchsorted(time, turns.marks[0])) - 1, 0)
    last = int(np.searchsorted(time, turns.marks[-1])) + 1
    angle = turns.turns(time[first:last])
    reference = np.exp(2j * np.pi * angle)
    bounds = np.arange(turns.marks.size, dtype=float)
    centres = (bounds[:-1] + 0.5)[turns.regular]
    steps = np.diff(angle) / 2

    def over_each_turn(values: Reals | Vectors) -> Vectors:
        running = np.r_[0, np.cumsum((values[1:] + values[:-1]) * steps)]
        return np.diff(np.interp(bounds, angle, running)).astype(complex)

    rows = []
    for signal in channels[:, first:last]:
        # An offset that drifts leaks into the 1X, so each turn's mean is taken out first.
        means = np.real(over_each_turn(signal))[turns.regular]
        rows.append(2 * over_each_turn((signal - np.interp(angle, centres, means)) * reference))
    return np.array(rows, dtype=complex).reshape(len(channels), bounds.size - 1)


def _radius_95(each: Vectors) -> Reals:
    """The mean's 95 % radius, from the noise at the frequencies next to the 1X.

    Hum and other orders scatter single turns but cancel in the mean, so the plain scatter of the
    turns would overstate it.
    """
    count = each.shape[1]
    side = max(1, min((count - 1) // 2, max(6, count // 10)))
    spectrum = np.fft.fft(each, axis=1) / count
    power = (np.abs(spectrum[:, np.r_[1 : side + 1, -side:0]]) ** 2).mean(axis=1)
    lines = 2 * side
    # The 95th percentile of F(2, 2 * lines), as the noise is itself an estimate.
    return np.sqrt(power * lines * (0.05 ** (-1 / lines) - 1))


def _rpm_range(turns: Revolutions) -> tuple[float, float]:
    periods = turns.periods[turns.regular]
    width = min(5, periods.size)
    speeds = 60 / np.convolve(periods, np.ones(width) / width, "valid")
    return float(speeds.min()), float(speeds.max())


def _warnings(turns: Revolutions, rpm_range: tuple[float, float]) -> tuple[Notice, ...]:
    warnings = []
    slowest, fastest = rpm_range
    if fastest - slowest > _STEADY_SPREAD * turns.rpm:
        message = (
            f"The speed ran between {slowest:.0f} and {fastest:.0f} rpm, so this reading mixes "
            "several speeds. For balancing, record at one steady speed."
        )
        warnings.append(Notice("unsteady-speed", message))
    if dropped := int((~turns.regular).sum()):
        when = float(turns.marks[:-1][~turns.regular][0])
        message = (
            f"Left out {counted(dropped, 'irregular revolution')}, the first at {when:.3f} s: a "
            "missed or stray pulse, or lost samples. If there are many, check the tachometer."
        )
        warnings.append(Notice("irregular-pulses", message, {"count": dropped, "time_s": when}))
    return tuple(warnings)
