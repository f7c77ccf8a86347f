"""A table of instantaneous coefficients as CSV: one row for each speed, sensor and balancer."""

from pathlib import Path

import numpy as np

from ....core.active.samples import RPM
from ....core.active.table import CoefficientTable
from ....core.angles import degrees_of, polar
from ....core.errors import InputError, listed
from ....core.units import STANDARD_GRAVITY
from ..cells import Numbers
from ..disk import TooLarge, read_whole, write_bytes
from ..grid import Grid, Row, as_text, grids_in

MOST_BYTES, MOST_ROWS = 20 * 2**20, 100_000
HEADINGS = ("Speed [rpm]", "Sensor", "Balancer", "Amplitude [gn per g*mm]", "Lag [deg]")
COEFFICIENT_UNIT = STANDARD_GRAVITY / 1e-6
"""One gn per g·mm, in SI."""
_MOST_NAMES, _LARGEST = 24, 1e9
_FEWER = "Build it at fewer speeds."


def write_table(path: Path, table: CoefficientTable) -> None:
    rows: list[list[str | float]] = [list(HEADINGS)]
    for (speed, sensor, balancer), coefficient in np.ndenumerate(table.coefficients):
        rpm, size = RPM * table.speeds[speed], abs(coefficient) / COEFFICIENT_UNIT
        names = table.sensors[sensor], table.balancers[balancer]
        rows.append(
            [float(f"{rpm:.9g}"), *names, float(f"{size:.7g}"), round(degrees_of(coefficient), 4)]
        )
    write_bytes(path, as_text(rows, ",").encode("utf-8-sig"))


def read_table(path: Path) -> CoefficientTable:
    try:
        return table_in(read_whole(path, MOST_BYTES, _FEWER))
    except InputError as error:
        raise error.at(str(path)) from None


def table_in(content: bytes) -> CoefficientTable:
    """From CSV, or from the workbook that a spreadsheet made of it."""
    try:
        grid, columns, rows = _find_header(grids_in(content))
    except TooLarge:
        raise InputError(f"it has too many rows: {MOST_ROWS} is the most. {_FEWER}") from None
    if len(rows) > MOST_ROWS:
        raise InputError(f"it has {len(rows)} rows, and {MOST_ROWS} is the most. {_FEWER}")
    figures = [row.cell(columns[k]) for row in rows[:2000] for k in (0, 3, 4)]
    numbers = Numbers.used_in(figures, grid.delimiter)
    found: dict[tuple[float, str, str], complex] = {}
    for row in rows:
        cells, values = [row.cell(column) for column in columns], []
        for index, (heading, cell) in enumerate(zip(HEADINGS, cells, strict=True)):
            try:
                if not cell:
                    raise InputError("it is empty. Fill it in, or build the table again.")
                if index not in (1, 2):
                    values.append(_number(numbers, cell, signed=index == 4))
            except InputError as error:
                raise error.at(f"{grid.place(row)}, {heading}") from None
        if (key := (values[0], cells[1], cells[2])) in found:
            raise InputError(f"{_words(*key)} is there twice. Keep one.").at(grid.place(row))
        found[key] = polar(values[1] * COEFFICIENT_UNIT, values[2])
    speeds = sorted({key[0] for key in found})
    sensors, balancers = (tuple(dict.fromkeys(str(key[k]) for key in found)) for k in (1, 2))
    if len(speeds) < 2:
        raise InputError("it has fewer than two speeds, so nothing can be interpolated.")
    if max(len(sensors), len(balancers)) > _MOST_NAMES:
        raise InputError(f"it names more than {_MOST_NAMES} sensors or balancers.")
    coefficients = []
    for key in ((rpm, s, b) for rpm in speeds for s in sensors for b in balancers):
        if key not in found:
            raise InputError(f"{_words(*key)} is missing. Every speed needs every pair.")
        coefficients.append(found[key])
    shaped = np.reshape(coefficients, (len(speeds), len(sensors), len(balancers)))
    return CoefficientTable(sensors, balancers, np.array(speeds) / RPM, shaped)


def _number(numbers: Numbers, cell: str, signed: bool) -> float:
    value = numbers.number(cell)
    if value < 0 and not signed:
        raise InputError(f"{value:g} is negative, which no speed or amplitude can be.")
    if abs(value) > _LARGEST:
        raise InputError(f"{value:g} is too large. Check its unit.")
    return value


def _find_header(grids: list[Grid]) -> tuple[Grid, list[int], list[Row]]:
    wanted = [heading.casefold() for heading in HEADINGS]
    for grid in grids:
        for index, row in enumerate(grid.rows[:20]):
            cells = [cell.casefold() for cell in row.cells]
            if set(wanted) <= set(cells):
                return grid, [cells.index(heading) for heading in wanted], grid.rows[index + 1 :]
    raise InputError(f"it is no coefficient table, which has the columns {listed(HEADINGS)}.")


def _words(rpm: float, sensor: str, balancer: str) -> str:
    return f'the coefficient at {rpm:g} rpm from "{balancer}" to "{sensor}"'
