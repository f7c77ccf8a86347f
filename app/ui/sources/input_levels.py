"""Each input live: its trace, its level, and what is wrong with it."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ....core.arrays import Reals
from ....core.signal.block import latest
from ....core.signal.inputs import is_clipped, is_open
from ....core.units import figure
from ..live_link import LiveLink
from ..plots.marks import set_font
from ..plots.trace import draw_trace
from ..theme import theme

_ROW, _SECONDS = 46, 0.25


class InputLevels(QWidget):
    def __init__(self, link: LiveLink) -> None:
        super().__init__()
        self._link = link
        self._drawn: object = None
        self.rows: list[tuple[str, Reals, str, str]] = []
        """Name, samples, level, and trouble."""
        self.setAccessibleName("Inputs, live")
        link.ticked.connect(self._look)

    def _look(self) -> None:
        link, state = self._link, self._link.state
        if state is self._drawn or not self.isVisible():
            return
        self._drawn, self.rows = state, []
        if state.live and link.info and link.monitor and (history := link.monitor.history):
            samples, reading = latest(history, _SECONDS), state.live.reading
            unit = next((f" {unit.label}" for unit in link.info.units if unit), "")
            self.rows.append(
                (
                    "Tachometer",
                    samples.tach,
                    f"{reading.rpm:.0f} rpm" if reading else _level(samples.tach, unit),
                    "" if reading else "no steady pulses",
                )
            )
            for number, signal in enumerate(samples.channels, 1):
                trouble = (
                    "flat: unplugged?"
                    if is_open(signal)
                    else "clipped: raise the range"
                    if is_clipped(signal)
                    else ""
                )
                self.rows.append((f"Channel {number}", signal, _level(signal, unit), trouble))
        self.setMinimumHeight(_ROW * max(len(self.rows), 3))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, (name, signal, level, trouble) in enumerate(self.rows):
                top, box = (
                    _ROW * index,
                    QRectF(96, _ROW * index + 3, self.width() - 96 - 230, _ROW - 6),
                )
                draw_trace(painter, box, signal, colours.of_series(index - 1) if index else "good")
                set_font(painter, 13)
                painter.setPen(colours.colour("text"))
                painter.drawText(QRectF(0, top, 92, _ROW), Qt.AlignmentFlag.AlignVCenter, name)
                painter.drawText(QPointF(box.right() + 12, top + 20), level)
                set_font(painter, 11)
                painter.setPen(colours.colour("warning" if trouble else "good"))
                painter.drawText(QPointF(box.right() + 12, top + 36), trouble or "good")


def _level(signal: Reals, unit: str) -> str:
    return f"{signal.mean():.2f} ± {figure(float(np.ptp(signal)) / 2, 2)}{unit}"
