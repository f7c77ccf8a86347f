"""A rotor and its supports, in SI. z runs along the shaft, which turns from +x towards +y."""

import math
from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from ..arrays import Reals

Coefficient = float | tuple[float, ...]
"""One value for all speeds, or one for each of the bearing's `rpm`."""

STIFFNESSES = ("kxx", "kxy", "kyx", "kyy")
DAMPINGS = ("cxx", "cxy", "cyx", "cyy")


class Beam(Enum):
    RAYLEIGH = "rayleigh"
    TIMOSHENKO = "timoshenko"


class Direction(Enum):
    X = "x"
    Y = "y"


class Target(Enum):
    """Whose motion a sensor reads."""

    SHAFT = "shaft"
    PEDESTAL = "pedestal"
    RELATIVE = "relative"
    """The shaft's against the pedestal, as a probe in the bearing sees it."""


@dataclass(frozen=True)
class Material:
    youngs_modulus: float = 2.11e11
    density: float = 7810.0
    poisson: float = 0.3
    internal_damping: float = 0.0
    """In seconds: stress = E (strain + this × strain rate), in the turning shaft."""
    external_damping: float = 0.0
    """In 1/s: a drag on every part of the rotor, of this × its mass × its velocity."""


@dataclass(frozen=True)
class Segment:
    length: float
    outer_diameter: float
    inner_diameter: float = 0.0

    @property
    def area(self) -> float:
        return math.pi / 4 * (self.outer_diameter**2 - self.inner_diameter**2)

    @property
    def second_moment(self) -> float:
        return math.pi / 64 * (self.outer_diameter**4 - self.inner_diameter**4)

    def shear_coefficient(self, poisson: float) -> float:
        """Cowper's, for a hollow circle."""
        bore = (self.inner_diameter / self.outer_diameter) ** 2
        ring = (1 + bore) ** 2
        return 6 * (1 + poisson) * ring / ((7 + 6 * poisson) * ring + (20 + 12 * poisson) * bore)


@dataclass(frozen=True)
class Disk:
    z: float
    mass: float
    diametral_inertia: float
    polar_inertia: float

    @property
    def outline(self) -> tuple[float, float]:
        """The diameter and thickness of a solid disk with these inertias."""
        mass, spread = self.mass or math.inf, self.diametral_inertia - self.polar_inertia / 2
        return math.sqrt(8 * self.polar_inertia / mass), math.sqrt(12 * max(spread, 0) / mass)


@dataclass(frozen=True)
class Bearing:
    """It pushes the shaft along x with -(kxx x + kxy y + cxx x' + cxy y'), and likewise along y."""

    z: float
    kxx: Coefficient
    kyy: Coefficient
    kxy: Coefficient = 0.0
    kyx: Coefficient = 0.0
    cxx: Coefficient = 0.0
    cyy: Coefficient = 0.0
    cxy: Coefficient = 0.0
    cyx: Coefficient = 0.0
    rpm: tuple[float, ...] = ()

    def matrices(self, rpm: Reals) -> tuple[Reals, Reals]:
        """Stiffness and damping, 2 × 2 at each speed. A table's end values hold beyond it."""
        values = np.empty((len(rpm), 8))
        for column, key in enumerate(STIFFNESSES + DAMPINGS):
            given = getattr(self, key)
            values[:, column] = np.interp(rpm, self.rpm, given) if np.ndim(given) else given
        return values[:, :4].reshape(-1, 2, 2), values[:, 4:].reshape(-1, 2, 2)


@dataclass(frozen=True)
class Pedestal:
    """A mass on springs, which carries every bearing at its z."""

    z: float
    mass: float
    kxx: float
    kyy: float
    cxx: float = 0.0
    cyy: float = 0.0


@dataclass(frozen=True)
class BalancePlane:
    name: str
    z: float
    radius: float | None = None


@dataclass(frozen=True)
class Probe:
    name: str
    z: float
    direction: Direction
    reads: Target = Target.SHAFT


@dataclass(frozen=True)
class Unbalance:
    """In kg·m. Its angle, like those below, counts from the reference mark against rotation."""

    z: float
    amount: float
    angle_deg: float = 0.0


@dataclass(frozen=True)
class Eccentricity:
    """Distributed unbalance: the offset of the shaft's own mass from z to z + length.

    The offset changes along a straight line to that at the end, if one is given.
    """

    z: float
    length: float
    offset: float
    angle_deg: float = 0.0
    end_offset: float | None = None
    end_angle_deg: float | None = None


@dataclass(frozen=True)
class Bow:
    """A residual bend: an arc from z to z + length, whose middle stands `sag` off its chord."""

    z: float
    length: float
    sag: float
    angle_deg: float = 0.0


@dataclass(frozen=True)
class Rotor:
    segments: tuple[Segment, ...]
    material: Material = field(default_factory=Material)
    beam: Beam = Beam.TIMOSHENKO
    disks: tuple[Disk, ...] = ()
    bearings: tuple[Bearing, ...] = ()
    pedestals: tuple[Pedestal, ...] = ()
    planes: tuple[BalancePlane, ...] = ()
    sensors: tuple[Probe, ...] = ()
    unbalances: tuple[Unbalance, ...] = ()
    eccentricities: tuple[Eccentricity, ...] = ()
    bows: tuple[Bow, ...] = ()
    name: str = ""
    note: str = ""
    mark_deg: float = 0.0
    """Where the reference mark points at the tachometer's pulse, from +x towards +y."""

    @property
    def joints(self) -> Reals:
        """The z of each segment's start, and of the shaft's end."""
        return np.cumsum([0.0, *(segment.length for segment in self.segments)])

    @property
    def length(self) -> float:
        return float(self.joints[-1])

    @property
    def mass(self) -> float:
        shaft = self.material.density * sum(s.area * s.length for s in self.segments)
        return shaft + sum(disk.mass for disk in self.disks)

    @property
    def is_excited(self) -> bool:
        """Whether it has an unbalance or a bow of its own."""
        return bool(self.unbalances or self.eccentricities or self.bows)

    @property
    def tabulated_rpm(self) -> tuple[float, float]:
        """The speeds between which every bearing's coefficients are known."""
        tables = [bearing.rpm for bearing in self.bearings if len(bearing.rpm) > 1]
        return (
            max((table[0] for table in tables), default=0.0),
            min((table[-1] for table in tables), default=math.inf),
        )


def same_place(one: float, other: float) -> bool:
    return abs(one - other) < 1e-9
