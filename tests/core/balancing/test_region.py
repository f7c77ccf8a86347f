import numpy as np
import pytest

from heavyspot.core.balancing import solve
from heavyspot.core.balancing.edits import put_limit
from heavyspot.core.balancing.prediction import outcome, predict
from heavyspot.core.balancing.region import Disc, overlap
from support import TWO_PLANES, job_of


def area(outline):
    return float((outline.conj() * np.roll(outline, -1)).imag.sum() / 2)


def test_two_unit_discs_a_radius_apart_share_the_lens_of_the_closed_form():
    assert area(overlap([Disc(0, 1), Disc(1j, 1)])) == pytest.approx(
        2 * np.pi / 3 - np.sqrt(3) / 2, rel=1e-3
    )


def test_a_sliver_is_found_and_a_near_miss_is_not():
    assert overlap([Disc(0, 1), Disc(1.9999 * np.exp(0.01j), 1)]).size
    assert not overlap([Disc(0, 1), Disc(2.0001, 1)]).size


def test_discs_that_overlap_in_pairs_may_share_nothing():
    assert not overlap([Disc(np.exp(2j * np.pi * k / 3), 0.95) for k in range(3)]).size


def test_on_the_regions_outline_the_worst_point_is_just_at_its_limit():
    job = job_of(TWO_PLANES)
    job = put_limit(job, job.points, 2e-3)
    correction = solve(job)
    outline = predict(job, correction.influence, correction.weights).region(1).outline
    worst = [
        np.abs(correction.influence.predict(np.array([correction.weights[0], w]))).max()
        for w in outline
    ]
    assert worst == pytest.approx([2e-3] * outline.size)


def test_a_check_run_is_judged_by_its_worst_point():
    job = job_of(TWO_PLANES + "Check,3@50,2.8@278,2.7@0,0.4@0")
    result = outcome(put_limit(job, job.points, 1e-3), 3)
    assert result.remaining == pytest.approx(2.7 / 13.5)
    assert [point.sensor for point in result.over_limit] == ["Bearing 1"]
