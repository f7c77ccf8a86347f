"""Modal balancing: sets of weights that act on one mode and leave the others alone.

With N planes for N modes this is Bishop and Gladwell's method. Kellenberger's, with two more,
also leaves the rotor's balance as a rigid body alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..arrays import Vectors, column_norms
from ..balancing import Correction, Job
from ..balancing.checks import contradictions, large_force
from ..balancing.influence import fit_influence, solvable_observations, total
from ..balancing.job import Form
from ..balancing.optimum import pose
from ..balancing.spread import weight_radius_95
from ..errors import InputError, Notice, counted
from .advice import distinct, participation
from .matching import plane_position, speed_of
from .modes import Mode
from .parts import Rotor
from .tuning import forward_criticals

_WORST_CONDITION = 1e4
_BEYOND = 1.5
"""A mode is balanced if its critical lies below this many times the highest speed."""


class Planes(Enum):
    N = "N"
    N_PLUS_2 = "N+2"


@dataclass(frozen=True)
class WeightSet:
    name: str
    unbalances: Vectors
    """In each plane, as a share of the largest."""
    critical_rpm: float | None = None


@dataclass(frozen=True)
class ModalCorrection:
    correction: Correction
    sets: tuple[WeightSet, ...]
    weights: Vectors
    """Each set's part of the correction, as (set, plane)."""


def weight_sets(rotor: Rotor, modes: Sequence[Mode], method: Planes) -> list[WeightSet]:
    """One for each mode. N + 2 adds a force and a couple that disturb none of the modes.

    With planes to spare, each set is the lightest that does its job.
    """
    rigid = method is Planes.N_PLUS_2
    if len(rotor.planes) < (needed := len(modes) + 2 * rigid):
        raise InputError(
            f"Balancing {counted(len(modes), 'mode')} by the {method.value} method needs {needed} "
            f"planes, and there {'is' if len(rotor.planes) == 1 else 'are'} {len(rotor.planes)}."
        )
    effects = participation(rotor, modes)[0]
    labels: list[tuple[str, float | None]] = [(f"Mode {n}", m.rpm) for n, m in enumerate(modes, 1)]
    if rigid:
        z = np.array([plane.z for plane in rotor.planes])
        effects = np.vstack([effects, np.ones(len(z)), 2 * (z - z.mean()) / rotor.length])
        labels += [("Force", None), ("Couple", None)]
    strengths = np.linalg.svd(effects, compute_uv=False)
    if strengths[-1] < max(1, strengths[0]) / _WORST_CONDITION:
        raise InputError(
            f"These planes cannot act on each mode alone by the {method.value} method: a mode has "
            "a node at them, or moves them as a rigid body would. Move or add a plane"
            f"{', or use the N method' * rigid}."
        )
    return [
        WeightSet(name, column / column[np.abs(column).round(9).argmax()], rpm)
        for (name, rpm), column in zip(labels, np.linalg.pinv(effects).T, strict=True)
    ]


def solve_modally(job: Job, rotor: Rotor, method: Planes) -> ModalCorrection:
    """The amount of each set that best suits the job's readings. It must have its coefficients."""
    if (
        job.goal.form is not Form.FREE
        or job.goal.within_limits
        or any(p.max_weight for p in job.planes)
    ):
        raise InputError(
            "Modal balancing ties the planes together, so it takes no largest weight, binding "
            "limit, or static or couple part alone."
        )
    used = [index for index, plane in enumerate(job.planes) if plane.max_weight != 0]
    rotor = replace(
        rotor, planes=tuple(rotor.planes[plane_position(rotor, job.planes[i].name)] for i in used)
    )
    speeds = [speed_of(job, condition) for condition in job.conditions]
    modes = forward_criticals(rotor, _BEYOND * max(speeds))
    if not modes:
        raise InputError(
            f"The model has no critical speed below {_BEYOND * max(speeds):.0f} rpm, so the rotor "
            "is rigid here. Balance it without the modal method."
        )
    passed = sum(mode.rpm <= max(speeds) for mode in modes)
    room = len(used) - 2 * (method is Planes.N_PLUS_2)
    sets = weight_sets(rotor, modes[: max(passed, min(room, len(modes)), 1)], method)
    seen, warnings = solvable_observations(job)
    influence = fit_influence(job, seen)
    problem = pose(job, influence)
    points = int(np.count_nonzero(problem.factors))
    basis = np.zeros((len(job.planes), len(sets)), complex)
    basis[used] = np.array([each.unbalances for each in sets]).T
    basis /= np.array([plane.unbalance(1) or 1 for plane in job.planes])[:, None]
    # Each speed counts alike, or the loudest mode would set the amounts for the others too.
    loudness = np.abs(problem.effects(influence.coefficients)).max(axis=1)
    names = np.array([point.condition for point in influence.points])
    evened = problem.factors / [loudness[names == name].max() or 1 for name in names]
    effects = evened[:, None] * (influence.coefficients @ basis)
    if method is Planes.N_PLUS_2 and len(distinct(effects / column_norms(effects), 0.05)) < len(
        sets
    ):
        sets, basis = sets[:-2], basis[:, :-2]
        message = (
            "The rotor's balance as a rigid body is left as it is. To correct that too, add "
            "readings from well below the first critical."
        )
        warnings += (Notice("rigid-balance-kept", message),)
    if points < len(sets):
        raise InputError(
            f"Balancing {counted(len(sets), 'mode')} needs readings at as many points, and there "
            f"are {points}. Add a speed near each critical."
        )
    problem = replace(problem, factors=evened, basis=basis, largest=np.full(len(sets), np.inf))
    weights = problem.best(influence.initial, influence.coefficients)
    forces = filter(
        None, (large_force(job, *each) for each in zip(job.planes, weights, strict=True))
    )
    correction = Correction(
        weights,
        total(weights, -job.weights_on()),
        weight_radius_95(problem, influence, weights),
        influence,
        (*contradictions(job, seen), *warnings, *forces),
    )
    return ModalCorrection(correction, tuple(sets), (basis * np.linalg.lstsq(basis, weights)[0]).T)
