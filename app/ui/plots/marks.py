"""Markers and arrows. Each series has its own shape as well as its own colour."""

import cmath
import math
from functools import cache

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QImage, QPainter, QPen, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from ..theme import theme

_SHAPES = ((0, 0, 1.0), (4, 45, 1.25), (3, -90, 1.4), (4, 0, 1.3), (3, 90, 1.4), (5, -90, 1.2))
"""Corners (0 for a circle), the angle of the first, and a scale that evens their sizes."""
_REACH = 12
"""Pixels from a marker's centre within which it lies."""


def screen_ratio(painter: QPainter) -> float:
    """The screen's pixels to one of Qt's; zero for a picture or a page, which stay vectors."""
    device = painter.device()
    return device.devicePixelRatioF() if isinstance(device, QWidget) else 0.0


def blank_image(width: int, height: int, ratio: float) -> QImage:
    image = QImage(
        math.ceil(width * ratio),
        math.ceil(height * ratio),
        QImage.Format.Format_ARGB32_Premultiplied,
    )
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    return image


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
    if ratio := screen_ratio(painter):
        image = _marker_image(series, size, filled, ratio, theme().name)
        painter.drawImage(round(at.x()) - _REACH, round(at.y()) - _REACH, image)
        return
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


@cache
def _marker_image(series: int, size: float, filled: bool, ratio: float, theme_name: str) -> QImage:
    image = blank_image(2 * _REACH, 2 * _REACH, ratio)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw_marker(painter, QPointF(_REACH, _REACH), series, size, filled)
    return image


def draw_arrow(
    painter: QPainter, line: QLineF, colour: QColor, width: float = 1.5, short_by: float = 0.0
) -> None:
    length = line.length() - short_by
    if length < 4:
        return
    start, along = complex(line.x1(), line.y1()), complex(line.dx(), line.dy()) / line.length()
    head = min(8.0, length)
    neck, side = length - head, 0.5j * width
    # One filled outline is far quicker than a stroked line and a head.
    half = (side, neck + side, neck + 0.42j * head)
    outline = (start + along * at for at in (*half, length, *(h.conjugate() for h in half[::-1])))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([QPointF(at.real, at.imag) for at in outline])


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
