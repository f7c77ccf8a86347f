"""Trial runs as the machine allows them, and those that mend a trial that taught too little."""

from ..angles import polar
from ..errors import Notice
from ..signal.diagnosis import Fault
from .correction import Correction
from .edits import with_weight
from .job import Job, Plane, Run
from .procedure import TrialPlan, plan_trial, suggest_trial, unused_name
from .signs import faults_in
from .trial import TrialVerdict, first_trial_weight, round_weight

_NEAR_RESONANCE = 0.2
"""The share of the usual trial weight: a resonance magnifies five times or more."""


def next_trial(job: Job, correction: Correction | None) -> TrialPlan:
    """The suggested trial, made smaller near a resonance, and moved onto a free blade."""
    index, weight, reason = suggest_trial(job, correction)
    plane = job.planes[index]
    usual = first_trial_weight(job, plane)
    if usual and abs(abs(weight) - usual) < 1e-9 * usual and Fault.RESONANCE in faults_in(job):
        weight *= round_weight(_NEAR_RESONANCE * usual, plane.unit) / usual
        reason = "that is a fifth of the usual size, as the signs point to resonance"
    return TrialPlan(index, _on_a_position(plane, weight), reason)


def plan_larger_trial(job: Job, weak: int, verdict: TrialVerdict) -> Run:
    """As a run of its own: the weak one, at this position, still says something."""
    name, weights = job.planes[verdict.plane].name, job.runs[weak].weights
    weight = weights.get(name, 0) - verdict.weight + verdict.better_weight
    return with_weight(Run(unused_name(job, "Trial"), weights), name, weight)


def plan_suggested(job: Job, warning: Notice) -> Run:
    """The run that a `weak-trial` or `two-answers` warning asks for."""
    details = warning.details
    index = [plane.name for plane in job.planes].index(str(details["plane"]))
    plane = job.planes[index]
    mass, degrees = (float(str(details[key])) for key in ("suggested_mass", "suggested_angle_deg"))
    weight = job.conventions.of_weights.vector(mass * plane.unit.si, degrees)
    return plan_trial(job, index, False, _on_a_position(plane, weight))


def _on_a_position(plane: Plane, weight: complex) -> complex:
    fitting = plane.fitting
    free = [
        polar(abs(weight), degrees)
        for number, degrees in enumerate(fitting.positions_deg, 1)
        if number not in fitting.blocked
    ]
    return min(free, key=lambda place: abs(place - weight), default=weight)
