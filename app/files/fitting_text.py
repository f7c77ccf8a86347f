"""A plane's positions, stock and existing weights, as lists typed in one line."""

import re
from collections.abc import Sequence

from ...core.angles import Sense, degrees_of, polar
from ...core.balancing.fitting import even_positions
from ...core.errors import InputError
from ...core.units import GRAM, Quantity, Unit
from .cells import Numbers, vector_cell, weight_from

_MOST_POSITIONS, _MOST_SIZES = 720, 40
_NUMBERS = Numbers(point=True)


def mass_unit(unit: Unit) -> Unit:
    """The unit of the pieces for a plane whose weights are in `unit`."""
    if unit.quantity is Quantity.MASS:
        return unit
    return Unit("oz") if unit.symbol.startswith(("oz", "lb")) else GRAM


def numbers_from(text: str) -> list[float]:
    """Sizes above zero."""
    numbers = [_NUMBERS.number(item) for item in _items(text)]
    if any(number <= 0 for number in numbers) or len(numbers) > _MOST_SIZES:
        raise InputError(f"give up to {_MOST_SIZES} sizes above zero, like 5, 10, 20.")
    return numbers


def numbers_text(numbers: Sequence[float], digits: int = 6) -> str:
    return ", ".join(f"{number:.{digits}g}" for number in numbers)


def positions_from(text: str, sense: Sense) -> tuple[float, ...]:
    """From "16", "16@11.25" for a first one off the mark, or each position's angle in turn."""
    items = _items(text)
    if len(items) == 1:
        count, first, _ = _NUMBERS.vector(items[0]) or (0.0, 0.0, None)
        if not (count.is_integer() and 2 <= count <= _MOST_POSITIONS):
            raise InputError(
                f"give their number, from 2 to {_MOST_POSITIONS}, or each one's angle, like 0, "
                "100, 220."
            )
        angles = even_positions(int(count), first or 0.0)
    else:
        angles = tuple(_NUMBERS.degrees(item) % 360 for item in items)
    if len(set(angles)) < len(angles) or len(angles) > _MOST_POSITIONS:
        raise InputError("two positions have the same angle, or there are too many.")
    return tuple(round(degrees_of(sense.vector(1, angle)), 9) % 360 for angle in angles)


def positions_text(positions: Sequence[float], sense: Sense, digits: int = 6) -> str:
    angles = [round(sense.degrees(polar(1, angle)), 9) % 360 for angle in positions]
    if not angles:
        return ""
    even = even_positions(len(angles), angles[0])
    if all(
        abs((angle - other + 180) % 360 - 180) < 1e-6
        for angle, other in zip(angles, even, strict=True)
    ):
        return f"{len(angles)}@{angles[0]:.{digits}g}".removesuffix("@0")
    return numbers_text(angles, digits)


def blocked_from(text: str, count: int) -> frozenset[int]:
    """From numbers and ranges, like "3, 7-9"."""
    blocked: set[int] = set()
    for item in _items(re.sub(r"\s*[-–]\s*", "-", text)):
        ends = re.fullmatch(r"(\d{1,4})(?:-(\d{1,4}))?", item)
        if not ends or not 1 <= int(ends[1]) <= int(ends[2] or ends[1]) <= count:
            known = f"They are numbered 1 to {count}" if count else "Give the positions first"
            raise InputError(f'"{item}" is no position. {known}.')
        blocked.update(range(int(ends[1]), int(ends[2] or ends[1]) + 1))
    return frozenset(blocked)


def existing_from(text: str, unit: Unit, sense: Sense) -> tuple[complex, ...]:
    items = _items(re.sub(r"\s*([@∠/])\s*", r"\1", text))
    return tuple(filter(None, (weight_from(_NUMBERS.vector(item), unit, sense) for item in items)))


def existing_text(weights: Sequence[complex], unit: Unit, sense: Sense, digits: int = 5) -> str:
    return ", ".join(vector_cell(weight, unit, sense, digits) for weight in weights)


def _items(text: str) -> list[str]:
    return [item for item in re.split(r"[,;\s]+", text) if item]
