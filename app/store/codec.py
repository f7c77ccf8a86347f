"""Frozen records to JSON and back, exactly. Keys are the fields' names, so these must not change.

A key that is absent takes its field's default: a new field needs no migration.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import date
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from ...core.errors import InputError

T = TypeVar("T")
_LARGEST = 1e100


def to_json(record: object) -> str:
    return json.dumps(_plain(record), separators=(",", ":"))


def from_json(kind: type[T], text: str | bytes) -> T:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON ({error}).") from None
    return _typed(kind, data, "")


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return [[_plain(key), _plain(item)] for key, item in value.items()]
    if isinstance(value, frozenset):
        value = sorted(value)
    return [_plain(item) for item in value] if isinstance(value, tuple | list) else value


_hints = cache(get_type_hints)


def _typed(kind: Any, data: Any, place: str) -> Any:  # noqa: ANN401
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (UnionType, Union):
        [only] = (part for part in parts if part is not NoneType)
        return None if data is None else _typed(only, data, place)
    if origin is Mapping:
        return dict(_typed(tuple[tuple[parts], ...], data, place))
    if origin is frozenset or (origin is tuple and parts[-1] is ...):
        _require(isinstance(data, list), place, "a list")
        return origin(_typed(parts[0], item, f"{place}[{n}]") for n, item in enumerate(data))
    if origin is tuple:
        _require(isinstance(data, list) and len(data) == len(parts), place, f"{len(parts)} items")
        return tuple(_typed(part, item, place) for part, item in zip(parts, data, strict=True))
    if hasattr(kind, "_fields"):
        return kind(*_typed(tuple[tuple(_hints(kind).values())], data, place))
    if isinstance(kind, type) and is_dataclass(kind):
        return _record(kind, data, place)
    return _scalar(kind, data, place)


def _record(kind: Any, data: Any, place: str) -> object:  # noqa: ANN401
    _require(isinstance(data, dict), place, "an object")
    hints = _hints(kind)
    for key in data.keys() - hints.keys():
        raise InputError(
            f"{place}.{key[:40]} is not known to this heavyspot. Update it.".lstrip(".")
        )
    for field in fields(kind):
        optional = field.default is not MISSING or field.default_factory is not MISSING
        _require(optional or field.name in data, f"{place}.{field.name}", "given")
    return kind(**{key: _typed(hints[key], item, f"{place}.{key}") for key, item in data.items()})


def _scalar(kind: Any, data: Any, place: str) -> object:  # noqa: ANN401
    if kind is complex:
        pair = data if isinstance(data, list) else [data, 0]
        return complex(*_typed(tuple[float, float], pair, place))
    if kind is float:
        _require(type(data) in (int, float), place, "a number")
        _require(abs(data) < _LARGEST or data == math.inf, place, "a number of ordinary size")
        return float(data)
    if kind in (str, int, bool):
        _require(
            type(data) is kind, place, {str: "text", int: "whole", bool: "true or false"}[kind]
        )
        return data.encode(errors="replace").decode() if kind is str else data
    try:
        return date.fromisoformat(data) if kind is date else kind(data)
    except (TypeError, ValueError):
        raise InputError(f"{place.lstrip('.')} cannot be {str(data)[:40]}.") from None


def _require(holds: bool, place: str, what: str) -> None:
    if not holds:
        raise InputError(f"{place.lstrip('.') or 'it'} must be {what}.")
