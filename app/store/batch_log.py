"""Results as a table for a spreadsheet, one row a part."""

from collections.abc import Sequence
from datetime import datetime

from ...core.errors import InputError
from ..files.grid import as_text, as_workbook
from .results import Result

KINDS = {"xlsx": "Excel workbook", "csv": "Comma-separated text"}
_HEADINGS = (
    *("Batch", "No.", "Serial", "Rotor type", "Time", "Operator", "Source", "Result"),
    *("Corrections", "Speed [rpm]", "Tolerance", "Unit", "Angles"),
)
_OF_A_PLANE = (
    *("name", "first", "first [°]", "final", "final [°]", "final ± 95 %", "limit"),
    "residual check",
)
_MOST_ROWS = 1_048_575


def time_text(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds):%Y-%m-%d %H:%M:%S}"


def log_content(results: Sequence[Result], kind: str) -> bytes:
    """Oldest first, as a file with this ending."""
    if kind not in KINDS or (kind == "xlsx" and len(results) > _MOST_ROWS):
        raise InputError(f"End the log's name with .csv, or .xlsx for up to {_MOST_ROWS} parts.")
    planes = max((len(result.part.rotor.planes) for result in results), default=0)
    headings = [*_HEADINGS, *(f"Plane {n + 1} {h}" for n in range(planes) for h in _OF_A_PLANE)]
    rows = [_row(result) for result in sorted(results, key=lambda result: result.id)]
    table = [headings, *(row + [""] * (len(headings) - len(row)) for row in rows)]
    if kind == "xlsx":
        return as_workbook(table, "Batch log")
    return as_text(table, ",").encode("utf-8-sig")


def _row(result: Result) -> list[str | float]:
    part, rotor = result.part, result.part.rotor
    first, last = part.measurements[0], part.measurements[-1]
    unit, sense = rotor.unbalance_unit, rotor.conventions.of_weights

    def size(unbalance: complex) -> float:
        return float(f"{abs(unbalance) / unit.si:.5g}")

    row: list[str | float] = [
        *(result.batch.name, part.number, part.serial, rotor.name, time_text(last.when)),
        *(part.operator, "SIMULATED" if result.batch.is_simulated else "measured"),
        *(part.outcome.value, part.corrections, round(last.rpm, 1), rotor.tolerance_name),
        *(unit.name, f"heavy spot, {sense.caption}"),
    ]
    for index, judged in enumerate(part.verdicts()):
        row.append(judged.plane)
        for unbalance in (first.unbalances[index], last.unbalances[index]):
            row += [size(unbalance), round(sense.degrees(unbalance), 1) % 360]
        row += [size(judged.radius_95), size(judged.permissible)]
        row.append(size(part.checks[index].residual) if part.checks else "")
    return row
