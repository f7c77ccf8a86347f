"""Mistakes are caught on random jobs: one to three planes, two trial runs for each."""

from dataclasses import replace

import numpy as np
import pytest

from heavyspot.core.balancing import Condition, solve
from support import TWO_PLANES, at, job_of
from support.machines import job_from, random_machine, scatter

JOBS = 150
ERRORS = pytest.mark.parametrize(("error", "stated"), [(0.02, None), (0.04, None), (0.03, 0.03)])


def random_jobs(error):
    random = np.random.default_rng(7)
    for _ in range(JOBS):
        planes = random.integers(1, 4)
        machine = random_machine(
            random, planes, planes + random.integers(4), random.choice([0, 0.2])
        )
        weights = machine.trials() + machine.trials()
        yield random, weights, np.array([machine.read(each, error) for each in weights])


def warnings_of(weights, readings, stated):
    return solve(job_from(weights, readings, reading_error=stated)).warnings


def first_code(*job):
    return next((warning.code for warning in warnings_of(*job)), None)


@ERRORS
def test_clean_jobs_get_no_warning(error, stated):
    quiet = [
        first_code(weights, readings, stated) is None for _, weights, readings in random_jobs(error)
    ]
    assert np.mean(quiet) >= 0.95


@ERRORS
@pytest.mark.parametrize("slip", ["decimal", "phase"])
def test_a_mistyped_reading_is_the_first_suspect(error, stated, slip):
    found = []
    for random, weights, readings in random_jobs(error):
        run, point = map(random.integers, readings.shape)
        readings[run, point] *= (
            random.choice([10, 0.1]) if slip == "decimal" else at(1, random.uniform(40, 320))
        )
        named = [
            (w.details.get("run"), w.details.get("sensor"))
            for w in warnings_of(weights, readings, stated)
        ]
        found.append(named[:1] == [(f"Run {run}", f"S{point + 1}")])
    assert np.mean(found) >= 0.9


@ERRORS
def test_weights_counted_the_wrong_way_round_are_caught(error, stated):
    codes = [
        first_code(np.conj(weights), readings, stated)
        for _, weights, readings in random_jobs(error)
    ]
    assert codes.count("angle-direction") >= 0.9 * JOBS


@ERRORS
def test_a_weak_trial_is_caught_in_its_own_plane(error, stated):
    random, found = np.random.default_rng(3), []
    for _ in range(JOBS):
        machine = random_machine(
            random, planes := random.integers(1, 4), planes + random.integers(3)
        )
        weights, plane = machine.trials(), random.integers(planes)
        weights[1 + plane] *= random.uniform(0.01, 0.06) / 0.8
        warnings = solve(machine.job(weights, error, reading_error=stated)).warnings
        found.append(
            [w.details["plane"] for w in warnings if w.code == "weak-trial"] == [f"P{plane + 1}"]
        )
    assert np.mean(found) >= 0.9


def test_a_machine_that_does_not_repeat_is_not_blamed_on_one_reading():
    codes = [
        first_code(w, r * (1 + 0.25 * scatter(random, *r.shape)), None)
        for random, w, r in random_jobs(0)
        if r.size > 8
    ]
    assert codes.count("not-repeatable") >= 0.9 * len(codes)


def test_two_slips_are_both_found_and_none_is_dropped_unasked():
    machine = random_machine(np.random.default_rng(1), 2, 4)
    weights = machine.trials() + machine.trials()
    readings = np.array([machine.read(each, 0.02) for each in weights])
    readings[1, 0] *= 10
    readings[5, 2] *= -1
    correction = solve(job_from(weights, readings))
    assert {(w.details["run"], w.details["sensor"]) for w in correction.warnings} == {
        ("Run 1", "S1"),
        ("Run 5", "S3"),
    }
    assert np.abs(correction.weights / machine.correction - 1).max() > 0.1


def test_a_weight_that_outpulls_the_rotor_is_warned_of():
    job = job_of(TWO_PLANES)
    job = replace(
        job,
        planes=tuple(replace(p, radius=0.1) for p in job.planes),
        conditions=(Condition("", 3000),),
    )
    assert solve(replace(job, rotor_mass=3.0)).warnings == ()
    forces = [
        warning.details["force_n"] for warning in solve(replace(job, rotor_mass=2.0)).warnings
    ]
    assert forces == pytest.approx([29.13, 28.07], abs=0.01)  # m r ω²
