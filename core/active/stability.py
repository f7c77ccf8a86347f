"""The stability criterion of the gain-scheduled law (Zhou, Dyer et al., eq. 13)."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Reals
from .rings import Rings
from .scheduled import InfluenceSettings, inverse
from .table import CoefficientTable


def delay(settings: InfluenceSettings, balancers: Sequence[Rings], speeds: Reals) -> Reals:
    """The seconds from one reading to the next, when a ring travels a quarter turn between."""
    travel = max(rings.half_turn for rings in balancers) / 2
    return travel + settings.settle + (settings.revolutions + 0.5) * 2 * np.pi / speeds


def criterion(
    used: CoefficientTable, actual: CoefficientTable, speeds: Reals, later: Reals, gain: float
) -> Reals:
    """The most by which a move can multiply the vibration; below 1 is stable.

    The move is worked out from `used` at `speeds`, and acts through `actual` at `later`. Eq. 13
    is applied to the vibration that the balancers reach, as the rest stays whatever they do.
    """
    before = np.array([used.at(speed) for speed in speeds])
    after = np.array([actual.at(speed) for speed in later])
    undo = inverse(before)
    return np.linalg.norm((before - gain * after) @ undo, ord=2, axis=(1, 2))
