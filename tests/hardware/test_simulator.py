import numpy as np
import pytest

from heavyspot.core.errors import InputError
from heavyspot.core.signal import measure
from heavyspot.core.units import Quantity
from heavyspot.hardware.simulator import Simulator
from heavyspot.hardware.simulator.sampling import ACCELEROMETER, DELAYS
from support import at, near


def machine(seed=1):
    return Simulator(seed, speed=float("inf"))


def sample(simulator, seconds):
    blocks = [simulator.read() for _ in range(round(seconds * 20))]
    return [
        np.concatenate([getattr(b, part) for b in blocks], axis=-1)
        for part in ("time", "channels", "tach")
    ]


def velocities(simulator, weights=None, **running):
    simulator.stop()
    while not simulator.is_stopped:
        simulator.read()
    simulator.fit_weights(weights or {})
    simulator.start(**running)
    sample(simulator, 8)
    reading = measure(*sample(simulator, 3), delays=DELAYS)
    return np.array(
        [ACCELEROMETER.motion(v, Quantity.VELOCITY, reading.rpm) for v in reading.vectors]
    )


def test_it_samples_as_a_usb_6008_does():
    simulator = machine()
    simulator.start()
    time, channels, _ = sample(simulator, 5)
    assert np.diff(time) == pytest.approx(1 / 3300)
    assert channels * 1024 == pytest.approx(np.round(channels * 1024))  # 4 V in 4096 steps


def test_a_seed_is_one_machine():
    assert np.array_equal(velocities(machine(3)), velocities(machine(3)))
    assert velocities(machine(3)) != near(velocities(machine(4)), 0.2)


@pytest.mark.parametrize("seed", [1, 2])
def test_the_integrated_motion_settles_on_the_frequency_response(seed):
    simulator = machine(seed)
    assert np.abs(velocities(simulator)) == near(simulator.true_velocity()[:2], 0.03)


def test_far_below_resonance_the_rotor_moves_towards_its_heavy_spot():
    simulator = machine()
    weights = dict(enumerate(simulator.true_correction() + at(0.2, 70)))
    lags = np.angle(velocities(simulator, weights, rpm=300), deg=True)
    assert lags == pytest.approx([70 - 90] * 2, abs=5)  # velocity leads displacement by 90°


def test_a_weight_in_one_plane_moves_both_bearings_and_turns_with_it():
    simulator = machine()
    bare = velocities(simulator)
    effect, turned = (velocities(simulator, {0: at(0.01, angle)}) - bare for angle in (0, 30))
    assert np.abs(effect).min() > 0.1 * np.abs(effect).max()
    assert np.linalg.norm(turned - effect * at(1, 30)) < 0.04 * np.linalg.norm(effect)


def test_the_true_correction_leaves_next_to_nothing():
    simulator = machine()
    before = np.abs(velocities(simulator)).max()
    assert (
        np.abs(velocities(simulator, dict(enumerate(simulator.true_correction())))).max()
        < 0.02 * before
    )


def test_runs_scatter_a_little_and_heat_and_load_change_them_more():
    simulator = machine()
    first, again, hot, loaded = (
        velocities(simulator, **how) for how in ({}, {}, {"hot": True}, {"loaded": True})
    )
    changes = [
        np.linalg.norm(other - first) / np.linalg.norm(first) for other in (again, hot, loaded)
    ]
    assert 0.001 < changes[0] < 0.03 < min(changes[1:])


def test_a_coast_down_passes_a_resonance():
    simulator = machine()
    simulator.fit_weights(dict(enumerate(simulator.true_correction() + 0.01)))
    simulator.start()
    sample(simulator, 8)
    simulator.stop()
    readings = [measure(*sample(simulator, 0.35)) for _ in range(6)]
    peak = max(readings, key=lambda reading: abs(reading.vectors[0]))
    assert 800 < peak.rpm < 1050
    assert abs(peak.vectors[0]) > 1.3 * abs(readings[0].vectors[0])


def test_the_signal_carries_harmonics_hum_and_a_wandering_speed():
    simulator = machine()
    _, still, _ = sample(simulator, 2)
    assert np.argmax(np.abs(np.fft.rfft(still[0] - still[0].mean()))) / 2 == 50
    simulator.start()
    sample(simulator, 8)
    speeds = [measure(*sample(simulator, 1)).rpm for _ in range(10)]
    assert 0.5 < np.ptp(speeds) < 20
    spectrum = np.abs(np.fft.rfft(sample(simulator, 2)[1][0]))
    assert spectrum[340:351].max() > 8 * np.median(spectrum)  # the seventh order, at 173 Hz


def test_weights_go_on_only_when_it_stands_still():
    simulator = machine()
    simulator.start()
    sample(simulator, 3)
    simulator.stop()
    with pytest.raises(InputError, match="turning"):
        simulator.fit_weights({0: 0.001})
    assert not simulator.weights.any()
