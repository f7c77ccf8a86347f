"""Numbers and `amplitude@degrees`, as people type them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...core.angles import Sense
from ...core.balancing import Vibration
from ...core.errors import InputError
from ...core.units import Unit, parse_unit
from .grid import StoredNumber

LEFT_OUT = "(left out)"
_NOTHING = {"", "-", "--", "—", "n/a", "na", "none"}
_NUMBER = r"[+-]?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|[\d.,]*\d[.,]?)(?:e[+-]?\d+)?"
_VECTOR = re.compile(
    rf"(?P<size>{_NUMBER})\s*(?P<unit>[^\W\d_][^@∠<]*?)??\s*"
    rf"(?:(?:[@∠∡</]|\bat\b)\s*(?P<angle>{_NUMBER})\s*(?:[°˚o]|deg\.?|degrees?)?)?",
    re.I,
)
_THREE_DIGITS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_LARGEST = 1e12


class Typed(NamedTuple):
    size: float
    degrees: float | None
    unit: Unit | None = None


@dataclass(frozen=True)
class Numbers:
    """How one table writes decimals. It settles whether 1,234 is 1.234 or 1234."""

    point: bool = False
    comma: bool = False

    @staticmethod
    def used_in(cells: Sequence[str], delimiter: str = "") -> "Numbers":
        marks = {
            mark[-1]
            for cell in cells
            if not isinstance(cell, StoredNumber)
            for number in re.findall(r"[\d.,]*\d", _plain(cell))
            if not _THREE_DIGITS.fullmatch(number) and (mark := re.findall("[.,]", number))
        }
        semicolons = delimiter == ";" and not any("." in cell for cell in cells)
        return Numbers("." in marks, "," in marks or semicolons)

    def number(self, cell: str) -> float:
        text = cell if isinstance(cell, StoredNumber) else self._with_point(_plain(cell))
        try:
            value = float(text) if re.fullmatch(r"[\d.e+-]+", text, re.I) else math.nan
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise InputError(f'"{cell}" is not a number.')
        if abs(value) > _LARGEST or 0 < abs(value) < 1e-30:
            raise InputError(f'"{cell}" is out of range. Check the number and its unit.')
        return value

    def degrees(self, cell: str) -> float:
        bare = re.sub(r"\s*(?:[°˚º]|deg\.?|degrees?)$", "", cell, flags=re.I)
        return self.number(cell if bare == cell else bare)

    def vector(self, cell: str) -> Typed | None:
        """What the cell holds, or None for an empty one."""
        if isinstance(cell, StoredNumber):
            return Typed(self.number(cell), None)
        text = _plain(cell)
        if text.lower() in _NOTHING:
            return None
        parts = _VECTOR.fullmatch(text)
        unit = parse_unit(parts["unit"]) if parts and parts["unit"] else None
        if not parts or (parts["unit"] and not unit):
            raise InputError(
                f'"{cell}" is not a value. Write it as amplitude@degrees, like 7.2@238.'
            )
        angle = self.number(parts["angle"]) if parts["angle"] else None
        return Typed(self.number(parts["size"]), angle, unit)

    def _with_point(self, text: str) -> str:
        text = re.sub(r"(?<=\d)[ '](?=\d{3}(?!\d))", "", text)
        if _THREE_DIGITS.fullmatch(text):
            doubtful = (self.point or not self.comma) if "," in text else self.comma
            if doubtful:
                decimal = text.replace(",", ".")
                raise InputError(
                    f'"{text}" may mean {decimal} or {decimal.replace(".", "")}. Use one decimal '
                    "mark throughout, and no mark for thousands."
                )
        if grouped := re.fullmatch(r"([+-]?\d{1,3}([.,])\d{3}(?:\2\d{3})*)(?!\2)[.,](\d+)", text):
            return f"{grouped[1].replace(grouped[2], '')}.{grouped[3]}"
        return text.replace(",", ".")


def weight_from(typed: Typed | None, unit: Unit, sense: Sense) -> complex:
    """A weight in SI. A negative mass is metal removed."""
    if typed is None or typed.size == 0:
        return 0
    if typed.degrees is None:
        raise InputError(
            f"the weight has no angle. Write it as mass@degrees, like {typed.size:g}@0."
        )
    return sense.vector(typed.size * _scale(typed, unit), typed.degrees)


def reading_from(typed: Typed | None, unit: Unit, sense: Sense) -> Vibration | None:
    if typed is None:
        return None
    if typed.size < 0:
        raise InputError(
            f"the amplitude {typed.size:g} is negative. Check it against the instrument."
        )
    vector = sense.vector(typed.size * _scale(typed, unit), typed.degrees or 0)
    return Vibration(vector, has_phase=typed.degrees is not None or typed.size == 0)


def vector_cell(vector: complex, unit: Unit, sense: Sense | None, digits: int = 11) -> str:
    """The cell for an SI vector; with no `sense`, for its amplitude alone."""
    size = f"{abs(vector) / unit.si:.{digits}g}"
    return f"{size}@{round(sense.degrees(vector), digits - 3) % 360:.{digits}g}" if sense else size


def _scale(typed: Typed, unit: Unit) -> float:
    if typed.unit is None:
        return unit.si
    if typed.unit.quantity is not unit.quantity:
        raise InputError(
            f"{typed.unit.label} cannot be turned into {unit.label}. Use {unit.label}."
        )
    return Unit(typed.unit.symbol, typed.unit.amplitude or unit.amplitude).si


def _plain(cell: str) -> str:
    text = unicodedata.normalize("NFKC", cell.replace("º", "°").replace("˚", "°"))
    return re.sub("[−–]", "-", text).replace("’", "'").strip()
