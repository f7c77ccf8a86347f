"""The trainee at the machine: the lock-out, the scales, and the rotor to put weights on."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from ....core.angles import degrees_of
from ....core.balancing.trial import weight_text
from ....core.errors import InputError, counted
from ....core.units import GRAM
from ...training.exercise import Exercise, Piece
from ..fields import Field, Options, plain, positive
from ..plots.marks import series_icon
from ..theme import set_icon, themes
from ..widgets import Button, ElidedLabel, column, holder, label, row, shortened, tip
from .rotor_view import KEYS, RotorView


class RotorPanel(QWidget):
    worked = Signal()
    refused = Signal(str)

    def __init__(self, exercise: Exercise) -> None:
        super().__init__()
        self._exercise, self._mass = exercise, 0.0
        self.lock = Button(
            "Lock out",
            lambda: self.lock_out(not exercise.plant.is_locked_out),
            icon_name="lock-open-variant-outline",
            hint="Lock the machine out before you touch the rotor, and unlock it to start (F8)",
        )
        self.lock.setCheckable(True)
        self.lock.setFixedWidth(112)
        self.state = ElidedLabel(role="muted")
        self.plane: Options[int] = Options("Plane", self.show_plane, hint="The plane at your hand")
        self.plane.offer(
            [(shortened(plane.name, 17), index) for index, plane in enumerate(exercise.job.planes)]
        )
        self.mass = Field("Mass to fit", self._weigh, 66, "mass", "What the next weight weighs")
        self.mass.setProperty("role", "figure")
        self.view, self.place = RotorView(), ElidedLabel(role="muted")
        self.view.conventions, self.view.chalked = (
            exercise.job.conventions,
            exercise.scenario.chalked,
        )
        self.place.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.carried = label(role="small", wrap=True)
        self.strip = Button(
            "Take off", self._strip, "flat", "close", "Take off this plane's weights"
        )
        self.setLayout(
            column(
                row(self.lock, self.state, None),
                row(
                    self.plane,
                    None,
                    label("Weight", "muted"),
                    self.mass,
                    label("g", "muted"),
                    spacing=5,
                ),
                self.view,
                self.place,
                _beside(self.carried, self.strip),
                spacing=6,
                margins=(0, 6, 0, 0),
            )
        )
        self.mass.returnPressed.connect(self.view.setFocus)
        self.view.pointed.connect(self._show_hand)
        self.view.chosen.connect(self.fit)
        self.view.moved.connect(self._move)
        self.view.pulled_off.connect(self.take_off)
        themes.changed.connect(self._refresh)
        self._refresh()

    def lock_out(self, locked: bool) -> None:
        self._work(lambda: self._exercise.plant.lock_out(locked))

    def show_plane(self, plane: int) -> None:
        self.plane.show_value(plane)
        self._refresh()

    def weigh(self, mass: float) -> None:
        self._mass = mass
        self.mass.show_value(plain(mass / GRAM.si or None))
        self._show_hand()

    def fit(self, degrees: float) -> None:
        """The piece leaves the scales, so that a second click fits no second one."""
        self.mass.commit()

        def put_on() -> None:
            self._exercise.fit(self.plane.value, self._mass, degrees)
            self.weigh(0)

        self._work(put_on)

    def take_off(self, piece: Piece) -> None:
        self._work(lambda: self._exercise.take_off(piece))

    def show_machine(self) -> None:
        plant = self._exercise.plant
        state = (
            ("Running" if plant.is_driven else "Coasting down: keep clear")
            if not plant.is_stopped
            else (
                "Standing, and locked out" if plant.is_locked_out else "Standing, but it can start"
            )
        )
        if state != self.state.text():
            self.state.setText(state)
        self.view.show_turning(not plant.is_stopped)

    def _weigh(self, text: str) -> None:
        try:
            self.weigh((positive(text, "The weight's mass") or 0) * GRAM.si)
        except InputError as error:
            self.refused.emit(error.sentence)

    def _move(self, piece: Piece, degrees: float) -> None:
        def move() -> None:
            self._exercise.fit(piece.plane, abs(piece.metal), degrees)
            self._exercise.take_off(piece)

        self._work(move)

    def _strip(self) -> None:
        for piece in self._pieces(self.plane.value):
            self.take_off(piece)

    def _pieces(self, plane: int) -> list[Piece]:
        return [piece for piece in self._exercise.pieces if piece.plane == plane]

    def _work(self, deed: Callable[[], object]) -> None:
        refusal = ""
        try:
            deed()
        except InputError as error:
            refusal = error.sentence
        self._refresh()
        self.worked.emit()
        if refusal:
            self.refused.emit(refusal)

    def _refresh(self) -> None:
        planes, index = self._exercise.job.planes, self.plane.value
        locked = self._exercise.plant.is_locked_out
        self.lock.setChecked(locked)
        self.lock.setText("Unlock" if locked else "Lock out")
        set_icon(
            self.lock, *(("lock", "accent") if locked else ("lock-open-variant-outline", "muted"))
        )
        self.view.show_plane(index, planes[index], self._pieces(index))
        self.strip.setEnabled(bool(self._pieces(index)))
        loads = []
        for number, plane in enumerate(planes):
            self.plane.setItemIcon(number, series_icon(number))
            if pieces := sorted(self._pieces(number), key=lambda piece: degrees_of(piece.metal)):
                masses = ", ".join(weight_text(piece.metal, GRAM) for piece in pieces)
                many = len(pieces) > 3 or len(planes) > 3
                loads.append(f"{plane.name}: {counted(len(pieces), 'weight') if many else masses}.")
        self.carried.setText(" ".join(loads) or "No weight is on the rotor.")
        self.show_machine()

    def _show_hand(self) -> None:
        if not self._exercise.plant.is_locked_out:
            next_step = "Lock out before you touch the rotor"
        elif not self._mass:
            next_step = "Type a mass, then click its place"
        else:
            next_step = "Click its place, or use the arrows and Enter"
        self.place.setText(self.view.hand_words or next_step)
        self.place.setToolTip(tip(KEYS))


def _beside(words: QWidget, button: QWidget) -> QWidget:
    line = row()
    line.addWidget(words, 1)
    line.addWidget(button)
    return holder(line)
