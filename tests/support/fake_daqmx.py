"""A stand-in for NI's driver, under the real nidaqmx package.

Its devices are built from data sheets, and have never been compared with hardware.
"""

import time
from dataclasses import dataclass, field
from types import SimpleNamespace

import numpy as np
from nidaqmx.errors import DaqError, DaqReadError

RSE, DIFF, PSEUDO_DIFF = 10083, 10106, 12529


@dataclass
class Model:
    product: str
    inputs: int
    ranges: tuple
    most_rate: float
    timebase: float
    bits: int
    simultaneous: bool = False
    iepe: tuple = ()

    def rate_for(self, wanted):
        divisor = round(self.timebase / wanted)
        return self.timebase / (min(divisor, 31) if self.simultaneous else divisor)

    def modes_of(self, index):
        return (
            [PSEUDO_DIFF]
            if self.simultaneous
            else [RSE, DIFF]
            if index < self.inputs // 2
            else [RSE]
        )


USB_6008 = Model("USB-6008", 8, (1, 1.25, 2, 2.5, 4, 5, 10, 20), 10_000, 24e6, 12)
NI_9234 = Model("9234", 4, (5,), 51_200, 51_200, 24, simultaneous=True, iepe=(0.0, 0.002))


@dataclass
class Bench:
    """What a test sets and sees. `signal(input, times)` gives the volts at an input."""

    signal: object
    model: Model = field(default_factory=lambda: USB_6008)
    plugged: bool = True
    reserved: bool = False
    convert_rate: float | None = None
    failing_reads: list = field(default_factory=list)
    on_lines: object = None
    speed: float = float("inf")
    clock: float = 0.0
    tasks: list = field(default_factory=list)
    channel_settings: dict = field(default_factory=dict)


def _unsupported():
    return DaqError("The device does not have this property.", -200452)


def _either(table, attribute):
    if attribute not in table:
        raise _unsupported()
    return table[attribute]


class Driver:
    """Its public methods are those of nidaqmx's interpreter, with the same parameters."""

    def __init__(self, bench):
        self._bench = bench

    def _device(self, name):
        if not self._bench.plugged or name.split("/")[0] != "Dev1":
            raise DaqError("Device identifier is invalid.", -200220)
        return self._bench.model

    def get_system_info_attribute_string(self, attribute):
        return "Dev1" * self._bench.plugged

    def get_device_attribute_string(self, device_name, attribute):
        model = self._device(device_name)
        lines = "" if model.simultaneous else "Dev1/port0/line0:7, Dev1/port1/line0:3"
        return _either(
            {0x631: model.product, 0x231E: f"Dev1/ai0:{model.inputs - 1}", 0x2322: lines}, attribute
        )

    def get_device_attribute_bool(self, device_name, attribute):
        return _either({0x298F: self._device(device_name).simultaneous}, attribute)

    def get_device_attribute_double(self, device_name, attribute):
        return _either({0x298D: float(self._device(device_name).most_rate)}, attribute)

    def get_device_attribute_double_array(self, device_name, attribute):
        model = self._device(device_name)
        ranges = [float(sign * volts) for volts in model.ranges for sign in (-1, 1)]
        return _either(
            {0x2990: ranges} | ({0x29CB: list(model.iepe)} if model.iepe else {}), attribute
        )

    def get_physical_chan_attribute_int32(self, physical_channel, attribute):
        modes = self._device(physical_channel).modes_of(int(physical_channel.rpartition("ai")[2]))
        return _either(
            {0x2342: sum({RSE: 1, DIFF: 4, PSEUDO_DIFF: 8}[mode] for mode in modes)}, attribute
        )

    def create_task(self, session_name):
        task = SimpleNamespace(
            inputs={}, lines=[], rate=0.0, running=False, name=f"task {id(object())}"
        )
        self._bench.tasks.append(task)
        return task, True

    def clear_task(self, task):
        self._bench.tasks[:] = [other for other in self._bench.tasks if other is not task]

    def get_task_attribute_string(self, task, attribute):
        return task.name if attribute == 0x1276 else ", ".join([*task.inputs, *task.lines])

    def internal_get_last_created_chan(self):
        raise NotImplementedError

    def create_ai_voltage_chan(
        self,
        task,
        physical_channel,
        name_to_assign_to_channel,
        terminal_config,
        min_val,
        max_val,
        units,
        custom_scale_name,
    ):
        model, index = self._device(physical_channel), int(physical_channel.rpartition("ai")[2])
        if index >= model.inputs:
            raise DaqError("Physical channel does not exist.", -200170)
        ranges = [r for r in ((10,) if terminal_config == RSE else model.ranges) if r >= max_val]
        if not ranges or terminal_config not in model.modes_of(index):
            raise DaqError(
                f"Requested value is not supported. Maximum Value: {max(model.ranges)}", -200077
            )
        task.inputs[physical_channel] = (index, float(ranges[0]))

    def get_chan_attribute_double(self, task, channel, attribute):
        return _either({0x1815: task.inputs[channel][1]}, attribute)

    def get_chan_attribute_int32(self, task, channel, attribute):
        return _either({0x187F: 10100 if task.inputs else 10153}, attribute)

    def set_chan_attribute_int32(self, task, channel, attribute, value):
        self._bench.channel_settings[channel, attribute] = value

    def set_chan_attribute_double(self, task, channel, attribute, value):
        self._bench.channel_settings[channel, attribute] = value

    def cfg_samp_clk_timing(self, task, rate, source, active_edge, sample_mode, samps_per_chan):
        assert sample_mode == 10123, "sampling must be continuous"
        task.rate = self._bench.model.rate_for(rate)

    def set_buffer_attribute_uint32(self, task, attribute, value):
        task.buffer = value

    def get_timing_attribute_double(self, task, attribute):
        return _either(
            {0x1344: task.rate}
            | ({0x1848: self._bench.convert_rate} if self._bench.convert_rate else {}),
            attribute,
        )

    def task_control(self, task, action):
        model = self._bench.model
        if task.rate * (1 if model.simultaneous else len(task.inputs)) > model.most_rate:
            raise DaqError("Sample rate exceeds the maximum for this number of channels.", -200081)

    def start_task(self, task):
        if self._bench.reserved or any(other.running for other in self._bench.tasks):
            raise DaqError("The specified resource is reserved.", -50103)
        task.running = True

    def get_read_attribute_uint32(self, task, attribute):
        return _either({0x217B: len(task.inputs)}, attribute)

    def read_analog_f64(self, task, num_samps_per_chan, timeout, fill_mode, read_array):
        bench, model = self._bench, self._bench.model
        assert task.running and read_array.dtype == np.float64 and read_array.flags.c_contiguous
        if not bench.plugged or bench.failing_reads:
            bench.clock += 0.0173  # the shaft turns on, unseen
            raise DaqReadError(
                "The read failed.", bench.failing_reads.pop(0) if bench.plugged else -88705, 0
            )
        times = bench.clock + np.arange(num_samps_per_chan) / task.rate
        slot = 0 if model.simultaneous else 1 / (bench.convert_rate or task.rate * len(task.inputs))
        for row, (index, span) in enumerate(task.inputs.values()):
            step = 2 * span / 2**model.bits
            read_array[row] = np.clip(
                np.round(bench.signal(index, times + row * slot) / step) * step, -span, span - step
            )
        bench.clock += num_samps_per_chan / task.rate
        time.sleep(num_samps_per_chan / task.rate / bench.speed)
        return read_array, num_samps_per_chan

    def create_do_chan(self, task, lines, name_to_assign_to_lines, line_grouping):
        self._device(lines)
        task.lines.append(lines)

    def get_write_attribute_uint32(self, task, attribute):
        return _either({0x217F: 1, 0x217E: len(task.lines)}, attribute)

    def write_digital_lines(
        self, task, num_samps_per_chan, auto_start, timeout, data_layout, write_array
    ):
        self._device("Dev1")
        self._bench.on_lines(
            {
                line.partition("/")[2]: bool(level)
                for line, level in zip(task.lines, write_array.ravel(), strict=True)
            }
        )
        return num_samps_per_chan


def install(monkeypatch, signal, **settings):
    bench = Bench(signal, **settings)
    driver = Driver(bench)
    monkeypatch.setattr("nidaqmx.utils._select_interpreter", lambda *_, **__: driver)
    return bench
