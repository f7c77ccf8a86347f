"""A document set on pages, which the PDF and the window's preview both paint."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from PySide6.QtGui import QPainter

from .document import (
    MUTED,
    PAPERS,
    RULE,
    SIMULATED,
    Block,
    Callout,
    Document,
    Facts,
    Paragraph,
    Photos,
    Plots,
    Section,
    Signatures,
    Table,
    Tone,
)
from .paint import DPI, Box, Drawings, Item, Style, Text, clipped, paint, width_of
from .strips import (
    SMALL,
    Strip,
    callout_strips,
    centred,
    facts_strips,
    holding,
    lines_at,
    paragraph_strips,
    photos_strips,
    plots_strips,
    signatures_strip,
    text_strips,
)
from .table_strips import table_strips

_SIDE, _TOP, _FOOT = 52, 50, 66
_LOGO = (200, 58)
_FOOTER = Style(10, colour=MUTED)


@dataclass(frozen=True)
class Page:
    width: float
    height: float
    body: Sequence[Item]
    """Counted from the margins' corner, and painted at `scale`."""
    scale: float
    margins: Sequence[Item]

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.translate(_SIDE, _TOP)
        painter.scale(self.scale, self.scale)
        paint(painter, self.body)
        painter.restore()
        paint(painter, self.margins)


def typeset(document: Document, drawings: Drawings) -> list[Page]:
    """A document of one page is made smaller until it fits."""
    width, height = (mm / 25.4 * DPI for mm in PAPERS[document.letterhead.paper])
    scale = 1.0
    while True:
        strips = _strips(document, (width - 2 * _SIDE) / scale, drawings)
        bodies = _paginated(strips, (height - _TOP - _FOOT) / scale)
        if len(bodies) == 1 or not document.one_page:
            break
        scale *= 0.95
    return [
        Page(width, height, body, scale, _margins(document, width, height, f"{n} of {len(bodies)}"))
        for n, body in enumerate(bodies, 1)
    ]


def _paginated(strips: Iterable[Strip], height: float) -> list[list[Item]]:
    pages: list[list[Item]] = [[]]
    y = 0.0
    for group in _groups(strips, height / 2):
        if y + sum(strip.height for strip in group) > height:
            if not any(strip.items for strip in group):
                continue
            pages.append([])
            start = next(n for n, strip in enumerate(group) if strip.items)
            y, group = 0.0, [*group[start].header, *group[start:]]
        for strip in group:
            pages[-1] += [replace(item, y=item.y + y) for item in strip.items]
            y += strip.height
    return pages


def _groups(strips: Iterable[Strip], tallest: float) -> Iterator[list[Strip]]:
    """The strips that stay together."""
    group: list[Strip] = []
    for strip in strips:
        group.append(strip)
        if not strip.holds_next or sum(each.height for each in group) > tallest:
            yield group
            group = []
    yield group


def _strips(document: Document, width: float, drawings: Drawings) -> Iterator[Strip]:
    yield from _head(document, width)
    for section in document.sections:
        yield from _heading(section, width)
        for number, block in enumerate(section.blocks):
            yield Strip(8 * bool(number), holds_next=True)
            yield from _block(block, width, drawings)


def _head(document: Document, width: float) -> Iterator[Strip]:
    head = document.letterhead
    if head.logo or head.company or head.address:
        wide, high = head.logo.fitted(*_LOGO) if head.logo else (0, 0)
        strong, room = Style(14, bold=True), width - wide - 24
        company = clipped(head.company, strong, room, 4) if head.company else []
        address = clipped(head.address, SMALL, room, 6) if head.address else []
        below = strong.leading * len(company)
        items = [*lines_at(0, 0, company, strong), *lines_at(0, below, address, SMALL)]
        items += [Box(width - wide, 0, wide, high, head.logo)] if head.logo else []
        height = max(high, below + SMALL.leading * len(address)) + 9
        yield Strip(height + 12, [*items, Box(0, height, width, 1.6, Tone.PLAIN.ink)])
    yield from text_strips(document.title, Style(25, bold=True), width)
    if document.subject:
        yield from text_strips(document.subject, Style(15, colour=MUTED), width)


def _heading(section: Section, width: float) -> list[Strip]:
    if not section.title:
        return [Strip(12)]
    title = text_strips(section.title, Style(14, True, Tone.PLAIN.ink), width)
    return holding([Strip(16), *title, Strip(5)])


def _block(block: Block, width: float, drawings: Drawings) -> Iterable[Strip]:
    match block:
        case Table():
            return table_strips(block, width)
        case Facts():
            return facts_strips(block, width)
        case Paragraph():
            return paragraph_strips(block, width)
        case Callout():
            return callout_strips(block, width)
        case Plots():
            return plots_strips(block, width, drawings)
        case Photos():
            return photos_strips(block, width)
        case Signatures():
            return [signatures_strip(block, width)]


def _margins(document: Document, width: float, height: float, number: str) -> list[Item]:
    """A page that comes loose still says what it belongs to, and whether it is simulated."""
    y, room, page = height - _FOOT + 20, width - 2 * _SIDE, f"Page {number}"
    items: list[Item] = [Box(_SIDE, y - 5, room, 0.6, RULE)]
    items += lines_at(_SIDE, y, clipped(document.name, _FOOTER, room - 110, 1), _FOOTER)
    items.append(Text(width - _SIDE - width_of(page, _FOOTER), y, page, _FOOTER))
    if document.simulated:
        items.append(Box(_SIDE, _TOP - 27, room, 19, Tone.WARNING.wash))
        items += centred(width / 2, _TOP - 25, [SIMULATED], Style(11, True, Tone.WARNING.ink))
    return items
