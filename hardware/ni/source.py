"""An NI device as a source, and its digital lines."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.signal import Block
from ...core.units import Unit
from ..source import LIVE_BLOCK_SECONDS, SourceError, SourceInfo
from .devices import NiDevice, describe
from .errors import LOST_SAMPLES, TIMED_OUT, in_users_terms

_TIMEOUT_SECONDS, _BUFFER_SECONDS = 2.0, 10
_MOST_RESTARTS = 3
_TROUBLE_FREE_READS = round(5 / LIVE_BLOCK_SECONDS)


@dataclass(frozen=True)
class Input:
    name: str
    mode: str = "DIFF"
    volts: float = 10.0
    iepe: bool = False


@dataclass(frozen=True)
class NiSettings:
    device: str
    tach: Input
    channels: tuple[Input, ...]
    rate_hz: float
    delay: float | None = None
    """Seconds from one input's sample to the next's, if it was measured."""

    @staticmethod
    def usual(device: NiDevice) -> "NiSettings":
        """Two vibration channels and the tachometer, on the first three inputs."""
        inputs = [
            Input(
                name,
                modes[0] if modes else "RSE",
                min(device.ranges, key=lambda volts: abs(volts - 10)),
            )
            for name, modes in zip(device.inputs[:3], device.modes, strict=False)
        ]
        return NiSettings(
            device.name, inputs[-1], tuple(inputs[:-1]), device.usual_rate(len(inputs))
        )


class NiSource:
    def __init__(self, settings: NiSettings) -> None:
        self.settings = settings
        self.full_scales: tuple[float, ...] = ()
        """The ranges that the driver really chose, the tachometer's first."""
        self._task: Any = None
        self._reader: Any = None
        self._rate, self._index, self._restarts, self._good_reads = settings.rate_hz, 0, 0, 0

    def open(self) -> SourceInfo:
        from nidaqmx.system import Device

        settings, self._index, self._restarts = self.settings, 0, 0
        with in_users_terms(settings.device):
            self._start()
            device = describe(Device(settings.device))
            delay, origin = self._delay(device)
        return SourceInfo(
            name=f"{device.product} {settings.device}",
            rate_hz=self._rate,
            channel_names=tuple(channel.name for channel in settings.channels),
            units=(Unit("V"),) * len(settings.channels),
            delays=tuple(delay * slot for slot in range(1, len(settings.channels) + 1)),
            remark=f"{self._rate:.6g} samples/s; {origin}",
        )

    def read(self) -> Block:
        from nidaqmx.errors import DaqError

        count = max(1, round(LIVE_BLOCK_SECONDS * self._rate))
        values = np.empty((1 + len(self.settings.channels), count))
        with in_users_terms(self.settings.device):
            while True:
                try:
                    self._reader.read_many_sample(values, count, _TIMEOUT_SECONDS)
                    break
                except DaqError as error:
                    if (
                        error.error_code not in {*LOST_SAMPLES, TIMED_OUT}
                        or self._restarts == _MOST_RESTARTS
                    ):
                        raise
                # How much was lost is not known; skipping indices is what marks the gap.
                self._restarts, self._good_reads, self._index = (
                    self._restarts + 1,
                    0,
                    self._index + count,
                )
                self.close()
                self._start()
        self._good_reads += 1
        self._restarts *= self._good_reads < _TROUBLE_FREE_READS
        first, self._index = self._index, self._index + count
        return Block(first, (first + np.arange(count)) / self._rate, values[1:], values[0])

    def close(self) -> None:
        task, self._task = self._task, None
        _close(task)

    def _start(self) -> None:
        from nidaqmx import Task
        from nidaqmx.constants import AcquisitionType, TaskMode
        from nidaqmx.stream_readers import AnalogMultiChannelReader

        inputs = (self.settings.tach, *self.settings.channels)
        if len({each.name for each in inputs}) < len(inputs) or len(inputs) < 2:
            raise SourceError(
                "The tachometer and each channel need an input of their own. Choose them in "
                "the device's set-up."
            )
        task = self._task = Task()  # unnamed, so that a new one never clashes with an old
        channels = [self._add(task, each) for each in inputs]
        buffer = round(_BUFFER_SECONDS * self.settings.rate_hz)
        task.timing.cfg_samp_clk_timing(
            self.settings.rate_hz, sample_mode=AcquisitionType.CONTINUOUS, samps_per_chan=buffer
        )
        task.control(TaskMode.TASK_VERIFY)
        self._rate = float(task.timing.samp_clk_rate)
        if self._rate > 1.5 * self.settings.rate_hz:
            task.in_stream.input_buf_size = round(_BUFFER_SECONDS * self._rate)
        self.full_scales = tuple(float(channel.ai_rng_high) for channel in channels)
        self._reader = AnalogMultiChannelReader(task.in_stream)
        task.start()

    def _add(self, task: Any, wanted: Input) -> Any:  # noqa: ANN401
        from nidaqmx.constants import Coupling, ExcitationSource, TerminalConfiguration
        from nidaqmx.system import Device

        channel = task.ai_channels.add_ai_voltage_chan(
            f"{self.settings.device}/{wanted.name}",
            terminal_config=TerminalConfiguration[wanted.mode],
            min_val=-wanted.volts,
            max_val=wanted.volts,
        )
        if wanted.iepe and wanted is not self.settings.tach:
            if not (amperes := describe(Device(self.settings.device)).iepe_amperes):
                raise SourceError(
                    f"{self.settings.device} has no IEPE supply. Turn IEPE off, and use a "
                    "separate conditioner."
                )
            channel.ai_coupling = Coupling.AC
            channel.ai_excit_src = ExcitationSource.INTERNAL
            channel.ai_excit_val = amperes
        return channel

    def _delay(self, device: NiDevice) -> tuple[float, str]:
        from nidaqmx.errors import DaqError

        if self.settings.delay is not None:
            delay, origin = self.settings.delay, "as stated"
        elif device.simultaneous:
            return 0.0, "inputs sampled at the same instant"
        else:
            try:
                delay, origin = 1 / self._task.timing.ai_conv_rate, "as the driver reports"
            except DaqError:
                delay, origin = (
                    1 / (self._rate * (1 + len(self.settings.channels))),
                    "if evenly spread",
                )
        return delay, f"inputs {1e6 * delay:.0f} µs apart, {origin}"


class NiLines:
    """Digital outputs, in a task of their own."""

    def __init__(self, device: str) -> None:
        self._device = device
        self._task: Any = None

    def open(self, lines: Sequence[str]) -> None:
        from nidaqmx import Task
        from nidaqmx.constants import LineGrouping

        with in_users_terms(self._device):
            self._task = Task()
            for line in lines:
                self._task.do_channels.add_do_chan(
                    f"{self._device}/{line}", line_grouping=LineGrouping.CHAN_PER_LINE
                )

    def write(self, levels: Sequence[bool]) -> None:
        with in_users_terms(self._device):
            self._task.write([bool(level) for level in levels])

    def close(self) -> None:
        task, self._task = self._task, None
        _close(task)


def _close(task: Any) -> None:  # noqa: ANN401
    if task is not None:
        from nidaqmx.errors import Error

        with suppress(Error):  # an unplugged device cannot be told
            task.close()
