"""One run's readings, pasted from a spreadsheet or an instrument's export."""

import re

from ...core.errors import InputError
from .cells import Numbers, Typed
from .grid import grids_in_text


def parse_readings(text: str) -> list[Typed | None]:
    """The values in reading order. Two columns of bare numbers are amplitudes and phases."""
    grid = grids_in_text(text)[0]
    if grid.delimiter == "," and not any(
        row.cells[1:] and _is_list(row.cells) for row in grid.rows
    ):
        grid = grids_in_text(text.replace("\n", "\t\n") + "\t")[0]  # the commas are decimal marks
    rows = [_without_label(row.cells) for row in grid.rows]
    numbers = Numbers.used_in([cell for row in rows for cell in row], grid.delimiter)
    table = [[numbers.vector(cell.rstrip("°")) for cell in row] for row in rows if row]
    values = [value for row in table for value in row]
    if not any(values):
        raise InputError("The clipboard holds no readings. Copy cells like 7.2@238 first.")
    if any(value and value.degrees is not None for value in values) or all(
        len(row) == 1 for row in table
    ):
        return values
    if any(len(row) % 2 or None in row for row in table):
        raise InputError("Paste cells like 7.2@238, or amplitudes and phases in pairs of columns.")
    return [
        size._replace(degrees=angle.size)
        for size, angle in zip(values[::2], values[1::2], strict=True)
        if size and angle
    ]


def _is_list(cells: list[str]) -> bool:
    return any("." in cell for cell in cells) or all(
        re.search("[@∠/]", cell) for cell in cells if cell
    )


def _without_label(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells = cells[:-1]
    while cells and re.match(r"[^\W\d]", cells[0]) and cells[0].lower() not in ("nan", "inf"):
        cells = cells[1:]
    return cells
