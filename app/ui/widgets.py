"""Small pieces that every screen uses. Text is always plain, as much of it is the user's own."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QButtonGroup,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from .theme import icon, set_icon

Item = QWidget | QLayout | None
"""None is a stretch."""


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def tip(text: str) -> str:
    """A tooltip that wraps, and shows any markup as it was typed."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def literal(text: str) -> str:
    """Text for a button or a menu, where a lone & would mark a shortcut."""
    return text.replace("&", "&&")


def shortened(text: str, length: int = 24) -> str:
    """Cut in the middle, as names often differ only at the end."""
    tail = length // 3
    return text if len(text) <= length else f"{text[: length - tail - 1]}…{text[-tail:]}"


class ElidedLabel(QLabel):
    """One line that gives way when there is no room, and keeps the whole text as its tooltip."""

    def __init__(self, text: str = "", role: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setToolTip(tip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(24, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        room = self.contentsRect()
        text = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideMiddle, room.width() + 1
        )
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(self.foregroundRole()))
            painter.drawText(room, self.alignment(), text)


class Button(QPushButton):
    """A button that Enter presses too, and that a click leaves without a focus ring."""

    def __init__(
        self,
        text: str = "",
        action: Callable[[], object] | None = None,
        role: str = "",
        icon_name: str = "",
        hint: str = "",
    ) -> None:
        super().__init__(literal(text))
        self.setProperty("role", role)
        self.setToolTip(tip(hint))
        self.setAutoDefault(False)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        if icon_name:
            set_icon(self, icon_name)
            self.setIconSize(QSize(20, 16))  # the spare width sets the icon off from the text
        if action:
            self.clicked.connect(lambda: action())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if not event.isAutoRepeat():
                self.click()
        else:
            super().keyPressEvent(event)


def tool(icon_name: str, hint: str, action: Callable[[], object]) -> QToolButton:
    widget = QToolButton()
    set_icon(widget, icon_name)
    widget.setIconSize(QSize(18, 18))
    widget.setToolTip(tip(hint))
    widget.setAccessibleName(hint)
    widget.clicked.connect(lambda: action())
    return widget


class Segments(QWidget):
    """A row of buttons, of which one is chosen."""

    chosen = Signal(int)

    def __init__(
        self, texts: Sequence[str] = (), hints: Sequence[str] = (), role: str = "segment"
    ) -> None:
        super().__init__()
        self.buttons: list[Button] = []
        self._role = role
        self._group = QButtonGroup(self)
        self._group.idClicked.connect(self.chosen)
        self._row = row(spacing=3)
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.offer(texts, hints)

    def offer(self, texts: Sequence[str], hints: Sequence[str] = ()) -> None:
        while len(self.buttons) > len(texts):
            self._group.removeButton(self.buttons[-1])
            discard(self.buttons.pop())
        while len(self.buttons) < len(texts):
            button = Button(role=self._role)
            button.setCheckable(True)
            if self._role == "tab":
                button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self._group.addButton(button, len(self.buttons))
            self._row.addWidget(button)
            self.buttons.append(button)
        for index, (button, text) in enumerate(zip(self.buttons, texts, strict=True)):
            button.setText(literal(text))
            button.setToolTip(tip(hints[index]) if hints else "")
        if self.buttons and self.index < 0:
            self.select(0)

    @property
    def index(self) -> int:
        return self._group.checkedId()

    def select(self, index: int) -> None:
        self.buttons[index].setChecked(True)


class Banner(QFrame):
    """A message with an icon for its tone, and perhaps something to do about it."""

    _ICONS = (
        ("info", "information"),
        ("good", "check-circle"),
        ("warning", "alert"),
        ("bad", "close-octagon"),
    )

    def __init__(self, closable: bool = False) -> None:
        super().__init__()
        self.tone = "info"
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._action: Callable[[], object] | None = None
        self.button = Button(action=lambda: self._action and self._action())
        line = row(margins=(36, 6, 8, 6))
        line.addWidget(self.message, 1)
        line.addWidget(self.button)
        if closable:
            line.addWidget(tool("close", "Dismiss", self.hide))
        self.setLayout(line)
        self.setMinimumHeight(34)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.hide()

    def say(
        self, tone: str, text: str, offer: str = "", action: Callable[[], object] | None = None
    ) -> None:
        """Show `text`; with none, hide."""
        self.tone, self._action = tone, action
        self.message.setText(text)
        self.button.setText(literal(offer))
        self.button.setVisible(bool(offer))
        if self.property("tone") != tone:
            self.setProperty("tone", tone)
            self.style().unpolish(self)
            self.style().polish(self)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        picture = icon(dict(self._ICONS)[self.tone], "accent" if self.tone == "info" else self.tone)
        with QPainter(self) as painter:
            picture.paint(painter, 11, (self.height() - 18) // 2, 18, 18)


class Stack(QStackedWidget):
    """Pages of which only the one in view has a say in the window's least size."""

    def __init__(self, *pages: QWidget) -> None:
        super().__init__()
        self.currentChanged.connect(self._heed_current)
        for page in pages:
            self.addWidget(page)

    def addWidget(self, page: QWidget) -> int:
        index = super().addWidget(page)
        self._heed_current()
        return index

    def hasHeightForWidth(self) -> bool:
        return False

    def _heed_current(self) -> None:
        for page in filter(None, map(self.widget, range(self.count()))):
            policy = (
                QSizePolicy.Policy.Preferred
                if page is self.currentWidget()
                else QSizePolicy.Policy.Ignored
            )
            page.setSizePolicy(policy, policy)


def frame(role: str, layout: QLayout | None = None) -> QFrame:
    widget = QFrame()
    widget.setProperty("role", role)
    if layout:
        widget.setLayout(layout)
    return widget


def card(caption: str, *items: Item, beside: Sequence[Item] = ()) -> QFrame:
    """A titled panel. `beside` goes at the right of the title."""
    head = row(label(caption.upper(), "caption"), None, *beside)
    return frame("card", column(head, *items, margins=(14, 10, 14, 12)))


def scrolling(layout: QLayout) -> QScrollArea:
    inner = QWidget()
    inner.setLayout(layout)
    area = QScrollArea()
    area.setWidget(inner)
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def row(
    *items: Item, spacing: int = 8, margins: tuple[int, int, int, int] = (0, 0, 0, 0)
) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, spacing, margins)


def column(
    *items: Item, spacing: int = 8, margins: tuple[int, int, int, int] = (0, 0, 0, 0)
) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, spacing, margins)


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def discard(widget: QWidget) -> None:
    """Remove a widget, perhaps from within one of its own signals."""
    widget.blockSignals(True)
    widget.hide()
    if (parent := widget.parentWidget()) and (layout := parent.layout()):
        layout.removeWidget(widget)
    widget.deleteLater()


def _filled(
    layout: QBoxLayout, items: Sequence[Item], spacing: int, margins: tuple[int, int, int, int]
) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(*margins)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout
