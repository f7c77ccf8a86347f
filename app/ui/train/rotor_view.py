"""The rotor as it looks from its end, to put weights on. It shows no more than a real one would."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPolygonF

from ....core.angles import Rotation, degrees_of, polar
from ....core.balancing import Plane
from ....core.balancing.trial import weight_text
from ...training.exercise import Piece
from ..plots.dial import Dial
from ..plots.labels import Labels
from ..plots.marks import draw_arrow, draw_marker, pen, set_font
from ..plots.polar_plot import PolarPlot
from ..theme import theme

KEYS = (
    "Click the rotor to fit the weight there. Drag a fitted weight to move it, or off the rotor.\n"
    "Left and Right move your hand by 1° or one blade, Page Up and Page Down by 10°. Enter fits "
    "the weight, and Delete takes the nearest one off."
)
_REACH, _HUB, _RIM = 0.74, 0.17, 1.12
_GRIP = 11.0
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_PageDown: -10, Qt.Key.Key_PageUp: 10}
"""Clockwise."""


class RotorView(PolarPlot):
    """Angles in and out count against rotation."""

    pointed = Signal()
    chosen = Signal(float)
    moved = Signal(Piece, float)
    pulled_off = Signal(Piece)

    def __init__(self) -> None:
        super().__init__("The rotor", zooms=False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription(KEYS)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.chalked = False
        self.hand: float | None = None
        self._plane, self._series = Plane(""), 0
        self._pieces: Sequence[Piece] = ()
        self._turned: float | None = None
        self._held: tuple[Piece, QPointF] | None = None

    @property
    def hand_words(self) -> str:
        """As a protractor would say it: which way to count is the trainee's to know."""
        if self.hand is None:
            return ""
        if self.chalked:
            return f"{self.hand:.0f}° against rotation"
        clockwise = self.hand * -self._clockwise % 360
        return f"{clockwise:.0f}° clockwise, or {-clockwise % 360:.0f}° anticlockwise"

    def show_plane(self, series: int, plane: Plane, pieces: Sequence[Piece]) -> None:
        self._series, self._plane, self._pieces, self._held = series, plane, pieces, None
        self.point_at(self.hand)

    def show_turning(self, turning: bool) -> None:
        """Each call turns it on a little. It is barred round to rest with its mark on top."""
        if turning or self._turned is not None:
            self._turned = ((self._turned or 0) - 14) % 360 if turning else None
            self.update()

    def point_at(self, degrees: float | None) -> None:
        step = self._pitch
        self.hand = None if degrees is None else round(degrees / step) * step % 360
        self.pointed.emit()
        self.update()

    def place_of(self, degrees: float) -> QPointF:
        return self.dial.point(polar(_REACH, degrees))

    def dial_in(self, area: QRectF) -> Dial:
        return Dial(area, self.conventions, self.conventions.of_weights, 1.0)

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        colours = theme()
        self._draw_rotation(painter, dial, labels)
        painter.setPen(pen(colours.colour("muted"), 2))
        painter.setBrush(colours.colour("raised"))
        painter.drawEllipse(dial.centre, dial.radius, dial.radius)
        self._draw_blades(painter, dial) if self._blades else self._draw_ticks(painter, dial)
        painter.setPen(pen(colours.colour("faint"), 1.5))
        for size, role in ((_HUB, "line"), (_HUB / 2, "panel")):
            painter.setBrush(colours.colour(role))
            painter.drawEllipse(dial.centre, size * dial.radius, size * dial.radius)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours.colour("text"))
        tape = [self._at(dial, *corner) for corner in ((1, -3), (1, 3), (0.86, 0))]
        painter.drawPolygon(QPolygonF(tape))
        self._draw_hand(painter, dial)
        self._draw_pieces(painter, dial, labels)
        set_font(painter, 10, bold=True)
        if self._turned is None:
            labels.at(dial.point(1) + QPointF(0, -9), "mark", colours.colour("text"))
            self._chalk(painter, dial, labels)

    def _at(self, dial: Dial, reach: float, degrees: float) -> QPointF:
        return dial.point(polar(reach, degrees + (self._turned or 0)))

    def _draw_rotation(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        """As the arrow on a fan's casing, clear of the chalked numbers."""
        colour, reach = theme().colour("text"), 1 + 11 / dial.radius
        arc = [dial.point(polar(reach, angle)) for angle in range(-37, -54, -2)]
        painter.setPen(pen(colour, 1.5))
        painter.drawPolyline(arc[:-3])
        draw_arrow(painter, QLineF(arc[-5], arc[-1]), colour)
        set_font(painter, 11)
        labels.near(arc[4], "rotation", colour, dial.centre, gap=-3)

    def _draw_ticks(self, painter: QPainter, dial: Dial) -> None:
        painter.setPen(pen(theme().colour("faint")))
        painter.drawLines(
            [
                QLineF(
                    self._at(dial, 0.95 if angle % 30 else 0.89, angle), self._at(dial, 1, angle)
                )
                for angle in range(0, 360, 10)
            ]
        )
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(theme().colour("line"), 7))
        painter.drawEllipse(dial.centre, _REACH * dial.radius, _REACH * dial.radius)

    def _draw_blades(self, painter: QPainter, dial: Dial) -> None:
        half = min(7.0, self._pitch / 4)
        for number, angle in enumerate(self._blades, 1):
            corners = ((_HUB, -half), (0.97, -half), (0.97, half), (_HUB, half))
            painter.setPen(pen(theme().colour("faint")))
            painter.setBrush(theme().colour("line"))
            painter.drawPolygon(QPolygonF([self._at(dial, r, angle + side) for r, side in corners]))
            if number in self._plane.fitting.blocked:
                at = self._at(dial, _REACH, angle)
                painter.setPen(pen(theme().colour("bad"), 2))
                painter.drawLines([QLineF(at - d, at + d) for d in (QPointF(5, 5), QPointF(5, -5))])

    def _draw_hand(self, painter: QPainter, dial: Dial) -> None:
        if self.hand is not None and self._turned is None:
            painter.setPen(pen(theme().colour("accent"), 1.3, (3, 3)))
            painter.drawLine(QLineF(self._at(dial, _HUB, self.hand), self._at(dial, 1, self.hand)))
            draw_marker(painter, self._at(dial, _REACH, self.hand), self._series, 7, filled=False)

    def _draw_pieces(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        places = [self._at(dial, _REACH, degrees_of(piece.metal)) for piece in self._pieces]
        for place in places:
            draw_marker(painter, place, self._series, 8)
            labels.keep_clear(place, 9)
        set_font(painter, 11, bold=True)
        colour = theme().colour(theme().of_series(self._series))
        for piece, place in zip(self._pieces, places, strict=True) if self._turned is None else ():
            outside = place + (place - dial.centre)
            labels.near(place, weight_text(piece.metal, self._plane.unit), colour, outside, gap=3)

    def _chalk(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        set_font(painter, 10)
        marks = [(angle, str(number)) for number, angle in enumerate(self._blades, 1)]
        for angle, text in (marks or [(a, f"{a}°") for a in range(30, 360, 30)]) * self.chalked:
            labels.at(dial.point(polar(1 + 15 / dial.radius, angle)), text, theme().colour("muted"))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._follow(event.position())
        piece = self._piece_near(event.position())
        if event.button() is Qt.MouseButton.RightButton and piece:
            self.pulled_off.emit(piece)
        self._held = piece and (piece, event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._follow(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, self._held = self._held, None
        self._follow(event.position())
        if event.button() is not Qt.MouseButton.LeftButton:
            return
        if held is None:
            if self.hand is not None:
                self.chosen.emit(self.hand)
        elif self.hand is None:
            self.pulled_off.emit(held[0])
        elif QLineF(held[1], event.position()).length() > 3:
            self.moved.emit(held[0], self.hand)
        else:
            self.chosen.emit(self.hand)

    def leaveEvent(self, event: QEvent) -> None:
        self.point_at(None)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if not self.underMouse():
            self.point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, hand = Qt.Key(event.key()), self.hand or 0.0
        if key in _STEPS:
            step = _STEPS[key] if self._pitch == 1 else self._pitch * (1 if _STEPS[key] > 0 else -1)
            self.point_at(hand - step * self._clockwise)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            if not event.isAutoRepeat():
                self.point_at(hand)
                self.chosen.emit(hand)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self._pieces:
            self.pulled_off.emit(
                min(self._pieces, key=lambda p: self._apart(p, self.place_of(hand)))
            )
        else:
            event.ignore()

    @property
    def _blades(self) -> tuple[float, ...]:
        return self._plane.fitting.positions_deg

    @property
    def _pitch(self) -> float:
        return 360 / len(self._blades) if self._blades else 1

    @property
    def _clockwise(self) -> int:
        return 1 if self.conventions.rotation is Rotation.CLOCKWISE else -1

    def _follow(self, pointer: QPointF) -> None:
        vector = self.dial.vector(pointer)
        self.point_at(degrees_of(vector) if _HUB < abs(vector) < _RIM else None)

    def _apart(self, piece: Piece, point: QPointF) -> float:
        return QLineF(point, self.place_of(degrees_of(piece.metal))).length()

    def _piece_near(self, point: QPointF) -> Piece | None:
        return next((p for p in reversed(self._pieces) if self._apart(p, point) <= _GRIP), None)
