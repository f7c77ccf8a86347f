"""A reading: the 1X of each channel over a stretch of turns, with whatever casts doubt on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import Notice, counted
from .averaging import Average, average
from .block import Block
from .tachometer import Edge, Tachometer
from .turns import Turns, track

_STEADY_SPREAD = 0.05
_STRONG_BEAT, _NEAR_ORDERS = 0.2, 0.2
_LARGE_DRIFT = 0.04
_QUIET_CHANNEL = 0.1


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

    @property
    def is_steady(self) -> bool:
        return self.rpm_range[1] - self.rpm_range[0] <= _STEADY_SPREAD * self.rpm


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
    block = Block(
        0,
        np.asarray(time, float),
        np.atleast_2d(np.asarray(channels, float)),
        np.asarray(tach, float),
    )
    return read(track([block], tachometer or Tachometer(), delays))


def read(turns: Turns) -> Reading:
    averages = [average(row, turns.regular) for row in turns.vectors]
    periods = turns.periods[turns.regular]
    width = min(5, periods.size)
    speeds = 60 / np.convolve(periods, np.ones(width) / width, "valid")
    rpm, slowest, fastest = float(60 / periods.mean()), float(speeds.min()), float(speeds.max())
    if fastest - slowest > _STEADY_SPREAD * rpm:
        message = (
            f"The speed ran between {slowest:.0f} and {fastest:.0f} rpm, so this reading mixes "
            "several speeds. For balancing, record at one steady speed."
        )
        doubts = [Notice("unsteady-speed", message)]
    else:
        doubts = _restlessness(averages, rpm, float(periods.sum()))
    return Reading(
        vectors=np.array([each.vector for each in averages], dtype=complex),
        radius_95=np.array([each.radius_95 for each in averages]),
        rpm=rpm,
        revolutions=periods.size,
        edge=turns.edge,
        rpm_range=(slowest, fastest),
        warnings=(*turns.faults, *doubts, *pulse_warnings(turns)),
    )


def pulse_warnings(turns: Turns) -> list[Notice]:
    warnings, dropped = [], turns.starts[~turns.regular].tolist()
    if dropped or turns.mended:
        when = min([*dropped, *turns.mended])
        done = [f"left out {counted(len(dropped), 'irregular revolution')}"] * bool(dropped)
        done += [f"bridged {counted(len(turns.mended), 'missed or stray pulse')}"] * bool(
            turns.mended
        )
        message = (
            f"The reading has {' and '.join(done)}, the first at {when:.3f} s. If there are many, "
            "check the tachometer."
        )
        warnings.append(
            Notice(
                "irregular-pulses",
                message,
                {"count": len(dropped) + len(turns.mended), "time_s": when},
            )
        )
    if not turns.indexed:
        message = (
            "The encoder shows no index, so phase counts from whichever pulse came first, and "
            "cannot be compared between runs. To balance, use a once-a-turn pulse or an encoder "
            "with an index."
        )
        warnings.append(Notice("no-index", message))
    return warnings


def _restlessness(averages: list[Average], rpm: float, seconds: float) -> list[Notice]:
    """The worst beat and the worst drift, among the channels whose 1X is clear."""
    beats, drifts = [], []
    for number, each in enumerate(averages, 1):
        if (
            size := abs(each.vector)
        ) > 3 * each.radius_95 or each.drift > _QUIET_CHANNEL * size > 0:
            near = abs(each.beat_order - 1) < _NEAR_ORDERS
            beats.append((near * each.beat / size, number, each.beat_order))
            drifts.append((each.drift / size, number))
    warnings = []
    if beats and (beat := max(beats))[0] > _STRONG_BEAT:
        message = (
            f"Channel {beat[1]} beats with a vibration at {beat[2] * rpm:.0f} rpm, "
            f"{100 * beat[0]:.0f} % as strong as its 1X: probably a neighbouring machine. It has "
            "been averaged out; if you can, stop that machine."
        )
        warnings.append(Notice("beat", message, {"channel": beat[1], "rpm": beat[2] * rpm}))
    if drifts and (drift := max(drifts))[0] > _LARGE_DRIFT:
        message = (
            f"Channel {drift[1]} drifted by {100 * drift[0]:.0f} % in {seconds:.1f} s at a steady "
            "speed. The rotor may still be warming up, or be near a resonance: wait until it "
            "settles, and take every run equally warm."
        )
        warnings.append(
            Notice("drifting", message, {"channel": drift[1], "percent": 100 * drift[0]})
        )
    return warnings
