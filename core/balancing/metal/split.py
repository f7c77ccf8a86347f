"""A weight shared between the two fixed positions on either side of it."""

import math
from collections.abc import Mapping

from ...angles import degrees_of

_ON_IT = 1e-6


def split(weight: complex, positions: Mapping[int, float]) -> dict[int, float]:
    """The mass at each position, by its number. `positions` are in degrees.

    Where the neighbours are 180° or more apart, the nearer takes what part of the weight it can.
    """
    if not (weight and positions):
        return {}
    ahead = {number: (angle - degrees_of(weight)) % 360 for number, angle in positions.items()}
    after, before = min(ahead, key=ahead.__getitem__), max(ahead, key=ahead.__getitem__)
    to_after, to_before = math.radians(ahead[after]), math.radians(360 - ahead[before])
    if min(to_after, to_before) < _ON_IT or to_after + to_before >= math.pi - _ON_IT:
        nearer, off = (after, to_after) if to_after <= to_before else (before, to_before)
        return {nearer: abs(weight) * math.cos(off)} if math.cos(off) > _ON_IT else {}
    across = math.sin(to_after + to_before)
    return {
        before: abs(weight) * math.sin(to_after) / across,
        after: abs(weight) * math.sin(to_before) / across,
    }
