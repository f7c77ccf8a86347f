"""What must not matter to the answer, and what must carry through to it exactly."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heavyspot.core.balancing import Goal, solve
from heavyspot.core.balancing.job import Method
from heavyspot.core.units import Unit
from support import at, near
from support.machines import job_from, random_machine, scatter

few = settings(max_examples=12)
seeds, angles = st.integers(0, 10**6), st.floats(0, 360)
pytestmark = pytest.mark.parametrize("method", Method)


def runs_on(seed):
    """Trials, and one run to spare, so that no fit is exact."""
    random = np.random.default_rng(seed)
    planes = int(random.integers(1, 4))
    machine = random_machine(random, planes, planes + int(random.integers(0, 3)), 0.1)
    weights = np.array([*machine.trials(), scatter(random, planes) / 100])
    return weights, np.array([machine.read(each, 0.02) for each in weights]), random


def answer(weights, readings, method, change=lambda job: job):
    return solve(change(job_from(weights, readings, goal=Goal(method=method))))


def assert_same(found, expected, factor=1):
    assert (
        np.abs(found.weights - expected.weights * factor).max() < 2e-3 * np.abs(found.weights).max()
    )


@few
@given(seed=seeds, degrees=angles, scale=st.floats(1e-3, 1e3))
def test_turning_or_scaling_all_weights_does_the_same_to_the_answer(method, seed, degrees, scale):
    weights, readings, _ = runs_on(seed)
    assert_same(
        answer(weights * at(scale, degrees), readings, method),
        answer(weights, readings, method),
        at(scale, degrees),
    )


@few
@given(seed=seeds, scale=st.floats(1e-4, 1e4))
def test_moving_the_tachometer_or_each_pickups_phase_changes_nothing(method, seed, scale):
    weights, readings, random = runs_on(seed)
    turned = readings * scale * np.exp(2j * np.pi * random.random(readings.shape[1]))
    assert_same(answer(weights, turned, method), answer(weights, readings, method))


@few
@given(seed=seeds)
def test_units_change_nothing(method, seed):
    weights, readings, random = runs_on(seed)

    def in_other_units(job):
        sensors = (
            replace(each, unit=Unit(random.choice(["in/s", "m/s"]), random.choice(["rms", "pp"])))
            for each in job.sensors
        )
        return replace(
            job,
            planes=tuple(replace(each, unit=Unit("oz")) for each in job.planes),
            sensors=tuple(sensors),
        )

    assert_same(
        answer(weights, readings, method, in_other_units), answer(weights, readings, method)
    )


@few
@given(seed=seeds)
def test_reordering_runs_points_and_planes_only_moves_the_starting_point(method, seed):
    weights, readings, random = runs_on(seed)
    runs, points, planes = (random.permutation(n) for n in (*readings.shape, weights.shape[1]))
    shuffled = answer(weights[runs][:, planes], readings[runs][:, points], method)
    usual = answer(weights, readings, method)
    # The correction counts from whichever run now comes first, and the trim from the last.
    assert_same(
        replace(shuffled, weights=shuffled.weights + weights[runs[0], planes]),
        replace(usual, weights=usual.weights[planes]),
    )
    assert shuffled.trim + weights[runs[-1], planes] == near(
        shuffled.weights + weights[runs[0], planes], 1e-9
    )
