"""What every source of samples offers."""

import time
from dataclasses import dataclass
from typing import Protocol

from ..core.signal import Block
from ..core.units import Unit

BLOCK_SECONDS, LIVE_BLOCK_SECONDS = 0.05, 0.03
"""In real time a block is short enough for 30 new pictures a second."""


class SourceError(Exception):
    """The source failed. The message says why, and what to do, in the user's terms."""


@dataclass(frozen=True)
class SourceInfo:
    name: str
    rate_hz: float
    channel_names: tuple[str, ...]
    units: tuple[Unit | None, ...]
    delays: tuple[float, ...] | None = None
    """The seconds by which each channel is sampled after the tachometer."""
    can_wait: bool = False
    """True if nothing is lost by reading late, as with a simulation or a file."""
    longest_stretch: float = float("inf")
    """The most seconds that can come with no gap."""
    remark: str = ""
    """The settings as they really are, for the user."""


class Source(Protocol):
    """All three methods are called by the acquisition thread alone, and may raise SourceError."""

    def open(self) -> SourceInfo:
        """Start sampling. A source can be opened again after it was closed."""
        ...

    def read(self) -> Block:
        """Wait for the next samples, a few hundredths of a second of them."""
        ...

    def close(self) -> None: ...


class Pace:
    """Holds a source with no clock of its own to real time, or to `factor` times that."""

    def __init__(self, factor: float = 1.0) -> None:
        self.factor = factor
        self._due = 0.0

    @property
    def block_seconds(self) -> float:
        """Longer when time runs fast, as no screen could show each block."""
        return LIVE_BLOCK_SECONDS if self.factor <= 1 else BLOCK_SECONDS

    def wait(self, seconds: float) -> None:
        now = time.monotonic()
        # After a stall, carry on from now and do not race to catch up.
        self._due = max(self._due, now - 0.25) + seconds / self.factor
        time.sleep(max(0.0, self._due - now))
