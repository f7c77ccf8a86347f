"""Text that grows with its box, to be read from across the bay."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from ..plots.marks import pen, set_font
from ..theme import theme

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEAST_PIXELS = 13


def fitted_size(painter: QPainter, box: QRectF, text: str, bold: bool = True) -> int:
    """The largest font, in pixels, at which the text fits the box."""
    set_font(painter, 100, bold)
    width = QFontMetricsF(painter.font()).horizontalAdvance(text) or 1
    return max(_LEAST_PIXELS, int(min(box.height() * 0.86, 98 * box.width() / width)))


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    role: str,
    bold: bool = True,
    align: Qt.AlignmentFlag = _LEFT,
    pixels: int = 0,
) -> None:
    set_font(painter, pixels or fitted_size(painter, box, text, bold), bold)
    painter.setPen(theme().colour(role))
    text = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, text)


def draw_card(painter: QPainter, box: QRectF, fill: str, edge: str) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen(theme().colour(edge), 1 if edge == "line" else 2))
    painter.setBrush(theme().colour(fill))
    painter.drawRoundedRect(box.adjusted(1, 1, -1, -1), 6, 6)
