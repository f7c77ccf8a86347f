"""The serial number's field, which also hears the operator's one key."""

import time

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from ...files.grid import tidy

Key = Qt.Key
FOOT_SWITCHES = {
    "Space": (),
    "Enter": (Key.Key_Return, Key.Key_Enter),
    "Page Down": (Key.Key_PageDown,),
    "Page Up": (Key.Key_PageUp,),
    **{f"F{n}": (Key(Key.Key_F1 + n - 1),) for n in (8, 9, 12)},
}
"""What else, besides Space, may work the cycle."""
_ENDINGS = (Key.Key_Return, Key.Key_Enter, Key.Key_Tab)
_SCANNER_SECONDS = 0.3
"""A scanner may end with both a return and a line feed, which come as two Enters."""


class SerialField(QLineEdit):
    """A scanner types and sends Enter. While it does, no key of its own fires the cycle."""

    scanned = Signal(str)
    fired = Signal()
    escaped = Signal()
    nudged = Signal(float)
    """Degrees, from the arrow keys."""

    def __init__(self) -> None:
        super().__init__()
        self.foot_switch = "Space"
        self._scanned_at = float("-inf")
        self.setAccessibleName("Serial number")

    @property
    def is_typing(self) -> bool:
        return bool(self.text())

    def wants(self, event: QKeyEvent) -> bool:
        typed = bool(event.text()) and event.text().isprintable()
        return typed or event.key() in (Key.Key_Escape, *FOOT_SWITCHES[self.foot_switch])

    def commit(self) -> None:
        serial, self._scanned_at = tidy(self.text()), time.monotonic()
        self.clear()
        if serial:
            self.scanned.emit(serial)

    def event(self, event: QEvent) -> bool:
        pressed = (
            isinstance(event, QKeyEvent) and event.type() is QEvent.Type.KeyPress and event.key()
        )
        if pressed in _ENDINGS and self.is_typing:
            self.commit()
            return True
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if self.is_typing and event.reason() is Qt.FocusReason.MouseFocusReason:
            self.commit()
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, typing = event.key(), self.is_typing
        if key in FOOT_SWITCHES[self.foot_switch] or (key == Key.Key_Space and not typing):
            echo = key in _ENDINGS and time.monotonic() - self._scanned_at < _SCANNER_SECONDS
            if not (event.isAutoRepeat() or echo):
                self.fired.emit()
        elif key == Key.Key_Escape:
            self.clear() if typing else self.escaped.emit()
        elif key in (Key.Key_Left, Key.Key_Right) and not typing:
            step = 1.0 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 10.0
            self.nudged.emit(step if key == Key.Key_Right else -step)
        else:
            super().keyPressEvent(event)
