"""Columns of samples from delimited text."""

import csv
import re
import warnings
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from ...core.arrays import Reals
from ...core.errors import InputError, Notice
from .grid import DELIMITERS, tidy

_NUMBER = re.compile(r"[-+−]?(?:(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?|nan|inf)", re.I)
_CLOCK = re.compile(
    r"(?:(\d{4}-\d\d-\d\d)[T ])?(\d?\d):(\d\d):(\d\d(?:[.,]\d+)?)(?:Z|[+-]\d\d:?\d\d)?"
)
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/A)")
_PREAMBLE_LINES = 300
_CONFIRMING_LINES = 8
_SPACES = " "


@dataclass(frozen=True)
class Samples:
    """One row of `columns` for each column of the file. A column with no heading has ""."""

    headings: list[str]
    columns: Reals
    lines: list[int]
    """The line on which each sample stands."""
    clock: int | None
    """The column that held clock times, now seconds from the first."""
    warnings: tuple[Notice, ...]


def parse_samples(text: str) -> Samples:
    numbered = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"')]
    if not numbered:
        raise InputError("it is empty.")
    start, delimiter, width = _layout([line for _, line in numbered[:_PREAMBLE_LINES]])
    headings = _headings([line for _, line in numbered[:start]], delimiter, width)
    body = [(n, line) for n, line in numbered[start:] if not _COMMENT.match(line)]
    body, headings, notices = _without_remarks(body, headings, delimiter)
    width = len(headings)
    if len(last := _cells(body[-1][1], delimiter)) < width or not any(map(_is_sample, last)):
        message = f"Line {body.pop()[0]}, the last, is no whole row of samples and is not used."
        notices.append(Notice("line-ignored", message))
    first = _cells(body[0][1], delimiter)
    clock = next((index for index, cell in enumerate(first) if _CLOCK.fullmatch(cell)), None)
    values = None if clock is not None else _quickly(body, delimiter, width)
    if values is None:
        values = _cell_by_cell(body, delimiter, headings, clock)
    return Samples(
        headings, np.ascontiguousarray(values.T), [n for n, _ in body], clock, tuple(notices)
    )


def _without_remarks(
    body: list[tuple[int, str]], headings: list[str], delimiter: str
) -> tuple[list[tuple[int, str]], list[str], list[Notice]]:
    """Drop the columns at the right that hold words and no samples."""
    first = [_cells(line, delimiter) for _, line in body[:_CONFIRMING_LINES]]
    width = max(index + 1 for row in first for index, cell in enumerate(row) if _is_sample(cell))
    if width >= len(headings):
        return body, headings, []
    notices = [
        Notice("column-ignored", f'Column "{name}" holds no samples, and is not used.')
        for name in headings[width:]
    ]
    cut = [(n, delimiter.join(_cells(line, delimiter)[:width])) for n, line in body]
    return cut, headings[:width], notices


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.strip() if delimiter == _SPACES else line
    if '"' in line:
        line = re.sub(r"\s+", " ", line) if delimiter == _SPACES else line
        cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(None if delimiter == _SPACES else delimiter)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_sample(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _CLOCK.fullmatch(cell))


def _layout(lines: list[str]) -> tuple[int, str, int]:
    """Where the samples start, what separates them, and how many stand in a line."""
    for start, line in enumerate(lines):
        for delimiter in DELIMITERS + _SPACES:
            cells = _cells(line, delimiter)
            if len(cells) < 2 or 2 * sum(map(_is_sample, cells)) <= len(cells):
                continue
            below = [_cells(other, delimiter) for other in lines[start + 1 :][:_CONFIRMING_LINES]]
            alike = sum(
                len(row) >= sum(map(_is_sample, cells)) and _is_sample(row[0]) for row in below
            )
            is_heading = start == 0 and not all(map(_is_sample, cells))
            if 2 * alike >= len(below) and not is_heading and not _numbers_columns(cells, below):
                return start, delimiter, len(cells)
    raise InputError(
        "it has no columns of numbers. A recording needs a tachometer column and at least one "
        "vibration column, separated by commas, semicolons, tabs or spaces."
    )


def _numbers_columns(cells: list[str], below: list[list[str]]) -> bool:
    """Whether this is a heading of "0,1,2" or "1,2,3" above decimal samples."""
    counts = [[str(first + i) for i in range(len(cells))] for first in (0, 1)]
    return cells in counts and any("." in cell for row in below[:1] for cell in row)


def _headings(above: list[str], delimiter: str, width: int) -> list[str]:
    rows = [[tidy(c) for c in _cells(line.lstrip("#% "), delimiter)] for line in above[-2:]]
    if rows and delimiter == "," and 1 < len(rows[-1]) < width and len(above) == 1:
        raise InputError(
            f"the header has {len(rows[-1])} cells and the samples have {width}. Give every "
            "column a heading; with decimal commas, separate the cells by semicolons."
        )
    if len(rows) == 2 and len(rows[0]) == width and _are_units(rows[1]):
        units = [cell.strip("[]()-") for cell in rows[1]] + [""] * width
        return [
            f"{name} [{unit}]" if unit else name for name, unit in zip(rows[0], units, strict=False)
        ]
    if rows and len(rows[-1]) >= width and (len(rows[-1]) == width or delimiter != _SPACES):
        return rows[-1][:width]
    return [""] * width


def _are_units(cells: list[str]) -> bool:
    unit = r"[\[(].*[\])]|[mµu]?[sV]|sec|seconds?|volts?|g|[mµu]?m(/s\^?[2²]?)?|mils?|in/s|-|"
    return all(re.fullmatch(unit, cell, re.I) for cell in cells)


def _quickly(body: list[tuple[int, str]], delimiter: str, width: int) -> Reals | None:
    """numpy's reader, or None where some line needs a closer look."""
    lines = (line.rstrip(delimiter + " ") for _, line in body)
    if delimiter != ",":
        lines = (line.replace(",", ".") for line in lines)
    try:
        with warnings.catch_warnings(action="ignore"):
            values = np.loadtxt(
                lines, delimiter=None if delimiter == _SPACES else delimiter, comments=None, ndmin=2
            )
    except ValueError:
        return None
    return values if values.shape[1] == width and (np.abs(values) < 1e30).all() else None


def _cell_by_cell(
    body: list[tuple[int, str]], delimiter: str, headings: list[str], clock: int | None
) -> Reals:
    values = np.empty((len(body), len(headings)))
    origin = None
    for row, (number, line) in enumerate(body):
        cells = _cells(line, delimiter)
        if len(cells) != len(headings):
            raise InputError(
                f"line {number}: it has {len(cells)} values, and the lines before it have "
                f"{len(headings)}. Mend the line, or cut the file there."
            )
        for column, cell in enumerate(cells):
            try:
                if column == clock:
                    day, seconds = _clock_time(cell)
                    origin = day if origin is None else origin
                    value = (day - origin) * 86400 + seconds
                else:
                    value = float(cell.replace(",", ".").replace("−", "-").replace("_", "?"))
            except ValueError:
                value = np.nan
            if not abs(value) < 1e30:
                what = f'"{cell}" is not a number' if cell else "the value is missing"
                name = f'"{headings[column]}"' if headings[column] else column + 1
                raise InputError(
                    f"line {number}, column {name}: {what}. Mend the line, or cut the file there."
                )
            values[row, column] = value
    return values


def _clock_time(cell: str) -> tuple[int, float]:
    if not (parts := _CLOCK.fullmatch(cell)):
        raise ValueError(cell)
    day = datetime.fromisoformat(parts[1]).toordinal() if parts[1] else 0
    return day, 3600 * int(parts[2]) + 60 * int(parts[3]) + float(parts[4].replace(",", "."))
