"""Each sensor's 1X vector as it is now, with the trail of where it has been."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter

from ....core.arrays import Vectors
from ..theme import theme
from .dial import Dial, round_up
from .labels import Labels
from .marks import draw_marker, pen
from .polar_plot import PolarPlot

_FADES = 5


@dataclass(frozen=True)
class Trail:
    series: int
    vectors: Vectors
    """Oldest first, in the plot's unit."""


class LivePolar(PolarPlot):
    def __init__(self) -> None:
        super().__init__("Live vectors", zooms=False)
        self.trails: list[Trail] = []
        self._unit, self._span, self._turning = "", 1.0, False

    def show_trails(self, trails: list[Trail], unit: str, turning: bool) -> None:
        self.trails, self._unit, self._turning = trails, unit, turning
        # The scale follows the last seconds, so a resonance passed does not keep the plot small.
        largest = max((float(np.abs(t.vectors[-25:]).max(initial=0)) for t in trails), default=0)
        if turning and largest and not 0.35 * self._span < largest < 0.97 * self._span:
            self._span = round_up(1.2 * largest)
        self.update()

    def dial_in(self, area: QRectF) -> Dial:
        return Dial(area, self.conventions, self.conventions.of_readings, self._span)

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        dial.draw_grid(painter, labels, self._unit)
        trails = [trail for trail in self.trails if trail.vectors.size]
        painter.save()
        dial.clip(painter)
        for trail in trails:
            bounds = np.linspace(0, trail.vectors.size, _FADES + 1).astype(int)
            for age in range(_FADES):
                painter.setPen(
                    pen(theme().colour(theme().of_series(trail.series), 35 + 28 * age), 1)
                )
                painter.drawPolyline(dial.polygon(trail.vectors[bounds[age] : bounds[age + 1] + 1]))
        painter.restore()
        for trail in trails if self._turning else ():
            tip = dial.point(dial.kept_inside(trail.vectors[-1]))
            painter.setPen(pen(theme().colour(theme().of_series(trail.series)), 2))
            painter.drawLine(QLineF(dial.centre, tip))
            draw_marker(painter, tip, trail.series)
            labels.keep_clear(tip, 6)
        dial.draw_ring_labels(painter, labels)
