import cmath
import math
from dataclasses import replace

import numpy as np
import pytest

from heavyspot.core.active.samples import RPM, RunUp
from heavyspot.core.active.scheduled import within_capacities
from heavyspot.core.active.stability import criterion
from heavyspot.core.active.table import CoefficientTable, TrialRunUp, build_table
from heavyspot.core.active.turns import Turn
from heavyspot.core.errors import InputError
from heavyspot.hardware.simulator.active.run import simulate
from heavyspot.hardware.simulator.active.studies import check_stability, criterion_at, rank_places
from heavyspot.hardware.simulator.active.trials import measure_tables
from support import at, near
from support.active import codes, scenario, spindle_run, spindle_tables


def steady(speed, at_sensor=(0.7, 0.25), at_unbalance=(1.0, 0.9)):
    """The built-in spindle's acceleration for a unit unbalance at a constant speed, as a lag."""
    return sum(
        -a * b * speed**4 / mass / (natural**2 - speed**2 - 2j * 0.06 * natural * speed)
        for a, b, mass, natural in zip(
            at_sensor, at_unbalance, (40, 60), (8000 / RPM, 19000 / RPM), strict=True
        )
    )


def table_of(*coefficients):
    stack = np.array(coefficients, complex)
    sensors, balancers = (tuple("abc"[:count]) for count in stack.shape[1:])
    return CoefficientTable(sensors, balancers, np.arange(1.0, len(stack) + 1), stack)


@pytest.mark.parametrize("rpm", [5500, 7000, 8000, 9000, 9975])
def test_the_table_from_run_ups_is_near_the_steady_response(rpm):
    assert spindle_tables().measured.at(rpm / RPM)[0, 0] == near(steady(rpm / RPM), 0.06)


def test_the_plant_is_the_closed_form_when_slow_and_peaks_later_when_fast():
    quiet = replace(
        scenario("spindle", control__threshold_gn=1000), run_up=RunUp.between(7900, 8100, 2)
    )
    expected = max(abs(steady(rpm / RPM, at_unbalance=(1.25, 1.5))) for rpm in range(7900, 8101))
    assert simulate(quiet, spindle_tables()).peak == near(160e-6 * expected, 0.003)
    fast = spindle_run(run_up__seconds=0.25)
    worst = max(fast.moments, key=lambda moment: moment.uncontrolled_peak)
    assert RPM * fast.scenario.run_up.speed(worst.time) > 8400


def test_the_table_is_interpolated_linearly_and_held_beyond_its_ends():
    table = table_of([[1]], [[3 + 2j]], [[5]])
    assert [table.at(speed)[0, 0] for speed in (0, 1.25, 2.5, 9)] == [1, 1.5 + 0.5j, 4 + 1j, 5]


def test_run_ups_with_any_settings_give_each_balancers_coefficients():
    true, speeds = np.array([[1 + 1j, 2], [-1j, 0.5], [3, 1j]]), np.arange(10.0, 20)

    def run(*setting):
        vibration = true @ setting + [5, 6j, 7]
        return TrialRunUp(setting, [Turn(0, 0, s, s * vibration, 0) for s in speeds])

    table = build_table([run(1, 1j), run(2, 0), run(0, -1)], "abc", "xy", speeds)
    assert table.at(12.5) == pytest.approx(12.5 * true)
    with pytest.raises(InputError, match="do not tell the balancers apart"):
        build_table([run(0, 0), run(1, 1), run(2, 2)], "abc", "xy", speeds)
    with pytest.raises(InputError, match="covers only"):
        build_table([run(1, 1j), run(2, 0), run(0, -1)], "abc", "xy", 2 * speeds)


@pytest.mark.parametrize(("seconds", "least"), [(10, 0.9), (2, 0.75)])
@pytest.mark.parametrize("unbalance", [at(160e-6, 125), at(240e-6, 20)])
def test_the_peak_falls_with_an_unbalance_other_than_the_tables(seconds, least, unbalance):
    spindle = replace(
        scenario("spindle", run_up__seconds=seconds), unbalances=(("Tool", unbalance),)
    )
    assert abs(spindle.table.unbalances[0][1] - unbalance) > 0.5 * abs(unbalance)
    record = simulate(spindle, spindle_tables())
    assert record.reduction >= least
    assert record.events == ()


def test_no_ring_moves_below_the_threshold():
    record = spindle_run()
    first = record.moves[0][1][0]
    assert record.moment_at(4000 + 3000 * first).uncontrolled_peak / 9.80665 == near(0.055, 0.1)


def test_no_ring_moves_in_the_locked_out_band_though_a_move_is_under_way():
    record = spindle_run(control__threshold_gn=0.75)
    rpm = np.array([4000 + 3000 * time for time, _ in record.moves[0]])
    assert ((rpm > 7440) & (rpm < 7500)).any() and (rpm > 8500).any()
    assert not ((rpm >= 7500) & (rpm <= 8500)).any()


def test_two_balancers_and_three_sensors_pass_two_criticals():
    record = simulate(scenario("two-balancers", run_up__seconds=4, table__rpm_per_s=2000))
    assert record.reduction > 0.9
    assert record.events == ()


def test_the_rings_hold_outside_a_table_that_is_too_short():
    tables = spindle_tables()
    short = replace(
        tables.used, speeds=tables.used.speeds[:10], coefficients=tables.used.coefficients[:10]
    )
    record = simulate(scenario("spindle"), replace(tables, used=short))
    assert (codes(record), len(record.moves[0])) == (["outside-table"], 1)


def test_a_second_balancer_makes_up_for_one_at_its_limit():
    wanted = within_capacities(np.array([[1.0, 2.0]]), np.array([3j, 0]), np.array([1.0, 2.0]))
    assert wanted == pytest.approx([1j, 1j])


@pytest.mark.parametrize(("gain", "degrees"), [(1, 0), (1, 59), (1, 61), (0.3, 80), (2.2, 0)])
def test_with_one_sensor_the_criterion_is_the_closed_form(gain, degrees):
    actual, speeds = table_of([[2j]], [[3j]]), np.array([1.0])
    bound = criterion(actual.times(at(1, degrees)), actual, speeds, speeds + 1, gain)
    assert bound == pytest.approx(abs(1 - gain * 1.5 * cmath.rect(1, -math.radians(degrees))))


def test_with_more_sensors_than_balancers_the_criterion_leaves_out_what_none_can_reach():
    table, speeds = table_of([[1], [1j]], [[1], [1j]]), np.array([1.0])
    assert criterion(table, table, speeds, speeds, 0.75) == pytest.approx(0.25)


@pytest.mark.parametrize(("gain", "degrees"), [(0.5, 0), (1, 40), (1, 100), (2.4, 0)])
def test_simulated_moves_bear_the_criterion_out_with_a_right_and_a_wrong_table(gain, degrees):
    spindle, right = scenario("spindle", run_up__seconds=30), spindle_tables(noise=0)
    tables = replace(right, used=right.used.times(at(1, degrees)))
    checks, expected = check_stability(spindle, tables, [gain]), abs(1 - gain * at(1, -degrees))
    assert len(checks) == 9
    for check in checks:
        assert check.corrected == pytest.approx(expected)
        assert check.simulated == pytest.approx(expected, abs=0.04 * gain)
        assert (check.criterion < 1) == (check.simulated < 1)


def test_in_a_fast_run_up_the_printed_criterion_warns_of_moves_that_do_good():
    spindle, tables = scenario("spindle"), spindle_tables()
    assert criterion_at(spindle, tables, np.array([7200 / RPM]), 1.0) > 1
    assert max(check.simulated for check in check_stability(spindle, tables, [1.0])) < 0.1


def test_the_ranking_puts_layouts_in_the_order_that_simulating_them_does():
    spindle = scenario("spindle", table__rpm_per_s=3000)
    ranked = rank_places(spindle)
    assert len(ranked) == 6
    assert (ranked[0].sensors, ranked[0].balancers) == (("Front housing",), ("Tool holder",))
    # A balancer at the pulley has 0.4 of the first mode where the tool has 1.25.
    pulley = next(each for each in ranked if each.balancers == ("Pulley",))
    assert pulley.left == near(1 - 320 * 0.4 / (160 * 1.25), 0.05)
    left = []
    for layout in (ranked[0], ranked[2], pulley):
        placed = replace(spindle, sensors=layout.sensors, balancer_places=layout.balancers)
        left.append(1 - simulate(placed, measure_tables(placed)).reduction)
    assert left == sorted(left)
