"""Scenario files: the built-in ones, the user's, and changes to single settings."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from ....core.active.scenario import Scenario
from ....core.errors import InputError, listed
from ..disk import decode, read_bytes
from ..toml_file import TomlFile, parse_toml, read_toml

BUILT_IN = ("rigid-rotor", "estimation", "spindle", "two-balancers")
_VALUE = r"""(?:"(?:[^"\\\n]|\\.)*"|[^#\n])*?(?=[ \t]*(?:#|$))"""


@dataclass(frozen=True, eq=False)
class ScenarioFile:
    """A scenario with its text, which edits keep as its author wrote it, comments and all."""

    toml: TomlFile
    scenario: Scenario
    path: Path | None = None

    @property
    def text(self) -> str:
        return self.toml.text

    def with_text(self, text: str) -> "ScenarioFile":
        return _built(parse_toml(text), self.path)

    def with_setting(self, table: str, key: str, value: object) -> "ScenarioFile":
        """A refusal gives the cause alone, as the value came from no line of the file."""
        content = self.toml.content
        wanted = {**content, table: {**content.get(table, {}), key: value}}
        line = _dumped({key: value}, one_line=True)
        header = re.search(rf"^[ \t]*\[{table}\].*\n?((?:(?![ \t]*\[).*\n?)*)", self.text, re.M)
        if header is None:
            text = f"{self.text.rstrip()}\n\n[{table}]\n{line}\n"
        else:
            pattern = rf"^[ \t]*{key}[ \t]*={_VALUE}"
            body, found = re.subn(pattern, lambda _: line, header[1], count=1, flags=re.M)
            body = body if found else f"{line}\n{body}"
            text = self.text[: header.start(1)] + body + self.text[header.end(1) :]
        return self._edited(text, wanted)

    def with_faults(self, faults: Sequence[Mapping[str, object]]) -> "ScenarioFile":
        wanted = {key: value for key, value in self.toml.content.items() if key != "fault"}
        bare = re.sub(r"^[ \t]*\[\[fault\]\].*\n?(?:(?![ \t]*\[).*\n?)*", "", self.text, flags=re.M)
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
            return _built(toml, self.path)
        except InputError as error:
            raise InputError(str(error).partition(": ")[2] or str(error)) from None


def built_in_scenario(name: str) -> ScenarioFile:
    text = (files("heavyspot.resources") / "active" / f"{name}.toml").read_text(encoding="utf-8")
    return _built(parse_toml(text), None)


def read_scenario(path: Path) -> ScenarioFile:
    try:
        return _built(read_toml(path), path)
    except InputError as error:
        raise error.at(str(path)) from None


def is_scenario(path: Path) -> bool:
    """Whether a TOML file is meant as a scenario, even if it is malformed, and not as a rotor."""
    try:
        text = decode(read_bytes(path, 200_000))
    except InputError:
        return False
    return bool(re.search(r"^[ \t]*(?:plant[ \t]*=|\[run_up\])", text, re.M))


def _built(toml: TomlFile, path: Path | None) -> ScenarioFile:
    from .building import Misfit, rigid_scenario, spindle_scenario

    plant, name = toml.content.get("plant"), path.stem if path else "Scenario"
    try:
        if plant == "rigid-rotor":
            return ScenarioFile(toml, rigid_scenario(toml, name), path)
        if plant == "spindle":
            folder = path.parent if path else Path()
            return ScenarioFile(toml, spindle_scenario(toml, name, folder), path)
    except Misfit as misfit:
        place = toml.place(misfit.where)
        raise InputError(str(misfit)).at(place) from None
    choices = listed(['plant = "rigid-rotor"', 'plant = "spindle"'], "or")
    if plant is None:
        raise InputError(f"it names no plant, so it is no scenario. Begin it with {choices}.")
    raise InputError(f"there is no such plant. Write {choices}.").at(toml.place(("plant",)))


def _dumped(content: Mapping[str, object], one_line: bool = False) -> str:
    import tomli_w

    text = tomli_w.dumps(dict(content))
    if one_line:
        return re.sub(r"\n *", " ", re.sub(r",?\n *(?=\])|(?<=\[)\n *", "", text)).strip()
    return text
