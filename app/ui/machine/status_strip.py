"""The large strip that says what to do now."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ..theme import icon, theme
from .lettering import RIGHT, draw_card, write
from .prompts import Prompt

_ICONS = {
    "good": "check-bold",
    "bad": "close-thick",
    "warning": "alert",
    "info": "arrow-right-bold",
}


class StatusStrip(QWidget):
    """The stage in one word, what to do, and the speed. A verdict fills it with its colour."""

    def __init__(self) -> None:
        super().__init__()
        self.prompt, self.speed, self._progress = Prompt("", ""), "", 0.0
        self.setMinimumHeight(84)

    def show_state(self, prompt: Prompt, speed: str, progress: float) -> None:
        if (prompt, speed, progress) != (self.prompt, self.speed, self._progress):
            self.prompt, self.speed, self._progress = prompt, speed, progress
            self.setAccessibleName(f"{prompt.headline}. {prompt.detail}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        prompt, width, height = self.prompt, self.width(), self.height()
        tone, filled = prompt.tone.replace("info", "accent"), prompt.tone in ("good", "bad")
        ink, left = "panel" if filled else "text", 0.92 * height
        with QPainter(self) as painter:
            draw_card(painter, QRectF(self.rect()), tone if filled else "panel", tone)
            side = int(0.6 * height)
            picture = icon(_ICONS[prompt.tone], "panel" if filled else tone)
            picture.paint(painter, int(0.17 * height), (height - side) // 2, side, side)
            top = QRectF(left, 0.04 * height, 0.74 * width - left, 0.64 * height)
            write(painter, top, prompt.headline, ink)
            below = QRectF(left + 2, 0.67 * height, width - left - 20, 0.24 * height)
            write(painter, below, prompt.detail, ink, False)
            speed = QRectF(0.76 * width, 0.14 * height, 0.24 * width - 20, 0.44 * height)
            write(painter, speed, self.speed, "panel" if filled else "muted", align=RIGHT)
            painter.fillRect(
                QRectF(4, height - 8, (width - 8) * self._progress, 5), theme().colour("accent")
            )
