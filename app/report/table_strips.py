"""A table as strips. One too wide for the page is split by columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .document import MUTED, SHADE, Amount, Cell, Mark, Table
from .paint import Style, Text, width_of, wrapped
from .strips import SMALL, Strip, holding, row_strips, text_strips

_CELL, _HEADING = Style(11), Style(11, True, MUTED)
_PAD = 6
_NAME_ROOM, _HEADING_ROOM = 130, 80
"""What a column of text, or a heading, may claim before it has to wrap."""


def table_strips(table: Table, width: float) -> Iterator[Strip]:
    least, most = zip(*(_widths(table, i) for i in range(len(table.headings))), strict=True)
    count = len(table.rows)
    for part, columns in enumerate(_parts(table, least, width)):
        widths = _shared([least[i] for i in columns], [most[i] for i in columns], width)
        heads = _row(table, table.headings, columns, widths, heading=True)
        if part:
            yield Strip(10)
        elif table.caption:
            yield from holding([*text_strips(table.caption, SMALL, width), Strip(3)])
        yield from holding(heads)
        for number, row in enumerate(table.rows):
            # At least three rows stay together at either end.
            holds = number < count - 1 and not 2 <= number < count - 3
            strips = _row(table, row, columns, widths)
            for strip in strips:
                yield replace(strip, header=heads[:1], holds_next=holds and len(strips) == 1)


def _widths(table: Table, column: int) -> tuple[float, float]:
    """The least that will do, and what would need no wrapping."""
    cells = [row[column] for row in table.rows]
    heading = table.headings[column]
    word = max((width_of(word, _HEADING) for word in heading.split()), default=0)
    figures = [_figure_width(cell) for cell in cells if isinstance(cell, Amount)]
    texts = [width_of(str(c), _style(c)) for c in cells if not isinstance(c, Amount)]
    whole = width_of(heading, _HEADING)
    least = max(
        *figures, min(max(texts, default=0), _NAME_ROOM), min(max(word, whole / 3), _HEADING_ROOM)
    )
    return least + 2 * _PAD, max(least, whole, *texts) + 2 * _PAD


def _figure_width(cell: Amount) -> float:
    figure = width_of(cell.size, _CELL)
    figure += width_of(" at 000.0°", _CELL) if cell.angle else 0
    return max(figure, width_of(f"({cell.remark})", SMALL))


def _parts(table: Table, least: Sequence[float], width: float) -> list[list[int]]:
    """The columns of each part. The parts are as even as their number allows."""
    keys, rest = list(range(table.keys)), range(table.keys, len(least))

    def packed(most: int) -> list[list[int]]:
        parts = [list(keys)]
        for column in rest:
            own = len(parts[-1]) - len(keys)
            if own and (own == most or sum(least[i] for i in (*parts[-1], column)) > width):
                parts.append(list(keys))
            parts[-1].append(column)
        return parts

    fewest = packed(len(rest))
    even = packed(-(-len(rest) // len(fewest)))
    return even if len(even) == len(fewest) else fewest


def _shared(least: Sequence[float], most: Sequence[float], width: float) -> list[float]:
    """Spare width goes first where text would wrap, and then to all columns alike."""
    wants = [high - low for low, high in zip(least, most, strict=True)]
    share = min(1.0, (width - sum(least)) / (sum(wants) or 1))
    widths = [low + share * want for low, want in zip(least, wants, strict=True)]
    spare = (width - sum(widths)) / len(widths)
    return [each + spare for each in widths]


def _row(
    table: Table,
    cells: Sequence[Cell],
    columns: Sequence[int],
    widths: Sequence[float],
    heading: bool = False,
) -> list[Strip]:
    laid, x = [], 0.0
    for column, width in zip(columns, widths, strict=True):
        cell, left, right = cells[column], x + _PAD, x + width - _PAD
        if isinstance(cell, Amount) and column in table.ranged_right:
            laid.append(_figure(cell, right))
        else:
            style = _HEADING if heading else _style(cell)
            to_right = column in table.ranged_right
            laid.append(
                [
                    [Text(right - width_of(line, style) if to_right else left, 0, line, style)]
                    for line in wrapped(str(cell), style, right - left)
                ]
            )
        x += width
    return row_strips(laid, x, 3, SHADE if heading else "")


def _figure(cell: Amount, right: float) -> list[list[Text]]:
    """Sizes and angles each stand in a column of their own."""

    def ending_at(x: float, text: str, style: Style = _CELL) -> Text:
        return Text(x - width_of(text, style), 0, text, style)

    line = (
        [
            ending_at(right - width_of("000.0°", _CELL) - 1, f"{cell.size} at "),
            ending_at(right, cell.angle),
        ]
        if cell.angle
        else [ending_at(right, cell.size)]
    )
    return [line, [ending_at(right, f"({cell.remark})", SMALL)]] if cell.remark else [line]


def _style(cell: Cell) -> Style:
    return Style(11, True, cell.tone.ink) if isinstance(cell, Mark) else _CELL
