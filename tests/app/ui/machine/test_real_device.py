"""A hard-bearing machine with its own switch, on the real nidaqmx package and a fake driver."""

import numpy as np
import pytest

from heavyspot.core.production.cycle import Stage
from support import at, near
from support.fake_daqmx import install
from support.operator import Operator
from support.signals import pulses, turns_at, wave
from support.user import Key

RADIUS = 0.05
VOLTS = np.array([[at(0.75, 20), at(0.25, 20)], [at(0.3, 190), at(0.9, 190)]]) * 100
"""For each kg·m, with the planes at a quarter and three quarters of the span."""


class Rig:
    def __init__(self):
        self.unbalances, self.is_on = np.array([at(3e-3, 75), at(2e-3, 310)]), False
        self._noise = np.random.default_rng(0)

    def signal(self, index, times):
        turns, noise = turns_at(times, 903), self._noise.normal(0, 0.005, times.size)
        if not self.is_on:
            return noise
        return noise + (
            pulses(turns) if index == 2 else wave(turns, VOLTS[index] @ self.unbalances)
        )

    def spin(self, operator):
        """By the machine's own switch, with no key pressed."""
        operator.user.until(lambda: operator.space.spinner.watch.is_at_rest)
        operator.user.qtbot.wait(50)
        self.is_on = True
        operator.user.until(lambda: operator.shift.cycle.stage is Stage.STOP)
        assert operator.headline == "STILL TURNING"
        self.is_on = False
        operator.wait_for_rest()


@pytest.fixture
def rig(user, monkeypatch):
    rig = Rig()
    rig.bench = install(monkeypatch, rig.signal, speed=20, on_lines=lambda levels: None)
    yield rig
    user.window.shut_down()


def test_a_real_machine_is_calibrated_and_read_by_itself_and_survives_an_unplugging(user, rig):
    operator = Operator(user)
    assert operator.headline == "NO DEVICE" and not operator.space.simulated.isVisible()
    user.answer_dialogs("Done")
    operator.key()
    user.until(lambda: operator.headline == "DESCRIBE THE PART")
    operator.key()
    user.click("New")
    user.type(operator.space.types.rotor.entries["a, b, c, mm"], "100 200 100")
    operator.go_to("Run")
    operator.key()
    own = rig.unbalances.copy()
    for plane in (None, 0, 1, None):
        rig.unbalances = own.copy()
        if plane is not None:
            user.type(operator.run.weight.mass, "60@90")
            rig.unbalances[plane] += at(0.06 * RADIUS, 90)
        rig.spin(operator)
    rig.spin(operator)
    assert operator.headline == "CORRECT IT"
    shown = [panel.readout.figures for panel in operator.run.panels]
    weights = [at(float(mass.removesuffix(" g")), float(angle[:-1])) for mass, angle in shown]
    assert weights == near([at(60, 255), at(40, 130)], 0.02)

    operator.key()
    rig.bench.plugged = False
    user.until(lambda: operator.headline == "NO SIGNAL" and not operator.shift.is_turning)
    rig.bench.plugged = True
    operator.key(Key.Key_F5)
    user.until(lambda: operator.headline == "CORRECT IT")
    rig.unbalances = own + np.array(weights) / 1000 * RADIUS
    rig.spin(operator)
    assert (operator.headline, operator.part.corrections) == ("PASS", 1)


def test_the_device_is_borrowed_from_the_open_job_and_given_back(user, rig):
    user.click(user.window.start.field)
    user.answer_dialogs("Done")
    user.click("Set up a device…")
    user.until(lambda: user.window.link.info)
    link = Operator(user).space.hookup.link
    user.until(lambda: link.info)
    assert (user.window.link.source, len(rig.bench.tasks)) == (None, 1)
    user.window.show_workspace("balance")
    user.until(lambda: user.window.link.info)
    assert (link.source, len(rig.bench.tasks)) == (None, 1)
