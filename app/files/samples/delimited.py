"""CSV, TSV and oscilloscopes' text exports, read a block of lines at a time."""

import warnings
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from pathlib import Path

import numpy as np

from ....core.arrays import Reals
from ....core.errors import InputError, Notice
from ..disk import encoding_of, read_bytes, reading
from ..limits import LONGEST_LINE
from .table import BLOCK, Table
from .text_layout import CLOCK, COMMENT, PREAMBLE_LINES, SPACES, find_layout, is_sample

_BLANK = ' \t\n,;|"\x00\x1a\ufeff'


def read(path: Path) -> list[Table]:
    text = _Text(path)
    layout = text.layout
    return [
        Table(
            layout.columns,
            text.blocks,
            layout.rate_hz,
            text.clock,
            place=text.place,
            notices=text.notices,
        )
    ]


class _Text:
    def __init__(self, path: Path) -> None:
        self._path, self._encoding = path, encoding_of(read_bytes(path, 2**16))
        filled = (
            (number, line) for number, line in enumerate(self._lines(), 1) if line.strip(_BLANK)
        )
        if not (head := list(islice(filled, PREAMBLE_LINES))):
            raise InputError("it is empty.")
        self.layout = find_layout([line.strip("\ufeff\n") for _, line in head])
        self._first_line, first = head[self.layout.start]
        self.notices = {notice.message: notice for notice in self.layout.notices}
        stamps = {
            k: cell for k, cell in enumerate(self.layout.samples_in(first)) if CLOCK.fullmatch(cell)
        }
        self.clock = next(iter(stamps), None)
        self._first_stamp = next(iter(stamps.values()), "")

    def blocks(self) -> Iterator[Reals]:
        number, lines = self._first_line, islice(self._lines(), self._first_line - 1, None)
        count = min(BLOCK, 64 * BLOCK // len(self.layout.columns))
        batch = list(islice(lines, count))
        while batch:
            following = list(islice(lines, 1))
            if not following:
                self._drop_unfinished(batch, number)
            values = self._quickly(batch)
            values = self._cell_by_cell(batch, number) if values is None else values
            if values.size:
                yield np.ascontiguousarray(values.T)
            number += len(batch)
            batch.clear()
            batch += following + list(islice(lines, count - 1))

    def place(self, sample: int) -> str:
        numbered = islice(enumerate(self._lines(), 1), self._first_line - 1, None)
        numbers = (number for number, line in numbered if _holds_samples(line))
        return f"line {next(islice(numbers, sample, None), '?')}"

    def _lines(self) -> Iterator[str]:
        with reading(), self._path.open(encoding=self._encoding, errors="replace") as file:
            rest = ""
            while chunk := file.read(LONGEST_LINE):
                *lines, rest = (rest + chunk).split("\n")
                if len(lines[0] if lines else rest) > LONGEST_LINE:
                    raise InputError(
                        f"a line is longer than {LONGEST_LINE} characters. Export one sample of "
                        "every channel to a line."
                    )
                yield from lines
            if rest:
                yield rest

    def _drop_unfinished(self, batch: list[str], first_number: int) -> None:
        """A logger that is stopped leaves half a line, or a word of goodbye."""
        while batch and not _holds_samples(batch[-1]):
            batch.pop()
        last = self.layout.samples_in(batch[-1]) if batch else []
        if batch and (len(last) < len(self.layout.columns) or not any(map(is_sample, last))):
            message = (
                f"Line {first_number + len(batch) - 1}, the last, is no whole row of samples and "
                "is not used."
            )
            self.notices[message] = Notice("line-ignored", message)
            batch.pop()

    def _quickly(self, lines: list[str]) -> Reals | None:
        """numpy's reader, or None where some line needs a closer look."""
        layout, width = self.layout, len(self.layout.columns)
        if not lines or self.clock is not None:
            return None
        if lines[0].rstrip().endswith(layout.delimiter):
            lines = [line.rstrip(layout.delimiter + " \n") for line in lines]
        if layout.delimiter != ",":
            lines = [line.replace(",", ".") for line in lines]
        try:
            with warnings.catch_warnings(action="ignore"):
                values = np.loadtxt(
                    lines,
                    delimiter=None if layout.delimiter == SPACES else layout.delimiter,
                    comments=None,
                    usecols=range(layout.first_cell, layout.first_cell + width)
                    if layout.has_remarks
                    else None,
                    ndmin=2,
                )
        except ValueError:
            return None
        return values if values.shape[1] == width and (np.abs(values) < 1e30).all() else None

    def _cell_by_cell(self, lines: list[str], first_number: int) -> Reals:
        rows, width = [], len(self.layout.columns)
        for number, line in enumerate(lines, first_number):
            if _holds_samples(line):
                found = self.layout.samples_in(line.lstrip("\ufeff"))
                if len(found) != width:
                    raise InputError(
                        f"line {number}: it has {len(found)} values, and the lines before it have "
                        f"{width}. Mend the line, or cut the file there."
                    )
                rows.append(
                    [self._value(cell, column, number) for column, cell in enumerate(found)]
                )
        return np.array(rows, dtype=float).reshape(-1, width)

    def _value(self, cell: str, column: int, number: int) -> float:
        try:
            if column == self.clock:
                (day, seconds), first_day = _clock_time(cell), _clock_time(self._first_stamp)[0]
                return (day - first_day) * 86400 + seconds
            if (
                abs(value := float(cell.replace(",", ".").replace("−", "-").replace("_", "?")))
                < 1e30
            ):
                return value
        except ValueError:
            pass
        what = f'"{cell[:40]}" is not a number' if cell else "the value is missing"
        name = f'"{name}"' if (name := self.layout.columns[column].name) else column + 1
        raise InputError(
            f"line {number}, column {name}: {what}. Mend the line, or cut the file there."
        )


def _holds_samples(line: str) -> bool:
    return bool(line.strip(_BLANK)) and not COMMENT.match(line)


def _clock_time(cell: str) -> tuple[int, float]:
    if not (parts := CLOCK.fullmatch(cell)):
        raise ValueError(cell)
    day = datetime.fromisoformat(parts[1]).toordinal() if parts[1] else 0
    return day, 3600 * int(parts[2]) + 60 * int(parts[3]) + float(parts[4].replace(",", "."))
