"""The bar under the menus: the workspaces, the job's name, and whatever is under way."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QProgressBar

from .background import Background
from .widgets import Button, ElidedLabel, Segments, holder, label, row

_PATIENCE_MS, _NOTE_MS = 300, 4000


class Header(QFrame):
    def __init__(self, workspaces: list[str], reader: Background) -> None:
        super().__init__()
        self.setProperty("role", "header")
        self.tabs = Segments(workspaces, role="tab")
        self.name, self.note = ElidedLabel(role="heading"), ElidedLabel(role="muted")
        self.keeping, self.simulated = label(role="small"), label("SIMULATED", "badge")
        self.simulated.setFixedHeight(20)
        self._doing, bar = ElidedLabel(role="muted"), QProgressBar(maximum=0, textVisible=False)
        bar.setFixedWidth(110)
        self.cancel = Button("Cancel", reader.cancel, "flat")
        self.busy = holder(row(self._doing, bar, self.cancel))
        self.busy.hide()
        items = self.tabs, None, self.busy, self.note, None, self.keeping, self.name, self.simulated
        self.setLayout(row(*items, spacing=10, margins=(8, 0, 14, 0)))
        # Work that ends at once should not flash a progress bar.
        self._delay = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._delay.timeout.connect(self.busy.show)
        self._fade = QTimer(self, singleShot=True, interval=_NOTE_MS)
        self._fade.timeout.connect(self.note.clear)
        reader.busy.connect(self._show_busy)

    def say(self, note: str) -> None:
        self.note.setText(note)
        self._fade.start()

    def _show_busy(self, doing: str) -> None:
        self._doing.setText(f"{doing}…")
        if doing:
            self._delay.start()
        else:
            self._delay.stop()
            self.busy.hide()
