"""The public interface as the manual lists it. Run this file to add its new names to the record."""

import importlib
import inspect
import json
import re
from enum import Enum
from pathlib import Path

_TESTS = Path(__file__).resolve().parents[1]
RECORD = _TESTS / "released_interface.json"


def listed():
    page = (_TESTS.parent / "docs" / "python.md").read_text("utf-8")
    rows = re.findall(r"^\| `([\w.]+)` \| (.*) \|$", page, re.M)
    return {f"heavyspot.{module}": re.findall(r"`(\w+)`", names) for module, names in rows}


def arguments(thing):
    """Their names in order, with `=` after each that may be left out; or an enum's members."""
    if isinstance(thing, type) and issubclass(thing, Enum):
        return [f"{member.name}=" for member in thing]
    if isinstance(thing, type) and issubclass(thing, Exception):
        return []
    return [
        each.name + "=" * (each.default is not each.empty)
        for each in inspect.signature(thing).parameters.values()
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def present():
    return {
        f"{module}.{name}": " ".join(arguments(getattr(importlib.import_module(module), name)))
        for module, names in listed().items()
        for name in names
    }


if __name__ == "__main__":
    recorded = json.loads(RECORD.read_text("utf-8"))
    RECORD.write_text(json.dumps(present() | recorded, indent=1) + "\n", "utf-8")
