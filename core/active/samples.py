"""What a controller is given: the planned run-up, and samples that carry their shaft angle."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..arrays import Flags, Reals

Times = TypeVar("Times", float, Reals)
RPM = 30 / math.pi
"""Revolutions a minute in one rad/s."""


@dataclass(frozen=True)
class RunUp:
    """Constant acceleration, in rad/s², from the speed `start`, in rad/s."""

    start: float
    acceleration: float
    seconds: float

    @classmethod
    def between(cls, start_rpm: float, end_rpm: float, seconds: float) -> "RunUp":
        return cls(start_rpm / RPM, (end_rpm - start_rpm) / RPM / seconds, seconds)

    @property
    def end(self) -> float:
        return self.speed(self.seconds)

    def speed(self, time: Times) -> Times:
        return self.start + self.acceleration * time

    def angle(self, time: Times) -> Times:
        return (self.start + self.acceleration * time / 2) * time

    def time_at(self, speed: float) -> float:
        return (speed - self.start) / self.acceleration


@dataclass(frozen=True)
class Samples:
    """All that arrived since the last control step, which may be nothing."""

    until: float
    """The clock, in seconds, when they were handed over."""
    first: int
    """How many samples were taken before these, lost ones included."""
    times: Reals
    angles: Reals
    """Radians turned since an index pulse, never wrapped; NaN where the encoder gives none."""
    values: Reals
    """One row for each channel, in SI units."""


class Encoder:
    """Gives the shaft angle of samples that an encoder's pulses triggered.

    The angle is unknown before the first index pulse, and from a missed pulse to the next index.
    """

    def __init__(self, pulses: int) -> None:
        self._pulses = pulses
        self._zero: int | None = None
        self._last = (-2, 0.0, math.inf)

    def angles(self, first: int, times: Reals, index: Flags) -> Reals:
        """`index` marks the samples that came with the index pulse."""
        counts = np.full(times.size, np.nan)
        before, then, interval = self._last
        pulses = zip(times.tolist(), index.tolist(), strict=True)
        for count, (time, marked) in enumerate(pulses, first):
            since = time - then if count == before + 1 else math.inf
            due = self._zero is not None and (count - self._zero) % self._pulses == 0
            if 1.6 * interval < since < math.inf or (self._zero is not None and due != marked):
                self._zero = None
            elif self._zero is None and marked:
                self._zero = count
            if self._zero is not None:
                counts[count - first] = count - self._zero
            before, then, interval = count, time, since
        self._last = before, then, interval
        return counts * (2 * math.pi / self._pulses)
