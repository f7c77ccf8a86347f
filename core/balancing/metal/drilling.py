"""How deep to drill, the drill's cone included."""

import math

from ..fitting import Drill

_WEB = 1.5
"""Holes side by side stand this many diameters apart."""
_WIDEST_DEG = 150.0


def _tip(drill: Drill) -> float:
    return drill.diameter / 2 / math.tan(math.radians(drill.point_deg) / 2)


def removed(drill: Drill, depth: float, radius: float | None) -> float:
    """The mass at `radius` that a hole of this depth, to its tip, is worth."""
    cone = min(depth, _tip(drill))
    shaft = depth - cone
    area = math.pi * (drill.diameter / 2) ** 2
    masses = drill.density * area * shaft, drill.density * area * cone**3 / (3 * _tip(drill) ** 2)
    if not (drill.radial and radius):
        return sum(masses)
    # A hole into the rim takes its metal from inside the radius.
    return masses[0] * (1 - shaft / 2 / radius) + masses[1] * (1 - (shaft + cone / 4) / radius)


def deepest(drill: Drill, radius: float | None) -> float:
    return min(drill.deepest or math.inf, radius if drill.radial and radius else math.inf)


def depth_for(drill: Drill, mass: float, radius: float | None) -> float:
    """No deeper than the drill may go."""
    low = 0.0
    high = min(
        deepest(drill, radius),
        _tip(drill) + 4 * mass / (drill.density * math.pi * drill.diameter**2 / 4),
    )
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if removed(drill, middle, radius) < mass else (low, middle)
    return high


def hole_angles(drill: Drill, mass: float, radius: float | None) -> list[float]:
    """The fewest equal holes, side by side, that remove `mass`: in degrees from their middle."""
    depth = deepest(drill, radius)
    one = removed(drill, depth, radius) if depth < math.inf else math.inf
    pitch = math.degrees(_WEB * drill.diameter / radius) if radius else 0.0
    angles = [0.0]
    while (
        one * spread_factor(angles) < mass
        and len(angles) * pitch <= _WIDEST_DEG
        and len(angles) < 99
    ):
        count = len(angles) + 1
        angles = [pitch * (hole - (count - 1) / 2) for hole in range(count)]
    return angles


def spread_factor(angles: list[float]) -> float:
    """How many holes in the middle these are worth."""
    return sum(math.cos(math.radians(angle)) for angle in angles)
