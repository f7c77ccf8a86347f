"""The runs made so far: one is shown, and those that are ticked are compared with it."""

from dataclasses import dataclass

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView

from ....core.errors import capitalised
from ....hardware.simulator.active.run import Record
from ....hardware.simulator.active.studies import Check
from ...active import words
from ..table import Cell, Table

_MOST_RUNS, _MOST_TICKED = 50, 4
_HEADINGS = ("Compare", "Scenario and settings", "Peak", "Without", "Reduction", "Outcome")


@dataclass(eq=False)
class KeptRun:
    name: str
    record: Record
    is_whole: bool = True
    is_ticked: bool = True
    checks: tuple[Check, ...] = ()


class RunsTable(Table):
    """The newest is at the top. Space ticks a run, and Delete removes it."""

    choice_changed = Signal()

    def __init__(self) -> None:
        super().__init__("Runs", text_columns=(0, 1, 5))
        self.runs: list[KeptRun] = []
        self.shown: KeptRun | None = None
        self._count = 0
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.toggled.connect(lambda row, column, on: self._tick(self.runs[row]))
        self.selectionModel().selectionChanged.connect(self._selected)

    @property
    def next_name(self) -> str:
        return f"Run {self._count + 1}"

    def add(self, record: Record, is_whole: bool = True) -> None:
        self.runs = [KeptRun(self.next_name, record, is_whole), *self.runs][:_MOST_RUNS]
        self._count += 1
        alike = [
            r for r in self.runs if r.is_ticked and r.record.scenario.name == record.scenario.name
        ]
        for run in self.runs:
            run.is_ticked = run in alike[:_MOST_TICKED]
        self.show_run(self.runs[0])

    def compared_with(self, record: Record) -> list[tuple[str, Record]]:
        """The other ticked runs on the same kind of plant."""
        return [
            (run.name, run.record)
            for run in reversed(self.runs)
            if run.is_ticked
            and run.record is not record
            and type(run.record.scenario) is type(record.scenario)
        ]

    def show_run(self, run: KeptRun | None) -> None:
        self.shown = run
        self.fill(_HEADINGS, [_cells(each) for each in self.runs], (92, 0, 84, 84, 76, 118))
        self.fit_rows(3, 3)
        if run:
            self.selectRow(self.runs.index(run))
        else:
            self.clearSelection()
        self.choice_changed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.shown and event.key() == Qt.Key.Key_Space:
            self._tick(self.shown)
        elif self.shown and event.key() == Qt.Key.Key_Delete:
            index = self.runs.index(self.shown)
            del self.runs[index]
            self.show_run(self.runs[min(index, len(self.runs) - 1)] if self.runs else None)
        else:
            super().keyPressEvent(event)

    def _tick(self, run: KeptRun) -> None:
        run.is_ticked = not run.is_ticked
        self.show_run(self.shown)

    def _selected(self) -> None:
        rows = self.selectionModel().selectedRows()
        if rows and self.runs[rows[0].row()] is not self.shown:
            self.shown = self.runs[rows[0].row()]
            self.choice_changed.emit()


def _cells(run: KeptRun) -> list[Cell]:
    record = run.record
    outcome = capitalised(record.events[-1].code.replace("-", " ")) if record.events else "Complete"
    return [
        Cell(run.name, checked=run.is_ticked),
        Cell(f"{record.scenario.name}: {words.settings_words(record.scenario)}"),
        *map(Cell, words.peak_words(record)),
        Cell(words.percent(record.reduction)),
        Cell(
            outcome if run.is_whole else "Cancelled",
            colour="warning" if record.events else "text",
            hint="\n".join(event.notice.message for event in record.events),
        ),
    ]
