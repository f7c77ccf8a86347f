"""A form over one frozen record: each entry shows a part of it, and gives back a changed record."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtWidgets import QFormLayout, QMessageBox, QWidget

from ....core.errors import InputError
from ...files.cells import Numbers
from ..fields import Field, Options, plain, positive, whole
from ..theme import set_icon
from ..widgets import Button, label

T = TypeVar("T")
_SMALLEST, _LARGEST = 1e-6, 1e7


def size(text: str) -> float:
    """A number above zero that cannot be left out."""
    if not text or not _SMALLEST <= (value := Numbers().number(text)) <= _LARGEST:
        raise InputError(f"give a number above zero, and up to {_LARGEST:.0f}.")
    return value


def size_or_none(text: str, scale: float = 1.0) -> float | None:
    return size(text) * scale if positive(text, "it") else None


def count(text: str, most: int) -> int:
    if not (value := whole(text, "it")) or value > most:
        raise InputError(f"give a whole number from 1 to {most}.")
    return value


def signed(text: str) -> float:
    return Numbers().degrees(text) if text else 0.0


def in_mm(metres: float | None) -> str:
    return plain(None if metres is None else 1000 * metres)


class Sheet(QFormLayout, Generic[T]):
    def __init__(self, edit: Callable[[Callable[[T], T]], object], label_width: int = 140) -> None:
        super().__init__()
        self.entries: dict[str, Any] = {}
        """The fields and lists, by their labels."""
        self._edit, self._label_width = edit, label_width
        self._rows: list[
            tuple[Field | Options[Any], Callable[[T], Any], Callable[[T], object]]
        ] = []
        self.setVerticalSpacing(5)

    def field(
        self,
        name: str,
        show: Callable[[T], str],
        read: Callable[[T, str], T],
        empty: str = "",
        hint: str = "",
        when: Callable[[T], object] = lambda _: True,
    ) -> Field:
        def entered(record: T, text: str) -> T:
            try:
                return read(record, text)
            except InputError as error:
                raise error.at(name.rpartition(", ")[0] or name) from None

        field = Field(name, lambda text: self._edit(lambda r: entered(r, text)), 0, empty, hint)
        self._add(name, field, show, when)
        return field

    def options(
        self,
        name: str,
        options: Sequence[tuple[str, Any]],
        show: Callable[[T], object],
        put: Callable[[T, Any], T],
        hint: str = "",
        when: Callable[[T], object] = lambda _: True,
    ) -> None:
        widget = Options(name, lambda value: self._edit(lambda r: put(r, value)), options, hint)
        self._add(name, widget, show, when)

    def relabel(self, name: str, text: str) -> None:
        self.labelForField(self.entries[name]).setProperty("text", text)

    def show(self, record: T, enabled: bool) -> None:
        for widget, show, when in self._rows:
            self.setRowVisible(widget, wanted := bool(when(record)))
            widget.setEnabled(enabled)
            if wanted:
                widget.show_value(show(record))

    def _add(
        self,
        name: str,
        widget: Field | Options[Any],
        show: Callable[[T], Any],
        when: Callable[[T], object],
    ) -> None:
        caption = label(name)
        caption.setMinimumWidth(self._label_width)
        widget.setMinimumWidth(120)
        self.entries[name] = widget
        self._rows.append((widget, show, when))
        self.addRow(caption, widget)


class LockButton(Button):
    """Locking takes one click. Unlocking asks first, so that no single slip undoes it."""

    def __init__(self, guards: str, put: Callable[[bool], object]) -> None:
        super().__init__("Lock", self._toggle, hint=f"Guard {guards} against a slip of the hand")
        self._guards, self._put, self._locked = guards, put, False

    def show_locked(self, locked: bool) -> None:
        self._locked = locked
        self.setText("Unlock" if locked else "Lock")
        set_icon(
            self,
            "lock" if locked else "lock-open-variant-outline",
            "warning" if locked else "muted",
        )

    def _toggle(self) -> None:
        question = f"Unlock, so that {self._guards} can be changed?"
        if not self._locked or ask(self, "Unlock", question, "Unlock") == "Unlock":
            self._put(not self._locked)


def ask(parent: QWidget, title: str, question: str, *answers: str) -> str:
    """The answer chosen; empty for Cancel, which is also what Enter and Space choose."""
    box = QMessageBox(QMessageBox.Icon.Question, title, question, parent=parent)
    for answer in answers:
        box.addButton(answer, QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.exec()
    box.deleteLater()
    chosen = box.clickedButton().text() if box.clickedButton() else ""
    return chosen if chosen in answers else ""
