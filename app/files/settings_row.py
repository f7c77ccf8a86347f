"""A row of settings: its kind, and then cells of `key=value`."""

from enum import Enum
from typing import TypeVar

from ...core.errors import InputError, listed
from .cells import Numbers
from .grid import Row

Choice = TypeVar("Choice", bound=Enum)


def settings_row(kind: str, **fields: object) -> list[str]:
    def text(value: object) -> object:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, Enum):
            return value.value
        return f"{value:.12g}" if isinstance(value, float) else value

    return [kind, *(f"{key}={text(v)}" for key, v in fields.items() if v is not None and v != "")]


class Fields:
    """A row's `key=value` cells."""

    def __init__(self, row: Row) -> None:
        pairs = (cell.partition("=") for cell in row.cells[1:])
        self._values = {key.strip().lower(): value.strip() for key, _, value in pairs}

    def text(self, key: str) -> str:
        return self._values.get(key, "")

    def number(self, key: str, zero: bool = False) -> float | None:
        if not (text := self.text(key)):
            return None
        try:
            value = Numbers().number(text.replace(",", "."))
        except InputError as error:
            raise error.at(key) from None
        if value < 0 or (value == 0 and not zero):
            raise InputError(f"{key} is {text}, and must be above zero.")
        return value

    def whole(self, key: str, zero: bool = False) -> int | None:
        value = self.number(key, zero)
        if value is not None and not value.is_integer():
            raise InputError(f"{key} is {value:g}, and must be a whole number.")
        return None if value is None else int(value)

    def choice(self, key: str, choices: type[Choice]) -> Choice | None:
        text = self.text(key).lower()
        if text and text not in (names := [choice.value for choice in choices]):
            raise InputError(f'{key} is "{text}", and must be {listed(names, "or")}.')
        return choices(text) if text else None

    def flag(self, key: str, default: bool = False) -> bool:
        if (text := self.text(key).lower()) not in ("", "yes", "no"):
            raise InputError(f'{key} is "{text}", and must be yes or no.')
        return text == "yes" if text else default

    def metres(self, key: str, signed: bool = False) -> float | None:
        """A length that is written in millimetres."""
        text = self.text(key)
        value = Numbers().number(text) if signed and text else self.number(key)
        return None if value is None else value / 1000

    def names(self, name: str, key: str = "name") -> bool:
        return self.text(key).casefold() == name.casefold()


def millimetres(metres: float | None) -> float | None:
    return None if metres is None else 1000 * metres
