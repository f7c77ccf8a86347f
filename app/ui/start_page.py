"""The start page: three ways in, and the recent jobs."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel

from ...core.errors import InputError
from ..store.catalogue import find_jobs
from .theme import icon, logo
from .widgets import Banner, Button, card, column, discard, holder, label, row, shortened
from .workspace import Bench, Workspace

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
        self.setFixedSize(QSize(296, 172))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            icon(self._icon_name, "accent").paint(painter, 18, 20, 40, 40)


class StartPage(Workspace):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        files = self._files = bench.files
        self._library, self.trouble = bench.library, Banner()
        self.field = Door(
            "wrench-outline",
            "Balance in the field",
            "Any number of planes, sensors and speeds. Measure live, use recordings, or type the "
            "readings.",
            files.new_field_job,
        )
        self.machine = Door(
            "factory",
            "Run a balancing machine",
            "Calibrate once, then part after part by one key, on a screen that reads at three "
            "metres.",
            lambda: bench.show("machine"),
        )
        self.train = Door(
            "school-outline",
            "Train",
            "Simulated machines from easy to hard, with hints, a score and a debrief. Nothing is "
            "at risk.",
            lambda: bench.show("train"),
        )
        self.simulator = Button(
            "Try the simulator",
            files.new_simulator_job,
            "flat",
            "fan",
            "Balance a simulated two-plane fan with a hidden unbalance",
        )
        self.example = Button(
            "Open the example",
            files.open_example,
            "flat",
            "target",
            "Ali and Najem's four-plane rig: drag its weights and watch the vibration",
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
        self._empty = label(
            "Every job is kept from its first run on, and will be listed here.", "muted"
        )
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
                self.trouble,
                row(self.field, self.machine, self.train, spacing=14),
                card(
                    "Recent jobs",
                    self._empty,
                    self._list,
                    beside=[self.simulator, self.example, self.open_button],
                ),
                spacing=14,
            )
        )
        layout = column(None)
        layout.addWidget(middle, 0, Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(2)
        self.setLayout(layout)
        files.recent_changed.connect(self._list_recent)

    def enter(self) -> None:
        self._list_recent()
        self.field.setFocus()

    def _list_recent(self) -> None:
        while self.recent:
            discard(self.recent.pop())
        files, trouble = self._files, self._library.refusal
        try:
            kept = find_jobs(self._library, most=_SHOWN_RECENT - min(2, len(files.recent)))
        except InputError as error:
            kept, trouble = [], str(error)
        self.trouble.say("warning", trouble and f"{trouble} Until then, save jobs as files.")
        for entry in kept:
            about = (
                entry.machine * bool(entry.name),
                "simulated" * entry.simulated,
                str(entry.day),
            )
            self._offer(
                [entry.title, *about],
                lambda uid=entry.uid: files.open_kept(uid),
                "database-outline",
            )
        for path in files.recent[: _SHOWN_RECENT - len(kept)]:
            self._offer(
                [path.name, str(path.parent)], lambda path=path: files.open(path), "file-outline"
            )
        self._empty.setVisible(not self.recent)

    def _offer(self, parts: list[str], action: Callable[[], object], icon_name: str) -> None:
        text = " " + "   ·   ".join(shortened(part, 44) for part in parts if part)
        self.recent.append(
            Button(text, action, "recent", icon_name, "\n".join(filter(None, parts)))
        )
        self._list.addWidget(self.recent[-1])
