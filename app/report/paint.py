"""What stands on a page, and how it is painted. Lengths are in pixels at 96 to the inch."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPainter,
    QPicture,
    QTextLayout,
    QTextOption,
)

from .bitmaps import encoded
from .document import INK, Bitmap, Plot, printable

DPI = 96
PLOT_SIZE = (232, 216)
FAMILIES = ("Segoe UI", "Helvetica Neue", "Liberation Sans", "Arial", "Noto Sans", "DejaVu Sans")
Drawings = Mapping[Plot, QPicture]


class Style(NamedTuple):
    pixels: int
    bold: bool = False
    colour: str = INK

    @property
    def leading(self) -> float:
        return round(1.36 * self.pixels)


@dataclass(frozen=True)
class Text:
    """One line, of which `y` is the top."""

    x: float
    y: float
    text: str
    style: Style


@dataclass(frozen=True)
class Box:
    """A rectangle filled with a colour, a bitmap or a plot."""

    x: float
    y: float
    width: float
    height: float
    filling: str | Bitmap | QPicture


Item = Text | Box


def font_of(style: Style) -> QFont:
    font = QFont(list(FAMILIES))
    font.setPixelSize(style.pixels)
    font.setBold(style.bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # alike at every scale
    font.setFeature(QFont.Tag("liga"), 0)  # a search for "fitted" must find it
    return font


@lru_cache(maxsize=4096)
def width_of(text: str, style: Style) -> float:
    metrics = QFontMetricsF(font_of(style))
    return max(map(metrics.horizontalAdvance, printable(text).split("\n")))


def wrapped(text: str, style: Style, width: float) -> list[str]:
    """Broken between words, or within one that is too long."""
    lines = []
    for paragraph in printable(text).split("\n"):
        if width_of(paragraph, style) <= width + 0.01:
            lines.append(paragraph)
            continue
        layout, option = QTextLayout(paragraph, font_of(style)), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        units = paragraph.encode("utf-16-le")  # in which Qt counts
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            part = units[2 * line.textStart() : 2 * (line.textStart() + line.textLength())]
            lines.append(part.decode("utf-16-le", "replace").rstrip())
        layout.endLayout()
    return lines


def clipped(text: str, style: Style, width: float, most: int) -> list[str]:
    """No more than `most` lines, for text that stands whole elsewhere."""
    lines = wrapped(text, style, width)
    if len(lines) <= most:
        return lines
    rest = " ".join(lines[most - 1 :])
    metrics = QFontMetricsF(font_of(style))
    return [*lines[: most - 1], metrics.elidedText(rest, Qt.TextElideMode.ElideMiddle, width)]


def missing_letters(items: Iterable[Item]) -> str:
    """Those for which no installed font has a shape."""
    letters = {letter for item in items if isinstance(item, Text) for letter in item.text}
    metrics = QFontMetricsF(font_of(Style(12)))
    return "".join(sorted(x for x in letters if x.isalnum() and not metrics.inFontUcs4(ord(x))))


def paint(painter: QPainter, items: Iterable[Item]) -> None:
    painter.setRenderHints(
        QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
    )
    for item in items:
        if isinstance(item, Text):
            painter.setFont(font_of(item.style))
            painter.setPen(QColor(item.style.colour))
            painter.drawText(QPointF(item.x, item.y + 1.02 * item.style.pixels), item.text)
            continue
        box = QRectF(item.x, item.y, item.width, item.height)
        if isinstance(item.filling, str):
            painter.fillRect(box, QColor(item.filling))
        elif isinstance(item.filling, Bitmap):
            painter.drawImage(box, QImage.fromData(item.filling.content))
        else:
            _play(painter, item.filling, box)


def as_bitmap(drawing: QPicture, scale: int = 3) -> Bitmap:
    image = QImage(scale * PLOT_SIZE[0], scale * PLOT_SIZE[1], QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        _play(painter, drawing, QRectF(image.rect()))
    return encoded(image, "png")


def _play(painter: QPainter, drawing: QPicture, box: QRectF) -> None:
    # Qt scales a recording from the screen's resolution to the device's, which is undone here.
    device = painter.device()
    painter.save()
    painter.translate(box.topLeft())
    painter.scale(
        box.width() / PLOT_SIZE[0] * drawing.logicalDpiX() / device.logicalDpiX(),
        box.height() / PLOT_SIZE[1] * drawing.logicalDpiY() / device.logicalDpiY(),
    )
    painter.drawPicture(0, 0, drawing)
    painter.restore()
