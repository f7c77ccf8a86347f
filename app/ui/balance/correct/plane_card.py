"""One plane on the Correct page: its plot, and under it the same weight as numbers."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from .....core.angles import Conventions
from .....core.balancing import Plane
from .....core.units import amount
from ...fields import WeightField
from ...plots.weight_plot import CloseUp, WeightPlot, WeightScene
from ...theme import set_icon
from ...widgets import ElidedLabel, column, label, row, tip, tool

KEYS = (
    "Drag the weight; hold Shift for fine moves.\n"
    "Up and Down change its mass, Left and Right its angle.\n"
    "Home or a double click returns to the optimum. L locks the plane. The wheel zooms."
)


class PlaneCard(QFrame):
    moved = Signal(complex, int)
    """The weight in SI, as it is shown, and the gesture's number."""

    def __init__(self, with_close_up: bool) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._si, self._locked = 1.0, False
        self.name, self.verb, self.radius = (
            ElidedLabel(role="heading"),
            label(role="muted"),
            label(role="small"),
        )
        self.plot, self.field = WeightPlot(), WeightField()
        self.close_up = CloseUp(self.plot)
        self.lock = tool(
            "lock-open-variant-outline",
            "Lock this plane, so that only the others are optimised (L)",
            self.plot.lock_wanted.emit,
        )
        self.lock.setCheckable(True)
        self.radius.setToolTip(
            tip(
                "The true optimum lies within this of the one shown, 95 times in 100: the dashed "
                "circle."
            )
        )
        for plot in (self.plot, self.close_up):
            plot.setAccessibleDescription(KEYS)
            plot.moved.connect(lambda weight, gesture: self.moved.emit(weight * self._si, gesture))
        self.close_up.optimum_wanted.connect(self.plot.optimum_wanted)
        self.close_up.lock_wanted.connect(self.plot.lock_wanted)
        self.close_up.setLayout(
            column(row(label("Close-up", "small"), None), None, margins=(4, 4, 0, 0))
        )
        self.field.entered.connect(lambda weight: self.moved.emit(weight, -1))
        # The name and the lock lie in the plot's empty corners, to leave it the card's height.
        corner = column(
            row(self.name, None), row(self.radius, None), None, spacing=1, margins=(4, 4, 0, 0)
        )
        corners = row(spacing=36)
        corners.addLayout(corner, 1)
        corners.addLayout(column(row(None, self.lock), None), 1)
        self.plot.setLayout(corners)
        numbers = row(None, self.verb, self.field, None, spacing=5)
        self.setLayout(column(self.plot, self.close_up, numbers, spacing=2, margins=(6, 4, 6, 6)))
        self.close_up.setVisible(with_close_up)

    def show_plane(
        self, plane: Plane, conventions: Conventions, scene: WeightScene, verb: str, rescale: bool
    ) -> None:
        self._si = plane.unit.si
        self.name.setText(plane.name)
        self.verb.setText(verb)
        radius = f"± {amount(scene.radius_95 * self._si, plane.unit, 2)}"
        self.radius.setText("dropped" if plane.max_weight == 0 else radius)
        self.lock.setEnabled(plane.max_weight != 0)
        self.field.show_weight(
            plane.name, scene.weight * self._si, plane.unit, conventions.of_weights, 3
        )
        self.field.setEnabled(not scene.locked)
        self.lock.setChecked(scene.locked)
        if scene.locked != self._locked:
            self._locked = scene.locked
            set_icon(
                self.lock,
                *(("lock", "accent") if scene.locked else ("lock-open-variant-outline", "muted")),
            )
        self.plot.setAccessibleName(f"Weight in {plane.name}")
        self.close_up.setAccessibleName(f"Close-up of the weight in {plane.name}")
        for plot in (self.plot, self.close_up):
            plot.conventions = conventions
            plot.show_scene(scene, rescale)
