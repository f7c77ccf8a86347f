"""The last run's residual unbalance, against the job's tolerance."""

from dataclasses import dataclass, replace
from enum import Enum

from ..errors import InputError, listed
from .influence import Influence
from .job import Goal, Job
from .optimum import pose
from .spread import weight_radius_95


class Verdict(Enum):
    PASS = "pass"
    TOO_CLOSE = "too close to call"
    FAIL = "fail"


@dataclass(frozen=True)
class PlaneVerdict:
    """In kg·m."""

    plane: str
    residual: float
    radius_95: float
    permissible: float

    @property
    def verdict(self) -> Verdict:
        if self.residual + self.radius_95 <= self.permissible:
            return Verdict.PASS
        return (
            Verdict.FAIL if self.residual - self.radius_95 > self.permissible else Verdict.TOO_CLOSE
        )


def permissible_unbalances(job: Job) -> list[float]:
    """Each plane's allowance in kg·m, or an InputError on what the job must still state."""
    tolerance = job.tolerance
    rpm = (tolerance and tolerance.service_rpm) or job.top_rpm
    if not (tolerance and job.rotor_mass and rpm):
        needs = {"a grade": tolerance, "the rotor's mass": job.rotor_mass, "the speed": rpm}
        raise InputError(
            f"The tolerance needs {listed(name for name, given in needs.items() if not given)}."
        )
    whole = tolerance.permissible(job.rotor_mass, rpm)
    return [whole * share for share in tolerance.shares(len(job.planes))]


def judge_tolerance(job: Job, influence: Influence) -> list[PlaneVerdict]:
    """The unbalance left is what a free trim would cancel, whatever binds the correction."""
    allowances = permissible_unbalances(job)
    if lacking := [plane.name for plane in job.planes if plane.unbalance(1) is None]:
        raise InputError(f"The tolerance needs the radius of {listed(lacking)}.")
    planes = tuple(replace(plane, max_weight=None) for plane in job.planes)
    problem = pose(replace(job, planes=planes, goal=Goal(job.goal.sensor_weights)), influence)
    weights = problem.best(influence.initial, influence.coefficients)
    radii = weight_radius_95(problem, influence, weights)
    return [
        PlaneVerdict(
            plane.name, abs(plane.unbalance(trim) or 0), abs(plane.unbalance(radius) or 0), allowed
        )
        for plane, trim, radius, allowed in zip(
            job.planes, weights - job.weights_on(), radii, allowances, strict=True
        )
    ]


def overall(verdicts: list[PlaneVerdict]) -> Verdict:
    return max((each.verdict for each in verdicts), key=list(Verdict).index)
