from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from heavyspot.core.errors import InputError
from heavyspot.core.production.calibration import calibration_basis, changes
from heavyspot.core.production.key import Key, Keyway
from heavyspot.core.production.machine import BalancingMachine, Bearings, Encoder, Pickup, Spin
from heavyspot.core.production.part import static_and_couple
from heavyspot.core.production.residual import POSITIONS_DEG, residual_from
from heavyspot.core.production.rotor_type import CorrectionPlane, Dimensions, Indexing
from heavyspot.core.production.routine import (
    calibrating,
    calibration_from,
    checking,
    checks_from,
    indexing,
    tooling_from,
)
from support import TWO_PLANES_ANSWER, at, near
from support.shop import ARMATURE, G_MM, HARD, PLANES, ideal_gauge, ideal_spin, run_through

OWN = [at(310 * G_MM, 75), at(120 * G_MM, 310)]
SOFT = BalancingMachine(Bearings.SOFT)


@pytest.mark.parametrize(
    "size",
    [
        (0.05, 0.4, 0.02),
        (0.45, 0.06, -0.21),
        (-0.2, 0.1, 0.4),
        (-0.1, 0.6, -0.15),
        (0.1, 0.3, -0.1),
    ],
    ids=["inboard", "overhung right", "overhung left", "outboard", "one overhung"],
)
def test_one_hard_bearing_calibration_separates_any_rotor_at_any_speed(size):
    rotor = replace(ARMATURE, dimensions=Dimensions(*size), rpm=1400.0, mass=3.0)
    assert ideal_gauge(rotor).read(ideal_spin(rotor, OWN))[0] == near(OWN, 1e-6)


def test_one_plane_on_two_hard_supports_reads_the_static_unbalance_whatever_the_couple():
    disc = replace(ARMATURE, planes=PLANES[:1], dimensions=None)
    assert ideal_gauge(disc).read(ideal_spin(ARMATURE, OWN))[0] == near([sum(OWN)], 1e-6)


@pytest.mark.parametrize(("pickup", "factor"), list(zip(Pickup, (4, 8, 16), strict=True)))
def test_a_hard_support_reads_more_at_twice_the_speed_by_its_pickup(pickup, factor):
    assert replace(HARD, pickup=pickup).speed_factor(1800, 900) == factor


def test_the_stated_radius_holds_the_true_unbalance_95_times_in_100():
    random, gauge = np.random.default_rng(1), ideal_gauge(replace(ARMATURE, repeatability=0))
    gauge = replace(gauge, calibration=replace(gauge.calibration, covariance=np.zeros((2, 2, 2))))
    exact, held = np.array(ideal_spin(ARMATURE, OWN).vectors), []
    for noise in random.normal(0, 1e-3, (1000, 2, 2)) @ [1, 1j]:
        found, radii = gauge.read(Spin(tuple(exact + noise), (2.448e-3, 2.448e-3), 900.0))
        held.append(np.abs(found - OWN) <= radii)
    assert np.mean(held) == approx(0.95, abs=0.02)


def test_a_soft_bearing_calibration_holds_for_one_rotor_at_one_speed():
    with pytest.raises(InputError, match="ran at 980 rpm, and its calibration at 900"):
        ideal_gauge(machine=SOFT).read(ideal_spin(ARMATURE, OWN, 980.0))
    other = replace(ARMATURE, mass=14.0, rpm=1000.0, name="Another", grade=1.0)
    bases = [[calibration_basis(m, r) for r in (ARMATURE, other)] for m in (SOFT, HARD)]
    assert [changes(*pair) for pair in bases] == ["speed and mass", ""]


def test_a_weak_trial_is_asked_for_again_with_more_weight():
    routine, heavy = calibrating(HARD, ARMATURE), [at(9000 * G_MM, 90), at(9000 * G_MM, 90)]
    routine = routine.with_spin(ideal_spin(ARMATURE, heavy), HARD, ARMATURE)
    assert routine.setup.weight == approx(0.010)
    again = routine.with_spin(
        ideal_spin(ARMATURE, [heavy[0] + 500 * G_MM, heavy[1]]), HARD, ARMATURE
    )
    assert (len(again.spins), abs(again.setup.weight) > 0.03) == (1, True)
    assert "by only" in again.remark


def test_a_trial_weight_left_on_spoils_no_calibration():
    routine = run_through(calibrating(HARD, ARMATURE), ARMATURE, OWN).back()
    left_on = routine.with_spin(routine.spins[-1], HARD, ARMATURE)
    with pytest.raises(InputError, match="trial weight is still on"):
        calibration_from(left_on, HARD, ARMATURE, 0.0)


@pytest.mark.parametrize(
    ("mark_on_part", "tooling"), [(False, (3.903, 71.2)), (True, (9.422, 14.2))]
)
def test_index_compensation_gives_the_worked_example(mark_on_part, tooling):
    rotor = replace(ARMATURE, indexing=Indexing(180, mark_on_part))
    spins = tuple(Spin((reading,), (0.0,), 900.0) for reading in (at(12, 30), at(8, 170)))
    found = tooling_from(replace(indexing(rotor), spins=spins), HARD, rotor, 0.0)
    assert found.signal.vectors[0] == near(at(*tooling), 1e-3)


def test_key_compensation_gives_the_worked_example_and_is_shared_by_the_lever_rule():
    key = Key(Keyway.EMPTY_SHAFT, 0.014, 0.009, 0.08, 0.05, angle_deg=30, offset=0.25)
    assert key.unbalance == near(at(900 * G_MM, 30), 1e-3)
    outer_half = at(39.56 * 27.25 * G_MM, 30)
    assert replace(key, keyway=Keyway.EMPTY_BORE).unbalance == near(outer_half, 1e-3)
    assert replace(key, keyway=Keyway.FULL_KEY).unbalance == near(-outer_half, 1e-3)
    rotor = replace(ARMATURE, key=key)
    keyway = np.array([0.25, -1.25]) * at(900.08 * G_MM, 30)
    assert ideal_gauge(rotor).read(ideal_spin(rotor, OWN + keyway))[0] == near(OWN, 1e-3)


def test_the_residual_check_gives_the_worked_example():
    trials = [at(200, degrees) for degrees in POSITIONS_DEG]
    check = residual_from(trials, [1.07 * (trial + at(60, 40)) for trial in trials])
    published = [2.490, 2.572, 2.186, 1.588, 1.451, 1.986, 2.490]
    assert np.array(check.readings) / 107 == approx(published, abs=1e-3)
    assert (check.by_extremes, check.scale) == (approx(55.7, abs=0.05), approx(1.07))
    assert check.residual == near(at(60, 40), 1e-9)
    assert check.repeats and check.reads_true


def test_a_residual_larger_than_its_trial_weight_is_not_taken_for_a_small_one():
    own = [at(300 * G_MM, 100), at(20 * G_MM, 10)]
    checks = checks_from(run_through(checking(ARMATURE), ARMATURE, own), ideal_gauge())
    assert [check.residual for check in checks] == near(own, 1e-6)


@pytest.mark.parametrize("moved", [lambda trial: 200, np.conj], ids=["not moved", "wrong way"])
def test_a_residual_check_whose_weight_did_not_go_round_is_refused(moved):
    trials = [at(200, degrees) for degrees in POSITIONS_DEG]
    with pytest.raises(InputError, match="did not follow"):
        residual_from(trials, [moved(trial) + 30 for trial in trials])


def test_static_and_couple_are_as_published():
    assert static_and_couple(*TWO_PLANES_ANSWER) == near((at(1.177, 346.5), at(2.648, 73.7)), 2e-3)


def test_a_grade_is_shared_between_the_planes_by_the_centre_of_mass():
    planes = (CorrectionPlane("A", 0.1), CorrectionPlane("B", 0.1))
    rotor = replace(ARMATURE, planes=planes, mass=150.0, service_rpm=1500.0, mass_centre=0.16)
    assert rotor.permissible == approx([0.6 * 6016.1 * G_MM, 0.4 * 6016.1 * G_MM], rel=1e-4)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Dimensions(0.1, 0.1, -0.2), "between the supports"),
        (lambda: replace(ARMATURE, dimensions=Dimensions(0.1, 0, 0.1)), "b, from the first"),
        (lambda: replace(ARMATURE, dimensions=None, key=Key()), "give a, b and c"),
        (lambda: replace(ARMATURE, planes=PLANES[:1] * 2), "name of their own"),
        (lambda: Indexing(5), "30° to 330°"),
        (lambda: BalancingMachine(encoder=Encoder((1, 2))), "same channel"),
        (lambda: calibrating(HARD, replace(ARMATURE, dimensions=None)), "by a, b and c"),
        (lambda: calibrating(replace(HARD, channels=(0,)), ARMATURE), "one support only"),
        (lambda: calibrating(HARD, replace(ARMATURE, planes=PLANES[:1])), "two planes"),
    ],
)
def test_what_cannot_work_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
