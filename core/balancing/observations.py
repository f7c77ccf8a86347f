"""A job's runs as arrays, with slow roll taken off and an uncertainty on every reading."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import RADIUS_95, Flags, Reals, Vectors
from .job import Job, Point, RunKind
from .regression import undetermined

USUAL_READING_ERROR = 0.03
"""Assumed until the user states one or the runs show otherwise: 3 % and 1.7°."""

_POINT_FLOOR = 0.02
_JOB_FLOOR = 0.004
"""No reading is surer than these shares of its point's and the job's largest reading allow."""


@dataclass(frozen=True)
class Observations:
    """One row a run, one column a point. `rows` gives each row's position in the job's runs."""

    rows: tuple[int, ...]
    points: tuple[Point, ...]
    measured: Flags
    """False for a row of known coefficients, which does not include the initial vibration."""
    weights: Vectors
    readings: Vectors
    present: Flags
    runout: Vectors
    scatter: Reals
    """The standard deviation that the measurement itself reported, or zero."""
    scales: Reals

    @property
    def design(self) -> Vectors:
        """Each row's multipliers of (initial vibration, coefficient 1, coefficient 2, …)."""
        return np.column_stack([self.measured, self.weights])

    def deviations(self, error: float, expected: Vectors | None = None) -> Reals:
        """The standard deviation of each part of each reading, for a relative `error`.

        It follows the size of the reading, or of what is `expected` there if that is given.
        """
        values = self.readings if expected is None else expected
        size = np.abs(values + self.runout * self.measured[:, None]) * self.present
        size = np.hypot(size, self._floors(size))
        return np.hypot(error * size, self.scatter)

    def open_planes(self) -> Flags:
        """The planes whose own effect these runs would not show, even if every point were read."""
        read = np.asarray(self.present.any(axis=1))
        return undetermined(self.design, read[:, None])[0, 1:]

    def without(self, row: int, column: int) -> "Observations":
        present = self.present.copy()
        present[row, column] = False
        return replace(self, present=present)

    def _floors(self, size: Reals) -> Reals:
        floors = np.empty_like(size)
        for rows in (self.measured, ~self.measured):
            largest = size[rows].max(axis=0, initial=0.0)
            overall = (largest * self.scales).max(initial=0.0) or 1e-6
            floors[rows] = np.hypot(_POINT_FLOOR * largest, _JOB_FLOOR * overall / self.scales)
        return floors


def observe(job: Job) -> Observations:
    """The readings in use. Runs and readings that were left out are absent."""
    points = job.points
    column = {point: index for index, point in enumerate(points)}
    rows = tuple(
        index
        for index, run in enumerate(job.runs)
        if run.used and run.kind is not RunKind.SLOW_ROLL and run.readings
    )
    readings = np.zeros((len(rows), len(points)), dtype=complex)
    scatter = np.zeros(readings.shape)
    present = np.zeros(readings.shape, dtype=bool)
    for row, index in enumerate(rows):
        for point, reading in job.runs[index].readings.items():
            if reading.used:
                cell = row, column[point]
                readings[cell], present[cell] = reading.vector, True
                scatter[cell] = (reading.radius_95 or 0.0) / RADIUS_95
    measured = np.array([job.runs[index].kind is RunKind.MEASURED for index in rows], dtype=bool)
    weights = np.array([job.weights_of(job.runs[index]) for index in rows], dtype=complex)
    runout = slow_roll(job)
    return Observations(
        rows=rows,
        points=points,
        measured=measured,
        weights=weights.reshape(len(rows), len(job.planes)),
        readings=readings - runout * (present & measured[:, None]),
        present=present,
        runout=runout,
        scatter=scatter,
        scales=job.point_scales(),
    )


def slow_roll(job: Job) -> Vectors:
    """Each point's runout: that of its own condition, or else its sensor's in any other."""
    rolls = [
        (point, reading.vector)
        for run in job.runs
        if run.used and run.kind is RunKind.SLOW_ROLL
        for point, reading in run.readings.items()
        if reading.used
    ]
    runout = np.zeros(len(job.points), dtype=complex)
    for index, point in enumerate(job.points if rolls else ()):
        own = [vector for at, vector in rolls if at == point]
        vectors = own or [vector for at, vector in rolls if at.sensor == point.sensor]
        runout[index] = np.mean(vectors) if vectors else 0
    return runout
