"""The Library workspace: find a job, see its machine's history, and go on from it."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QProgressBar

from ....core.errors import InputError, counted
from ....core.units import figure
from ...store.catalogue import MOST_LISTED, Entry, find_jobs
from ...store.history import Visit, visits_to
from ...store.machines import Machine, known_machine
from ..background import Background
from ..focus import order_tabs
from ..table import Cell, Table
from ..widgets import Banner, Button, Segments, Stack, column, frame, label, row
from ..workspace import Bench, Workspace
from .actions import LibraryActions
from .history_panel import HistoryPanel

_FIRST_USE = (
    "The library is empty.\n\nEvery job is kept here by itself, from its first run on. Start one "
    "under Balance, or import a job from another computer."
)


class LibraryWorkspace(Workspace):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._finder, self._reader = bench, Background(self), Background(self)
        self.entries: list[Entry] = []
        self.visit: Visit | None = None
        """The selected job, once it is read."""
        self._machine, self._wanted = Machine(""), ""
        do = self._do = LibraryActions(bench, self)
        self.history = do.history
        self.search = QLineEdit(
            placeholderText="Search machines, sites, jobs, days and notes",
            clearButtonEnabled=True,
            maxLength=200,
        )
        self.search.setAccessibleName("Search")
        self.shelf, self.trouble = Segments(["Jobs", "Deleted"]), Banner()
        self.table, self._count = Table("Jobs", (0, 1, 2)), label(role="small")
        self.table.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.setShowGrid(False)
        self.panel, self._nothing = (
            HistoryPanel(lambda: do.edit_machine(self._machine)),
            label(role="muted", wrap=True),
        )
        self._nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._right = Stack(
            frame("card", column(self._nothing, margins=(60, 20, 60, 20))), self.panel
        )
        self._progress = QProgressBar(maximum=0, textVisible=False)
        self._progress.setFixedWidth(110)
        self._progress.hide()
        self._for_kept = [
            self._button(
                "Details…",
                do.edit_details,
                "card-text-outline",
                "Rename the job; its machine, notes, photos and recordings",
            ),
            self._button("Duplicate", lambda visit: do.duplicate(visit.entry), "content-copy"),
            self._button(
                "Export…",
                lambda visit: do.export(visit.entry),
                "export-variant",
                "As one file, for another computer",
            ),
            self._button(
                "Delete", lambda visit: do.set_deleted(visit.entry, True), "delete-outline"
            ),
        ]
        self._for_deleted = [
            self._button(
                "Remove for good…", lambda visit: do.purge(visit.entry), "delete-forever-outline"
            )
        ]
        self.sister = self._button(
            "Balance a sister…",
            do.start_sister,
            hint="A new job on another machine of this make and model, in one shot",
            role="",
        )
        self.trim = self._button(
            "Trim with no trial run",
            do.trim,
            hint="A new job on this machine, from this job's coefficients",
            role="",
        )
        self.primary = Button("Open", self.next_action, "primary")
        tools = [
            Button("Import a job…", do.import_job, "flat", "import"),
            Button(
                "Back up…",
                do.back_up,
                "flat",
                "content-save-outline",
                "A copy of the whole library, as one file",
            ),
            Button("Restore a backup…", do.restore, "flat", "backup-restore"),
        ]
        body = row(spacing=10)
        body.addWidget(
            frame(
                "card",
                column(
                    row(self.search, self.shelf), self.table, self._count, margins=(14, 12, 14, 10)
                ),
            ),
            10,
        )
        body.addWidget(self._right, 11)
        layout = column(
            row(label("Library", "title"), None, self._progress, *tools),
            self.trouble,
            spacing=10,
            margins=(18, 12, 18, 12),
        )
        layout.addLayout(body, 1)
        layout.addLayout(
            row(
                *self._for_kept,
                *self._for_deleted,
                None,
                self.sister,
                self.trim,
                self.primary,
                spacing=6,
            )
        )
        self.setLayout(layout)
        self._connect()

    @property
    def is_busy(self) -> bool:
        return self._finder.is_busy or self._reader.is_busy or self._do.worker.is_busy

    def enter(self) -> None:
        self.refresh(self._bench.files.keeper.uid)
        order_tabs(self.window())
        self.search.setFocus()

    def next_action(self) -> None:
        if self.visit and self.shelf.index:
            self._do.set_deleted(self.visit.entry, False)
        elif self.visit:
            self._bench.files.open_kept(self.visit.entry.uid)

    def refresh(self, select: str = "") -> None:
        self._wanted = select or self._wanted
        text, deleted, bench = self.search.text(), bool(self.shelf.index), self._bench

        def find() -> list[Entry]:
            bench.files.keeper.flush()
            return find_jobs(bench.library, text, deleted)

        self._show_trouble(bench.library.refusal)
        self._finder.start("Searching", find, self._list, self._fail)

    def _connect(self) -> None:
        self.search.textChanged.connect(lambda: self.refresh())
        self.search.returnPressed.connect(self.table.setFocus)
        self.shelf.chosen.connect(lambda: self.refresh())
        self.table.selectionModel().currentRowChanged.connect(self._read_selected)
        self.table.activated.connect(self.next_action)
        self._do.changed.connect(self.refresh)
        self._do.worker.busy.connect(lambda doing: self._progress.setVisible(bool(doing)))
        self._bench.files.keeper.written.connect(lambda: self.isVisible() and self.refresh())
        near = Qt.ShortcutContext.WidgetWithChildrenShortcut
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus, context=near)
        QShortcut(QKeySequence("Down"), self.search, self.table.setFocus, context=near)
        QShortcut(
            QKeySequence.StandardKey.Delete,
            self.table,
            lambda: self.shelf.index or self._for_kept[-1].click(),
            context=near,
        )
        QShortcut(
            QKeySequence("F2"),
            self.table,
            lambda: self.shelf.index or self._for_kept[0].click(),
            context=near,
        )

    def _button(
        self,
        text: str,
        action: Callable[[Visit], object],
        icon_name: str = "",
        hint: str = "",
        role: str = "flat",
    ) -> Button:
        return Button(text, lambda: self.visit and action(self.visit), role, icon_name, hint)

    def _list(self, entries: list[Entry]) -> None:
        self.entries, wanted = entries, self._wanted
        self.table.fill(
            ["Day", "Machine", "Job", "Worst point"], [*map(_cells, entries)], [98, 0, 0, 160]
        )
        more = len(entries) == MOST_LISTED
        self._count.setText(
            f"The latest {MOST_LISTED}. Search to find others."
            if more
            else counted(len(entries), "job")
        )
        index = next((n for n, entry in enumerate(entries) if entry.uid == wanted), 0)
        self.table.setCurrentIndex(self.table.model().index(index, 0))
        self._read_selected()

    def _read_selected(self) -> None:
        library, index = self._bench.library, self.table.currentIndex().row()
        if index not in range(len(self.entries)):
            self._reader.cancel()
            self._show(None)
            return
        entry = self.entries[index]
        if entry.uid != (self.visit and self.visit.entry.uid):
            self.visit = None  # no button may act on the job that was selected before
        self._wanted, like = (
            entry.uid,
            Machine(entry.machine, entry.site, simulated=entry.simulated),
        )

        def read() -> tuple[Machine, list[Visit]]:
            machine = known_machine(library, like) or like
            return machine, visits_to(library, machine, entry)

        def show(found: tuple[Machine, list[Visit]]) -> None:
            self._machine, visits = found
            chosen = [visit.entry.uid for visit in visits].index(entry.uid)
            self.panel.show_history(self._machine, visits, chosen)
            self._show(visits[chosen])

        self._reader.start("Reading", read, show, self._fail)

    def _show(self, visit: Visit | None) -> None:
        self.visit, deleted = visit, bool(self.shelf.index)
        self._right.setCurrentIndex(visit is not None)
        self._nothing.setText(
            "Nothing matches. Try fewer or shorter words."
            if self.search.text().strip()
            else "Deleted jobs wait here until you restore them or remove them for good."
            if deleted
            else "No job can be listed."
            if self.trouble.isVisible()
            else _FIRST_USE
        )
        for button in (*self._for_kept, *self._for_deleted, self.sister, self.trim):
            button.setVisible(deleted == (button in self._for_deleted))
            button.setEnabled(visit is not None)
        for button in (self.sister, self.trim):
            button.setEnabled(bool(visit and visit.coefficients))
        self.primary.setText("Restore" if deleted else "Open")
        self.primary.setEnabled(visit is not None)

    def _fail(self, error: InputError) -> None:
        self._show_trouble(str(error))
        self._show(None)

    def _show_trouble(self, text: str) -> None:
        offer = "Start a new library" * self._bench.library.is_damaged
        self.trouble.say("warning", text, offer, self._do.start_afresh)


def _cells(entry: Entry) -> list[Cell]:
    levels, text = entry.levels, "no run yet"
    if levels:
        sizes = (size for size in (levels.before, levels.after) if size is not None)
        text = f"{' → '.join(figure(size / levels.unit.si) for size in sizes)} {levels.unit.label}"
    name = entry.name or "Untitled"
    marked = entry.simulated and "simulated" not in name.lower()
    return [
        Cell(str(entry.day), colour="muted"),
        Cell(entry.machine or "–", hint=", ".join(filter(None, (entry.machine, entry.site)))),
        Cell(f"{name} (simulated)" if marked else name),
        Cell(text, hint="As found, and after the last check run"),
    ]
