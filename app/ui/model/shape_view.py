"""A mode's shape in motion, seen obliquely, with the orbit of every few points."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QPen, QPolygonF, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ....core.arrays import Reals, Vectors
from ....core.rotor import Rotor
from ..theme import theme

_FRAME_MS, _TURN_SECONDS, _SIDE = 40, 2.4, 52
_DEPTH = -0.36 + 0.34j
"""Where +x points on the screen; +y is up."""
_ROUND = np.exp(2j * np.pi * np.linspace(0, 1, 41))


class ShapeView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.phase, self._playing = 0.6, True
        self._rotor: Rotor | None = None
        self._z, self._shape = np.zeros(0), np.zeros((0, 2), complex)
        self._measured: list[tuple[float, int, complex]] = []
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._advance)
        self.setAccessibleName("The mode's shape")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_shape(
        self,
        rotor: Rotor | None,
        z: Reals,
        shape: Vectors,
        measured: list[tuple[float, int, complex]],
    ) -> None:
        self._rotor, self._z, self._shape, self._measured = rotor, z, shape, measured
        self.update()

    def play(self, playing: bool) -> None:
        self._playing = playing
        self._timer.start() if playing and self.isVisible() else self._timer.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self.play(self._playing)

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (rotor := self._rotor) is None:
            return
        colours, size = theme(), min(0.4 * self.height() - 8, 120)

        def points(z: Reals | float, x: Reals | float, y: Reals | float) -> list[QPointF]:
            along = _SIDE + np.divide(z, rotor.length) * (self.width() - 2 * _SIDE)
            places = (
                along + 0.5j * self.height() + size * (_DEPTH * np.asarray(x) - 1j * np.asarray(y))
            )
            return [QPointF(each.real, each.imag) for each in np.atleast_1d(places).tolist()]

        turn = np.exp(1j * self.phase)
        shaft = points(self._z, *np.real(self._shape * turn).T)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colours.colour("faint"), 1, Qt.PenStyle.DashDotLine))
            painter.drawPolyline(QPolygonF(points(np.array([0, rotor.length]), 0, 0)))
            for z, orbit, here in list(zip(self._z, self._shape, shaft, strict=True))[::4]:
                painter.setPen(colours.colour("faint", 170))
                painter.drawPolyline(QPolygonF(points(z, *np.real(np.outer(orbit, _ROUND)))))
                painter.drawLine(points(z, 0, 0)[0], here)
            painter.setPen(colours.colour("good"))
            painter.setBrush(colours.colour("good", 110))
            for bearing in rotor.bearings:
                [tip] = points(bearing.z, 0, 0)
                painter.drawPolygon(QPolygonF([tip, tip + QPointF(-7, 12), tip + QPointF(7, 12)]))
            painter.setPen(QPen(colours.colour("accent"), 3, c=Qt.PenCapStyle.RoundCap))
            painter.drawPolyline(QPolygonF(shaft))
            painter.setPen(QPen(colours.colour("warning"), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for z, way, reading in self._measured:
                # A probe knows one direction only; the other is the model's.
                both = [complex(np.interp(z, self._z, each)) for each in self._shape.T]
                both[way] = reading
                painter.drawEllipse(points(z, *np.real(np.array(both) * turn))[0], 5, 5)
            if self._measured:
                painter.drawEllipse(QPointF(self.width() - 84, self.height() - 12), 5, 5)
            self._captions(painter)

    def _captions(self, painter: QPainter) -> None:
        painter.setPen(theme().colour("muted"))
        if self._measured:
            painter.drawText(QPointF(self.width() - 73, self.height() - 8), "Measured")
        corner = QPointF(34, self.height() - 28)
        for name, way in (("x", 1.4 * _DEPTH), ("y", -1j), ("z", 1 + 0j)):
            step = QPointF(way.real, way.imag)
            painter.drawLine(corner, corner + step * 20)
            box = QRectF(0, 0, 14, 16)
            box.moveCenter(corner + step * 29)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)

    def _advance(self) -> None:
        self.phase += 2 * np.pi * _FRAME_MS / 1000 / _TURN_SECONDS
        self.update()
