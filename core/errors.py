"""How bad input is refused, and how a doubtful result is flagged."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Self

__all__ = ["InputError", "Notice"]


class InputError(ValueError):
    """Input that cannot be used. The message gives the place, the cause and what to do."""

    def at(self, place: str) -> Self:
        """The same error with `place` put before it."""
        placed = type(self)(f"{place}: {self}")
        vars(placed).update(vars(self))
        return placed

    @property
    def sentence(self) -> str:
        """The message where no place stands before it."""
        return capitalised(str(self))


@dataclass(frozen=True)
class Notice:
    """A warning that goes with a result. `code` is stable; `message` is for people."""

    code: str
    message: str
    details: Mapping[str, object] = field(default_factory=dict)


def listed(names: Iterable[str], last: str = "and") -> str:
    """Names as a sentence gives them: "A, B and C"."""
    *head, tail = list(names) or [""]
    return f"{', '.join(head)} {last} {tail}" if head else tail


def counted(count: int, noun: str) -> str:
    """A count with its noun: "1 plane", "2 planes"."""
    return f"{count} {noun}" + ("" if count == 1 else "s")


def capitalised(text: str) -> str:
    """Unless it starts with what looks like a name, such as ai0 or a file's."""
    return text[:1].upper() + text[1:] if text.partition(" ")[0].isalpha() else text
