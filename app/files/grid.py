"""Tables as rows of text cells, from and to CSV, TSV, xlsx and the clipboard."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...core.errors import InputError
from .disk import TooLarge, decode
from .limits import LARGEST_UNPACKED_TABLE, MOST_CELLS, require_unpacked_size

DELIMITERS = "\t;,|"
_BRACKETED = re.compile(r"(?P<name>.*?)[\s,_]*[\[(]\s*(?P<unit>[^\[\]()]*?)\s*[\])]")
_SPANNED = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\s[^<>]*?\bref=["']([^"']*:[^"']*)""")
_FORMULA_START = re.compile(r"'*[=+\-@\t]")


class Row(NamedTuple):
    number: int
    """The line of a text file, or the row of a sheet, from 1."""
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything."""

    rows: list[Row]
    delimiter: str = ""
    sheet: str = ""

    def place(self, row: Row) -> str:
        return f'sheet "{self.sheet}", row {row.number}' if self.sheet else f"line {row.number}"


class StoredNumber(str):
    """A sheet's numeric cell. Its decimal mark is a point, whatever the text cells use."""


def grids_in(content: bytes) -> list[Grid]:
    """Every table that the file might be: one for each sheet, or for each delimiter."""
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a locked workbook. Save it as xlsx or CSV.")
    return grids_in_text(decode(content))


def grids_in_text(text: str) -> list[Grid]:
    if max(map(text.count, DELIMITERS)) + text.count("\n") > MOST_CELLS:
        raise _too_many_cells()
    delimiters = [delimiter for delimiter in DELIMITERS if delimiter in text] or [","]
    grids = []
    for delimiter in delimiters:
        try:
            grids.append(_split(text, delimiter))
        except InputError:
            # Split at a mark that is only text, a long line is one cell, too long for csv.
            if delimiter == max(delimiters, key=text.count):
                raise
    return grids


def tidy(cell: str) -> str:
    """Without the invisible characters and odd spaces that come with pasted text."""
    return " ".join(
        re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", unicodedata.normalize("NFC", cell)).split()
    )


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit text of "Left [g]" or "Left (g)"."""
    parts = _BRACKETED.fullmatch(heading)
    return (parts["name"], parts["unit"]) if parts else (heading, "")


def as_text(rows: Sequence[Sequence[str | float]], delimiter: str) -> str:
    """Delimited text. An apostrophe keeps a spreadsheet from running a name as a formula."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [f"'{c}" if isinstance(c, str) and _FORMULA_START.match(c) else c for c in row]
        for row in rows
    )
    return text.getvalue()


def as_workbook(rows: Sequence[Sequence[str | float]], title: str) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = title
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str) and value:
                sheet.cell(number, column, ILLEGAL_CHARACTERS_RE.sub("", value)).data_type = "s"
            elif value != "":
                sheet.cell(number, column, value)
            sheet.column_dimensions[get_column_letter(column)].width = 24
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _split(text: str, delimiter: str) -> Grid:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            cells = [_unguarded(tidy(cell)) for cell in cells]
            if any(cells):
                rows.append(Row(number, cells))
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {number}: a quotation mark is never closed. Remove it.") from None
    return Grid(rows, delimiter)


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell


def _sheets(content: bytes) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        _require_modest(content)
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                load_workbook(io.BytesIO(content), data_only=only) for only in (True, False)
            )
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(
            "this is no xlsx workbook, or it is damaged. Save it as xlsx or CSV."
        ) from None
    grids, cells = [], 0
    for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True):
        # Formatting alone can reach to the sheet's last row, and only `_cells` lists what is there.
        filled = [place for place, cell in written._cells.items() if cell.value is not None]  # pyright: ignore[reportAttributeAccessIssue]
        last_row, last_column = (max(each) for each in zip((1, 1), *filled, strict=True))
        if (cells := cells + last_row * last_column) > MOST_CELLS:
            raise _too_many_cells()
        used = {"max_row": last_row, "max_col": last_column}
        table = [[_cell_text(cell.value) for cell in row] for row in sheet.iter_rows(**used)]
        for row in written.iter_rows(**used):
            for cell in row:
                # Saved by a program that did not calculate it; empty would pass for "no weight".
                if cell.data_type == "f" and cell.row and cell.column:
                    shown = sheet.cell(cell.row, cell.column)
                    if shown.data_type == "n":
                        text = _cell_text(shown.value) or str(cell.value)
                        table[cell.row - 1][cell.column - 1] = text
        for merged in (each for each in sheet.merged_cells.ranges if each.min_col <= last_column):
            for below in table[merged.min_row : merged.max_row]:
                below[merged.min_col - 1] = table[merged.min_row - 1][merged.min_col - 1]
        rows = [Row(number, cells) for number, cells in enumerate(table, 1) if any(cells)]
        grids.append(Grid(rows, sheet=sheet.title))
    return sorted(grids, key=lambda grid: grid.sheet != getattr(values.active, "title", ""))


def _require_modest(workbook: bytes) -> None:
    """openpyxl makes an object of every cell that is merged or linked, as it loads."""
    from zipfile import ZipFile

    from openpyxl.utils import range_boundaries

    with ZipFile(io.BytesIO(workbook)) as archive:
        require_unpacked_size(archive, LARGEST_UNPACKED_TABLE)
        cells = 0
        for member in archive.infolist():
            with archive.open(member) as file:
                spans = _SPANNED.findall(file.read(member.file_size))
            for left, top, right, bottom in (range_boundaries(span.decode()) for span in spans):
                cells += ((right or 2**14) - (left or 1) + 1) * ((bottom or 2**20) - (top or 1) + 1)
    if cells > MOST_CELLS // 4:
        raise TooLarge(f"it merges or links {cells} cells. Copy the runs alone to a new workbook.")


def _too_many_cells() -> TooLarge:
    return TooLarge(f"it has more than {MOST_CELLS} cells, the most for a run table.")


def _cell_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(f"{value:.15g}")
    return "" if value is None else tidy(str(value))
