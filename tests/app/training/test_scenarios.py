"""Every scenario is played from samples: once as the coach would, and once wrongly."""

from functools import cache

import numpy as np
import pytest

from heavyspot.app.training.answers import Answer
from heavyspot.app.training.scenario_file import built_in_paths, read_scenario
from heavyspot.core.balancing import solve
from heavyspot.core.balancing.prediction import predict
from support.trainee import WRONG_APPROACHES, Trainee

PATHS = {path.stem: path for path in built_in_paths()}
INCH = 0.0254


@cache
def coached(name):
    trainee = Trainee(read_scenario(PATHS[name]))
    return trainee, trainee.follow_the_coach()


@pytest.mark.parametrize("name", PATHS)
def test_the_coach_completes_it_and_a_wrong_approach_fails(name):
    _, right = coached(name)
    assert right.given is right.scenario.answer
    assert right.score.total >= 90
    assert [stage.slip for stage in right.stages if stage.slip] == []
    wrong = WRONG_APPROACHES[name](Trainee(right.scenario))
    assert wrong.score.total < right.score.total
    assert not wrong.score.passed


def test_they_run_from_easy_to_hard_and_differ():
    scenarios = [read_scenario(path) for path in PATHS.values()]
    levels = [("easy", "medium", "hard").index(each.level) for each in scenarios]
    assert len({each.title for each in scenarios}) >= 10
    assert levels == sorted(levels)
    assert all(each.brief and each.lesson and each.hints for each in scenarios)


def test_the_hot_fan_meets_both_of_the_papers_limits_where_least_squares_does_not():
    trainee, _ = coached("11_hot_fan")
    job = trainee.job
    read = np.reshape([abs(job.runs[-1].readings[p].vector) / INCH for p in job.points], (2, 3))
    cold, hot = read.max(axis=1)
    assert hot < 0.2 < cold < 0.5
    correction = solve(job)
    assert not predict(job, correction.influence, correction.weights).passes.all()


def test_the_product_tells_that_the_turbine_does_not_repeat():
    trainee, looked_back = coached("12_gas_turbine")
    assert "not-repeatable" in [warning.code for warning in solve(trainee.job).warnings]
    assert looked_back.given is Answer.WORKSHOP
    assert looked_back.places == ("Compressor inlet", "Turbine end")


def test_the_small_trial_is_weak_and_one_larger_trial_is_enough():
    trainee, _ = coached("03_small_trial")
    assert "weak-trial" in trainee.warned
    assert [run.name for run in trainee.job.runs] == ["Initial", "Trial 1", "Trial 2", "Check 1"]


def test_on_the_overhung_fan_every_piece_is_on_a_free_blade():
    trainee, _ = coached("04_overhung_fan")
    pieces = trainee.exercise.pieces
    assert len(pieces) == 4
    assert all(
        np.angle(p.metal, deg=True) % 360 == pytest.approx(40 * p.blade - 40) for p in pieces
    )
    assert (1, 4) not in [(piece.plane, piece.blade) for piece in pieces]


def test_the_measured_answer_is_opposite_the_heavy_spot_of_the_debrief():
    trainee, looked_back = coached("02_two_planes")
    own = looked_back.stages[0].own
    assert solve(trainee.job).weights == pytest.approx(-own, rel=0.04)
    assert looked_back.best == pytest.approx(-own, rel=0.03)
    assert np.abs(looked_back.stages[-1].left).max() < 0.05 * np.abs(own).max()
