import numpy as np
import pytest

from heavyspot.app.ui.balance.correct.method_tab import FACTOR, LARGEST, USE
from heavyspot.app.ui.balance.readings_table import AMPLITUDE, PHASE
from heavyspot.core.balancing.procedure import Step
from support import SHARED, TWO_PLANES, at, near, needs_shared
from support.user import CTRL, Key

ONE_PLANE = "Run,Fan [g],Bearing [mm/s]\n"
GOODMAN = (
    "Run,A [g],B [g],1 [um],2 [um],3 [um]\nInitial,,,1@0,1@180,0@0\nInfluence "
    "A,1@0,,3@0,5@0,5@0\nInfluence B,,1@0,2@180,2@180,3@180"
)


def shown(user):
    user.click("Weights")
    return [at(*weight) for weight in user.shown_weights()]


def pieces(user):
    tab = user.page.metal_tab
    user.until(lambda: tab.metal)
    return [
        [cell.text for cell in (tab.pieces.cell(r, c) for c in range(1, 5))]
        for r in range(tab.pieces.model().rowCount())
    ]


@needs_shared
def test_one_click_leaves_out_the_suspect(user):
    user.open(SHARED / "cases" / "ali_najem_ten_runs_as_printed.csv")
    assert "Test 2 Trial 1, Bearing 2, 3000 rpm reads 9.33 µm at 118°" in user.messages
    user.click("Leave it out")
    assert shown(user) == near([at(8, 0), at(6, 180), at(6, 225), at(8, 270)], 0.03)
    assert not user.messages


def test_a_check_run_that_shows_the_wrong_sense_is_mended_by_one_click(open_table):
    user = open_table(
        ONE_PLANE + "Initial,,8@60\nTrial,10@0,11.36@37.6\nCorrection,16@240,13.86@90"
    )
    assert "The worst point rose" in user.messages
    user.click("Count with rotation")
    user.press(Key.Key_5, CTRL)
    user.click("All weights off")
    assert shown(user) == near([at(16, 120)], 0.005)


def test_a_weak_trials_warning_plans_the_larger_one(open_table):
    user = open_table(ONE_PLANE + "Initial,,5@40\nTrial,10@30,5.2@40")
    user.click("Plan that run")
    assert user.balance.step == Step.TRIALS
    assert user.page.run.weights == near({"Fan": at(0.05, 30)}, 1e-9)


def test_method_bounds_and_factors_change_the_answer(open_table):
    user = open_table(GOODMAN)
    tab = user.page.method
    user.click("Method")
    user.pick(tab.method, "the worst point (min-max)")
    assert shown(user) == near([1, 1.8], 0.003)
    user.click("Method")
    user.pick(tab.method, "the sum of squares (least squares)")
    user.type_in_cell(tab.points, 1, FACTOR, "2")
    user.type_in_cell(tab.points, 2, FACTOR, "0.5")
    assert shown(user) == near([0.89356, 1.72829], 0.003)
    user.click("Method")
    user.type_in_cell(tab.planes, 0, LARGEST, "0.1")
    user.click_cell(tab.planes, 1, USE)
    assert shown(user) == near([0.1, 0], 0.003)


def test_limits_per_point_can_bind_the_correction(open_table):
    user = open_table(GOODMAN)
    user.type(user.page.board.vibration.limit, "0.42")
    assert "1 point over the limit" in user.words
    user.click("Method")
    user.click(user.page.method.within_limits)
    user.click("Weights")
    assert np.abs(user.page.board.prediction.vibration).max() == pytest.approx(0.42e-6, rel=1e-3)
    assert "within the limits. Chance of passing" in user.words


def test_a_split_onto_blades_is_what_the_check_run_records(open_table):
    user = open_table(ONE_PLANE + "Initial,,5@0\nTrial,50@215,10@0")
    user.click("Metal")
    form = user.page.metal_tab.form
    user.type(form.positions, "12")
    assert pieces(user) == [["2", "30.0°", "42.3 g", ""], ["3", "60.0°", "8.72 g", ""]]
    user.type(form.blocked, "13")
    assert "numbered 1 to 12" in user.refusal
    user.type(form.stock, "10, 40")
    user.type(form.pieces, "2")
    assert pieces(user) == [["2", "30.0°", "40.0 g", ""], ["3", "60.0°", "10.0 g", ""]]
    user.next()
    assert user.page.run.weights == near({"Fan": at(0.04, 30) + at(0.01, 60)}, 1e-9)
    assert "40 g at 30° (no. 2); 10 g at 60° (no. 3)" in user.words


def test_removing_gives_the_drills_depth(open_table):
    user = open_table(ONE_PLANE + "Initial,,5@0\nTrial,5@215,10@0")
    user.click("Remove")
    user.next()
    user.type(user.page.metal_tab.form.drill, "10")
    assert pieces(user) == [["", "215.0°", "5.00 g", "10.1 mm"]]


def test_pairs_of_runs_are_listed_and_the_advised_trial_can_be_planned(open_table):
    user = open_table(ONE_PLANE + "Initial,,4@0\nTrial 1,10@0,6@0\nTrial 2,20@0,8.2@0")
    user.click("Coefficients")
    table = user.page.coefficients.pairs
    assert [table.cell(line, 1).text[:5] for line in (1, 2, 3)] == ["0.200", "0.210", "0.220"]
    user.click("Plan that run")
    assert user.page.run.weights == near({"Fan": -0.019}, 0.15)


def test_the_check_run_is_judged_by_the_balance_grade(open_table):
    user = open_table(TWO_PLANES + "Check,2.95@50.2,2.84@278.1,0.02@10,0.03@200")
    user.press(Key.Key_1, CTRL)
    page = user.page
    user.pick(page.tolerance.grade, "G 6.3: fans, pumps, general machinery")
    assert "needs the rotor's mass and the speed" in user.words
    for field, text in (
        (page.mass, "10"),
        (page.tolerance.rpm, "3000"),
        *((row.radius, "100") for row in page.planes.rows),
    ):
        user.type(field, text)
    assert "Allowed: 100 g·mm in Left" in user.words
    user.press(Key.Key_6, CTRL)
    assert "G 6.3: pass" in user.messages


def test_the_four_run_method_is_typed_into_the_wizard(user):
    user.click(user.window.start.field)
    user.click(user.page.planes.rows[1].remove)
    user.next()
    user.click(user.page.sensors.rows[1].remove)
    user.click(user.page.no_tachometer)
    user.next()
    assert user.page.readings.isColumnHidden(PHASE)
    for number, amplitude in enumerate(["10", "7", "12", "18"]):
        if number == 1:
            user.type(user.page.weights.field(0).mass, "50")
        user.type_in_cell(user.page.readings, 0, AMPLITUDE, amplitude)
        user.next()
    assert [run.weights["Plane 1"] for run in user.job.runs[1:]] == near(
        [at(0.05, a) for a in (0, 120, 240)], 1e-9
    )
    assert shown(user) == near([at(61.85, 41.4)], 0.003)


def test_the_simulated_fan_is_balanced_with_no_tachometer(user, simulate):
    simulator = simulate(2)
    before = simulator.true_velocity().max()
    user.next()
    for _ in range(2):
        user.click(user.page.sensors.rows[2].remove)
    user.click(user.page.no_tachometer)
    for _ in range(7):
        user.next()
        user.take_run()
    user.next()
    user.next()
    user.take_run()
    assert not any(reading.has_phase for run in user.job.runs for reading in run.readings.values())
    assert simulator.true_velocity().max() < 0.1 * before
