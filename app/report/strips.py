"""A document's blocks as strips across the page. A page breaks only between strips."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from .document import (
    INK,
    MUTED,
    RULE,
    Callout,
    Facts,
    Paragraph,
    Photos,
    Plots,
    Signatures,
)
from .paint import PLOT_SIZE, Box, Drawings, Item, Style, Text, clipped, width_of, wrapped

BODY, SMALL, STRONG = Style(12), Style(11, colour=MUTED), Style(11, bold=True)
_MOST_LINES = 12
"""In one strip, so that the longest text still breaks across pages."""


@dataclass(frozen=True)
class Strip:
    height: float
    items: Sequence[Item] = ()
    holds_next: bool = False
    """Whether the next strip must be on the same page."""
    header: Sequence["Strip"] = field(default=(), repr=False)
    """What is repeated above it if it starts a page."""


def holding(strips: Sequence[Strip]) -> list[Strip]:
    return [replace(strip, holds_next=True) for strip in strips]


def lines_at(x: float, y: float, lines: Sequence[str], style: Style) -> list[Item]:
    return [Text(x, y + n * style.leading, line, style) for n, line in enumerate(lines) if line]


def centred(middle: float, y: float, lines: Sequence[str], style: Style) -> list[Item]:
    return [
        Text(middle - width_of(line, style) / 2, y + n * style.leading, line, style)
        for n, line in enumerate(lines)
    ]


def row_strips(
    cells: Sequence[Sequence[Sequence[Text]]], width: float, pad: float, ground: str = ""
) -> list[Strip]:
    """A ruled row. Each cell is a list of lines, and each line a list of pieces."""
    leading = max((piece.style.leading for c in cells for line in c for piece in line), default=15)
    count, strips = max(1, *map(len, cells)), []
    for first in range(0, count, _MOST_LINES):
        last = min(first + _MOST_LINES, count)
        top = pad * (first == 0)
        height = top + (last - first) * leading + pad * (last == count)
        items: list[Item] = [Box(0, 0, width, height, ground)] if ground else []
        for cell in cells:
            for n, line in enumerate(cell[first:last]):
                items += [replace(piece, y=top + n * leading) for piece in line if piece.text]
        items += [Box(0, height - 0.6, width, 0.6, RULE)] * (last == count)
        strips.append(Strip(height, items))
    return strips


def text_strips(text: str, style: Style, width: float, x: float = 0) -> list[Strip]:
    """A line each. Neither the first nor the last is left alone on a page."""
    lines = wrapped(text, style, width)
    return [
        Strip(
            style.leading,
            lines_at(x, 0, [line], style),
            n in (0, len(lines) - 2) and n < len(lines) - 1,
        )
        for n, line in enumerate(lines)
    ]


def paragraph_strips(paragraph: Paragraph, width: float) -> list[Strip]:
    return text_strips(paragraph.text, SMALL if paragraph.small else BODY, width)


def callout_strips(callout: Callout, width: float) -> list[Strip]:
    tone, pad = callout.tone, 9 if callout.headline else 5
    head = Style(17, True, tone.ink)
    strips = [Strip(pad, holds_next=True)]
    if callout.headline:
        strips += holding([*text_strips(callout.headline, head, width - 28, 16), Strip(2)])
    body = text_strips(callout.text, BODY, width - 28, 16)
    strips += [*(holding(body) if len(body) <= _MOST_LINES else body), Strip(pad)]
    # Grounds overlap a little, or a viewer would show a hairline between them.
    return [
        replace(
            strip,
            items=[
                Box(0, 0, width, strip.height + 1, tone.wash),
                Box(0, 0, 4, strip.height + 1, tone.ink),
                *strip.items,
            ],
        )
        for strip in strips
    ]


def facts_strips(facts: Facts, width: float) -> Iterator[Strip]:
    pitch, names = (width + 18) / facts.columns, Style(12, colour=MUTED)
    indent = max(84, 12 + max(width_of(name, names) for name, _ in facts.pairs))
    indent = min(indent, 0.4 * pitch)
    for first in range(0, len(facts.pairs), facts.columns):
        cells = []
        for place, (name, value) in enumerate(facts.pairs[first : first + facts.columns]):
            for text, style, x, room in (
                (name, names, 0, indent - 8),
                (str(value), BODY, indent, pitch - 18 - indent),
            ):
                lines = wrapped(text, style, room)
                cells.append([[Text(place * pitch + x, 0, line, style)] for line in lines])
        yield from row_strips(cells, width, 3.5)


def plots_strips(block: Plots, width: float, drawings: Drawings) -> list[Strip]:
    """Three abreast, or two where that leaves none alone."""
    count = len(block.plots)
    abreast = 2 if count == 4 else min(count, 3)
    pitch = width / max(abreast, 2)
    wide = min(pitch - 8, (1.12 if count <= 2 else 1) * PLOT_SIZE[0])
    high, strips = wide * PLOT_SIZE[1] / PLOT_SIZE[0], []
    for first in range(0, count, abreast):
        plots = block.plots[first : first + abreast]
        titles = [clipped(plot.title, STRONG, pitch - 12, 2) for plot in plots]
        top = 5 + STRONG.leading * max(map(len, titles))
        items: list[Item] = []
        for place, (plot, title) in enumerate(zip(plots, titles, strict=True)):
            middle = width / 2 + (place - (len(plots) - 1) / 2) * pitch
            items += centred(middle, 2, title, STRONG)
            items.append(Box(middle - wide / 2, top, wide, high, drawings[plot]))
        strips.append(Strip(top + high + 6, items))
    if block.caption:
        strips[-1:] = [*holding(strips[-1:]), *text_strips(block.caption, SMALL, width)]
    return strips


def photos_strips(block: Photos, width: float) -> Iterator[Strip]:
    room = (width - 18) / 2
    for first in range(0, len(block.photos), 2):
        items: list[Item] = []
        height = 0.0
        for place, (bitmap, caption) in enumerate(block.photos[first : first + 2]):
            x, (wide, high) = place * (room + 18), bitmap.fitted(room, 270)
            lines = clipped(caption, SMALL, room, _MOST_LINES)
            items += [Box(x, 0, wide, high, bitmap), *lines_at(x, high + 4, lines, SMALL)]
            height = max(height, high + 12 + SMALL.leading * len(lines))
        yield Strip(height, items)


def signatures_strip(block: Signatures, width: float) -> Strip:
    pitch = (width + 36) / 2
    items: list[Item] = []
    most = 0
    for place, (role, name) in enumerate(block.lines):
        x, room = place * pitch, pitch - 36 - 100
        lines = wrapped(name, BODY, pitch - 36)[:_MOST_LINES]
        items += [Box(x, 34, room, 0.8, INK), Box(x + room + 12, 34, 88, 0.8, INK)]
        items += [Text(x, 38, role, SMALL), Text(x + room + 12, 38, "Date", SMALL)]
        items += lines_at(x, 54, lines, BODY)
        most = max(most, len(lines) * bool(name))
    return Strip(54 + most * BODY.leading, items)
