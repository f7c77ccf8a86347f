"""A chart with shaded bands, markers, and a legend whose lines differ by more than colour."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from ....core.angles import Conventions
from ..analyse.chart import Curve
from ..analyse.chart_view import ChartView
from ..analyse.line_chart import colour_of
from ..plots.marks import draw_marker, set_font
from ..theme import theme
from ..widgets import shortened
from .figures import Figure

_DASHES = ((), (6, 3), (1.5, 2.5), (7, 2.5, 1.5, 2.5), (3, 3), (11, 3), (6, 2, 1, 2, 1, 2))
_SAMPLE, _LINE, _MOST_NAMED, _SHADE = 30, 18, 12, 30
_DOTS = "Markers: one move, simulated"


def _pen(curve: Curve, widget: QWidget) -> QPen:
    dashes = () if curve.series is None else _DASHES[curve.series % len(_DASHES)]
    width = 1 if curve.series is None else 1.8
    pen = pg.mkPen(colour_of(curve), width=width * widget.devicePixelRatioF())
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if dashes:
        pen.setDashPattern(list(dashes))
    return pen


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self._curves: Sequence[Curve] = ()
        self._places: list[QRectF] = []

    def show_curves(self, curves: Sequence[Curve], dots: bool, band: str) -> None:
        self._curves = curves[:_MOST_NAMED]
        self.names = [shortened(curve.name, 44) for curve in self._curves]
        self.names += [_DOTS] * dots + [band] * bool(band)
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        x, y, self._places = 70.0, 0.0, []
        for name in self.names:
            width = _SAMPLE + self.fontMetrics().horizontalAdvance(name) + 12
            if x + width > self.width() and self._places:
                x, y = 70.0, y + _LINE
            self._places.append(QRectF(x, y, width, _LINE))
            x += width
        self.setFixedHeight(int(y) + _LINE)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            set_font(painter, 12)
            for index, (name, box) in enumerate(zip(self.names, self._places, strict=True)):
                start = QPointF(box.left(), box.center().y())
                if index < len(self._curves):
                    painter.setPen(_pen(self._curves[index], self))
                    painter.drawLine(QLineF(start, start + QPointF(_SAMPLE - 5, 0)))
                elif name == _DOTS:
                    draw_marker(painter, start + QPointF(_SAMPLE - 12, 0), 0, 4)
                else:
                    swatch = QRectF(box.left(), box.top() + 3, _SAMPLE - 5, _LINE - 6)
                    painter.fillRect(swatch, theme().colour("muted", 2 * _SHADE))
                painter.setPen(theme().colour("text"))
                painter.drawText(
                    box.adjusted(_SAMPLE, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, name
                )


class FigureView(ChartView):
    def __init__(self) -> None:
        super().__init__()
        self.key = Legend()
        layout = self.layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertWidget(0, self.key)
        self.missing.setMargin(40)

    def show_figure(self, figure: Figure) -> None:
        panes = figure.chart.panes
        self.show_chart(figure.chart, Conventions())
        named = [curve for pane in panes[:1] for curve in pane.curves if not curve.is_guide]
        self.key.show_curves(named, bool(figure.dots), figure.band_name * bool(figure.bands))
        for index, pane in enumerate(panes):
            plot: Any = self.lines.ci.getItem(index, 0)
            for item, curve in zip(plot.items, pane.curves, strict=False):
                item.setPen(pg.mkPen(theme().text) if curve.is_guide else _pen(curve, self))
            for item in plot.items:
                if isinstance(item, pg.TextItem):
                    item.fill = pg.mkBrush(theme().colour("panel", 190))
            if figure.is_logarithmic:
                plot.getAxis("left").setTicks([[(k, f"{10.0**k:g}") for k in range(-6, 7)]])
            for band in figure.bands:
                brush = pg.mkBrush(theme().colour("muted", _SHADE))
                shade = pg.LinearRegionItem(band, movable=False, brush=brush, pen=pg.mkPen(None))
                shade.setZValue(-10)
                plot.addItem(shade, ignoreBounds=True)
            for dots in figure.dots if index == 0 else ():
                symbol = ("o", "s", "t1", "d", "t", "p")[(dots.series or 0) % 6]
                marks = pg.ScatterPlotItem(
                    dots.x, dots.y, symbol=symbol, size=8, pen=None, brush=colour_of(dots)
                )
                plot.addItem(marks, ignoreBounds=True)
