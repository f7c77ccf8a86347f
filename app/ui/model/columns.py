"""How each kind of part is shown in a table, and read back from what is typed."""

from dataclasses import dataclass
from enum import Enum
from typing import Any

from ....core.errors import InputError, listed
from ....core.rotor.parts import Direction, Target
from ...files.cells import Numbers
from ..fields import plain


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    unit: float = 1.0
    """One of the heading's unit, in SI."""
    kind: type = float
    empty: object = ...
    """What an empty cell means, if it may be empty."""

    def text(self, value: Any) -> str:  # noqa: ANN401
        if isinstance(value, Enum | str):
            return value if isinstance(value, str) else value.value
        if value is None:
            return ""
        size = value / self.unit
        return plain(size) if not size or 1e-4 <= abs(size) < 1e7 else f"{size:.6g}"

    def value(self, text: str) -> object:
        name = self.heading.replace("\n", " ").partition(" [")[0]
        if issubclass(self.kind, Enum):
            for member in self.kind:
                if text and member.value.startswith(text.lower()):
                    return member
            raise InputError(f"{name} must be {listed((m.value for m in self.kind), 'or')}.")
        if self.kind is str:
            return text[:80]
        if not text and self.empty is ...:
            raise InputError(f"{name} cannot be empty. Type a number.")
        try:
            return float(f"{Numbers().number(text) * self.unit:.14g}") if text else self.empty
        except InputError as error:
            raise error.at(name) from None


@dataclass(frozen=True)
class Kind:
    title: str
    columns: tuple[Column, ...]
    hint: str


_Z, _LENGTH = Column("z", "z\n[mm]", 1e-3), Column("length", "Length\n[mm]", 1e-3)
_NAME, _MASS = Column("name", "Name", kind=str), Column("mass", "Mass\n[kg]")
_ANGLE = Column("angle_deg", "Angle\n[°]", empty=0.0)


def _springs(*pairs: str) -> list[Column]:
    return [Column(f"k{pair}", f"k{pair}\n[MN/m]", 1e6, empty=0.0) for pair in pairs] + [
        Column(f"c{pair}", f"c{pair}\n[kN·s/m]", 1e3, empty=0.0) for pair in pairs
    ]


KINDS = {
    "segment": Kind(
        "Shaft",
        (
            _LENGTH,
            Column("outer_diameter", "Outer diameter\n[mm]", 1e-3),
            Column("inner_diameter", "Bore\n[mm]", 1e-3, empty=0.0),
        ),
        "One row for each step of the shaft, from the left. There is no mesh to refine.",
    ),
    "disk": Kind(
        "Disks",
        (
            _Z,
            _MASS,
            Column("diametral_inertia", "Diametral inertia\n[kg·m²]", empty=0.0),
            Column("polar_inertia", "Polar inertia\n[kg·m²]", empty=0.0),
        ),
        "Wheels, couplings and sleeves, each as a rigid body at its centre.",
    ),
    "bearing": Kind(
        "Bearings",
        (_Z, Column("rpm", "Speed\n[rpm]"), *_springs("xx", "yy"), *_springs("xy", "yx")),
        "Seals count as bearings. For one that changes with speed, add a row for each speed.",
    ),
    "pedestal": Kind(
        "Pedestals",
        (_Z, _MASS, *_springs("xx", "yy")),
        "A mass on springs under a bearing. Without one, a bearing stands on rigid ground.",
    ),
    "plane": Kind(
        "Planes",
        (_NAME, _Z, Column("radius", "Radius\n[mm]", 1e-3, empty=None)),
        "Where weights can go. With a radius, they can be given in grams.",
    ),
    "sensor": Kind(
        "Sensors",
        (
            _NAME,
            _Z,
            Column("direction", "Direction", kind=Direction),
            Column("reads", "Reads", kind=Target),
        ),
        "Along x or y; the rotor turns from x towards y. It reads the shaft, the pedestal, or "
        "the one relative to the other.",
    ),
    "unbalance": Kind(
        "Unbalance",
        (_Z, Column("amount", "Amount\n[g·mm]", 1e-6), _ANGLE),
        "Known unbalance, for the response. Angles count from the mark, against rotation.",
    ),
    "eccentricity": Kind(
        "Eccentricity",
        (
            _Z,
            _LENGTH,
            Column("offset", "Offset\n[µm]", 1e-6),
            _ANGLE,
            Column("end_offset", "At end\n[µm]", 1e-6, empty=None),
            Column("end_angle_deg", "At end\n[°]", empty=None),
        ),
        "Distributed unbalance: the offset of the shaft's own mass, from z onwards.",
    ),
    "bow": Kind(
        "Bow",
        (_Z, _LENGTH, Column("sag", "Sag\n[µm]", 1e-6), _ANGLE),
        "A residual bend from z onwards: how far its middle stands off its chord.",
    ),
}
MATERIAL = (
    Column("youngs_modulus", "Young's modulus [GPa]", 1e9),
    Column("density", "Density [kg/m³]"),
    Column("poisson", "Poisson's ratio"),
    Column("internal_damping", "Internal damping [µs]", 1e-6, empty=0.0),
    Column("external_damping", "External damping [1/s]", empty=0.0),
)
