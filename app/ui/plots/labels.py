"""Labels that never hide each other."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ..theme import theme

_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)
"""Twelfths of a turn from the favoured side, nearest first."""
_REACHES = (9, 18, 32, 50, 74)


@dataclass(frozen=True)
class Placed:
    text: str
    box: QRectF


class Labels:
    """Draws each label in the first free place. Earlier ones win; one with no room is left off."""

    def __init__(self, painter: QPainter, bounds: QRectF) -> None:
        self.placed: list[Placed] = []
        self._painter, self._bounds = painter, bounds
        self._taken: list[QRectF] = []

    def keep_clear(self, centre: QPointF, radius: float) -> None:
        self._taken.append(QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius))

    def keep_off(self, box: QRectF) -> None:
        self._taken.append(box)

    def size(self, text: str) -> QSizeF:
        metrics = QFontMetricsF(self._painter.font())
        return QSizeF(metrics.horizontalAdvance(text) + 4, metrics.height())

    def fits(self, centre: QPointF, text: str) -> bool:
        return self._is_free(_box(centre, self.size(text)))

    def at(self, centre: QPointF, text: str, colour: QColor, backed: bool = False) -> bool:
        """Exactly here, or not at all."""
        box = _box(centre, self.size(text))
        if free := self._is_free(box):
            self._draw(box, text, colour, backed)
        return free

    def near(
        self, anchor: QPointF, text: str, colour: QColor, away_from: QPointF, gap: float = 0
    ) -> bool:
        """Beside `anchor`, with a leader line if it has to stand further off."""
        size = self.size(text)
        favoured = math.atan2(anchor.y() - away_from.y(), anchor.x() - away_from.x())
        for reach in _REACHES:
            for turn in _TURNS:
                angle = favoured + turn * math.pi / 6
                along = QPointF(math.cos(angle), math.sin(angle))
                edge = anchor + along * (reach + gap)
                spread = max(abs(along.x()), abs(along.y()))
                shift = QPointF(along.x() * size.width(), along.y() * size.height()) / (2 * spread)
                if self._is_free(box := _box(edge + shift, size)):
                    if reach > _REACHES[1]:
                        self._painter.setPen(QPen(colour, 0.7))
                        self._painter.drawLine(QLineF(anchor + along * (6 + gap), edge))
                    self._draw(box, text, colour, backed=True)
                    return True
        return False

    def _is_free(self, box: QRectF) -> bool:
        return self._bounds.contains(box) and not any(map(box.intersects, self._taken))

    def _draw(self, box: QRectF, text: str, colour: QColor, backed: bool) -> None:
        self._taken.append(box)
        self.placed.append(Placed(text, box))
        if backed:
            self._painter.setPen(Qt.PenStyle.NoPen)
            self._painter.setBrush(theme().colour("panel", 205))
            self._painter.drawRoundedRect(box, 3, 3)
        self._painter.setPen(colour)
        self._painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _box(centre: QPointF, size: QSizeF) -> QRectF:
    return QRectF(centre - QPointF(size.width(), size.height()) / 2, size)
