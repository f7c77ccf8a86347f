"""From a tachometer signal to the times of its reference edges."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..arrays import Flags, Indices, Reals

_NOISY = 0.06
_HYSTERESIS = 0.15
"""How far past its level, as a share of the swing, the signal must go to count as switched."""


class Edge(Enum):
    RISING = "rising"
    FALLING = "falling"


@dataclass(frozen=True)
class Tachometer:
    """How to read a tachometer. With no `edge`, it is chosen from the signal."""

    pulses: int = 1
    edge: Edge | None = None
    fitted: bool = True
    """Without one there is no phase, and balancing goes by amplitudes alone."""


@dataclass(frozen=True)
class Pulses:
    """Each pulse's reference edge, length in seconds, and height as a share of the swing."""

    times: Reals
    widths: Reals
    heights: Reals
    edge: Edge


def candidate_pulses(time: Reals, signal: Reals, tachometer: Tachometer) -> Iterator[Pulses]:
    """The pulses as found with any noise smoothed, plainly, and with spikes set aside."""
    low, high = float(signal.min()), float(signal.max())
    if high <= low:
        return
    if np.median(np.abs(np.diff(signal[:8192]))) > _NOISY * (high - low):
        yield from _smoothed_pulses(time, signal, tachometer.edge)
    yield _pulses_between(time, signal, low, high, tachometer.edge)
    ordered = np.sort(signal)
    # An encoder's index pulse may be taller than the rest.
    for share in (np.inf, 1000, 200, 40, *((10, 5) if tachometer.pulses > 1 else ())):
        spikes = min(max(3, int(signal.size / share)), signal.size // 4)
        inner_low, inner_high = float(ordered[spikes]), float(ordered[-1 - spikes])
        if 0 < inner_high - inner_low < 0.9 * (high - low):
            low, high = inner_low, inner_high
            yield _pulses_between(time, signal, low, high, tachometer.edge)


def is_plain_noise(signal: Reals) -> bool:
    """Bell-shaped, and with no memory from sample to sample. It saves a long search for pulses."""
    centred = signal[-8192:] - signal[-8192:].mean()
    if centred.size < 500 or not (power := float(np.mean(centred**2))):
        return False
    memory = np.mean(centred[1:] * centred[:-1]) / power
    skew, kurtosis = np.mean(centred**3) / power**1.5, np.mean(centred**4) / power**2
    return bool(abs(memory) < 0.1 and abs(skew) < 0.3 and abs(kurtosis - 3) < 0.5)


def _smoothed_pulses(time: Reals, signal: Reals, edge: Edge | None) -> Iterator[Pulses]:
    for width in (31, 15, 7, 3) if signal.size > 200 else ():
        smooth = np.convolve(np.pad(signal, width // 2, "edge"), np.ones(width) / width, "valid")
        low, high = map(float, np.quantile(smooth, [0.002, 0.998]))
        if high > low and _has_two_levels(smooth, low, high):
            upper = smooth > (low + high) / 2
            low, high = float(np.median(smooth[~upper])), float(np.median(smooth[upper]))
            pulses = _pulses_between(time, smooth, low, high, edge)
            # Smoothing would move the edges of a pulse that is not much wider than itself.
            if (
                pulses.times.size
                and np.median(pulses.widths) > 2.5 * width * np.ptp(time) / time.size
            ):
                yield pulses


def _has_two_levels(signal: Reals, low: float, high: float) -> bool:
    """Smoothed noise dwells in the middle of its range, and pulses do not."""
    return bool(np.mean(np.abs(signal - (low + high) / 2) < _HYSTERESIS * (high - low)) < 0.2)


def _pulses_between(
    time: Reals, signal: Reals, low: float, high: float, edge: Edge | None
) -> Pulses:
    level = (signal - (low + high) / 2) / (high - low)
    ups, downs = _switches(level > _HYSTERESIS, level < -_HYSTERESIS)
    rising, falling = _edge_times(time, level, ups), _edge_times(time, -level, downs)
    edge = edge or _leading_edge(rising, falling)
    starts, ends, entries = (
        (rising, falling, ups) if edge is Edge.RISING else (falling, rising, downs)
    )
    if starts.size == 0:
        return Pulses(starts, starts, starts, edge)
    widths = np.r_[ends, time[-1]][np.searchsorted(ends, starts)] - starts
    heights = 0.5 + np.maximum.reduceat(level if edge is Edge.RISING else -level, entries)
    return Pulses(starts, widths, heights, edge)


def _switches(above: Flags, below: Flags) -> tuple[Indices, Indices]:
    """The samples at which a Schmitt trigger goes high, and those at which it goes low."""
    enter_high, enter_low = (
        np.flatnonzero(np.diff(side, prepend=False) & side) for side in (above, below)
    )
    entries = np.r_[enter_high, enter_low]
    order = np.argsort(entries)
    entries, is_high = entries[order], order < enter_high.size
    switched = np.flatnonzero(is_high[1:] != is_high[:-1]) + 1
    return entries[switched][is_high[switched]], entries[switched][~is_high[switched]]


def _edge_times(time: Reals, level: Reals, entries: Indices) -> Reals:
    """When `level` rose through the middle of each edge that ends at one of `entries`."""
    if entries.size == 0:
        return np.zeros(0)
    tops = np.r_[np.flatnonzero(level > 0.35), level.size]
    rise = int(np.median(tops[np.searchsorted(tops, entries)] - entries))
    before = float(np.median(level[np.maximum(entries - 4 * rise - 3, 0)]))
    # Through AC coupling the signal sags back to the middle, and its edge starts from there.
    sagged = -0.22 < before < _HYSTERESIS
    half_way = min((before + 0.5) / 2, 0.3) if sagged else 0.0
    over = level > half_way
    crossings = np.flatnonzero(over[1:] & ~over[:-1])
    found = np.searchsorted(crossings, entries + (rise + 1 if sagged else 0)) - 1
    last = crossings[np.maximum(found, 0)] if crossings.size else entries - 1
    missed = (found < 0) | (sagged & (entries - last > 4 * rise + 3))
    missed |= (last < np.r_[0, entries[:-1]]) | (last >= np.r_[entries[1:] - 1, level.size])
    missed[:-1] |= last[:-1] == last[1:]
    last = np.where(missed, entries - 1, last)
    share = np.clip((half_way - level[last]) / (level[last + 1] - level[last]), 0, 1)
    return time[last] + share * (time[last + 1] - time[last])


def _leading_edge(rising: Reals, falling: Reals) -> Edge:
    """The edge that starts the shorter state, or the rising one for a near-square wave."""
    following = np.searchsorted(falling, rising[:-1])
    following = following[following < falling.size]
    if following.size == 0:
        return Edge.RISING
    starts = rising[: following.size]
    duty = (falling[following] - starts) / np.maximum(np.diff(rising)[: following.size], 1e-12)
    return Edge.FALLING if np.median(duty) > 0.6 else Edge.RISING
