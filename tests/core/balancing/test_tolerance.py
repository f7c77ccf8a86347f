from dataclasses import replace

import pytest

from heavyspot.core.balancing import solve
from heavyspot.core.balancing.grades import Tolerance
from heavyspot.core.balancing.tolerance import Verdict, judge_tolerance
from heavyspot.core.units import Unit
from support import job_of

G_MM, OZ_IN, LB = Unit("g*mm").si, Unit("oz*in").si, Unit("lb").si


@pytest.mark.parametrize(
    ("grade", "mass", "rpm", "published"),
    [
        (6.3, 150, 1500, 6016.1 * G_MM),
        (6.3, 120, 1480, 4877.9 * G_MM),
        (6.3, 2.5, 10000, 15.04 * G_MM),
        (2.5, 1000 * LB, 15000, 1.0025 * OZ_IN),
        (None, 500 * LB, 15000, 0.1333 * OZ_IN),
    ],
)
def test_the_permissible_unbalance_is_the_published_one(grade, mass, rpm, published):
    assert Tolerance(grade).permissible(mass, rpm) == pytest.approx(published, rel=3e-4)


def test_api_equals_grade_0_point_665():
    assert Tolerance(None).permissible(80, 9000) == pytest.approx(
        Tolerance(0.66497).permissible(80, 9000), rel=1e-5
    )


@pytest.mark.parametrize(
    ("geometry", "shares"),
    [
        ({}, [0.5, 0.5]),
        ({"span": 10, "mass_centre": 4}, [0.6, 0.4]),
        ({"span": 10, "mass_centre": 2}, [0.7, 0.3]),
        ({"span": 400, "mass_centre": 500}, [0.3, 1.25]),
        ({"span": 400, "mass_centre": -200}, [1.3, 0.5]),
        ({"span": 400, "plane_gap": 800}, [0.25, 0.25]),
        ({"grade": None, "span": 10, "mass_centre": 2}, [0.8, 0.2]),
    ],
)
def test_it_is_shared_between_two_planes_by_the_bearings_loads(geometry, shares):
    assert Tolerance(**geometry).shares(2) == pytest.approx(shares)


@pytest.mark.parametrize(
    ("left", "verdict"), [(1.0, Verdict.PASS), (2.0, Verdict.TOO_CLOSE), (3.0, Verdict.FAIL)]
)
def test_the_check_runs_residual_unbalance_passes_fails_or_is_too_close(left, verdict):
    # 1 mm/s is 100 g·mm, and G 6.3 allows 10 kg at 3000 rpm 200.5 g·mm.
    table = (
        "Run,Condition,Fan [g*mm],B [mm/s]\nInitial,3000 rpm,,10@0\nCheck,3000 "
        f"rpm,{1000 - 100 * left}@180,{left}@0"
    )
    job = replace(job_of(table), rotor_mass=10, tolerance=Tolerance(6.3))
    job = replace(job, planes=(replace(job.planes[0], max_weight=G_MM),))
    [judged] = judge_tolerance(job, solve(job).influence)
    assert (judged.residual / G_MM, judged.verdict) == (pytest.approx(100 * left), verdict)
