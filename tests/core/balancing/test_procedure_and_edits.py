from dataclasses import replace

import numpy as np
import pytest

from heavyspot.core.angles import Conventions, WeightAngles
from heavyspot.core.balancing import Condition, Job, Plane, Point, Sensor, edits, solve
from heavyspot.core.balancing.fitting import Fitting
from heavyspot.core.balancing.procedure import (
    Step,
    current_step,
    plan_check,
    plan_trial,
    stations,
    steps_of_runs,
)
from heavyspot.core.errors import InputError
from heavyspot.core.units import Unit
from support import TWO_PLANES, TWO_PLANES_ANSWER, at, job_of, near

JOB = job_of(TWO_PLANES + "Afterwards,3@50,2.8@278,0.3@0,0.4@0")


def test_each_run_moves_the_job_on():
    steps = [current_step(replace(JOB, runs=JOB.runs[:count])) for count in range(5)]
    assert steps == [Step.MACHINE, Step.TRIALS, Step.TRIALS, Step.CORRECT, Step.VERIFY]
    assert steps_of_runs(JOB) == [Step.INITIAL, Step.TRIALS, Step.TRIALS, Step.VERIFY]


def test_two_channels_serve_four_points_with_one_move_a_condition():
    sensors = tuple(Sensor(name, Unit("um"), k % 2) for k, name in enumerate("abcd"))
    job = Job((Plane("P"),), sensors, (Condition("cold"), Condition("hot")))
    order = [(group[0].condition, "".join(p.sensor for p in group)) for group in stations(job)]
    assert order == [("cold", "ab"), ("cold", "cd"), ("hot", "cd"), ("hot", "ab")]


def test_a_trial_is_planned_with_the_last_weight_off_or_on():
    job = replace(JOB, runs=JOB.runs[:2])
    assert plan_trial(job, 1, False, 0.002).weights == {"Right": 0.002}
    assert plan_trial(job, 1, True, 0.002).weights == {"Left": 0.0025, "Right": 0.002}


def test_a_check_run_records_the_weights_as_the_user_reads_them():
    run = plan_check(JOB, np.array(TWO_PLANES_ANSWER) / 1000)
    assert run.weights == near({"Left": at(2.95e-3, 50.2), "Right": at(2.84e-3, 278.1)}, 1e-12)


@pytest.mark.parametrize(
    ("name", "rpm"), [("1500 rpm", 1500), ("hot, 17,000 RPM", 17000), ("100% load", None)]
)
def test_a_conditions_name_may_state_its_speed(name, rpm):
    assert Condition.named(name).rpm == rpm


def test_renaming_and_changing_units_keep_the_answer():
    job = edits.put_plane(JOB, 0, Plane("Hub", Unit("g*mm"), 0.1))
    job = edits.put_condition(job, 0, Condition("hot", 3000))
    for index, name in enumerate("XY"):
        job = edits.put_sensor(job, index, Sensor(name, Unit("um", "pp")))
    assert solve(job).weights == near(solve(JOB).weights * [0.1, 1], 1e-9)
    assert job.runs[0].readings[Point("hot", "X")].vector == near(
        at(7.2e-3 / (100 * np.pi), 328), 1e-9
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda: edits.remove_plane(JOB, 0), "Left carries a weight in Trial 1"),
        (lambda: edits.put_plane(JOB, 0, Plane("right")), "already a plane"),
        (lambda: edits.put_plane(JOB, 0, Plane("Left", Unit("g*mm"))), "Give its radius"),
        (lambda: edits.put_sensor(JOB, 0, Sensor("Bearing 1", Unit("um"))), "Give the speed"),
        (lambda: edits.put_sensor(JOB, None, Sensor(" ", Unit("um"))), "needs a name"),
        (lambda: edits.remove_condition(JOB, 0), "at least one"),
    ],
)
def test_an_edit_that_would_spoil_the_runs_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        change()


def test_recounting_keeps_the_numbers_and_changes_their_meaning():
    job = edits.recount(JOB, Conventions(weight_angles=WeightAngles.WITH))
    assert job.conventions.of_weights.degrees(job.runs[3].weights["Left"]) == pytest.approx(50)
    assert job.runs[3].weights["Left"] == near(at(0.003, -50), 1e-12)


def test_recounting_turns_the_blades_numbers_too():
    job = edits.put_plane(JOB, 0, Plane("Left", fitting=Fitting((0, 100), existing=(1j,))))
    fitting = edits.recount(job, Conventions(weight_angles=WeightAngles.WITH)).planes[0].fitting
    assert (fitting.positions_deg, fitting.existing) == ((0, 260), (-1j,))
