"""The 1X stays within 3 % as a vector, whatever the field does to the signals."""

import numpy as np
import pytest
from scipy.signal import butter, lfilter

from heavyspot.core.errors import InputError
from heavyspot.core.signal import Tachometer, measure
from support import at, near
from support.signals import pulses, shaft, wave

TRUE, RATE = at(2.0, 131.0), 3300


def coupled(signal, corner_hz):
    return lfilter(*butter(1, corner_hz, "high", fs=RATE), signal)


def strays(turns, random, share):
    """Glints of the mark's own height, anywhere but next to it."""
    count = int(turns[-1]) + 1
    places = np.where(random.random(count) < share, random.uniform(0.15, 0.88, count), 9)
    return 5.0 * (np.abs(turns % 1 - places[turns.astype(int)]) < 0.015)


def kept(turns, random, share):
    return (random.random(int(turns[-1]) + 1) > share)[turns.astype(int)]


def spiked(signal, random):
    signal[random.integers(signal.size) + np.arange(-2, 0)] = random.choice([-80, 80])
    return signal


TACHOMETERS = {
    "wide": lambda t, r: pulses(t, 0.5),
    "negative on a bias": lambda t, r: -9 - pulses(t) + r.normal(0, 0.05, t.size),
    "AC coupled, narrow": lambda t, r: coupled(pulses(t, 0.05), 20) + r.normal(0, 0.03, t.size),
    "AC coupled, wide": lambda t, r: coupled(pulses(t, 0.3), 20) + r.normal(0, 0.03, t.size),
    "AC coupled, square": lambda t, r: coupled(pulses(t, 0.5), 60) + r.normal(0, 0.05, t.size),
    "AC coupled, inverted": lambda t, r: coupled(-pulses(t, 0.2), 5),
    "noise": lambda t, r: pulses(t) + r.normal(0, 0.5, t.size),
    "heavy noise": lambda t, r: pulses(t, 0.15) + r.normal(0, 1.2, t.size),
    "hum": lambda t, r: pulses(t) + 0.7 * np.sin(np.arange(t.size) * 2 * np.pi * 50 / RATE),
    "a few missed": lambda t, r: pulses(t) * kept(t, r, 0.05),
    "many missed": lambda t, r: pulses(t) * kept(t, r, 0.25),
    "a few strays": lambda t, r: pulses(t) + strays(t, r, 0.05),
    "many strays": lambda t, r: pulses(t) + strays(t, r, 0.5),
    "missed and strays": lambda t, r: pulses(t) * kept(t, r, 0.1) + strays(t, r, 0.15),
    "a keyway that shines each turn": lambda t, r: pulses(t) + pulses(t - 0.3, 0.03),
    "a fainter spot opposite": lambda t, r: pulses(t) + 0.75 * pulses(t - 0.5),
    "a spike": lambda t, r: spiked(pulses(t), r),
}


@pytest.mark.parametrize("rpm", [607, 1483, 2957])
@pytest.mark.parametrize("kind", TACHOMETERS)
def test_a_poor_tachometer_still_gives_the_1x(kind, rpm):
    for seed in range(3):
        random, (time, turns) = np.random.default_rng(seed), shaft(6, rpm, wander=0.005)
        signal = wave(turns, TRUE) + wave(turns, 1, 2) + random.normal(0, 0.3, time.size)
        reading = measure(time, signal, TACHOMETERS[kind](turns, random))
        assert reading.vectors[0] == near(TRUE, 0.03)
        assert reading.rpm == pytest.approx(rpm, rel=0.005)


@pytest.mark.parametrize("lost", [3, 17, 88, 140, 500])
def test_samples_lost_without_notice_do_no_harm(lost):
    time, turns = shaft(6, 1483)
    turns = np.delete(turns, [*range(5000, 5000 + lost), *range(13000, 13000 + lost)])
    reading = measure(time[: turns.size], wave(turns, TRUE), pulses(turns))
    assert (reading.vectors[0], reading.rpm) == (near(TRUE, 0.01), pytest.approx(1483, rel=0.003))


@pytest.mark.parametrize("rpm", [311, 607, 1483, 2957])
@pytest.mark.parametrize("wander", [0, 0.005])
def test_an_equally_strong_neighbour_8_per_cent_faster_is_named_and_averaged_out(rpm, wander):
    time, turns = shaft(8, rpm, wander=wander)
    for phase in range(0, 360, 60):
        reading = measure(
            time, wave(turns, TRUE) + wave(1.08 * rpm / 60 * time, at(2, phase)), pulses(turns)
        )
        assert reading.vectors[0] == near(TRUE, 0.03)
        [beat] = reading.warnings
        assert (beat.code, beat.details["rpm"]) == ("beat", pytest.approx(1.08 * rpm, rel=0.01))


def test_harmonics_ten_times_the_1x_and_a_wild_drift_do_no_harm():
    time, turns = shaft(8, 1483, wander=0.01)
    others = (
        sum(wave(turns, at(20, 40 * order), order) for order in range(2, 7))
        + 90 * np.exp(-time)
        + 30 * np.sin(time)
    )
    assert measure(time, wave(turns, TRUE) + others, pulses(turns)).vectors[0] == near(TRUE, 0.03)


@pytest.mark.parametrize("smoothing", [1, 5, 30, 150])
def test_noise_is_never_taken_for_pulses(smoothing):
    time, turns = shaft(4)
    for seed in range(15):
        noise = np.convolve(
            np.random.default_rng(seed).normal(size=time.size), np.hanning(smoothing + 2), "same"
        )
        with pytest.raises(InputError, match="tachometer"):
            measure(time, wave(turns, TRUE), noise)


def test_mains_hum_on_the_tachometer_is_named():
    time, turns = shaft(2)
    assert "tach-like-hum" in [
        w.code for w in measure(time, wave(turns, 1), np.sin(100 * np.pi * time)).warnings
    ]


INDEXES = {
    "taller": lambda tooth, within: (within < 0.4) * np.where(tooth == 0, 9, 4),
    "wider": lambda tooth, within: 5.0 * (within < np.where(tooth == 0, 0.7, 0.3)),
    "after a gap": lambda tooth, within: 5.0 * (within < 0.4) * (tooth != tooth.max()),
}


@pytest.mark.parametrize("teeth", [8, 30, 120])
@pytest.mark.parametrize("index", INDEXES)
def test_an_encoders_index_gives_the_phase(index, teeth):
    time, turns = shaft(3, 907, rate=25600, wander=0.01)
    tach = INDEXES[index]((turns % 1 * teeth).astype(int), turns * teeth % 1)
    reading = measure(time, wave(turns, TRUE), tach, Tachometer(teeth))
    assert (reading.vectors[0], reading.warnings) == (near(TRUE, 0.01), ())


@pytest.mark.parametrize("teeth", [2, 30, 360])
def test_with_no_index_phase_counts_from_the_first_pulse_even_past_a_missed_one(teeth):
    time, turns = shaft(9, 907, rate=25600, wander=0.01)
    tach = pulses(turns * teeth, 0.45) * (turns * teeth // 1 != 40 * teeth + 1)
    reading = measure(time, wave(turns, TRUE), tach, Tachometer(teeth))
    assert reading.vectors[0] == near(TRUE * at(1, -360 * np.ceil(0.37 * teeth) / teeth), 0.02)
    assert "no-index" in [warning.code for warning in reading.warnings]


def test_20_db_under_noise_the_error_is_near_the_cramer_rao_bound_and_the_radius_holds():
    time, turns = shaft(4, 1483, wander=0.02)
    sigma = 10 * abs(TRUE) / np.sqrt(2)
    noise = np.random.default_rng(5).normal(0, sigma, (800, time.size))
    reading = measure(time, wave(turns, TRUE) + noise, pulses(turns))
    errors = np.abs(reading.vectors - TRUE)
    assert np.sqrt(np.mean(errors**2)) <= 1.15 * 2 * sigma / np.sqrt(time.size)
    assert 0.93 <= np.mean(errors <= reading.radius_95) <= 0.97
    assert reading.warnings == ()


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda signal, time: np.clip(signal, -1.7, 1.7), "clipping"),
        (lambda signal, time: np.minimum(signal, 1.9), "clipping"),
        (lambda signal, time: 1.4 + np.round(signal - signal[::-1] + 0.3) / 1000, "open-input"),
        (lambda signal, time: signal * (1 + 0.03 * time), "drifting"),
        (lambda signal, time: np.round(signal * 10) / 10, None),
    ],
)
def test_a_spoilt_input_is_named(spoil, code):
    time, turns = shaft(4, 1483)
    signal = wave(turns, TRUE) + np.random.default_rng(0).normal(0, 0.02, time.size)
    warnings = measure(time, [signal, spoil(signal, time)], pulses(turns)).warnings
    assert [(w.code, w.details["channel"]) for w in warnings][:1] == ([(code, 2)] if code else [])


def test_a_long_recording_in_windows_reads_as_a_short_one_does():
    time, turns = shaft(12, 743, rate=51200, wander=0.01)
    reading = measure(time, wave(turns, TRUE), pulses(turns))
    assert (reading.vectors[0], reading.warnings) == (near(TRUE, 0.001), ())
    assert reading.revolutions == int(turns[-1]) - 1


@pytest.mark.parametrize("duty", [0.16, 0.21, 0.79])
def test_pulses_of_a_sample_or_two_are_not_taken_for_noise(duty):
    time, turns = shaft(5, 8470, rate=952)
    reading = measure(time, wave(turns, TRUE), pulses(turns, duty))
    assert (abs(reading.vectors[0]), reading.rpm) == pytest.approx((2, 8470), rel=0.01)
