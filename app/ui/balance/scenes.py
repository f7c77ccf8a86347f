"""A prediction, in the units and from the standpoint in which the Correct page shows it."""

from dataclasses import dataclass
from heapq import nsmallest

import numpy as np

from ....core.arrays import Reals, Vectors
from ....core.balancing import Correction, Job, Point, Run
from ....core.balancing.prediction import Prediction
from ....core.balancing.region import Disc
from ..plots.vibration_plot import Track
from ..plots.weight_plot import WeightScene

_MOST_DISCS = 5
"""The tightest limits are drawn; more would only hide the region that they leave."""


@dataclass(frozen=True)
class Standpoint:
    """Whether weights are shown for the rotor as it stands, and as metal to remove."""

    base: Vectors
    sign: int

    def shown(self, plane: int, weight: complex) -> complex:
        added = complex(weight - self.base[plane])
        return self.sign * added if abs(added) > 1e-11 * abs(weight) else 0j

    def meant(self, plane: int, shown: complex) -> complex:
        return complex(self.base[plane] + self.sign * shown)


def weight_scene(
    job: Job,
    correction: Correction,
    prediction: Prediction,
    plane: int,
    view: Standpoint,
    locked: bool,
) -> WeightScene:
    unit, region = job.planes[plane].unit, prediction.region(plane)
    largest = job.planes[plane].max_weight
    alike = [index for index, other in enumerate(job.planes) if other.unit == unit]
    outline = region.outline if region else np.zeros(0, dtype=complex)
    return WeightScene(
        unit=unit.label,
        weight=view.shown(plane, prediction.weights[plane]) / unit.si,
        optimum=view.shown(plane, correction.weights[plane]) / unit.si,
        radius_95=correction.radius_95[plane] / unit.si,
        discs=tuple(
            Disc(view.shown(plane, disc.centre) / unit.si, disc.radius / unit.si)
            for disc in nsmallest(
                _MOST_DISCS, region.discs if region else (), key=lambda d: d.radius
            )
        ),
        region=view.sign * (outline - view.base[plane]) / unit.si,
        unreachable=region is not None and outline.size == 0,
        locked=locked,
        largest=Disc(view.shown(plane, 0) / unit.si, largest / unit.si) if largest else None,
        rival=None
        if correction.rival is None
        else view.shown(plane, correction.rival[plane]) / unit.si,
        reach=max(abs(view.shown(other, correction.weights[other])) for other in alike) / unit.si,
    )


def tracks(job: Job, prediction: Prediction, start: Vectors) -> tuple[list[Track], str]:
    """The points for the vibration plot, and the unit that they share."""
    points, series = (
        prediction.influence.points,
        {point: index for index, point in enumerate(job.points)},
    )
    scales, unit = _common_scale(job, points, start)
    values = (start, prediction.vibration, prediction.radius_95, prediction.limits)
    return [
        Track(series[point], point.label, *own)
        for point, *own in zip(points, *((each * scales).tolist() for each in values), strict=True)
    ], unit


def run_tracks(job: Job, run: Run) -> tuple[list[Track], str]:
    """A run's readings for the vibration plot, each drawn from the centre."""
    vectors = np.array([run.readings[p].vector if p in run.readings else 0 for p in job.points])
    scales, unit = _common_scale(job, job.points, vectors)
    return [
        Track(
            index,
            point.label,
            None,
            vectors[index] * scale,
            0,
            job.limits.get(point, np.inf) * scale,
        )
        for index, (point, scale) in enumerate(zip(job.points, scales, strict=True))
        if point in run.readings and run.readings[point].has_phase
    ], unit


def _common_scale(job: Job, points: tuple[Point, ...], start: Vectors) -> tuple[Reals, str]:
    """The first sensor's unit; for unlike quantities, per cent of the worst of each."""
    units = [job.unit_at(point) for point in points]
    kinds = np.array([unit.quantity.value for unit in units])
    if (kinds == kinds[0]).all():
        return np.full(len(points), 1 / units[0].si), units[0].label
    worst = [
        np.abs(start[kinds == kind]).max() or unit.si
        for kind, unit in zip(kinds, units, strict=True)
    ]
    return 100 / np.array(worst), "% of worst"
