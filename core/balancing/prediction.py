"""What a choice of weights would do, and what a check run shows that it did."""

from dataclasses import dataclass

import numpy as np

from ..arrays import RADIUS_95, Flags, Reals, Vectors
from .influence import Influence
from .job import Job, Point
from .observations import slow_roll
from .region import Disc, acceptable_discs, overlap

_TURNS = np.arange(1000) + 0.5
_SCATTER = np.sqrt(-2 * np.log(_TURNS / _TURNS.size)) * np.exp(1j * np.pi * (3 - 5**0.5) * _TURNS)
"""A sunflower of points that stands for a round scatter of standard deviation 1."""


@dataclass(frozen=True)
class Region:
    """The weights of one plane that pass every limit, while the other planes stay as they are."""

    discs: tuple[Disc, ...]
    outline: Vectors
    """Empty if no weight in this plane can do it."""


@dataclass(frozen=True)
class Prediction:
    """One entry for each of `influence.points`. A limit of inf is none."""

    influence: Influence
    weights: Vectors
    vibration: Vectors
    radius_95: Reals
    limits: Reals

    @property
    def passes(self) -> Flags:
        return np.abs(self.vibration) <= self.limits

    @property
    def has_limits(self) -> bool:
        return bool(np.isfinite(self.limits).any())

    @property
    def chance_of_passing(self) -> float:
        """That the true vibration is within every limit. The points' errors are independent."""
        spread = np.outer(self.radius_95 / RADIUS_95, _SCATTER)
        within = np.abs(self.vibration[:, None] + spread) <= self.limits[:, None]
        return float(within.mean(axis=1).prod())

    def region(self, plane: int) -> Region | None:
        """None where no limit bounds this plane's weight."""
        coefficients = self.influence.coefficients[:, plane]
        rest = self.vibration - coefficients * self.weights[plane]
        discs = acceptable_discs(rest, coefficients, self.limits)
        if discs is None:
            return Region((), np.zeros(0, dtype=complex))
        return Region(tuple(discs), overlap(discs)) if discs else None


def predict(job: Job, influence: Influence, weights: Vectors) -> Prediction:
    limits = np.array([job.limits.get(point, np.inf) for point in influence.points])
    return Prediction(
        influence, weights, influence.predict(weights), influence.radius_95(weights), limits
    )


def vibration_in(job: Job, run: int) -> dict[Point, complex]:
    """A run's readings in use, with slow roll taken off."""
    runout = dict(zip(job.points, slow_roll(job), strict=True))
    return {
        point: complex(reading.vector - runout[point] * reading.has_phase)
        for point, reading in job.runs[run].readings.items()
        if reading.used
    }


def starting_vibration(job: Job, influence: Influence, as_it_stands: bool) -> Vectors:
    """As measured in the first or the last run; as fitted, where that run has no reading."""
    run = job.measured[-1 if as_it_stands else 0]
    measured = vibration_in(job, run) if job.runs[run].used and influence.has_phase else {}
    fitted = influence.predict(job.weights_on() * as_it_stands)
    return np.array([measured.get(p, v) for p, v in zip(influence.points, fitted, strict=True)])


@dataclass(frozen=True)
class Outcome:
    """A run's worst point, against the initial run's worst."""

    before: tuple[Point, float]
    after: tuple[Point, float]
    remaining: float
    """The share of the vibration that is left."""
    over_limit: tuple[Point, ...]
    unjudged: tuple[Point, ...]
    """Points with a limit and no reading."""


def outcome(job: Job, run: int) -> Outcome | None:
    """None until this run and an initial one have a point in common."""
    after = {point: abs(vector) for point, vector in vibration_in(job, run).items()}
    first = next((index for index in job.measured if job.runs[index].used), run)
    before = {p: abs(vector) for p, vector in vibration_in(job, first).items() if p in after}
    scales = dict(zip(job.points, job.point_scales(), strict=True))
    if first == run or not any(before.values()):
        return None
    was, now = (max(before, key=lambda p, of=of: of[p] * scales[p]) for of in (before, after))
    return Outcome(
        before=(was, before[was]),
        after=(now, after[now]),
        remaining=float(after[now] * scales[now] / (before[was] * scales[was])),
        over_limit=tuple(p for p in job.points if after.get(p, 0) > job.limits.get(p, np.inf)),
        unjudged=tuple(p for p in job.points if p in job.limits and p not in after),
    )
