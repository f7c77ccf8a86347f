"""Rotor files: TOML in SI units, with a table for each part."""

import re
from dataclasses import MISSING, fields
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, get_type_hints

from ...core.errors import InputError
from ...core.rotor import parts
from ...core.rotor.parts import Beam, Coefficient, Material, Rotor
from ...core.rotor.validity import TABLES, ImpossibleRotor, check
from .disk import write_bytes
from .toml_file import TomlFile, parse_toml, read_toml

__all__ = ["parse_rotor", "read_rotor", "write_rotor"]

KINDS: dict[str, type] = {
    "segment": parts.Segment,
    "disk": parts.Disk,
    "bearing": parts.Bearing,
    "pedestal": parts.Pedestal,
    "plane": parts.BalancePlane,
    "sensor": parts.Probe,
    "unbalance": parts.Unbalance,
    "eccentricity": parts.Eccentricity,
    "bow": parts.Bow,
}
_REQUIRED = ("youngs_modulus", "density", "poisson")
"""A file must state these, though a new rotor starts as steel."""


def read_rotor(path: str | Path) -> Rotor:
    try:
        return _rotor(read_toml(Path(path)))
    except InputError as error:
        raise error.at(str(path)) from None


def parse_rotor(text: str) -> Rotor:
    return _rotor(parse_toml(text))


def write_rotor(path: str | Path, rotor: Rotor) -> None:
    write_bytes(Path(path), rotor_text(rotor).encode())


def rotor_text(rotor: Rotor) -> str:
    """The rotor's note stands at the top, as comments."""
    from tomli_w import dumps

    note = re.sub(r"[\x00-\x08\x0b-\x1f\x7f]", " ", rotor.note)
    top = {"name": rotor.name, "beam": rotor.beam.value, "mark_deg": rotor.mark_deg}
    blocks = [
        "".join(f"# {line}".rstrip() + "\n" for line in note.split("\n") if note)
        + dumps({key: value for key, value in top.items() if value}),
        "[material]\n" + dumps(_stated(rotor.material)),
    ]
    for table, (attribute, _) in TABLES.items():
        blocks += [f"[[{table}]]\n" + dumps(_stated(part)) for part in getattr(rotor, attribute)]
    return "\n".join(blocks)


def _stated(part: Any) -> dict[str, Any]:  # noqa: ANN401
    values = {
        each.name: getattr(part, each.name)
        for each in fields(part)
        if getattr(part, each.name) != each.default or each.name in _REQUIRED
    }
    return {key: _plain(value) for key, value in values.items()}


def _plain(value: Any) -> Any:  # noqa: ANN401
    if isinstance(value, tuple):
        return [float(each) for each in value]
    return (
        value.value
        if isinstance(value, Enum)
        else value
        if isinstance(value, str)
        else float(value)
    )


def _rotor(file: TomlFile) -> Rotor:
    form = file.validated(_form())
    heading = re.match(r"(?:#.*\n)*", file.text.lstrip())
    rotor = Rotor(
        material=_part(Material, form.material),
        beam=Beam(form.beam),
        name=form.name,
        note=re.sub(r"(?m)^# ?", "", heading[0] if heading else "").strip(),
        mark_deg=form.mark_deg,
        **{
            attribute: tuple(_part(KINDS[table], each) for each in getattr(form, table))
            for table, (attribute, _) in TABLES.items()
        },
    )
    try:
        return check(rotor)
    except ImpossibleRotor as error:
        raise (error.at(file.place(error.where)) if error.where else error) from None


def _part(kind: type, form: Any) -> Any:  # noqa: ANN401
    values = {}
    for key, hint in _hints(kind).items():
        value = getattr(form, key)
        values[key] = (
            tuple(value) if isinstance(value, list) else hint(value) if _is_enum(hint) else value
        )
    return kind(**values)


def _is_enum(hint: object) -> bool:
    return isinstance(hint, type) and issubclass(hint, Enum)


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


@cache
def _form() -> Any:  # noqa: ANN401
    """The file's keys are the parts' own fields."""
    from pydantic import ConfigDict, Discriminator, Tag, create_model

    rules = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)
    one_or_many = Annotated[
        Annotated[float, Tag("one")] | Annotated[list[float], Tag("many")],
        Discriminator(lambda value: "many" if isinstance(value, list) else "one"),
    ]

    def typed(hint: Any) -> Any:  # noqa: ANN401
        if _is_enum(hint):
            return Literal[tuple(member.value for member in hint)]
        return {Coefficient: one_or_many, tuple[float, ...]: list[float]}.get(hint, hint)

    def table(kind: type) -> Any:  # noqa: ANN401
        keys: dict[str, Any] = {
            each.name: (
                typed(_hints(kind)[each.name]),
                ... if each.default is MISSING or each.name in _REQUIRED else each.default,
            )
            for each in fields(kind)
        }
        return create_model(kind.__name__, __config__=rules, **keys)

    lists: dict[str, Any] = {name: (list[table(kind)], []) for name, kind in KINDS.items()}
    return create_model(
        "RotorFile",
        __config__=rules,
        name=(str, ""),
        beam=(typed(Beam), ...),
        mark_deg=(float, 0.0),
        material=(table(Material), ...),
        **lists,
    )
