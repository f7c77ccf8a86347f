"""A report's pages, as the PDF will have them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from ..plots.marks import pen
from ..theme import theme

if TYPE_CHECKING:
    from ...report.pages import Page

_GAP, _LARGEST = 12, 1.25


class Preview(QAbstractScrollArea):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence[Page] = ()
        self._message = ""
        self.setAccessibleName("Preview of the pages")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self.verticalScrollBar().valueChanged.connect(self.moved)

    @property
    def page_in_view(self) -> int:
        """From 1."""
        middle = self.verticalScrollBar().value() + self.viewport().height() / 2
        return min(int(middle // self._pitch) + 1, len(self.pages)) if self.pages else 0

    def show_pages(self, pages: Sequence["Page"], message: str = "") -> None:
        """With no pages, the message stands in their place."""
        self.pages, self._message = pages, message
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        bar = self.verticalScrollBar()
        if event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            bar.setValue(bar.maximum() * (event.key() == Qt.Key.Key_End))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, colours = QRectF(self.viewport().rect()), theme()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(view, colours.colour("line"))
            if not self.pages:
                painter.setPen(colours.colour("text"))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(view.adjusted(40, 0, -40, 0), flags, self._message)
            for number, page in enumerate(self.pages):
                top = _GAP + number * self._pitch - self.verticalScrollBar().value()
                wide = page.width * self._scale
                sheet = QRectF((view.width() - wide) / 2, top, wide, self._pitch - _GAP)
                if sheet.intersects(view):
                    painter.fillRect(sheet, Qt.GlobalColor.white)
                    painter.save()
                    painter.translate(sheet.topLeft())
                    painter.scale(self._scale, self._scale)
                    page.paint(painter)
                    painter.restore()
            if self.hasFocus():
                painter.setPen(pen(colours.colour("accent"), 2))
                painter.drawRect(view.adjusted(1, 1, -1, -1))

    @property
    def _scale(self) -> float:
        return min(_LARGEST, max(self.viewport().width() - 2 * _GAP, 100) / self.pages[0].width)

    @property
    def _pitch(self) -> float:
        return self.pages[0].height * self._scale + _GAP

    def _fit(self) -> None:
        whole = len(self.pages) * self._pitch + _GAP if self.pages else 0
        bar, seen = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, round(whole - seen)))
        bar.setPageStep(seen - 40)
        self.viewport().update()
        self.moved.emit()
