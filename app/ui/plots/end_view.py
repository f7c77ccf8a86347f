"""The rotor's end with its mark, its rotation and its weights: nobody need think about signs."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from ....core.angles import polar
from ..theme import theme
from .dial import Dial
from .labels import Labels
from .marks import draw_marker, pen, set_font
from .polar_plot import PolarPlot

POSITION_REACH = 0.78


@dataclass(frozen=True)
class Spot:
    """A weight. Only its angle is drawn."""

    series: int
    weight: complex
    text: str
    reach: float = POSITION_REACH
    """How far out it is drawn, as a share of the radius."""
    is_hole: bool = False


class EndView(PolarPlot):
    def __init__(self) -> None:
        super().__init__("The rotor's end", zooms=False)
        self.spots: list[Spot] = []
        self._positions: Sequence[float] = ()
        self._blocked: Collection[int] = ()

    def show_positions(self, positions_deg: Sequence[float], blocked: Collection[int]) -> None:
        self._positions, self._blocked = positions_deg, blocked
        self.update()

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
        places = [dial.point(spot.weight / abs(spot.weight) * spot.reach) for spot in self.spots]
        self._draw_positions(painter, dial)
        for spot, place in zip(self.spots, places, strict=True):
            painter.setPen(pen(colours.colour(colours.of_series(spot.series), 150), 1.3))
            painter.drawLine(QLineF(dial.centre, place))
        for spot, place in zip(self.spots, places, strict=True):
            draw_marker(painter, place, spot.series, 6.5, filled=not spot.is_hole)
            labels.keep_clear(place, 7)
        self._number_positions(painter, dial, labels)
        set_font(painter, 11, bold=True)
        for spot, place in zip(self.spots, places, strict=True):
            way = spot.weight / abs(spot.weight)
            away = dial.point(way * (2 if self._positions else 0.6 + 1j))
            labels.near(place, spot.text, colours.colour(colours.of_series(spot.series)), away)

    def _draw_positions(self, painter: QPainter, dial: Dial) -> None:
        size = min(4.0, 1.8 * dial.radius / max(len(self._positions), 1))
        painter.setBrush(theme().colour("panel"))
        for number, degrees in enumerate(self._positions, 1):
            at, blocked = dial.point(polar(POSITION_REACH, degrees)), number in self._blocked
            painter.setPen(
                pen(theme().colour("bad" if blocked else "muted"), 1.6 if blocked else 1)
            )
            if blocked:
                painter.drawLines(
                    [QLineF(at - arm, at + arm) for arm in (QPointF(4, 4), QPointF(4, -4))]
                )
            else:
                painter.drawEllipse(at, size, size)

    def _number_positions(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        """Those that take metal come first, and the others as far as there is room."""
        ways = [polar(1, degrees) for degrees in self._positions]
        loaded = [
            any(abs(spot.weight / abs(spot.weight) - way) < 1e-6 for spot in self.spots)
            for way in ways
        ]
        for index in sorted(range(len(ways)), key=lambda index: not loaded[index]):
            set_font(painter, 11 if loaded[index] else 10, bold=loaded[index])
            colour = theme().colour("text" if loaded[index] else "muted")
            # On a small drawing, a marker leaves its number no room on the outside.
            for reach in (0.91, POSITION_REACH - 19 / dial.radius)[: 1 + loaded[index]]:
                if labels.at(dial.point(ways[index] * reach), str(index + 1), colour, reach < 0.9):
                    break
