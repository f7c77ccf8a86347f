"""The synchronous vibration of each revolution, from samples taken at even shaft angles."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Vectors
from .samples import Samples


@dataclass(frozen=True)
class Turn:
    start: float
    end: float
    speed: float
    """rad/s"""
    vibration: Vectors
    """The 1X vector of each sensor."""
    variance: float
    """Of those vectors, summed over the sensors, as what is not 1X implies."""


class TurnMeter:
    def __init__(self, pulses: int, sensors: int) -> None:
        self._pulses = pulses
        self._waiting = np.empty((2 + sensors, 0))

    def forget(self) -> None:
        self._waiting = self._waiting[:, :0]

    def take(self, samples: Samples) -> list[Turn]:
        """The revolutions that these samples complete."""
        pulses = self._pulses
        rows = np.hstack(
            [self._waiting, np.vstack([samples.times, samples.angles, samples.values])]
        )
        count = rows.shape[1] // pulses
        self._waiting = rows[:, count * pulses :]
        if not count:
            return []
        turns = rows[:, : count * pulses].reshape(-1, count, pulses)
        times, angles, values = turns[0], turns[1], turns[2:]
        vectors = (values * np.exp(1j * angles)).sum(axis=2) * (2 / pulses)
        rest = (values.var(axis=2) - np.abs(vectors) ** 2 / 2).sum(axis=0)
        variances = np.maximum(rest, 0) * (4 / (pulses - 3))
        speeds = (angles[:, -1] - angles[:, 0]) / (times[:, -1] - times[:, 0])
        columns = times[:, 0].tolist(), times[:, -1].tolist(), speeds.tolist()
        return list(map(Turn, *columns, vectors.T, variances.tolist()))
