"""The rotor's end with its mark, its rotation and its weights: nobody need think about signs."""

from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from ..theme import theme
from .dial import Dial
from .labels import Labels
from .marks import draw_marker, pen, set_font
from .polar_plot import PolarPlot


@dataclass(frozen=True)
class Spot:
    """A weight. Only its angle is drawn."""

    series: int
    weight: complex
    text: str


class EndView(PolarPlot):
    def __init__(self) -> None:
        super().__init__("The rotor's end", zooms=False)
        self.spots: list[Spot] = []

    def show_spots(self, spots: list[Spot]) -> None:
        self.spots = [spot for spot in spots if spot.weight]
        self.update()

    def dial_in(self, area: QRectF) -> Dial:
        return Dial(area, self.conventions, self.conventions.of_weights, 1.0)

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        colours = theme()
        dial.draw_grid(painter, labels, "", rings=False)
        painter.setPen(pen(colours.colour("faint"), 1.2))
        painter.setBrush(colours.colour("raised"))
        painter.drawEllipse(dial.centre, 0.14 * dial.radius, 0.14 * dial.radius)
        top = dial.point(1)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours.colour("text"))
        painter.drawPolygon(
            QPolygonF([top + QPointF(x, y) for x, y in ((-4, -1), (4, -1), (0, 9))])
        )
        places = [
            dial.point(spot.weight / abs(spot.weight) * (0.76 - 0.26 * (i % 3)))
            for i, spot in enumerate(self.spots)
        ]
        for spot, place in zip(self.spots, places, strict=True):
            painter.setPen(pen(colours.colour(colours.of_series(spot.series)), 1.5))
            painter.drawLine(QLineF(dial.centre, place))
        for spot, place in zip(self.spots, places, strict=True):
            draw_marker(painter, place, spot.series, 6.5)
            labels.keep_clear(place, 7)
        set_font(painter, 11, bold=True)
        for spot, place in zip(self.spots, places, strict=True):
            aside = dial.point(spot.weight / abs(spot.weight) * (0.6 + 1j))
            labels.near(place, spot.text, colours.colour(colours.of_series(spot.series)), aside)
