"""The residual unbalance check: a known unbalance, moved round a plane, measures what is left.

It needs no calibration, as only the ratios of its readings count (after API 617, annex B).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError

POSITIONS_DEG = (0, 60, 120, 180, 240, 300, 0)
"""The first is repeated, to show that nothing has shifted."""
_MOST_DRIFT = 0.2
_SCALE_TOLERANCE = 0.15


@dataclass(frozen=True)
class ResidualCheck:
    """Of one plane, in kg·m."""

    trial: float
    readings: tuple[float, ...]
    residual: complex
    """From a sinusoid fitted to the squared readings."""
    scale: float
    """What the machine showed for each unit of true unbalance."""

    @property
    def by_extremes(self) -> float:
        """The shop formula. It reads low where the peak falls between two positions."""
        least, most = min(self.readings[:-1]), max(self.readings[:-1])
        return self.trial * (most - least) / (most + least)

    @property
    def drift(self) -> float:
        """How far the last reading is from the first, as a share of the readings' mean."""
        return abs(self.readings[-1] - self.readings[0]) / float(np.mean(self.readings))

    @property
    def repeats(self) -> bool:
        return self.drift <= _MOST_DRIFT

    @property
    def reads_true(self) -> bool:
        return abs(self.scale - 1) <= _SCALE_TOLERANCE


def residual_from(trials: Sequence[complex], shown: Sequence[complex]) -> ResidualCheck:
    """`shown` is the unbalance that the machine indicated with each of the `trials` on."""
    trial, vectors = abs(trials[0]), np.array(shown[:-1])
    ways, squares = np.array(trials[:-1]) / trial, np.abs(vectors) ** 2
    circle = abs(np.mean(vectors / ways))
    if circle < 0.2 * trial:
        raise InputError(
            "The readings did not follow the trial weight round the part. Check that it was "
            "fitted and moved as shown, and that the angles count the right way."
        )
    # With T the trial and R the residual, the squares are k² (T² + R² + 2 T R cos(θ - φ)).
    mean, wave = float(squares.mean()), complex(2 * np.mean(squares * ways))
    depth = min(abs(wave) / mean, 1.0)
    ratio = depth / (1 + np.sqrt(1 - depth**2))
    # Amplitudes alone cannot tell R / T from T / R; the phases say whether the circle holds zero.
    if ratio and abs(vectors.mean()) > circle:
        ratio = 1 / ratio
    return ResidualCheck(
        trial=trial,
        readings=tuple(float(abs(vector)) for vector in shown),
        residual=complex(trial * ratio * np.exp(1j * np.angle(wave))),
        scale=float(np.sqrt(mean / (1 + ratio**2)) / trial),
    )
