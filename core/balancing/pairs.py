"""Coefficients from each pair of runs, and their scatter, after Allison and Simmons."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..arrays import RADIUS_95
from .influence import Influence
from .job import Job, Point
from .observations import observe


@dataclass(frozen=True)
class Pair:
    runs: tuple[str, ...]
    """Two that differ in this plane alone, or one that states the coefficient."""
    coefficient: complex


@dataclass(frozen=True)
class Coefficient:
    """What one unit of weight at 0° in a plane does at a point, in SI."""

    plane: int
    point: Point
    fitted: complex
    radius_95: float
    pairs: tuple[Pair, ...]

    @property
    def scatter(self) -> float | None:
        """The pairs' RMS distance from the fitted value, as a share of it; None for under two."""
        if len(self.pairs) < 2 or not self.fitted:
            return None
        return float(
            np.sqrt(np.mean([abs(pair.coefficient / self.fitted - 1) ** 2 for pair in self.pairs]))
        )


def coefficients(job: Job, influence: Influence) -> list[Coefficient]:
    """By plane, and then by point."""
    seen = observe(job)
    names = [job.runs[index].name for index in seen.rows]
    sources: list[tuple[int, ...]] = [*combinations(np.flatnonzero(seen.measured).tolist(), 2)]
    sources += [(row,) for row in np.flatnonzero(~seen.measured).tolist()]
    by_plane: dict[int, list[tuple[int, ...]]] = {}

    def change(values: np.ndarray, rows: tuple[int, ...]) -> np.ndarray:
        return values[rows[-1]] - (values[rows[0]] if len(rows) == 2 else 0)

    for rows in sources if influence.has_phase else ():
        changed = np.flatnonzero(
            np.abs(change(seen.weights, rows)) > 1e-9 * np.abs(seen.weights).max(axis=0)
        )
        if changed.size == 1:
            by_plane.setdefault(int(changed[0]), []).append(rows)
    found = []
    for plane in range(len(job.planes)):
        for index, point in enumerate(influence.points):
            column = seen.points.index(point)
            pairs = tuple(
                Pair(
                    tuple(names[row] for row in rows),
                    complex(
                        change(seen.readings[:, column], rows)
                        / change(seen.weights[:, plane], rows)
                    ),
                )
                for rows in by_plane.get(plane, ())
                if seen.present[list(rows), column].all()
            )
            radius = RADIUS_95 * np.sqrt(influence.covariance[index, plane + 1, plane + 1].real / 2)
            found.append(
                Coefficient(
                    plane,
                    point,
                    complex(influence.coefficients[index, plane]),
                    float(radius),
                    pairs,
                )
            )
    return found
