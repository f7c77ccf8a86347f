"""Balancing with no trial run, from a machine's own past or from its sisters.

The coefficients enter the job as Influence runs with an uncertainty, so every later run, such as
the check run, corrects them by as much as it knows better.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import RADIUS_95, Flags, Reals, Vectors
from ..errors import InputError, Notice, listed
from .job import Job, Run, RunKind, Vibration
from .matching import Match, match
from .stored import StoredCoefficients
from .trial import round_weight

DRIFT, SISTER_SCATTER = 0.05, 0.12
"""Assumed root mean square errors, as shares of a coefficient: between two visits to a machine,
and between two sisters until several show their own."""
_ASSUMED_FREEDOM = 2
_NAME = "Influence, stored"
_UNLIKE = 0.35


@dataclass(frozen=True)
class Borrowed:
    job: Job
    """With the coefficients in it, in place of any that were borrowed before."""
    uncertainty: float
    """Their root mean square error, as a share of their size."""
    warnings: tuple[Notice, ...]


def borrow(job: Job, sources: Mapping[str, StoredCoefficients], sisters: bool = False) -> Borrowed:
    """The mean of `sources`, whose keys name them. They are this machine's, unless `sisters`."""
    if not sources:
        raise InputError("Choose a job whose coefficients are to be used.")
    matches: dict[str, Match] = {}
    for name, stored in sources.items():
        try:
            matches[name] = match(job, stored)
        except InputError as error:
            raise error.at(name) from None
    # One that was itself balanced from the others would make them seem more alike than they are.
    counted = [name for name, stored in sources.items() if stored.measured] or [*sources][:1]
    used = [matches[name] for name in counted]
    weights = np.max([each.weights for each in used], axis=0)
    scales = job.point_scales()[:, None] * weights
    mean, variance, present, share = _pooled(used, scales, SISTER_SCATTER if sisters else DRIFT)
    warnings = [
        replace(each, message=f"{name}: {each.message}") if len(counted) > 1 else each
        for name in counted
        for each in matches[name].warnings
    ]
    if share > _UNLIKE:
        message = (
            f"These coefficients differ by about {100 * share:.0f} %, too much to count on. Check "
            "that marks and pickups sat alike in each job, or make trial runs."
        )
        warnings.append(Notice("stored-unlike", message))
    note = " ".join([f"From {listed(counted)}.", *(each.message for each in warnings)])
    speeds = {
        c.name: next(filter(None, (m.speeds[c.name] for m in used)), None) for c in job.conditions
    }
    runs = []
    for column in np.flatnonzero(present.any(axis=0)).tolist():
        plane = job.planes[column]
        weight = round_weight(float(weights[column]), plane.unit)
        radii = RADIUS_95 * np.sqrt(variance[:, column] / 2) * weight
        readings = {
            point: Vibration(
                complex(mean[row, column] * weight), float(radii[row]), speeds[point.condition]
            )
            for row, point in enumerate(job.points)
            if present[row, column]
        }
        runs.append(
            Run(
                f"{_NAME}: {plane.name}",
                {plane.name: complex(weight)},
                readings,
                note="" if runs else note,
            )
        )
    kept = tuple(run for run in job.runs if not is_borrowed(run))
    edge = job.tachometer.edge or sources[counted[0]].setup.tachometer.edge
    job = replace(job, runs=(*kept, *runs), tachometer=replace(job.tachometer, edge=edge))
    return Borrowed(job, share, tuple(warnings))


def is_borrowed(run: Run) -> bool:
    return run.kind is RunKind.INFLUENCE and run.name.startswith(_NAME)


def _pooled(
    matches: list[Match], scales: Reals, assumed: float
) -> tuple[Vectors, Reals, Flags, float]:
    """The mean, and the variance with which it predicts one more machine or visit."""
    present = np.array([each.present for each in matches])
    values = np.array([each.values for each in matches])
    count = np.maximum(present.sum(axis=0), 1)
    mean = values.sum(axis=0) / count
    known = np.asarray(present.any(axis=0))
    # A coefficient that is small by chance changes as much as its neighbours do.
    effects = np.abs(mean) * scales
    sizes = np.maximum(effects, 0.5 * effects.max(axis=1, keepdims=True)) / np.where(
        scales, scales, 1
    )
    sizes = np.where(sizes > 0, sizes, 1e-30)
    apart = (np.abs(values - mean) ** 2 * present).sum(axis=0) / sizes**2
    # Coefficients err together, so each further machine counts as one observation, not many.
    freedom = float((count - 1)[known].mean())
    share = (assumed**2 + float(apart[known].mean())) / (1 + freedom)
    each = (_ASSUMED_FREEDOM * share + apart) / (_ASSUMED_FREEDOM + count - 1)
    measuring = np.sum([one.variances for one in matches], axis=0) / count**2
    variance = each * sizes**2 * (1 + (count > 1) / count) + measuring
    return mean, variance, known, float(np.sqrt((variance / sizes**2)[known].mean()))
