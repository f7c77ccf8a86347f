"""Labels that never hide each other. Boxes are plain numbers, as a drag places many a frame."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from ..theme import theme

_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)
"""Twelfths of a turn from the favoured side, nearest first."""
_REACHES = (9, 18, 32, 50, 74)
_CENTRED = Qt.AlignmentFlag.AlignCenter.value

Edges = tuple[float, float, float, float]
"""Left, top, right and bottom."""


@dataclass(frozen=True)
class Placed:
    text: str
    box: QRectF


class Labels:
    """Draws each label in the first free place. Earlier ones win; one with no room is left off."""

    def __init__(self, painter: QPainter, bounds: QRectF, taken: Iterable[Edges] = ()) -> None:
        self.placed: list[Placed] = []
        self.taken = list(taken)
        self._painter, self._bounds = painter, _edges(bounds)

    def keep_clear(self, centre: QPointF, radius: float) -> None:
        self.taken.append(_around(centre.x(), centre.y(), 2 * radius, 2 * radius))

    def keep_off(self, box: QRectF) -> None:
        self.taken.append(_edges(box))

    def size(self, text: str) -> QSizeF:
        return QSizeF(*self._measure(text))

    def fits(self, centre: QPointF, text: str) -> bool:
        return self._is_free(_around(centre.x(), centre.y(), *self._measure(text)))

    def at(self, centre: QPointF, text: str, colour: QColor, backed: bool = False) -> bool:
        """Exactly here, or not at all."""
        box = _around(centre.x(), centre.y(), *self._measure(text))
        if free := self._is_free(box):
            self._draw(box, text, colour, backed)
        return free

    def near(
        self, anchor: QPointF, text: str, colour: QColor, away_from: QPointF, gap: float = 0
    ) -> bool:
        """Beside `anchor`, with a leader line if it has to stand further off."""
        (width, height), x, y = self._measure(text), anchor.x(), anchor.y()
        favoured = math.atan2(y - away_from.y(), x - away_from.x())
        for reach in _REACHES:
            for turn in _TURNS:
                angle, far = favoured + turn * math.pi / 6, reach + gap
                dx, dy = math.cos(angle), math.sin(angle)
                spread = 2 * max(abs(dx), abs(dy))
                box = _around(
                    x + dx * (far + width / spread), y + dy * (far + height / spread), width, height
                )
                if self._is_free(box):
                    if reach > _REACHES[1]:
                        self._painter.setPen(QPen(colour, 0.7))
                        self._painter.drawLine(
                            QLineF(
                                x + dx * (6 + gap), y + dy * (6 + gap), x + dx * far, y + dy * far
                            )
                        )
                    self._draw(box, text, colour, backed=True)
                    return True
        return False

    def _measure(self, text: str) -> tuple[float, float]:
        return _measure(self._painter.font().toString(), text)

    def _is_free(self, box: Edges) -> bool:
        left, top, right, bottom = box
        for other in self.taken:
            if other[0] < right and left < other[2] and other[1] < bottom and top < other[3]:
                return False
        room = self._bounds
        return room[0] <= left and room[1] <= top and right <= room[2] and bottom <= room[3]

    def _draw(self, edges: Edges, text: str, colour: QColor, backed: bool) -> None:
        box = QRectF(edges[0], edges[1], edges[2] - edges[0], edges[3] - edges[1])
        self.taken.append(edges)
        self.placed.append(Placed(text, box))
        if backed:
            self._painter.fillRect(box.toRect(), theme().colour("panel", 205))
        self._painter.setPen(colour)
        self._painter.drawText(box, _CENTRED, text)


@lru_cache(maxsize=2000)
def _measure(described: str, text: str) -> tuple[float, float]:
    font = QFont()
    font.fromString(described)
    metrics = QFontMetricsF(font)
    return metrics.horizontalAdvance(text) + 4, metrics.height()


def _around(x: float, y: float, width: float, height: float) -> Edges:
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def _edges(box: QRectF) -> Edges:
    return box.left(), box.top(), box.right(), box.bottom()
