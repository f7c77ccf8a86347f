"""Polar plots as one picture, with their captions: PNG or SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from ..theme import theme
from .marks import set_font
from .polar_plot import PolarPlot

_SIDE, _HEAD, _LINE, _PAD = 380, 66, 18, 20


@dataclass(frozen=True)
class Panel:
    plot: PolarPlot
    title: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Picture:
    """Small panels in a grid, and one large panel to their right."""

    title: str
    subtitle: str
    small: Sequence[Panel]
    large: Panel

    def as_png(self) -> bytes:
        image = QImage(self._size * 2, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(2)
        with QPainter(image) as painter:
            self._draw(painter)
        buffer = QBuffer()
        image.save(buffer, "PNG")  # pyright: ignore[reportCallIssue, reportArgumentType]
        return bytes(buffer.data().data())

    def as_svg(self) -> bytes:
        buffer, generator = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # 1.1 can clip
        generator.setOutputDevice(buffer)
        generator.setResolution(self.large.plot.logicalDpiX())
        generator.setSize(self._size)
        generator.setViewBox(QRect(0, 0, self._size.width(), self._size.height()))
        generator.setTitle(self.title)
        with QPainter(generator) as painter:
            self._draw(painter)
        return bytes(buffer.data().data())

    @property
    def _columns(self) -> int:
        return math.ceil(math.sqrt(len(self.small)))

    @property
    def _cell_height(self) -> int:
        return _SIDE + _LINE * (2 + max(len(panel.lines) for panel in self.small))

    @property
    def _size(self) -> QSize:
        left = math.ceil(len(self.small) / self._columns) * self._cell_height
        right = 560 + _LINE * (2 + len(self.large.lines))
        return QSize(
            self._columns * (_SIDE + _PAD) + 560 + 2 * _PAD, _HEAD + max(left, right) + _PAD
        )

    def _draw(self, painter: QPainter) -> None:
        size = self._size
        painter.fillRect(0, 0, size.width(), size.height(), theme().colour("panel"))
        _text(painter, QRectF(_PAD, 12, size.width() - 2 * _PAD, 24), self.title, 18, True)
        _text(painter, QRectF(_PAD, 37, size.width() - 2 * _PAD, _LINE), self.subtitle, 12)
        for index, panel in enumerate(self.small):
            down, across = divmod(index, self._columns)
            _panel(
                painter,
                panel,
                _PAD + across * (_SIDE + _PAD),
                _HEAD + down * self._cell_height,
                _SIDE,
            )
        _panel(painter, self.large, _PAD + self._columns * (_SIDE + _PAD), _HEAD, 560)


def _panel(painter: QPainter, panel: Panel, left: float, top: float, side: float) -> None:
    _text(painter, QRectF(left, top, side, _LINE), panel.title, 14, True)
    panel.plot.draw(painter, panel.plot.dial_in(QRectF(left, top + _LINE + 4, side, side - 8)))
    for index, line in enumerate(panel.lines):
        _text(painter, QRectF(left, top + side + _LINE * (index + 1), side, _LINE), line, 12)


def _text(painter: QPainter, box: QRectF, text: str, pixels: int, bold: bool = False) -> None:
    set_font(painter, pixels, bold)
    painter.setPen(theme().colour("text"))
    text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, int(box.width()))
    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)
