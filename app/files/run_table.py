"""Reading a run table into a job."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...core.angles import Conventions, Phase, WeightAngles
from ...core.balancing import Condition, Job, Plane, Sensor
from ...core.errors import InputError, Notice
from .disk import TooLarge, read_whole
from .grid import Grid, Row, grids_in, grids_in_text
from .job_settings import apply_point_settings, apply_settings, is_saved_job, require_split_settings
from .limits import LARGEST_TABLE, require_job_size
from .recorded_runs import with_recordings
from .recording import RecordingOptions
from .run_table_header import Header, find_header, read_header
from .run_table_rows import Line, RowReader, gather_runs

_EXAMPLE = '"Run,Fan [g],Bearing [mm/s]"'


class NotARunTable(InputError):
    """The file has no run table's header; it may be something else that can be opened."""


@dataclass(frozen=True)
class TableOptions:
    """How to count the table's angles, where not as the table says or by default."""

    phase: Phase | None = None
    weight_angles: WeightAngles | None = None
    recordings: RecordingOptions = field(default_factory=RecordingOptions)


@dataclass(frozen=True)
class RunTable:
    job: Job
    warnings: tuple[Notice, ...] = ()
    saved_job: bool = False
    """True if saving the job over its file would lose nothing."""


def read_run_table(path: str | Path, options: TableOptions | None = None) -> RunTable:
    """A CSV, TSV or xlsx run table. Recordings that it names are measured."""
    path = Path(path)
    try:
        return _read(
            grids_in(read_whole(path, LARGEST_TABLE, "If it is a recording, measure it.")),
            path.parent,
            options or TableOptions(),
        )
    except TooLarge as error:
        raise NotARunTable(str(error)).at(str(path)) from None
    except InputError as error:
        raise error.at(str(path)) from None


def parse_run_table(text: str, options: TableOptions | None = None) -> RunTable:
    """A run table as it is pasted from a spreadsheet."""
    return _read(grids_in_text(text), Path(), options or TableOptions())


def looks_like_run_table(text: str) -> bool:
    try:
        return find_header(grids_in_text(text)) is not None
    except InputError:
        return False


def _read(grids: list[Grid], folder: Path, options: TableOptions) -> RunTable:
    # A saved job's first line shows its delimiter, whatever its names and notes hold.
    signed = [grid for grid in grids if is_saved_job(grid)]
    found = find_header([grid for grid in signed if not grid.sheet]) or find_header(grids)
    if found is None:
        if not any(grid.rows for grid in grids):
            raise NotARunTable("it is empty.")
        raise NotARunTable(
            "no row is a run table's header. That needs a Run column and a unit on each plane "
            f"and sensor, like {_EXAMPLE}."
        )
    grid, position = found
    require_split_settings(grid)
    saved = grid in signed
    header, rows = read_header(grid, position)
    require_job_size(len(header.planes), len(header.sensors), 0)
    warnings = _check_columns(grid, header, rows)
    above = grid.rows[:position] if saved else []
    job = Job(
        planes=tuple(Plane(column.name, column.unit) for column in header.planes),
        sensors=tuple(Sensor(column.name, column.unit) for column in header.sensors),
        conditions=(),
        name="" if saved or not position else _title(grid.rows[0]),
    )
    job = apply_settings(job, grid, above)
    job = replace(job, conventions=_conventions(job.conventions, header, options))
    lines = RowReader(grid, header, rows, job.conventions).lines(keep_bare=saved)
    if not lines and not saved:
        raise InputError(f"{grid.place(header.row)}: there are no runs under the header.")
    job, lines = _with_conditions(job, lines)
    runs = max(Counter(line.condition for line in lines).values(), default=0)
    require_job_size(len(job.planes), max(1, len(job.sensors)) * len(job.conditions), runs)
    if "recording" in header.roles:
        job, lines, measured = with_recordings(job, lines, folder, options.recordings)
        warnings += measured
    job = apply_point_settings(replace(job, runs=gather_runs(lines)), grid, above)
    require_job_size(len(job.planes), len(job.points), len(job.runs))
    readings = [reading for run in job.runs for reading in run.readings.values() if reading.vector]
    if readings and not saved and not any(reading.has_phase for reading in readings):
        job = replace(job, tachometer=replace(job.tachometer, fitted=False))
    is_alone = not any(other.sheet and other.rows for other in grids if other is not grid)
    whole = saved and is_alone and not warnings and "recording" not in header.roles
    return RunTable(job, tuple(warnings), whole)


def _title(row: Row) -> str:
    return (
        ", ".join(filter(None, row.cells)).lstrip("# ")
        if not row.cell(0).startswith("sep=")
        else ""
    )


def _conventions(stated: Conventions, header: Header, options: TableOptions) -> Conventions:
    says_lead = header.sensors and all(column.says_lead for column in header.sensors)
    return replace(
        stated,
        phase=options.phase or (Phase.LEAD if says_lead else stated.phase),
        weight_angles=options.weight_angles or stated.weight_angles,
    )


def _check_columns(grid: Grid, header: Header, rows: list[Row]) -> list[Notice]:
    place, warnings = grid.place(header.row), []
    for index in header.unknown:
        heading = header.row.cells[index] or f"column {index + 1}"
        cells = [row.cell(index) for row in rows if row.cell(index)]
        if any(re.fullmatch(r"[-+\d.,\s]+[@∠/][-+\d.,\s]+°?", cell) for cell in cells):
            raise InputError(
                f'{place}: "{heading}" has no known unit. Give a plane one like [g], [oz] or '
                "[g*mm], and a sensor one like [mm/s], [um], [mil] or [gn]."
            )
        if cells:
            message = f'{place}: "{heading}" has no unit of weight or vibration, and is not used.'
            warnings.append(Notice("column-ignored", message, {"column": heading}))
    if not header.planes:
        raise NotARunTable(
            f"{place}: no column is a plane. Head one with a unit of weight, like {_EXAMPLE}."
        )
    if not header.sensors and "recording" not in header.roles:
        raise InputError(
            f"{place}: no column is a sensor. Head one with a unit of vibration, like "
            f"{_EXAMPLE}, or add a Recording column. [g] is grams; for acceleration write [gn]."
        )
    return warnings


def _with_conditions(job: Job, lines: list[Line]) -> tuple[Job, list[Line]]:
    """The job with the conditions that its lines name, and the lines with one spelling of each."""

    def key(name: str) -> str:
        return name.casefold().replace(" ", "")

    known = {key(condition.name): condition for condition in job.conditions}
    for line in lines:
        if line.condition and not line.is_slow_roll:
            known.setdefault(key(line.condition), Condition.named(line.condition))
    if len(known) > 1 and "" in known:
        del known[""]
    known = known or {"": Condition()}
    first = next(iter(known.values()))
    placed = []
    for line in lines:
        if len(known) > 1 and not line.condition and not line.is_slow_roll and line.has_readings:
            raise InputError(f"{line.place}: the condition is empty. Name it in every row.")
        placed.append(replace(line, condition=known.get(key(line.condition), first).name))
    return replace(job, conditions=tuple(known.values())), placed
