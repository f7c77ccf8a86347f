"""Which pulses are the mark's: stray ones are taken out, missed ones put back, an index found."""

from dataclasses import replace

import numpy as np

from ..arrays import Flags, Indices, Reals
from .tachometer import Pulses

_TOLERANCE = 0.03
_LONGEST_MISS = 4
_NEIGHBOURHOOD = 40
_MOST_STRAYS, _MOST_MISSED = 1.3, 0.4
"""For each revolution. Noise offers a pulse wherever one is looked for, but far more besides."""


def without_echo(pulses: Pulses, step: float) -> Pulses:
    """A second, fainter reflection half a turn on would pass for twice the speed."""
    if pulses.times.size < 12:
        return pulses
    steps = np.diff(pulses.heights[:-1])
    if np.mean(steps[1:] * steps[:-1] < 0) < 0.97 or np.quantile(np.abs(steps), 0.1) < 0.15:
        return pulses
    if np.median(pulses.widths) < 2.5 * step:
        return pulses  # so short a pulse is caught now at its top, and now on its flank
    return _chosen(pulses, pulses.heights > pulses.heights[:-1].mean())


def index_pulses(pulses: Pulses, per_turn: int, step: float) -> Pulses | None:
    """An encoder's once-a-turn pulses: those that are taller or wider, or follow a gap."""
    gaps = np.diff(pulses.times, prepend=pulses.times[0])
    pitch = neighbours_median(gaps, min(per_turn, 7))
    duty = pulses.widths / np.maximum(pitch, step)
    usual = np.median(duty)
    for odd in (
        pulses.heights > 1.25 * np.median(pulses.heights),
        np.abs(duty - usual) > 0.35 * usual + 1.1 * step / np.maximum(pitch, step),
        gaps > 1.5 * pitch,
    ):
        odd[[0, -1]] = False  # the recording may have cut them short
        apart = np.diff(np.flatnonzero(odd))
        if apart.size >= 3 and np.mean(np.abs(apart - per_turn) <= (per_turn > 3)) >= 0.7:
            return _chosen(pulses, odd)
    return None


def mend(pulses: Pulses, step: float) -> tuple[Reals, tuple[float, ...]] | None:
    """The train with one pulse each period, and when it had to be mended; None if it is noise."""
    times = pulses.times
    if times.size < 8 or np.median(np.diff(times)) < 3 * step:
        return None
    periods = _periods(times, step)
    slack = _TOLERANCE * periods + 1.1 * step
    expected = float(np.ptp(times) / np.median(periods))
    if times.size > (1 + _MOST_STRAYS) * expected + 3:
        return None
    reaches = (way * turns for way in (1, -1) for turns in (1, 2, 3))
    support = sum(
        np.abs(times[_nearest(times, times + k * periods)] - times - k * periods) <= slack
        for k in reaches
    )
    marks: list[float] = []
    kept, missed = np.zeros(times.size, dtype=bool), []
    here = _restart(pulses, periods, np.asarray(support), 0, step)
    while here is not None:
        kept[here] = True
        marks.append(float(times[here]))
        due = times[here] + periods[here] * np.arange(1, _LONGEST_MISS + 1)
        offered = _nearest(times, due)
        fits = np.flatnonzero(np.abs(times[offered] - due) <= slack[here])
        if fits.size == 0:
            later = int(np.searchsorted(times, times[here] + slack[here]))
            here = _restart(pulses, periods, np.asarray(support), later, step)
            continue
        turns, following = int(fits[0]) + 1, int(offered[fits[0]])
        between = np.linspace(times[here], times[following], turns + 1)[1:-1].tolist()
        marks += between
        missed += between
        here = following
    strays = times[~kept]
    if (
        kept.sum() < 7
        or strays.size > _MOST_STRAYS * len(marks)
        or len(missed) > _MOST_MISSED * len(marks)
    ):
        return None
    # The shorter the period, the likelier a pulse falls within its slack by chance.
    if strays.size + len(missed) > len(marks) * float(np.median(periods / slack)) / 20:
        return None
    return np.array(marks), tuple(sorted([*missed, *strays.tolist()]))


def _restart(
    pulses: Pulses, periods: Reals, support: Indices, first: int, step: float
) -> int | None:
    """The likeliest pulse of the mark within a turn, from `first` on.

    Of two that come every turn, the mark's is the wider, or else the one after the longer wait.
    """
    times, sound = pulses.times, first + np.flatnonzero(support[first:] >= 2)
    if sound.size == 0:
        return None
    rivals = sound[times[sound] < times[sound[0]] + 0.95 * periods[sound[0]]]
    rivals = rivals[support[rivals] >= support[rivals].max() - 1]
    rivals = rivals[pulses.widths[rivals] >= 0.8 * pulses.widths[rivals].max() - step]
    waits = np.diff(times[rivals], prepend=times[rivals[-1]] - periods[rivals[-1]])
    return int(rivals[np.argmax(waits)])


def _periods(times: Reals, step: float) -> Reals:
    """At each pulse, the shortest interval that recurs about as often as any nearby."""
    centres, found = [], []
    for part in np.array_split(times, max(1, times.size // _NEIGHBOURHOOD)):
        spans = np.sort(np.concatenate([part[k:] - part[:-k] for k in (1, 2, 3)]))
        slack = _TOLERANCE * spans + 1.1 * step
        lows, highs = np.searchsorted(spans, spans - slack), np.searchsorted(spans, spans + slack)
        first = int(np.argmax(highs - lows >= 0.62 * (highs - lows).max()))
        centres.append(part.mean())
        found.append(np.median(spans[lows[first] : highs[highs[first] - 1]]))
    return np.interp(times, centres, found)


def _nearest(times: Reals, wanted: Reals) -> Indices:
    after = np.clip(np.searchsorted(times, wanted), 1, times.size - 1)
    return after - (wanted - times[after - 1] < times[after] - wanted)


def neighbours_median(values: Reals, reach: int) -> Reals:
    """Without the value itself, or long and short by turns would each look usual."""
    windows = np.lib.stride_tricks.sliding_window_view(
        np.pad(values, reach, "reflect"), 2 * reach + 1
    )
    return np.median(np.delete(windows, reach, axis=1), axis=1)


def _chosen(pulses: Pulses, keep: Flags) -> Pulses:
    return replace(
        pulses, times=pulses.times[keep], widths=pulses.widths[keep], heights=pulses.heights[keep]
    )
