"""The window on an NI device, through the real nidaqmx package and a fake driver."""

import numpy as np
import pytest

from heavyspot.app.ui.sources.setup import recall
from support import at, near
from support.fake_daqmx import install
from support.signals import pulses, turns_at, wave
from support.user import CTRL, Key

EFFECTS = np.array([[at(0.02, 40), at(0.006, 100)], [at(0.005, 300), at(0.025, 170)]])
UNBALANCE = np.array([at(30, 75), at(22, 310)])


class Rig:
    """Volts at ai0 and ai1 follow the grams in two planes; the tachometer is on ai2."""

    def __init__(self):
        self.grams, self.rpm, self.gain, self.noise = (
            np.zeros(2),
            1483,
            1.0,
            np.random.default_rng(0),
        )

    def signal(self, index, times):
        turns = turns_at(times, self.rpm)
        if index == 2:
            return 0.9 * pulses(turns)
        vector = (EFFECTS @ (UNBALANCE + self.grams))[index % 2]
        return self.gain * wave(turns, vector) + self.noise.normal(0, 0.01, times.size)


@pytest.fixture
def rig(user, monkeypatch):
    rig = Rig()
    rig.bench = install(monkeypatch, rig.signal, speed=15, on_lines=lambda levels: None)
    user.click(user.window.start.field)
    user.answer_dialogs("Done")
    user.click("Set up a device…")
    user.until(lambda: user.window.link.state.live)
    user.next()
    for row in user.page.sensors.rows:
        user.pick(row.per, "mV per mm/s")
        user.type(row.sensitivity, "100")
    user.next()
    yield rig
    user.window.link.shut_down()
    assert not rig.bench.tasks


def test_a_whole_job_survives_an_unplugging_in_the_middle(user, rig):
    user.take_run()
    assert abs(user.job.runs[0].readings[user.job.points[0]].vector) == pytest.approx(
        abs(EFFECTS[0] @ UNBALANCE) / 100, rel=0.01
    )
    for plane in range(2):
        user.next()
        user.type(user.page.weights.field(plane).mass, "20@0")
        rig.grams = 20 * np.eye(2)[plane]
        if plane:
            job, rig.bench.speed = user.job, 1
            user.click("Measure")
            rig.bench.plugged = False
            user.until(lambda: "Trial 2 was not taken. Dev1 is not connected" in user.refusal)
            assert (user.job, rig.bench.tasks) == (job, [])
            rig.bench.plugged, rig.bench.speed = True, 15
            user.click("Reconnect")
        user.take_run()
    user.next()
    rig.grams = np.array([at(*weight) for weight in user.shown_weights()])
    assert rig.grams == near(-UNBALANCE, 0.02)
    user.next()
    user.take_run()
    assert "The worst point fell by 9" in user.messages
    assert user.job.simulated is None


def test_a_clipped_input_is_refused_by_name(user, rig):
    rig.gain = 30
    user.click("Measure")
    user.until(lambda: user.refusal)
    assert "is clipped" in user.refusal
    assert not user.job.runs


def test_a_speed_unlike_the_initial_runs_is_named(user, rig):
    user.take_run()
    user.next()
    user.type(user.page.weights.field(0).mass, "20@0")
    rig.grams, rig.rpm = np.array([20, 0]), 1400
    user.take_run()
    assert "Trial 1 ran at 1400 rpm and Initial at 1483 rpm" in user.messages


def test_kept_samples_are_measured_again_with_a_mended_sensitivity(user, rig):
    user.take_run()
    point = user.job.points[1]
    before = user.job.runs[0].readings[point].vector
    user.press(Key.Key_2, CTRL)
    user.type(user.page.sensors.rows[1].sensitivity, "50")
    user.next()
    user.until(lambda: not user.balance.taker.is_keeping)
    user.page.samples_menu.actions()[1].trigger()
    user.until(lambda: user.job.runs[0].readings[point].vector != before)
    assert user.job.runs[0].readings[point].vector == near(2 * before, 1e-4)
    user.page.samples_menu.actions()[0].trigger()
    user.until(lambda: "Zone" in user.words)
    assert "1483" in user.words


def test_the_set_up_page_shows_wiring_and_inputs_and_is_remembered(user, rig, settings):
    seen = {}

    def set_up(dialog):
        user.pick(dialog.ni.inputs.rows[1].terminal, "ai5")
        seen["clash"] = dialog.refusal.message.text()
        user.pick(dialog.ni.inputs.rows[1].mode, "single-ended")
        user.pick(dialog.ni.inputs.rows[2].range, "±1 V")
        rig.gain = 4
        user.until(
            lambda: [row[3] for row in dialog.levels.rows] == ["", "", "clipped: raise the range"]
        )
        seen["wires"] = dialog.wiring.accessibleDescription()
        dialog.accept()

    user.answer_dialogs(set_up)
    user.window.commands["Set up a device…"].trigger()
    assert "ai5 is the minus side of ai1" in seen["clash"]
    assert (
        "Channel 1: signal to ai0, common to GND; Channel 2: signal to ai1, common to ai5"
        in seen["wires"]
    )
    assert [channel.volts for channel in recall(settings).inputs.channels] == [10, 1]


def test_a_new_field_job_connects_to_the_device_last_set_up(user, rig):
    user.window.commands["None"].trigger()
    user.press(Key.Key_N, CTRL)
    user.until(lambda: user.balance.live.speed.text() == "1483")
    assert "USB-6008 Dev1" in user.balance.live.source.text()
