"""Balancing with no tachometer: the four-run method, for any number of planes and points."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from ..angles import angle_text, degrees_of, polar
from ..arrays import Vectors
from ..errors import InputError, Notice, listed
from .amplitude_fit import AmplitudeFit, fit_amplitudes, is_determined
from .influence import Influence, rebased
from .job import Job, RunKind
from .observations import USUAL_READING_ERROR, Observations, observe
from .optimum import pose
from .trial import LEAST_CHANGE, round_weight, weight_text

POSITIONS = 3
_MOST_COMBINATIONS = 256
_FINEST_MISFIT = 0.002


@dataclass(frozen=True)
class AmplitudeSolution:
    influence: Influence
    rival: Vectors | None
    """A second correction that fits the amplitudes as well."""
    warnings: tuple[Notice, ...]


def is_amplitude_only(job: Job) -> bool:
    """Whether no reading has a phase. A mix is refused, as it is mostly a slip."""
    readings = [
        (run, point, reading.has_phase)
        for run in job.runs
        for point, reading in run.readings.items()
        if run.used and reading.used and reading.vector
    ]
    bare = [(run, point) for run, point, has_phase in readings if not has_phase]
    if bare and len(bare) < len(readings):
        run, point = bare[0]
        raise InputError(
            f"{run.name}, {point.label}: the reading has no phase, though others have. Give it as "
            "amplitude@degrees, or leave it out."
        )
    for run, _ in bare:
        if run.kind is not RunKind.MEASURED:
            raise InputError(f"{run.name} is of no use without phase. Leave it out.")
    return bool(bare)


def missing_trials(job: Job, plane: int) -> list[float]:
    """The angles, against rotation, at which the plane still needs its trial weight alone."""
    angles = [degrees_of(weight) for weight in lone_trials(job, plane)] if job.measured else []
    angles = [
        angle
        for index, angle in enumerate(angles)
        if all(_apart(angle, other) > 5 for other in angles[:index])
    ]
    wanted: list[float] = []
    step = -120 if job.conventions.of_weights.reversed else 120
    while len(known := angles + wanted) < POSITIONS:
        if len(known) < 2:
            wanted.append((known[0] + step) % 360 if known else 0.0)
        else:
            middle = degrees_of(-(polar(1, known[0]) + polar(1, known[1] + 1e-3 * step / 120)))
            wanted.append(float(round(middle) % 360))
    return wanted


def lone_trials(job: Job, plane: int) -> list[complex]:
    """The weights that this plane has carried while the others carried none."""
    first = job.weights_as_found()
    added = (
        job.weights_of(job.runs[index]) - first for index in job.measured if job.runs[index].used
    )
    return [
        complex(weights[plane]) for weights in added if np.flatnonzero(weights).tolist() == [plane]
    ]


def solve_amplitudes(job: Job) -> AmplitudeSolution:
    seen = rebased(job, observe(job))
    read = [column for column in range(len(seen.points)) if seen.present[:, column].any()]
    columns = [column for column in read if is_determined(seen.weights[seen.present[:, column]])]
    if not is_determined(seen.weights) or len(columns) < min(len(read), len(job.planes)):
        raise InputError(_further_runs(job))
    warnings = _weak_trials(job, seen)
    error = job.reading_error or USUAL_READING_ERROR
    deviations = seen.deviations(error)
    fits = [
        fit_amplitudes(
            seen.weights[rows], np.abs(seen.readings[rows, column]), deviations[rows, column]
        )
        for column in columns
        for rows in [seen.present[:, column]]
    ]
    misfit = sum(each[0].misfit for each in fits)
    spare = int(seen.present[:, columns].sum()) - len(columns) * (1 + 2 * len(job.planes))
    if job.reading_error is None:
        # Readings that prove far better than assumed rule out what ordinary ones would not.
        floor = misfit + _FINEST_MISFIT
        fits = [
            [
                fit
                for fit in each
                if spare * math.log1p(max(0, fit.misfit - each[0].misfit) / floor) < 9
            ]
            for each in fits
        ]
    if math.prod(map(len, fits)) > _MOST_COMBINATIONS:
        raise InputError(_further_runs(job))
    excess = misfit / spare if spare and misfit > spare + 3 * math.sqrt(2 * spare) else 1.0
    if error * math.sqrt(excess) > max(3 * error, 0.12):
        message = (
            "The amplitudes fit no linear machine. Check them and the weights' angles against "
            "your notes; then look for looseness, heat, or a speed near resonance."
        )
        warnings.append(Notice("not-repeatable", message))
    warnings += [
        Notice(
            "point-left-out",
            f"{seen.points[column].label} lacks readings, so it takes no part in the answer.",
        )
        for column in read
        if column not in columns
    ]
    machines = [
        _machine(seen, columns, choice, error, excess) for choice in itertools.product(*fits)
    ]
    answers = _separate_answers(job, machines)
    if len(answers) > 2:
        raise InputError(_further_runs(job))
    if len(answers) == 2:
        warnings.insert(0, _two_answers(job, answers[0][1], answers[1][1]))
    return AmplitudeSolution(
        answers[0][0], answers[1][1] if len(answers) == 2 else None, tuple(warnings)
    )


def _machine(
    seen: Observations,
    columns: list[int],
    fits: tuple[AmplitudeFit, ...],
    error: float,
    excess: float,
) -> Influence:
    terms = np.array([fit.terms for fit in fits])
    covariance = excess * np.array([fit.covariance for fit in fits])
    points = tuple(seen.points[column] for column in columns)
    return Influence(
        points, terms[:, 0], terms[:, 1:], covariance, error * math.sqrt(excess), has_phase=False
    )


def _separate_answers(job: Job, machines: list[Influence]) -> list[tuple[Influence, Vectors]]:
    """Points that share a rotor mostly want the same weights, which rules out unlike choices."""
    solved = []
    for machine in machines:
        problem = pose(job, machine)
        weights = problem.best(machine.initial, machine.coefficients)
        left, before = (
            np.linalg.norm(problem.factors * v) for v in (machine.predict(weights), machine.initial)
        )
        solved.append((round(float(left / (before or 1)), 6), machine, weights))
    solved.sort(key=lambda each: (each[0], job.conventions.of_weights.degrees(each[2][0])))
    answers: list[tuple[Influence, Vectors]] = []
    for left, machine, weights in solved:
        new = all(
            np.abs(weights - other).max() > 0.15 * np.abs(other).max() for _, other in answers
        )
        if left <= solved[0][0] + 0.15 and new:
            answers.append((machine, weights))
    return answers


def _two_answers(job: Job, one: Vectors, other: Vectors) -> Notice:
    sense = job.conventions.of_weights

    def words(weights: Vectors) -> str:
        named = len(job.planes) > 1
        return listed(
            sense.text(w, p.unit) + f" in {p.name}" * named
            for p, w in zip(job.planes, weights, strict=True)
        )

    plane = int(np.argmax(np.abs(one - other) / (np.abs(one) + np.abs(other) + 1e-300)))
    size = max(map(abs, lone_trials(job, plane)), default=abs(one[plane]) / 2)
    angle = next(iter(missing_trials(job, plane)), degrees_of(one[plane]))
    deciding, unit = polar(size, angle), job.planes[plane].unit
    message = (
        f"The amplitudes allow two answers: {words(one)}, or {words(other)}. Fit neither yet. One "
        f"more run, with {weight_text(deciding, unit)} at "
        f"{angle_text(sense.degrees(deciding), 0)}° in {job.planes[plane].name} alone, would "
        "decide."
    )
    run = {
        "plane": job.planes[plane].name,
        "suggested_mass": size / unit.si,
        "unit": unit.name,
        "suggested_angle_deg": sense.degrees(deciding),
    }
    return Notice("two-answers", message, run)


def _further_runs(job: Job) -> str:
    sense, runs = job.conventions.of_weights, []
    for index, plane in enumerate(job.planes):
        if angles := missing_trials(job, index):
            weight = next(
                (weight_text(w, plane.unit) for w in lone_trials(job, index)), "a trial weight"
            )
            places = listed(f"{sense.degrees(polar(1, angle)):.0f}°" for angle in angles)
            runs.append(f"{weight} in {plane.name} at {places}")
    if not runs:
        return (
            "Without phase, these runs fit too many machines. Add the missing readings, or "
            "repeat the trial runs with larger weights."
        )
    return (
        "Without phase, each plane needs three trial runs: one weight at three angles, with the "
        f"other planes bare. Still needed, one run for each angle: {'; '.join(runs)}."
    )


def _weak_trials(job: Job, seen: Observations) -> list[Notice]:
    sizes, warnings = np.abs(seen.readings) * seen.scales, []
    reference = np.maximum(sizes[0], 0.25 * sizes[0].max()) + 1e-30
    changes = (np.abs(sizes - sizes[0]) * (seen.present & seen.present[0]) / reference).max(axis=1)
    for index, plane in enumerate(job.planes):
        tried = seen.weights[:, index] != 0
        change, used = float(changes[tried].max()), np.abs(seen.weights[:, index]).max()
        if change < 1e-9:
            raise InputError(
                f"The weights in {plane.name} changed nothing: the amplitudes are the same with "
                "and without them. Check that they were fitted. If so, use a larger weight."
            )
        if change < LEAST_CHANGE:
            better = round_weight(used * min(5, 0.5 / change), plane.unit)
            message = (
                f"The trial runs in {plane.name} changed the amplitude by only {100 * change:.0f} "
                f"%. Use about {weight_text(better, plane.unit)} instead of "
                f"{weight_text(used, plane.unit)}, and run them again."
            )
            details = {
                "plane": plane.name,
                "suggested_mass": better / plane.unit.si,
                "suggested_angle_deg": 0.0,
                "unit": plane.unit.name,
            }
            warnings.append(Notice("weak-trial", message, details))
    return warnings


def _apart(one: float, other: float) -> float:
    return abs((one - other + 180) % 360 - 180)
