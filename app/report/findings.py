"""What a job shows, worked out once for the report and the certificate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Vectors
from ...core.balancing import Correction, Job, Point, solve
from ...core.balancing.acceptance import Acceptance, final_check, judge_check
from ...core.balancing.fitting import Fitting
from ...core.balancing.metal import Metal, to_metal
from ...core.balancing.prediction import Prediction, predict, vibration_in
from ...core.balancing.procedure import Step, runs_in
from ...core.errors import InputError, Notice


@dataclass(frozen=True)
class Intent:
    """What the user means to fit. With no `weights`, it is the optimum."""

    weights: tuple[complex, ...] | None = None
    """Counted from the first run."""
    as_it_stands: bool = False
    removing: bool = False


@dataclass(frozen=True)
class Level:
    """One point's vibration, in SI. Each is None where it is not known."""

    number: int
    """The point's place in the job, from 0."""
    point: Point
    before: complex | None
    after: complex | None
    radius_95: float | None
    """Of `after`."""
    limit: float | None


@dataclass(frozen=True)
class Findings:
    """With an `acceptance`, "after" is measured. With a `prediction` in its place, it is not."""

    job: Job
    intent: Intent
    correction: Correction | None
    refusal: str
    """Why there is no correction."""
    acceptance: Acceptance | None
    prediction: Prediction | None
    metal: Metal | None
    warnings: tuple[Notice, ...]
    is_modal: bool = False
    """Whether the correction cancels a rotor model's modes, whatever the job's goal."""

    @property
    def first_run(self) -> str:
        """From which the weights count."""
        return self.job.runs[self.job.measured[0]].name

    @property
    def last_run(self) -> str:
        return self.job.runs[self.job.measured[-1]].name

    @property
    def initial(self) -> int | None:
        """The first run that is in use."""
        return next((i for i in self.job.measured if self.job.runs[i].used), None)

    @property
    def has_phase(self) -> bool:
        readings = (v for i in self.job.measured for v in self.job.runs[i].readings.values())
        return all(each.has_phase for each in readings if each.vector and each.used)

    @property
    def levels(self) -> list[Level]:
        job, after, radii = self.job, {}, {}
        before = {} if self.initial is None else vibration_in(job, self.initial)
        if self.acceptance:
            after = vibration_in(job, job.measured[-1])
            radii = {p: job.runs[job.measured[-1]].readings[p].radius_95 for p in after}
        elif self.prediction:
            points = self.prediction.influence.points
            after = dict(zip(points, map(complex, self.prediction.vibration), strict=True))
            radii = dict(zip(points, map(float, self.prediction.radius_95), strict=True))
        return [
            Level(number, p, before.get(p), after.get(p), radii.get(p), job.limits.get(p))
            for number, p in enumerate(job.points)
            if p in before or p in after
        ]


def examine(
    job: Job,
    intent: Intent | None = None,
    warnings: Sequence[Notice] = (),
    solver: Callable[[Job], Correction] = solve,
) -> Findings:
    """Solve and judge the job, as far as its runs allow. `warnings` are those of reading it."""
    intent, correction, refusal, prediction, metal = intent or Intent(), None, "", None, None
    try:
        if not job.measured:
            raise InputError("No run has been taken.")
        correction = solver(job)
        warnings = (*correction.warnings, *warnings)
    except InputError as error:
        refusal = error.sentence
    check = final_check(job)
    acceptance = None if check is None else judge_check(job, check, correction)
    if correction and not acceptance:
        weights = _intended(job, correction, intent)
        if intent.removing or any(plane.fitting != Fitting() for plane in job.planes):
            try:
                metal = to_metal(
                    job, correction.influence, weights, intent.as_it_stands, intent.removing
                )
                warnings = (*warnings, *metal.warnings)
            except InputError as error:
                warnings = (*warnings, Notice("cannot-place", error.sentence))
        prediction = metal.prediction if metal else predict(job, correction.influence, weights)
    return Findings(job, intent, correction, refusal, acceptance, prediction, metal, (*warnings,))


def _intended(job: Job, correction: Correction, intent: Intent) -> Vectors:
    """A check run that is planned and not yet taken says what is about to be fitted."""
    last = len(job.runs) - 1
    if last in runs_in(job, Step.VERIFY) and job.runs[last].weights and not job.runs[last].readings:
        return job.weights_of(job.runs[last]) - job.weights_as_found()
    return correction.weights if intent.weights is None else np.array(intent.weights)
