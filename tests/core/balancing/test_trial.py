import pytest

from heavyspot.core.balancing import Condition, Job, Plane, Sensor, solve
from heavyspot.core.balancing.trial import Strength, first_trial_weight, judge_trial
from heavyspot.core.units import Unit
from support import job_of

ONE_PLANE = "Run,Fan [g],Bearing [mm/s]\nInitial,,5@40\n"


def test_the_rule_of_thumb_gives_the_published_trial_weight():
    # Acoem's example: 400 lb at 600 rpm and 18 in takes 3.48 oz.
    plane = Plane("Fan", Unit("oz"), 18 * 0.0254)
    job = Job(
        (plane,), (Sensor("S", Unit("mil")),), (Condition("", 600),), rotor_mass=400 * 0.45359
    )
    assert first_trial_weight(job, plane) / plane.unit.si == pytest.approx(3.5)


def test_no_weight_is_suggested_for_a_rotor_of_unknown_mass():
    job = job_of(ONE_PLANE)
    assert first_trial_weight(job, job.planes[0]) is None


@pytest.mark.parametrize(
    ("reading", "strength"),
    [
        ("5.2@40", Strength.WEAK),
        ("6.2@40", Strength.MARGINAL),
        ("6.6@40", Strength.ENOUGH),
        ("5@70", Strength.ENOUGH),
    ],
)
def test_a_trial_needs_30_per_cent_or_30_degrees(reading, strength):
    assert judge_trial(job_of(f"{ONE_PLANE}Trial,5@0,{reading}"), 1).strength is strength


def test_a_weak_trial_is_told_with_the_weight_to_try():
    [warning] = solve(job_of(ONE_PLANE + "Trial 2,5@0,5.2@40")).warnings
    assert warning.code == "weak-trial"
    assert "Trial 2 changed Bearing by only 4 %" in warning.message
    assert "about 25 g instead of 5 g" in warning.message


def test_a_later_and_larger_trial_ends_the_warning():
    assert solve(job_of(ONE_PLANE + "Trial 1,5@0,5.2@40\nTrial 2,50@0,7@40")).warnings == ()


def test_a_trial_is_judged_against_the_run_whose_weight_was_left_on():
    table = "Run,A [g],B [g],1 [um],2 [um]\nInitial,,,5@0,5@0\nTrial 1,9@0,,15@0,9@0\n"
    verdict = judge_trial(job_of(table + "Trial 2,9@0,9@0,15.3@0,9.9@0"), 2)
    assert (verdict.plane, verdict.change) == (1, pytest.approx(0.1))
