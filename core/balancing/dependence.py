"""Planes that act alike, so that large weights in them would only oppose each other."""

import numpy as np

from ..arrays import Reals, Vectors, column_norms
from ..errors import InputError, Notice, counted, listed
from .influence import Influence
from .job import Job
from .optimum import Problem

_LEAST_OWN_SHARE = 0.15
"""Of a plane's effect, the part that no mix of the others can copy (after Darlow, 1982)."""


def require_distinct_planes(job: Job, influence: Influence, problem: Problem) -> None:
    effects = problem.effects(influence.coefficients)
    points, planes = int(np.count_nonzero(problem.factors)), effects.shape[1]
    if points < planes:
        raise InputError(
            f"Balancing {counted(planes, 'plane')} needs readings at as many points, and "
            f"{'only 1 counts' if points == 1 else f'{points} count'}. Add a sensor or a "
            "condition, or balance fewer planes."
        )
    if planes and _own_shares(effects).min() < 1e-9:
        names = _involved(job, problem, effects, 1e-6)
        cause = "act exactly alike at" if len(names) > 1 else "has no effect on"
        raise InputError(
            f"{listed(names)} {cause} the points that count, so no one answer exists. Check the "
            "trial runs for a copied row, add a sensor, or drop a plane."
        )


def dependent_planes(job: Job, influence: Influence, problem: Problem) -> list[Notice]:
    effects = problem.effects(influence.coefficients)
    if effects.shape[1] < 2:
        return []
    shares = _own_shares(effects)
    if len(effects := effects[problem.factors > 0]) == effects.shape[1]:
        # In an exact balance a quiet point, such as one at low speed, counts as much as a loud one.
        evened = _unit_columns(effects)
        shares = np.maximum(
            shares, _own_shares(evened / np.linalg.norm(evened, axis=1, keepdims=True))
        )
    if shares.min() >= _LEAST_OWN_SHARE:
        return []
    names = _involved(job, problem, effects, 0.25)
    free = [job.planes[int(np.argmax(np.abs(mix)))].name for mix in problem.basis.T]
    # Drop the plane without which the others stand furthest apart; of equals, the weaker.
    drop = max(
        names,
        key=lambda name: (
            round(float(_own_shares(np.delete(effects, free.index(name), axis=1)).min()), 6),
            -float(np.linalg.norm(effects[:, free.index(name)])),
        ),
    )
    others = [name for name in names if name != drop]
    like = others[0] if len(others) == 1 else f"a mix of {listed(others)}"
    message = (
        f"{drop} acts nearly like {like}, so large weights in them would mostly oppose each other. "
        f"Drop {drop}, or add a sensor or a speed that tells them apart."
    )
    return [Notice("dependent-planes", message, {"planes": names, "drop": drop})]


def _unit_columns(effects: Vectors) -> Vectors:
    return effects / column_norms(effects)


def _own_shares(effects: Vectors) -> Reals:
    _, strengths, mixes = np.linalg.svd(_unit_columns(effects), full_matrices=False)
    return 1 / np.linalg.norm(mixes / np.maximum(strengths, 1e-100)[:, None], axis=0)


def _involved(job: Job, problem: Problem, effects: Vectors, least: float) -> list[str]:
    """The planes in the mix of weights that does least."""
    mix = np.abs(np.linalg.svd(_unit_columns(effects), full_matrices=False)[2][-1])
    least = min(least * mix.max(), np.sort(mix)[-2:][0] if least > 1e-3 else 1.0)
    takes_part = (problem.basis != 0) @ (mix >= least)
    return [plane.name for plane, part in zip(job.planes, takes_part, strict=True) if part]
