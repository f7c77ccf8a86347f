"""Measurement of a live stream: a running view of it, and captures at steady speed."""

from collections import deque
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Reals
from ..errors import InputError
from .amplitude import measure_amplitudes
from .block import Block, latest
from .inputs import input_faults
from .reading import Reading, read
from .shaft import Revolutions, find_revolutions
from .tachometer import Tachometer
from .turns import detect, track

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

    def __init__(
        self,
        tachometer: Tachometer,
        delays: tuple[float, ...] | None = None,
        keep_seconds: float = 90.0,
    ) -> None:
        self.tachometer = tachometer
        self.stated_rpm: float | None = None
        """Where to look for the 1X when there is no tachometer."""
        self.gaps = 0
        self.keep_seconds = keep_seconds
        self._delays = delays
        self._blocks: deque[Block] = deque()
        self._speeds: deque[tuple[float, float]] = deque()
        self._rpm: float | None = None
        self._trouble, self._searched = "", 0.0

    def add(self, block: Block) -> None:
        if self._blocks and block.first_index != self._blocks[-1].next_index:
            self.gaps += 1
            self._blocks.clear()
            self._speeds.clear()
        self._blocks.append(block)
        while block.time[-1] - self._blocks[0].time[-1] > self.keep_seconds:
            self._blocks.popleft()

    def look(self) -> Live:
        """The state after the latest block."""
        now = float(self._blocks[-1].time[-1])
        if not self.tachometer.fitted:
            return self._without_pulses(now)
        long_search = now - self._blocks[0].time[0] > _SEARCH_SECONDS / 2
        if self._trouble and long_search and 0 <= now - self._searched < _SEARCH_EVERY:
            return Live(now, None, self._trouble, _free_running(self.recent(_FREE_SECONDS)), 0.0)
        seconds, self._searched, self._trouble = _SEARCH_SECONDS, now, ""
        if self._rpm:
            seconds = max(_LIVE_SECONDS, _LIVE_REVOLUTIONS * 60 / self._rpm)
        recent = self.recent(seconds)
        try:
            turns = find_revolutions(recent.time, recent.tach, self.tachometer)
            if now - turns.marks[-1] > 2.5 * turns.periods[-1]:
                raise InputError("the tachometer's pulses have stopped.")
        except InputError as error:
            self._rpm, self._trouble = None, str(error)
            self._speeds.clear()
            return Live(now, None, str(error), _free_running(recent), 0.0)
        reading = read(
            replace(detect(recent, turns, self._delays), faults=tuple(input_faults(recent)))
        )
        self._rpm = reading.rpm
        return Live(now, reading, "", _triggered(recent, turns), self._steady_for(now, reading))

    def seconds_needed(self, seconds: float) -> float:
        """`seconds`, or longer for a shaft too slow to give a sound average in them."""
        turning = _CAPTURE_REVOLUTIONS * 60 / self._rpm if self._rpm else 0.0
        return min(max(seconds, turning), self.keep_seconds)

    @property
    def history(self) -> tuple[Block, ...]:
        """The blocks since the last gap, as far back as they are kept."""
        return tuple(self._blocks)

    def recent(self, seconds: float) -> Block:
        """The last `seconds`, or as much of them as came with no gap."""
        return latest(self._blocks, seconds)

    def read(self, samples: Block) -> Reading:
        if self.tachometer.fitted:
            return read(track([samples], self.tachometer, self._delays))
        reading = measure_amplitudes(samples.time, samples.channels, self.stated_rpm)
        gains = (
            np.abs(samples.response(np.array([reading.rpm / 60]))[:, 0])
            if samples.response
            else 1.0
        )
        return replace(
            reading,
            vectors=reading.vectors / gains,
            radius_95=reading.radius_95 / gains,
            warnings=tuple(input_faults(samples)),
        )

    def _without_pulses(self, now: float) -> Live:
        """Nothing says whether the speed is steady, so all that came unbroken counts."""
        sweep, self._rpm = _free_running(self.recent(_FREE_SECONDS)), self.stated_rpm
        try:
            reading = self.read(self.recent(self.seconds_needed(1.0)))
        except InputError as error:
            return Live(now, None, str(error), sweep, 0.0)
        return Live(now, reading, "", sweep, now - float(self._blocks[0].time[0]))

    def _steady_for(self, now: float, reading: Reading) -> float:
        self._speeds.append((now, reading.rpm))
        while now - self._speeds[0][0] > self.keep_seconds:
            self._speeds.popleft()
        speeds = np.array([rpm for _, rpm in reversed(self._speeds)])
        spread = np.maximum.accumulate(speeds) - np.minimum.accumulate(speeds)
        for _ in range(int((spread > _STEADY_SPREAD * reading.rpm).sum())):
            self._speeds.popleft()
        return now - self._speeds[0][0]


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
