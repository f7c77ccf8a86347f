from dataclasses import replace

import pytest

from heavyspot.core.balancing import Condition, Goal, solve
from heavyspot.core.balancing.fitting import Fitting, even_positions
from heavyspot.core.balancing.job import Form
from heavyspot.core.balancing.margin import widest_margin
from heavyspot.core.balancing.optimum import optimum
from heavyspot.core.balancing.trial import Strength, judge_trial
from heavyspot.core.balancing.trial_plans import next_trial
from heavyspot.core.errors import InputError
from support import TWO_PLANES, at, job_of, near

HOT_AND_COLD = """Run,Condition,Fan [g],Bearing [mm/s]
Initial,Cold,,10@0
Initial,Hot,,16@0
Trial,Cold,10@180,0.001@0
Trial,Hot,10@180,6@0
"""


def limited(cold, hot):
    job = job_of(HOT_AND_COLD)
    return replace(job, limits=dict(zip(job.points, (cold / 1000, hot / 1000), strict=True)))


def test_the_widest_margin_shares_the_difference_by_the_limits():
    job = limited(5, 2)  # 6 mm/s lie between them: five sevenths go to cold
    assert widest_margin(job, solve(job)) == near([at((10 + 6 * 5 / 7) / 1000, 180)], 1e-3)


@pytest.mark.parametrize("limits", [(9, 9), (3, 2)])
def test_there_is_none_where_the_optimum_passes_or_nothing_does(limits):
    job = limited(*limits)
    assert widest_margin(job, solve(job)) is None


@pytest.mark.parametrize(("form", "sign"), [(Form.STATIC, 1), (Form.COUPLE, -1)])
def test_a_locked_plane_takes_the_tied_one_with_it(form, sign):
    job = job_of(TWO_PLANES)
    planes = tuple(replace(p, radius=r) for p, r in zip(job.planes, (0.1, 0.2), strict=True))
    job = replace(job, planes=planes, goal=Goal(form=form))
    weight = at(0.003, 40)
    assert optimum(job, solve(job).influence, {1: weight}) == near(
        [2 * sign * weight, weight], 1e-9
    )


def test_a_tie_to_a_dropped_plane_is_refused():
    job = job_of(TWO_PLANES)
    planes = (job.planes[0], replace(job.planes[1], max_weight=0.0))
    with pytest.raises(InputError, match="needs both planes, and Right is dropped"):
        solve(replace(job, planes=planes, goal=Goal(form=Form.STATIC)))


def begun(signs="", fitting=None):
    job = job_of("Run,Fan [g],Bearing [mm/s]\nInitial,,5@40")
    plane = replace(job.planes[0], radius=0.1, fitting=fitting or Fitting())
    runs = (replace(job.runs[0], signs=signs),)
    return replace(
        job, planes=(plane,), runs=runs, rotor_mass=100, conditions=(Condition("", 955),)
    )


def test_near_a_resonance_the_trial_is_a_fifth_of_the_usual():
    # 0.1 · 100 kg · 9.81 m/s² / (0.1 m · (100 rad/s)²) is 98 g.
    assert next_trial(begun(), None).weight == near(0.098, 1e-9)
    assert next_trial(begun("The signs point to resonance: …"), None).weight == near(0.020, 1e-9)


def test_a_trial_goes_on_the_nearest_free_blade():
    blades = Fitting(even_positions(6, 10), frozenset({1}))
    assert next_trial(begun(fitting=blades), None).weight == near(at(0.098, 310), 1e-9)


def test_a_larger_trial_is_judged_against_the_bare_rotor_and_not_the_weak_trial():
    job = job_of("Run,Fan [g],B [mm/s]\nInitial,,10@0\nTrial 1,15@0,11.5@0\nTrial 2,35@0,13.5@0")
    verdict = judge_trial(job, 2)
    assert (verdict.strength, verdict.change) == (Strength.ENOUGH, pytest.approx(0.35))
