import threading
from itertools import pairwise

import numpy as np
import pytest

from heavyspot.core.signal import Block
from heavyspot.hardware import SourceError, SourceInfo
from heavyspot.hardware.acquisition import Acquisition
from heavyspot.hardware.monitor import Monitor
from heavyspot.hardware.playback import Playback
from heavyspot.hardware.simulator import Simulator
from support import at, near
from support.signals import pulses, shaft, wave


class Counter:
    """Gives `count` blocks of one sample, and then fails."""

    def __init__(self, count, can_wait=False, failure=None):
        self.count, self.can_wait, self.given = count, can_wait, 0
        self.failure = failure or SourceError("The cable is out.")
        self.threads, self.closed = set(), False

    def open(self):
        return SourceInfo("Counter", 20, ("1",), (None,), can_wait=self.can_wait)

    def read(self):
        self.threads.add(threading.current_thread())
        if self.given == self.count:
            raise self.failure
        self.given += 1
        return Block(self.given, np.array([self.given / 20]), np.zeros((1, 1)), np.zeros(1))

    def close(self):
        self.closed = True


def indices(acquisition):
    return [block.first_index for block in iter(acquisition.take, None)]


def playback(vector, seconds):
    time, turns = shaft(seconds, 1483)
    samples = Block(0, time, wave(turns, vector)[None], pulses(turns))
    return Playback("r", samples, ("1",), (None,), speed=float("inf"))


@pytest.fixture
def monitor_of():
    started = []

    def start(source):
        started.append(Monitor(source))
        started[-1].start()
        return started[-1]

    yield start
    for monitor in started:
        monitor.stop()
        monitor.join()


def test_a_full_buffer_loses_its_oldest_blocks():
    source = Counter(50)
    acquisition = Acquisition(source, capacity=8)
    acquisition.start()
    acquisition.join()
    assert indices(acquisition) == list(range(43, 51))
    assert len(source.threads) == 1
    assert threading.current_thread() not in source.threads


def test_a_source_that_can_wait_loses_nothing():
    acquisition = Acquisition(Counter(50, can_wait=True), capacity=8)
    acquisition.start()
    assert indices(acquisition) == list(range(1, 51))


@pytest.mark.parametrize(
    "failure", [SourceError("The cable is out."), OSError("The cable is out.")]
)
def test_a_failed_source_is_closed_and_says_why(qtbot, monitor_of, failure):
    monitor = monitor_of(source := Counter(3, failure=failure))
    monitor.start_capture()
    qtbot.waitUntil(lambda: bool(monitor.failure))
    assert source.closed
    assert "The cable is out." in monitor.capture.error


def test_playback_starts_again_with_a_gap():
    source = playback(1, 0.5)
    source.open()
    blocks = [source.read()]
    while blocks[-1].time[-1] < 1.3:
        blocks.append(source.read())
    assert sum(b.first_index != a.next_index for a, b in pairwise(blocks)) == 2
    assert (np.diff(np.concatenate([block.time for block in blocks])) > 0).all()


@pytest.mark.parametrize("seconds", [1.0, 8.0])
def test_a_recording_played_back_reads_as_it_was_made(qtbot, monitor_of, seconds):
    monitor = monitor_of(playback(at(2, 40), seconds))
    monitor.start_capture()
    qtbot.waitUntil(lambda: monitor.capture.reading is not None, timeout=20000)
    assert monitor.capture.reading.vectors[0] == near(at(2, 40), 0.01)


def test_a_capture_waits_out_the_run_up(qtbot, monitor_of):
    monitor = monitor_of(simulator := Simulator(speed=float("inf")))
    monitor.start_capture(1480)
    qtbot.waitUntil(lambda: monitor.capture.waiting_for == "Waiting for the shaft to turn")
    simulator.start(1480)
    qtbot.waitUntil(lambda: monitor.capture.reading is not None, timeout=20000)
    assert monitor.capture.reading.rpm_range == pytest.approx((1480, 1480), rel=0.02)
