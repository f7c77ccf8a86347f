"""The wattmetric method: multiply by the shaft's own sine and cosine, over each whole turn.

After J. K. Ali and S. I. Najem, Design and Implementation of a Computerized Balancing System,
eq. 7, with the measured shaft angle in place of a constant speed.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Reals, Vectors
from ..errors import InputError, Notice
from .block import Block, joined
from .inputs import input_faults
from .shaft import Revolutions, find_revolutions
from .tachometer import Edge, Tachometer

_WINDOW, _WIDEST_WINDOW = 2**16, 2**21
_TURNS_A_WINDOW = 16


@dataclass(frozen=True)
class Turns:
    """The 1X vector of every revolution, one row a channel. Only the `regular` ones count."""

    starts: Reals
    periods: Reals
    regular: Flags
    vectors: Vectors
    edge: Edge
    mended: tuple[float, ...] = ()
    indexed: bool = True
    faults: tuple[Notice, ...] = ()

    def since(self, time: float) -> "Turns":
        """Those that lie mostly after `time`."""
        span = slice(int(np.searchsorted(self.starts + self.periods / 2, time)), None)
        return replace(
            self,
            starts=self.starts[span],
            periods=self.periods[span],
            regular=self.regular[span],
            vectors=self.vectors[:, span],
            mended=tuple(when for when in self.mended if when > time),
        )


def detect(block: Block, revolutions: Revolutions, delays: Sequence[float] | None = None) -> Turns:
    """`delays` are the seconds by which each channel is sampled after the tachometer."""
    vectors, periods = _per_revolution(block.time, block.channels, revolutions), revolutions.periods
    if delays is not None:
        vectors *= np.exp(2j * np.pi * np.outer(delays, 1 / periods))
    if block.response:
        vectors /= block.response(1 / periods)
    return Turns(
        revolutions.marks[:-1],
        periods,
        revolutions.regular,
        vectors,
        revolutions.edge,
        revolutions.mended,
        revolutions.indexed,
    )


def track(
    blocks: Iterable[Block], tachometer: Tachometer, delays: Sequence[float] | None = None
) -> Turns:
    """Follow a recording of any length, with only a few seconds of it in memory at a time."""
    follower = _Follower(tachometer, delays)
    waiting: list[Block] = []
    for block in _cut(blocks):
        waiting.append(block)
        if sum(each.time.size for each in waiting) >= follower.window:
            waiting = [follower.take(joined(waiting), last=False)]
    if waiting:
        follower.take(joined(waiting), last=True)
    return follower.whole()


def _cut(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        for start in range(0, block.time.size, _WINDOW // 2):
            yield block.part(start, start + _WINDOW // 2)


class _Follower:
    def __init__(self, tachometer: Tachometer, delays: Sequence[float] | None) -> None:
        self.window = _WINDOW
        self._tachometer, self._delays = tachometer, delays
        self._parts: list[Turns] = []
        self._faults: dict[object, Notice] = {}
        self._refusal: InputError | None = None
        self._end, self._lost = -np.inf, False

    def take(self, block: Block, last: bool) -> Block:
        """Detect the block's turns, and give back the samples that the next window needs."""
        may_grow = not last and self.window < _WIDEST_WINDOW
        try:
            revolutions = find_revolutions(block.time, block.tach, self._tachometer)
        except InputError as error:
            self._refusal = self._refusal or error
            if may_grow:
                self.window *= 2
                return block
            self._lost = bool(self._parts and not self._parts[0].indexed)
            return block.part(block.time.size * 7 // 8)
        if may_grow and revolutions.regular.sum() < _TURNS_A_WINDOW:
            self.window *= 2
            return block
        self._keep(block, revolutions)
        # With an index, some turns are seen twice, so that a short last window is still enough.
        again = (
            min(5, revolutions.periods.size // 2) if revolutions.indexed or not self._lost else 0
        )
        start = revolutions.marks[-1 - again] - 0.5 * revolutions.periods[-1 - again] / (
            1 if revolutions.indexed else self._tachometer.pulses
        )
        self.window = max(
            _WINDOW, self.window // (2 if revolutions.regular.sum() > 4 * _TURNS_A_WINDOW else 1)
        )
        rest = block.between(start)
        return (
            rest
            if rest.time.size < block.time.size // 2 or not revolutions.indexed
            else block.part(block.time.size // 2)
        )

    def _keep(self, block: Block, revolutions: Revolutions) -> None:
        turns = detect(block, revolutions, self._delays).since(self._end)
        if self._lost:
            turns = replace(turns, regular=np.zeros_like(turns.regular))
        self._lost |= not (revolutions.indexed or revolutions.regular.all())
        self._parts.append(turns)
        self._tachometer, self._end = (
            replace(self._tachometer, edge=revolutions.edge),
            revolutions.marks[-1],
        )
        for fault in input_faults(
            block.between(revolutions.marks[0], revolutions.marks[-1]), revolutions.rpm
        ):
            self._faults.setdefault((fault.code, fault.details.get("channel")), fault)

    def whole(self) -> Turns:
        if not (parts := self._parts):
            raise self._refusal or InputError("there are no samples.")
        return Turns(
            np.concatenate([part.starts for part in parts]),
            np.concatenate([part.periods for part in parts]),
            np.concatenate([part.regular for part in parts]),
            np.concatenate([part.vectors for part in parts], axis=1),
            parts[0].edge,
            tuple(when for part in parts for when in part.mended),
            all(part.indexed for part in parts),
            tuple(self._faults.values()),
        )


def _per_revolution(time: Reals, channels: Reals, turns: Revolutions) -> Vectors:
    first = max(int(np.searchsorted(time, turns.marks[0])) - 1, 0)
    last = int(np.searchsorted(time, turns.marks[-1])) + 1
    angle = turns.turns(time[first:last])
    reference = np.exp(2j * np.pi * angle)
    bounds = np.arange(turns.marks.size, dtype=float)
    centres = (bounds[:-1] + 0.5)[turns.regular]
    steps = np.diff(angle) / 2
    before = np.clip(np.searchsorted(angle, bounds, "right") - 1, 0, steps.size - 1)
    into = (bounds - angle[before]) / (2 * steps[before])

    def over_each_turn(values: Vectors) -> Vectors:
        """By trapezoids, of which those at a turn's ends are shared."""
        areas = (values[1:] + values[:-1]) * steps
        return np.add.reduceat(areas, before)[:-1] * (np.diff(before) > 0) + np.diff(
            areas[before] * into
        )

    rows = []
    for signal in channels[:, first:last]:
        # An offset that drifts leaks into the 1X, so each turn's mean is taken out first.
        means = over_each_turn(signal)[turns.regular]
        rows.append(2 * over_each_turn((signal - np.interp(angle, centres, means)) * reference))
    return np.array(rows, dtype=complex).reshape(len(channels), bounds.size - 1)
