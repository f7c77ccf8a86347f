"""The large displays. Their text grows with the window, to be read from across the bay."""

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
from .words import Prompt, Readout

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ICONS = {
    "good": "check-bold",
    "bad": "close-thick",
    "warning": "alert",
    "info": "arrow-right-bold",
}
_ON_THE_SPOT_DEG = 2.0
_LEAST_PIXELS = 13
_UNIT_SCALE, _GAP = 0.4, 12
"""In the large figures; the gap between words is in hundredths of their size."""


def _fitted_size(painter: QPainter, box: QRectF, text: str, bold: bool = True) -> int:
    """The largest font, in pixels, at which the text fits the box."""
    set_font(painter, 100, bold)
    width = QFontMetricsF(painter.font()).horizontalAdvance(text) or 1
    return max(_LEAST_PIXELS, int(min(box.height() * 0.86, 98 * box.width() / width)))


def _write(
    painter: QPainter,
    box: QRectF,
    text: str,
    role: str,
    bold: bool = True,
    align: Qt.AlignmentFlag = _LEFT,
    pixels: int = 0,
) -> None:
    set_font(painter, pixels or _fitted_size(painter, box, text, bold), bold)
    painter.setPen(theme().colour(role))
    text = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, text)


def _card(painter: QPainter, box: QRectF, fill: str, edge: str) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen(theme().colour(edge), 1 if edge == "line" else 2))
    painter.setBrush(theme().colour(fill))
    painter.drawRoundedRect(box.adjusted(1, 1, -1, -1), 6, 6)


class StatusStrip(QWidget):
    """The stage in one word, what to do, and the speed. A verdict fills it with its colour."""

    def __init__(self) -> None:
        super().__init__()
        self.prompt, self.speed, self._progress = Prompt("", ""), "", 0.0
        self.setMinimumHeight(84)

    def show_state(self, prompt: Prompt, speed: str, progress: float) -> None:
        if (prompt, speed, progress) != (self.prompt, self.speed, self._progress):
            self.prompt, self.speed, self._progress = prompt, speed, progress
            self.setAccessibleName(f"{prompt.headline}. {prompt.detail}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        prompt, width, height = self.prompt, self.width(), self.height()
        tone, filled = prompt.tone.replace("info", "accent"), prompt.tone in ("good", "bad")
        ink, left = "panel" if filled else "text", 0.92 * height
        with QPainter(self) as painter:
            _card(painter, QRectF(self.rect()), tone if filled else "panel", tone)
            side = int(0.6 * height)
            picture = icon(_ICONS[prompt.tone], "panel" if filled else tone)
            picture.paint(painter, int(0.17 * height), (height - side) // 2, side, side)
            top = QRectF(left, 0.04 * height, 0.74 * width - left, 0.64 * height)
            _write(painter, top, prompt.headline, ink)
            below = QRectF(left + 2, 0.67 * height, width - left - 20, 0.24 * height)
            _write(painter, below, prompt.detail, ink, False)
            speed = QRectF(0.76 * width, 0.14 * height, 0.24 * width - 20, 0.44 * height)
            _write(painter, speed, self.speed, "panel" if filled else "muted", align=_RIGHT)
            painter.fillRect(
                QRectF(4, height - 8, (width - 8) * self._progress, 5), theme().colour("accent")
            )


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
        self._at_tool_deg = 0.0
        self.setMinimumSize(400, 190)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    @property
    def guidance(self) -> str:
        if self.to_turn is None:
            return ""
        if abs(self.to_turn) <= _ON_THE_SPOT_DEG:
            return "ON THE SPOT"
        return f"{'Forward' if self.to_turn > 0 else 'Back'} {abs(self.to_turn):.0f}°"

    def show_readout(self, readout: Readout) -> None:
        if readout != self.readout:
            self.readout = readout
            said = [readout.title, readout.verb, *readout.figures, *readout.lines]
            self.setAccessibleName(", ".join(said))
            self.update()

    def guide(self, shaft_deg: float | None, encoder: Encoder | None) -> None:
        to_turn, at_tool = None, 0.0
        if shaft_deg is not None and encoder and self.readout.spots:
            turns = (still_to_turn(spot, shaft_deg, encoder) for spot in self.readout.spots)
            to_turn, at_tool = min(turns, key=abs), shaft_deg - encoder.tool_deg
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
            _card(painter, whole, "panel", "good" if self.guidance == "ON THE SPOT" else "line")
            top = QRectF(inner.left(), inner.top(), side, head)
            _write(painter, top.adjusted(0, 0.1 * head, 0, -0.1 * head), readout.title, "muted")
            right = QRectF(inner.left() + side + 14, top.top(), inner.width() - side - 14, head)
            _write(painter, right, readout.verb, readout.tone, align=_RIGHT)
            guide = 11 * unit if readout.spots and self.guidance else 0
            self._draw_dial(painter, QRectF(body.left(), body.top(), side, body.height() - guide))
            if guide:
                self._draw_guidance(
                    painter, QRectF(body.left(), body.bottom() - guide, side, guide)
                )
            self._draw_figures(
                painter, QRectF(right.left(), body.top(), right.width(), body.height())
            )
            for index, text in enumerate(readout.lines, 2 - len(readout.lines)):
                box = QRectF(inner.left(), inner.bottom() - (2 - index) * line, inner.width(), line)
                _write(
                    painter,
                    box,
                    text,
                    "muted",
                    False,
                    pixels=min(int(0.76 * line), _fitted_size(painter, box, text, False)),
                )

    def _draw_figures(self, painter: QPainter, area: QRectF) -> None:
        """Units are set small, which leaves the width to the digits."""
        rows = [
            [(word, 1.0 if word[0].isdigit() else _UNIT_SCALE) for word in row.split()]
            for row in self.readout.figures
        ]
        height = area.height() / max(2, len(rows))
        set_font(painter, 100, bold=True)
        advance = QFontMetricsF(painter.font()).horizontalAdvance
        widths = [sum(advance(word) * scale + _GAP for word, scale in row) for row in rows]
        size = min(0.9 * height, 100 * area.width() / max(widths, default=1))
        painter.setPen(theme().colour("text"))
        for index, (row, width) in enumerate(zip(rows, widths, strict=True)):
            x = area.right() - (width - _GAP) * size / 100
            y = area.center().y() + (index + 0.5 - len(rows) / 2) * height + 0.36 * size
            for word, scale in row:
                set_font(painter, max(1, int(size * scale)), bold=True)
                painter.drawText(QPointF(x, y), word)
                x += (advance(word) * scale + _GAP) * size / 100

    def _draw_guidance(self, painter: QPainter, box: QRectF) -> None:
        assert self.to_turn is not None
        there = abs(self.to_turn) <= _ON_THE_SPOT_DEG
        clockwise = (self.to_turn > 0) == (self.readout.conventions.rotation is Rotation.CLOCKWISE)
        name = "check-bold" if there else "rotate-right" if clockwise else "rotate-left"
        role, side = "good" if there else "accent", box.height()
        icon(name, role).paint(painter, QRectF(box.left(), box.top(), side, side).toRect())
        _write(painter, box.adjusted(side + 4, 0.1 * side, 0, -0.1 * side), self.guidance, role)

    def _draw_dial(self, painter: QPainter, area: QRectF) -> None:
        readout, colours, usual = self.readout, theme(), self.readout.conventions
        view = _Turned(
            usual.phase, usual.weight_angles, usual.rotation, polar(1, self._at_tool_deg)
        )
        dial, labels = Dial(area, view, usual.of_weights, 1.0), Labels(painter, area)
        if self.to_turn is not None:
            labels.keep_clear(dial.centre - QPointF(0, dial.radius + 8), 9)
        dial.draw_grid(painter, labels, "", rings=False)
        painter.setPen(pen(colours.colour("muted")))
        painter.setBrush(colours.colour("panel"))
        hole = min(4.0, 1.8 * dial.radius / max(len(readout.positions_deg), 1))
        for degrees in readout.positions_deg:
            painter.drawEllipse(dial.point(polar(POSITION_REACH, degrees)), hole, hole)
        painter.setPen(pen(colours.colour("text"), 4))
        painter.drawLine(QLineF(dial.point(0.9), dial.point(0.99)))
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
        if self.to_turn is not None:
            top = dial.centre - QPointF(0, dial.radius)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.colour("accent"))
            painter.drawPolygon(
                QPolygonF([top + QPointF(x, y) for x, y in ((-11, -16), (11, -16), (0, 8))])
            )
