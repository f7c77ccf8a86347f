"""Which wire goes to which terminal."""

from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ..plots.marks import pen, set_font
from ..theme import theme

_ROW = 54


@dataclass(frozen=True)
class Wires:
    name: str
    colour: str
    signal: str
    common: str


class Wiring(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.device, self.between = "", ""
        self.wires: list[Wires] = []
        self.setAccessibleName("Wiring")
        self.setMinimumWidth(300)

    def show_wires(self, device: str, wires: list[Wires], between: str = "") -> None:
        """`between` names what stands between the vibration sensors and the device."""
        self.device, self.wires, self.between = device, wires, between
        self.setAccessibleDescription(
            "; ".join(f"{w.name}: signal to {w.signal}, common to {w.common}" for w in wires)
        )
        self.setMinimumHeight(34 + _ROW * len(wires))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, terminals = theme(), self.width() - 104
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.wires:
                _box(painter, QRectF(terminals, 1, 102, 30 + _ROW * len(self.wires)), "faint", "")
                set_font(painter, 11, bold=True)
                painter.drawText(
                    QRectF(terminals, 5, 102, 20), Qt.AlignmentFlag.AlignCenter, self.device[:14]
                )
            for index, wires in enumerate(self.wires):
                top = 30 + _ROW * index
                _box(painter, QRectF(1, top + 3, 88, 40), wires.colour, wires.name)
                for y, words, terminal, colour in (
                    (top + 14, "signal", wires.signal, wires.colour),
                    (top + 34, "common", wires.common, "muted"),
                ):
                    painter.setPen(pen(colours.colour(colour), 1.6))
                    painter.drawLine(QLineF(89, y, terminals + 10, y))
                    painter.setBrush(colours.colour("field"))
                    painter.drawEllipse(QPointF(terminals + 14, y), 4.5, 4.5)
                    set_font(painter, 10)
                    painter.setPen(colours.colour("muted"))
                    painter.drawText(QPointF(94, y - 3), words)
                    set_font(painter, 11, bold=True)
                    painter.setPen(colours.colour("text"))
                    painter.drawText(QPointF(terminals + 25, y + 4), terminal)
                if self.between and index:
                    _box(painter, QRectF(terminals - 56, top + 5, 46, 38), "faint", self.between)


def _box(painter: QPainter, box: QRectF, edge: str, text: str) -> None:
    painter.setPen(pen(theme().colour(edge), 1.3))
    painter.setBrush(theme().colour("raised"))
    painter.drawRoundedRect(box, 4, 4)
    set_font(painter, 11)
    painter.setPen(theme().colour("text"))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
