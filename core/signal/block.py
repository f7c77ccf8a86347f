"""Samples, as sources and files give them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Reals, Vectors


@dataclass(frozen=True)
class Block:
    """Consecutive samples. `first_index` counts from the source's start, so a gap is seen."""

    first_index: int
    time: Reals
    channels: Reals
    """One row a vibration channel."""
    tach: Reals
    response: Callable[[Reals], Vectors] | None = None
    """What filters on the way did to each channel at these frequencies, as gain · exp(j · lag)."""

    @property
    def next_index(self) -> int:
        return self.first_index + self.time.size

    @property
    def seconds(self) -> float:
        return float(self.time[-1] - self.time[0])

    def part(self, start: int, stop: int | None = None) -> "Block":
        span = slice(start, stop)
        return replace(
            self,
            first_index=self.first_index + start,
            time=self.time[span],
            channels=self.channels[:, span],
            tach=self.tach[span],
        )

    def between(self, start: float, stop: float = np.inf) -> "Block":
        """By time."""
        return self.part(*map(int, np.searchsorted(self.time, [start, stop])))


def joined(blocks: Sequence[Block]) -> Block:
    if len(blocks) == 1:
        return blocks[0]
    return Block(
        blocks[0].first_index,
        np.concatenate([block.time for block in blocks]),
        np.concatenate([block.channels for block in blocks], axis=1),
        np.concatenate([block.tach for block in blocks]),
        blocks[-1].response,
    )


def latest(blocks: Sequence[Block], seconds: float) -> Block:
    start, wanted = blocks[-1].time[-1] - seconds, []
    for block in reversed(blocks):
        if block.time[-1] < start:
            break
        wanted.append(block)
    return joined(wanted[::-1]).between(start)
