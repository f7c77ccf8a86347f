"""What every step's page shares: a title, one line of guidance, and one clear next action."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ....core.balancing import Job
from ..focus import order_tabs
from ..open_job import OpenJob
from ..theme import themes
from ..widgets import Button, column, label, literal, row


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
