"""What every step's page shares: a title, one line of guidance, and one clear next action."""

from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from ....core.balancing import Job
from ..focus import order_tabs
from ..open_job import OpenJob
from ..theme import themes
from ..widgets import Button, column, discard, label, literal, row


class Page(QWidget):
    go = Signal(int)
    """Asks for the page of this step."""

    def __init__(self, work: OpenJob, title: str, lead: str = "") -> None:
        super().__init__()
        self.work = work
        self.title, self.lead = label(title, "title"), label(lead, "muted", wrap=True)
        self._next: Callable[[], object] | None = None
        self.primary = Button(action=lambda: self._next and self._next(), role="primary")
        self.head, self.body, self.footer = (
            row(self.title, None),
            column(spacing=10),
            row(spacing=6),
        )
        layout = column(
            column(self.head, self.lead, spacing=3), spacing=10, margins=(18, 12, 18, 12)
        )
        layout.addLayout(self.body, 1)
        layout.addLayout(row(self.footer, None, self.primary))
        self.setLayout(layout)
        for signal in (work.changed, work.answered, themes.changed):
            signal.connect(self.refresh_if_shown)

    @property
    def job(self) -> Job:
        return self.work.job

    def offer(self, text: str, action: Callable[[], object] | None) -> None:
        """Set the next action. With none, the button says what is awaited."""
        self._next = action
        self.primary.setText(literal(text))
        self.primary.setEnabled(action is not None)

    def refresh(self) -> None:
        """Show the job as it now is."""
        raise NotImplementedError

    def refresh_if_shown(self) -> None:
        if self.isVisible():
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        order_tabs(self.window())


class FormRow(Protocol):
    @property
    def widgets(self) -> Sequence[QWidget]: ...


Row = TypeVar("Row", bound=FormRow)


class Form(QGridLayout, Generic[Row]):
    """Headed columns of fields, with one row for each plane, sensor or condition."""

    def __init__(self, headings: Sequence[str], make: Callable[[int], Row]) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._make = make
        self.setHorizontalSpacing(6)
        self.setVerticalSpacing(5)
        self.setColumnStretch(0, 1)
        for index, heading in enumerate(headings):
            if heading:
                self.addWidget(label(heading, "small"), 0, index)

    def resize_to(self, count: int) -> list[Row]:
        while len(self.rows) > count:
            for widget in self.rows.pop().widgets:
                discard(widget)
        grows = len(self.rows) < count
        while len(self.rows) < count:
            self.rows.append(self._make(len(self.rows)))
            for index, widget in enumerate(self.rows[-1].widgets):
                self.addWidget(widget, len(self.rows), index)
        if grows and (parent := self.parentWidget()):
            order_tabs(parent.window())
        return self.rows


def next_name(stem: str, taken: Sequence[str]) -> str:
    names = {name.casefold() for name in taken}
    return next(
        name
        for n in range(len(taken) + 1, 2 * len(taken) + 2)
        if (name := f"{stem} {n}").casefold() not in names
    )
