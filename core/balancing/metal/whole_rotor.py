"""The metal for every plane, and the vibration that it will really leave."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Vectors
from ...errors import Notice
from ..influence import Influence, total
from ..job import Job
from ..prediction import Prediction, predict
from ..procedure import is_checked
from ..trial import weight_text
from .placement import Placement, place

_LARGE_MISS = 0.1


@dataclass(frozen=True)
class Metal:
    placements: tuple[Placement, ...]
    as_it_stands: bool
    missed: Vectors
    """What each plane would still need."""
    prediction: Prediction
    warnings: tuple[Notice, ...]


def to_metal(
    job: Job, influence: Influence, weights: Vectors, as_it_stands: bool, removing: bool
) -> Metal:
    """`weights` count from the first run. If `as_it_stands`, those of the last run stay on."""
    kept = job.weights_on() * as_it_stands
    wanted = total(weights, -kept)
    planes = job.planes
    if as_it_stands and is_checked(job):  # the existing weights were merged when it was corrected
        planes = [replace(plane, fitting=replace(plane.fitting, existing=())) for plane in planes]
    placements = tuple(
        place(plane, complex(w), removing) for plane, w in zip(planes, wanted, strict=True)
    )
    achieved = np.array([placement.achieved for placement in placements])
    missed = total(wanted, -achieved)
    warnings = tuple(
        Notice(
            "cannot-place",
            f"What {plane.name} can take misses its correction by {weight_text(miss, plane.unit)} "
            f"of {weight_text(whole, plane.unit)}. Allow other positions, other sizes, more "
            "pieces or deeper holes.",
            {"plane": plane.name},
        )
        for plane, miss, whole in zip(job.planes, missed, wanted, strict=True)
        if whole and abs(miss) > _LARGE_MISS * abs(whole)
    )
    return Metal(
        placements, as_it_stands, missed, predict(job, influence, kept + achieved), warnings
    )
