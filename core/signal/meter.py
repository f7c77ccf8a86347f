"""Measurement of a live stream: a running view of it, and captures at steady speed."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals
from ..errors import InputError
from .amplitude import measure_amplitudes
from .shaft import Revolutions, find_revolutions
from .tachometer import Tachometer
from .wattmetric import Reading, read_revolutions

_LIVE_SECONDS = 0.5
_LIVE_REVOLUTIONS = 8
_SEARCH_SECONDS = 4.0
"""How far back to look for pulses. It sets the lowest speed shown, about 60 rpm."""
_SEARCH_EVERY = 0.35
_FREE_SECONDS = 0.12
_CAPTURE_REVOLUTIONS = 24
_STEADY_SPREAD = 0.015
_SCOPE_REVOLUTIONS = 3


@dataclass(frozen=True)
class Block:
    """Consecutive samples. `first_index` counts from the source's start, so a gap is seen."""

    first_index: int
    time: Reals
    channels: Reals
    """One row a vibration channel."""
    tach: Reals

    @property
    def next_index(self) -> int:
        return self.first_index + self.time.size


@dataclass(frozen=True)
class Sweep:
    """A scope's picture, offsets removed. `turns` counts from a reference edge, if one was seen."""

    seconds: Reals
    turns: Reals | None
    channels: Reals
    tach: Reals


@dataclass(frozen=True)
class Live:
    """The present state of the signal. With no `reading`, `trouble` says why."""

    time: float
    reading: Reading | None
    trouble: str
    sweep: Sweep
    steady_seconds: float


class Meter:
    """Keeps the last stretch of unbroken samples, and reads it."""

    def __init__(self, tachometer: Tachometer, delays: tuple[float, ...] | None = None) -> None:
        self.tachometer = tachometer
        self.stated_rpm: float | None = None
        """Where to look for the 1X when there is no tachometer."""
        self.gaps = 0
        self._delays = delays
        self._blocks: deque[Block] = deque()
        self._speeds: deque[tuple[float, float]] = deque()
        self._keep_seconds = 40.0
        self._rpm: float | None = None
        self._trouble, self._searched = "", 0.0

    def add(self, block: Block) -> None:
        if self._blocks and block.first_index != self._blocks[-1].next_index:
            self.gaps += 1
            self._blocks.clear()
            self._speeds.clear()
        self._blocks.append(block)
        while block.time[-1] - self._blocks[0].time[-1] > self._keep_seconds:
            self._blocks.popleft()

    def look(self) -> Live:
        """The state after the latest block."""
        now = float(self._blocks[-1].time[-1])
        if not self.tachometer.fitted:
            return self._without_pulses(now)
        long_search = now - self._blocks[0].time[0] > _SEARCH_SECONDS / 2
        if self._trouble and long_search and 0 <= now - self._searched < _SEARCH_EVERY:
            return Live(now, None, self._trouble, _free_running(self._last(_FREE_SECONDS)), 0.0)
        seconds, self._searched, self._trouble = _SEARCH_SECONDS, now, ""
        if self._rpm:
            seconds = max(_LIVE_SECONDS, _LIVE_REVOLUTIONS * 60 / self._rpm)
        recent = self._last(seconds)
        try:
            turns = find_revolutions(recent.time, recent.tach, self.tachometer)
            if now - turns.marks[-1] > 2.5 * turns.periods[-1]:
                raise InputError("the tachometer's pulses have stopped.")
        except InputError as error:
            self._rpm, self._trouble = None, str(error)
            self._speeds.clear()
            return Live(now, None, str(error), _free_running(recent), 0.0)
        reading = read_revolutions(recent.time, recent.channels, turns, self._delays)
        self._rpm = reading.rpm
        return Live(now, reading, "", _triggered(recent, turns), self._steady_for(now, reading))

    def seconds_needed(self, seconds: float) -> float:
        """`seconds`, or longer for a shaft too slow to give a sound average in them."""
        turning = _CAPTURE_REVOLUTIONS * 60 / self._rpm if self._rpm else 0.0
        return min(max(seconds, turning), self._keep_seconds)

    def capture(self, seconds: float) -> Reading:
        """The reading over the last `seconds`, or over as much of them as came with no gap."""
        recent = self._last(seconds)
        if not self.tachometer.fitted:
            return measure_amplitudes(recent.time, recent.channels, self.stated_rpm)
        turns = find_revolutions(recent.time, recent.tach, self.tachometer)
        return read_revolutions(recent.time, recent.channels, turns, self._delays)

    def _without_pulses(self, now: float) -> Live:
        """Nothing says whether the speed is steady, so all that came unbroken counts."""
        sweep, self._rpm = _free_running(self._last(_FREE_SECONDS)), self.stated_rpm
        try:
            reading = self.capture(self.seconds_needed(1.0))
        except InputError as error:
            return Live(now, None, str(error), sweep, 0.0)
        return Live(now, reading, "", sweep, now - float(self._blocks[0].time[0]))

    def _steady_for(self, now: float, reading: Reading) -> float:
        self._speeds.append((now, reading.rpm))
        while now - self._speeds[0][0] > self._keep_seconds:
            self._speeds.popleft()
        speeds = np.array([rpm for _, rpm in reversed(self._speeds)])
        spread = np.maximum.accumulate(speeds) - np.minimum.accumulate(speeds)
        for _ in range(int((spread > _STEADY_SPREAD * reading.rpm).sum())):
            self._speeds.popleft()
        return now - self._speeds[0][0]

    def _last(self, seconds: float) -> Block:
        start = self._blocks[-1].time[-1] - seconds
        blocks: list[Block] = []
        for block in reversed(self._blocks):
            if block.time[-1] < start:
                break
            blocks.insert(0, block)
        skip = int(np.searchsorted(blocks[0].time, start))
        return Block(
            blocks[0].first_index + skip,
            np.concatenate([block.time for block in blocks])[skip:],
            np.concatenate([block.channels for block in blocks], axis=1)[:, skip:],
            np.concatenate([block.tach for block in blocks])[skip:],
        )


def _triggered(recent: Block, turns: Revolutions) -> Sweep:
    first = turns.marks.size - 1 - _SCOPE_REVOLUTIONS
    shown = (recent.time >= turns.marks[first]) & (recent.time <= turns.marks[-1])
    time, channels = recent.time[shown], recent.channels[:, shown]
    centred = channels - channels.mean(axis=1, keepdims=True)
    return Sweep(time - turns.marks[first], turns.turns(time) - first, centred, recent.tach[shown])


def _free_running(recent: Block) -> Sweep:
    shown = recent.time >= recent.time[-1] - _FREE_SECONDS
    time, channels = recent.time[shown], recent.channels[:, shown]
    centred = channels - channels.mean(axis=1, keepdims=True)
    return Sweep(time - time[0], None, centred, recent.tach[shown])
