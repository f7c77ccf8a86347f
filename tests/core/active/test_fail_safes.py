from dataclasses import replace

import numpy as np
import pytest

from heavyspot.core.active.rigid import Parameters
from heavyspot.hardware.balancer import BalancerError
from heavyspot.hardware.simulator.active.run import Run, simulate
from support import at, near
from support.active import codes, given_at, scenario, spindle_run, spindle_tables

BREAKS = ["lost-encoder", "sample-gap"]
MOVING = 0.35
"""The spindle's first move is under way then."""


def rigid_run(*faults, **settings):
    coarse = {"sensors__rate_hz": 4000, "control__period_s": 0.004}
    return simulate(
        scenario("rigid-rotor", faults, control__schedule="optimised", **coarse, **settings)
    )


def moves_between(record, start, end):
    return [time for time, _ in record.moves[0] if start < time < end]


@pytest.mark.parametrize("kind", BREAKS)
def test_through_a_short_break_the_spindles_rings_hold_and_then_control_resumes(kind):
    record = spindle_run([{"kind": kind, "at_s": MOVING, "seconds": 0.06}])
    assert codes(record) == [kind]
    assert moves_between(record, MOVING - 0.01, MOVING)
    assert not moves_between(record, MOVING + 0.011, MOVING + 0.06)
    assert record.reduction > 0.9


@pytest.mark.parametrize("kind", BREAKS)
def test_after_a_long_break_the_spindle_returns_to_the_last_position_that_was_seen_to_be_good(kind):
    early, late = (spindle_run([{"kind": kind, "at_s": time}]) for time in (MOVING, 1.0))
    assert codes(early) == codes(late) == [kind, kind]
    assert "return to neutral" in early.events[-1].message
    assert given_at(early, MOVING) != 0 == given_at(early, 2)
    assert "hold their position" in late.events[-1].message
    assert late.reduction > 0.9


@pytest.mark.parametrize("kind", BREAKS)
def test_a_short_break_spoils_neither_the_estimates_nor_the_rigid_rotors_peak(kind):
    record = rigid_run({"kind": kind, "at_s": 0.2, "seconds": 0.03})
    assert codes(record) == [kind]
    assert not moves_between(record, 0.205, 0.23)
    assert record.moments[-1].estimate.parameters.unbalance == near(0.04 + 0.025j, 0.01)
    assert record.peak < 0.6 * 2.84e-3


@pytest.mark.parametrize("kind", BREAKS)
def test_the_rigid_rotor_is_not_left_on_the_first_law_with_the_second_critical_ahead(kind):
    """Held there it would reach 10.69 mm."""
    record = rigid_run({"kind": kind, "at_s": 0.6})
    assert codes(record) == [kind, kind]
    assert given_at(record, 2) == 0
    assert record.peak < 1.05 * record.uncontrolled_peak


def test_past_the_blend_the_rigid_rotors_rings_simply_hold():
    record = rigid_run({"kind": "lost-encoder", "at_s": 1.4})
    assert not moves_between(record, 1.405, 2)
    assert record.peak < 0.6 * 2.84e-3


def test_with_no_encoder_from_the_start_nothing_moves():
    record = spindle_run([{"kind": "lost-encoder", "at_s": 0}])
    assert (codes(record), len(record.moves[0])) == (["lost-encoder"], 1)


def test_samples_that_are_no_numbers_count_as_lost():
    run = Run(scenario("spindle"), tables=spindle_tables())
    run.advance(0.1)
    samples = run.plant.advance(0.105, run.balancers).samples
    run.loop.step(replace(samples, values=np.full_like(samples.values, np.nan)))
    assert codes(run.record()) == ["sample-gap"]


@pytest.mark.parametrize("ring", "AB")
def test_a_stuck_ring_is_named_and_the_other_cancels_it(ring):
    for record in (
        spindle_run([{"kind": "stuck-ring", "at_s": 0, "ring": ring}]),
        rigid_run({"kind": "stuck-ring", "at_s": 0.6, "ring": ring}),
    ):
        assert codes(record) == ["stuck-ring"]
        assert f"Ring {ring} of the balancer is stuck" in record.events[0].message
        assert given_at(record, 2) == 0
        assert record.peak <= 1.001 * record.uncontrolled_peak


def test_a_saturated_balancer_holds_at_its_limit_against_the_unbalance():
    spindle = replace(scenario("spindle"), unbalances=(("Tool holder", at(640e-6, 70)),))
    record = simulate(spindle, spindle_tables())
    assert codes(record) == ["saturated"]
    assert "it has 320 g·mm" in record.events[0].message
    assert given_at(record, 2) == near(at(320e-6, 250), 0.1)
    assert not moves_between(record, 1.0, 2)
    assert record.reduction == pytest.approx(0.5, abs=0.02)


def test_the_rigid_rotors_balancer_saturates_likewise():
    heavy = replace(
        scenario("rigid-rotor", run_up__seconds=0.68), truth=Parameters(1e7, 1e3, 0.1j, 0.02j)
    )
    record = simulate(heavy)
    assert codes(record) == ["saturated"]
    assert given_at(record, 1) == near(-0.05j, 0.02)


@pytest.mark.parametrize(("degrees", "gain"), [(180, 1), (100, 1), (70, 1), (0, 2.5)])
def test_moves_that_raise_the_vibration_are_undone(degrees, gain):
    tables = spindle_tables()
    wrong = replace(tables, used=tables.used.times(at(1, degrees)))
    spindle = replace(
        scenario("spindle", control__gain=gain, run_up__seconds=4), unbalances=(("Tool", 80e-6),)
    )
    record = simulate(spindle, wrong)
    assert codes(record)[-1] == "vibration-grew"
    assert len(record.moves[0]) > 1 and given_at(record, 4) == 0
    assert record.peak <= 1.01 * record.uncontrolled_peak


def test_a_table_that_is_only_somewhat_wrong_is_no_fault():
    record = simulate(scenario("spindle", table__phase_error_deg=30, table__factor=1.3))
    assert record.events == ()
    assert record.reduction > 0.9


def test_noise_is_not_taken_for_growth():
    record = spindle_run(sensors__noise=3, run_up__seconds=5)
    assert record.events == ()
    assert record.reduction > 0.75


@pytest.mark.parametrize("known", [False, True])
def test_a_balancer_that_slips_on_the_rigid_rotor_is_sent_to_neutral(known):
    record = rigid_run({"kind": "slipped-balancer", "at_s": 0.55}, control__known=known)
    assert codes(record) == ["vibration-grew"]
    assert given_at(record, 2) == 0
    assert record.peak < 1.05 * record.uncontrolled_peak


@pytest.mark.parametrize(("time", "degrees"), [(0.3, 180), (0, 90)])
def test_estimates_that_fit_no_rigid_rotor_are_not_acted_on_again(time, degrees):
    record = rigid_run({"kind": "slipped-balancer", "at_s": time, "angle_deg": degrees})
    assert "fits no rigid rotor" in record.events[0].message
    assert codes(record) == ["no-estimate"]
    assert not moves_between(record, 0.72, 2) and given_at(record, 2) == 0


@pytest.mark.parametrize(("seconds", "time"), [(2, 0.5), (2, 0.75), (6, 2.25), (6, 2.7)])
def test_a_slipped_spindle_balancer_goes_to_neutral_as_its_good_position_now_doubles_it(
    seconds, time
):
    record = spindle_run([{"kind": "slipped-balancer", "at_s": time}], run_up__seconds=seconds)
    assert codes(record) == ["vibration-grew"]
    assert "slipped" in record.events[0].message
    assert given_at(record, time - 0.01) != 0 == given_at(record, seconds)
    assert record.peak < 1.01 * record.uncontrolled_peak


def test_a_table_that_is_wrong_only_at_high_speed_sends_the_rings_back_to_a_good_position():
    tables = spindle_tables()
    turned = np.where(tables.used.speeds > 600, -1, 1)[:, None, None]  # from 5730 rpm
    wrong = replace(tables.used, coefficients=turned * tables.used.coefficients)
    record = simulate(
        scenario("spindle", run_up__seconds=4, control__threshold_gn=0.025),
        replace(tables, used=wrong),
    )
    assert codes(record) == ["vibration-grew"]
    assert "return to the last good position" in record.events[0].message
    assert given_at(record, 4) == given_at(record, 1.1) != 0
    assert record.reduction > 0.8


def test_moves_that_do_harm_until_the_capacity_stops_them_are_not_called_saturation():
    tables = spindle_tables()
    heavy = replace(scenario("spindle"), unbalances=(("Tool holder", 1500e-6),))
    record = simulate(heavy, replace(tables, used=tables.used.times(-1)))
    assert (codes(record), given_at(record, 2)) == (["vibration-grew"], 0)


@pytest.mark.parametrize("to_neutral", [False, True])
def test_the_user_can_stop_control_in_the_middle_of_a_move(to_neutral):
    run = Run(scenario("spindle"), tables=spindle_tables())
    run.advance(MOVING)
    run.loop.stop(to_neutral)
    run.advance()
    record = run.record()
    assert codes(record) == ["stopped"]
    assert given_at(record, 2) == (0 if to_neutral else given_at(record, MOVING + 0.011))
    assert given_at(record, MOVING) != 0


def test_a_driver_that_fails_ends_control_with_its_own_words():
    def refuse(goal):
        raise BalancerError("The coil driver is too hot.")

    run = Run(scenario("spindle"), tables=spindle_tables())
    run.advance(0.1)
    run.balancers[0].move_to = refuse
    run.advance(1)
    [event] = run.record().events
    assert event.code == "balancer-failed" and "too hot" in event.message


def test_leaving_the_loop_by_an_error_halts_the_rings():
    run = Run(scenario("spindle"), tables=spindle_tables())
    with pytest.raises(ZeroDivisionError), run.loop:
        run.advance(MOVING)
        raise ZeroDivisionError
    halted = run.balancers[0].positions()
    run.plant.advance(1.0, run.balancers)
    assert run.balancers[0].positions() == halted != (0, 90)


def test_rings_move_one_step_at_a_time_at_their_stated_pace():
    moves = spindle_run().moves[0][1:30]
    steps = np.abs(np.diff([given for _, given in moves]))
    assert steps.max() <= 2 * 320e-6 * np.sin(np.pi / 180) * 1.0001
    assert np.diff([time for time, _ in moves]).mean() == near(0.25 / 90, 0.02)
