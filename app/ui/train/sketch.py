"""A scenario's machine from the side: bearings, planes and pickups, as anyone at it would see."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from ...training.scenario import Scenario
from ..plots.labels import Labels
from ..plots.marks import pen, set_font
from ..theme import theme

_MOST_WIDTH, _MOST_HALF_HEIGHT = 520, 62


class Sketch(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._scenario: Scenario | None = None
        self.setAccessibleName("The machine from the side")
        self.setMinimumHeight(130)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_scenario(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._scenario:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._draw(painter, self._scenario)

    def _draw(self, painter: QPainter, scenario: Scenario) -> None:
        colours, job, design = theme(), scenario.job, scenario.design
        planes, spots = design.stations[: len(job.planes)], [place for place, _ in design.spots]
        first, last = min(0, *planes, *spots) - 0.12, max(1, *planes, *spots) + 0.12
        width, axis = min(self.width() - 90, _MOST_WIDTH), self.height() / 2 - 8
        half = min(_MOST_HALF_HEIGHT, axis - 22)
        labels = Labels(painter, QRectF(self.rect()))

        def at(place: float, below: float = 0) -> QPointF:
            x = (self.width() - width) / 2 + width * (place - first) / (last - first)
            return QPointF(x, axis + below)

        painter.setPen(pen(colours.colour("faint"), 1.2))
        painter.setBrush(colours.colour("line"))
        floor = half + 6
        for bearing in (0, 1):
            foot = [QPointF(x, y) for x, y in ((-11, 0), (11, 0), (24, floor), (-24, floor))]
            painter.drawPolygon(QPolygonF([at(bearing) + corner for corner in foot]))
        painter.drawLine(QLineF(at(first, floor), at(last, floor)))
        painter.setBrush(colours.colour("raised"))
        painter.drawRoundedRect(QRectF(at(first, -6), at(last, 6)), 3, 3)
        painter.setBrush(colours.colour("line"))
        for bearing in (0, 1):
            painter.drawRoundedRect(
                QRectF(at(bearing, -14) - QPointF(14, 0), at(bearing, 14) + QPointF(14, 0)), 4, 4
            )
        largest = max(design.nameplate.radii)
        set_font(painter, 12, bold=True)
        for index, (plane, place) in enumerate(zip(job.planes, planes, strict=True)):
            colour, size = (
                colours.of_series(index),
                max(16, half * design.nameplate.radii[index] / largest),
            )
            painter.setPen(pen(colours.colour(colour), 1.4))
            painter.setBrush(colours.colour(colour, 70))
            painter.drawRoundedRect(QRectF(at(place).x() - 8, axis - size, 16, 2 * size), 3, 3)
            labels.near(at(place, -size), plane.name, colours.colour(colour), at(place), gap=-5)
        set_font(painter, 11)
        for place in dict.fromkeys(spots):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.colour("text"))
            painter.drawEllipse(at(place), 4, 4)
            names = [
                sensor.name for sensor, own in zip(job.sensors, spots, strict=True) if own == place
            ]
            labels.near(
                at(place, floor), ", ".join(names), colours.colour("muted"), at(place), gap=-5
            )
