"""Influence coefficients: how each plane's weight moves each point, and how well that is known."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import RADIUS_95, Flags, Reals, Vectors
from ..errors import InputError, Notice, listed
from .job import Job, Point
from .observations import USUAL_READING_ERROR, Observations, observe
from .regression import Regression, regress, undetermined

_ASSUMED_FREEDOM = 4
"""How many real residuals the usual reading error is worth, when the runs give their own."""


@dataclass(frozen=True)
class Influence:
    """The linear machine: vibration = initial + coefficients @ weights, one row a point.

    Weights count from the rotor as it was in the first run.
    """

    points: tuple[Point, ...]
    initial: Vectors
    coefficients: Vectors
    covariance: Vectors
    """E[δ δᴴ] of each point's (initial, coefficient 1, coefficient 2, …)."""
    reading_error: float = USUAL_READING_ERROR
    has_phase: bool = True
    """False if only amplitudes were read: each point's phase then counts from its initial one."""

    def predict(self, weights: Vectors) -> Vectors:
        return total(self.initial, self.coefficients @ weights)

    def variance(self, weights: Vectors) -> Reals:
        """E|δ|² of each predicted vector."""
        row = np.r_[1, weights]
        return np.maximum(((self.covariance @ row.conj()) @ row).real, 0.0)

    def radius_95(self, weights: Vectors) -> Reals:
        """The radius around each predicted vector that holds the true one 95 times in 100."""
        return RADIUS_95 * np.sqrt(self.variance(weights) / 2)


def rebased(job: Job, seen: Observations) -> Observations:
    """With weights counted from the first run, of which there must be one."""
    if not seen.measured.any():
        raise InputError("There is no initial run. Add the readings of the rotor as it was found.")
    first = job.weights_as_found()
    return replace(seen, weights=seen.weights - np.outer(seen.measured, first))


def total(one: Vectors, other: Vectors) -> Vectors:
    """The sum, with what is mere rounding error shown as the zero that it is."""
    summed = one + other
    return np.where(np.abs(summed) > 1e-11 * np.abs(one), summed, 0)


def fit_influence(job: Job, seen: Observations) -> Influence:
    """The machine that best explains all of the job's `solvable_observations`."""
    fit, error = fit_observations(seen, job.reading_error)
    real = np.abs(fit.terms[:, 0]) > 1e-12 * np.abs(seen.readings).max(axis=0)
    return Influence(seen.points, fit.terms[:, 0] * real, fit.terms[:, 1:], fit.covariance, error)


def fit_observations(seen: Observations, error: float | None) -> tuple[Regression, float]:
    """The fit, and the reading error behind it: the one given, or the one that the runs show."""
    assumed = USUAL_READING_ERROR if error is None else max(error, 1e-6)
    fit = regress(seen.design, seen.readings, seen.deviations(assumed), seen.present)
    spare = freedom(seen)
    if spare == 0:
        return fit, assumed
    # A reading that came out small by chance is no surer for it, so weigh by the fitted sizes.
    fit = regress(seen.design, seen.readings, seen.deviations(assumed, fit.fitted), seen.present)
    misfit = float(fit.misfit.sum())
    if error is None:
        excess = (_ASSUMED_FREEDOM + misfit) / (_ASSUMED_FREEDOM + spare - 2)
    else:
        excess = misfit / spare if misfit > spare + 4 * np.sqrt(2 * spare) else 1.0
    return replace(fit, covariance=fit.covariance * excess), assumed * float(np.sqrt(excess))


def freedom(seen: Observations) -> int:
    """How many real numbers the readings hold beyond those needed to fix the machine."""
    return 2 * (int(seen.present.sum()) - len(seen.points) * seen.design.shape[1])


def solvable_observations(job: Job) -> tuple[Observations, tuple[Notice, ...]]:
    """The points whose coefficients the runs fix, with weights counted from the first run."""
    seen = rebased(job, observe(job))
    _require_trials(job, seen)
    open_terms = undetermined(seen.design, seen.present)
    solvable = np.asarray(~open_terms.any(axis=1))
    gaps = [
        _gap(job, seen, int(column))
        for column in np.flatnonzero(~solvable & seen.present.any(axis=0))
    ]
    if gaps and solvable.sum() < len(job.planes):
        raise InputError(f"{gaps[0]}, and too few other points are complete. Add the reading.")
    warnings = tuple(
        Notice("point-left-out", f"{gap}, so this point takes no part in the answer.")
        for gap in gaps
    )
    return _columns(seen, solvable), warnings


def _require_trials(job: Job, seen: Observations) -> None:
    open_planes = seen.open_planes()
    names = np.array([plane.name for plane in job.planes])
    untried = ~seen.weights[seen.present.any(axis=1)].any(axis=0)
    if untried.any():
        raise InputError(
            f"No run has a trial weight in {listed(names[untried], 'or')}, so nothing says what "
            "a weight does there. It needs a trial run, stored coefficients (an Influence row) "
            "or a rotor model."
        )
    if open_planes.any():
        raise InputError(
            f"The runs cannot tell the effects of {listed(names[open_planes])} apart: their "
            "weights only ever changed together. Make a run that changes one of them alone."
        )


def _gap(job: Job, seen: Observations, column: int) -> str:
    missing = [job.runs[seen.rows[row]].name for row in np.flatnonzero(~seen.present[:, column])]
    return f"{seen.points[column].label} has no reading in {listed(missing, 'or')}"


def _columns(seen: Observations, keep: Flags) -> Observations:
    return replace(
        seen,
        points=tuple(point for point, kept in zip(seen.points, keep, strict=True) if kept),
        readings=seen.readings[:, keep],
        present=seen.present[:, keep],
        runout=seen.runout[keep],
        scatter=seen.scatter[:, keep],
        scales=seen.scales[keep],
    )
