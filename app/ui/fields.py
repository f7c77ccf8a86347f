"""Fields that show a value and report what the user enters. Their owner decides what it means."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QWidget

from ...core.angles import Sense
from ...core.errors import InputError
from ...core.units import Unit, figure
from ..files.cells import Numbers, Typed, weight_from
from ..files.grid import tidy
from .widgets import label, row, tip

T = TypeVar("T")


def plain(value: float | None, digits: int = 6) -> str:
    """A number as one would type it."""
    return "" if value is None else f"{float(f'{value:.{digits}g}'):.12g}"


def positive(text: str, what: str, zero: bool = False) -> float | None:
    """The number typed for `what`, or None for an empty field."""
    if not text:
        return None
    try:
        value = Numbers().number(text)
    except InputError as error:
        raise error.at(what) from None
    if value < 0 or (value == 0 and not zero):
        raise InputError(
            f"{what} must be {'zero or more' if zero else 'above zero'}, or left empty."
        )
    return value


def metres(millimetres: str, what: str) -> float | None:
    size = positive(millimetres, what)
    return size and size / 1000


def whole(text: str, what: str) -> int | None:
    value = positive(text, what)
    if value is not None and not value.is_integer():
        raise InputError(f"{what} must be a whole number.")
    return None if value is None else int(value)


class Field(QLineEdit):
    """Reports its text when the user has changed it and presses Enter or moves on."""

    def __init__(
        self,
        name: str,
        entered: Callable[[str], object],
        width: int = 0,
        empty: str = "",
        hint: str = "",
    ) -> None:
        super().__init__()
        self._entered, self._shown = entered, ""
        self.setAccessibleName(name)
        self.setPlaceholderText(empty)
        self.setToolTip(tip(hint))
        self.setMaxLength(120)
        if width:
            self.setFixedWidth(width)
            self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editingFinished.connect(self.commit)

    def show_value(self, text: str) -> None:
        self._shown = text
        if not self.isModified() and text != self.text():
            self.setText(text)
            self.setCursorPosition(0)

    def commit(self) -> None:
        if self.isModified():
            typed = tidy(self.text())
            # What the owner accepts comes back through show_value; what it refuses is gone.
            self.setText(self._shown)
            self._entered(typed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self.setText(self._shown)
        else:
            super().keyPressEvent(event)


def commit_typing() -> None:
    """A shortcut moves no focus, so what is being typed would not yet have been entered."""
    focused = QApplication.focusWidget()
    if isinstance(focused, Field):
        focused.commit()
    elif focused and focused.inherits("QLineEdit"):
        focused.clearFocus()


class Options(QComboBox, Generic[T]):
    """A drop-down list of values."""

    def __init__(
        self,
        name: str,
        picked: Callable[[T], object],
        options: Sequence[tuple[str, T]] = (),
        hint: str = "",
    ) -> None:
        super().__init__()
        self._options: list[tuple[str, T]] = []
        self.setAccessibleName(name)
        self.setToolTip(tip(hint))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaxVisibleItems(20)
        self.offer(options)
        self.activated.connect(lambda index: picked(self._options[index][1]))

    def offer(self, options: Sequence[tuple[str, T]]) -> None:
        if list(options) != self._options:
            self._options = list(options)
            self.clear()
            self.addItems([text for text, _ in options])

    @property
    def value(self) -> T:
        return self._options[self.currentIndex()][1]

    def show_value(self, value: T) -> None:
        self.setCurrentIndex(next((i for i, (_, v) in enumerate(self._options) if v == value), -1))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling a page must not change a unit on the way."""
        event.ignore()


class WeightField(QWidget):
    """A mass and an angle. "12@90" in the mass field sets both."""

    entered = Signal(complex)
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.mass = Field(
            "Mass",
            self._mass_entered,
            72,
            "none",
            "Mass, or mass@degrees. Negative is metal removed.",
        )
        self.angle = Field("Angle", self._angle_entered, 62, "0")
        self._unit_label = label(role="muted")
        for field in (self.mass, self.angle):
            field.setProperty("role", "figure")
        self.setLayout(row(self.mass, self._unit_label, self.angle, label("°", "muted"), spacing=4))
        self._name, self._weight, self._degrees = "", 0j, 0.0
        self._unit, self._sense = Unit("g"), Sense(False, "")

    def show_weight(
        self, name: str, weight: complex, unit: Unit, sense: Sense, digits: int = 4
    ) -> None:
        if self._weight and not weight and not self.mass.hasFocus():
            self._degrees = 0.0  # it was another run's; one that the user emptied keeps its angle
        self._name, self._weight, self._unit, self._sense = name, weight, unit, sense
        self._degrees = sense.degrees(weight) if weight else self._degrees
        self._unit_label.setText(f"{unit.label} at")
        self.mass.setAccessibleName(f"{name} mass")
        self.angle.setAccessibleName(f"{name} angle")
        self.angle.setToolTip(tip(f"From the reference mark, {sense.caption}"))
        size = abs(weight) / unit.si
        text = (
            figure(size, digits) if digits == 3 else plain(size, max(digits, len(str(round(size)))))
        )
        self.mass.show_value(text if weight else "")
        self.angle.show_value(
            plain(round(self._degrees, 1) % 360) if weight or self._degrees else ""
        )

    def _mass_entered(self, text: str) -> None:
        try:
            typed = Numbers().vector(text)
            if typed and typed.degrees is None:
                typed = Typed(typed.size, self._degrees, typed.unit)
            self.entered.emit(weight_from(typed, self._unit, self._sense))
        except InputError as error:
            self.refused.emit(str(error.at(self._name)))

    def _angle_entered(self, text: str) -> None:
        try:
            self._degrees = Numbers().degrees(text) % 360 if text else 0.0
        except InputError as error:
            self.refused.emit(str(error.at(f"{self._name}, angle")))
            return
        if self._weight:
            self.entered.emit(self._sense.vector(abs(self._weight), self._degrees))
        else:
            self.angle.show_value(plain(self._degrees))
