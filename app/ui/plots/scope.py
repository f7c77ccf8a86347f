"""The raw signal, triggered on the tachometer, with its 1X drawn over it."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont

from ....core.signal.meter import Live
from ..theme import theme, themes
from .dial import round_up

_MOST_POINTS = 1500


class Scope(pg.PlotWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Scope")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAntialiasing(True)
        plot = self.getPlotItem()
        assert plot is not None
        self._plot, self._view = plot, plot.getViewBox()
        plot.setMenuEnabled(False)
        plot.hideButtons()
        self._view.setMouseEnabled(False, False)
        self.raw, self.once, self.tach = (pg.PlotCurveItem(antialias=True) for _ in range(3))
        for curve in (self.tach, self.raw, self.once):
            plot.addItem(curve)
        self._span, self._series, self._axes = 1.0, 0, None
        self._restyle()
        themes.changed.connect(self._restyle)
        self.show_live(None, 0, 0)

    def show_live(self, live: Live | None, channel: int, series: int) -> None:
        if series != self._series:
            self._series = series
            self._restyle()
        if live is None or channel >= len(live.sweep.channels) or live.sweep.seconds.size < 2:
            for curve in (self.raw, self.once, self.tach):
                curve.setData([], [])
            self._set_axes(3.0, "turn")
            return
        sweep = live.sweep
        every = 1 + sweep.seconds.size // _MOST_POINTS
        signal = sweep.channels[channel]
        largest = float(np.abs(signal).max())
        if largest and not 0.3 * self._span < largest < self._span:
            self._span = round_up(1.25 * largest)
        along = 1000 * sweep.seconds if sweep.turns is None else sweep.turns
        self.raw.setData(along[::every], signal[::every])
        if sweep.turns is None or live.reading is None:
            self.once.setData([], [])
            self.tach.setData([], [])
            self._set_axes(120.0, "ms")
            return
        turns = np.linspace(0, 3, 145)
        self.once.setData(turns, (live.reading.vectors[channel] * np.exp(-2j * np.pi * turns)).real)
        pulses = (sweep.tach - sweep.tach.min()) / (np.ptp(sweep.tach) or 1)
        self.tach.setData(along[::every], self._span * (0.2 * pulses[::every] - 1.28))
        self._set_axes(3.0, "turn")

    def _set_axes(self, length: float, unit: str) -> None:
        if self._axes == (length, self._span):
            return
        self._axes, span = (length, self._span), self._span
        self._view.setRange(
            xRange=(-0.02 * length, 1.02 * length), yRange=(-1.32 * span, 1.15 * span), padding=0
        )
        marks = [(length * k / 3, f"{length * k / 3:g}") for k in range(3)]
        marks[2] = (marks[2][0], f"{marks[2][1]} {unit}{'s' * (unit == 'turn')}")
        self._plot.getAxis("bottom").setTicks([marks])
        self._plot.getAxis("left").setTicks(
            [[(value, f"{value:.3g}") for value in (-span, 0, span)]]
        )

    def _restyle(self) -> None:
        colours, font = theme(), QFont(self.font())
        font.setPixelSize(10)
        self.setBackground(colours.panel)
        self._view.setBackgroundColor(colours.well)
        self._plot.showGrid(x=True, y=True, alpha=0.8)
        for side in ("left", "bottom"):
            axis = self._plot.getAxis(side)
            axis.setPen(colours.line)
            axis.setTextPen(colours.muted)
            axis.setStyle(tickFont=font)
        self._plot.getAxis("left").setWidth(42)
        self.raw.setPen(pg.mkPen(colours.colour("muted", 190), width=1))
        self.once.setPen(pg.mkPen(colours.of_series(self._series), width=2))
        self.tach.setPen(pg.mkPen(colours.good, width=1))
