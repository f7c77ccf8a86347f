"""The Campbell diagram and the response as charts, with measurements laid over them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from ....core.arrays import Reals, Vectors
from ....core.rotor.coast_down import CoastDown
from ....core.rotor.diagrams import Comparison, Diagrams
from ....core.rotor.modes import Whirl
from ..analyse.chart import Chart, Curve, Mark, Pane
from ..analyse.line_chart import LineChart, colour_of
from ..theme import theme

_HEADROOM = 1.2
"""Above the curves, for the legend."""
_SPEED = "Speed [rpm]"
_WHIRLS = {Whirl.FORWARD: ("t1", 0), Whirl.BACKWARD: ("t", 1), Whirl.PLANAR: ("s", 2)}


@dataclass(frozen=True)
class Layer:
    """Something named in the legend, with one curve for each of the first panes."""

    name: str
    curves: tuple[Curve, ...]
    symbol: str = ""
    """pyqtgraph's name for it; with none, it is a line."""
    dashed: bool = False


class LayeredChart(LineChart):
    """Layers differ in symbol or dash as well as in colour."""

    def __init__(self) -> None:
        super().__init__()
        self.layers: Sequence[Layer] = ()
        self.setMinimumHeight(150)

    def show_layers(self, chart: Chart, layers: Sequence[Layer]) -> None:
        """The chart's own curves are drawn as they are, and set the ranges."""
        self.layers = layers
        self.show_chart(chart)
        legend = self._plots[0].addLegend(offset=(4, 1), labelTextColor=theme().text, horSpacing=8)
        legend.setBrush(theme().colour("panel", 215))
        legend.clear()
        legend.setColumnCount(len(layers))
        for layer in layers:
            for plot, curve in zip(self._plots, layer.curves, strict=False):
                colour, style = (
                    colour_of(curve),
                    Qt.PenStyle.DashLine if layer.dashed else Qt.PenStyle.SolidLine,
                )
                if layer.symbol:
                    size = {"o": 4, "x": 12}.get(layer.symbol, 7)
                    item = pg.ScatterPlotItem(
                        curve.x, curve.y, symbol=layer.symbol, size=size, pen=None, brush=colour
                    )
                else:
                    pen = pg.mkPen(colour, width=1.2 if layer.dashed else 1.7, style=style)
                    item = pg.PlotDataItem(
                        curve.x, curve.y, pen=pen, connect="finite", antialias=True
                    )
                plot.addItem(item, ignoreBounds=True)
                if curve is layer.curves[0]:
                    legend.addItem(item, layer.name)


def campbell_chart(drawn: Diagrams, measured: Sequence[float]) -> tuple[Chart, list[Layer]]:
    found, modes = drawn.survey, [mode for branch in drawn.branches for mode in branch]

    def curves(name: str, some: Sequence, series: int | None) -> tuple[Curve, Curve]:
        rpm = np.array([mode.rpm for mode in some])
        values = np.array([(mode.hz, mode.log_decrement) for mode in some]).reshape(-1, 2).T
        return Curve(name, rpm, values[0], series), Curve(name, rpm, values[1], series)

    layers = [
        Layer(whirl.value.title(), curves(whirl.value, some, series), symbol)
        for whirl, (symbol, series) in _WHIRLS.items()
        if (some := [mode for mode in modes if mode.whirl is whirl])
    ]
    ends = np.array([0, found.max_rpm])
    layers.append(Layer("1X", (Curve("1X", ends, ends / 60, None),), dashed=True))
    if measured:
        rpm = np.array(measured)
        layers.append(Layer("Measured critical", (Curve("Measured", rpm, rpm / 60, 4),), "x"))
    lines = [curves(f"Mode {n}", branch, None) for n, branch in enumerate(drawn.branches, 1)]
    marks = tuple(Mark(m.rpm, m.hz, f"{m.rpm:.0f}") for m in found.criticals if m.forward_share > 0)
    zero = Curve("", ends, 0 * ends, None, is_guide=True)
    panes = (
        Pane(
            "Frequency [Hz]",
            (
                *(pair[0] for pair in lines),
                _span(0, _HEADROOM * max([found.max_rpm / 60, *(m.hz for m in modes)])),
            ),
            marks,
            True,
        ),
        Pane("Log decrement", (*(pair[1] for pair in lines), zero, _span(0, 0.01))),
    )
    return Chart(_SPEED, panes, x_range=(0, found.max_rpm)), layers


def response_chart(drawn: Diagrams, sensor: int, plane: int | None) -> tuple[Chart, list[Layer]]:
    """To 1 g·mm in a `plane`, or with none to the rotor's own unbalance and bow."""
    if plane is None and drawn.response is not None:
        microns, unit = 1e6 * drawn.response[:, sensor], "µm pk"
    else:
        microns, unit = drawn.influence[:, sensor, plane or 0], "µm pk per g·mm"
    sizes = np.abs(microns)
    # A peak with no damping has no height to show.
    top = min(sizes.max(), 60 * np.quantile(sizes, 0.7))
    marks = tuple(
        Mark(m.rpm, min(float(np.interp(m.rpm, drawn.rpm, sizes)), top), f"{m.rpm:.0f}")
        for m in drawn.survey.criticals
        if m.forward_share > 0
    )
    return _bode(unit, top, (0, drawn.rpm[-1]), marks), [
        Layer("Model", _curves(drawn.rpm, microns, 0, top))
    ]


def comparison_chart(
    compared: Comparison, sensor: int, after: CoastDown | None
) -> tuple[Chart, list[Layer]]:
    coast, layers = compared.coast, []
    top = 1.05e6 * float(np.nanmax(np.abs(coast.readings[:, sensor])))
    if compared.untuned is not None:
        before = _curves(compared.rpm, 1e6 * compared.untuned[:, sensor], None, top)
        layers.append(Layer("Before tuning", before, dashed=True))
    layers.append(
        Layer(
            "Measured" + " (simulated)" * coast.simulated,
            _curves(coast.rpm, 1e6 * coast.readings[:, sensor], 1),
            "o",
        )
    )
    name = "Model" if compared.untuned is None else "Tuned model"
    layers.append(Layer(name, _curves(compared.rpm, 1e6 * compared.modelled[:, sensor], 0, top)))
    if after:
        balanced = _curves(after.rpm, 1e6 * after.readings[:, sensor], 3)
        layers.append(Layer("With the weights", balanced[:1], "d"))
    return _bode("µm pk", top, (coast.rpm[0], coast.rpm[-1]), ()), layers


def _bode(unit: str, top: float, rpm: tuple[float, float], marks: tuple[Mark, ...]) -> Chart:
    frame = (_span(rpm[0], _HEADROOM * top),)
    return Chart(
        _SPEED, (Pane(f"1X [{unit}]", frame, marks, True), Pane("Lag [°]", frame)), x_range=rpm
    )


def _span(x: float, y: float) -> Curve:
    """A lone point, which is not drawn but keeps that height in view."""
    return Curve("", np.array([x]), np.array([y]), None, is_guide=True)


def _curves(
    rpm: Reals, vectors: Vectors, series: int | None, top: float | None = None
) -> tuple[Curve, Curve]:
    """A model's lines, cut off at `top`; or with none, a measurement's dots."""
    if top is None:
        kept = np.flatnonzero(np.isfinite(vectors))[:: len(rpm) // 300 + 1]
        rpm, vectors = rpm[kept], vectors[kept]
    lags = (np.angle(vectors, deg=True) + 1e-6) % 360
    if top is not None:
        lags[1:][np.abs(np.diff(lags)) > 270] = np.nan
    return Curve("", rpm, np.abs(vectors).clip(0, top), series), Curve("", rpm, lags, series)
