"""The weights that stay furthest inside the limits, where the optimum does not heed them."""

from dataclasses import replace

from ..arrays import Vectors
from .correction import Correction
from .job import Goal, Job, Method
from .optimum import optimum
from .prediction import predict

_WORTH_IT = 0.25
"""The gain in the chance of passing for which the optimum is left."""


def widest_margin(job: Job, correction: Correction) -> Vectors | None:
    """Min-max on each point's share of its limit: the middle of the acceptable region.

    None unless these weights pass every limit, and the optimum does not, or far less surely.
    """
    influence = correction.influence
    at_optimum = predict(job, influence, correction.weights)
    to_beat = at_optimum.chance_of_passing + _WORTH_IT if at_optimum.passes.all() else 0.0
    if to_beat >= 1:
        return None
    factors = {
        point: 1 / (job.limits[point] * scale) if point in job.limits else 0.0
        for point, scale in zip(job.points, job.point_scales(), strict=True)
    }
    weights = optimum(replace(job, goal=Goal(factors, Method.MIN_MAX, job.goal.form)), influence)
    there = predict(job, influence, weights)
    return weights if there.passes.all() and there.chance_of_passing >= to_beat else None
