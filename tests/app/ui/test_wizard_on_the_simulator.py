import numpy as np
import pytest

from heavyspot.core.balancing.procedure import Step
from support import at, near
from support.user import CTRL, Key


def to_the_correction(user, leave_on=False):
    user.press(Key.Key_F5)
    user.press(Key.Key_F5)
    assert user.balance.step == Step.INITIAL
    user.take_run()
    for trial in range(2):
        user.next()
        if trial and leave_on:
            user.click("Left on")
        user.take_run()
    user.next()
    assert user.balance.step == Step.CORRECT


@pytest.mark.parametrize(
    ("seed", "weights", "phase", "rotation", "leave_on"),
    [
        (1, "against rotation", "lag", "clockwise", False),
        (2, "with rotation", "lag", "clockwise", True),
        (3, "against rotation", "lead", "anticlockwise", True),
        (4, "with rotation", "lead", "anticlockwise", False),
        (5, "against rotation", "lag", "anticlockwise", True),
        (6, "with rotation", "lead", "clockwise", False),
    ],
)
def test_a_new_user_cuts_the_vibration_by_90_per_cent(
    user, simulate, seed, weights, phase, rotation, leave_on
):
    simulator = simulate(seed)
    before = simulator.true_velocity().max()
    user.pick(user.page.weight_angles, weights)
    user.pick(user.page.phase, phase)
    user.pick(user.page.rotation, rotation)
    to_the_correction(user, leave_on)
    assert len(user.job.runs[2].weights) == 1 + leave_on

    # What the screen prints, read in the chosen sense, must cancel the hidden unbalance.
    sense = 1 if weights == "against rotation" else -1
    printed = [at(grams / 1000 * 0.15, sense * angle) for grams, angle in user.shown_weights()]
    assert printed == near(list(simulator.true_correction()), 0.1)

    user.next()
    user.take_run()
    assert list(simulator.weights) == near(printed, 1e-9)
    assert simulator.true_velocity().max() < 0.1 * before
    assert "Passed" in user.messages
    assert [run.signs for run in user.job.runs] == [""] * 4
    assert "SIMULATED" in user.words


def test_a_poor_correction_is_followed_by_a_trim(user, simulate):
    simulator = simulate(2)
    before = simulator.true_velocity().max()
    to_the_correction(user)
    user.type(user.page.board.cards[0].field.mass, "5")
    user.next()
    user.take_run()
    assert "Still over the limit" in user.messages
    assert "leave the weights on and add" in user.messages
    fitted = simulator.weights
    user.click("Trim")
    trim = [at(grams / 1000 * 0.15, angle) for grams, angle in user.shown_weights()]
    user.next()
    assert "leave the earlier weights on" in user.words
    user.take_run()
    assert list(simulator.weights - fitted) == pytest.approx(trim, abs=1e-9)
    assert simulator.true_velocity().max() < 0.05 * before


def test_a_weak_trial_is_called_so_and_one_click_plans_a_larger(user, simulate):
    simulate()
    user.press(Key.Key_3, CTRL)
    user.take_run()
    user.next()
    user.type(user.page.weights.field(0).mass, "0.4@45")
    user.take_run()
    assert "by only" in user.messages
    user.click("Try 2 g")
    assert user.page.run.weights == near({"Drive end": at(0.002, 45)}, 1e-9)
    assert [run.name for run in user.job.runs] == ["Initial", "Trial 1", "Trial 2"]


def test_hot_and_cold_are_taken_in_turn_and_the_pickups_are_moved(user, simulate):
    simulate()
    user.click(user.page.add_condition)
    user.type(user.page.conditions.rows[1].name, "Hot")
    user.press(Key.Key_3, CTRL)
    assert "pickup 1 on Bearing 1 H" in user.words
    user.next()
    user.until(lambda: "put pickup 1 on Bearing 1 V" in user.words)
    user.take_run()
    cold, hot = np.reshape([user.job.runs[0].readings[p].vector for p in user.job.points], (2, 4))
    assert 0.04 < np.linalg.norm(hot - cold) / np.linalg.norm(cold) < 0.5


def test_a_retake_that_is_cancelled_loses_nothing(user, simulate):
    simulator = simulate()
    user.press(Key.Key_3, CTRL)
    user.take_run()
    taken = user.job
    simulator.pace.factor = 0.2
    user.click("Retake")
    user.click("Cancel")
    assert user.job is taken
    simulator.pace.factor = 60
    user.click("Retake")
    user.until(lambda: user.job is not taken)
    user.take_run()
    [run] = user.job.runs
    assert run.readings != taken.runs[0].readings


def test_the_live_views_show_speed_scope_and_vectors(user, simulate):
    simulator, live = simulate(), user.balance.live
    user.click("Start", within=live)
    user.until(lambda: live.state.text() == "steady")
    assert float(live.speed.text()) == pytest.approx(1480, rel=0.02)
    turns, raw = live.scope.raw.getData()
    once = np.interp(turns, *live.scope.once.getData())
    assert np.corrcoef(raw, once)[0, 1] > 0.9
    tips = [abs(trail.vectors[-1]) / 1000 for trail in live.polar.trails]
    assert tips == near(list(simulator.true_velocity()[:2]), 0.1)
    assert live.polar.trails[0].vectors.size > 10


def test_a_third_plane_is_refused_by_the_simulator_and_the_job_is_kept(user, simulate):
    simulate()
    user.click(user.page.add_plane)
    user.press(Key.Key_3, CTRL)
    job = user.job
    user.next()
    assert "only 2 planes" in user.refusal
    assert user.job is job
