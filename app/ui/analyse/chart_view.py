"""Any chart, with two cursors and what they read."""

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QFrame

from ....core.angles import Conventions
from ....core.units import figure
from ...files.grid import split_heading
from ..plots.dial import Dial, round_up
from ..plots.labels import Labels
from ..plots.marks import pen, set_font
from ..plots.polar_plot import PolarPlot
from ..theme import theme
from ..widgets import ElidedLabel, Stack, column, label, row
from .chart import Chart
from .line_chart import LineChart, colour_of

_HINT = "Click for a cursor, Shift-click for a second. Arrow keys move it; the wheel zooms."


class PolarChart(PolarPlot):
    picked = Signal(int, int, bool)

    def __init__(self) -> None:
        super().__init__("Nyquist plot")
        self.chart = Chart()
        self.cursors: list[tuple[int, int]] = []
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def dial_in(self, area: QRectF) -> Dial:
        largest = max(
            (np.hypot(c.x, c.y).max() for pane in self.chart.panes for c in pane.curves), default=1
        )
        return Dial(
            area,
            self.conventions,
            self.conventions.of_readings,
            round_up(1.05 * largest) / self.zoom,
        )

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        for pane in self.chart.panes[:1]:
            dial.draw_grid(painter, labels, pane.y_label)
            painter.save()
            dial.clip(painter)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for curve in pane.curves:
                painter.setPen(pen(theme().colour(colour_of(curve)), 1.6))
                painter.drawPolyline(dial.polygon(curve.x + 1j * curve.y))
            painter.setPen(pen(theme().colour("text"), 1.3))
            for curve, point in ((pane.curves[index], point) for index, point in self.cursors):
                painter.drawEllipse(dial.point(complex(curve.x[point], curve.y[point])), 6, 6)
            painter.restore()
            set_font(painter, 11)
            for mark in (mark for mark in pane.marks if dial.holds(complex(mark.x, mark.y))):
                painter.setBrush(theme().colour("text"))
                painter.drawEllipse(at := dial.point(complex(mark.x, mark.y)), 3, 3)
                labels.near(at, mark.text, theme().colour("text"), dial.centre)
            dial.draw_ring_labels(painter, labels)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = self.dial.vector(event.position())
        distances = [np.abs(curve.x + 1j * curve.y - at) for curve in self.chart.panes[0].curves]
        index = int(np.argmin([each.min() for each in distances]))
        self.picked.emit(
            index,
            int(distances[index].argmin()),
            bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier),
        )


class ChartView(QFrame):
    cursor_moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName("Chart")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.chart = Chart()
        self.cursors: list[tuple[int, int]] = []
        """Each one's curve in the first pane, and its point."""
        self.lines, self.polar, self.missing = (
            LineChart(),
            PolarChart(),
            label(role="muted", wrap=True),
        )
        self.missing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.readout, self.legend = ElidedLabel(_HINT, "muted"), label()
        self.legend.setTextFormat(Qt.TextFormat.RichText)  # of our own words only
        self.drawing = Stack(self.missing, self.lines, self.polar)
        self.setLayout(
            column(
                self.drawing, row(self.readout, None, self.legend), margins=(8, 8, 10, 6), spacing=2
            )
        )
        for view in (self.lines, self.polar):
            view.picked.connect(self._pick)

    def show_chart(self, chart: Chart, conventions: Conventions) -> None:
        """Cursors stay where they are while a live chart is renewed."""
        old, self.chart = self.chart, chart
        alike = (
            chart.panes and old.panes and (old.x_label, old.shape) == (chart.x_label, chart.shape)
        )
        curves = chart.panes[0].curves if chart.panes else ()
        self.cursors = [
            (
                index,
                int(np.abs(curves[index].x - old.panes[0].curves[index].x[point]).argmin())
                if chart.shape == "lines"
                else min(point, curves[index].x.size - 1),
            )
            for index, point in (self.cursors if alike else ())
            if index < len(curves)
        ]
        self.missing.setText(chart.missing)
        self.drawing.setCurrentIndex(0 if not chart.panes else 2 if chart.shape == "polar" else 1)
        if chart.shape == "polar":
            self.polar.chart, self.polar.conventions = chart, conventions
        elif chart.panes:
            self.lines.show_chart(chart)
        named = {
            c.name: colour_of(c)
            for c in curves
            if c.name in ("1X", "running up", "running down") and not c.is_guide
        }
        self.legend.setText(
            "&nbsp;&nbsp; ".join(
                f'<span style="color:{colour}">━</span> {name}' for name, colour in named.items()
            )
        )
        self._show_cursors()

    def reading(self, cursor: int = 0) -> dict[str, float]:
        if cursor >= len(self.cursors):
            return {}
        pane, (index, point) = self.chart.panes[0], self.cursors[cursor]
        return {
            name: float(values[point])
            for name, values in self.chart.columns(pane, pane.curves[index]).items()
        }

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {
            Qt.Key.Key_Left: (0, -1),
            Qt.Key.Key_Right: (0, 1),
            Qt.Key.Key_Up: (1, 0),
            Qt.Key.Key_Down: (-1, 0),
        }
        if (step := steps.get(Qt.Key(event.key()))) is None or not self.chart.panes:
            super().keyPressEvent(event)
            return
        curves = self.chart.panes[0].curves
        readable = [index for index, curve in enumerate(curves) if not curve.is_guide]
        if not self.cursors:
            self._pick(readable[0], int(np.nanargmax(curves[readable[0]].y)), False)
            return
        index, point = self.cursors[-1]
        other = (
            readable[(readable.index(index) + step[0]) % len(readable)]
            if index in readable
            else readable[0]
        )
        point = int(np.abs(curves[other].x - curves[index].x[point]).argmin()) if step[0] else point
        stride = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
        self._pick(
            other,
            min(max(point + stride * step[1], 0), curves[other].x.size - 1),
            len(self.cursors) > 1,
        )

    def _pick(self, curve: int, point: int, second: bool) -> None:
        self.cursors = [*self.cursors[:1], (curve, point)] if second else [(curve, point)]
        self.setFocus()
        self._show_cursors()

    def _show_cursors(self) -> None:
        if self.chart.shape == "polar":
            self.polar.cursors = self.cursors
            self.polar.update()
        elif self.chart.panes:
            self.lines.show_cursors(self.cursors)
        first, second = self.reading(0), self.reading(1)
        apart = {name: second[name] - value for name, value in first.items() if name in second}
        words = _words(first) + f"    Δ  {_words(apart)}" * bool(apart)
        self.readout.setText(words or _HINT * bool(self.chart.panes))
        self.cursor_moved.emit()


def _words(values: dict[str, float]) -> str:
    parts = (
        f"{figure(value, 4)} {split_heading(name)[1] or 'X'}".replace(" °", "°")
        for name, value in values.items()
    )
    return "   ".join(parts)
