import csv

import numpy as np
import pytest
from PySide6.QtGui import QImage

from heavyspot.app.ui.analyse.views import SPEED, VIEWS
from support import at, near
from support.signals import pulses, shaft, sweep_of, wave, write_recording
from support.user import CTRL, Key


def view(user, name):
    analyse = user.window.analyse
    user.click(name)
    user.until(lambda: not analyse.is_working)
    return analyse.view.chart


def analysing(user, path):
    user.press(Key.Key_9, CTRL)
    user.answer_dialogs(path, "Use it")
    user.click("Open…")
    user.until(lambda: user.window.analyse.view.chart.panes and not user.window.analyse.is_working)
    return user.window.analyse


@pytest.fixture
def steady(user, tmp_path):
    time, turns = shaft(4, 1500)
    columns = {"x [mm/s]": wave(turns, 4) + wave(turns, 3, 2), "y [mm/s]": wave(turns, 4j)}
    return analysing(
        user, write_recording(tmp_path / "r.csv", {"time": time, **columns, "tach": pulses(turns)})
    )


def test_with_nothing_to_analyse_it_says_what_to_do(user):
    user.press(Key.Key_9, CTRL)
    assert "Open a recording" in user.words


def test_the_spectrum_its_cursor_and_its_units(user, steady):
    view(user, "Orders")
    steady.view.setFocus()
    user.press(Key.Key_Right)
    assert list(steady.view.reading().values()) == pytest.approx([1, 4], rel=0.01)
    user.pick(steady.chooser.unit, "µm pp")
    user.until(lambda: not steady.is_working)
    assert list(steady.view.reading().values()) == pytest.approx(
        [1, 2 * 4000 / (50 * np.pi)], rel=0.01
    )


def test_overall_velocity_zone_and_diagnosis_are_given(user, steady):
    assert "3.54 mm/s RMS" in user.words  # √((4² + 3²) / 2)
    assert "Zone C" in user.words
    assert "point to misalignment: the 2X is 75 % of the 1X" in user.words
    assert "by 40 % at most" in user.words
    user.pick(steady.summary.machine, "over 300 kW, rigid")
    assert "Zone B" in user.words


def test_the_orbit_is_a_circle_and_a_steady_run_has_no_bode_plot(user, steady):
    once = view(user, "Orbit").panes[0].curves[1]
    assert np.hypot(once.x, once.y) == pytest.approx(4, rel=0.01)
    assert "needs a run-up" in view(user, "Bode").missing


def test_a_view_exports_as_numbers_and_as_a_picture(user, steady, tmp_path):
    for name in ("s.csv", "s.png"):
        user.answer_dialogs(tmp_path / name)
        user.click(steady.export)
    heading, *rows = csv.reader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines())
    assert heading == ["Curve", "Frequency [Hz]", "Amplitude [mm/s]"]
    assert max((float(size), float(hz)) for _, hz, size in rows) == pytest.approx((4, 25), rel=0.01)
    assert QImage(str(tmp_path / "s.png")).width() > 600


def test_a_run_ups_critical_is_marked_and_a_speed_becomes_a_condition(user, tmp_path):
    analyse = analysing(user, sweep_of(tmp_path / "r.csv", 1))
    assert len(view(user, "Waterfall").panes[0].curves) > 30
    assert view(user, "Nyquist").panes[0].marks[0].text.startswith("120")
    [mark] = view(user, "Bode").panes[0].marks
    assert (mark.x, float(mark.text.split()[-1])) == pytest.approx((1203, 10), rel=0.03)
    analyse.view.setFocus()
    user.press(Key.Key_Right)
    rpm = round(analyse.view.reading()[SPEED])
    user.click(analyse.summary.add_speed)
    assert [condition.name for condition in user.job.conditions] == [f"{rpm} rpm"]
    [reading] = user.job.runs[0].readings.values()
    assert reading.vector == near(at(0.010, 93), 0.05)


def test_a_run_up_recording_fills_every_speed_of_a_run(open_table, tmp_path):
    user = open_table("Run,Condition,Disk [g],a [um]\nInitial,900 rpm,,1@0\nInitial,1500 rpm,,1@0")
    user.press(Key.Key_3, CTRL)
    user.answer_dialogs(sweep_of(tmp_path / "r.csv", 1), "Use it")
    user.click("Recording…")
    true = [np.conj(r**2 / (1 - r**2 + 0.1j * r)) * 1e-6 for r in (0.75, 1.25)]
    assert [user.job.runs[0].readings[point].vector for point in user.job.points] == near(
        true, 0.03
    )


def test_every_view_works_live_through_a_run_up(user, simulate):
    simulate()
    user.click("Start", within=user.balance.live)
    user.until(lambda: user.balance.live.state.text() == "steady")
    user.press(Key.Key_9, CTRL)
    user.click("Hold")
    assert [name for name in VIEWS if not view(user, name).panes] == []
    assert "Critical at" in user.words


def test_the_wizard_warns_of_a_fault_before_a_trial_is_wasted(user, simulate):
    simulate()
    user.pick(user.balance.live.controls.fault, "looseness")
    user.press(Key.Key_3, CTRL)
    user.take_run()
    assert user.messages.count("point to looseness") == 1
    user.next()
    assert "A trial run may be wasted" in user.messages


def test_slow_roll_is_measured_and_subtracted(user, simulate):
    simulator = simulate()
    user.next()
    for _ in range(2):
        user.click(user.page.sensors.rows[2].remove)
    for row in user.page.sensors.rows:
        user.pick(row.unit, "µm")
        user.pick(row.per, "mV per µm")
        user.type(row.sensitivity, "7.87")
    user.next()
    user.click("Slow roll")
    user.take_run()
    assert [abs(v.vector) for v in user.job.runs[0].readings.values()] == pytest.approx(
        [12e-6] * 2, rel=0.15
    )
    for _ in range(3):
        user.next()
        user.take_run()
    user.next()
    assert [at(g / 1000 * 0.15, angle) for g, angle in user.shown_weights()] == near(
        list(simulator.true_correction()), 0.06
    )
