"""A run-up or coast-down: the 1X against speed, and the resonances in it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import RADIUS_95, Indices, Reals, Vectors
from ..errors import InputError, Notice
from .reading import Reading, pulse_warnings
from .shaft import stretches
from .tachometer import Edge
from .turns import Turns

_TURNS_A_POINT, _MOST_POINTS = 5, 2000
_TURNING_POINT = 0.05
"""How far the speed must come back from an extreme for a new leg to have begun."""
_LEAST_PHASE_DEG = 30.0


@dataclass(frozen=True)
class Critical:
    channel: int
    rpm: float
    amplitude: float
    amplification: float | None
    """The speed over the peak's half-power width; None where neither flank falls that far."""
    rising: bool


@dataclass(frozen=True)
class RunUp:
    """One column of `vectors` a point, in order of time."""

    time: Reals
    rpm: Reals
    vectors: Vectors
    radius_95: Reals
    edge: Edge
    warnings: tuple[Notice, ...] = ()

    @property
    def legs(self) -> list[Indices]:
        """The points of each stretch in which the speed only rises, or only falls."""
        ends, extreme, way = [0], 0, 0
        for index, rpm in enumerate(self.rpm):
            change = rpm / self.rpm[extreme] - 1
            if way * change > 0:
                extreme = index
            elif abs(change) > _TURNING_POINT:
                ends += [extreme] * bool(way)
                way, extreme = (1 if change > 0 else -1), index
        return [np.arange(a, b + 1) for a, b in pairwise([*ends, self.rpm.size - 1])] if way else []

    def at(self, rpm: float) -> Reading:
        """The reading where the speed first passed `rpm`."""
        sides = np.sign(self.rpm - rpm)
        passed = np.flatnonzero(
            (sides[1:] != sides[:-1]) & (np.abs(np.diff(self.rpm)) < 0.25 * rpm)
        )
        first = int(passed[0]) if passed.size else int(np.abs(self.rpm - rpm).argmin())
        if not passed.size and abs(self.rpm[first] / rpm - 1) > 0.02:
            raise InputError(
                f"it runs from {self.rpm.min():.0f} to {self.rpm.max():.0f} rpm, and never passes "
                f"{rpm:g} rpm."
            )
        second = first + bool(passed.size)
        share = (
            (rpm - self.rpm[first]) / (self.rpm[second] - self.rpm[first]) if passed.size else 0.0
        )
        vectors = (1 - share) * self.vectors[:, first] + share * self.vectors[:, second]
        return Reading(
            vectors,
            self.radius_95[:, first],
            rpm,
            _TURNS_A_POINT,
            self.edge,
            (rpm, rpm),
            self.warnings,
        )

    def criticals(self, channel: int) -> list[Critical]:
        """Peaks that stand well above both their flanks, and across which the lag grows."""
        found = []
        for leg in self.legs:
            order = leg[np.argsort(self.rpm[leg], kind="stable")]
            rpm, vectors = self.rpm[order], self.vectors[channel, order]
            sizes, noise = np.abs(vectors), float(np.median(self.radius_95[channel, order]))
            lags = np.degrees(np.unwrap(np.angle(vectors)))
            for peak in _peaks(sizes, max(3 * noise, 0.12 * sizes.max())):
                flanks = [_half_power(rpm, sizes, peak, way) for way in (-1, 1)]
                near = [end for end, _ in flanks]
                if lags[near[1]] - lags[near[0]] < _LEAST_PHASE_DEG:
                    continue
                widths = [abs(speed - rpm[peak]) for _, speed in flanks if speed is not None]
                factor = (
                    float(rpm[peak] / (2 * np.mean(widths))) if widths and min(widths) > 0 else None
                )
                rising = bool(self.rpm[leg[-1]] > self.rpm[leg[0]])
                found.append(
                    Critical(channel, float(rpm[peak]), float(sizes[peak]), factor, rising)
                )
        return found


def run_up(turns: Turns) -> RunUp:
    """Points of five turns each, or of more where a long recording would give too many."""
    total = int(turns.regular.sum())
    hop = max(2, -(-total // _MOST_POINTS))
    width = max(_TURNS_A_POINT, hop)
    groups = [
        np.arange(first, min(first + width, stop))
        for start, stop in stretches(turns.regular)
        for first in range(start, max(start + 1, stop - width + 1), hop)
        if stop - start >= 3
    ]
    if not groups:
        raise InputError("no three revolutions in a row have regular pulses. Check the tachometer.")
    # The vector moves smoothly with speed, so what its second difference holds is noise.
    scatter = [np.abs(np.diff(turns.vectors[:, group], 2)) ** 2 for group in groups]
    variance = np.array(
        [each.mean(axis=1) / 12 / group.size for each, group in zip(scatter, groups, strict=True)]
    ).T
    return RunUp(
        time=np.array(
            [turns.starts[group].mean() + turns.periods[group].mean() / 2 for group in groups]
        ),
        rpm=np.array([60 / turns.periods[group].mean() for group in groups]),
        vectors=np.array([turns.vectors[:, group].mean(axis=1) for group in groups]).T,
        radius_95=1.3 * RADIUS_95 * np.sqrt(variance),  # 1.3, as so few turns give the scatter
        edge=turns.edge,
        warnings=(*turns.faults, *pulse_warnings(turns)),
    )


def _peaks(sizes: Reals, least_rise: float) -> list[int]:
    """Those that stand `least_rise`, and a fifth of their height, above the dips on both sides."""
    peaks = []
    for peak in 1 + np.flatnonzero((sizes[1:-1] > sizes[:-2]) & (sizes[1:-1] >= sizes[2:])):
        higher = np.flatnonzero(sizes > sizes[peak])
        start, stop = (
            higher[higher < peak].max(initial=0),
            higher[higher > peak].min(initial=sizes.size),
        )
        if sizes[peak] - max(sizes[start:peak].min(), sizes[peak:stop].min()) >= max(
            least_rise, 0.2 * sizes[peak]
        ):
            peaks.append(int(peak))
    return peaks


def _half_power(rpm: Reals, sizes: Reals, peak: int, way: int) -> tuple[int, float | None]:
    """The first point down this flank that is under half power, and the speed of the crossing."""
    level, index = sizes[peak] / np.sqrt(2), peak
    while 0 <= index + way < sizes.size and sizes[index + way] <= sizes[peak]:
        index += way
        if sizes[index] <= level:
            pair = [index, index - way]
            return index, float(np.interp(level, sizes[pair], rpm[pair]))
    return index, None
