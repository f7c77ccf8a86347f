"""A table of instantaneous coefficients as CSV: one row for each speed, sensor and balancer."""

from pathlib import Path

import numpy as np

from ....core.active.samples import RPM
from ....core.active.table import CoefficientTable
from ....core.angles import degrees_of, polar
from ....core.errors import InputError, listed
from ....core.units import STANDARD_GRAVITY
from ..cells import Numbers
from ..disk import decode, read_bytes, write_bytes
from ..grid import Grid, Row, as_text, grids_in_text

MOST_BYTES = 20_000_000
HEADINGS = ("Speed [rpm]", "Sensor", "Balancer", "Amplitude [gn per g*mm]", "Lag [deg]")
COEFFICIENT_UNIT = STANDARD_GRAVITY / 1e-6
"""One gn per g·mm, in SI."""
_MOST_NAMES = 24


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
        content = read_bytes(path, MOST_BYTES + 1)
        if len(content) > MOST_BYTES:
            raise InputError(f"it is larger than {MOST_BYTES // 10**6} MB, the most that is read.")
        return parse_table(decode(content))
    except InputError as error:
        raise error.at(str(path)) from None


def parse_table(text: str) -> CoefficientTable:
    grid, columns, rows = _find_header(text)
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
                    values.append(numbers.number(cell[:100]))
                    if index != 4 and values[-1] < 0:
                        raise InputError(f"{cell} is negative.")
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


def _find_header(text: str) -> tuple[Grid, list[int], list[Row]]:
    wanted = [heading.casefold() for heading in HEADINGS]
    for grid in grids_in_text(text):
        for index, row in enumerate(grid.rows[:20]):
            cells = [cell.casefold() for cell in row.cells]
            if set(wanted) <= set(cells):
                return grid, [cells.index(heading) for heading in wanted], grid.rows[index + 1 :]
    raise InputError(f"it is no coefficient table, which has the columns {listed(HEADINGS)}.")


def _words(rpm: float, sensor: str, balancer: str) -> str:
    return f'the coefficient at {rpm:g} rpm from "{balancer}" to "{sensor}"'
