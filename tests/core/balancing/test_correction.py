import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from heavyspot.core.balancing import solve
from heavyspot.core.balancing.optimum import optimum
from heavyspot.core.errors import InputError
from support import TWO_PLANES, TWO_PLANES_ANSWER, at, job_of, near
from support.machines import random_machine

ONE_PLANE = "Run,Fan [g],Bearing [mm/s]\n"


def grams(text):
    return solve(job_of(text)).weights * 1000


def test_two_planes_give_the_published_correction():
    assert grams(TWO_PLANES) == near(TWO_PLANES_ANSWER, 2e-4)


def test_goodmans_least_squares_are_17_and_31_over_21():
    table = "Run,A [g],B [g],1 [um],2 [um],3 [um]\nInitial,,,1@0,1@180,0@0\n"
    table += "Influence A,1@0,,3@0,5@0,5@0\nInfluence B,,1@0,2@180,2@180,3@180"
    assert grams(table) == near([17 / 21, 31 / 21], 1e-9)


@pytest.mark.parametrize("left_on", [False, True])
@pytest.mark.parametrize(("planes", "points"), [(1, 1), (2, 4), (5, 12)])
def test_exact_readings_give_the_true_correction(planes, points, left_on):
    machine = random_machine(np.random.default_rng(planes), planes, points, beyond_reach=0.3)
    weights = np.cumsum(machine.trials(), axis=0) if left_on else machine.trials()
    correction = solve(machine.job(weights, 0))
    assert correction.weights == near(machine.correction, 1e-8)
    assert correction.trim == near(machine.correction - weights[-1], 1e-8)
    assert correction.residual == pytest.approx(machine.vibration(machine.correction), abs=1e-10)


def test_a_weight_in_the_first_run_is_part_of_the_rotor():
    assert grams(ONE_PLANE + "Initial,5@0,4@0\nTrial,15@0,6@0") == near([-20], 1e-9)


def test_a_run_that_is_left_out_has_no_say_but_its_weight_is_still_on():
    job = job_of(ONE_PLANE + "Initial,,4@0\nTrial,10@0,6@0\nCheck,15@180,99@77")
    correction = solve(replace(job, runs=(*job.runs[:2], replace(job.runs[2], used=False))))
    assert correction.weights == near([-0.020], 1e-9)
    assert correction.trim == near([-0.005], 1e-9)


def test_slow_roll_is_taken_off_first():
    assert grams(ONE_PLANE + "Slow roll,,1@0\nInitial,,5@0\nTrial,10@0,7@0") == near([-20], 1e-9)


def test_a_point_with_a_missing_reading_is_named_and_left_out():
    table = "Run,Fan [g],A [um],B [um]\nInitial,,4@0,9@10\nTrial,10@0,6@0,"
    correction = solve(job_of(table))
    assert correction.weights == near([-0.020], 1e-9)
    assert "B has no reading in Trial" in correction.warnings[0].message


def test_with_a_plane_held_the_other_is_the_projection():
    job = job_of(TWO_PLANES)
    influence = solve(job).influence
    weights = optimum(job, influence, {0: 0.001})
    rest = np.array([at(7.2, 238), at(13.5, 296)])
    first = (np.array([at(4.9, 114), at(9.2, 347)]) - rest) / 2.5
    second = (np.array([at(4.0, 79), at(12.0, 292)]) - rest) / 2.5
    assert weights * 1000 == near(
        [1, -np.vdot(second, rest + first) / np.vdot(second, second)], 1e-9
    )


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (ONE_PLANE + "Initial,,5@40", "needs a trial run"),
        (ONE_PLANE + "Influence,1@0,5@40", "no initial run"),
        (ONE_PLANE + "Initial,,5@40\nTrial,10@0,5@40", "Trial changed nothing.*weight was fitted"),
        (ONE_PLANE + "Initial,,0@0\nTrial,10@0,0@0", "changed nothing"),
        (ONE_PLANE + "Initial,,5@40\nTrial 1,,6@0\nTrial 2,10@0,7@9", "Trial 1 has no weight"),
        (TWO_PLANES.rsplit("Trial 2", 1)[0], "trial weight in Right"),
        (
            TWO_PLANES.replace("4.0@79,12.0@292", "7.2@238,13.5@296"),
            "Trial 2 changed nothing.*Right",
        ),
        (
            TWO_PLANES.replace("4.0@79,12.0@292", "4.9@114,9.2@347"),
            "Left and Right act exactly alike",
        ),
        (
            TWO_PLANES.replace("2.5@0,,", "1@0,1@0,").replace(",,2.5@0", ",2@0,2@0"),
            "changed together",
        ),
        (TWO_PLANES.replace(",9.2@347", ","), "Bearing 2 has no reading in Trial 1"),
        ("Run,A [g],B [g],S [um]\nInitial,,,5@0\nT1,1@0,,7@0\nT2,,1@0,5@50", "2 planes needs"),
    ],
)
def test_a_job_with_no_answer_is_refused_with_its_cause(table, words):
    with pytest.raises(InputError, match=words):
        solve(job_of(table))


def test_a_run_at_another_speed_is_named():
    table = "Run,Speed [rpm],Fan [g],Bearing [mm/s]\nInitial,1480,,4@0\nTrial,1390,10@0,6@0"
    [warning] = solve(job_of(table)).warnings
    assert (warning.code, warning.details["run"]) == ("speed-differs", "Trial")


def test_importing_the_solver_loads_numpy_alone():
    code = "import sys, heavyspot.core.balancing; print(*sorted(sys.modules))"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in loaded
    assert not {"scipy", "PySide6", "click", "openpyxl"} & set(loaded)
