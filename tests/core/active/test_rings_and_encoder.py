import cmath
import itertools
import math
import random

import numpy as np
import pytest

from heavyspot.core.active.rings import Rings
from heavyspot.core.active.samples import Encoder


def unbalance(steps, positions):
    return sum(cmath.rect(0.5, 2 * math.pi * at / steps) for at in positions)


def moves(steps, count):
    rng, rings = random.Random(steps), Rings(1.0, steps, 0.1)
    for _ in range(count):
        present = rng.randrange(steps), rng.randrange(steps)
        yield rings, present, cmath.rect(rng.random() ** rng.choice([0.3, 2]), 7 * rng.random())


@pytest.mark.parametrize("steps", [8, 30, 180])
def test_no_state_on_the_road_is_worse_than_the_one_before_and_no_ring_goes_the_long_way(steps):
    for rings, present, wanted in moves(steps, 400):
        goal, road = rings.goal(present, wanted), [present]
        while road[-1] != goal:
            road.append(rings.next_step(road[-1], goal))
            assert len(road) <= steps + 1
        left = [abs(unbalance(steps, at) - unbalance(steps, goal)) for at in road]
        assert all(after <= before + 1e-12 for before, after in itertools.pairwise(left))
        for ring in (0, 1):
            apart = (goal[ring] - present[ring]) % steps
            taken = sum(a[ring] != b[ring] for a, b in itertools.pairwise(road))
            assert taken == min(apart, steps - apart)


def test_the_goal_is_within_a_step_of_what_is_wanted():
    for rings, present, wanted in moves(72, 500):
        assert abs(unbalance(72, rings.goal(present, wanted)) - wanted) < math.sin(math.pi / 72)


def test_each_ring_takes_the_nearer_side():
    rings = Rings(1.0, 360, 0.1)
    assert rings.goal((10, 100), unbalance(360, (0, 90))) == (0, 90)
    assert rings.goal((100, 10), unbalance(360, (0, 90))) == (90, 0)


def test_going_neutral_only_spreads_the_rings():
    assert Rings(1.0, 360, 0.1).goal((80, 120), 0) == (10, 190)


def test_too_much_is_met_with_full_capacity_in_the_same_direction():
    assert Rings(1.0, 360, 0.1).goal((0, 180), 5j) == (90, 90)


def test_the_angle_counts_from_the_index_pulse():
    counts = np.arange(25, 95)
    angles = Encoder(30).angles(0, counts * 1e-3, counts % 30 == 0)
    assert np.isnan(angles[:5]).all()
    assert np.degrees(angles[5:]) == pytest.approx(12 * np.arange(65))


def test_after_a_missed_pulse_no_angle_is_given_until_it_is_right_again():
    counts = np.delete(np.arange(100), 40)
    angles = Encoder(30).angles(0, counts * 1e-3, counts % 30 == 0)
    known = np.isfinite(angles)
    assert counts[~known].tolist() == list(range(41, 60))
    assert np.exp(1j * angles[known]) == pytest.approx(np.exp(2j * np.pi * counts[known] / 30))


def test_an_index_at_the_wrong_count_is_not_believed():
    counts = np.arange(100)
    assert np.isnan(Encoder(30).angles(0, counts * 1e-3, counts % 32 == 0)[30:32]).all()
