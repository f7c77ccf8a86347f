"""What all polar plots share: drawing into any rectangle, and zoom."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ....core.angles import Conventions
from ..theme import theme
from .dial import Dial
from .labels import Labels, Placed
from .marks import pen

_ZOOM_STEP, _MOST_ZOOM, _LEAST_ZOOM = 1.25, 200.0, 0.1


class PolarPlot(QWidget):
    def __init__(self, name: str, zooms: bool = True) -> None:
        super().__init__()
        self.conventions = Conventions()
        self.zoom = 1.0
        self.labels: list[Placed] = []
        """Those last drawn."""
        self._zooms = zooms
        self.setAccessibleName(name)
        self.setMinimumSize(170, 150)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if zooms else Qt.FocusPolicy.NoFocus)

    def sizeHint(self) -> QSize:
        return QSize(240, 200)

    def dial_in(self, area: QRectF) -> Dial:
        raise NotImplementedError

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        raise NotImplementedError

    @property
    def dial(self) -> Dial:
        return self.dial_in(QRectF(self.rect()).adjusted(3, 3, -3, -3))

    def draw(self, painter: QPainter, dial: Dial) -> list[Placed]:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        labels = Labels(painter, dial.area)
        self.draw_on(painter, dial, labels)
        painter.restore()
        return labels.placed

    def set_zoom(self, zoom: float) -> None:
        zoom = min(max(zoom, _LEAST_ZOOM), _MOST_ZOOM)
        self.zoom = 1.0 if abs(zoom - 1) < 0.05 else zoom
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.labels = self.draw(painter, self.dial)
            if self.hasFocus():
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(pen(theme().colour("accent"), 1.6))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(self.dial.centre, self.dial.radius, self.dial.radius)

    def wheelEvent(self, event: QWheelEvent) -> None:
        dial = self.dial
        if self._zooms and dial.holds(dial.vector(event.position())):
            self.set_zoom(self.zoom * _ZOOM_STEP ** (event.angleDelta().y() / 120))
        else:
            event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        zooms = {
            "+": self.zoom * _ZOOM_STEP,
            "=": self.zoom * _ZOOM_STEP,
            "-": self.zoom / _ZOOM_STEP,
            "0": 1.0,
        }
        if event.text() in zooms:
            self.set_zoom(zooms[event.text()])
        else:
            super().keyPressEvent(event)
