"""How a plane takes its correction. Masses are in kg and lengths in m."""

from dataclasses import dataclass

from ..errors import InputError

STEEL = 7850.0


@dataclass(frozen=True)
class Drill:
    diameter: float
    deepest: float | None = None
    """To the tip. More holes are drilled where one would be deeper."""
    density: float = STEEL
    point_deg: float = 118.0
    radial: bool = False
    """Into the rim, towards the axis; otherwise into the face."""

    def __post_init__(self) -> None:
        if not 30 <= self.point_deg <= 180:
            raise InputError("A drill's point angle must be from 30° to 180°, which is flat.")


@dataclass(frozen=True)
class Fitting:
    positions_deg: tuple[float, ...] = ()
    """Blades or holes, in the order of their numbers, against rotation. With none, any angle."""
    blocked: frozenset[int] = frozenset()
    """The positions that cannot be used, numbered from 1."""
    stock: tuple[float, ...] = ()
    """The sizes at hand, of which a position takes one. With none, any mass can be cut."""
    most_pieces: int | None = None
    radius: float | None = None
    """Where the correction goes, if not at the radius of the trial weights."""
    existing: tuple[complex, ...] = ()
    """Weights already at that radius, which come off and are merged into the new ones."""
    drill: Drill | None = None


def even_positions(count: int, first_deg: float = 0.0) -> tuple[float, ...]:
    return tuple((first_deg + 360 * k / count) % 360 for k in range(count))
