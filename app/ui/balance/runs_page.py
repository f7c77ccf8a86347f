"""The whole job as one run table, open to editing."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication

from ....core.angles import Sense, angle_text
from ....core.balancing import Job, Point, Run, edits
from ....core.balancing.procedure import Step, unused_name
from ....core.errors import InputError
from ....core.units import Unit, figure
from ...files.cells import Numbers, reading_from, vector_cell, weight_from
from ...files.grid import as_text
from ...files.run_table_writer import table_rows
from ..open_job import OpenJob
from ..table import Cell, Table
from ..widgets import Button, column, frame, shortened
from .page import Page

_USE, _NAME, _FIRST_VALUE = 0, 1, 2


class RunsPage(Page):
    table_pasted = Signal(str)

    def __init__(self, work: OpenJob) -> None:
        super().__init__(work, "All runs")
        self._lines: list[tuple[int, str]] = []
        """Each row's run and condition."""
        self.table = Table("All runs", text_columns=(_USE, _NAME), marks_editable=False)
        self.add = Button("Add run", self._add, "flat", "plus")
        self.delete = Button("Delete run", self._delete, "flat", "trash-can-outline")
        self.copy = Button(
            "Copy table", self._copy, "flat", "content-copy", "Copy every run, for a spreadsheet"
        )
        self.paste = Button(
            "Paste table",
            self._paste,
            "flat",
            "content-paste",
            "Open a run table copied from a spreadsheet",
        )
        for button in (self.add, self.delete, self.copy, self.paste):
            self.footer.addWidget(button)
        self.body.addWidget(frame("card", column(self.table, margins=(6, 4, 6, 4))))
        self.table.edited.connect(self._typed)
        self.table.toggled.connect(self._used)
        self.table.pasted.connect(self.table_pasted)
        self.offer("Show the correction", lambda: self.go.emit(Step.CORRECT))

    @property
    def _named(self) -> bool:
        return any(condition.name for condition in self.job.conditions)

    def refresh(self) -> None:
        job, rules = self.job, self.job.conventions
        self.lead.setText(
            f"Type amplitude@degrees in any cell. Weights are all those on the rotor in that run, "
            f"{rules.of_weights.caption}; readings are in {rules.of_readings.caption}."
            if job.runs
            else "There are no runs yet. Take the initial run, add one here, or paste a run table."
        )
        self._lines = [(index, c.name) for index in range(len(job.runs)) for c in job.conditions]
        names = [
            f"{shortened(item.name)} [{item.unit.label}]" for item in (*job.planes, *job.sensors)
        ]
        self.table.text_columns = (_USE, _NAME, 2) if self._named else (_USE, _NAME)
        self.table.fill(
            ["Use", "Run", *["Condition"] * self._named, *names],
            [self._row(*line) for line in self._lines],
        )
        self.delete.setEnabled(bool(job.runs))

    def _row(self, index: int, condition: str) -> list[Cell]:
        job, run, rules = self.job, self.job.runs[index], self.job.conventions
        first = condition == job.conditions[0].name
        cells = (
            [Cell(checked=run.used), Cell(run.name, run.name, struck=not run.used)]
            if first
            else [Cell(), Cell()]
        )
        cells += [Cell(condition, colour="muted")] * self._named
        for plane, weight in zip(job.planes, job.weights_of(run), strict=True):
            shown = (
                _cell(weight, plane.unit, rules.of_weights, "accent") if weight else Cell("", "")
            )
            cells.append(shown if first else Cell())
        for sensor in job.sensors:
            if reading := run.readings.get(Point(condition, sensor.name)):
                shown = _cell(
                    reading.vector,
                    sensor.unit,
                    rules.of_readings if reading.has_phase else None,
                    "text",
                )
                cells.append(replace(shown, struck=not (run.used and reading.used)))
            else:
                cells.append(Cell("", ""))
        return cells

    def _typed(self, line: int, place: int, text: str) -> None:
        job, (index, condition) = self.job, self._lines[line]
        value = place - _FIRST_VALUE - self._named

        def changed(run: Run) -> Run:
            if place == _NAME:
                return replace(run, name=text)
            item = (*job.planes, *job.sensors)[value]
            try:
                typed = Numbers().vector(text)
                if value < len(job.planes):
                    return edits.with_weight(
                        run, item.name, weight_from(typed, item.unit, job.conventions.of_weights)
                    )
                reading = reading_from(typed, item.unit, job.conventions.of_readings)
            except InputError as error:
                raise error.at(f"{run.name}, {item.name}") from None
            return edits.with_reading(run, Point(condition, item.name), reading)

        self._edit("Edit run", index, changed)

    def _used(self, line: int, place: int, used: bool) -> None:
        self._edit(
            "Use run" if used else "Leave out run",
            self._lines[line][0],
            lambda run: replace(run, used=used),
        )

    def _edit(self, what: str, index: int, change: Callable[[Run], Run]) -> None:
        self.work.edit(what, lambda job: edits.put_run(job, index, change(job.runs[index])))

    def _add(self) -> None:
        def added(job: Job) -> Job:
            return edits.put_run(job, None, Run(unused_name(job, "Run") if job.runs else "Initial"))

        self.work.edit("Add run", added)

    def _delete(self) -> None:
        if not (current := self.table.currentIndex()).isValid():
            self.work.refused.emit("Click a cell of the run to delete first.")
            return
        index = self._lines[current.row()][0]
        self.work.edit(
            f"Delete {self.job.runs[index].name}", lambda job: edits.remove_run(job, index)
        )

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(as_text(table_rows(self.job), "\t"))

    def _paste(self) -> None:
        self.table_pasted.emit(QGuiApplication.clipboard().text())


def _cell(vector: complex, unit: Unit, sense: Sense | None, colour: str) -> Cell:
    angle = f" at {angle_text(sense.degrees(vector))}°" if sense else ""
    return Cell(
        figure(abs(vector) / unit.si) + angle, vector_cell(vector, unit, sense, digits=6), colour
    )
