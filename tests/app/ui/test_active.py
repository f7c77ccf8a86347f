import csv
import time

import pytest
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from heavyspot.app.files.active.scenario import built_in_scenario, read_scenario
from support import near
from support.user import CTRL, Key


@pytest.fixture
def active(user):
    user.window.show_workspace("active")
    workspace = user.window.workspace("active")
    user.pick(workspace.pace, "As fast as it can")
    yield workspace
    workspace.shut_down()


def wait_for(user, condition):
    """Sleeping between looks leaves the processor to the simulation."""
    user.until(lambda: condition() or time.sleep(0.05))


def finish(user, active):
    wait_for(user, lambda: not active.worker.doing)


def run_up(user, active):
    user.press(Key.Key_F5)
    finish(user, active)


def row_of(table, row=0):
    return [table.cell(row, column).text for column in range(table.model().columnCount())]


def test_the_adaptive_method_is_run_twice_compared_and_exported(user, active, tmp_path):
    assert "Press Run up" in user.words
    assert "through criticals at 3858 and 7124 rpm" in user.words
    run_up(user, active)
    user.pick(active.settings.schedule, "Optimised")
    run_up(user, active)
    optimised, paper = (float(row_of(active.runs, row)[2].split()[0]) for row in (0, 1))
    assert paper == near(2.84, 0.02) and optimised < 0.6 * 2.84
    assert active.charts.view.key.names == [
        "Run 2, with control",
        "Without control",
        "Run 1",
        "Probing",
    ]

    user.answer_dialogs(tmp_path / "runs.csv")
    user.click("Export…")
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text("utf-8-sig").splitlines()))
    assert {row["Run"][:5] for row in rows} == {"Run 1", "Run 2"}
    user.answer_dialogs(tmp_path / "chart.png")
    user.click("Export…")
    assert QImage(str(tmp_path / "chart.png")).width() > 500

    user.click_cell(active.runs, 1, 0)
    user.click_cell(active.runs, 0, 1)
    assert "Run 1" not in active.charts.view.key.names
    active.charts.view.setFocus()
    user.press(Key.Key_Right)  # puts the cursor on the peak
    for shown in (active.instruments.values, active.instruments.peaks):
        assert f"{shown['With control'].text()} mm" == row_of(active.runs)[2]

    user.click("Estimates")
    assert row_of(active.charts.numbers, 1)[1:3] == ["10.00 MN/m", "1000 N·s/m"]
    user.click("Schedule")
    assert "Predicted peak: 1.4" in user.words
    user.click("Rings")
    assert active.charts.view.key.names == ["Ring A", "Ring B", "Probing"]


def test_the_influence_method_is_run_checked_ranked_and_its_table_stored(user, active, tmp_path):
    quick = built_in_scenario("spindle").with_setting("table", "rpm_per_s", 4000.0)
    (tmp_path / "spindle.toml").write_text(quick.text, "utf-8")
    active.open(tmp_path / "spindle.toml")
    user.settle()
    run_up(user, active)
    assert float(row_of(active.runs)[4].split()[0]) > 75
    assert "stable" in active.instruments.values["Stability margin"].text()
    assert user.window.minimumSizeHint().width() <= 1200
    assert user.window.minimumSizeHint().height() <= 620

    user.click("Estimates")
    assert active.charts.view.chart.panes[0].curves[0].y[-1] == near(160 * 1.25, 0.05)
    user.click("Stability")
    user.click("Check by simulation")
    finish(user, active)
    assert active.charts.view.key.names[::4] == ["Gain 1 (in use)", "Markers: one move, simulated"]

    user.click("Table")
    user.answer_dialogs(tmp_path / "table.csv")
    user.click("Store…")
    user.answer_dialogs(tmp_path / "table.csv")
    user.click("Use a stored table…")
    assert "uses a stored table" in user.words

    user.click("Places")
    user.click("Rank the places")
    finish(user, active)
    assert row_of(active.places.table)[:3] == ["1, in use", "Front housing", "Tool holder"]
    user.click_cell(active.places.table, 4, 1)
    user.click("Use this layout")
    user.press(Key.Key_S, CTRL)
    saved = read_scenario(tmp_path / "spindle.toml").scenario
    assert (saved.sensors, saved.balancer_places) == (("Middle housing",), ("Pulley",))
    assert saved.table.stored is None


def test_a_run_is_shown_as_it_goes_and_can_be_stopped_and_cancelled(user, active):
    user.pick(active.pace, "Tenth of real time")
    user.press(Key.Key_F5)
    wait_for(user, lambda: active.instruments.dials[0].positions != (0, 360))
    assert active.worker.is_running and active.instruments.state.text() == "Probing"
    user.press(Key.Key_Escape)
    wait_for(user, lambda: "Control was stopped" in user.words)
    user.click("To neutral")
    wait_for(user, lambda: "Balancer: neutral" in user.words)
    user.click("Cancel")
    assert row_of(active.runs)[-1] == "Cancelled"
    assert not active.instruments.stop_button.isEnabled()


def test_a_fault_is_explained(user, active):
    user.type(active.settings.rigid_fields["Duration"], "0.8")
    user.pick(active.settings.fault, "Stuck ring")
    run_up(user, active)
    assert "Ring A of the balancer is stuck" in user.words
    assert row_of(active.runs)[-1] == "Stuck ring"


def test_bad_settings_text_and_files_are_refused_and_nothing_is_lost(user, active, tmp_path):
    noise = active.settings.rigid_fields["Noise"]
    user.type(noise, "25")
    user.type(noise, "-3")
    assert user.refusal.startswith("Noise: ") and noise.text() == "25"

    (tmp_path / "bad.toml").write_text('plant = "spindle"\nspeed = 3\n')
    active.open(tmp_path / "bad.toml")
    user.settle()
    assert "bad.toml: line 2, speed: this key is unknown" in user.refusal

    user.click("Scenario")
    editor = active.text.editor
    assert editor.find("1e7")
    QTest.keyClicks(editor, "soft")
    user.click("Vibration")
    user.press(Key.Key_F5)
    assert "line 14" in user.refusal and not active.worker.doing
    assert editor.hasFocus() and editor.textCursor().blockNumber() == 13

    user.answer_dialogs("Cancel")
    active.settings.chooser.activated.emit(2)
    assert active.settings.chooser.currentText() == "Rigid rotor"
    QTest.keyClicks(editor, "stiffness = 2e7")  # over the line, which the refusal selected
    user.click("Apply")
    assert active.scenario.file.scenario.truth.stiffness == 2e7 and not user.refusal
    active.history.undo()
    assert "stiffness = 1e7" in editor.toPlainText() and noise.text() == "25"
