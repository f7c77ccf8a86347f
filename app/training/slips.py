"""How the weights on a rotor differ from those that the job records, and the likely slip."""

import numpy as np

from ...core.arrays import Vectors
from ...core.balancing import Job
from ..phrases import weight_words

_NEAR = 0.1
"""A tenth of the weight, or 6°: what a careful hand may miss by."""


def slip(job: Job, recorded: Vectors, fitted: Vectors, before: Vectors) -> str:
    """Empty if there is none. All are masses by plane; `before` was on the rotor a run earlier."""
    floor = 0.2 * max(np.abs(recorded).max(), np.abs(fitted).max())

    def alike(one: complex, other: complex) -> bool:
        return abs(one - other) <= _NEAR * max(abs(one), abs(other), floor)

    wrong = [index for index in range(len(recorded)) if not alike(recorded[index], fitted[index])]
    if not wrong:
        return ""
    index = next((each for each in wrong if recorded[each]), wrong[0])
    plane, meant, found, old = job.planes[index], recorded[index], fitted[index], before[index]
    elsewhere = [
        other for other in wrong if other != index and meant and alike(fitted[other], meant)
    ]
    if elsewhere:
        cause = f"The weight went into {job.planes[elsewhere[0]].name}."
    elif not found:
        cause = "The weight was not fitted."
    elif old and alike(found, old + meant):
        cause = "The earlier weight was left on."
    elif old and alike(found, old):
        cause = "The weights were not changed."
    elif old and alike(found + old, meant):
        cause = "The earlier weight was taken off."
    elif alike(found, meant.conjugate()) or (old and alike(found - old, (meant - old).conjugate())):
        cause = "The angle was counted the wrong way round."
    elif old and alike(found, old + meant.conjugate()):
        cause = "The earlier weight was left on, and the angle was counted the wrong way round."
    elif alike(abs(found), abs(meant)):
        cause = "The angle is off."
    elif not meant:
        cause = "The job knows nothing of it."
    elif alike(found * abs(meant / found), meant):
        cause = "The mass is off."
    else:
        cause = "Both mass and angle are off."
    has, says = (weight_words(job, plane.unit, w) if w else "nothing" for w in (found, meant))
    return f"In {plane.name} the rotor has {has}, and the job says {says}. {cause}"
