"""Users' TOML files, read into pydantic models. Every refusal names its line and key."""

import difflib
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, get_args

from ...core.errors import InputError, listed
from .disk import decode, read_bytes

if TYPE_CHECKING:
    from pydantic import BaseModel

MOST_BYTES = 2_000_000
MOST_NESTING = 20

Where = Sequence[str | int]
"""The way to a value, such as `("disk", 1, "z")`: the key z of the second [[disk]]."""
Form = TypeVar("Form", bound="BaseModel")

_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^\\]|\\.)*?"""|\'\'\'.*?\'\'\'|"(?:[^"\\\n]|\\.)*"|\'[^\'\n]*\'|#[^\n]*', re.S
)
_HEADER = re.compile(r"\s*(\[\[?)([\w\s.\"'-]+)\]\]?\s*(?:#.*)?")
_KEY = re.compile(r"\s*[\"']?([\w-]+)[\"']?\s*[=.]")
_SHOULD_BE = {
    "float_type": "a number",
    "int_type": "a whole number",
    "int_from_float": "a whole number",
    "string_type": "text in quotation marks",
    "bool_type": "true or false",
    "list_type": "a list",
    "tuple_type": "a list",
    "model_type": "a table",
    "dict_type": "a table",
    "finite_number": "a finite number",
}


@dataclass(frozen=True)
class TomlFile:
    text: str
    content: dict[str, Any]

    def validated(self, form: type[Form]) -> Form:
        """The content as `form`, which should forbid extra keys."""
        from pydantic import ValidationError

        try:
            return form.model_validate(self.content)
        except ValidationError as error:
            # A mistyped key is both unknown and missing, and unknown says more.
            fault = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
            raise self._refusal(form, fault) from None

    def place(self, where: Where) -> str:
        """As in "line 12, disk 2, z". A value that is not there is placed by its table."""
        words: list[str] = []
        for step in where:
            if isinstance(step, int):
                words[-1] += f" {step + 1}"
            else:
                words.append(step[:40])
        line = self._line(tuple(where))
        return ", ".join([f"line {line}"] * bool(line) + words)

    def _line(self, where: tuple[str | int, ...]) -> int:
        counts: dict[tuple[str | int, ...], int] = {}
        table: tuple[str | int, ...] = ()
        best, depth = 0, 0
        for number, line in enumerate(self.text.split("\n"), 1):
            if header := _HEADER.fullmatch(line):
                *parents, last = (name.strip(" \t\"'") for name in header[2].split("."))
                table = ()
                for name in parents:
                    table += (name,)
                    table += (counts[table],) if table in counts else ()
                table += (last,)
                if header[1] == "[[":
                    counts[table] = counts.get(table, -1) + 1
                    table += (counts[table],)
                here = table[: len(where)]
            elif key := _KEY.match(line):
                here = (*table, key[1])
            else:
                continue
            if len(here) > depth and here == where[: len(here)]:
                best, depth = number, len(here)
        return best

    def _refusal(self, form: "type[BaseModel]", fault: Mapping[str, Any]) -> InputError:
        where, kind, value = self._in_file(fault["loc"]), fault["type"], fault["input"]
        if kind == "missing":
            message = f"{fault['loc'][-1]} is missing. Add it."
        elif kind == "extra_forbidden":
            known = _keys(form, where[:-1])
            near = difflib.get_close_matches(str(where[-1]).lower(), known, 1)
            advice = f"Is it {near[0]}?" if near else f"The keys here are {listed(known)}."
            message = f"this key is unknown. {advice}"
        elif kind in ("value_error", "assertion_error"):
            message = str(fault["ctx"]["error"])
        else:
            should = str(fault["msg"]).partition(" should ")[2].replace("'", '"')
            should = f"be {_SHOULD_BE[kind]}" if kind in _SHOULD_BE else should
            if kind == "list_type" and isinstance(value, dict):
                should = f"be headed [[{where[-1]}]], with double brackets"
            message = f"it is {_shown(value)}, and should {should or 'be something else'}."
        return InputError(message).at(self.place(where)) if where else InputError(message)

    def _in_file(self, location: Where) -> list[str | int]:
        """The steps of pydantic's location that exist, which leaves out its labels of unions."""
        where, value = [], self.content
        for step in location:
            if (isinstance(value, dict) and step in value) or (
                isinstance(value, list) and isinstance(step, int) and step < len(value)
            ):
                where.append(step)
                value = value[step]  # type: ignore[index]
        return where


def read_toml(path: Path) -> TomlFile:
    """Its errors, like those of `validated`, leave the file's name to the caller."""
    return parse_toml(read_toml_text(path))


def read_toml_text(path: Path) -> str:
    content = read_bytes(path, MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise InputError(f"it is larger than {MOST_BYTES // 10**6} MB, the most that is read.")
    try:
        return decode(content)
    except InputError:
        raise InputError("this is not a text file. Choose a TOML file.") from None


def parse_toml(text: str) -> TomlFile:
    if not text.strip():
        raise InputError("it is empty.")
    _check_nesting(text)
    try:
        return TomlFile(text, tomllib.loads(text))
    except ValueError as error:  # also Python's refusal of a number with thousands of digits
        found = re.fullmatch(
            r"(.*) \(at (line \d+, column \d+|end of document)\)", str(error), re.S
        )
        cause, place = found.groups() if found else ("a number is too long", "")
        refusal = InputError(
            f"this is not valid TOML ({cause[:1].lower()}{cause[1:80]}). Write each key once, "
            "numbers with a decimal point and no unit, and text in straight quotation marks."
        )
        raise (refusal.at(place) if place else refusal) from None


def _check_nesting(text: str) -> None:
    bare = _TEXT_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    depth = 0
    for number, line in enumerate(bare.split("\n"), 1):
        deepest = max(part.count(".") for part in re.split("[,=]", line))
        for bracket in re.findall(r"[\[\]{}]", line):
            depth += 1 if bracket in "[{" else -1
            deepest = max(deepest, depth)
        if deepest > MOST_NESTING:
            raise InputError(f"line {number}: it is nested more than {MOST_NESTING} deep.")


def _keys(form: "type[BaseModel]", where: Where) -> list[str]:
    """The keys that the table at `where` may hold."""

    def tables(annotation: Any) -> list[Any]:  # noqa: ANN401
        if hasattr(annotation, "model_fields"):
            return [annotation]
        return [table for inner in get_args(annotation) for table in tables(inner)]

    def fields(forms: list[Any]) -> dict[str, Any]:
        return {f.alias or name: f for each in forms for name, f in each.model_fields.items()}

    forms = [form]
    for step in where:
        if step in fields(forms):
            forms = tables(fields(forms)[str(step)].annotation)
    return list(fields(forms))


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else f"a list of {len(value)}"
    return f'"{value[:40]}"' if isinstance(value, str) else str(value).lower()[:40]
