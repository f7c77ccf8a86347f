"""A rotor type on its supports, to scale along the shaft, so that a wrong a, b or c is seen."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from ....core.production.rotor_type import Dimensions, RotorType
from ..plots.labels import Labels
from ..plots.marks import draw_arrow, pen, set_font
from ..theme import theme
from ..widgets import shortened
from .sheet import in_mm

_UNKNOWN = Dimensions(1, 2, 1)


class RotorSketch(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._rotor: RotorType | None = None
        self.setFixedHeight(132)
        self.setAccessibleName("The rotor on its supports")

    def show_rotor(self, rotor: RotorType) -> None:
        self._rotor = rotor
        self.setVisible(len(rotor.planes) == 2)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (rotor := self._rotor) is None:
            return
        size, colours = rotor.dimensions or _UNKNOWN, theme()
        places = [0, size.a, size.a + size.b, size.span]
        low, high, axis = min(places), max(places), 42
        x = [36 + (place - low) / (high - low) * (self.width() - 72) for place in places]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            set_font(painter, 11)
            labels, muted = Labels(painter, QRectF(self.rect())), colours.colour("muted")
            painter.setPen(pen(colours.colour("faint"), 5))
            painter.drawLine(QLineF(min(x) - 12, axis, max(x) + 12, axis))
            painter.setPen(pen(muted))
            painter.setBrush(muted)
            for at in (x[0], x[3]):
                corners = ((0, 4), (-9, 20), (9, 20))
                painter.drawPolygon(QPolygonF([QPointF(at + dx, axis + dy) for dx, dy in corners]))
            for plane, at in zip(rotor.planes, x[1:3], strict=False):
                painter.fillRect(QRectF(at - 3, axis - 22, 6, 44), colours.colour("accent"))
                labels.at(QPointF(at, 9), shortened(plane.name, 10), colours.colour("text"))
            for index, (name, length) in enumerate(
                zip("abc", (size.a, size.b, size.c), strict=True)
            ):
                start, end, y = x[index], x[index + 1], axis + 44 + 19 * index
                draw_arrow(painter, QLineF(start, y, end, y), muted, 1)
                text = f"{name} = {in_mm(length)} mm" if rotor.dimensions else name
                middle = min(max((start + end) / 2, 44), self.width() - 44)
                labels.at(QPointF(middle, y - 9), text, colours.colour("text"))
