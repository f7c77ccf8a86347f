"""A balancing machine's source: its supports for the measurement, its encoder for guidance."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from ..core.production.machine import BalancingMachine
from ..core.signal import Block
from .source import Source, SourceError, SourceInfo

_KEPT_BLOCKS = 400


class Supports:
    """Gives the supports' channels alone, as an encoder's square waves would spoil a reading."""

    def __init__(self, source: Source, machine: BalancingMachine) -> None:
        self.source = source
        self._supports = list(machine.channels)
        self._lines = list(machine.encoder.channels if machine.encoder else ())
        self._shaft: deque[Block] = deque(maxlen=_KEPT_BLOCKS)

    def shaft_blocks(self) -> Iterator[Block]:
        """The tachometer and the encoder's lines, since this was last called. For any thread."""
        for _ in range(len(self._shaft)):
            yield self._shaft.popleft()

    def open(self) -> SourceInfo:
        info, kept = self.source.open(), self._supports
        if (last := max(kept + self._lines)) >= len(info.channel_names):
            raise SourceError(
                f"The machine is set to use channel {last + 1}, and {info.name} has only "
                f"{len(info.channel_names)}. Change the channels or the device under Set-up."
            )
        return replace(
            info,
            channel_names=tuple(info.channel_names[channel] for channel in kept),
            units=tuple(info.units[channel] for channel in kept),
            delays=info.delays and tuple(info.delays[channel] for channel in kept),
        )

    def read(self) -> Block:
        block, kept = self.source.read(), self._supports
        self._shaft.append(replace(block, channels=block.channels[self._lines], response=None))
        response = block.response
        return replace(
            block,
            channels=block.channels[kept],
            response=response and (lambda hertz: response(hertz)[kept]),
        )

    def close(self) -> None:
        self.source.close()
