"""The constrained solvers against cvxpy, and against closed forms."""

from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest

from heavyspot.core.balancing import Goal, solve
from heavyspot.core.balancing.job import Form, Method
from heavyspot.core.balancing.solvers import min_max
from support import TWO_PLANES, job_of, near
from support.machines import random_machine, scatter


def oracle(initial, coefficients, method, largest, limits=None):
    weights = cp.Variable(coefficients.shape[1], complex=True)
    residual = cp.abs(initial + coefficients @ weights)
    bounds = [cp.abs(weights) <= largest] + ([] if limits is None else [residual <= limits])
    problem = cp.Problem(
        cp.Minimize(cp.norm(residual, "inf" if method is Method.MIN_MAX else 2)), bounds
    )
    return problem.solve(cp.CLARABEL)


def size(residual, method):
    return np.linalg.norm(residual, np.inf if method is Method.MIN_MAX else 2)


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("seed", range(12))
def test_bounded_weights_and_limits_leave_what_cvxpy_leaves(method, seed):
    random = np.random.default_rng(seed)
    planes = 1 + seed % 4
    machine = random_machine(random, planes, planes + seed % 7, beyond_reach=0.5)
    largest = np.abs(machine.correction) * random.uniform(0.3, 1.5, planes)
    job = machine.job(machine.trials(), 0, goal=Goal(method=method, within_limits=True))
    job = replace(
        job,
        planes=tuple(
            replace(p, max_weight=most) for p, most in zip(job.planes, largest, strict=True)
        ),
    )
    limits = None
    if seed % 2:
        some = machine.vibration(machine.correction / np.abs(machine.correction) * largest * 0.7)
        limits = np.abs(some) * random.uniform(1.02, 1.3, some.size)
        job = replace(job, limits=dict(zip(job.points, limits, strict=True)))
    weights = solve(job).weights
    left = machine.vibration(weights)
    best = oracle(
        100 * machine.initial,
        machine.coefficients,
        method,
        100 * largest,
        None if limits is None else 100 * limits,
    )
    assert 100 * size(left, method) == pytest.approx(best, rel=1e-3, abs=1e-6)
    assert (np.abs(weights) <= largest * (1 + 1e-6)).all()
    assert limits is None or (np.abs(left) <= limits).all()


@pytest.mark.parametrize(("points", "planes"), [(3, 1), (11, 4), (40, 10), (150, 12)])
def test_min_max_is_unmoved_by_badly_scaled_planes(points, planes):
    random = np.random.default_rng(points)
    initial, coefficients = scatter(random, points), scatter(random, points, planes)
    scaled = coefficients * np.geomspace(1e-4, 1e3, planes)
    left = np.abs(1e-6 * initial + scaled @ min_max(1e-6 * initial, scaled)).max()
    assert 1e6 * left == pytest.approx(oracle(initial, coefficients, Method.MIN_MAX, 1e3), rel=1e-5)


def test_goodmans_min_max_is_1_and_1_point_8():
    assert min_max(np.array([1, -1, 0j]), np.array([[3, -2], [5, -2], [5, -3 + 0j]])) == near(
        [1, 1.8], 1e-5
    )


def test_limits_that_no_weight_meets_are_overstepped_alike_and_said_so():
    job = job_of("Run,Fan [g],A [um],B [um]\nInitial,,10@0,10@180\nInfluence,1@0,1@0,1@0")
    job = replace(
        job, limits=dict(zip(job.points, (1e-6, 3e-6), strict=True)), goal=Goal(within_limits=True)
    )
    correction = solve(job)
    assert np.abs(correction.residual) == near([5e-6, 15e-6], 1e-5)
    assert [warning.code for warning in correction.warnings] == ["limits-unreachable"]


@pytest.mark.parametrize(("form", "sign"), [(Form.STATIC, 1), (Form.COUPLE, -1)])
def test_static_and_couple_tie_the_planes_by_unbalance(form, sign):
    job = job_of(TWO_PLANES)
    planes = tuple(
        replace(plane, radius=r) for plane, r in zip(job.planes, (0.1, 0.2), strict=True)
    )
    correction = solve(replace(job, planes=planes, goal=Goal(form=form)))
    effect = correction.influence.coefficients @ [1, sign / 2]
    best = -np.vdot(effect, correction.influence.initial) / np.vdot(effect, effect)
    assert correction.weights == near([best, sign * best / 2], 1e-9)
