"""Ali and Najem's analog front end: two gain stages and a low-pass, set from digital lines.

Their paper names the amplifiers but gives no wiring, filter or cut-offs, so those are our own:
sensor → LTC6912-1 → PGA204 → four-pole Butterworth → fixed two-pole Butterworth → input.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol

import numpy as np

from ..core.arrays import Reals, Vectors
from ..core.signal import Block
from .source import Source, SourceError, SourceInfo

SIGNALS = (
    "CLK",
    "DIN",
    "CS/LD",
    "PGA 1 A0",
    "PGA 1 A1",
    "PGA 2 A0",
    "PGA 2 A1",
    "filter bit 0",
    "filter bit 1",
)
CUT_OFFS_HZ = (100.0, 200.0, 400.0, 800.0)
"""By the filter's two bits."""
FULL_SCALE = 4.0
"""The input's range in volts. It must clip before the LTC6912 does, or clipping goes unseen."""

_FIRST = (1, 2, 5, 10, 20, 50, 100)
_PGA_BANDWIDTHS_HZ = (1e6, 80e3, 10e3, 1e3)
_LADDER = [(first, 0) for first in range(7)] + [
    (first, second) for second in (1, 2) for first in (4, 5, 6)
]
"""Positions in each stage, by rising gain. The PGA comes in last, as its gain costs bandwidth."""
_FIXED_CUT_OFF_HZ = 1000.0
_TOO_HIGH, _AIM = 0.92, 0.6
_SETTLE_SECONDS, _WATCH_SECONDS = 0.3, 0.6


class Lines(Protocol):
    def open(self, lines: Sequence[str]) -> None: ...
    def write(self, levels: Sequence[bool]) -> None: ...
    def close(self) -> None: ...


@dataclass(frozen=True)
class FrontEndSettings:
    cut_off_hz: float = 400.0
    gain: int | None = None
    """None ranges by itself. Each change is a gap, so fix the gain to record a run-up."""
    lines: tuple[str, ...] = (*(f"port0/line{k}" for k in range(8)), "port1/line0")
    """The line for each of `SIGNALS`."""


def gain_at(step: int) -> int:
    first, second = _LADDER[step]
    return _FIRST[first] * 10**second


GAINS = tuple(map(gain_at, range(len(_LADDER))))


class FrontEnd:
    """A source behind the front end. It gives the volts at the sensors, whatever the gain."""

    def __init__(self, source: Source, lines: Lines, settings: FrontEndSettings) -> None:
        self.source, self.settings, self._lines = source, settings, lines
        self.steps: list[int] = []
        self._peaks: deque[tuple[float, Reals]] = deque()
        self._sound_from: float | None = None

    def open(self) -> SourceInfo:
        settings = self.settings
        if (
            settings.cut_off_hz not in CUT_OFFS_HZ
            or (settings.gain or 1) not in GAINS
            or len(set(settings.lines)) != len(SIGNALS)
        ):
            raise SourceError(
                f"The front end needs {len(SIGNALS)} different lines, and a gain and cut-off that "
                "it has."
            )
        info = self.source.open()
        if len(info.channel_names) > 2:
            raise SourceError(
                "The front end has two channels. Remove the others in the device's set-up."
            )
        self._lines.open(settings.lines)
        self._set(
            [GAINS.index(settings.gain or 1)] * len(info.channel_names)
        )  # its state at power-up is not known
        return replace(
            info, remark=f"{info.remark}; front end cut off at {settings.cut_off_hz:g} Hz"
        )

    def read(self) -> Block:
        while True:
            block = self.source.read()
            if self._sound_from is None:
                self._sound_from = float(block.time[-1]) + _SETTLE_SECONDS
            if block.time[0] < self._sound_from:
                continue  # it may still have the old gain; leaving it out makes the gap
            if (steps := self._ranged(block)) != self.steps:
                self._set(steps)
                continue
            gains = -np.array([[GAINS[step]] for step in steps])  # the LTC6912 inverts
            return replace(
                block,
                channels=block.channels / gains,
                response=partial(_response, tuple(steps), self.settings.cut_off_hz),
            )

    def close(self) -> None:
        try:
            self._lines.close()
        finally:
            self.source.close()

    def _ranged(self, block: Block) -> list[int]:
        if self.settings.gain:
            return self.steps
        now, peaks = float(block.time[-1]), np.abs(block.channels).max(axis=1) / FULL_SCALE
        self._peaks.append((now, peaks))
        watched = now - self._peaks[0][0] >= _WATCH_SECONDS
        held = (
            np.max([each for _, each in self._peaks], axis=0) + 0.002
        )  # a step of the converter may hide more
        if watched:
            self._peaks.popleft()
        steps = []
        for step, peak, most in zip(self.steps, peaks, held, strict=True):
            if peak > _TOO_HIGH:
                step = max(0, step - (2 if peak > 0.99 else 1))
            elif watched:
                step = max(
                    [
                        step,
                        *(
                            other
                            for other, gain in enumerate(GAINS)
                            if most * gain / GAINS[step] <= _AIM
                        ),
                    ]
                )
            steps.append(step)
        return steps

    def _set(self, steps: list[int]) -> None:
        (first_a, second_a), (first_b, second_b) = _LADDER[steps[0]], _LADDER[steps[-1]]
        cut_off = CUT_OFFS_HZ.index(self.settings.cut_off_hz)
        held = [bool(value >> bit & 1) for value in (second_a, second_b, cut_off) for bit in (0, 1)]
        word = (first_b + 1) << 4 | (first_a + 1)
        # CLK falls before CS/LD does: the lines idle high, and an extra clock would be counted.
        serial = [(False, False, True), (False, False, False)]
        for bit in reversed(range(8)):
            serial += [(clock, bool(word >> bit & 1), False) for clock in (False, True)]
        for levels in (*serial, (False, False, False), (False, False, True)):
            self._lines.write([*levels, *held])
        self.steps, self._sound_from = steps, None
        self._peaks.clear()


def _response(steps: tuple[int, ...], cut_off_hz: float, hz: Reals) -> Vectors:
    s = 1j * hz

    def two_poles(corner: float, damping: float) -> Vectors:
        return 1 / (1 + 2 * damping * s / corner + (s / corner) ** 2)

    filters = two_poles(cut_off_hz, np.cos(np.pi / 8)) * two_poles(cut_off_hz, np.sin(np.pi / 8))
    filters *= two_poles(_FIXED_CUT_OFF_HZ, np.sqrt(0.5))
    return np.conj([filters / (1 + s / _PGA_BANDWIDTHS_HZ[_LADDER[step][1]]) for step in steps])
