"""Ranking places for sensors and balancers, from a table of coefficients between all of them."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals
from ..errors import InputError
from .scheduled import InfluenceSettings, inverse
from .table import CoefficientTable

MOST_LAYOUTS = 5000
_SPEEDS = 60


@dataclass(frozen=True)
class Layout:
    sensors: tuple[str, ...]
    balancers: tuple[str, ...]
    left: float
    """The peak that the law leaves anywhere on the machine, as a share of the uncontrolled one."""
    unseen: float
    """The share that can hide below the activation threshold."""
    effort: float
    """The largest demand on a balancer, as a share of its capacity."""

    @property
    def score(self) -> float:
        """Lower is better."""
        return self.left + self.unseen


@dataclass(frozen=True)
class Candidates:
    sensor_places: Sequence[str]
    sensors: int
    balancer_places: Sequence[str]
    capacities: Sequence[float]
    """One for each balancer to be placed; the least counts for all."""
    sources: Sequence[tuple[str, float]]
    """Where unbalance arises, and how much is expected there at any angle, in kg·m."""

    @property
    def count(self) -> int:
        return math.comb(len(self.sensor_places), self.sensors) * math.comb(
            len(self.balancer_places), len(self.capacities)
        )

    def check(self) -> None:
        if self.count > MOST_LAYOUTS:
            raise InputError(
                f"there are {self.count} layouts, and at most {MOST_LAYOUTS} are ranked. Rule out "
                "places with sensor = false or balancer = false."
            )
        if not any(size for _, size in self.sources):
            raise InputError("ranking needs to know where unbalance arises. Add an [[unbalance]].")


def layouts(
    table: CoefficientTable, candidates: Candidates, settings: InfluenceSettings
) -> Iterator[Layout]:
    """Every layout, scored at its worst speed and place with the sources at their worst angles.

    `table` has every place as a sensor, and every candidate and source as a balancer. Through a
    locked-out band the balancers keep what they had on entering it.
    """
    candidates.check()
    speeds = np.linspace(table.speeds[0], table.speeds[-1], _SPEEDS)
    now, set_at = (
        np.array([table.at(speed) for speed in each])
        for each in (speeds, _last_free(speeds, settings))
    )
    sources = [table.balancers.index(name) for name, _ in candidates.sources]
    sizes = np.array([size for _, size in candidates.sources])
    initial, initial_when_set = now[:, :, sources] * sizes, set_at[:, :, sources] * sizes
    peak, capacity = np.abs(initial).sum(axis=2).max() or math.inf, min(candidates.capacities)
    for sensors, balancers in itertools.product(
        itertools.combinations(candidates.sensor_places, candidates.sensors),
        itertools.combinations(candidates.balancer_places, len(candidates.capacities)),
    ):
        rows = [table.sensors.index(name) for name in sensors]
        columns = [table.balancers.index(name) for name in balancers]
        undo = inverse(set_at[:, rows][:, :, columns])
        demand = -undo @ initial_when_set[:, rows]
        effort = np.abs(demand).sum(axis=2) / capacity
        left = initial + now[:, :, columns] @ (demand / np.maximum(effort, 1)[:, :, None])
        unseen = settings.threshold * np.abs(now[:, :, columns] @ undo).sum(axis=2).max()
        yield Layout(
            sensors,
            balancers,
            float(np.abs(left).sum(axis=2).max() / peak),
            min(float(unseen / peak), 1.0),
            float(effort.max()),
        )


def _last_free(speeds: Reals, settings: InfluenceSettings) -> Reals:
    free = speeds.copy()
    for start, end in sorted(settings.lockouts, reverse=True):
        free[(free >= start) & (free <= end)] = start
    return free
