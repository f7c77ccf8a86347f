"""The large display of one plane."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from ....core.angles import Conventions, Rotation, polar
from ....core.production.machine import Encoder
from ....core.production.position import still_to_turn
from ..plots.dial import Dial
from ..plots.end_view import POSITION_REACH
from ..plots.labels import Labels
from ..plots.marks import pen, set_font
from ..theme import icon, theme
from .lettering import RIGHT, draw_card, fitted_size, write
from .readouts import Readout

_ON_THE_SPOT_DEG = 2.0
_LIMIT_REACH = 0.62
_UNIT_SCALE, _GAP = 0.4, 12
"""In the large figures; the gap between words is in hundredths of their size."""


@dataclass(frozen=True)
class _Turned(Conventions):
    """The end view of a part that has turned so far from having its mark at the tool, on top."""

    by: complex = 1

    def to_end_view(self, vector: complex) -> complex:
        return super().to_end_view(vector / self.by)


class PlanePanel(QWidget):
    """A plane's amount and angle. With an encoder, its dial turns with the part."""

    def __init__(self) -> None:
        super().__init__()
        self.readout = Readout("")
        self.to_turn: float | None = None
        """The degrees to the nearest spot, in the direction of rotation."""
        self._at_tool_deg: float | None = None
        self._beside: Sequence[Readout] = ()
        self.setMinimumSize(400, 190)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    @property
    def guidance(self) -> str:
        if self.to_turn is None:
            return ""
        if self.is_on_the_spot:
            return "ON THE SPOT"
        return f"{'Forward' if self.to_turn > 0 else 'Back'} {abs(self.to_turn):.0f}°"

    @property
    def is_on_the_spot(self) -> bool:
        return self.to_turn is not None and round(abs(self.to_turn)) <= _ON_THE_SPOT_DEG

    def show_readout(self, readout: Readout, beside: Sequence[Readout]) -> None:
        """Figures are set to the size of those `beside` it, so that neither looks the larger."""
        if (readout, beside) != (self.readout, self._beside):
            self.readout, self._beside = readout, beside
            said = [readout.title, readout.verb, *readout.figures, *readout.lines]
            self.setAccessibleName(", ".join(said))
            self.update()

    def guide(self, shaft_deg: float | None, encoder: Encoder | None) -> None:
        to_turn = at_tool = None
        if shaft_deg is not None and encoder and any(each.spots for each in self._beside):
            turns = (still_to_turn(spot, shaft_deg, encoder) for spot in self.readout.spots)
            to_turn, at_tool = min(turns, key=abs, default=None), shaft_deg - encoder.tool_deg
        if (to_turn, at_tool) != (self.to_turn, self._at_tool_deg):
            self.to_turn, self._at_tool_deg = to_turn, at_tool
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        readout, whole = self.readout, QRectF(self.rect())
        inner, unit = whole.adjusted(16, 8, -16, -8), min(whole.height(), 0.7 * whole.width()) / 100
        head, line = 15 * unit, max(17.0, 5.6 * unit)
        body = inner.adjusted(0, head + unit, 0, -2 * line - unit)
        side = min(body.height() + 30, 0.42 * inner.width())
        with QPainter(self) as painter:
            draw_card(painter, whole, "panel", "good" if self.is_on_the_spot else "line")
            top = QRectF(inner.left(), inner.top(), side, head)
            write(painter, top.adjusted(0, 0.1 * head, 0, -0.1 * head), readout.title, "muted")
            right = QRectF(inner.left() + side + 14, top.top(), inner.width() - side - 14, head)
            write(painter, right, readout.verb, readout.tone, align=RIGHT)
            guide = 0 if self._at_tool_deg is None else 11 * unit
            self._draw_dial(painter, QRectF(body.left(), body.top(), side, body.height() - guide))
            if self.guidance:
                self._draw_guidance(
                    painter, QRectF(body.left(), body.bottom() - guide, side, guide)
                )
            self._draw_figures(
                painter, QRectF(right.left(), body.top(), right.width(), body.height())
            )
            for index, text in enumerate(readout.lines, 2 - len(readout.lines)):
                box = QRectF(inner.left(), inner.bottom() - (2 - index) * line, inner.width(), line)
                write(
                    painter,
                    box,
                    text,
                    "muted",
                    False,
                    pixels=min(int(0.76 * line), fitted_size(painter, box, text, False)),
                )

    def _draw_figures(self, painter: QPainter, area: QRectF) -> None:
        """Units are set small, which leaves the width to the digits."""
        set_font(painter, 100, bold=True)
        advance = QFontMetricsF(painter.font()).horizontalAdvance

        def width_of(row: str) -> float:
            return sum(advance(word) * scale + _GAP for word, scale in _words(row))

        rows = self.readout.figures
        alike = [each.figures for each in self._beside if len(each.figures) == len(rows)]
        widest = max((width_of(row) for figures in alike for row in figures), default=1)
        height = area.height() / max(2, len(rows))
        size = min(0.9 * height, 100 * area.width() / widest)
        painter.setPen(theme().colour("good" if self.is_on_the_spot else "text"))
        for index, row in enumerate(rows):
            x = area.right() - (width_of(row) - _GAP) * size / 100
            y = area.center().y() + (index + 0.5 - len(rows) / 2) * height + 0.36 * size
            for word, scale in _words(row):
                set_font(painter, max(1, int(size * scale)), bold=True)
                painter.drawText(QPointF(x, y), word)
                x += (advance(word) * scale + _GAP) * size / 100

    def _draw_guidance(self, painter: QPainter, box: QRectF) -> None:
        assert self.to_turn is not None
        there = self.is_on_the_spot
        clockwise = (self.to_turn > 0) == (self.readout.conventions.rotation is Rotation.CLOCKWISE)
        name = "check-bold" if there else "rotate-right" if clockwise else "rotate-left"
        role, side = "good" if there else "accent", box.height()
        icon(name, role).paint(painter, QRectF(box.left(), box.top(), side, side).toRect())
        box = box.adjusted(side + 4, 0.1 * side, 0, -0.1 * side)
        write(painter, box, self.guidance, role, pixels=fitted_size(painter, box, "ON THE SPOT "))

    def _draw_dial(self, painter: QPainter, area: QRectF) -> None:
        readout, colours, usual = self.readout, theme(), self.readout.conventions
        view = _Turned(
            usual.phase, usual.weight_angles, usual.rotation, polar(1, self._at_tool_deg or 0)
        )
        dial, labels = Dial(area, view, usual.of_weights, 1.0), Labels(painter, area)
        if self._at_tool_deg is not None:
            labels.keep_clear(dial.centre - QPointF(0, dial.radius + 8), 9)
        dial.draw_grid(painter, labels, "", rings=False)
        painter.setPen(pen(colours.colour("muted")))
        painter.setBrush(colours.colour("panel"))
        hole = min(4.0, 1.8 * dial.radius / max(len(readout.positions_deg), 1))
        for degrees in readout.positions_deg:
            painter.drawEllipse(dial.point(polar(POSITION_REACH, degrees)), hole, hole)
        painter.setPen(pen(colours.colour("text"), 4))
        painter.drawLine(QLineF(dial.point(0.9), dial.point(0.99)))
        if readout.left is not None:
            self._draw_what_is_left(painter, dial, labels, readout.left)
        colour, reach = colours.colour(readout.tone), POSITION_REACH
        painter.setPen(pen(colour, max(3, 0.07 * dial.radius) / max(1, len(readout.spots) / 2)))
        painter.setBrush(colour)
        for tip in (dial.point(reach * spot / abs(spot)) for spot in readout.spots if spot):
            painter.drawLine(QLineF(dial.centre, tip))
            painter.drawEllipse(tip, 0.06 * dial.radius, 0.06 * dial.radius)
            labels.keep_clear(tip, 0.08 * dial.radius)
        set_font(painter, 10)
        for number, degrees in enumerate(readout.positions_deg, 1):
            labels.at(dial.point(polar(0.62, degrees)), str(number), colours.colour("muted"), True)
        if self._at_tool_deg is not None:
            top = dial.centre - QPointF(0, dial.radius)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.colour("accent"))
            painter.drawPolygon(
                QPolygonF([top + QPointF(x, y) for x, y in ((-11, -16), (11, -16), (0, 8))])
            )

    def _draw_what_is_left(
        self, painter: QPainter, dial: Dial, labels: Labels, left: complex
    ) -> None:
        colours, ring = theme(), pen(theme().colour("good"), 2)
        ring.setStyle(Qt.PenStyle.DashLine)
        painter.setPen(ring)
        painter.setBrush(colours.colour("good", 28))
        dial.draw_circle(painter, 0, _LIMIT_REACH)
        dot, size = dial.point(dial.kept_inside(_LIMIT_REACH * left)), 0.08 * dial.radius
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours.colour(self.readout.tone))
        painter.drawEllipse(dot, size, size)
        labels.keep_clear(dot, size)
        set_font(painter, 10)
        below = dial.centre + QPointF(0, _LIMIT_REACH * dial.radius + 9)
        labels.at(below, "limit", colours.colour("muted"), True)


def _words(row: str) -> list[tuple[str, float]]:
    return [(word, 1.0 if word[0].isdigit() else _UNIT_SCALE) for word in row.split()]
