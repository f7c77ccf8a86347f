from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import rice

from heavyspot.core.arrays import RADIUS_95
from heavyspot.core.balancing import Goal, solve
from heavyspot.core.balancing.advice import next_run, trial_for_untried
from heavyspot.core.balancing.edits import put_limit
from heavyspot.core.balancing.job import Method
from heavyspot.core.balancing.pairs import coefficients
from heavyspot.core.balancing.prediction import predict
from heavyspot.core.balancing.solvers import min_max
from support import TWO_PLANES, at, job_of, near
from support.machines import job_from, random_machine, scatter
from support.trimming import mean_runs

ONE_PLANE = "Run,Fan [g],Bearing [mm/s]\n"


@pytest.mark.parametrize("planes", [1, 2, 3])
@pytest.mark.parametrize(("error", "checked"), [(0.02, False), (0.05, False), (0.05, True)])
def test_the_truth_falls_within_the_radius_92_to_98_times_in_100(planes, error, checked):
    random, weights_held, vectors_held = np.random.default_rng(planes), [], []
    for _ in range(400):
        machine = random_machine(
            random, planes, planes + random.integers(4), random.choice([0, 0.3])
        )
        runs = machine.trials(random.uniform(0.5, 1.5))
        runs += [machine.correction * (1 + 0.2 * scatter(random, planes))] * checked
        found = solve(machine.job(runs, error, reading_error=error))
        weights_held += list(np.abs(found.weights - machine.correction) <= found.radius_95)
        missed = np.abs(found.residual - machine.vibration(found.weights))
        vectors_held += list(missed <= found.influence.radius_95(found.weights))
    assert 0.92 <= np.mean(weights_held) <= 0.98
    assert 0.92 <= np.mean(vectors_held) <= 0.98


def test_the_radius_of_min_max_holds_the_true_min_max():
    random, held = np.random.default_rng(0), []
    for _ in range(60):
        machine = random_machine(random, 2, 4, 0.4)
        found = solve(
            machine.job(
                machine.trials(), 0.03, reading_error=0.03, goal=Goal(method=Method.MIN_MAX)
            )
        )
        held += list(
            np.abs(found.weights - min_max(machine.initial, machine.coefficients))
            <= found.radius_95
        )
    assert 0.9 <= np.mean(held) <= 0.99


def test_learning_from_every_run_takes_under_seven_tenths_of_the_classic_trims():
    classic, ours = mean_runs(150, trial=0.3)
    assert ours <= 0.7 * classic


def test_a_surer_reading_has_more_say():
    table = "Run,Fan [g],B [um],B radius_95\nInitial,,4@0,0.01\nAgain,,5@0,100\nTrial,10@0,6@0,0.01"
    assert solve(job_of(table)).weights == near([-0.020], 1e-3)


def test_a_known_coefficient_is_a_prior_that_a_run_then_corrects():
    prior = ONE_PLANE + "Initial,,10@0\nInfluence,1@0,1@0\n"
    assert solve(job_of(prior)).weights == near([-0.010], 1e-9)
    corrected = solve(job_of(prior + "Check,10@180,0.5@0"))
    assert corrected.weights == near([-0.010 / 0.95], 0.003)
    assert corrected.radius_95 < solve(job_of(prior)).radius_95 / 5


def test_the_chance_of_passing_is_that_of_rices_distribution():
    job = job_of(TWO_PLANES)
    job = put_limit(job, job.points, 1e-3)
    correction = solve(job)
    prediction = predict(job, correction.influence, correction.weights * 0.95)
    sigma = prediction.radius_95 / RADIUS_95
    exact = rice.cdf(1e-3, np.abs(prediction.vibration) / sigma, scale=sigma).prod()
    assert 0.2 < exact < 0.9
    assert prediction.chance_of_passing == pytest.approx(exact, abs=0.01)


def test_each_pair_of_runs_gives_its_own_coefficient():
    job = job_of(ONE_PLANE + "Initial,,4@0\nTrial 1,10@0,6@0\nTrial 2,20@0,9@0")
    [coefficient] = coefficients(job, solve(job).influence)
    pairs = {pair.runs: pair.coefficient for pair in coefficient.pairs}
    assert pairs == near(
        {("Initial", "Trial 1"): 0.2, ("Initial", "Trial 2"): 0.25, ("Trial 1", "Trial 2"): 0.3},
        1e-9,
    )
    assert coefficient.scatter == pytest.approx(0.17, abs=0.02)


@pytest.mark.parametrize("seed", range(6))
def test_the_advised_trial_is_safe_and_teaches_more_than_others_of_its_size(seed):
    machine = random_machine(np.random.default_rng(seed), 2, 4)
    runs = machine.trials(0.4)
    limit = 1.4 * np.abs(machine.initial).max()
    job = machine.job(runs, 0, reading_error=0.03, run_limit=limit)
    advice = next_run(job, correction := solve(job), one_plane=True)
    sizes = np.linalg.norm(machine.coefficients, axis=0)

    def left_after(weights):
        exact = [machine.vibration(each) for each in (*runs, weights)]
        return np.linalg.norm(
            sizes * solve(job_from([*runs, weights], exact, reading_error=0.03)).radius_95
        )

    assert np.count_nonzero(advice.weights) == 1
    assert np.abs(machine.vibration(advice.weights)).max() <= limit
    assert left_after(advice.weights) <= 1.05 * min(
        left_after(advice.weights * turn) for turn in (1j, -1, -1j)
    )
    assert left_after(advice.weights) == pytest.approx(
        np.linalg.norm(sizes * advice.radius_95), rel=0.3
    )
    assert (advice.radius_95 <= correction.radius_95).all()


def test_no_run_is_advised_where_none_is_safe():
    job = replace(job_of(TWO_PLANES), run_limit=1e-5)
    assert next_run(job, solve(job)) is None


def test_the_second_planes_trial_goes_on_the_side_that_the_first_found_light():
    job = job_of("Run,A [g],B [g],1 [um],2 [um]\nInitial,,,10@60,10@60\nTrial,5@60,,15@60,15@60")
    assert trial_for_untried(job, 1, [1])[0] == near(at(0.006, 240), 1e-9)
