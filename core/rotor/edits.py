"""Changes to a rotor, each of which gives a possible rotor or an `ImpossibleRotor`."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import InputError
from . import parts
from .parts import DAMPINGS, STIFFNESSES, Bearing, Rotor, Target, same_place
from .validity import TABLES, check, name_key


def new_rotor() -> Rotor:
    """A steel shaft with one disk, to be made into the user's own."""
    return Rotor(
        segments=(parts.Segment(0.8, 0.03),),
        disks=(parts.Disk(0.4, 12.0, 0.04, 0.075),),
        bearings=tuple(Bearing(z, 2e7, 2e7, cxx=5e3, cyy=5e3) for z in (0.05, 0.75)),
        planes=(parts.BalancePlane("Disk", 0.4, 0.1),),
        sensors=(parts.Probe("Probe x", 0.3, parts.Direction.X),),
    )


def parts_of(rotor: Rotor, table: str) -> tuple[Any, ...]:
    return getattr(rotor, TABLES[table][0])


def with_value(
    rotor: Rotor, table: str, index: int, key: str, value: object, speed: int = 0
) -> Rotor:
    """`speed` is the row of a bearing's table. Parts that belong together move together."""
    old = parts_of(rotor, table)[index]
    if isinstance(old, Bearing) and key != "z" and (old.rpm or key == "rpm"):
        column = np.resize(np.array(getattr(old, key) or 0.0), max(1, len(old.rpm))).tolist()
        value = (*column[:speed], value, *column[speed + 1 :])
    changed = _spliced(rotor, table, index, 1, replace(old, **{key: value}))
    if table == "segment":
        changed = _following(changed, rotor.length, changed.length, list(TABLES)[1:])
    elif table == "bearing" and key == "z" and not _held(changed, old.z):
        changed = _following(changed, old.z, changed.bearings[index].z, ["pedestal", "sensor"])
    return check(changed)


def with_part(rotor: Rotor, table: str, after: int) -> Rotor:
    """One more part: like the one at `after`, or a likely one."""
    present, length = parts_of(rotor, table), rotor.length
    places = np.unique([0, length, *(getattr(part, "z", 0) for part in present)])
    gap = int(np.diff(places).argmax())
    z = float(f"{places[gap : gap + 2].mean():.3g}")
    if table == "pedestal":
        bare = [b.z for b in rotor.bearings if not any(same_place(b.z, p.z) for p in present)]
        if not bare:
            raise InputError("A pedestal carries a bearing, and there is none without one.")
        z = bare[0]
    elif table == "plane":
        z = next((d.z for d in rotor.disks if not any(same_place(d.z, p.z) for p in present)), z)
    part = present[after] if present else _likely(rotor, table)
    if hasattr(part, "name"):
        taken = {name_key(each.name) for each in present}
        names = (f"{table.title()} {n}" for n in range(len(present) + 1, 2 * len(present) + 2))
        part = replace(part, name=next(name for name in names if name_key(name) not in taken))
    if not hasattr(part, "length"):
        part = replace(part, z=z, **({"reads": Target.SHAFT} if table == "sensor" else {}))
    return check(_spliced(rotor, table, after + 1 if present else 0, 0, part))


def without_part(rotor: Rotor, table: str, index: int, speed: int = 0) -> Rotor:
    """Of a bearing that is listed at several speeds, only that one speed goes."""
    old = parts_of(rotor, table)[index]
    if isinstance(old, Bearing) and len(old.rpm) > 1:
        rows = [row for row in range(len(old.rpm)) if row != speed]
        return check(_spliced(rotor, table, index, 1, _at_rows(old, rows)))
    changed = _spliced(rotor, table, index, 1)
    if table == "segment" and changed.segments:
        changed = _following(changed, rotor.length, changed.length, list(TABLES)[1:])
    return check(changed)


def with_speed(rotor: Rotor, index: int, after: int) -> Rotor:
    """One more row in a bearing's table, like the one before it."""
    old = rotor.bearings[index]
    rpm = list(old.rpm) or [0.0]
    rpm.insert(after + 1, (rpm[after] + rpm[after + 1]) / 2 if rpm[after + 1 :] else rpm[-1] + 1000)
    rows = [*range(after + 1), *range(after, len(rpm) - 1)]
    return check(_spliced(rotor, "bearing", index, 1, replace(_at_rows(old, rows), rpm=tuple(rpm))))


def _at_rows(bearing: Bearing, rows: list[int]) -> Bearing:
    listed = {
        key: tuple(values[row] for row in rows) if len(rows) > 1 else values[rows[0]]
        for key in (*STIFFNESSES, *DAMPINGS, "rpm")
        if isinstance(values := getattr(bearing, key), tuple) and values
    }
    return replace(bearing, **(listed | {"rpm": ()} if len(rows) == 1 else listed))


def _spliced(rotor: Rotor, table: str, index: int, removed: int, *added: object) -> Rotor:
    old = parts_of(rotor, table)
    return replace(rotor, **{TABLES[table][0]: (*old[:index], *added, *old[index + removed :])})


def _following(rotor: Rotor, old: float, new: float, tables: list[str]) -> Rotor:
    """With the parts that stood, or ended, at `old` moved to `new`."""

    def moved(part: Any) -> Any:  # noqa: ANN401
        if hasattr(part, "length"):
            return (
                replace(part, length=new - part.z)
                if same_place(part.z + part.length, old)
                else part
            )
        return replace(part, z=round(new, 12)) if same_place(part.z, old) else part

    if same_place(old, new):
        return rotor
    return replace(rotor, **{TABLES[t][0]: tuple(map(moved, parts_of(rotor, t))) for t in tables})


def _held(rotor: Rotor, z: float) -> bool:
    return any(same_place(bearing.z, z) for bearing in rotor.bearings)


def _likely(rotor: Rotor, table: str) -> Any:  # noqa: ANN401
    mass, length = float(f"{rotor.mass / 2:.1g}"), rotor.length
    polar = float(f"{mass * (2 * rotor.segments[0].outer_diameter) ** 2:.2g}")
    return {
        "disk": parts.Disk(0, mass, polar / 2, polar),
        "bearing": Bearing(0, 1e7, 1e7, cxx=1e3, cyy=1e3),
        "pedestal": parts.Pedestal(0, mass, 1e8, 1e8),
        "plane": parts.BalancePlane("", 0),
        "sensor": parts.Probe("", 0, parts.Direction.X),
        "unbalance": parts.Unbalance(0, 1e-5 * mass),
        "eccentricity": parts.Eccentricity(0, length, 1e-5),
        "bow": parts.Bow(0, length, 2e-5),
    }[table]
