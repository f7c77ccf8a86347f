"""A chart of lines, in panes that share their x axis."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent

from ..theme import theme
from .chart import Chart, Curve, Mark

_LABEL_PLACES = [
    (0.5, 1.1),
    *((side, rise) for rise in (0.6, -0.4, -1.4) for side in (1.05, -0.05)),
]
"""Where a mark lies in its text's box, from the left and from the top, in order of choice."""


def colour_of(curve: Curve) -> str:
    return theme().muted if curve.series is None else theme().of_series(curve.series)


class LineChart(pg.GraphicsLayoutWidget):
    """Drag to pan, use the wheel to zoom, and double-click to see the whole again."""

    picked = Signal(int, int, bool)
    """The nearest curve and point to a click, and whether Shift was held."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.chart = Chart()
        self._plots: list[Any] = []
        self._cursors: list[tuple[Any, Any]] = []
        self._layout: object = None
        self._moved = False
        self._pressed = QPointF()

    def show_chart(self, chart: Chart) -> None:
        self.chart, self._cursors = chart, []
        layout = chart.x_label, chart.shape, [pane.y_label for pane in chart.panes], theme().name
        if layout != self._layout:
            self._layout, self._moved = layout, False
            self._lay_out(chart)
        for plot, pane in zip(self._plots, chart.panes, strict=True):
            plot.clear()
            for curve in pane.curves:
                thick = curve.series is not None and curve.x.size < 1500 and len(pane.curves) < 6
                pen = pg.mkPen(
                    theme().faint if curve.is_guide else colour_of(curve), width=1.7 if thick else 1
                )
                plot.addItem(
                    pg.PlotCurveItem(
                        curve.x, curve.y, pen=pen, connect="finite", antialias=curve.x.size < 5000
                    )
                )
        if not self._moved:
            self._fit()
        for plot, pane in zip(self._plots, chart.panes, strict=True):
            self._mark(plot, pane.marks)

    def show_cursors(self, places: list[tuple[int, int]]) -> None:
        for plot, item in self._cursors:
            plot.removeItem(item)
        self._cursors = []
        for number, (index, point) in enumerate(places):
            pen = pg.mkPen(
                theme().text,
                width=1,
                style=Qt.PenStyle.DashLine if number else Qt.PenStyle.SolidLine,
            )
            at = self.chart.panes[0].curves[index]
            for plot, pane in zip(self._plots, self.chart.panes, strict=True):
                if self.chart.shape == "lines":
                    self._cursors.append((plot, pg.InfiniteLine(float(at.x[point]), pen=pen)))
                if index < len(pane.curves) and np.isfinite(y := pane.curves[index].y[point]):
                    self._cursors.append(
                        (plot, pg.ScatterPlotItem([at.x[point]], [y], size=9, pen=pen, brush=None))
                    )
        for plot, item in self._cursors:
            plot.addItem(item, ignoreBounds=True)

    def mousePressEvent(self, ev: QMouseEvent) -> None:
        self._pressed = ev.position()
        super().mousePressEvent(ev)

    def mouseReleaseEvent(self, ev: QMouseEvent) -> None:
        super().mouseReleaseEvent(ev)
        if (ev.position() - self._pressed).manhattanLength() > 4 or not self._plots:
            return
        scene, view = self.mapToScene(ev.position().toPoint()), self._plots[0].getViewBox()
        at, (width, height) = view.mapSceneToView(scene), view.viewPixelSize()
        upward = (
            1 if self.chart.shape == "square" else 0.05 * view.sceneBoundingRect().contains(scene)
        )
        upward = 1 if len(self.chart.panes[0].curves) > 6 else upward
        distances = [
            (
                np.nan_to_num(
                    np.hypot((curve.x - at.x()) / width, upward * (curve.y - at.y()) / height),
                    nan=np.inf,
                ),
                index,
            )
            for index, curve in enumerate(self.chart.panes[0].curves)
            if not curve.is_guide and curve.x.size
        ]
        if distances:
            apart, index = min(distances, key=lambda pair: pair[0].min())
            self.picked.emit(
                index, int(apart.argmin()), bool(ev.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            )

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._moved = False
        self._fit()

    def _lay_out(self, chart: Chart) -> None:
        self.setBackground(theme().panel)
        self.ci.clear()
        grid: Any = self.ci.layout
        self._plots = [
            self.ci.addPlot(row=index, col=0, enableMenu=False) for index in range(len(chart.panes))
        ]
        for index, (plot, pane) in enumerate(zip(self._plots, chart.panes, strict=True)):
            plot.hideButtons()
            plot.showGrid(x=True, y=True, alpha=0.6)
            plot.setAspectLocked(chart.shape == "square")
            plot.setMouseEnabled(x=True, y=chart.shape == "square")
            plot.getViewBox().sigRangeChangedManually.connect(
                lambda *_: setattr(self, "_moved", True)
            )
            last = index == len(chart.panes) - 1
            for side, text in (("left", pane.y_label), ("bottom", chart.x_label * last)):
                axis = plot.getAxis(side)
                axis.setPen(theme().line)
                axis.setTextPen(theme().muted)
                axis.enableAutoSIPrefix(False)
                axis.setStyle(maxTickLevel=1)
                axis.setLabel(html.escape(text) or None, color=theme().muted)
            plot.getAxis("left").setWidth(68)
            grid.setRowStretchFactor(
                index, 3 if index == 0 else 1 if pane.y_label == "Tachometer" else 2
            )
            if index:
                plot.setXLink(self._plots[0])
        for index in range(len(chart.panes), 3):
            grid.setRowStretchFactor(index, 0)

    def _fit(self) -> None:
        for plot, pane in zip(self._plots, self.chart.panes, strict=True):
            x, y = (
                np.concatenate([getattr(curve, axis) for curve in pane.curves]) for axis in "xy"
            )
            left, right = self.chart.x_range or (x.min(), x.max())
            y = y[(x >= left) & (x <= right) & np.isfinite(y)]
            low, high = (0.0 if pane.from_zero else y.min(), y.max()) if y.size else (0.0, 1.0)
            low, high = (
                (0, 360)
                if pane.y_label.endswith("[°]")
                else (low, high + 0.1 * (high - low) * bool(pane.marks))
            )
            plot.setRange(
                xRange=(left, right), yRange=(low, high if high > low else low + 1), padding=0.03
            )

    def _mark(self, plot: Any, marks: tuple[Mark, ...]) -> None:  # noqa: ANN401
        """Each text goes above its mark, or else to one side or a line lower, to cover no other."""
        (left, right), (low, high) = plot.viewRange()
        taken: list[QRectF] = []
        for mark in marks:
            plot.addItem(
                pg.ScatterPlotItem([mark.x], [mark.y], size=6, pen=None, brush=theme().text)
            )
            width, height = 0.009 * (right - left) * len(mark.text), 0.08 * (high - low)
            for share, rise in _LABEL_PLACES:
                box = QRectF(mark.x - share * width, mark.y + (rise - 1.1) * height, width, height)
                if not any(map(box.intersects, taken)):
                    taken.append(box)
                    text = pg.TextItem(mark.text, theme().text, anchor=(share, rise))
                    text.setPos(mark.x, mark.y)
                    plot.addItem(text, ignoreBounds=True)
                    break
