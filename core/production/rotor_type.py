"""What like parts share. Masses are in kg, lengths in m and unbalances in kg·m."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..angles import Conventions, polar
from ..arrays import Reals, Vectors
from ..balancing import Plane
from ..balancing.fitting import Fitting
from ..balancing.grades import Tolerance
from ..errors import InputError
from ..units import GRAM, Unit
from .key import Key

_SHORTEST = 1e-4
_LEAST_INDEX_DEG = 30.0


@dataclass(frozen=True)
class CorrectionPlane:
    name: str
    radius: float
    removing: bool = False
    fitting: Fitting = field(default_factory=Fitting)
    limit: float | None = None
    """The permissible unbalance, where the drawing states one in place of a grade."""

    def as_plane(self, unit: Unit) -> Plane:
        return Plane(self.name, unit, self.radius, fitting=self.fitting)


@dataclass(frozen=True)
class Dimensions:
    """Left support to first plane, first plane to second, and second plane to right support.

    A plane outside its support has a negative `a` or `c`. With one plane, `b` is zero.
    """

    a: float
    b: float
    c: float

    def __post_init__(self) -> None:
        if self.b < 0 or self.span < _SHORTEST:
            raise InputError(
                "a + b + c is the distance between the supports, so it must be above zero, and b "
                "cannot be negative. Only a plane outside its support has a negative a or c."
            )

    @property
    def span(self) -> float:
        return self.a + self.b + self.c

    @property
    def levers(self) -> Reals:
        """Support by plane: the share of each plane's unbalance that each support bears."""
        along = np.array([self.a, self.a + self.b]) / self.span
        return np.array([1 - along, along])

    @property
    def is_overhung(self) -> bool:
        """Whether a plane lies beyond a support at one end only."""
        return (self.a < 0) != (self.c < 0)


@dataclass(frozen=True)
class Indexing:
    """The part sits in tooling whose own unbalance and eccentricity must be taken out."""

    turn_deg: float = 180.0
    """By which the part is turned in the tooling, against rotation."""
    mark_on_part: bool = False

    @property
    def magnification(self) -> float:
        """The error in the tooling that is found, for an error of one in each of its spins."""
        return 2**0.5 / abs(1 - polar(1, self.turn_deg))

    def __post_init__(self) -> None:
        if not _LEAST_INDEX_DEG <= self.turn_deg <= 360 - _LEAST_INDEX_DEG:
            raise InputError("Index the part by 30° to 330°. The nearer to 180°, the surer.")


@dataclass(frozen=True)
class RotorType:
    name: str
    mass: float
    rpm: float
    """At which it is balanced."""
    planes: tuple[CorrectionPlane, ...]
    grade: float | None = 6.3
    """G, in mm/s. None is API's 4W/N."""
    service_rpm: float | None = None
    dimensions: Dimensions | None = None
    mass_centre: float | None = None
    """From the left support. With none, it lies midway between the planes."""
    key: Key | None = None
    indexing: Indexing | None = None
    conventions: Conventions = field(default_factory=Conventions)
    unit: Unit = GRAM
    static_couple: bool = False
    """Whether the unbalance is shown as static and couple, and not plane by plane."""
    most_corrections: int = 3
    repeatability: float = 0.1
    """How far a reading may move when the part is loaded again, as a share of the limit."""
    locked: bool = False
    notes: str = ""
    """For the operator, as the part is loaded."""

    def __post_init__(self) -> None:
        two = len(self.planes) == 2
        if not self.name or len({plane.name for plane in self.planes} - {""}) != len(self.planes):
            raise InputError("The rotor type and each of its planes need a name of their own.")
        if len(self.planes) not in (1, 2):
            raise InputError("A rotor type has one correction plane or two.")
        if not 0 <= self.repeatability <= 0.5:
            raise InputError("the repeatability must be from 0 to 50 % of the limit.")
        if two and self.dimensions and self.dimensions.b < _SHORTEST:
            raise InputError("b, from the first plane to the second, must be above zero.")
        if two and self.key and not self.dimensions:
            raise InputError("To share a key between the planes, give a, b and c first.")

    @property
    def unbalance_unit(self) -> Unit:
        return Unit("oz*in" if self.unit.symbol == "oz" else "g*mm")

    @property
    def tolerance(self) -> Tolerance:
        if (size := self.dimensions) is None:
            return Tolerance(self.grade, self.service_rpm)
        centre = size.a + size.b / 2 if self.mass_centre is None else self.mass_centre
        return Tolerance(self.grade, self.service_rpm, size.span, centre, size.b or None)

    @property
    def tolerance_name(self) -> str:
        stated = [plane.limit is not None for plane in self.planes]
        if all(stated):
            return "as stated for each plane"
        name = f"{self.tolerance.name} at {self.service_rpm or self.rpm:g} rpm"
        return f"{name}, but as stated for one plane" if any(stated) else name

    @property
    def permissible(self) -> list[float]:
        whole = self.tolerance.permissible(self.mass, self.rpm)
        return [
            p.limit or whole * share for p, share in zip(self.planes, self._shares, strict=True)
        ]

    @property
    def _shares(self) -> list[float]:
        """A grade is stated for the bearings, and an overhung plane loads them by a long lever.

        Its planes get the largest equal limit that keeps both bearings within theirs, whatever the
        angles. For planes outside both bearings, the same reasoning gives the usual span / b.
        """
        size = self.dimensions
        if len(self.planes) == 1 or size is None or not size.is_overhung:
            return self.tolerance.shares(len(self.planes))
        of_bearings = replace(self.tolerance, plane_gap=None).shares(2)
        return [float(min(of_bearings / np.abs(size.levers).sum(axis=1)))] * 2

    @property
    def key_unbalances(self) -> Vectors:
        """What key compensation adds to each plane's reading."""
        if self.key is None:
            return np.zeros(len(self.planes), dtype=complex)
        if self.dimensions is None or len(self.planes) == 1:
            return np.array([self.key.unbalance])
        along = self.key.offset / self.dimensions.b
        return self.key.unbalance * np.array([1 - along, along])
