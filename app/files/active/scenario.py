"""Scenario files: the built-in ones, the user's, and changes to single settings."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from ....core.active.scenario import Scenario
from ....core.active.table import CoefficientTable
from ....core.errors import InputError, listed
from ..disk import decode, read_bytes
from ..toml_file import TomlFile, parse_toml, read_toml
from .table import read_table

BUILT_IN = ("rigid-rotor", "estimation", "spindle", "two-balancers")
_VALUE = r"""(?:[ \t]*+(?:"(?:[^"\\\n]|\\.)*+"|[^#\s]))*+"""
_BODY = r"(?:(?![ \t]*\[).*\n?)*"


@dataclass(frozen=True, eq=False)
class ScenarioFile:
    """A scenario with its text, which edits keep as its author wrote it, comments and all."""

    toml: TomlFile
    scenario: Scenario
    path: Path | None
    tables: dict[Path, CoefficientTable]
    """The stored tables that were read for it, so that an edit need not read one again."""

    @property
    def text(self) -> str:
        return self.toml.text

    def with_text(self, text: str) -> "ScenarioFile":
        return _built(parse_toml(text), self.path, self.tables)

    def with_setting(self, table: str, key: str, value: object) -> "ScenarioFile":
        """None removes it. A refusal gives the cause alone, as the value came from no line."""
        content = self.toml.content
        entries = {k: v for k, v in {**content.get(table, {}), key: value}.items() if v is not None}
        return self._edited(_set(self.text, table, key, value), {**content, table: entries})

    def with_table(self, path: Path | None) -> "ScenarioFile":
        """Control with the table that this file now holds, or with none, a measured one."""
        return replace(self, tables={}).with_setting("table", "file", path and str(path.absolute()))

    def with_layout(self, sensors: Sequence[str], balancers: Sequence[str]) -> "ScenarioFile":
        """A stored table belongs to the old places, and is given up."""
        file = self.with_table(None).with_setting("sensors", "places", list(sensors))
        text, content = file.text, file.toml.content
        for index, place in enumerate(balancers):
            text = _set(text, "[balancer]", "place", place, index)
        pairs = zip(content["balancer"], balancers, strict=True)
        return file._edited(text, {**content, "balancer": [b | {"place": p} for b, p in pairs]})

    def moved_to(self, path: Path) -> "ScenarioFile":
        """As it must be written there, for its stored table to be found."""
        table, file = self.toml.content.get("table", {}).get("file"), self
        if table and _folder(self.path).absolute() != path.parent.absolute():
            file = self.with_setting("table", "file", str((_folder(self.path) / table).absolute()))
        return replace(file, path=path)

    def with_faults(self, faults: Sequence[Mapping[str, object]]) -> "ScenarioFile":
        wanted = {key: value for key, value in self.toml.content.items() if key != "fault"}
        bare = re.sub(rf"^[ \t]*\[\[fault\]\].*\n?{_BODY}", "", self.text, flags=re.M)
        text = "\n".join([bare.rstrip() + "\n", *(f"[[fault]]\n{_dumped(f)}" for f in faults)])
        return self._edited(text, wanted | {"fault": list(faults)} if faults else wanted)

    def _edited(self, text: str, wanted: dict[str, Any]) -> "ScenarioFile":
        """TOML can be laid out in ways that defeat an edit by line; it is then written anew."""
        try:
            toml = parse_toml(text)
        except InputError:
            toml = None
        if toml is None or toml.content != wanted:
            toml = parse_toml(_dumped(wanted))
        try:
            return _built(toml, self.path, self.tables)
        except InputError as error:
            raise InputError(str(error).partition(": ")[2] or str(error)) from None


def built_in_scenario(name: str) -> ScenarioFile:
    text = (files("heavyspot.resources") / "active" / f"{name}.toml").read_text(encoding="utf-8")
    return _built(parse_toml(text), None, {})


def read_scenario(path: Path) -> ScenarioFile:
    try:
        return _built(read_toml(path), path, {})
    except InputError as error:
        raise error.at(str(path)) from None


def is_scenario(path: Path) -> bool:
    """Whether a TOML file is meant as a scenario, even if it is malformed, and not as a rotor."""
    try:
        text = decode(read_bytes(path, 200_000))
    except InputError:
        return False
    return bool(re.search(r"^[ \t]*(?:plant[ \t]*=|\[run_up\])", text, re.M))


def _built(toml: TomlFile, path: Path | None, tables: dict[Path, CoefficientTable]) -> ScenarioFile:
    from .building import Misfit, rigid_scenario, spindle_scenario

    def stored(name: str) -> CoefficientTable:
        if (place := _folder(path) / name) not in tables:
            tables[place] = read_table(place)
        return tables[place]

    plant, name = toml.content.get("plant"), path.stem if path else "Scenario"
    try:
        if plant == "rigid-rotor":
            return ScenarioFile(toml, rigid_scenario(toml, name), path, tables)
        if plant == "spindle":
            return ScenarioFile(toml, spindle_scenario(toml, name, stored), path, tables)
    except Misfit as misfit:
        place = toml.place(misfit.where)
        raise InputError(str(misfit)).at(place) from None
    choices = listed(['plant = "rigid-rotor"', 'plant = "spindle"'], "or")
    if plant is None:
        raise InputError(f"it names no plant, so it is no scenario. Begin it with {choices}.")
    raise InputError(f"there is no such plant. Write {choices}.").at(toml.place(("plant",)))


def _folder(path: Path | None) -> Path:
    return path.parent if path else Path()


def _set(text: str, table: str, key: str, value: object, index: int = 0) -> str:
    """`text` with one line of a table changed, added or removed."""
    line = "" if value is None else _dumped({key: value}, one_line=True)
    blocks = list(re.finditer(rf"^[ \t]*\[{re.escape(table)}\].*\n?({_BODY})", text, re.M))
    if len(blocks) <= index:
        return f"{text.rstrip()}\n\n[{table}]\n{line}\n"
    block, old = blocks[index], rf"^[ \t]*{key}[ \t]*=" + (_VALUE if line else r".*\n?")
    body, found = re.subn(old, lambda _: line, block[1], count=1, flags=re.M)
    body = body if found or not line else f"{line}\n{body}"
    return text[: block.start(1)] + body + text[block.end(1) :]


def _dumped(content: Mapping[str, object], one_line: bool = False) -> str:
    import tomli_w

    text = tomli_w.dumps(dict(content))
    if one_line:
        return re.sub(r"\n *", " ", re.sub(r",?\n *(?=\])|(?<=\[)\n *", "", text)).strip()
    return text
