"""Whether the shaft is at rest, and where it stands, from the tachometer and an encoder."""

import numpy as np

from ..angles import degrees_of
from ..arrays import Reals
from ..signal import Block, Edge
from .machine import Encoder

_REST_SECONDS, _SURE_SECONDS = 1.5, 0.5
_LEAST_SWING = 1.0
"""In volts, between an encoder line's two levels."""
_MOST_MISCOUNT = 2


class _Trigger:
    """A Schmitt trigger that keeps its state from one block to the next."""

    def __init__(self) -> None:
        self.low, self.high, self._state = np.inf, -np.inf, 0

    def widen(self, signal: Reals) -> None:
        self.low, self.high = min(self.low, signal.min()), max(self.high, signal.max())

    def states(self, signal: Reals) -> Reals:
        """0 or 1 at each sample, after the state before the first."""
        level = (signal - self.low) / ((self.high - self.low) or 1)
        last_sure = np.maximum.accumulate((abs(level - 0.5) > 0.15) * np.arange(1, level.size + 1))
        states = np.append(self._state, level > 0.5)[np.append(0, last_sure)]
        self._state = int(states[-1])
        return states


class ShaftWatch:
    """Takes every block, with the encoder's two lines as its channels if there is one.

    At speed an encoder outruns the sample rate, so the count is lost in every spin. It is found
    again as the part coasts past the mark, which also shows which way the count runs.
    """

    def __init__(self, encoder: Encoder | None) -> None:
        self._counts = 4 * encoder.lines if encoder else 0
        self._tach, self._lines = _Trigger(), (_Trigger(), _Trigger())
        self._rising: bool | None = None
        self._next_index, self._now, self._last_pulse = -1, 0.0, 0.0
        self._count, self._marked = 0, None
        """The count now, and that at the mark unless steps have been missed since."""
        self._forward = 0
        """The sign of a count in the direction of rotation, once a turn has shown it."""
        self._proven = self._coasting = False

    @property
    def is_at_rest(self) -> bool:
        """No pulse has come for so long that it turns at under 40 rpm, if at all."""
        return self._now - self._last_pulse > _REST_SECONDS

    @property
    def angle_deg(self) -> float | None:
        """How far the mark has turned past the tachometer's pickup, if that is known."""
        if self._marked is None or not self._proven:
            return None
        return self._forward * (self._count - self._marked) * 360 / self._counts % 360

    def spinning(self, tach: Reals, edge: Edge | None, steady_seconds: float) -> bool:
        """The shaft seems to be driven, with this signal. Says whether that can be believed.

        Noise passes for pulses now and then, but neither for long nor with their swing.
        """
        low, high = np.quantile(tach, [0.002, 0.998])
        like_before = (
            self._rising is not None and 2 * (high - low) > self._tach.high - self._tach.low
        )
        if not (like_before or steady_seconds >= _SURE_SECONDS):
            return False
        self._tach.low, self._tach.high = low, high
        self._rising, self._coasting, self._last_pulse = edge is not Edge.FALLING, True, self._now
        return True

    def add(self, block: Block) -> None:
        if block.first_index != self._next_index:
            self._marked, self._last_pulse = None, float(block.time[0])
        self._next_index, self._now = block.next_index, float(block.time[-1])
        if self._rising is None:
            return
        edges = np.diff(self._tach.states(block.tach)) * (1 if self._rising else -1)
        if edges.any():
            self._last_pulse = self._now
        self._coasting = self._coasting and not self.is_at_rest
        if self._counts and len(block.channels) == 2:
            self._follow(block, edges)

    def _follow(self, block: Block, edges: Reals) -> None:
        for line, signal in zip(self._lines, block.channels, strict=True):
            line.widen(signal)
        if any(line.high - line.low < _LEAST_SWING for line in self._lines):
            return
        a, b = (line.states(s) for line, s in zip(self._lines, block.channels, strict=True))
        steps = (np.diff(2 * b + (a != b)) + 1) % 4 - 1
        missed = np.flatnonzero(steps == 2)
        counts = self._count + np.cumsum(steps)
        self._count, since = int(counts[-1]), 0
        # By hand the mark may be met from either side, so only a coasting shaft's edges count.
        for at in np.flatnonzero(edges > 0) if self._coasting else ():
            if np.any((missed >= since) & (missed <= at)):
                self._marked = None
            self._pass_mark(int(counts[at]))
            since = at + 1
        if np.any(missed >= since):
            self._marked = None

    def _pass_mark(self, count: int) -> None:
        """The last turn before rest decides: wrong lines or lost counts leave no angle at all."""
        turned = 0 if self._marked is None else count - self._marked
        if not self._forward and abs(abs(turned) - self._counts) <= _MOST_MISCOUNT:
            self._forward = int(np.sign(turned))
        self._proven = abs(self._forward * turned - self._counts) <= _MOST_MISCOUNT
        self._marked = count


def still_to_turn(spot: complex, shaft_deg: float, encoder: Encoder) -> float:
    """The degrees, in the direction of rotation, that bring a spot to the tool the short way."""
    return (degrees_of(spot) + encoder.tool_deg - shaft_deg + 180) % 360 - 180
