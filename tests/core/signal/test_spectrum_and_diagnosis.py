import numpy as np
import pytest

from heavyspot.core.signal import Block, Tachometer
from heavyspot.core.signal.block import joined
from heavyspot.core.signal.capture import Settling
from heavyspot.core.signal.diagnosis import Fault, _from_sweep, diagnose
from heavyspot.core.signal.meter import Meter
from heavyspot.core.signal.severity import overall_velocity, zone
from heavyspot.core.signal.shaft import find_revolutions
from heavyspot.core.signal.spectrum import differentiated, order_spectrum, spectrum
from heavyspot.core.signal.turns import Turns, track
from heavyspot.core.units import Quantity
from heavyspot.hardware import simulator
from support.signals import pulses, shaft, wave


def orders_of(time, signal, tach):
    return order_spectrum(time, signal, find_revolutions(time, tach, Tachometer()))


def test_orders_stay_sharp_while_the_speed_wanders():
    time, turns = shaft(6, 1483, wander=0.02)
    orders = orders_of(time, wave(turns, 2) + wave(turns, 0.5j, 7), pulses(turns))
    assert (orders.line(1), orders.line(7), orders.line(6.8)) == pytest.approx(
        (2, 0.5, 0), abs=0.015
    )


def test_overall_velocity_counts_10_to_1000_hz_of_an_acceleration():
    time = np.arange(40000) / 10000
    sines = {3: 0.05, 24.7: 0.003, 310.3: 0.004, 2000: 0.05}
    signal = sum(
        2 * np.pi * hz * size * np.sqrt(2) * np.sin(2 * np.pi * hz * time)
        for hz, size in sines.items()
    )
    assert overall_velocity(spectrum(time, signal).differentiated(-1), 1480) == pytest.approx(
        0.005, rel=0.005
    )


@pytest.mark.parametrize(("mm_s", "letter"), [(1.4, "A"), (2.8, "B"), (3.0, "C"), (4.6, "D")])
def test_zones_are_those_of_the_table_and_a_boundary_counts_low(mm_s, letter):
    assert zone(mm_s / 1000, "15 to 300 kW, rigid") == letter


def test_twice_integrated_an_acceleration_is_its_displacement():
    time, turns = shaft(3, 1483)
    displacement = differentiated(time, 5 - (1483 * np.pi / 30) ** 2 * wave(turns, 1j), -2, 10)
    assert displacement[3000:7000] == pytest.approx(wave(turns, 1j)[3000:7000], abs=0.005)


def test_balancing_removes_only_the_1x_share():
    time, turns = shaft(4, 1483)
    found = diagnose(
        orders_of(time, wave(turns, 4) + wave(turns, 3, 2), pulses(turns)), 1483, Quantity.VELOCITY
    )
    assert found.removable == pytest.approx(1 - 3 / 5, abs=0.005)
    assert "the 2X is 75 % of the 1X" in found.findings[0].message


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
@pytest.mark.parametrize(
    "fault", ["NONE", "MISALIGNMENT", "LOOSENESS", "RUB", "WHIRL", "RESONANCE", "BOW"]
)
def test_each_simulated_fault_is_named_and_a_sound_machine_has_none(fault, seed):
    machine = simulator.Simulator(seed, float("inf"), simulator.Fault[fault])
    machine.start()
    samples = joined([machine.read() for _ in range(220)])
    steady, sweep = samples.between(8), track([samples], Tachometer())
    found = {
        finding.fault
        for channel, signal in enumerate(steady.channels)
        for finding in diagnose(
            orders_of(steady.time, signal, steady.tach), 1480, Quantity.ACCELERATION, sweep, channel
        ).findings
    }
    assert found == ({Fault[fault]} if fault != "NONE" else set())


def captured(machine):
    meter, settling, said = Meter(Tachometer()), Settling(1480, 0.0, np.inf), []
    machine.start()
    while True:
        for _ in range(2):
            meter.add(machine.read())
        capture = settling.advance(meter, live := meter.look(), at_once=False)
        said.append(capture.waiting_for)
        if capture.is_over:
            return capture.reading, live.time, " ".join(said)


def test_a_capture_waits_while_the_rotor_warms_up():
    _, soon, _ = captured(simulator.Simulator(2, float("inf")))
    reading, late, said = captured(simulator.Simulator(2, float("inf"), simulator.Fault.WARMING))
    assert soon < 11 < 20 < late
    assert "Still drifting by" in said
    assert reading.warnings == ()


def test_a_capture_beside_a_neighbour_names_the_beat_and_is_still_true():
    machine = simulator.Simulator(2, float("inf"), simulator.Fault.NEIGHBOUR)
    reading, _, _ = captured(machine)
    assert [warning.code for warning in reading.warnings] == ["beat"]
    assert np.abs(reading.vectors) == pytest.approx(
        np.abs(captured(simulator.Simulator(2, float("inf")))[0].vectors), rel=0.03
    )


@pytest.mark.parametrize(
    ("order", "fault"), [(0.27, Fault.INSTABILITY), (4.63, Fault.ASYNCHRONOUS)]
)
def test_a_line_at_no_multiple_of_the_speed_is_named(order, fault):
    time, turns = shaft(4, 1483)
    found = diagnose(
        orders_of(time, wave(turns, 4) + wave(turns, 3, order), pulses(turns)), 1483, None
    )
    assert [finding.fault for finding in found.findings] == [fault]


def test_a_live_encoder_with_no_index_is_refused():
    time, turns = shaft(6, 1483)
    meter, settling = Meter(Tachometer(8)), Settling(None, 0.0, np.inf)
    samples = Block(0, time, wave(turns, 1)[None], pulses(8 * turns, 0.4))
    for start in range(0, time.size, 330):
        meter.add(samples.part(start, start + 330))
        capture = settling.advance(meter, meter.look(), at_once=False)
    assert "no index" in capture.error


@pytest.mark.parametrize("critical", [0.35, 0.45, 0.5, 0.55, 0.7])
@pytest.mark.parametrize("bow", [0, 0.8])
def test_an_early_critical_is_no_bow_and_hides_none(critical, bow):
    speeds = np.r_[np.linspace(0.08, 1, 120), np.ones(20)]
    ratio = speeds / critical
    # Jeffcott's rotor, bowed, as velocity; phase is lag.
    vectors = speeds * (bow + 1j * ratio**2) / (1 - ratio**2 - 0.1j * ratio)
    vectors += np.random.default_rng(0).normal(size=(speeds.size, 2)) @ [0.002, 0.002j]
    periods = 0.02 / speeds
    sweep = Turns(np.cumsum(periods), periods, np.ones(speeds.size, bool), vectors[None], None)
    found = [each.fault for each in _from_sweep(sweep, 0, 3000, 1)]
    assert (Fault.BOW in found) == bool(bow)
