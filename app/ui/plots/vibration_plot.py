"""Every point's vibration, from where it was measured to where it goes, against its limit."""

import cmath
import math
from dataclasses import dataclass, replace

from PySide6.QtCore import QLineF, QRectF, Qt, QTimer
from PySide6.QtGui import QImage, QMouseEvent, QPainter

from ..theme import theme
from ..widgets import shortened
from .dial import Dial, round_up
from .labels import Labels, Placed
from .marks import blank_image, draw_arrow, draw_marker, pen, screen_ratio, set_font
from .polar_plot import PolarPlot

MOST_NAMED = 6
"""With more points than this, the plot shows their numbers in the table beside it."""
_REST_MS = 250


@dataclass(frozen=True)
class Track:
    """One point, in the plot's unit."""

    series: int
    name: str
    start: complex | None
    """None for a reading that stands alone."""
    end: complex
    radius_95: float = 0.0
    limit: float = math.inf


class VibrationPlot(PolarPlot):
    def __init__(self) -> None:
        super().__init__("Vibration")
        self.tracks: list[Track] = []
        self.unit = ""
        self.has_phase = True
        self.highlighted: int | None = None
        self._span = 1.0
        self._held: tuple[object, QImage, list[Placed]] | None = None
        self._moving = QTimer(self, singleShot=True, interval=_REST_MS)
        self._moving.timeout.connect(self.update)

    def show_tracks(self, tracks: list[Track], unit: str, rescale: bool) -> None:
        self.tracks, self.unit = tracks, unit
        if rescale:
            sizes = (
                size
                for t in tracks
                for size in (abs(t.start or 0), abs(t.end), t.limit)
                if size < math.inf
            )
            self._span, self.zoom = round_up(1.05 * max(sizes, default=1)), 1.0
            self._moving.stop()
        else:
            self._moving.start()
        self.update()

    def highlight(self, series: int | None) -> None:
        self.highlighted = series
        self.update()

    def toggle_close_up(self) -> None:
        """Between the whole plot and the limits, or what is predicted where there are none."""
        limits = [track.limit for track in self.tracks if track.limit < math.inf]
        near = 1.4 * max(limits or [abs(t.end) + t.radius_95 for t in self.tracks], default=0)
        self.set_zoom(self._span / round_up(near) if self.zoom == 1 and near else 1.0)

    def dial_in(self, area: QRectF) -> Dial:
        sense = self.conventions.of_readings
        sense = (
            sense if self.has_phase else replace(sense, caption="angles from each initial vector")
        )
        return Dial(area, self.conventions, sense, self._span / self.zoom)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.toggle_close_up()

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        dial.draw_grid(painter, labels, self.unit)
        painter.save()
        dial.clip(painter)
        self._draw_limits(painter, dial, self._limits())
        for track in self.tracks:
            self._fade(painter, track)
            self._draw_path(painter, dial, track)
        painter.restore()
        ratio = screen_ratio(painter)
        starts = (track.start is not None and dial.holds(track.start) for track in self.tracks)
        if ratio and self._moving.isActive() and all(starts):
            self._draw_held(painter, dial, labels, ratio)
        else:
            self._held = None
            self._draw_starts_and_labels(painter, dial, labels)
        for track in self.tracks:
            self._fade(painter, track)
            self._draw_end(painter, dial, track)

    def _draw_held(self, painter: QPainter, dial: Dial, labels: Labels, ratio: float) -> None:
        """In a drag the labels hold still, which is calmer to watch and quicker to draw."""
        still = [(track.series, track.name, track.start, track.limit) for track in self.tracks]
        key = dial, ratio, theme().name, self.highlighted, still
        if self._held is None or self._held[0] != key:
            image = blank_image(self.width(), self.height(), ratio)
            with QPainter(image) as own:
                own.setRenderHints(painter.renderHints())
                own.setFont(painter.font())
                self._draw_starts_and_labels(
                    own, dial, held := Labels(own, dial.area, labels.taken)
                )
            self._held = key, image, held.placed
        painter.drawImage(0, 0, self._held[1])
        labels.placed += self._held[2]

    def _draw_starts_and_labels(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        for track in self.tracks:
            self._fade(painter, track)
            labels.keep_clear(dial.point(dial.kept_inside(track.end)), 7)
            if track.start is not None and dial.holds(track.start):
                draw_marker(painter, dial.point(track.start), track.series, 4, filled=False)
                labels.keep_clear(dial.point(track.start), 6)
        set_font(painter, 11)
        for track in sorted(self.tracks, key=lambda track: track.series != self.highlighted):
            self._fade(painter, track)
            text = (
                shortened(track.name, 26)
                if len(self.tracks) <= MOST_NAMED
                else str(track.series + 1)
            )
            in_view = track.start is not None and dial.holds(track.start)
            anchor = dial.point(dial.kept_inside(track.start or 0 if in_view else track.end))
            labels.near(anchor, text, theme().colour(theme().of_series(track.series)), dial.centre)
        painter.setOpacity(1)
        self._label_limits(painter, dial, labels, self._limits())
        dial.draw_ring_labels(painter, labels)

    def _fade(self, painter: QPainter, track: Track) -> None:
        if self.highlighted is not None:
            painter.setOpacity(1.0 if self.highlighted == track.series else 0.3)

    def _limits(self) -> dict[float, str]:
        """Each limit's colour: its point's, or that of passing where several points share it."""
        colours: dict[float, str] = {}
        for track in self.tracks:
            if (limit := float(f"{track.limit:.6g}")) < math.inf:
                own = limit not in colours and len(self.tracks) > 1
                colours[limit] = theme().of_series(track.series) if own else "good"
        return colours

    def _draw_limits(self, painter: QPainter, dial: Dial, limits: dict[float, str]) -> None:
        for limit, colour in limits.items():
            painter.setPen(pen(theme().colour(colour), 1.3, (4, 3)))
            painter.setBrush(theme().colour("good", 30 if limit == min(limits) else 0))
            dial.draw_circle(painter, 0, limit)

    def _label_limits(
        self, painter: QPainter, dial: Dial, labels: Labels, limits: dict[float, str]
    ) -> None:
        set_font(painter, 10)
        for limit, colour in limits.items():
            text = f"limit {limit:.3g}"
            beyond = limit + (labels.size(text).height() / 2 + 2) / dial.scale
            for degrees in (-90, 90, -60, 60, -120, 120) if dial.holds(beyond) else ():
                spot = dial.point(
                    self.conventions.from_end_view(cmath.rect(beyond, math.radians(degrees)))
                )
                if labels.at(spot, text, theme().colour(colour), backed=True):
                    break

    def _draw_path(self, painter: QPainter, dial: Dial, track: Track) -> None:
        colour = theme().of_series(track.series)
        if len(self.tracks) <= MOST_NAMED or track.series == self.highlighted:
            painter.setPen(pen(theme().colour(colour, 70), 0.8))
            painter.setBrush(theme().colour(colour, 16))
            dial.draw_circle(painter, track.end, track.radius_95)
        line = QLineF(dial.point(track.start or 0), dial.point(dial.kept_inside(track.end)))
        draw_arrow(painter, line, theme().colour(colour, 215), 1.5, short_by=7)

    def _draw_end(self, painter: QPainter, dial: Dial, track: Track) -> None:
        end = dial.point(dial.kept_inside(track.end))
        if abs(track.end) > track.limit or not dial.holds(track.end):
            painter.setPen(
                pen(theme().colour("bad" if abs(track.end) > track.limit else "muted"), 1.6)
            )
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(end, 9.5, 9.5)
        draw_marker(painter, end, track.series, 5.5)
