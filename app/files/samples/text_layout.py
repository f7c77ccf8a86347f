"""How the samples lie in a text file: where they start, what parts them, and what they are."""

import csv
import re
from dataclasses import dataclass

from ....core.errors import InputError, Notice
from ..grid import DELIMITERS, split_heading, tidy
from .table import Column, rate_from

_NUMBER = re.compile(r"[-+−]?(?:(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?|nan|inf)", re.I)
CLOCK = re.compile(
    r"(?:(\d{4}-\d\d-\d\d)[T ])?(\d?\d):(\d\d):(\d\d(?:[.,]\d+)?)(?:Z|[+-]\d\d:?\d\d)?"
)
COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/A)")
PREAMBLE_LINES = 300
_CONFIRMING_LINES = 8
SPACES = " "


_UNIT = re.compile(
    r"[\[(].*[\])]|[mµun]?[sV]|sec|seconds?|sequence|volts?|g|[mµu]?m(/s\^?[2²]?)?|mils?|in/s|-|",
    re.I,
)


@dataclass(frozen=True)
class Layout:
    start: int
    """Which of the lines looked at holds the first samples."""
    delimiter: str
    columns: tuple[Column, ...]
    first_cell: int = 0
    has_remarks: bool = False
    """Whether lines may have other cells than the samples'."""
    rate_hz: float | None = None
    notices: tuple[Notice, ...] = ()

    def samples_in(self, line: str) -> list[str]:
        found = cells(line, self.delimiter)[self.first_cell :]
        return found[: len(self.columns)] if self.has_remarks else found


def find_layout(lines: list[str]) -> Layout:
    """From a file's first lines, the empty ones left out."""
    if lines[0].lstrip('"').startswith("Record Length") and len(cells(lines[0], ",")) == 5:
        return _tektronix(lines)
    start, delimiter, width = _layout(lines)
    above = [
        [tidy(cell) for cell in cells(line.lstrip("#% "), delimiter)] for line in lines[:start][-2:]
    ]
    rate = None
    if len(above) == 2 and above[0][-2:] == ["Start", "Increment"] and is_sample(above[1][-1]):
        rate, above = (
            rate_from(float(above[1][-1].replace(",", "."))),
            [row[:-2] for row in above],
        )  # Rigol's
    columns = _columns(above, delimiter, width, start == 1)
    first = [cells(line, delimiter) for line in lines[start:][:_CONFIRMING_LINES]]
    filled = max(index + 1 for row in first for index, cell in enumerate(row) if is_sample(cell))
    notices = (
        Notice("column-ignored", f'Column "{column.name}" holds no samples, and is not used.')
        for column in columns[filled:]
    )
    return Layout(start, delimiter, columns[:filled], 0, filled < width, rate, tuple(notices))


def _tektronix(lines: list[str]) -> Layout:
    """Its settings stand beside the first samples, and not above them."""
    stated = {row[0]: row[1] for row in (cells(line, ",") for line in lines) if len(row) > 1}
    return Layout(
        0,
        ",",
        (Column("time", "s"), Column(stated.get("Source", ""), stated.get("Vertical Units", ""))),
        3,
        True,
    )


def _columns(
    above: list[list[str]], delimiter: str, width: int, is_only_header: bool
) -> tuple[Column, ...]:
    if is_only_header and delimiter == "," and 1 < len(above[-1]) < width:
        raise InputError(
            f"the header has {len(above[-1])} cells and the samples have {width}. Give every "
            "column a heading; with decimal commas, separate the cells by semicolons."
        )
    if (
        len(above) == 2
        and len(above[0]) == width
        and 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in above[1]) > len(above[1])
    ):
        units = [cell.strip("[]()-") for cell in above[1]] + [""] * width
        return tuple(map(Column, above[0], units))
    if above and len(above[-1]) >= width and (len(above[-1]) == width or delimiter != SPACES):
        return tuple(Column(name, split_heading(name)[1]) for name in above[-1][:width])
    return (Column(),) * width


def cells(line: str, delimiter: str) -> list[str]:
    line = line.strip() if delimiter == SPACES else line
    if '"' in line:
        line = re.sub(r"\s+", " ", line) if delimiter == SPACES else line
        found = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
    else:
        found = line.split(None if delimiter == SPACES else delimiter)
    found = [cell.strip() for cell in found]
    while found and not found[-1]:
        found.pop()
    return found


def is_sample(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or CLOCK.fullmatch(cell))


def _layout(lines: list[str]) -> tuple[int, str, int]:
    """Where the samples start, what separates them, and how many stand in a line."""
    for start, line in enumerate(lines):
        for delimiter in DELIMITERS + SPACES:
            found = cells(line, delimiter)
            if len(found) < 2 or 2 * sum(map(is_sample, found)) <= len(found):
                continue
            below = [cells(other, delimiter) for other in lines[start + 1 :][:_CONFIRMING_LINES]]
            alike = sum(
                len(row) >= sum(map(is_sample, found)) and is_sample(row[0]) for row in below
            )
            is_heading = start == 0 and not all(map(is_sample, found))
            if 2 * alike >= len(below) and not is_heading and not _numbers_columns(found, below):
                return start, delimiter, len(found)
    raise InputError(
        "it has no columns of numbers. A recording needs a tachometer column and at least one "
        "vibration column, separated by commas, semicolons, tabs or spaces."
    )


def _numbers_columns(found: list[str], below: list[list[str]]) -> bool:
    """Whether this is a heading of "0,1,2" or "1,2,3" above decimal samples."""
    counts = [[str(first + i) for i in range(len(found))] for first in (0, 1)]
    return found in counts and any("." in cell for row in below[:1] for cell in row)
