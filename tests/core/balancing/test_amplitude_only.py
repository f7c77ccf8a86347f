from dataclasses import replace

import numpy as np
import pytest

from heavyspot.core.balancing import solve
from heavyspot.core.errors import InputError
from heavyspot.core.signal.amplitude import measure_amplitudes
from support import at, job_of, near
from support.machines import random_machine
from support.signals import shaft, wave

ONE_PLANE = "Run,Fan [g],Bearing [mil]\n"


def four_run_job(machine, error):
    bare, *trials = machine.trials()
    job = machine.job(
        [bare, *(trial * at(1, a) for trial in trials for a in (0, 120, 240))],
        error,
        reading_error=error,
    )
    runs = (
        replace(
            run,
            readings={
                p: replace(v, vector=abs(v.vector), has_phase=False)
                for p, v in run.readings.items()
            },
        )
        for run in job.runs
    )
    return replace(job, runs=tuple(runs))


def test_shreves_four_runs_give_the_least_squares_answer():
    table = ONE_PLANE + "Initial,,10\nTrial 1,50@0,7\nTrial 2,50@120,12\nTrial 3,50@240,18"
    assert solve(job_of(table)).weights * 1000 == near([at(61.848, 41.42)], 1e-3)


@pytest.mark.parametrize(("planes", "points"), [(1, 1), (1, 3), (2, 2), (2, 4), (3, 5)])
@pytest.mark.parametrize("seed", range(3))
def test_amplitudes_alone_give_the_true_correction(planes, points, seed):
    machine = random_machine(np.random.default_rng(seed), planes, points, beyond_reach=0.2)
    correction = solve(four_run_job(machine, 1e-9))
    assert correction.weights == near(machine.correction, 1e-4)
    assert correction.rival is None


def test_their_radius_holds_the_truth():
    random, held = np.random.default_rng(0), []
    for _ in range(150):
        machine = random_machine(random, 1, 1)
        correction = solve(four_run_job(machine, 0.02))
        held += list(np.abs(correction.weights - machine.correction) <= correction.radius_95)
    assert 0.92 <= np.mean(held) <= 0.98


def test_two_opposite_trials_give_both_mirror_answers_and_a_third_decides():
    table = ONE_PLANE + "Initial,,3\nTrial 1,10@0,5\nTrial 2,10@180,4\n"
    correction = solve(job_of(table))
    assert [correction.weights[0], correction.rival[0]] == near(
        [at(8.85e-3, 102.8), at(8.85e-3, 257.2)], 1e-3
    )
    assert correction.radius_95[0] > abs(correction.weights[0] - correction.rival[0])
    decided = solve(job_of(table + "Trial 3,10@90,6.35"))
    assert (decided.weights[0], decided.warnings) == (near(at(8.85e-3, 257.2), 0.01), ())


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Initial,,3\nTrial 1,10@30,5", "10 g in Fan at 150° and 270°"),
        ("Initial,,3@10\nTrial 1,10@0,5", "Trial 1, Bearing: the reading has no phase"),
        ("Initial,,3\nA,10@0,3\nB,10@120,3\nC,10@240,3", "changed nothing"),
    ],
)
def test_amplitudes_that_cannot_serve_are_refused(rows, words):
    with pytest.raises(InputError, match=words):
        solve(job_of(ONE_PLANE + rows))


def test_the_1x_is_found_near_a_stated_speed_with_no_tachometer():
    time, turns = shaft(3, rpm=1471, wander=0.004)
    noise = np.random.default_rng(0).normal(0, 0.5, time.size)
    reading = measure_amplitudes(time, wave(turns, 2j) + wave(turns, 3, 2) + noise + 5, 1500)
    assert (reading.vectors[0], reading.rpm) == (near(2, 0.02), pytest.approx(1471, rel=0.005))


def test_a_quiet_check_run_is_no_sign_of_a_machine_that_does_not_repeat():
    table = ONE_PLANE + "Initial,,10\nA,50@0,7\nB,50@120,12\nC,50@240,18\nCheck,62@41,0.4"
    correction = solve(job_of(table))
    assert correction.warnings == ()
    assert abs(correction.trim[0]) == pytest.approx(0.062 * 0.04, rel=0.2)
