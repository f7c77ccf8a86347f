"""A balancer seen from the rotor's end: its two heavy spots, and what they give together."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter

from ....core.active.rings import Positions, Rings
from ....core.angles import polar
from ..plots.dial import Dial
from ..plots.labels import Labels
from ..plots.marks import draw_arrow, pen, set_font
from ..plots.polar_plot import PolarPlot
from ..theme import theme

_TRACKS = (0.87, 0.64)


class RingDial(PolarPlot):
    """The arrow reaches the rim at full capacity."""

    def __init__(self, number: int) -> None:
        super().__init__(f"Rings of balancer {number + 1}", zooms=False)
        self._number = number
        self.rings: Rings | None = None
        self.positions: Positions = (0, 0)

    def show_rings(self, rings: Rings, positions: Positions) -> None:
        self.rings, self.positions = rings, positions
        self.update()

    def dial_in(self, area: QRectF) -> Dial:
        return Dial(area, self.conventions, self.conventions.of_weights, 1.0)

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        dial.draw_grid(painter, labels, "", rings=False)
        if self.rings is None:
            return
        colours, size = theme(), min(10.0, max(7.0, dial.radius / 9))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for track in _TRACKS:
            painter.setPen(pen(colours.colour("line"), size * 0.7))
            dial.draw_circle(painter, 0, track)
        tip = dial.point(self.rings.unbalance(self.positions) / self.rings.capacity)
        draw_arrow(painter, QLineF(dial.centre, tip), colours.colour("text"), 2)
        set_font(painter, 11, bold=True)
        for ring, degrees in enumerate(self.rings.degrees(self.positions)):
            at = dial.point(polar(_TRACKS[ring], degrees))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.colour(colours.of_series(2 * self._number + ring)))
            painter.drawEllipse(at, size, size)
            painter.setPen(colours.colour("panel"))
            box = QRectF(at.x() - size, at.y() - size, 2 * size, 2 * size)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "AB"[ring])
