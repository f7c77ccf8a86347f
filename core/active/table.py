"""The table of instantaneous influence coefficients (Zhou, Dyer et al., eqs. 9 and 10)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import InputError, listed
from .samples import RPM
from .turns import Turn


@dataclass(frozen=True, eq=False)
class TrialRunUp:
    unbalances: Sequence[complex]
    """What each balancer gave throughout, in kg·m."""
    turns: Sequence[Turn]


@dataclass(frozen=True, eq=False)
class CoefficientTable:
    sensors: tuple[str, ...]
    balancers: tuple[str, ...]
    speeds: Reals
    """rad/s, rising."""
    coefficients: Vectors
    """By speed, sensor and balancer, in m/s² per kg·m."""

    def covers(self, speed: float) -> bool:
        return bool(self.speeds[0] <= speed <= self.speeds[-1])

    def at(self, speed: float) -> Vectors:
        """Interpolated linearly, and held beyond the table's ends."""
        speeds = self.speeds
        above = min(max(int(speeds.searchsorted(speed)), 1), speeds.size - 1)
        share = (speed - speeds[above - 1]) / (speeds[above] - speeds[above - 1])
        low, high = self.coefficients[above - 1], self.coefficients[above]
        return low + min(max(share, 0.0), 1.0) * (high - low)

    def times(self, factor: complex) -> "CoefficientTable":
        return replace(self, coefficients=self.coefficients * factor)

    def of(self, sensors: Sequence[str], balancers: Sequence[str]) -> "CoefficientTable":
        """The part for these sensors and balancers, in this order."""
        for kind, wanted, held in (
            ("sensor", sensors, self.sensors),
            ("balancer", balancers, self.balancers),
        ):
            if lacking := [name for name in wanted if name not in held]:
                raise InputError(
                    f'the table has no {kind} "{lacking[0]}", only {listed(held)}. Build a table '
                    "for this layout."
                )
        rows = self.coefficients[:, [self.sensors.index(name) for name in sensors]]
        columns = [self.balancers.index(name) for name in balancers]
        return CoefficientTable(tuple(sensors), tuple(balancers), self.speeds, rows[:, :, columns])


def build_table(
    runs: Sequence[TrialRunUp], sensors: Sequence[str], balancers: Sequence[str], speeds: Reals
) -> CoefficientTable:
    """Eq. 9 at each of `speeds`. More run-ups than one more than the balancers are averaged."""
    settings = np.array([run.unbalances for run in runs], complex)
    settings -= settings.mean(axis=0)
    if np.linalg.matrix_rank(settings) < len(balancers):
        raise InputError(
            "the trial run-ups do not tell the balancers apart. Make one with all of them neutral, "
            "and one more with each of them set in turn."
        )
    readings = np.array([_at_speeds(run.turns, speeds) for run in runs])
    coefficients = np.einsum("br,rks->ksb", np.linalg.pinv(settings), readings)
    return CoefficientTable(tuple(sensors), tuple(balancers), speeds, coefficients)


def _at_speeds(turns: Sequence[Turn], speeds: Reals) -> Vectors:
    """The revolutions nearest to each speed are averaged, and the averages interpolated."""
    measured = np.array([turn.speed for turn in turns])
    if measured.size < 4:
        raise InputError("a trial run-up has fewer than four revolutions. Accelerate more slowly.")
    slack = max(np.diff(speeds).max(), 2 * np.abs(np.diff(measured)).max())
    if measured.min() > speeds[0] + slack or measured.max() < speeds[-1] - slack:
        raise InputError(
            f"a trial run-up covers only {RPM * measured.min():.0f} to {RPM * measured.max():.0f} "
            "rpm. Run each one through the table's whole range."
        )
    bins = ((speeds[1:] + speeds[:-1]) / 2).searchsorted(measured)
    _, bins, counts = np.unique(bins, return_inverse=True, return_counts=True)
    means = np.zeros((counts.size, turns[0].vibration.size), complex)
    np.add.at(means, bins, [turn.vibration for turn in turns])
    centres = np.bincount(bins, measured) / counts
    return np.column_stack([np.interp(speeds, centres, column / counts) for column in means.T])
