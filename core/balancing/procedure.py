"""The balancing procedure: which step a job has reached, and what its next run should be."""

import re
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..angles import degrees_of, polar
from ..arrays import Vectors
from ..units import figure
from .advice import next_run, trial_for_untried
from .amplitude_fit import is_determined
from .amplitude_only import POSITIONS, lone_trials, missing_trials
from .correction import Correction
from .edits import free_name
from .influence import total
from .job import Condition, Job, Point, Run, RunKind, Sensor
from .observations import observe


class Step(IntEnum):
    MACHINE = 0
    SENSORS = 1
    INITIAL = 2
    TRIALS = 3
    CORRECT = 4
    VERIFY = 5


class TrialPlan(NamedTuple):
    plane: int
    weight: complex
    """Zero where nothing suggests one."""
    reason: str


_CHECK_NAME = re.compile(r"check|verif|trim|correct|final", re.I)
_TRIAL_NAME = re.compile(r"trial", re.I)


def steps_of_runs(job: Job) -> list[Step]:
    """The step to which each run belongs: by its name, or else by what it adds."""
    steps: list[Step] = []
    earlier: list[Vectors] = []
    for run in job.runs:
        weights = job.weights_of(run)
        if run.kind is not RunKind.MEASURED:
            steps.append(Step.TRIALS if run.kind is RunKind.INFLUENCE else Step.INITIAL)
            continue
        if not earlier:
            step = Step.INITIAL
        elif _TRIAL_NAME.search(run.name):
            step = Step.TRIALS
        elif _CHECK_NAME.search(run.name):
            step = Step.VERIFY
        elif np.array_equal(weights, earlier[0]):
            step = Step.INITIAL
        else:
            tried = np.array(earlier) - earlier[0]
            repeat = any(np.array_equal(weights, other) for other in earlier)
            known = np.linalg.matrix_rank(tried) == len(job.planes)
            known = known and (job.tachometer.fitted or len(earlier) > POSITIONS * len(job.planes))
            step = Step.VERIFY if known and not repeat else Step.TRIALS
        steps.append(step)
        earlier.append(weights)
    return steps


def runs_in(job: Job, step: Step) -> list[int]:
    return [index for index, own in enumerate(steps_of_runs(job)) if own is step]


def is_checked(job: Job) -> bool:
    """Whether a correction has been fitted and run."""
    return any(job.runs[index].readings for index in runs_in(job, Step.VERIFY))


def untried_planes(job: Job) -> list[int]:
    """The planes whose effect the runs in use do not yet show."""
    seen = observe(job)
    if job.tachometer.fitted:
        return np.flatnonzero(seen.open_planes()).tolist()
    lacking = [plane for plane in range(len(job.planes)) if missing_trials(job, plane)]
    plenty = len(np.unique(seen.weights, axis=0)) > POSITIONS * len(job.planes)
    return [] if plenty and is_determined(seen.weights) else lacking


def current_step(job: Job) -> Step:
    """The first step that still needs something."""
    if not any(job.runs[index].used for index in job.measured):
        return Step.INITIAL if job.runs else Step.MACHINE
    if untried_planes(job):
        begun = len(job.measured) == 1 and stations(job, job.runs[job.measured[0]])
        return Step.INITIAL if begun else Step.TRIALS
    return Step.VERIFY if runs_in(job, Step.VERIFY) else Step.CORRECT


def stations(job: Job, run: Run | None = None) -> list[tuple[Point, ...]]:
    """The groups of points that can be captured at once, in the order of least effort.

    Sensors that share a channel are one pickup that is moved. Each condition starts where the
    last one ended, to save a move. With a `run`, only its unread points are listed.
    """
    rounds: list[list[Sensor]] = []
    for sensor in job.sensors:
        if sensor.channel is not None:
            free = (r for r in rounds if all(other.channel != sensor.channel for other in r))
            if (chosen := next(free, None)) is None:
                rounds.append(chosen := [])
            chosen.append(sensor)
    groups = [
        tuple(Point(condition.name, sensor.name) for sensor in sensors)
        for index, condition in enumerate(job.conditions)
        for sensors in (reversed(rounds) if index % 2 else rounds)
    ]
    if run is not None and run.kind is RunKind.SLOW_ROLL:
        groups = [group for group in groups if group[0].condition == job.conditions[0].name]
    if run is not None:
        groups = [tuple(p for p in group if p not in run.readings) for group in groups]
    return [group for group in groups if group]


def plan_initial(job: Job) -> Run:
    first = job.runs[job.measured[0]].weights if job.measured else {}
    return Run(unused_name(job, "Initial", numbered=False), first)


def plan_slow_roll(job: Job) -> Run:
    return Run(unused_name(job, "Slow roll", numbered=False))


def suggest_trial(job: Job, correction: Correction | None) -> TrialPlan:
    """The next trial: of the first plane still untried, or else the one that teaches most."""
    if untried := untried_planes(job):
        plane = untried[0]
        weight, reason = trial_for_untried(job, plane, untried) or (0, "")
        if not job.tachometer.fitted and job.measured:
            for earlier in lone_trials(job, plane)[-1:]:
                weight, reason = earlier, "without phase, one weight is run at three angles"
            weight = polar(abs(weight), missing_trials(job, plane)[0])
        return TrialPlan(plane, weight, reason)
    if advice := correction and next_run(job, correction, one_plane=True):
        plane = int(np.abs(advice.weights).argmax())
        return TrialPlan(
            plane, complex(advice.weights[plane]), "it teaches most at a safe vibration"
        )
    return TrialPlan(0, 0, "")


def plan_trial(job: Job, plane: int, leave_on: bool, weight: complex) -> Run:
    """A trial run that adds `weight`, with earlier trial weights left on or taken off."""
    base = job.runs[job.measured[-1 if leave_on else 0]].weights if job.measured else {}
    name = job.planes[plane].name
    weights = {**base, name: base.get(name, 0) + weight}
    return Run(unused_name(job, "Trial"), {key: value for key, value in weights.items() if value})


def plan_check(job: Job, correction: Vectors, as_it_stands: bool = False, note: str = "") -> Run:
    """The run that checks `correction`, which counts from the rotor as it was first.

    What is to be fitted is rounded as the user reads it, so that the record says what was done.
    With a `note` that spells out the pieces, `correction` is their exact sum and stays so.
    """
    kept = job.weights_on() * as_it_stands
    fitted = [
        polar(
            float(figure(abs(weight) / plane.unit.si)) * plane.unit.si, round(degrees_of(weight), 1)
        )
        for plane, weight in zip(job.planes, total(correction, -kept), strict=True)
    ]
    weights = job.weights_as_found() + (correction if note else kept + fitted)
    named = {p.name: complex(w) for p, w in zip(job.planes, weights, strict=True) if w}
    return Run(unused_name(job, "Check"), named, note=note)


def unused_name(job: Job, stem: str, numbered: bool = True) -> str:
    if numbered or any(run.name.casefold() == stem.casefold() for run in job.runs):
        return free_name(stem, job.runs, 1 if numbered else 2)
    return stem


def speed_of(job: Job, condition: Condition) -> float | None:
    """The speed stated for the condition, or else that of its first measurement."""
    measured = (
        reading.rpm
        for index in job.measured
        for point, reading in job.runs[index].readings.items()
        if point.condition == condition.name and reading.rpm and job.runs[index].used
    )
    return condition.rpm or next(measured, None)
