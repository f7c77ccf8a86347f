"""Markers and arrows. Each series has its own shape as well as its own colour."""

import cmath
import math
from functools import cache

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPen, QPixmap, QPolygonF

from ..theme import theme

_SHAPES = ((0, 0, 1.0), (4, 45, 1.25), (3, -90, 1.4), (4, 0, 1.3), (3, 90, 1.4), (5, -90, 1.2))
"""Corners (0 for a circle), the angle of the first, and a scale that evens their sizes."""


def set_font(painter: QPainter, pixels: int, bold: bool = False) -> None:
    font = QFont(painter.font())
    font.setPixelSize(pixels)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    painter.setFont(font)


def pen(colour: QColor, width: float = 1.0, dashes: tuple[float, ...] = ()) -> QPen:
    result = QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap)
    if dashes:
        result.setDashPattern(dashes)
    return result


def draw_marker(
    painter: QPainter, at: QPointF, series: int, size: float = 5.0, filled: bool = True
) -> None:
    colours = theme()
    colour = colours.colour(colours.of_series(series))
    painter.setPen(pen(colours.colour("panel"), 1) if filled else pen(colour, 1.5))
    painter.setBrush(colour if filled else colours.colour("panel"))
    corners, first, scale = _SHAPES[series % len(_SHAPES)]
    if corners:
        tips = (
            cmath.rect(size * scale, math.radians(first + 360 * k / corners))
            for k in range(corners)
        )
        painter.drawPolygon(QPolygonF([at + QPointF(tip.real, tip.imag) for tip in tips]))
    else:
        painter.drawEllipse(at, size, size)


def draw_arrow(
    painter: QPainter, line: QLineF, colour: QColor, width: float = 1.5, short_by: float = 0.0
) -> None:
    length = line.length() - short_by
    if length < 4:
        return
    along = QPointF(line.dx(), line.dy()) / line.length()
    aside, tip = QPointF(-along.y(), along.x()), line.p1() + along * length
    head = min(8.0, length)
    painter.setPen(pen(colour, width))
    painter.drawLine(QLineF(line.p1(), tip - along * head))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    base = tip - along * head
    painter.drawPolygon(QPolygonF([tip, base + aside * head * 0.42, base - aside * head * 0.42]))


def series_icon(series: int) -> QIcon:
    return _series_icon(series, theme().name)


@cache
def _series_icon(series: int, theme_name: str) -> QIcon:
    picture = QPixmap(42, 42)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(3, 3)
        draw_marker(painter, QPointF(7, 7), series)
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon
