"""Scenario files: the built-in ones, the user's, and changes to single settings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path

from ....core.active.scenario import Scenario
from ....core.active.table import CoefficientTable
from ....core.errors import InputError, listed
from ..toml_edits import with_tables, with_value, with_values
from ..toml_file import TomlFile, parse_toml, read_toml
from .table import read_table

BUILT_IN = ("rigid-rotor", "estimation", "spindle", "two-balancers")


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
        return self._edited(with_value(self.toml, table, key, value))

    def with_table(self, path: Path | None) -> "ScenarioFile":
        """Control with the table that this file now holds, or with none, a measured one."""
        return replace(self, tables={}).with_setting("table", "file", path and str(path.absolute()))

    def with_layout(self, sensors: Sequence[str], balancers: Sequence[str]) -> "ScenarioFile":
        """A stored table belongs to the old places, and is given up."""
        file = self.with_table(None).with_setting("sensors", "places", list(sensors))
        return file._edited(with_values(file.toml, "balancer", "place", balancers))

    def moved_to(self, path: Path) -> "ScenarioFile":
        """As it must be written there, for its stored table to be found."""
        table, file = self.toml.content.get("table", {}).get("file"), self
        if table and _folder(self.path).absolute() != path.parent.absolute():
            file = self.with_setting("table", "file", str((_folder(self.path) / table).absolute()))
        return replace(file, path=path)

    def with_faults(self, faults: Sequence[Mapping[str, object]]) -> "ScenarioFile":
        return self._edited(with_tables(self.toml, "fault", faults))

    def _edited(self, toml: TomlFile) -> "ScenarioFile":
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
