import numpy as np
import pytest

from heavyspot.core.signal import Block, Tachometer
from heavyspot.core.signal.meter import Meter
from support import at, near
from support.signals import pulses, shaft, wave


def feed(meter, time, turns, vector, first=0):
    for start in range(0, time.size, 330):
        part = slice(start, start + 330)
        meter.add(
            Block(first + start, time[part], wave(turns[part], vector)[None], pulses(turns[part]))
        )
        live = meter.look()
    return live


def test_the_scope_starts_at_a_pulse_and_shows_three_turns():
    live = feed(Meter(Tachometer()), *shaft(2, 1483), at(1, 90))
    turns, signal = live.sweep.turns, live.sweep.channels[0]
    assert (turns[0], turns[-1]) == pytest.approx((0, 3), abs=0.01)
    assert turns[np.argmax(signal[turns < 1])] == pytest.approx(0.25, abs=0.015)


def test_no_reading_spans_a_gap():
    meter, (time, turns) = Meter(Tachometer()), shaft(4, 1483)
    feed(meter, time[:6600], turns[:6600], 5)
    feed(meter, time[9900:], turns[9900:], 1j, first=9900)
    assert meter.gaps == 1
    assert meter.read(meter.recent(4)).vectors[0] == near(1j, 0.01)


def test_a_speed_that_still_climbs_is_not_steady():
    time = np.arange(9900) / 3300
    assert feed(Meter(Tachometer()), time, 20 * time + time**2, 1).steady_seconds < 0.3
    assert feed(Meter(Tachometer()), *shaft(4), 1).steady_seconds > 3


def test_pulses_that_stop_give_no_stale_reading():
    time, turns = shaft(3)
    live = feed(Meter(Tachometer()), time, np.minimum(turns, 50.5), 1)
    assert live.reading is None
    assert "stopped" in live.trouble
