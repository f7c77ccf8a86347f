"""A document as an xlsx workbook. Numbers are numbers, and no text is ever a formula."""

import io
import math
import textwrap
from collections.abc import Mapping, Sequence
from unicodedata import east_asian_width

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

from .document import (
    INK,
    MUTED,
    RULE,
    SHADE,
    SIMULATED,
    Amount,
    Bitmap,
    Block,
    Callout,
    Cell,
    Document,
    Facts,
    Mark,
    Paragraph,
    Photos,
    Plot,
    Plots,
    Signatures,
    Table,
    Tone,
    printable,
)

_FIRST_WIDTH, _WIDTH, _SPAN = 30, 14, 8
"""Columns' widths in letters, and how many of them a paragraph spans."""
_POINTS, _PIXELS = 13.5, 18
"""The height of a line."""
_MOST_LINES, _MOST_LETTERS = 30, 1500


def as_report_workbook(document: Document, plots: Mapping[Plot, Bitmap]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.title = document.name
    book.properties.creator = printable(document.letterhead.company) or "heavyspot"
    sheets: dict[str, _Sheet] = {}
    for section in document.sections:
        if section.sheet not in sheets:
            sheets[section.sheet] = _Sheet(book.create_sheet(section.sheet), document, not sheets)
        sheet = sheets[section.sheet]
        if section.title:
            sheet.paragraph(section.title, _font(13, True, Tone.PLAIN.ink))
        for block in section.blocks:
            sheet.add(block, plots)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _font(points: int = 10, bold: bool = False, colour: str = INK) -> Font:
    return Font(name="Arial", size=points, bold=bold, color=colour[1:])


_BODY, _SMALL, _HEADING = _font(), _font(colour=MUTED), _font(bold=True, colour=MUTED)
_RULED = Border(bottom=Side("thin", color=RULE[1:]))


class _Picture(Image):
    """One whose size is known, which saves openpyxl an imaging library."""

    def __init__(self, bitmap: Bitmap, width: float, height: float) -> None:
        self._content, self.format = bitmap.content, bitmap.kind
        self.width, self.height = map(round, bitmap.fitted(width, height))

    def _data(self) -> bytes:
        return self._content


class _Sheet:
    """Filled from the top down."""

    def __init__(self, sheet: Worksheet, document: Document, first: bool) -> None:
        self._sheet, self._row = sheet, 1
        head = document.letterhead
        sheet.sheet_view.showGridLines = False
        sheet.sheet_format.defaultColWidth = _WIDTH
        sheet.column_dimensions["A"].width = _FIRST_WIDTH
        sheet.page_setup.paperSize = 1 if head.paper == "letter" else 9
        sheet.page_setup.fitToHeight = int(document.one_page)
        sheet.page_setup.fitToPage = True
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        if document.simulated:
            self.paragraph(SIMULATED, _font(bold=True, colour=Tone.WARNING.ink), Tone.WARNING.wash)
        if first:
            if head.logo:
                self._pictures([(head.logo, "")], 200, 58)
            self.paragraph(head.company, _font(12, bold=True))
            self.paragraph(head.address, _SMALL)
            self.paragraph(document.title, _font(18, bold=True))
            self.paragraph(document.subject, _font(12, colour=MUTED))
        else:
            self.paragraph(document.name, _SMALL)
        self._row += 1

    def add(self, block: Block, plots: Mapping[Plot, Bitmap]) -> None:
        match block:
            case Table():
                self._table(block)
            case Facts():
                for name, value in block.pairs:
                    self._fact(name, value)
            case Paragraph():
                self.paragraph(block.text, _SMALL if block.small else _BODY)
            case Callout():
                self.paragraph(block.headline, _font(14, True, block.tone.ink), block.tone.wash)
                self.paragraph(block.text, _BODY, block.tone.wash)
            case Plots():
                self._pictures([(plots[plot], plot.title) for plot in block.plots], 280, 260)
                self.paragraph(block.caption, _SMALL)
            case Photos():
                self._pictures(block.photos, 280, 260)
            case Signatures():
                for role, name in block.lines:
                    self._fact(role, name)
                    self._fact("Signature and date", "\n")
        self._row += 1

    def paragraph(self, text: str, font: Font, ground: str = "") -> None:
        """A row for each line, and more for a very long one, since a row's height is limited."""
        for line in printable(text).split("\n") if text else ():
            for part in textwrap.wrap(line, _MOST_LETTERS) or [""]:
                self._put(1, part, font, _SPAN, ground)
                self._row += 1

    def _fact(self, name: str, value: Cell) -> None:
        self._put(1, name, _SMALL, ruled=True)
        if isinstance(value, Amount):
            self._put(2, (value.value, _format(value)), _BODY, ruled=True, side="left")
            self._put(3, value.unit, _BODY, _SPAN - 2, ruled=True)
        else:
            self._put(2, str(value), _BODY, _SPAN - 1, ruled=True)
        self._row += 1

    def _table(self, table: Table) -> None:
        self.paragraph(table.caption, _SMALL)
        columns = [
            column
            for index, heading in enumerate(table.headings)
            for column in _spread(heading, [row[index] for row in table.rows])
        ]
        # The wide first column is for names, so a table that starts with a number swaps the two.
        if table.keys > 1 and isinstance(table.rows[0][0], Amount):
            columns[:2] = columns[1::-1]
        for row in range(len(table.rows) + 1):
            for place, column in enumerate(columns, 1):
                value, side = column[row], "right" if _has_numbers(column) else "left"
                font = _font(bold=True, colour=value.tone.ink) if isinstance(value, Mark) else _BODY
                last = place == len(columns) > 1 and side == "left"
                span = max(1, _SPAN - place + 1) if last else 1
                self._put(
                    place, value, font if row else _HEADING, span, SHADE * (not row), True, side
                )
            self._row += 1

    def _pictures(self, pictures: Sequence[tuple[Bitmap, str]], width: int, height: int) -> None:
        for first in range(0, len(pictures), 3):
            tallest, titled = 0, any(title for _, title in pictures)
            for (bitmap, title), (column, span) in zip(
                pictures[first:], ((1, 2), (3, 3), (6, 3)), strict=False
            ):
                if titled:
                    self._put(column, title, _HEADING, span)
                picture = _Picture(bitmap, width, height)
                self._sheet.add_image(picture, f"{chr(64 + column)}{self._row + titled}")
                tallest = max(tallest, picture.height)
            self._row += titled
            self._sheet.row_dimensions[self._row].height = (tallest + 8) * _POINTS / _PIXELS
            self._row += 1

    def _put(
        self,
        column: int,
        value: "_Value",
        font: Font,
        span: int = 1,
        ground: str = "",
        ruled: bool = False,
        side: str = "left",
    ) -> None:
        cell = self._sheet.cell(self._row, column)
        cell.font, cell.alignment = (
            font,
            Alignment(side, "top", wrap_text=True, indent=side == "left" and column > 1),
        )  # pyright: ignore[reportArgumentType]
        if isinstance(value, tuple):
            cell.value, cell.number_format = value  # pyright: ignore[reportAttributeAccessIssue]
        elif text := printable(str(value)):
            cell.value, cell.data_type = text, "s"  # pyright: ignore[reportAttributeAccessIssue]
            cell.quotePrefix = text[0] in "=+-@"  # so that it stays text when it is edited
            self._make_room(
                text, (_FIRST_WIDTH if column == 1 else _WIDTH) + _WIDTH * (span - 1), font
            )
        if ground:
            cell.fill = PatternFill("solid", fgColor=ground[1:])
        if ruled:
            cell.border = _RULED
        if span > 1:
            self._sheet.merge_cells(None, self._row, column, self._row, column + span - 1)

    def _make_room(self, text: str, letters: int, font: Font) -> None:
        """No spreadsheet fits a row to merged cells by itself."""
        scale = (font.size or 10) / 10
        lengths = (
            sum(1 + (east_asian_width(x) in "WF") for x in line) for line in text.split("\n")
        )
        lines = sum(max(1, math.ceil(length * scale / (letters - 1))) for length in lengths)
        row = self._sheet.row_dimensions[self._row]
        row.height = max(row.height or 0, min(lines * scale, _MOST_LINES) * _POINTS + 2)


_Value = str | Mark | tuple[float, str]
"""A number comes with its format."""


def _has_numbers(column: Sequence[_Value]) -> bool:
    return any(isinstance(value, tuple) for value in column)


def _spread(heading: str, cells: Sequence[Cell]) -> list[list[_Value]]:
    """A column, headed, with units, angles and remarks each taken into a column of their own."""
    amounts = [cell if isinstance(cell, Amount) else None for cell in cells]
    units = {amount.unit for amount in amounts if amount}
    shared = next(iter(units)) if len(units) == 1 else ""
    columns: list[list[_Value]] = [
        [
            f"{heading} [{shared}]" if shared else heading,
            *((c.value, _format(c)) if isinstance(c, Amount) else c for c in cells),
        ]
    ]
    beside: dict[str, list[_Value]] = {
        "Unit": [a.unit if a and not shared else "" for a in amounts],
        "Angle [°]": [(a.degrees, "0.0") if a and a.degrees is not None else "" for a in amounts],
        "Remark": [a.remark if a else "" for a in amounts],
    }
    return columns + [[name, *values] for name, values in beside.items() if any(values)]


def _format(amount: Amount) -> str:
    """To show the figures that the other formats print. The cell keeps them all."""
    if "e" in amount.number:
        return "0.00E+00"
    decimals = len(amount.number.partition(".")[2])
    return f"0.{'0' * decimals}" if decimals else "0"
