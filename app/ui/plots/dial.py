"""A polar plot's geometry and grid: the rotor's end as the user sees it, with the mark on top."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from pyqtgraph.functions import arrayToQPolygonF
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPainterPath, QPolygonF

from ....core.angles import Conventions, Rotation, Sense
from ....core.arrays import Vectors
from ..theme import theme
from .labels import Edges, Labels, Placed
from .marks import blank_image, draw_arrow, pen, screen_ratio, set_font

_MARGIN, _MOST_GRIDS = 17.0, 16
_grids: dict[object, tuple[QImage, list[Placed], list[Edges]]] = {}


def round_up(value: float) -> float:
    """The next of 1, 1.5, 2, 3, 4, 5, 6, 8 times a power of ten."""
    if not 0 < value < math.inf:
        return 1.0
    decade = 10 ** math.floor(math.log10(value))
    return next(
        step * decade
        for step in (1, 1.5, 2, 3, 4, 5, 6, 8, 10)
        if step * decade >= value * (1 - 1e-9)
    )


def round_step(value: float) -> float:
    """The next of 1, 2, 5 times a power of ten."""
    decade = 10 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value * (1 - 1e-9))


@dataclass(frozen=True)
class Dial:
    """Shows the vectors within `span` of `middle`, both in the unit displayed."""

    area: QRectF
    conventions: Conventions
    sense: Sense
    span: float
    middle: complex = 0

    @cached_property
    def centre(self) -> QPointF:
        return self.area.center()

    @cached_property
    def _origin(self) -> complex:
        return complex(self.centre.x(), self.centre.y())

    @cached_property
    def radius(self) -> float:
        return max(
            10.0, min(self.area.width() / 2 - _MARGIN - 16, self.area.height() / 2 - _MARGIN)
        )

    @cached_property
    def scale(self) -> float:
        return self.radius / self.span

    def point(self, vector: complex) -> QPointF:
        place = self.conventions.to_end_view(complex(vector) - self.middle) * self.scale
        return QPointF(self._origin.real + place.real, self._origin.imag - place.imag)

    def polygon(self, vectors: Vectors) -> QPolygonF:
        places = np.asarray(self.conventions.to_end_view(vectors - self.middle)) * self.scale  # pyright: ignore[reportArgumentType]
        return arrayToQPolygonF(self.centre.x() + places.real, self.centre.y() - places.imag)

    def vector(self, point: QPointF) -> complex:
        offset = (point - self.centre) / self.scale
        return self.conventions.from_end_view(complex(offset.x(), -offset.y())) + self.middle

    def holds(self, vector: complex) -> bool:
        return abs(vector - self.middle) <= self.span * (1 + 1e-9)

    def kept_inside(self, vector: complex) -> complex:
        offset = vector - self.middle
        return vector if self.holds(vector) else self.middle + offset / abs(offset) * self.span

    def clip(self, painter: QPainter) -> None:
        disc = QPainterPath()
        disc.addEllipse(self.centre, self.radius, self.radius)
        painter.setClipPath(disc, Qt.ClipOperation.IntersectClip)

    def draw_circle(self, painter: QPainter, centre: complex, radius: float) -> None:
        """With the painter's pen, and only the arc that is in view: the circle may be huge."""
        apart = abs(centre - self.middle)
        if apart + radius <= self.span:
            painter.drawEllipse(self.point(centre), radius * self.scale, radius * self.scale)
        elif abs(apart - radius) < self.span and apart > 0:
            half = math.acos(
                max(-1, min(1, (apart**2 + radius**2 - self.span**2) / (2 * apart * radius)))
            )
            facing, steps = cmath.phase(self.middle - centre), 8 + int(half * 14)
            angles = np.linspace(facing - half, facing + half, steps + 1)
            painter.drawPolyline(self.polygon(centre + radius * np.exp(1j * angles)))

    def draw_grid(self, painter: QPainter, labels: Labels, unit: str, rings: bool = True) -> None:
        """On a screen it is drawn once and then copied, as it holds still while the rest moves."""
        if not (ratio := screen_ratio(painter)):
            self._draw_grid(painter, labels, unit, rings)
            return
        box = self.area.toAlignedRect()
        look = self.conventions, self.sense, self.span, self.middle, unit, rings, theme().name
        key = self.area.getRect(), ratio, *look, *labels.taken
        if (grid := _grids.pop(key, None)) is None:
            image = blank_image(box.width(), box.height(), ratio)
            with QPainter(image) as own:
                own.setRenderHints(painter.renderHints())
                own.setFont(painter.font())
                own.translate(-box.topLeft())
                self._draw_grid(
                    own, own_labels := Labels(own, self.area, labels.taken), unit, rings
                )
            grid = image, own_labels.placed, own_labels.taken
        _grids[key] = image, placed, taken = grid
        if len(_grids) > _MOST_GRIDS:
            del _grids[next(iter(_grids))]
        painter.drawImage(box.topLeft(), image)
        labels.placed, labels.taken = [*labels.placed, *placed], [*taken]

    def _draw_grid(self, painter: QPainter, labels: Labels, unit: str, rings: bool) -> None:
        colours = theme()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours.colour("well"))
        painter.drawEllipse(self.centre, self.radius, self.radius)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(colours.colour("line"), 0.8))
        for size in self._rings() if rings else ():
            self.draw_circle(painter, 0, size)
        spokes = self._spokes()
        painter.drawLines([line for _, line in spokes])
        painter.setPen(pen(colours.colour("faint"), 1.2))
        painter.drawEllipse(self.centre, self.radius, self.radius)
        self.draw_captions(painter, labels, unit)
        every = 1 if self.radius > 80 or not self.holds(0) else 3
        for degrees, line in spokes[::every]:
            set_font(painter, 10, bold=degrees == 0)
            text, outward = f"{degrees:g}°", (line.p2() - self.centre) / self.radius
            size = labels.size(text)
            beyond = QPointF(
                outward.x() * (size.width() / 2 + 3), outward.y() * (size.height() / 2 + 3)
            )
            labels.at(line.p2() + beyond, text, colours.colour("muted" if degrees else "text"))

    def draw_ring_labels(self, painter: QPainter, labels: Labels, unit: str = "") -> None:
        """Along whichever line has most room. They come last, as they give way to all else."""
        set_font(painter, 10)
        rings = self._rings()
        texts = [f"{size:.6g} {unit}".strip() for size in rings]
        if self.holds(0):
            ways = [cmath.rect(1, math.radians(angle)) for angle in (-75, 255, 105, 75, -45, 225)]
            lines = [[size * self.conventions.from_end_view(way) for size in rings] for way in ways]
        else:
            towards = cmath.phase(self.middle)
            lines = [
                [cmath.rect(size, towards + side * self.span / size) for size in rings]
                for side in (0.6, -0.6, 0.3)
            ]
        best: list[tuple[QPointF, str]] = []
        for line in lines:
            spots = [
                (self.point(at), text)
                for at, text in zip(line, texts, strict=True)
                if abs(at - self.middle) < 0.95 * self.span
            ]
            best = max(best, [spot for spot in spots if labels.fits(*spot)], key=len)
            if len(best) == len(spots) and self.holds(0):
                break
        for point, text in best:
            labels.at(point, text, theme().colour("muted"), backed=True)

    def draw_captions(self, painter: QPainter, labels: Labels, unit: str) -> None:
        """The unit, the sense of the angles and the direction of rotation, in the corners."""
        area, muted = self.area, theme().colour("muted")
        set_font(painter, 10)

        def corner(text: str, right: bool, y: float) -> None:
            half = labels.size(text).width() / 2 + 1
            labels.at(QPointF(area.right() - half if right else area.left() + half, y), text, muted)

        words = (
            self.sense.caption.split()
            if self.area.width() < 420 and len(self.sense.caption) > 10
            else [self.sense.caption]
        )
        for line, text in enumerate(reversed(words)):
            corner(text, False, area.bottom() - 8 - 13 * line)
        corner("rotation", True, area.bottom() - 8)
        self._draw_rotation(painter, QPointF(area.right() - 22, area.bottom() - 26))
        labels.keep_clear(QPointF(area.right() - 22, area.bottom() - 26), 12)
        set_font(painter, 11, bold=True)
        if unit:
            corner(unit, False, area.top() + 8)

    def _draw_rotation(self, painter: QPainter, centre: QPointF) -> None:
        way = 1 if self.conventions.rotation is Rotation.CLOCKWISE else -1
        places = [cmath.rect(9, math.radians(-90 + way * turn)) for turn in range(-130, 121, 10)]
        points = [centre + QPointF(place.real, place.imag) for place in places]
        colour = theme().colour("muted")
        painter.setPen(pen(colour, 1.4))
        painter.drawPolyline(points)
        onward = places[-1] * 1j * way * cmath.rect(0.8, 0.3 * way)
        draw_arrow(
            painter, QLineF(points[-1], points[-1] + QPointF(onward.real, onward.imag)), colour
        )

    def _rings(self) -> list[float]:
        step = round_step(self.span / (5 if self.radius > 80 and self.holds(0) else 2.6))
        nearest = max(1, math.ceil((abs(self.middle) - self.span) / step))
        furthest = math.floor((abs(self.middle) + self.span) / step * (1 - 1e-9))
        return [step * ring for ring in range(nearest, furthest + 1)]

    def _spokes(self) -> list[tuple[float, QLineF]]:
        """Each spoke's angle, and the part of it that is in view."""
        wide = math.degrees(self.span / abs(self.middle)) if self.middle else 360
        step = next((s for s in (0.5, 1, 2, 5, 10, 15) if wide < 2.5 * s), 30)
        spokes = []
        for degrees in (step * k for k in range(round(360 / step))):
            along = self.sense.vector(1, degrees)
            nearest = self.middle / along
            if (room := self.span**2 - nearest.imag**2) > 0 and nearest.real + math.sqrt(room) > 0:
                ends = (max(0, nearest.real + side * math.sqrt(room)) * along for side in (-1, 1))
                spokes.append((degrees, QLineF(*map(self.point, ends))))
        return spokes
