from dataclasses import replace

import numpy as np
import pytest

from heavyspot.app.training.answers import Answer
from heavyspot.app.training.coach import next_move
from heavyspot.app.training.debrief import debrief
from heavyspot.app.training.exercise import Exercise
from heavyspot.app.training.hints import hints
from heavyspot.app.training.scenario_file import built_in_paths, read_scenario
from heavyspot.app.training.score import Facts, score
from heavyspot.app.training.slips import slip
from heavyspot.core.balancing import Run, solve
from heavyspot.core.errors import InputError
from support import TWO_PLANES, at, job_of
from support.trainee import Trainee

GOOD = Facts(Answer.BALANCED, Answer.BALANCED, 9.0, 0.5, 4, 4, True, 0)
LOOSE = replace(GOOD, right=Answer.LOOSENESS, given=Answer.LOOSENESS, as_left=9.0)


def exercise_of(number):
    scenario = read_scenario(built_in_paths()[number - 1])
    exercise = Exercise(scenario, scenario.seed)
    exercise.plant.pace.factor = float("inf")
    return exercise


def unsafe_acts(exercise, answer=None):
    return [act for stage in debrief(exercise, answer).stages for act in stage.unsafe]


@pytest.mark.parametrize(
    ("facts", "total"),
    [
        (GOOD, 100),
        (replace(GOOD, runs=3), 100),
        (replace(GOOD, runs=8), 80),
        (replace(GOOD, unsafe_acts=2), 60),
        (replace(GOOD, unsafe_acts=6), 0),
        (replace(GOOD, as_left=3.0), 25),
        (replace(GOOD, as_left=20.0), 0),
        (replace(GOOD, given=Answer.WORKSHOP), 50),
        (replace(GOOD, given=None, as_left=9.0, runs=0), 0),
        (LOOSE, 100),
        (replace(LOOSE, given=Answer.BALANCED, as_left=0.5), 0),
        (replace(LOOSE, given=Answer.RUB), 50),
        (replace(LOOSE, has_evidence=False, runs=0), 50),
        (replace(LOOSE, as_left=12.0), 50),
    ],
)
def test_the_score_is_as_the_manual_states_it(facts, total):
    assert score(facts).total == total


@pytest.mark.parametrize(
    ("fitted", "before", "cause"),
    [
        ([at(10.3, 62), 0], [0, 0], ""),
        ([at(10, 300), 0], [0, 0], "counted the wrong way round"),
        ([0, at(10, 60)], [0, 0], "went into Right"),
        ([0, 0], [0, 0], "was not fitted"),
        ([at(10, 60) + 4, 0], [4, 0], "earlier weight was left on."),
        ([at(10, 300) + 4, 0], [4, 0], "left on, and the angle was counted the wrong way"),
        ([at(10, 60) - 4, 0], [4, 0], "earlier weight was taken off"),
        ([4, 0], [4, 0], "were not changed"),
        ([at(10, 60), 4], [0, 4], "In Right the rotor has 4 g at 0°, and the job says nothing"),
        ([at(10, 90), 0], [0, 0], "The angle is off"),
        ([at(1, 60), 0], [0, 0], "The mass is off"),
    ],
)
def test_a_slip_is_named_by_its_likely_cause(fitted, before, cause):
    grams = (np.array(each, dtype=complex) / 1000 for each in ([at(10, 60), 0], fitted, before))
    words = slip(job_of(TWO_PLANES), *grams)
    assert cause in words
    assert bool(words) == bool(cause)


def test_work_without_a_lock_out_is_unsafe_once_a_stop():
    exercise = exercise_of(1)
    exercise.fit(0, 0.005, 30)
    exercise.fit(0, 0.005, 60)
    assert unsafe_acts(exercise) == ["Worked on the rotor without locking out."]


def test_reaching_for_a_coasting_rotor_is_unsafe_and_fits_nothing():
    exercise = exercise_of(1)
    exercise.plant.start(1480)
    exercise.plant.read()
    exercise.plant.lock_out(True)
    with pytest.raises(InputError, match="still turning"):
        exercise.fit(0, 0.005, 30)
    assert exercise.pieces == []
    assert unsafe_acts(exercise) == ["Reached for the rotor while it was turning."]
    with pytest.raises(InputError, match="locked out"):
        exercise.plant.start(1480)


def test_a_weight_that_outpulls_the_rotor_is_unsafe_even_if_the_run_is_cut_short():
    exercise = exercise_of(1)  # 60 kg weigh as much as 163 g pull at 150 mm and 1480 rpm
    exercise.plant.lock_out(True)
    exercise.fit(0, 0.170, 0)
    exercise.plant.lock_out(False)
    exercise.plant.start(1480)
    [act] = unsafe_acts(exercise)
    assert "pulls harder" in act
    for _ in range(200):
        exercise.plant.read()
    assert not exercise.plant.is_driven
    assert unsafe_acts(exercise) == ["Ran the machine until it tripped on high vibration."]


def test_handing_over_with_no_check_run_is_unsafe():
    [act] = unsafe_acts(exercise_of(1), Answer.BALANCED)
    assert "without a run" in act


def test_a_weight_goes_to_the_nearest_blade_unless_that_is_blocked():
    exercise = exercise_of(4)
    exercise.plant.lock_out(True)
    exercise.fit(0, 0.005, 131)
    assert exercise.masses == pytest.approx([at(0.005, 120), 0])
    with pytest.raises(InputError, match="Blade 4"):
        exercise.fit(1, 0.005, 131)


def test_the_coach_answers_a_published_job_that_has_no_machine_behind_it():
    job = job_of(TWO_PLANES)
    assert (
        "2.95 g at 50.2° in Left and 2.84 g at 278.1° in Right" in next_move(job, solve(job)).words
    )


def test_the_hints_find_a_slip_and_drop_it_once_the_job_is_mended():
    trainee = Trainee(read_scenario(built_in_paths()[0]))
    trainee.take(Run("Initial"))
    trainee.take(Run("Trial 1", {"Wheel": at(0.016, 70)}), slip=np.conj)
    job = trainee.job
    plainest = hints(trainee.exercise, job, solve(job), "", None)[-1]
    assert "the rotor has 16 g at 290°, and the job says 16 g at 70°" in plainest
    job = replace(job, runs=(job.runs[0], replace(job.runs[1], weights={"Wheel": at(0.016, 290)})))
    assert (
        "The trial weights come off. Fit 25"
        in hints(trainee.exercise, job, solve(job), "", None)[-1]
    )
    assert "Slip: In Wheel" in trainee.finish(None).as_text()
