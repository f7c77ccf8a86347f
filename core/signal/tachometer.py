"""From a tachometer signal to the times of its reference edges."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..arrays import Flags, Reals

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
    times: Reals
    edge: Edge


def candidate_pulses(time: Reals, signal: Reals, edge: Edge | None) -> Iterator[Pulses]:
    """The pulses found with ever more of the signal's extremes set aside as spikes."""
    low, high = float(signal.min()), float(signal.max())
    if high <= low:
        return
    yield _pulses_between(time, signal, low, high, edge)
    ordered = np.sort(signal)
    for spikes in (3, signal.size // 1000, signal.size // 200, signal.size // 40):
        spikes = min(spikes, signal.size // 4)
        inner_low, inner_high = float(ordered[spikes]), float(ordered[-1 - spikes])
        if 0 < inner_high - inner_low < 0.9 * (high - low):
            low, high = inner_low, inner_high
            yield _pulses_between(time, signal, low, high, edge)


def _pulses_between(
    time: Reals, signal: Reals, low: float, high: float, edge: Edge | None
) -> Pulses:
    middle, margin = (low + high) / 2, _HYSTERESIS * (high - low)
    above, below = signal > middle + margin, signal < middle - margin
    rising, falling = _switches(time, signal - middle, above, below)
    edge = edge or _leading_edge(rising, falling)
    return Pulses(rising if edge is Edge.RISING else falling, edge)


def _switches(time: Reals, centred: Reals, above: Flags, below: Flags) -> tuple[Reals, Reals]:
    """Times of a Schmitt trigger's rising and falling edges, taken where `centred` passes zero."""
    enter_high = np.flatnonzero(above & ~np.r_[False, above[:-1]])
    enter_low = np.flatnonzero(below & ~np.r_[False, below[:-1]])
    entries = np.r_[enter_high, enter_low]
    order = np.argsort(entries)
    entries, is_high = entries[order], order < enter_high.size
    switched = np.flatnonzero(is_high[1:] != is_high[:-1]) + 1
    positive = centred > 0
    crossings = np.flatnonzero(positive[1:] != positive[:-1])
    before = crossings[np.searchsorted(crossings, entries[switched]) - 1]
    share = centred[before] / (centred[before] - centred[before + 1])
    times = time[before] + share * (time[before + 1] - time[before])
    return times[is_high[switched]], times[~is_high[switched]]


def _leading_edge(rising: Reals, falling: Reals) -> Edge:
    """The edge that starts the shorter state, or the rising one for a near-square wave."""
    following = np.searchsorted(falling, rising[:-1])
    following = following[following < falling.size]
    if following.size == 0:
        return Edge.RISING
    starts = rising[: following.size]
    duty = (falling[following] - starts) / np.diff(rising)[: following.size]
    return Edge.FALLING if np.median(duty) > 0.6 else Edge.RISING
