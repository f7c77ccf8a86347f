"""The rotor drawn to scale, from the side. A click picks a part."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from ....core.rotor import Rotor
from ..fields import plain
from ..theme import theme
from ..widgets import shortened

_SIDE, _TOP, _BOTTOM = 30, 20, 56
"""Room for the planes' names above, and for the sensors' names and the ruler below."""
_CENTRED = Qt.AlignmentFlag.AlignCenter


class Drawing(QWidget):
    picked = Signal(str, int)

    def __init__(self, rotor: Rotor) -> None:
        super().__init__()
        self.rotor, self._selected = rotor, ("", 0)
        self.areas: list[tuple[QRectF, str, int]] = []
        self._scale, self._origin = 1.0, QPointF()
        self._labels: list[QRectF] = []
        self.setAccessibleName("The rotor, to scale")
        self.setMinimumHeight(140)

    def show_rotor(self, rotor: Rotor) -> None:
        self.rotor = rotor
        self.update()

    def select(self, kind: str, index: int) -> None:
        self._selected = kind, index
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for area, kind, index in reversed(self.areas):
            if area.adjusted(-2, -2, 2, 2).contains(event.position()):
                self.picked.emit(kind, index)
                return

    def paintEvent(self, event: QPaintEvent) -> None:
        rotor, self.areas, self._labels = self.rotor, [], []
        widest = max(
            *(s.outer_diameter for s in rotor.segments), *(d.outline[0] for d in rotor.disks), 0
        )
        room = self.height() - _TOP - _BOTTOM
        self._scale = min((self.width() - 2 * _SIDE) / rotor.length, room / widest)
        self._origin = QPointF((self.width() - self._scale * rotor.length) / 2, _TOP + room / 2)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            font = painter.font()
            font.setPixelSize(11)
            painter.setFont(font)
            for draw in (self._ruler, self._metal, self._supports, self._loads, self._marks):
                draw(painter)

    def _x(self, z: float) -> float:
        return self._origin.x() + z * self._scale

    def _box(self, z: float, length: float, diameter: float) -> QRectF:
        width, height = max(length * self._scale, 1), max(diameter * self._scale, 2)
        return QRectF(
            self._x(z + length / 2) - width / 2, self._origin.y() - height / 2, width, height
        )

    def _surface(self, z: float) -> float:
        """The shaft's radius there, in pixels."""
        index = int(self.rotor.joints[1:-1].searchsorted(z))
        return max(1, self.rotor.segments[index].outer_diameter * self._scale / 2)

    def _part(
        self, painter: QPainter, kind: str, index: int, area: QRectF, colour: str, fill: int = 60
    ) -> None:
        """Get the painter ready for a part. The chosen one has a heavier line as well as colour."""
        chosen = (kind, index) == self._selected
        self.areas.append((area, kind, index))
        painter.setPen(QPen(theme().colour("accent" if chosen else colour), 2.2 if chosen else 1))
        painter.setBrush(theme().colour("accent" if chosen else colour, fill))

    def _metal(self, painter: QPainter) -> None:
        rotor = self.rotor
        for index, (z, segment) in enumerate(zip(rotor.joints, rotor.segments, strict=False)):
            box = self._box(z, segment.length, segment.outer_diameter)
            self._part(painter, "segment", index, box, "muted", 90)
            painter.drawRect(box)
            if segment.inner_diameter:
                painter.fillRect(
                    self._box(z, segment.length, segment.inner_diameter), theme().colour("panel")
                )
        for index, disk in enumerate(rotor.disks):
            diameter, thickness = disk.outline
            thickness = max(thickness, 3 / self._scale)
            box = self._box(
                disk.z - thickness / 2,
                thickness,
                max(diameter, (2 * self._surface(disk.z) + 6) / self._scale),
            )
            self._part(painter, "disk", index, box, "text", 45)
            painter.drawRoundedRect(box, 1.5, 1.5)
        painter.setPen(QPen(theme().colour("faint"), 1, Qt.PenStyle.DashDotLine))
        painter.drawLine(
            self._origin - QPointF(12, 0), QPointF(self._x(rotor.length) + 12, self._origin.y())
        )

    def _supports(self, painter: QPainter) -> None:
        for index, bearing in enumerate(self.rotor.bearings):
            x, y = self._x(bearing.z), self._origin.y() + self._surface(bearing.z)
            self._part(painter, "bearing", index, QRectF(x - 8, y, 16, 13), "good", 110)
            painter.drawPolygon(
                QPolygonF([QPointF(x, y), QPointF(x - 8, y + 13), QPointF(x + 8, y + 13)])
            )
        for index, pedestal in enumerate(self.rotor.pedestals):
            box = QRectF(
                self._x(pedestal.z) - 13, self._origin.y() + self._surface(pedestal.z) + 15, 26, 8
            )
            self._part(painter, "pedestal", index, box, "good")
            painter.drawRect(box)

    def _loads(self, painter: QPainter) -> None:
        rotor = self.rotor
        for kind, parts, lift in (
            ("eccentricity", rotor.eccentricities, 5),
            ("bow", rotor.bows, 9),
        ):
            for index, part in enumerate(parts):
                y = self._origin.y() - self._surface(part.z + part.length / 2) - lift
                box = QRectF(self._x(part.z), y - 8, part.length * self._scale, 8)
                self._part(painter, kind, index, box, "bad")
                if kind == "bow":
                    painter.drawArc(box.adjusted(0, 0, 0, 8), 0, 180 * 16)
                else:
                    painter.drawRect(box.adjusted(0, 5, 0, 0))
        for index, unbalance in enumerate(rotor.unbalances):
            box = QRectF(
                self._x(unbalance.z) - 4, self._origin.y() - self._surface(unbalance.z) - 12, 8, 8
            )
            self._part(painter, "unbalance", index, box, "bad", 220)
            painter.drawEllipse(box)

    def _marks(self, painter: QPainter) -> None:
        floor = self.height() - _BOTTOM
        for index, plane in enumerate(self.rotor.planes):
            x = self._x(plane.z)
            self._part(painter, "plane", index, QRectF(x - 14, 0, 28, _TOP), "warning")
            self._label(painter, x, [1], plane.name)
            self._leader(painter, x, _TOP - 4, self._origin.y(), Qt.PenStyle.DashLine)
        for index, sensor in enumerate(self.rotor.sensors):
            x = self._x(sensor.z)
            self._part(
                painter, "sensor", index, QRectF(x - 14, floor + 2, 28, 32), theme().series[2], 220
            )
            painter.drawRect(QRectF(x - 2.5, floor + 1, 5, 6))
            self._label(painter, x, [floor + 8, floor + 20], sensor.name)
            self._leader(painter, x, floor, self._origin.y(), Qt.PenStyle.DotLine)

    def _leader(
        self, painter: QPainter, x: float, start: float, end: float, style: Qt.PenStyle
    ) -> None:
        painter.setPen(QPen(painter.pen().color(), painter.pen().widthF(), style))
        painter.drawLine(QPointF(x, start), QPointF(x, end))

    def _label(self, painter: QPainter, x: float, lines: list[float], text: str) -> None:
        """On the first of the lines where it covers no other."""
        text = shortened(text, 16)
        width = painter.fontMetrics().horizontalAdvance(text) + 6
        for y in lines:
            box = QRectF(min(max(x - width / 2, 0), self.width() - width), y, width, 12)
            if not any(map(box.intersects, self._labels)):
                self._labels.append(box)
                painter.drawText(box.adjusted(0, -2, 0, 2), _CENTRED, text)
                return

    def _ruler(self, painter: QPainter) -> None:
        length, y = self.rotor.length, self.height() - 18
        least = 70 / self._scale
        decade = 10 ** math.floor(math.log10(least))
        step = next(decade * n for n in (1, 2, 5, 10) if decade * n >= least)
        painter.setPen(theme().colour("faint"))
        painter.drawLine(QPointF(self._x(0), y), QPointF(self._x(length), y))
        painter.setPen(theme().colour("muted"))
        for count in range(int(length / step + 1e-6) + 1):
            x = self._x(count * step)
            painter.drawLine(QPointF(x, y), QPointF(x, y + 3))
            painter.drawText(
                QRectF(x - 35, y + 3, 70, 14),
                _CENTRED,
                plain(1000 * count * step) + " mm" * (count == 0),
            )
