"""The real nidaqmx package, on a fake driver."""

import inspect
from dataclasses import replace

import pytest
from nidaqmx._base_interpreter import BaseInterpreter
from nidaqmx.errors import DaqNotFoundError

from heavyspot.core.signal import Tachometer
from heavyspot.core.signal.meter import Meter
from heavyspot.hardware import SourceError
from heavyspot.hardware.acquisition import Acquisition
from heavyspot.hardware.ni.devices import find_devices
from heavyspot.hardware.ni.source import Input, NiSettings, NiSource
from support import answer_of, at, codes_in, command, near
from support.fake_daqmx import NI_9234, Driver, install
from support.signals import pulses, turns_at, wave

RPM, TRUE = 5983, [at(0.8, 40), at(0.5, 200)]
SETTINGS = NiSettings("Dev1", Input("ai2"), (Input("ai0", volts=1), Input("ai1", volts=3)), 3300)


def machine(index, times):
    turns = turns_at(times, RPM)
    return 0.9 * pulses(turns, 0.2) if index == 2 else wave(turns, TRUE[index])


@pytest.fixture
def bench(monkeypatch):
    bench = install(monkeypatch, machine)
    yield bench
    assert not bench.tasks, "a task was left open"


def metered(source, reads=67, between=lambda read: None):
    try:
        meter = Meter(Tachometer(), source.open().delays)
        for read in range(reads):
            between(read)
            meter.add(source.read())
    finally:
        source.close()
    return meter


def assert_true(meter):
    reading = meter.read(meter.recent(60))
    assert list(reading.vectors) == near(TRUE, 0.005)
    assert (reading.rpm, reading.warnings) == (pytest.approx(RPM, rel=2e-4), ())


def failure_of(settings):
    acquisition = Acquisition(NiSource(settings))
    acquisition.start()
    acquisition.join(20)
    return acquisition.failure


def test_the_fake_has_the_packages_own_signatures():
    methods = {
        name: m for name, m in inspect.getmembers(Driver, inspect.isfunction) if name[0] != "_"
    }
    assert methods
    for name, method in methods.items():
        assert list(inspect.signature(method).parameters) == list(
            inspect.signature(getattr(BaseInterpreter, name)).parameters
        )


def test_a_usb_6008_is_found_with_what_it_can_do(bench):
    [device], notices = find_devices()
    assert (device.product, len(device.inputs), len(device.lines), notices) == (
        "USB-6008",
        8,
        12,
        [],
    )
    assert (device.modes[0], device.modes[4], device.minus_terminal("ai1", "DIFF")) == (
        ("DIFF", "RSE"),
        ("RSE",),
        "ai5",
    )
    assert NiSettings.usual(device).rate_hz == 3300
    assert "NI USB-6008" in command("devices").stdout


def test_no_driver_is_told_from_no_device(bench, monkeypatch):
    bench.plugged = False
    assert "no-ni-device" in codes_in(answer_of("devices"))

    def missing(*_, **__):
        raise DaqNotFoundError("no driver")

    monkeypatch.setattr("nidaqmx.utils._select_interpreter", missing)
    assert "no-ni-driver" in codes_in(answer_of("devices"))
    assert "no NI-DAQmx driver. To use an NI device, install it" in failure_of(SETTINGS)


def test_a_device_whose_properties_fail_does_not_break_the_list(bench, monkeypatch):
    monkeypatch.setattr(
        Driver, "get_device_attribute_double_array", lambda self, *_: self._device("gone")
    )
    assert find_devices()[0][0].ranges == (10.0,)


@pytest.mark.parametrize(("convert_rate", "rate"), [(None, 3300), (9090.0, 2000)])
def test_the_multiplexers_delay_is_taken_out(bench, convert_rate, rate):
    bench.convert_rate = convert_rate  # left in, it would turn channel 2 by over 7°
    source = NiSource(replace(SETTINGS, rate_hz=rate))
    assert_true(metered(source))
    assert source.full_scales == (10, 1, 4)


def test_a_coerced_rate_is_read_back_and_iepe_stays_off_the_tachometer(bench):
    bench.model = NI_9234
    [device], _ = find_devices()
    usual = NiSettings.usual(device)
    channels = tuple(replace(channel, iepe=True) for channel in usual.channels)
    assert_true(
        metered(
            NiSource(
                replace(usual, channels=channels, tach=replace(usual.tach, iepe=True), rate_hz=100)
            )
        )
    )
    assert {
        channel for (channel, _), value in bench.channel_settings.items() if value == 0.002
    } == {"Dev1/ai0", "Dev1/ai1"}


@pytest.mark.parametrize("code", [-200279, -200361, -200284])
def test_an_overflow_or_a_time_out_is_a_gap_that_no_reading_spans(bench, code):
    meter = metered(
        NiSource(SETTINGS), 100, lambda read: read == 40 and bench.failing_reads.append(code)
    )
    assert meter.gaps == 1
    assert meter.recent(60).seconds == pytest.approx(1.8, abs=0.01)
    assert_true(meter)


@pytest.mark.parametrize(
    ("state", "changes", "words"),
    [
        ({"failing_reads": [-200279] * 9}, {}, "keeps losing samples"),
        ({"failing_reads": [-200284] * 9}, {}, "stopped sending samples"),
        ({"failing_reads": [-50405]}, {}, "Unplug it, plug it in again"),
        ({"reserved": True}, {}, "Another program is using Dev1"),
        ({"plugged": False}, {}, "Dev1 is not connected"),
        ({}, {"rate_hz": 5000}, "rate is too high"),
        ({}, {"tach": Input("ai9")}, "lacks one of the chosen inputs"),
        ({}, {"tach": Input("ai0")}, "an input of their own"),
        ({}, {"tach": Input("ai2", volts=50)}, "Maximum Value: 20"),
        ({}, {"channels": (Input("ai0", iepe=True),)}, "no IEPE supply"),
    ],
)
def test_a_failure_is_told_in_the_users_terms(bench, state, changes, words):
    vars(bench).update(state)
    assert words in failure_of(replace(SETTINGS, **changes))


def test_it_can_be_unplugged_replugged_and_restarted_again_and_again(bench):
    source = NiSource(SETTINGS)
    for _ in range(5):
        with pytest.raises(SourceError, match="not connected"):
            metered(source, between=lambda read: setattr(bench, "plugged", read < 3))
        assert not bench.tasks
        bench.plugged = True
        assert_true(metered(source))
