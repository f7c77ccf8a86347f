"""Writing a job as a run table."""

from pathlib import Path
from statistics import fmean

from ...core.balancing import Job, Point, Run, Sensor
from .cells import LEFT_OUT, vector_cell
from .disk import write_bytes
from .grid import as_text, as_workbook
from .job_settings import settings_rows
from .run_table_header import RADIUS_SUFFIX, SAMPLES_SUFFIX

Cells = list[str | float]


def write_run_table(job: Job, path: str | Path) -> None:
    """Save the whole job: as xlsx or TSV by the file's ending, and otherwise as CSV."""
    path = Path(path)
    rows = [*settings_rows(job), *table_rows(job)]
    if path.suffix.lower() == ".xlsx":
        content = as_workbook(rows, "Runs")
    else:
        delimiter = "\t" if path.suffix.lower() in (".tsv", ".txt") else ","
        content = as_text(rows, delimiter).encode("utf-8-sig")  # the mark tells Excel the encoding
    write_bytes(path, content)


def table_rows(job: Job) -> list[Cells]:
    """The header and the runs. Columns that would be empty throughout are left off."""
    header: Cells = [
        "Run",
        "Condition",
        *(f"{item.name} [{item.unit.name}]" for item in (*job.planes, *job.sensors)),
        "Speed [rpm]",
        "Left out",
        *(sensor.name + RADIUS_SUFFIX for sensor in job.sensors),
        "Note",
        "Signs",
        *(sensor.name + SAMPLES_SUFFIX for sensor in job.sensors),
    ]
    rows = [_row(job, run, condition) for run in job.runs for condition in _conditions(job, run)]
    always = {0, *range(2, 2 + len(job.planes) + len(job.sensors))}
    kept = [i for i in range(len(header)) if i in always or any(row[i] != "" for row in rows)]
    return [[row[index] for index in kept] for row in (header, *rows)]


def _conditions(job: Job, run: Run) -> list[str]:
    """Every condition, read or not, where another run of this name could be taken for the rest."""
    names = [condition.name for condition in job.conditions]
    if sum(other.name.casefold() == run.name.casefold() for other in job.runs) > 1:
        return names
    read = {point.condition for point in run.readings}
    return [name for name in names if name in read] or names[:1]


def _row(job: Job, run: Run, condition: str) -> Cells:
    rules = job.conventions
    readings = [run.readings.get(Point(condition, sensor.name)) for sensor in job.sensors]
    speeds = [reading.rpm for reading in readings if reading and reading.rpm]

    def reading_cell(sensor: Sensor) -> str:
        if (reading := run.readings.get(Point(condition, sensor.name))) is None:
            return ""
        cell = vector_cell(
            reading.vector, sensor.unit, rules.of_readings if reading.has_phase else None
        )
        return cell if reading.used else f"{cell} {LEFT_OUT}"

    return [
        run.name,
        condition,
        *(
            vector_cell(weight, plane.unit, rules.of_weights) if weight else ""
            for plane, weight in zip(job.planes, job.weights_of(run), strict=True)
        ),
        *map(reading_cell, job.sensors),
        round(fmean(speeds), 2) if speeds else "",
        "" if run.used else "yes",
        *(
            ""
            if not reading or reading.radius_95 is None
            else float(f"{reading.radius_95 / sensor.unit.si:.6g}")
            for sensor, reading in zip(job.sensors, readings, strict=True)
        ),
        run.note,
        run.signs,
        *(reading.samples if reading else "" for reading in readings),
    ]
