"""Amplitudes against the days of a machine's visits."""

import math
from datetime import date

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from ...store.history import AS_LEFT, Series
from ..plots.dial import round_step
from ..plots.marks import pen, set_font
from ..theme import theme

_Align = Qt.AlignmentFlag
_LEAST_GAP = 84
"""Pixels that a day's label needs."""


def colour_numbers(series: list[Series]) -> list[int]:
    """A point's readings as found and as left share a colour and a number."""
    names = list(dict.fromkeys(each.name for each in series))
    return [names.index(each.name) for each in series]


class HistoryPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._days: list[date] = []
        self._series: list[Series] = []
        self._chosen = 0
        self.setAccessibleName("History plot")
        self.setMinimumHeight(150)

    def show_series(self, days: list[date], series: list[Series], chosen: int) -> None:
        self._days, self._series, self._chosen = days, series, chosen
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._series:
            return
        unit = self._series[0].unit
        drawn = [
            (n, each)
            for n, each in zip(colour_numbers(self._series), self._series, strict=True)
            if each.unit == unit
        ]
        largest = max(abs(value) for _, each in drawn for value in each.values.values()) or 1
        step = round_step(largest / 5)
        ticks = [step * n for n in range(math.ceil(largest / step) + 1)]
        top = ticks[-1]
        area = QRectF(self.rect()).adjusted(52, 24, -8, -24)
        xs = self._places(area.adjusted(48, 0, -48, 0))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            set_font(painter, 11)
            self._draw_axes(painter, area, xs, ticks, unit)
            labelled: list[QRectF] = []
            for number, each in drawn:
                colour, left = theme().colour(theme().of_series(number)), each.stage == AS_LEFT
                spots = [
                    QPointF(xs[n], area.bottom() - area.height() * abs(v) / top)
                    for n, v in sorted(each.values.items())
                ]
                line = pen(colour, 1.5)
                line.setStyle(Qt.PenStyle.DashLine if left else Qt.PenStyle.SolidLine)
                painter.setPen(line)
                painter.drawPolyline(QPolygonF(spots))
                painter.setPen(pen(colour, 1.5))
                painter.setBrush(theme().colour("panel") if left else colour)
                for spot in spots:
                    painter.drawEllipse(spot, 3.5, 3.5)
                box = QRectF(spots[-1].x() + 8, spots[-1].y() - 7, 15, 14)
                while any(map(box.intersects, labelled)):
                    box.translate(15, 0)
                labelled.append(box)
                painter.drawText(box, _Align.AlignVCenter, str(number + 1))

    def _places(self, area: QRectF) -> list[float]:
        """To scale in time, but visits of the same day stand a little apart."""
        days = [day.toordinal() for day in self._days]
        nudge = max(1, days[-1] - days[0]) / 25
        times = [float(days[0])]
        for day in days[1:]:
            times.append(max(day, times[-1] + nudge))
        if len(times) == 1:
            return [area.center().x()]
        return [area.left() + area.width() * (t - times[0]) / (times[-1] - times[0]) for t in times]

    def _draw_axes(
        self, painter: QPainter, area: QRectF, xs: list[float], ticks: list[float], unit: str
    ) -> None:
        colours = theme()
        painter.fillRect(
            QRectF(xs[self._chosen] - 7, area.top(), 14, area.height()), colours.colour("wash")
        )
        for tick in ticks:
            y = area.bottom() - area.height() * tick / ticks[-1]
            painter.setPen(pen(colours.colour("line"), 1))
            painter.drawLine(QPointF(area.left(), y), QPointF(area.right(), y))
            painter.setPen(colours.colour("muted"))
            painter.drawText(
                QRectF(0, y - 8, area.left() - 6, 16),
                _Align.AlignRight | _Align.AlignVCenter,
                f"{tick:g}",
            )
        painter.drawText(QRectF(0, 0, area.right(), 16), _Align.AlignLeft, unit)
        if any(each.stage == AS_LEFT for each in self._series):
            painter.drawText(
                QRectF(0, 0, area.right(), 16), _Align.AlignRight, "●  as found      ○  as left"
            )
        shown: list[float] = []
        for index in (self._chosen, *range(len(xs))):
            if all(abs(xs[index] - x) >= _LEAST_GAP for x in shown):
                shown.append(xs[index])
                box = QRectF(xs[index] - _LEAST_GAP / 2, area.bottom() + 5, _LEAST_GAP, 16)
                painter.drawText(box, _Align.AlignCenter, str(self._days[index]))
