"""The solvers beside hsbalance's, from coefficients and initial vibration to weights."""

import timeit
import warnings
from functools import partial

import numpy as np

from heavyspot.app.files import read_run_table
from heavyspot.core.balancing import solve
from heavyspot.core.balancing.advice import next_run
from heavyspot.core.balancing.pairs import coefficients
from heavyspot.core.balancing.solvers import least_squares, min_max
from support import SHARED
from support.machines import scatter


def seconds(work, repeat):
    return float(np.median(timeit.repeat(work, number=1, repeat=repeat)))


def peer(model, initial, matrix):
    alpha = hsbalance.Alpha()
    alpha.add(direct_matrix=matrix)
    return lambda: model(initial[:, None], alpha).solve()[:, 0]


def compared(ours, model, norm, initial, matrix):
    """How many times faster ours is, and its residual over theirs."""
    both = partial(ours, initial, matrix), peer(model, initial, matrix)
    left = [np.linalg.norm(initial + matrix @ each(), norm) for each in both]
    times = [seconds(each, 1 if len(initial) > 100 else 7) for each in both]
    return times[1] / times[0], left[0] / left[1]


def full_analysis(job):
    correction = solve(job)
    return next_run(job, correction), coefficients(job, correction.influence)


if __name__ == "__main__":
    import hsbalance

    warnings.simplefilter("ignore")
    random = np.random.default_rng(0)
    for points, planes in ((11, 4), (40, 10), (400, 40)):
        problems = [
            (scatter(random, points), scatter(random, points, planes))
            for _ in range(3 if points > 100 else 9)
        ]
        for ours, model, norm in (
            (least_squares, hsbalance.LeastSquares, 2),
            (min_max, hsbalance.Min_max, np.inf),
        ):
            ratios, excess = zip(
                *(compared(ours, model, norm, *each) for each in problems), strict=True
            )
            print(
                f"{ours.__name__} {points} × {planes}: {np.median(ratios):.1f} times faster, and "
                f"at least {min(ratios):.1f}; residual at most {max(excess):.6f} of theirs"
            )
    if SHARED.is_dir():
        job = read_run_table(SHARED / "cases" / "ali_najem_ten_runs_as_printed.csv").job
        print(
            "Ali and Najem's ten runs, in full: "
            f"{1e3 * seconds(partial(full_analysis, job), 9):.0f} ms"
        )
