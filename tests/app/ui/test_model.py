import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from heavyspot.app.files.rotor_file import read_rotor
from heavyspot.app.store import find_jobs, load_job
from heavyspot.app.ui.simulated_machines import simulator_for
from heavyspot.core.balancing.procedure import Step
from heavyspot.core.rotor.parts import Segment
from support import ROOT, at, near
from support.rotors import ALI_LOW_SPEED_TRIALS, QUINZ_NO_TRIAL_RUNS, peak_whirl
from support.user import CTRL, LEFT, Key


@pytest.fixture
def model(user):
    user.window.show_workspace("model")
    workspace = user.window.workspace("model")
    workspace.wait = lambda: (user.until(lambda: not workspace.is_busy), user.settle())
    workspace.wait()
    return workspace


def start_from(model, words):
    [action] = [each for each in model.start_from.menu().actions() if words in each.text()]
    action.trigger()
    model.wait()


def go_on(user, model):
    user.press(Key.Key_F5)
    model.wait()


@pytest.mark.parametrize(
    ("rig", "shaft", "supports"), [("Quinz", "115", "85"), ("two-disk", "85", "85")]
)
def test_one_coast_down_and_no_trial_run_cut_the_peak_by_90_per_cent(
    user, model, rig, shaft, supports
):
    start_from(model, rig)
    user.click("Tune and balance")
    user.type(model.balance.simulator.fields["shaft"], shaft)
    user.type(model.balance.simulator.fields["supports"], supports)
    go_on(user, model)
    go_on(user, model)
    assert [layer.name for layer in model.results.response.layers] == [
        "Before tuning",
        "Measured (simulated)",
        "Tuned model",
    ]
    go_on(user, model)
    assert (user.window.shown, user.balance.step) == ("balance", Step.CORRECT)
    assert [user.job.runs[index].name for index in user.job.measured] == ["Initial"]
    assert "SIMULATED" in user.words
    user.window.files.keeper.flush()
    [kept] = find_jobs(user.window.library)
    assert load_job(user.window.library, kept.uid).job == user.job

    simulator = simulator_for(user.job)
    before = peak_whirl(simulator)
    simulator.fit_weights(
        dict(enumerate(at(g_mm * 1e-6, deg) for g_mm, deg in user.shown_weights()))
    )
    assert peak_whirl(simulator) < 0.1 * before

    if rig == "Quinz":
        user.window.link.simulator.pace.factor = 60
        user.next()
        user.take_run()
        assert peak_whirl(user.window.link.simulator) < 0.1 * before
        assert user.window.work.correction.warnings == ()
        user.window.show_workspace("model")
        go_on(user, model)
        assert "lower" in model.balance.outcome.message.text()
        assert model.balance.after.peak() < 0.15 * model.balance.coast.peak()


def test_a_measured_critical_tunes_the_model_for_the_open_job(user, model, open_table):
    open_table(QUINZ_NO_TRIAL_RUNS)
    user.window.show_workspace("model")
    start_from(model, "Quinz")
    user.click("Tune and balance")
    user.click("Critical speeds")
    user.type(model.balance.speeds, "2730")
    go_on(user, model)
    assert "from 2599 to 2730 rpm" in user.words
    user.click("Campbell")
    assert model.results.campbell.layers[-1].curves[0].x == [2730]
    go_on(user, model)
    [(mass, degrees)] = user.shown_weights()
    assert at(mass, degrees) == near(at(297.5, 240), 0.06)
    user.press(Key.Key_Z, CTRL)
    assert len(user.job.runs) == 1


def test_low_speed_trials_are_balanced_by_modal_sets(user, model, open_table):
    open_table(ALI_LOW_SPEED_TRIALS)
    user.window.show_workspace("model")
    start_from(model, "Ali")
    user.click("Tune and balance")
    user.pick(model.balance.method, "Modal, N+2 planes")
    user.click("Use in the open job")
    model.wait()
    expected = [at(8, 0), at(6, 180), at(6, 225), at(8, 270)]
    assert [at(*weight) for weight in user.shown_weights()] == near(expected, 0.06)


def test_an_edit_changes_the_modes_and_can_be_undone(user, model):
    first = model.results.modes.cell(0, 1).text
    user.type_in_cell(model.parts.table, 0, 2, "40")
    model.wait()
    assert model.draft.rotor.segments == (Segment(0.8, 0.04),)
    assert float(model.results.modes.cell(0, 1).text.split()[0]) > 1.4 * float(first.split()[0])
    user.press(Key.Key_Z, CTRL)
    model.wait()
    assert model.results.modes.cell(0, 1).text == first


@pytest.mark.parametrize(
    ("kind", "column", "text", "said"),
    [
        ("Shaft", 3, "35", "Segment 1, inner diameter: a bore of 0.035 m leaves nothing"),
        ("Disks", 1, "900", "Disk 1, z: 0.9 m is off the shaft"),
        ("Sensors", 3, "up", "Direction must be x or y"),
    ],
)
def test_an_impossible_value_is_refused_and_the_rotor_kept(user, model, kind, column, text, said):
    rotor = model.draft.rotor
    user.click(kind)
    user.type_in_cell(model.parts.table, 0, column, text)
    assert said in user.refusal
    assert model.draft.rotor == rotor


def test_a_rotor_built_in_the_tables_is_saved_and_opened_again(user, model, tmp_path):
    QGuiApplication.clipboard().setText("800\t30\t0\n100\t25\t10\n50\t20\t0\n")
    model.parts.table.setFocus()
    user.press(Key.Key_V, CTRL)
    for kind in ("Disks", "Pedestals", "Planes", "Sensors", "Unbalance", "Eccentricity", "Bow"):
        user.click(kind)
        user.click("Add")
    user.click("Bearings")
    user.click("Add a speed")
    user.type_in_cell(model.parts.table, 1, 3, "35")
    rotor = model.draft.rotor
    assert rotor.segments[1:] == (Segment(0.1, 0.025, 0.01), Segment(0.05, 0.02))
    assert (rotor.bearings[0].rpm, rotor.bearings[0].kxx) == ((0, 1000), (2e7, 3.5e7))
    model.wait()
    for view in ("Campbell", "Response", "Advice", "Modes"):
        user.click(view)
        assert not model.results.nothing.isVisible()

    user.answer_dialogs(tmp_path / "mine.toml")
    user.press(Key.Key_S, CTRL)
    model.wait()
    assert read_rotor(tmp_path / "mine.toml") == rotor
    start_from(model, "Ali")
    user.open(tmp_path / "mine.toml")
    model.wait()
    assert model.draft.rotor == rotor


def test_unsaved_changes_are_not_lost_without_asking(user, model):
    user.click("Add")
    user.answer_dialogs("Cancel")
    model.open(ROOT / "resources" / "rotors" / "quinz.toml")
    model.wait()
    assert len(model.draft.rotor.segments) == 2


def test_a_click_on_the_drawing_picks_the_part_in_its_table(user, model):
    model.drawing.repaint()
    [area] = [a for a, *part in model.drawing.areas if part == ["bearing", 1]]
    QTest.mouseClick(model.drawing, LEFT, pos=area.center().toPoint() + QPoint(0, 3))
    assert (model.parts.kind, model.parts.table.currentIndex().row()) == ("bearing", 1)


def test_a_coast_down_can_be_cancelled(user, model):
    user.click("Tune and balance")
    model.balance.simulator.coast.click()
    assert model.effort.is_busy
    model.effort.stop.click()
    assert not model.effort.is_busy
    assert model.balance.coast is None
    assert model.balance.simulator.coast.isEnabled()


def test_it_fits_the_smallest_window(user, model):
    start_from(model, "Quinz")
    for words in ("Bearings", "Advice", "Tune and balance", "Response"):
        user.click(words)
        least = user.window.minimumSizeHint()
        assert least.width() <= 1200 and least.height() <= 620
