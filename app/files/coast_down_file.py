"""A coast-down from a file: a run table with a row for each speed, or a recording."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...core.errors import InputError, listed
from ...core.rotor import Rotor
from ...core.rotor.coast_down import CoastDown
from ...core.rotor.validity import name_key
from ...core.signal.runup import RunUp
from ...core.units import Unit
from .recording import read_recording
from .run_table import NotARunTable, TableOptions, read_run_table

_MOST_TABLE_BYTES = 2_000_000


def read_coast_down(path: Path, rotor: Rotor, options: TableOptions | None = None) -> CoastDown:
    """Its sensors are matched to the model's by name."""
    options = options or TableOptions()
    if path.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx") and not (
        path.is_file() and path.stat().st_size > _MOST_TABLE_BYTES
    ):
        try:
            job = read_run_table(path, options).job
        except NotARunTable:
            pass
        else:
            try:
                return CoastDown.of_job(job)
            except InputError as error:
                raise error.at(str(path)) from None
    recording = read_recording(path, options.recordings)
    sweep = recording.run_up()
    try:
        return _matched(sweep, recording.bare_names, recording.units, rotor)
    except InputError as error:
        raise error.at(str(path)) from None


def _matched(
    sweep: RunUp, names: Sequence[str], units: Sequence[Unit | None], rotor: Rotor
) -> CoastDown:
    known = {name_key(sensor.name) for sensor in rotor.sensors}
    used = [index for index, name in enumerate(names) if name_key(name) in known]
    if not used:
        raise InputError(
            f"none of its channels ({listed(names)}) is named like a sensor of the model "
            f"({listed(s.name for s in rotor.sensors) or 'which has none'}). Give them the same "
            "names."
        )
    for index in used:
        if units[index] is None:
            raise InputError(f'"{names[index]}" has no unit. Head it like "{names[index]} [um]".')
    return CoastDown.of_sweep(
        replace(sweep, vectors=sweep.vectors[used]),
        [names[index] for index in used],
        [unit for index in used if (unit := units[index])],
    )
