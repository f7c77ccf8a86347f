"""A recording, given as if it were live."""

from dataclasses import replace

import numpy as np

from ..core.signal import Block
from ..core.units import Unit
from .source import BLOCK_SECONDS, Pace, SourceInfo


class Playback:
    """Starts again at the end. The join shows as a gap, so that no reading spans it."""

    def __init__(
        self,
        name: str,
        samples: Block,
        channel_names: tuple[str, ...],
        units: tuple[Unit | None, ...],
        delays: tuple[float, ...] | None = None,
        speed: float = 1.0,
    ) -> None:
        self.pace = Pace(speed)
        self._samples, self._time = samples, samples.time - samples.time[0]
        rate = (samples.time.size - 1) / samples.seconds
        self._info = SourceInfo(name, rate, channel_names, units, delays, True, samples.seconds)
        self._lap = self._position = 0

    def open(self) -> SourceInfo:
        self._lap = self._position = 0
        return self._info

    def read(self) -> Block:
        if self._position == self._time.size:
            self._lap, self._position = self._lap + 1, 0
        start = self._position
        self._position = max(
            start + 1, int(np.searchsorted(self._time, self._time[start] + self.pace.block_seconds))
        )
        span = slice(start, self._position)
        self.pace.wait((self._position - start) / self._info.rate_hz)
        return replace(
            self._samples.part(start, self._position),
            first_index=self._lap * (self._time.size + 1) + start,
            time=self._time[span] + self._lap * (self._time[-1] + BLOCK_SECONDS),
        )

    def close(self) -> None:
        """Nothing is held open."""
