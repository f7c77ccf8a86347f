"""A small picture of a signal's start, which can be clicked."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from ....core.arrays import Reals
from ..theme import theme
from .marks import pen

_SHOWN, _COLUMNS = 1200, 300


def draw_trace(painter: QPainter, box: QRectF, signal: Reals, colour: str) -> None:
    """The least and greatest of each column, so that no short pulse falls between two."""
    painter.fillRect(box, theme().colour("well"))
    if signal.size < 2:
        return
    starts = np.unique(np.linspace(0, signal.size - 1, _COLUMNS).astype(int))
    ends = np.column_stack(
        [np.minimum.reduceat(signal, starts), np.maximum.reduceat(signal, starts)]
    )
    falling = signal[np.r_[starts[1:] - 1, -1]] < signal[starts]
    ends = np.where(falling[:, None], ends[:, ::-1], ends).ravel()
    heights = (ends - signal.min()) / (np.ptp(signal) or np.inf) * (box.height() - 6)
    across = np.repeat(np.linspace(box.left() + 2, box.right() - 2, starts.size), 2)
    painter.setPen(pen(theme().colour(colour), 1))
    painter.drawPolyline(
        [QPointF(x, box.bottom() - 3 - y) for x, y in zip(across, heights, strict=True)]
    )


class Trace(QAbstractButton):
    def __init__(self, signal: Reals) -> None:
        super().__init__()
        self._signal = signal[: max(_SHOWN, signal.size // 4)]
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumSize(160, 42)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_trace(
                painter, QRectF(self.rect()), self._signal, "good" if self.isChecked() else "muted"
            )
            if self.isChecked():
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
