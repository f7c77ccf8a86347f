import numpy as np
import pytest

from heavyspot.core.errors import InputError
from heavyspot.core.signal import Edge, Tachometer, measure
from support import at, near
from support.signals import pulses, shaft, turns_at, wave

TRUE = at(2.0, 131.0)


@pytest.mark.parametrize("lag", [0, 45, 131, 270])
def test_the_lag_is_the_angle_from_the_pulse_to_the_next_peak(lag):
    time, turns = shaft(rpm=1483)
    reading = measure(time, wave(turns, at(2, lag)), pulses(turns))
    assert reading.vectors[0] == near(at(2, lag), 0.003)
    assert reading.rpm == pytest.approx(1483, rel=1e-4)
    assert reading.revolutions == 98


def test_harmonics_hum_offset_and_a_wandering_speed_leave_the_1x_alone():
    time, turns = shaft(rpm=1483, wander=0.015)
    others = wave(turns, 3, 2) + wave(turns, 2j, 3) + np.sin(2 * np.pi * 50 * time) + 40 + time
    reading = measure(time, wave(turns, TRUE) + others, pulses(turns))
    assert reading.vectors[0] == near(TRUE, 0.01)
    assert reading.warnings == ()


def test_an_uneven_time_column_is_used_as_it_is():
    steps = np.random.default_rng(0).choice([2e-4, 3e-4, 9e-4], 9000)
    time = np.cumsum(steps * np.linspace(0.6, 1.4, steps.size))
    turns = turns_at(time)
    reading = measure(time, wave(turns, TRUE), pulses(turns, 0.2))
    assert reading.vectors[0] == near(TRUE, 0.01)
    assert reading.rpm == pytest.approx(1500, rel=1e-3)


@pytest.mark.parametrize(
    ("duty", "edge", "turn"),
    [
        (0.1, Edge.RISING, 0),
        (0.55, Edge.RISING, 0),
        (0.7, Edge.FALLING, 0.7),
        (0.9, Edge.FALLING, 0.9),
    ],
)
def test_the_reference_edge_starts_the_shorter_state(duty, edge, turn):
    time, turns = shaft(rpm=1483)
    reading = measure(time, wave(turns, TRUE), pulses(turns, duty))
    assert reading.edge is edge
    assert reading.vectors[0] == near(TRUE * at(1, -360 * turn), 0.005)


def test_a_stated_edge_overrides_the_default():
    time, turns = shaft(rpm=1483)
    reading = measure(time, wave(turns, TRUE), pulses(turns, 0.25), Tachometer(edge=Edge.FALLING))
    assert reading.vectors[0] == near(TRUE * at(1, -90), 0.005)


def test_a_channel_sampled_late_is_put_back():
    time, turns = shaft(rpm=2990)
    late = wave(turns_at(time + 2e-4, 2990), TRUE)
    assert measure(time, late, pulses(turns), delays=[2e-4]).vectors[0] == near(TRUE, 0.005)


def test_a_missed_pulse_is_bridged_and_placed_in_time():
    time, turns = shaft()
    reading = measure(time, wave(turns, TRUE), pulses(turns) * (turns // 1 != 50))
    assert reading.rpm == pytest.approx(1500, rel=1e-3)
    assert reading.vectors[0] == near(TRUE, 0.03)
    [warning] = reading.warnings
    assert warning.code == "irregular-pulses"
    assert warning.details["time_s"] == pytest.approx((50 - 0.37) / 25, abs=0.002)


def test_a_run_up_is_not_passed_off_as_steady():
    time = np.arange(13200) / 3300
    turns = 15 * time + 2 * time**2
    assert [w.code for w in measure(time, wave(turns, TRUE), pulses(turns)).warnings] == [
        "unsteady-speed"
    ]


@pytest.mark.parametrize("kind", ["flat", "noise", "two pulses"])
def test_a_useless_tachometer_is_refused(kind):
    time, turns = shaft()
    tach = {
        "flat": np.zeros(time.size),
        "noise": np.random.default_rng(1).normal(size=time.size),
        "two pulses": pulses(turns) * (turns < 2.5),
    }[kind]
    with pytest.raises(InputError, match="tachometer"):
        measure(time, wave(turns, TRUE), tach)


def test_the_radius_holds_the_truth_about_95_times_in_100():
    time, turns = shaft(2, rpm=1483)
    noise = np.random.default_rng(2).normal(0, 4, (600, time.size))
    reading = measure(time, wave(turns, TRUE) + noise, pulses(turns))
    assert 0.92 <= np.mean(np.abs(reading.vectors - TRUE) <= reading.radius_95) <= 0.98


def test_samples_that_share_their_time_are_refused():
    time, turns = shaft()
    with pytest.raises(InputError, match="same time"):
        measure(np.floor(time), wave(turns, TRUE), pulses(turns))
