"""A document's plots, drawn by the window's own routines. Only the window's thread may do it."""

import cmath
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QLoggingCategory, QRectF, Qt
from PySide6.QtGui import QFontDatabase, QPainter, QPicture
from PySide6.QtWidgets import QApplication

from ...core.angles import Sense
from ...core.errors import InputError
from ..ui.plots.dial import Dial, round_up
from ..ui.plots.end_view import EndView, Spot
from ..ui.plots.labels import Labels
from ..ui.plots.marks import draw_marker, pen, set_font
from ..ui.plots.vibration_plot import Track, VibrationPlot
from ..ui.theme import LIGHT, themes
from .document import Document, Polar, RotorEnd, printable
from .paint import PLOT_SIZE, Drawings, Style, font_of


def draw_plots(document: Document) -> Drawings:
    """As recordings, which any thread can play onto any device."""
    drawings = {}
    with _on_paper():
        for plot in document.plots:
            view = _Vectors(plot) if isinstance(plot, Polar) else _end_view(plot)
            view.conventions = plot.conventions
            drawings[plot] = QPicture()
            with QPainter(drawings[plot]) as painter:
                painter.setFont(font_of(Style(11)))
                view.draw(painter, view.dial_in(QRectF(0, 0, *PLOT_SIZE)))
    return drawings


def start_qt() -> None:
    """For a program with no window. It needs no display."""
    if QApplication.instance() is None:
        # Elsewhere the native platform needs no display, and it alone finds the fonts.
        QApplication(["heavyspot", *["-platform", "offscreen"] * (sys.platform == "linux")])
        QLoggingCategory.setFilterRules("qt.text.font.db=false")  # a line for each font it tries
    if not QFontDatabase.families():
        raise InputError(
            "No font is installed, so a report would have no text. On Debian or Ubuntu: "
            "sudo apt-get install fonts-dejavu-core"
        )


@contextmanager
def _on_paper() -> Iterator[None]:
    shown, themes.current = themes.current, LIGHT
    try:
        yield
    finally:
        themes.current = shown


def _end_view(plot: RotorEnd) -> EndView:
    view = EndView()
    view.show_positions(plot.positions_deg, plot.blocked)
    view.show_spots([Spot(plot.series, *each, is_hole=plot.removing) for each in plot.weights])
    return view


class _Dial(Dial):
    def draw_circle(self, painter: QPainter, centre: complex, radius: float) -> None:
        if radius * self.scale > 0.01:  # Qt writes a circle of no size as a faulty PDF path
            super().draw_circle(painter, centre, radius)


class _Vectors(VibrationPlot):
    """At a scale that is given, so that two plots can be compared."""

    def __init__(self, plot: Polar) -> None:
        super().__init__()
        self._plot = plot
        tracks = [
            Track(a.series, printable(a.name), None, a.vector, a.radius_95, a.limit)
            for a in plot.arrows
        ]
        self.show_tracks(tracks, plot.unit, rescale=False)

    def dial_in(self, area: QRectF) -> Dial:
        sense = self._plot.sense or Sense(False, "no phase")
        return _Dial(area, self.conventions, sense, round_up(1.05 * self._plot.reach))

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        if self._plot.sense:
            super().draw_on(painter, dial, labels)
            return
        dial.draw_grid(painter, labels, self.unit)
        limits = self._limits()
        self._draw_limits(painter, dial, limits)
        set_font(painter, 11)
        for index, track in enumerate(self.tracks):
            colour = LIGHT.colour(LIGHT.of_series(track.series))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(LIGHT.colour(LIGHT.of_series(track.series), 16))
            dial.draw_circle(painter, 0, (abs(track.end) + track.radius_95) * bool(track.radius_95))
            painter.setPen(pen(colour, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            dial.draw_circle(painter, 0, abs(track.end))
            on_ring = cmath.rect(abs(track.end), 0.8 + math.tau * index / len(self.tracks))
            draw_marker(painter, dial.point(on_ring), track.series, 3.5)
            labels.near(dial.point(on_ring), track.name, colour, dial.centre)
        self._label_limits(painter, dial, labels, limits)
        dial.draw_ring_labels(painter, labels)
