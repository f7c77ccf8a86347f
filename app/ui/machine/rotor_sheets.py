"""The forms for a rotor type as a whole."""

import re
from collections.abc import Callable
from dataclasses import replace

from ....core.angles import Rotation, WeightAngles, degrees_of, polar
from ....core.balancing.fitting import STEEL
from ....core.balancing.grades import GRADES
from ....core.errors import InputError
from ....core.production.key import Key, Keyway
from ....core.production.rotor_type import Dimensions, Indexing, RotorType
from ....core.units import Unit
from ...files.cells import Numbers
from ..fields import plain
from .sheet import Sheet, count, in_mm, signed, size, size_or_none

Edit = Callable[[Callable[[RotorType], RotorType]], object]


def rotor_sheet(edit: Edit) -> Sheet[RotorType]:
    sheet = Sheet(edit)
    sheet.field("Name", lambda r: r.name, lambda r, t: replace(r, name=t))
    sheet.field("Mass, kg", lambda r: plain(r.mass), lambda r, t: replace(r, mass=size(t)))
    sheet.field(
        "Balancing speed, rpm", lambda r: plain(r.rpm), lambda r, t: replace(r, rpm=size(t))
    )
    sheet.options("Planes", [("one", 1), ("two", 2)], lambda r: len(r.planes), _with_planes)
    sheet.field(
        "a, b, c, mm",
        lambda r: _lengths_text(r.dimensions and (r.dimensions.a, r.dimensions.b, r.dimensions.c)),
        lambda r, t: replace(r, dimensions=Dimensions(*_lengths(t, "90, 220, 110")) if t else None),
        "like 90, 220, 110",
        "Left support to the first plane, first plane to second, second plane to right support. "
        "A plane outside its support has a negative a or c.",
        lambda r: len(r.planes) == 2,
    )
    sheet.field(
        "Centre of mass, mm",
        lambda r: in_mm(r.mass_centre),
        lambda r, t: replace(r, mass_centre=signed(t) / 1000 if t else None),
        "between the planes",
        "From the left support. It shares the tolerance between the planes.",
        lambda r: r.dimensions,
    )
    sheet.field(
        "Note",
        lambda r: r.notes,
        lambda r, t: replace(r, notes=t),
        "for the operator",
        "It is shown whenever a part is to be loaded.",
    )
    return sheet


def tolerance_sheet(edit: Edit) -> Sheet[RotorType]:
    sheet = Sheet(edit, 112)
    grades = [(f"G {grade:g}", grade) for grade in GRADES]
    sheet.options(
        "Grade",
        [*grades, ("API 4W/N", None)],
        lambda r: r.grade,
        lambda r, grade: replace(r, grade=grade),
        "\n".join(f"G {grade:g}: {machines}" for grade, machines in GRADES.items()),
    )
    sheet.field(
        "Service speed, rpm",
        lambda r: plain(r.service_rpm),
        lambda r, t: replace(r, service_rpm=size_or_none(t)),
        "as in balancing",
        "The highest speed in service. The grade's tolerance shrinks as it rises.",
    )
    sheet.field(
        "Repeatability, %",
        lambda r: plain(100 * r.repeatability),
        lambda r, t: replace(r, repeatability=signed(t) / 100),
        hint=(
            "Of the limit: how far a reading may move when the part is loaded again. A part "
            "passes only with this to spare."
        ),
    )
    sheet.field(
        "Most corrections",
        lambda r: str(r.most_corrections),
        lambda r, t: replace(r, most_corrections=count(t, 20)),
        hint="A part that is still out of tolerance after these fails.",
    )
    return sheet


def display_sheet(edit: Edit) -> Sheet[RotorType]:
    sheet = Sheet(edit, 112)
    sheet.options(
        "Show",
        [("each plane", False), ("static and couple", True)],
        lambda r: r.static_couple,
        lambda r, both: replace(r, static_couple=both),
        when=lambda r: len(r.planes) == 2,
    )
    sheet.options(
        "Units",
        [("g and g·mm", Unit("g")), ("mg and g·mm", Unit("mg")), ("oz and oz·in", Unit("oz"))],
        lambda r: r.unit,
        lambda r, unit: replace(r, unit=unit),
    )
    sheet.options(
        "Angles count",
        [(f"{way.value} rotation", way) for way in WeightAngles],
        lambda r: r.conventions.weight_angles,
        lambda r, way: replace(r, conventions=replace(r.conventions, weight_angles=way)),
        "From the reference mark",
    )
    sheet.options(
        "It turns",
        [(way.value, way) for way in Rotation],
        lambda r: r.conventions.rotation,
        lambda r, way: replace(r, conventions=replace(r.conventions, rotation=way)),
        "As the operator sees its end. It affects the drawings only.",
    )
    return sheet


def compensation_sheet(edit: Edit) -> Sheet[RotorType]:
    sheet = Sheet(edit)

    def key(rotor: RotorType) -> Key:
        return rotor.key or Key()

    def keyed(rotor: RotorType, **changes: object) -> RotorType:
        return replace(rotor, key=replace(key(rotor), **changes))

    def indexed(rotor: RotorType, **changes: object) -> RotorType:
        return replace(rotor, indexing=replace(rotor.indexing or Indexing(), **changes))

    sheet.options(
        "Tooling",
        [
            ("none: own journals", None),
            ("marked on the tooling", False),
            ("marked on the part", True),
        ],
        lambda r: r.indexing and r.indexing.mark_on_part,
        lambda r, on: replace(r, indexing=None) if on is None else indexed(r, mark_on_part=on),
        "An arbor or adapter is indexed, so that its own unbalance is taken out. Say where the "
        "tachometer's mark is. If it is on the part, load every part as the first was.",
    )
    sheet.field(
        "Index by, °",
        lambda r: _angle_text(r, r.indexing.turn_deg if r.indexing else 0.0),
        lambda r, t: indexed(r, turn_deg=_angle(r, t)),
        hint="How far the part can be turned in its tooling",
        when=lambda r: r.indexing,
    )
    sheet.options(
        "Key",
        [("none, or a half key", None), *((way.value, way) for way in Keyway)],
        lambda r: r.key and r.key.keyway,
        lambda r, way: keyed(r, keyway=way) if way else replace(r, key=None),
        "How the part is spun. It is balanced as if it carried a half key.",
    )
    sheet.field(
        "Key w × h × l, mm",
        lambda r: _lengths_text((key(r).width, key(r).height, key(r).length), " × "),
        lambda r, t: keyed(
            r, **dict(zip(("width", "height", "length"), _key_sizes(t), strict=True))
        ),
        hint="The whole key's width, height and length",
        when=lambda r: r.key,
    )
    sheet.field(
        "Shaft diameter, mm",
        lambda r: in_mm(key(r).shaft_diameter),
        lambda r, t: keyed(r, shaft_diameter=size(t) / 1000),
        when=lambda r: r.key,
    )
    sheet.field(
        "Keyway at, °",
        lambda r: _angle_text(r, key(r).angle_deg),
        lambda r, t: keyed(r, angle_deg=_angle(r, t)),
        hint="From the reference mark",
        when=lambda r: r.key,
    )
    sheet.field(
        "From first plane, mm",
        lambda r: in_mm(key(r).offset),
        lambda r, t: keyed(r, offset=signed(t) / 1000),
        hint="To the key's middle, towards the second plane; negative the other way",
        when=lambda r: r.key and len(r.planes) == 2,
    )
    sheet.field(
        "Key density, kg/m³",
        lambda r: plain(key(r).density),
        lambda r, t: keyed(r, density=size_or_none(t) or STEEL),
        when=lambda r: r.key,
    )
    return sheet


def _with_planes(rotor: RotorType, planes: int) -> RotorType:
    if planes == len(rotor.planes):
        return rotor
    first = rotor.planes[0]
    second = replace(first, name="Right" if first.name != "Right" else "Left")
    return replace(
        rotor, planes=(first, second)[:planes], dimensions=None, mass_centre=None, key=None
    )


def _lengths(text: str, example: str) -> list[float]:
    numbers = [Numbers(point=True).number(item) for item in re.split(r"[,;x×*\s]+", text) if item]
    if len(numbers) != 3:
        raise InputError(f"give three lengths with a point for decimals, like {example}.")
    return [number / 1000 for number in numbers]


def _key_sizes(text: str) -> list[float]:
    if min(sizes := _lengths(text, "14 × 9 × 80")) <= 0:
        raise InputError("all three must be above zero.")
    return sizes


def _lengths_text(lengths: tuple[float, ...] | None, between: str = ", ") -> str:
    return between.join(map(in_mm, lengths or ()))


def _angle(rotor: RotorType, text: str) -> float:
    return round(degrees_of(rotor.conventions.of_weights.vector(1, signed(text))), 9)


def _angle_text(rotor: RotorType, degrees: float) -> str:
    return plain(round(rotor.conventions.of_weights.degrees(polar(1, degrees)), 6))
