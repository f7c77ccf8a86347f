"""The start page: three ways in, and the recent jobs."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel

from .job_files import JobFiles
from .theme import icon, logo
from .widgets import Button, card, column, discard, holder, label, row, shortened
from .workspace import Workspace

_SHOWN_RECENT = 5


class Door(Button):
    def __init__(
        self, icon_name: str, title: str, words: str, action: Callable[[], object]
    ) -> None:
        super().__init__(action=action, role="door")
        self._icon_name = icon_name
        self.setAccessibleName(title)
        self.setAccessibleDescription(words)
        self.setLayout(
            column(
                label(title, "door"), label(words, "muted", True), None, margins=(20, 72, 18, 14)
            )
        )
        self.setFixedSize(QSize(296, 186))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            icon(self._icon_name, "accent").paint(painter, 18, 20, 40, 40)


class StartPage(Workspace):
    def __init__(self, files: JobFiles) -> None:
        super().__init__()
        self._files = files
        self.field = Door(
            "wrench-outline",
            "Balance in the field",
            "Any number of planes, sensors and speeds. Measure live, use recordings, or type the "
            "readings.",
            files.new_field_job,
        )
        self.train = Door(
            "fan",
            "Train on the simulator",
            "A two-plane fan with a hidden unbalance. Go from the initial run to the check run, "
            "at no risk.",
            files.new_simulator_job,
        )
        self.example = Door(
            "target",
            "Open the example",
            "Ali and Najem's four-plane rig, measured at two speeds. Drag its weights and watch "
            "the vibration.",
            files.open_example,
        )
        self.open_button = Button(
            "Open…",
            files.ask_and_open,
            "flat",
            "folder-open-outline",
            "A job, a run table or a recording",
        )
        self.recent: list[Button] = []
        self._list = column(spacing=0)
        self._empty = label("Jobs that you save or open will be listed here.", "muted")
        mark = QLabel()
        mark.setPixmap(logo().pixmap(60, 60))
        name = column(
            label("heavyspot", "hero"),
            label("What weight goes where, and how sure that is.", "muted"),
            spacing=0,
        )
        middle = holder(
            column(
                row(mark, name, None, spacing=16, margins=(0, 0, 0, 10)),
                row(self.field, self.train, self.example, spacing=14),
                card("Recent jobs", self._empty, self._list, beside=[self.open_button]),
                spacing=14,
            )
        )
        layout = column(None)
        layout.addWidget(middle, 0, Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(2)
        self.setLayout(layout)
        files.recent_changed.connect(self._list_recent)
        self._list_recent()

    def enter(self) -> None:
        self.field.setFocus()

    def _list_recent(self) -> None:
        while self.recent:
            discard(self.recent.pop())
        for path in self._files.recent[:_SHOWN_RECENT]:
            text = f" {shortened(path.name, 48)}   ·   {shortened(str(path.parent), 56)}"
            self.recent.append(
                Button(
                    text,
                    lambda path=path: self._files.open(path),
                    "recent",
                    "file-outline",
                    str(path),
                )
            )
            self._list.addWidget(self.recent[-1])
        self._empty.setVisible(not self.recent)
