"""What makes a rotor impossible, and where."""

from collections.abc import Iterator
from dataclasses import fields
from itertools import pairwise

from ..errors import InputError
from .parts import DAMPINGS, STIFFNESSES, Bearing, Rotor, Target, same_place

Where = tuple[str | int, ...]

TABLES = {
    "segment": ("segments", 2000),
    "disk": ("disks", 2000),
    "bearing": ("bearings", 100),
    "pedestal": ("pedestals", 100),
    "plane": ("planes", 100),
    "sensor": ("sensors", 200),
    "unbalance": ("unbalances", 500),
    "eccentricity": ("eccentricities", 200),
    "bow": ("bows", 200),
}
"""Each kind of part: where a `Rotor` keeps them, and the most that it may have."""
MOST_SPEEDS = 1000
MOST_RPM = 1e7

_RANGES = {
    "youngs_modulus": (1e4, 1e20, "Pa"),
    "density": (1e-9, 1e6, "kg/m³"),
    "poisson": (-0.99, 0.5, ""),
    "internal_damping": (0, 0.1, "s"),
    "external_damping": (0, 1e6, "1/s"),
    "length": (1e-12, 1e3, "m"),
    "outer_diameter": (1e-5, 20, "m"),
    "inner_diameter": (0, 20, "m"),
    "mass": (0, 1e8, "kg"),
    "diametral_inertia": (0, 1e10, "kg·m²"),
    "polar_inertia": (0, 1e10, "kg·m²"),
    "radius": (1e-5, 100, "m"),
    "amount": (0, 1e6, "kg·m"),
    "rpm": (0, MOST_RPM, "rpm"),
    **dict.fromkeys(("offset", "end_offset", "sag"), (0, 10, "m")),
    **dict.fromkeys(("angle_deg", "end_angle_deg", "mark_deg"), (-720, 720, "degrees")),
    **dict.fromkeys(("kxx", "kyy"), (0, 1e20, "N/m")),
    **dict.fromkeys(("kxy", "kyx"), (-1e20, 1e20, "N/m")),
    **dict.fromkeys(("cxx", "cyy"), (0, 1e12, "N·s/m")),
    **dict.fromkeys(("cxy", "cyx"), (-1e12, 1e12, "N·s/m")),
}


class ImpossibleRotor(InputError):
    where: Where = ()
    """The value at fault as a rotor file names it, such as ("disk", 1, "z")."""


def check(rotor: Rotor) -> Rotor:
    """The rotor, or an `ImpossibleRotor` for its first fault."""
    for where, message in _faults(rotor):
        error = ImpossibleRotor(message)
        error.where = where
        raise error
    return rotor


def _faults(rotor: Rotor) -> Iterator[tuple[Where, str]]:
    if not rotor.segments:
        yield (), "there is no shaft. Give it at least one segment."
    yield from _out_of_range((), rotor)
    yield from _out_of_range(("material",), rotor.material)
    for table, (attribute, most) in TABLES.items():
        if len(parts := getattr(rotor, attribute)) > most:
            yield (table, most), f"a rotor may have at most {most} of these."
        for index, part in enumerate(parts):
            yield from _out_of_range((table, index), part)
    for index, segment in enumerate(rotor.segments):
        if segment.inner_diameter >= segment.outer_diameter * (1 - 1e-6):
            yield (
                ("segment", index, "inner_diameter"),
                f"a bore of {segment.inner_diameter:g} m leaves nothing of a shaft of "
                f"{segment.outer_diameter:g} m. Make it smaller than the outer diameter.",
            )
    if (length := rotor.length) < 1e-4:
        yield ("segment", 0, "length"), f"the whole shaft is only {length:g} m long."
    for table, (attribute, _) in list(TABLES.items())[1:]:
        for index, part in enumerate(getattr(rotor, attribute)):
            for key, z in (("z", part.z), ("length", part.z + getattr(part, "length", 0))):
                if not -1e-9 <= z <= length * (1 + 1e-6):
                    yield (
                        (table, index, key),
                        f"{'it ends at ' * (key != 'z')}{z:g} m{', which' * (key != 'z')} is off "
                        f"the shaft, which runs from 0 to {length:g} m.",
                    )
    for index, bearing in enumerate(rotor.bearings):
        yield from _table_faults(("bearing", index), bearing)
    yield from _misplaced(rotor)
    for table, parts in (("plane", rotor.planes), ("sensor", rotor.sensors)):
        names = [name_key(part.name) for part in parts]
        for index, name in enumerate(names):
            if not name or name in names[:index]:
                fault = (
                    f'another {table} is called "{parts[index].name}"' if name else "it is empty"
                )
                yield (table, index, "name"), f"{fault}. Give each {table} a name of its own."


def name_key(name: str) -> str:
    """Names match whatever their case and spacing."""
    return " ".join(name.casefold().split())


def _out_of_range(where: Where, part: object) -> Iterator[tuple[Where, str]]:
    for key in (each.name for each in fields(part) if each.name in _RANGES):  # type: ignore[arg-type]
        given, (least, most, unit) = getattr(part, key), _RANGES[key]
        if isinstance(part, Bearing) and key in ("kxx", "kyy"):
            least = -most  # a seal or a motor's magnetic pull may push outwards
        for value in given if isinstance(given, tuple) else [given]:
            if value is None or least <= value <= most:
                continue
            if least >= 0 >= value:
                should = "more than zero" if least else "zero or more"
            else:
                should = f"between {least:g} and {most:g} {unit}".strip()
            yield (*where, key), f"it is {f'{value:g} {unit}'.strip()}, and should be {should}."


def _table_faults(where: Where, bearing: Bearing) -> Iterator[tuple[Where, str]]:
    speeds = len(bearing.rpm)
    if speeds > MOST_SPEEDS:
        yield (*where, "rpm"), f"a bearing may have at most {MOST_SPEEDS} speeds."
    for slower, faster in pairwise(bearing.rpm):
        if faster <= slower:
            yield (
                (*where, "rpm"),
                f"{faster:g} follows {slower:g}. List the speeds in rising order.",
            )
    for key in STIFFNESSES + DAMPINGS:
        values = getattr(bearing, key)
        if isinstance(values, tuple) and (len(values) != speeds or not values):
            yield (
                (*where, key),
                f"it lists {len(values)} values, and rpm lists {speeds} speeds. Give one value, "
                "or one for each speed.",
            )


def _misplaced(rotor: Rotor) -> Iterator[tuple[Where, str]]:
    for index, disk in enumerate(rotor.disks):
        if disk.polar_inertia and not (disk.diametral_inertia or disk.mass):
            yield ("disk", index, "mass"), "a disk with polar inertia must have some mass."
    for index, pedestal in enumerate(rotor.pedestals):
        where = ("pedestal", index, "z")
        if not any(same_place(bearing.z, pedestal.z) for bearing in rotor.bearings):
            yield where, f"there is no bearing at {pedestal.z:g} m for this pedestal to carry."
        if any(same_place(other.z, pedestal.z) for other in rotor.pedestals[:index]):
            yield where, f"there is a pedestal at {pedestal.z:g} m already."
        if not (pedestal.mass or (pedestal.kxx and pedestal.kyy)):
            yield ("pedestal", index, "mass"), "a pedestal needs a mass, or stiffness both ways."
    for index, sensor in enumerate(rotor.sensors):
        held = any(same_place(pedestal.z, sensor.z) for pedestal in rotor.pedestals)
        if sensor.reads is not Target.SHAFT and not held:
            yield (
                ("sensor", index, "reads"),
                f"there is no pedestal at {sensor.z:g} m. Add one, or let it read the shaft.",
            )
