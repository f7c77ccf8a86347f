"""One plane's weight, to be dragged."""

import itertools
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from ....core.arrays import Vectors
from ....core.balancing.region import Disc
from ..theme import icon, theme
from .dial import Dial, round_step, round_up
from .labels import Labels
from .marks import pen, set_font
from .polar_plot import PolarPlot

_GRIP, _SNAP = 16.0, 6.0
_FINE = 0.1
_WIDEST_REGION = 12
"""In weights. A wider region would leave the weight too small to see."""
_STEPS = {
    Qt.Key.Key_Up: (1, 0),
    Qt.Key.Key_Down: (-1, 0),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_PageUp: (0, 10),
    Qt.Key.Key_PageDown: (0, -10),
}
"""Grains of mass, and degrees."""
_gestures = itertools.count(1)


@dataclass(frozen=True)
class WeightScene:
    """Every weight is in `unit`, as the user is to fit it."""

    unit: str = ""
    weight: complex = 0
    optimum: complex = 0
    radius_95: float = 0.0
    discs: tuple[Disc, ...] = ()
    region: Vectors = field(default_factory=lambda: np.zeros(0, dtype=complex))
    unreachable: bool = False
    """There are limits, and no weight in this plane meets them all."""
    locked: bool = False
    largest: Disc | None = None
    rival: complex | None = None
    """A second optimum, which amplitudes alone cannot rule out."""
    reach: float = 0.0
    """The largest optimum of any plane in this unit. Planes share a scale where they can."""

    def looks_like(self, other: "WeightScene") -> bool:
        return np.array_equal(self.region, other.region) and vars(self) | {"region": 0} == vars(
            other
        ) | {"region": 0}

    @property
    def extent(self) -> float:
        """How far the acceptable region, or else the doubt, reaches from the optimum."""
        return float(np.abs(self.region - self.optimum).max(initial=self.radius_95))


class WeightPlot(PolarPlot):
    moved = Signal(complex, int)
    """The weight, and a number that stays the same through one drag or one burst of keys."""
    optimum_wanted = Signal()
    lock_wanted = Signal()

    def __init__(self) -> None:
        super().__init__("Weight")
        self.scene = WeightScene()
        self._span, self._drawn_with = 1.0, self.conventions
        self._pivot: complex = 0
        self._drag: tuple[QPointF, complex] | None = None
        """The pointer's last position, and where the weight would be with no snapping."""
        self._hovered = False
        self._gesture = next(_gestures)
        self.setMouseTracking(True)

    def show_scene(self, scene: WeightScene, rescale: bool) -> None:
        """The scale holds still under the pointer, and otherwise grows only when it must."""
        same, self.scene = scene.looks_like(self.scene), scene
        if same and not rescale and self._drawn_with is self.conventions:
            return
        self._drawn_with = self.conventions
        if rescale:
            self.zoom = 1.0
            own = max(abs(scene.optimum), abs(scene.weight), scene.radius_95 / 2)
            if scene.extent > own:  # a trim: it is the acceptable region that sets the scale
                own = min(abs(scene.optimum) + scene.extent, _WIDEST_REGION * own) / 1.15
            self._span = round_up(
                1.25 * (max(own, scene.reach) if scene.reach < 2.5 * own else own)
            )
        elif self._drag is None:
            self._keep_in_view()
        self.update()

    def set_zoom(self, zoom: float) -> None:
        if self.zoom <= 1 or zoom > self.zoom:
            self._pivot = self.scene.weight
        super().set_zoom(zoom)

    def dial_in(self, area: QRectF) -> Dial:
        middle = self._pivot * max(0.0, 1 - 1 / self.zoom**2)
        return Dial(
            area, self.conventions, self.conventions.of_weights, self._span / self.zoom, middle
        )

    def draw_on(self, painter: QPainter, dial: Dial, labels: Labels) -> None:
        scene, colours = self.scene, theme()
        for child in self.findChildren(QWidget) if dial == self.dial else ():
            labels.keep_off(QRectF(child.geometry()))  # the name and lock that lie over the plot
        dial.draw_grid(painter, labels, "")
        painter.save()
        dial.clip(painter)
        self._draw_region(painter, dial)
        handle, optimum = dial.point(dial.kept_inside(scene.weight)), dial.point(scene.optimum)
        painter.setPen(pen(colours.colour("accent", 170), 1, (3, 3)))
        painter.setBrush(colours.colour("accent", 24))
        dial.draw_circle(painter, scene.optimum, scene.radius_95)
        painter.setPen(pen(colours.colour("accent"), 2))
        painter.drawLine(QLineF(dial.point(0), handle))
        painter.restore()
        labels.keep_clear(handle, 10)
        painter.setOpacity(1.0 if dial.holds(scene.weight) else 0.4)
        self._draw_handle(painter, handle)
        painter.setOpacity(1.0)
        set_font(painter, 11)
        if dial.holds(scene.optimum):
            self._draw_optimum(painter, optimum, QLineF(handle, optimum).length() < 1)
            labels.keep_clear(optimum, 8)
            labels.near(optimum, "optimum", colours.colour("text"), dial.point(0), gap=5)
        if scene.rival is not None and dial.holds(scene.rival):
            self._draw_optimum(painter, dial.point(scene.rival), under_handle=False)
            labels.near(
                dial.point(scene.rival), "or here", colours.colour("warning"), dial.point(0)
            )
        if scene.largest and dial.holds(rim := scene.largest.centre + scene.largest.radius * -1j):
            labels.near(dial.point(rim), "largest", colours.colour("warning"), dial.point(0))
        if scene.unreachable:
            for rise in (0.72, -0.72):
                spot = dial.centre + QPointF(0, rise * dial.radius)
                if labels.at(spot, "no weight here passes", colours.colour("warning"), backed=True):
                    break
        dial.draw_ring_labels(painter, labels, scene.unit)

    def _draw_region(self, painter: QPainter, dial: Dial) -> None:
        colours = theme()
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(
            pen(colours.colour("warning" if self.scene.unreachable else "good", 95), 0.9)
        )
        for disc in self.scene.discs:
            dial.draw_circle(painter, disc.centre, disc.radius)
        if self.scene.largest:
            painter.setPen(pen(colours.colour("warning"), 1.2, (6, 3)))
            dial.draw_circle(painter, *self.scene.largest)
        if self.scene.region.size:
            painter.setPen(pen(colours.colour("good"), 1.3))
            painter.setBrush(colours.colour("good", 62))
            painter.drawPolygon(dial.polygon(self.scene.region))

    def _draw_handle(self, painter: QPainter, at: QPointF) -> None:
        colours = theme()
        if not self.scene.locked and (self._hovered or self._drag):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.colour("accent", 70))
            painter.drawEllipse(at, 15, 15)
        painter.setPen(pen(colours.colour("text" if colours.name == "dark" else "panel"), 1.6))
        painter.setBrush(colours.colour("faint" if self.scene.locked else "action"))
        painter.drawEllipse(at, 8.5, 8.5)
        if self.scene.locked:
            icon("lock", "#ffffff").paint(painter, round(at.x() - 6), round(at.y() - 6), 12, 12)

    def _draw_optimum(self, painter: QPainter, at: QPointF, under_handle: bool) -> None:
        if not (under_handle and self.scene.locked):
            painter.setPen(pen(theme().colour("#ffffff" if under_handle else "text"), 1.6))
            arm = 4 if under_handle else 6
            painter.drawLines(
                [QLineF(at - step, at + step) for step in (QPointF(arm, 0), QPointF(0, arm))]
            )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        dial, pointer = self.dial, event.position()
        gripped = self._is_on_handle(pointer)
        if event.button() is not Qt.MouseButton.LeftButton or self.scene.locked:
            return
        if gripped or dial.holds(dial.vector(pointer)):
            self._gesture = next(_gestures)
            self._drag = (
                pointer,
                dial.kept_inside(self.scene.weight) if gripped else dial.vector(pointer),
            )
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            if not gripped:
                self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        dial, pointer = self.dial, event.position()
        if self._drag is None:
            self._hover(pointer)
            return
        fine = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        last, free = self._drag
        free += (dial.vector(pointer) - dial.vector(last)) * (_FINE if fine else 1)
        self._drag = pointer, free
        snaps = not fine and abs(free - self.scene.optimum) * dial.scale < _SNAP
        self.moved.emit(self.scene.optimum if snaps else dial.kept_inside(free), self._gesture)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._drag is not None and event.button() is Qt.MouseButton.LeftButton:
            self._drag, self._gesture = None, next(_gestures)
            self._keep_in_view()
            self._hover(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.optimum_wanted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, sense, weight = Qt.Key, self.conventions.of_weights, self.scene.weight
        if event.key() == key.Key_Home:
            self.optimum_wanted.emit()
        elif event.key() == key.Key_L:
            self.lock_wanted.emit()
        elif (step := _STEPS.get(Qt.Key(event.key()))) is None:
            super().keyPressEvent(event)
        elif not self.scene.locked:
            share = _FINE if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            grain = round_step(self._span / self.zoom / 150) * share
            size = max(0, round(abs(weight) / grain) + step[0]) * grain if step[0] else abs(weight)
            degrees = sense.degrees(weight or self.scene.optimum)
            degrees = (round(degrees / share) + step[1]) * share if step[1] else degrees
            self.moved.emit(sense.vector(size, degrees), self._gesture)

    def _is_on_handle(self, pointer: QPointF) -> bool:
        dial = self.dial
        return QLineF(pointer, dial.point(dial.kept_inside(self.scene.weight))).length() <= _GRIP

    def _hover(self, pointer: QPointF) -> None:
        self._hovered = self._is_on_handle(pointer)
        over = (
            Qt.CursorShape.ForbiddenCursor if self.scene.locked else Qt.CursorShape.OpenHandCursor
        )
        self.setCursor(over if self._hovered else Qt.CursorShape.ArrowCursor)
        self.update()

    def _keep_in_view(self) -> None:
        if self.zoom > 1:
            if abs(self.scene.weight - self.dial.middle) > 0.98 * self.dial.span:
                self._pivot = self.scene.weight
        elif abs(self.scene.weight) > 0.98 * self._span / self.zoom:
            self._span, self.zoom = round_up(1.2 * abs(self.scene.weight)), 1.0


class CloseUp(WeightPlot):
    """The same weight, with the optimum and the acceptable region filling the plot."""

    def __init__(self, whole: WeightPlot) -> None:
        """It stays closer than `whole`, which must be given each scene first."""
        super().__init__()
        self._whole = whole

    def show_scene(self, scene: WeightScene, rescale: bool) -> None:
        self.scene = scene
        if self._drag is None:
            wanted = min(
                1.3 * scene.extent or abs(scene.optimum) / 10 or 1.0, self._whole._span / 2.3
            )
            if (
                rescale
                or self._span >= self._whole._span
                or not 0.45 * self._span < wanted < 1.2 * self._span
            ):
                self._span, self.zoom = round_up(wanted), 1.0
        self.update()

    def dial_in(self, area: QRectF) -> Dial:
        sense = self.conventions.of_weights
        return Dial(area, self.conventions, sense, self._span / self.zoom, self.scene.optimum)

    def _keep_in_view(self) -> None:
        """It stays on the optimum; a weight beyond the rim is shown at the rim."""
