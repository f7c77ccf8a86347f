"""The next run: the weights that teach most about the correction, at a safe vibration."""

from dataclasses import dataclass, replace

import numpy as np

from ..angles import degrees_of, polar
from ..arrays import RADIUS_95, Reals, Vectors
from ..errors import InputError
from .checks import TRIAL_FORCE, large_force
from .correction import Correction, solve
from .job import Goal, Job
from .observations import observe
from .optimum import pose
from .spread import sensitivity
from .trial import first_trial_weight, round_weight

_ANGLES = np.exp(2j * np.pi * np.arange(24) / 24)
_SIZES = np.geomspace(0.1, 5, 18)
"""In units of the largest weight that the plane has carried: five times that is a bold step."""
_AIMED_CHANGE = 0.6
_QUIETEST = 0.02
_HEADROOM = 1.5


@dataclass(frozen=True)
class NextRun:
    weights: Vectors
    """On the rotor as it was in the first run."""
    radius_95: Reals
    """What the correction's is expected to be afterwards."""
    worst: float
    """The most that any point should read, 95 times in 100, as a share of its `run_limits`."""


def run_limits(job: Job, correction: Correction) -> Reals:
    """The job's run limit, or else half as much again as any point of its kind has read."""
    seen, points = observe(job), correction.influence.points
    kinds = np.array([job.unit_at(point).quantity.value for point in seen.points])
    read = np.abs(seen.readings + seen.runout) * seen.present * seen.measured[:, None]
    limits = {kind: _HEADROOM * read[:, kinds == kind].max() for kind in set(kinds)}
    if job.run_limit:
        limits[job.sensors[0].unit.quantity.value] = job.run_limit
    return np.array([limits[job.unit_at(point).quantity.value] for point in points]) + 1e-300


def next_run(job: Job, correction: Correction, one_plane: bool = False) -> NextRun | None:
    """The best trial weight in any one plane or, unless `one_plane`, share of the correction.

    None where no weight is sure to keep within the run limits.
    """
    influence = correction.influence
    if correction.rival is not None or not influence.has_phase:
        return None
    candidates = _candidates(job, correction, one_plane)
    rows = np.column_stack([np.ones(len(candidates)), candidates])
    vibration = np.abs(influence.initial + candidates @ influence.coefficients.T)
    towards = influence.covariance @ rows.conj().T
    variance = np.einsum("ck,pkc->cp", rows, towards).real
    worst = ((vibration + RADIUS_95 * np.sqrt(variance / 2)) / run_limits(job, correction)).max(
        axis=1
    )
    if not (safe := worst <= 1).any():
        return None
    # A reading errs in proportion to its size, which is itself uncertain.
    noise = (
        2
        * influence.reading_error**2
        * (vibration**2 + variance + (_QUIETEST * np.abs(influence.initial)) ** 2)
    )
    shared = np.einsum("k,pkc->cp", np.r_[1, correction.weights], towards)
    learnt = np.abs(shared) ** 2 / (variance + noise + 1e-300)
    follows = np.abs(sensitivity(pose(job, influence), influence)) ** 2
    now = follows @ influence.variance(correction.weights) + 1e-300
    left = np.clip(1 - learnt @ follows.T / now, 0, 1)
    best = int(
        np.argmin(
            np.where(
                safe, left @ (now * np.linalg.norm(influence.coefficients, axis=0) ** 2), np.inf
            )
        )
    )
    # What is learnt moves the optimum, and on that way the coefficients' own error counts.
    doubt = np.einsum("pkk->k", influence.covariance).real[1:] / (
        np.abs(influence.coefficients) ** 2
    ).sum(axis=0)
    left = left[best] + (1 - left[best]) * min(1.0, doubt.max())
    return NextRun(candidates[best], correction.radius_95 * np.sqrt(left), float(worst[best]))


def _candidates(job: Job, correction: Correction, one_plane: bool) -> Vectors:
    count = len(job.planes)
    carried = np.abs(observe(job).weights).max(axis=0)
    shares = [] if one_plane else np.linspace(1, 0.1, 10)
    candidates: list[Vectors] = [np.outer(shares, correction.weights)]
    planes = range(count)
    for plane in (
        planes
        if count <= 12
        else sorted(planes, key=lambda k: -correction.radius_95[k] / carried[k])[:3]
    ):
        unit = job.planes[plane].unit
        sizes = [round_weight(size, unit) for size in carried[plane] * _SIZES]
        sizes = [
            size for size in sizes if not large_force(job, job.planes[plane], size, TRIAL_FORCE)
        ]
        candidates.append(np.outer(np.outer(sizes, _ANGLES).ravel(), np.eye(count)[plane]))
    return np.vstack(candidates)


def trial_for_untried(job: Job, plane: int, untried: list[int]) -> tuple[complex, str] | None:
    """A first trial weight for a plane, with the reason for it; None if nothing suggests one.

    Planes already tried show roughly where the rotor is heavy, and a weight opposite that tends
    to lower the vibration, and so the error of its readings.
    """
    size = first_trial_weight(job, job.planes[plane])
    reason = "at speed, its force is a tenth of the bearing's load"
    tried = [index for index in range(len(job.planes)) if index not in untried]
    alike = [
        index
        for index in tried
        if job.planes[index].unit.quantity is job.planes[plane].unit.quantity
    ]
    known = _partial_correction(job, tried) if alike and job.tachometer.fitted else None
    if known is None:
        return (size, reason) if size else None
    nearest = tried.index(min(alike, key=lambda index: abs(index - plane)))
    if size is None:
        scales = pose(replace(job, planes=job.planes[:1], goal=Goal()), known.influence).factors
        effect = np.linalg.norm(scales * known.influence.coefficients[:, nearest])
        size = round_weight(
            float(_AIMED_CHANGE * np.linalg.norm(scales * known.influence.initial) / effect),
            job.planes[plane].unit,
        )
        reason = (
            f"so much in {job.planes[tried[nearest]].name} would change the readings by "
            f"{100 * _AIMED_CHANGE:.0f} %"
        )
    angle = 15 * round(degrees_of(known.weights[nearest]) / 15)
    return (
        (polar(size, angle), f"{reason}, and the runs so far find that side light")
        if size
        else None
    )


def _partial_correction(job: Job, tried: list[int]) -> Correction | None:
    planes = tuple(replace(job.planes[index], max_weight=None) for index in tried)
    names = {plane.name for plane in planes}
    runs = tuple(run for run in job.runs if set(run.weights) <= names)
    try:
        known = solve(replace(job, planes=planes, runs=runs, goal=Goal(job.goal.sensor_weights)))
    except InputError:
        return None
    return None if any(warning.code == "weak-trial" for warning in known.warnings) else known
