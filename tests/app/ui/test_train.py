import pytest
from PySide6.QtTest import QTest

from heavyspot.app.training.answers import Answer
from heavyspot.app.training.scenario_file import built_in_paths
from heavyspot.app.ui.train.demonstration import Demonstration
from heavyspot.core.balancing.procedure import Step
from support import at, near
from support.user import CTRL, LEFT, PLAIN, Key

NAMES = [path.stem for path in built_in_paths()]


@pytest.fixture
def train(user, monkeypatch):
    monkeypatch.setattr(Demonstration, "tempo", 1e9)
    user.window.commands["Keep raw samples"].setChecked(False)
    user.window.show_workspace("train")
    workspace = user.window.workspace("train")
    user.until(lambda: workspace.shelf.scenario)
    return workspace


def begin(user, train, name, button="Start the exercise"):
    user.click_cell(train.shelf.table, NAMES.index(name), 1)
    user.click(button)
    user.until(lambda: train.session and user.window.link.info)
    user.window.link.simulator.pace.factor = 40
    return train.session


def lock_out(user, session):
    user.until(session.panel.isVisible)
    user.click("Lock out")
    user.until(lambda: session.exercise.plant.is_stopped)


def fit(user, panel, grams, degrees):
    user.type(panel.mass, f"{grams:g}")
    QTest.mouseClick(panel.view, LEFT, PLAIN, panel.view.place_of(degrees).toPoint())


def finish(user, session, answer):
    [action] = [a for a in session.strip.answers.actions() if a.text() == answer.words]
    action.trigger()
    user.settle()


def test_a_trainee_balances_by_hand_and_is_scored(user, train, tmp_path):
    session = begin(user, train, "01_one_plane")
    panel, exercise = session.panel, session.exercise
    assert not user.balance.live.controls.fault.isVisible()
    user.press(Key.Key_3, CTRL)
    user.take_run()
    user.next()
    assert user.page.primary.text() == "Start and measure"
    user.until(lambda: exercise.plant.is_stopped)
    fit(user, panel, 16, 0)
    assert "unsafe" in session.strip.message.text()
    user.take_run()
    user.next()
    [(grams, degrees)] = user.shown_weights()
    for _ in range(3):
        user.press(Key.Key_F6)
    assert f"Fit {grams:g}\xa0g at {degrees:g}°" in session.strip.message.text()
    user.next()
    lock_out(user, session)
    user.click("Take off")
    fit(user, panel, grams, degrees)
    assert exercise.masses == near([at(grams / 1000, degrees)], 0.03)
    user.next()
    assert "locked out" in user.refusal
    user.click("Unlock")
    user.take_run()
    finish(user, session, Answer.BALANCED)

    assert train.debrief.isVisible()
    assert train.debrief.total.text() == "80"
    assert "2. Trial 1: Worked on the rotor without locking out." in user.words
    assert [train.debrief.table.cell(1, column).text for column in (0, 2, 3)] == [
        "2. Trial 1",
        *["16 g at 0°"] * 2,
    ]
    user.answer_dialogs(tmp_path / "debrief.txt")
    user.click("Save as text…")
    assert "Score: 80 of 100, passed" in (tmp_path / "debrief.txt").read_text("utf-8")
    user.click("Back to the scenarios")
    assert train.shelf.table.cell(0, 3).text == "80"


def test_the_picture_counts_as_the_rotor_turns_by_mouse_and_by_keys(user, train):
    session = begin(user, train, "02_two_planes")  # anticlockwise, so angles count clockwise
    user.click("Rotor")
    lock_out(user, session)
    panel, view, exercise = session.panel, session.panel.view, session.exercise
    right, below = (view.dial.centre.toPoint() for _ in range(2))
    right.setX(right.x() + round(0.74 * view.dial.radius))
    below.setY(below.y() + round(0.74 * view.dial.radius))
    user.type(panel.mass, "7")
    QTest.mouseClick(view, LEFT, PLAIN, right)
    assert exercise.masses == near([at(0.007, 90), 0], 0.02)
    QTest.mousePress(view, LEFT, PLAIN, right)
    QTest.mouseRelease(view, LEFT, PLAIN, below)
    assert exercise.masses == near([at(0.007, 180), 0], 0.02)
    user.pick(panel.plane, "Tending end")
    user.type(panel.mass, "3")
    view.point_at(None)
    for key in (Key.Key_PageUp, Key.Key_PageUp, Key.Key_Left, Key.Key_Return):
        QTest.keyClick(view, key)
    assert exercise.masses[1] == near(at(0.003, 19), 1e-9)
    QTest.keyClick(view, Key.Key_Delete)
    assert [piece.plane for piece in exercise.pieces] == [0]


def test_a_trip_ends_the_run_and_says_why(user, train):
    session = begin(user, train, "05_no_tachometer")
    user.click("Rotor")
    lock_out(user, session)
    fit(user, session.panel, 60, 0)
    user.click("Unlock")
    user.press(Key.Key_3, CTRL)
    user.next()
    user.until(lambda: "tripped" in user.refusal)
    assert (len(session.exercise.plant.starts), user.job.runs) == (1, ())


@pytest.mark.parametrize("name", ["04_overhung_fan", "06_pump_after_overhaul"])
def test_a_demonstration_plays_to_the_debrief_and_sets_no_record(user, train, name):
    session = begin(user, train, name, "Demonstrate")
    user.until(lambda: train.session is None or not session.demonstration.is_playing)
    assert train.debrief.isVisible()
    assert train.debrief.total.text() == "100"
    assert train.shelf.table.cell(NAMES.index(name), 3).text == ""


def test_a_demonstration_pauses_goes_on_and_stops(user, train, monkeypatch):
    monkeypatch.setattr(Demonstration, "tempo", 1e-6)
    session = begin(user, train, "01_one_plane", "Demonstrate")
    captions = session.strip.message
    user.until(lambda: "exhaust fan" in captions.text())
    user.click("Next")
    user.until(lambda: "Bring both bearings" in captions.text())
    user.click("Pause")
    assert not session.demonstration.is_playing
    session.strip.say("")
    user.click("Play")
    user.until(captions.text)
    user.window.show_step(Step.SENSORS)  # someone takes over
    user.until(lambda: not session.demonstration.is_playing)
    user.click("Stop")
    assert train.session is None
    assert train.shelf.isVisible()


def test_another_job_ends_the_exercise_and_its_machine_fits_weights_again(user, train):
    session = begin(user, train, "01_one_plane")
    plant = session.exercise.plant
    user.window.commands["None"].trigger()
    user.window.commands["Simulator"].trigger()
    assert user.window.link.simulator is plant
    user.press(Key.Key_N, CTRL)
    assert (train.session, plant.by_hand) == (None, False)
    assert "EXERCISE" not in user.words


def test_an_instructor_copies_edits_and_plays_a_scenario(user, train, tmp_path):
    path, editor = tmp_path / "mine.toml", train.editor
    user.answer_dialogs(path)
    user.click("Copy to edit…")
    user.until(editor.isVisible)
    text = editor.text.toPlainText()
    editor.text.setPlainText(text.replace("rpm = 1480", "rmp = 1480"))
    user.click("Check, save and close")
    user.until(editor.trouble.isVisible)
    assert "Is it rpm?" in editor.trouble.message.text()
    assert editor.text.textCursor().selectedText() == "rmp = 1480"
    assert path.read_text("utf-8") == text
    editor.text.setPlainText(text.replace("A first balance", "<b>Ours</b>"))
    user.click("Check, save and close")
    user.until(train.shelf.isVisible)
    assert train.shelf.title.text() == "<b>Ours</b>: one plane"

    path.write_text(text.replace("at = 0.5", "at = 5"), "utf-8")  # by another editor
    user.click("Start the exercise")
    user.until(lambda: "mine.toml: line" in user.refusal)
    assert train.session is None
    path.write_text(text.replace("rpm = 1480", "rpm = 1500"), "utf-8")
    user.click("Start the exercise")
    user.until(lambda: train.session)
    assert user.job.top_rpm == 1500
