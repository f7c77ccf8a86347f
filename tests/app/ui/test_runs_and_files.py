import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from heavyspot.app.ui.balance.readings_table import AMPLITUDE, PHASE, USE
from heavyspot.core.balancing.procedure import Step
from support import (
    SHARED,
    TWO_PLANES,
    TWO_PLANES_ANSWER,
    answer_of,
    at,
    near,
    needs_shared,
    weights_in,
)
from support.signals import recording_of
from support.user import CTRL, SHIFT, Key

RECORDINGS = SHARED / "recordings"


def shown(user):
    return [at(*weight) for weight in user.shown_weights()]


def type_readings(user, *texts):
    """With the keyboard alone: the next action opens the first cell, and Tab the next."""
    user.click("Type the readings")
    for text in texts:
        QTest.keyClicks(QGuiApplication.focusObject(), text)
        user.press(Key.Key_Tab)


def test_a_job_is_typed_pasted_saved_and_solved_alike_by_the_command(user, tmp_path):
    user.click(user.window.start.field)
    user.next()
    user.next()
    type_readings(user, "7.2", "238", "13,5", "296")
    user.next()
    user.click("Enter the weight")
    assert QGuiApplication.focusObject() is user.page.weights.field(0).mass
    user.type(user.page.weights.field(0).mass, "2.5")
    QGuiApplication.clipboard().setText("4.9@114\t9.2@347")
    user.click("Paste")
    assert "That is enough" in user.messages
    user.next()
    user.type(user.page.weights.field(1).mass, "2.5@0")
    user.type_in_cell(user.page.readings, 0, AMPLITUDE, "4@79")
    user.type_in_cell(user.page.readings, 1, AMPLITUDE, "12/292")
    user.next()
    assert shown(user) == near(TWO_PLANES_ANSWER, 0.003)
    user.answer_dialogs(tmp_path / "fan.csv")
    user.press(Key.Key_S, CTRL)
    assert weights_in(answer_of("solve", tmp_path / "fan.csv")) == near(TWO_PLANES_ANSWER, 2e-4)
    user.press(Key.Key_0, CTRL)
    assert "fan.csv" in user.window.start.recent[-1].text()
    assert not user.window.work.is_modified


def test_a_pasted_run_table_opens_as_a_job(user):
    QGuiApplication.clipboard().setText(TWO_PLANES.replace(",", "\t"))
    user.press(Key.Key_V, CTRL | SHIFT)
    assert shown(user) == near(TWO_PLANES_ANSWER, 0.003)


@pytest.mark.parametrize(
    ("column", "text"), [(AMPLITUDE, "7..2"), (AMPLITUDE, "-1"), (PHASE, "north")]
)
def test_a_malformed_cell_is_named_and_the_job_stays(open_table, column, text):
    user = open_table()
    user.press(Key.Key_3, CTRL)
    job = user.job
    user.type_in_cell(user.page.readings, 1, column, text)
    assert "Initial, Bearing 2" in user.refusal
    assert user.job is job


def test_a_bad_file_is_named_and_the_job_stays(open_table):
    user = open_table()
    job = user.job
    open_table(TWO_PLANES.replace("4.9@114", "4.9@"))
    assert "table.csv: line 3 (Trial 1)" in user.refusal
    assert user.job is job


def test_a_trial_that_changed_nothing_leads_back_to_the_trial_runs(open_table):
    user = open_table(TWO_PLANES.replace("4.0@79,12.0@292", "7.2@238,13.5@296"))
    assert "Trial 2 changed nothing" in user.messages
    user.next()
    assert user.balance.step == Step.TRIALS


def test_a_run_or_a_reading_can_be_left_out_and_brought_back(open_table):
    user = open_table(TWO_PLANES + "Trial 3,,2.5@0,9@10,12.0@292")
    spoilt = shown(user)
    user.press(Key.Key_4, CTRL)
    user.click("Leave out")
    user.press(Key.Key_5, CTRL)
    assert shown(user) == near(TWO_PLANES_ANSWER, 0.003)
    user.press(Key.Key_Z, CTRL)
    assert shown(user) == spoilt
    user.press(Key.Key_4, CTRL)
    user.click_cell(user.page.readings, 0, USE)
    user.press(Key.Key_5, CTRL)
    assert shown(user) == near(TWO_PLANES_ANSWER, 0.003)


def test_any_cell_of_the_whole_table_can_be_edited(open_table):
    user = open_table(TWO_PLANES.replace("1,2.5@0", "1,5@0"))
    user.press(Key.Key_8, CTRL)
    user.type_in_cell(user.page.table, 1, 2, "2.5@0")
    user.next()
    assert shown(user) == near(TWO_PLANES_ANSWER, 0.003)


@pytest.mark.parametrize(
    ("choice", "angle"), [("Convert them", 279.8), ("Keep the numbers", 339.8)]
)
def test_changing_the_sense_asks_what_the_typed_angles_meant(open_table, choice, angle):
    # The correction lies 50.2° further against rotation than the trial weight, typed at 30°.
    user = open_table(TWO_PLANES.replace("1,2.5@0", "1,2.5@30"))
    user.press(Key.Key_1, CTRL)
    user.answer_dialogs(choice)
    user.pick(user.page.weight_angles, "with rotation")
    user.press(Key.Key_5, CTRL)
    assert user.shown_weights()[0] == (2.95, pytest.approx(angle))


def test_runs_that_the_library_cannot_take_are_not_dropped_without_a_question(open_table, tmp_path):
    user = open_table()
    user.window.library.refusal = "It is read-only."
    user.press(Key.Key_3, CTRL)
    user.type_in_cell(user.page.readings, 0, AMPLITUDE, "7.3")
    job = user.job
    user.answer_dialogs("Cancel")
    user.window.close()
    assert user.window.isVisible()
    user.answer_dialogs("Save", tmp_path / "kept.xlsx")
    user.press(Key.Key_N, CTRL)
    user.until(lambda: not user.job.runs)
    assert (tmp_path / "table.csv").read_text() == TWO_PLANES
    user.open(tmp_path / "kept.xlsx")
    assert [run.name for run in user.job.runs] == [run.name for run in job.runs]
    assert abs(user.job.runs[0].readings[job.points[0]].vector) == pytest.approx(7.3e-3)


def test_a_recording_opens_as_a_live_source(user, tmp_path):
    user.open(recording_of(tmp_path / "r.csv", at(3, 70), seconds=2), "Use it")
    user.press(Key.Key_3, CTRL)
    user.window.link.source.pace.factor = 30
    user.take_run()
    [reading] = user.job.runs[0].readings.values()
    assert reading.vector == near(at(3, 70), 0.01)


def test_a_recording_dropped_on_a_run_gives_its_readings(open_table, tmp_path):
    user = open_table()
    user.press(Key.Key_3, CTRL)
    user.answer_dialogs("Use it")
    user.drop(recording_of(tmp_path / "r.csv", at(3, 70), seconds=2))
    assert len(user.job.runs) == 3
    assert user.job.runs[0].readings[user.job.points[0]].vector == near(at(3e-3, 70), 0.01)


def test_a_recording_dropped_on_analyse_leaves_the_job_alone(open_table, tmp_path):
    user = open_table()
    job = user.job
    user.go_to("analyse")
    user.answer_dialogs("Use it")
    user.drop(recording_of(tmp_path / "r.csv", at(3, 70), seconds=2))
    user.until(lambda: "r.csv" in user.words)
    assert (user.window.shown, user.job) == ("analyse", job)


def test_a_recording_with_no_pulses_cannot_be_used(user, tmp_path):
    user.click(user.window.start.field)
    user.press(Key.Key_3, CTRL)
    said = []

    def look(dialog):
        said.extend([dialog.verdict.message.text(), dialog.use.isEnabled()])
        dialog.reject()

    user.answer_dialogs(recording_of(tmp_path / "r.csv", 1, duty=0), look)
    user.click("Recording…")
    assert "no pulses" in said[0]
    assert (said[1], user.job.runs) == (False, ())


@needs_shared
def test_the_recorded_job_gives_its_known_answer_from_its_table(user):
    user.open(RECORDINGS / "tub_1plane_job.csv")
    assert shown(user) == near([at(0.762, 287.5)], 0.05)


@needs_shared
def test_the_recorded_job_gives_its_known_answer_run_by_run(user):
    user.click(user.window.start.field)
    user.click(user.page.planes.rows[1].remove)
    user.press(Key.Key_3, CTRL)
    user.answer_dialogs(RECORDINGS / "tub_1plane_1_initial.csv", "Use it")
    user.click("Recording…")
    user.next()
    user.type(user.page.weights.field(0).mass, "3.38")
    user.answer_dialogs(RECORDINGS / "tub_1plane_2_trial.csv", "Use it")
    user.click("Recording…")
    user.next()
    assert shown(user) == near([at(0.762, 287.5)], 0.05)
