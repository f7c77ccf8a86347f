from itertools import product

import numpy as np
import pytest

from heavyspot.core.angles import degrees_of
from heavyspot.core.balancing import Plane, solve
from heavyspot.core.balancing.edits import put_plane
from heavyspot.core.balancing.fitting import Drill, Fitting, even_positions
from heavyspot.core.balancing.metal import place, to_metal
from heavyspot.core.units import Unit
from support import at, job_of, near


def placed(grams, degrees, removing=False, trial_radius=0.1, **fitting):
    return place(
        Plane("P", radius=trial_radius, fitting=Fitting(**fitting)),
        at(grams / 1000, degrees),
        removing,
    )


def grams_by_position(placement):
    return {piece.position: 1000 * abs(piece.metal) for piece in placement.pieces}


@pytest.mark.parametrize(
    ("weight", "blades", "published"),
    [
        ((83.5, 308.87), 16, {14: 23.300, 15: 61.496}),
        ((50, 35), 12, {2: 42.26, 3: 8.716}),
        ((50, 30), 12, {2: 50}),
    ],
)
def test_a_split_onto_blades_gives_the_published_masses(weight, blades, published):
    assert grams_by_position(placed(*weight, positions_deg=even_positions(blades))) == near(
        published, 2e-4
    )


def test_a_split_passes_over_a_blocked_hole_of_an_uneven_set():
    placement = placed(10, 50, positions_deg=(5, 40, 95, 200), blocked=frozenset({2}))
    assert grams_by_position(placement) == near({1: 10 / 2**0.5, 3: 10 / 2**0.5}, 1e-9)


def test_positions_half_a_turn_apart_give_what_they_can():
    assert placed(10, 60, positions_deg=(0, 180)).achieved == near(0.005, 1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_the_stock_search_is_as_good_as_trying_everything_or_keeps_to_the_near_side(seed):
    random, angles, stock = np.random.default_rng(seed), even_positions(7), (0.003, 0.005, 0.011)
    grams, degrees = random.uniform(4, 25), random.uniform(0, 360)
    loads = np.array(
        [load for load in product((0, *stock), repeat=7) if np.count_nonzero(load) <= 3]
    )
    best = np.abs(loads @ [at(1, angle) for angle in angles] - at(grams / 1000, degrees)).min()
    placement = placed(grams, degrees, positions_deg=angles, stock=stock, most_pieces=3)
    missed = abs(placement.achieved - at(grams / 1000, degrees))
    near_side = all((piece.metal / at(1, degrees)).real >= 0 for piece in placement.pieces)
    assert missed == pytest.approx(best) or (near_side and missed <= 0.03 * grams / 1000)


def test_a_correction_of_many_pieces_is_still_met():
    placement = placed(2500, 10, positions_deg=even_positions(120), stock=(0.1,), most_pieces=30)
    assert placement.achieved == near(at(2.5, 10), 0.002)
    assert len({piece.position for piece in placement.pieces}) == len(placement.pieces) <= 30


@pytest.mark.parametrize("grams", [3, 10, 17, 64])
def test_stock_weights_at_free_angles_make_up_the_correction_exactly(grams):
    placement = placed(grams, 77, stock=(0.005, 0.01))
    assert placement.achieved == near(at(grams / 1000, 77), 1e-9)
    assert {round(1000 * abs(piece.metal), 6) for piece in placement.pieces} <= {5, 10}


def test_another_radius_and_existing_weights_keep_the_unbalance():
    placement = placed(10, 0, radius=0.2, existing=(at(0.005, 90),))
    assert placement.pieces[0].metal == near(at(0.005 * 2**0.5, 45), 1e-9)
    assert placement.achieved == near(0.010, 1e-9)
    assert place(Plane("P", Unit("g*mm"), 0.05), 500e-6).pieces[0].metal == near(0.010, 1e-9)


@pytest.mark.parametrize(("grams", "depth_mm"), [(5, 10.113), (0.3, 2.362), (0.617, 3.004)])
def test_a_10_mm_drill_in_steel_goes_to_the_worked_depth_opposite(grams, depth_mm):
    [hole] = placed(grams, 40, removing=True, drill=Drill(0.010)).pieces
    assert (1000 * hole.depth, degrees_of(hole.metal)) == pytest.approx((depth_mm, 220), abs=0.002)


def test_a_radial_hole_is_worth_its_metals_own_radius():
    [hole] = placed(8, 0, True, trial_radius=0.04, drill=Drill(0.010, radial=True)).pieces
    down = (np.arange(20000) + 0.5) / 20000 * hole.depth
    bore = np.minimum(0.005, (hole.depth - down) * np.tan(np.radians(59)))
    assert np.mean(7850 * np.pi * bore**2 * (0.04 - down)) * hole.depth == pytest.approx(
        0.008 * 0.04, rel=1e-5
    )


@pytest.mark.parametrize("positions", [(), even_positions(36)])
def test_a_depth_limit_gives_more_holes_for_the_same_correction(positions):
    placement = placed(12, 47, True, drill=Drill(0.010, deepest=0.008), positions_deg=positions)
    assert len(placement.pieces) in (4, 5)  # one hole of 8 mm takes 3.7 g
    assert max(piece.depth for piece in placement.pieces) <= 0.008
    assert placement.achieved == near(at(0.012, 47), 1e-9)


def test_the_residual_is_that_of_what_will_really_be_fitted():
    job = job_of("Run,Fan [g],B [mm/s]\nInitial,,13@180\nInfluence,1@0,1@0")
    job = put_plane(
        job, 0, Plane("Fan", fitting=Fitting(even_positions(4), stock=(0.010,), most_pieces=1))
    )
    correction = solve(job)
    metal = to_metal(job, correction.influence, correction.weights, False, False)
    assert metal.prediction.vibration == near([-0.003], 1e-9)
    assert [warning.code for warning in metal.warnings] == ["cannot-place"]
