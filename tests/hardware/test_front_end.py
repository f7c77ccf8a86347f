"""The front end, simulated from the bits written to the digital lines."""

import numpy as np
import pytest
from scipy.signal import butter, freqs

from heavyspot.core.signal import Tachometer
from heavyspot.core.signal.meter import Meter
from heavyspot.hardware.front_end import FrontEnd, FrontEndSettings
from heavyspot.hardware.ni.source import Input, NiLines, NiSettings, NiSource
from support import at
from support.fake_daqmx import install
from support.signals import pulses, turns_at

INPUTS = NiSettings("Dev1", Input("ai2"), (Input("ai0", volts=4), Input("ai1", volts=4)), 3300)


class Board:
    """An LTC6912-1, two PGA204s and the filters, after their data sheets."""

    def __init__(self, rpm, volts):
        self.rpm, self.volts = rpm, volts
        self.levels = [True] * 9  # the lines idle high
        self.register = self.latched = 0
        self.clocks, self.noise = [], np.random.default_rng(0)

    def write(self, lines):
        was, now = self.levels, [lines[f"port{k // 8}/line{k % 8}"] for k in range(9)]
        clocked_before, clocked = (levels[0] and not levels[2] for levels in (was, now))
        if was[2] and not now[2]:
            self.clocks.append(0)
        if (clocked and not clocked_before) or (was[0] and was[2] and not now[2]):
            assert was[1] == now[1], "DIN moved with the clock"
            self.register = (self.register << 1 | now[1]) & 0xFF
            self.clocks[-1] += 1
        if now[2] and not was[2]:
            self.latched = self.register
        self.levels = now

    def signal(self, index, times):
        turns, hz = turns_at(times, self.rpm), self.rpm / 60
        if index == 2:
            return pulses(turns, 0.2)
        first = -(0, 1, 2, 5, 10, 20, 50, 100)[self.latched >> 4 * index & 15]
        decade, choice = (self.levels[k] + 2 * self.levels[k + 1] for k in (3 + 2 * index, 7))
        gain = first * 10**decade / (1 + 1j * hz / (1e6, 80e3, 10e3, 1e3)[decade])
        for order, corner in ((4, (100, 200, 400, 800)[choice]), (2, 1000)):
            gain *= freqs(*butter(order, corner, analog=True), [hz])[1][0]
        clean = (np.conj(self.volts[index]) * gain * np.exp(2j * np.pi * turns)).real
        return np.clip(
            clean + self.noise.normal(0, 0.002 + 2e-6 * abs(gain), times.size), -4.6, 4.6
        )


def read_through(monkeypatch, board, settings, between=lambda read: None):
    bench = install(monkeypatch, board.signal, on_lines=board.write)
    source = FrontEnd(NiSource(INPUTS), NiLines("Dev1"), settings)
    meter = Meter(Tachometer(), source.open().delays)
    for read in range(60):
        between(read)
        meter.add(source.read())
    source.close()
    assert not bench.tasks
    assert set(board.clocks) == {8}
    return meter.read(meter.recent(3)).vectors / board.volts, meter


def assert_within_1_per_cent_and_1_degree(ratios):
    assert np.abs(ratios) == pytest.approx(1, abs=0.01)
    assert np.angle(ratios, deg=True) == pytest.approx(0, abs=1)


@pytest.mark.parametrize(("rpm", "cut_off"), [(803, 100), (2987, 100), (2987, 400), (9011, 800)])
@pytest.mark.parametrize("decibels", range(0, 81, 10))
def test_readings_hold_over_80_db(monkeypatch, decibels, rpm, cut_off):
    volts = [at(3 * 10 ** (-decibels / 20), 70), at(3e-4 * 10 ** (decibels / 20), 250)]
    ratios, _ = read_through(monkeypatch, Board(rpm, volts), FrontEndSettings(cut_off))
    assert_within_1_per_cent_and_1_degree(ratios)


def test_a_sudden_rise_is_ranged_down_and_no_reading_spans_the_change(monkeypatch):
    board = Board(2987, [1e-3, 1e-3j])
    ratios, meter = read_through(
        monkeypatch,
        board,
        FrontEndSettings(),
        lambda read: read == 40 and board.volts.__setitem__(0, 2.0),
    )
    assert meter.recent(60).seconds < 2.1
    assert_within_1_per_cent_and_1_degree(ratios)


def test_a_fixed_gain_makes_no_gaps(monkeypatch):
    board = Board(2987, [0.1, 0.05j])
    ratios, meter = read_through(monkeypatch, board, FrontEndSettings(gain=10))
    assert (board.latched, meter.gaps) == (0x44, 0)
    assert_within_1_per_cent_and_1_degree(ratios)
