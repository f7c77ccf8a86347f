"""A run's charts, each with the numbers and the actions that go with it."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from ....core.active.scenario import RigidScenario, SpindleScenario
from ....core.units import amount
from ....hardware.simulator.active.run import Moment, Record
from ....hardware.simulator.active.studies import Check, check_stability, gains_for
from ...active import words
from ...files.active.table import write_table
from ..table import Cell, Table
from ..theme import theme
from ..widgets import Button, Segments, column, frame, holder, label, row
from ..workspace import Bench
from . import figures
from .figure_view import FigureView
from .open_scenario import OpenScenario
from .runs_table import RunsTable
from .worker import Worker

_CRITERIA = {
    "Corrected": "It allows for the vibration's own change with speed, as simulated moves do.",
    "As published": "The paper's eq. 13. In a fast run-up it warns of moves that do good.",
}


class ChartPage(QWidget):
    def __init__(
        self, bench: Bench, scenario: OpenScenario, worker: Worker, runs: RunsTable
    ) -> None:
        super().__init__()
        self._bench, self._scenario, self._worker, self._runs = bench, scenario, worker, runs
        self._record: Record | None = None
        self._drawn: object = None
        self.view = FigureView()
        self.numbers = Table("Estimates")
        self._numbers = frame("card", column(self.numbers, margins=(6, 2, 6, 2)))
        self.remark = label(role="small", wrap=True)
        self.check_button = Button("Check by simulation", self._check)
        self.store_button = Button("Store…", self._store, hint="Save the measured table as CSV")
        self.load_button = Button("Use a stored table…", scenario.ask_for_table)
        self.measure_button = Button(
            "Measure it instead", lambda: scenario.edit("Table", lambda file: file.with_table(None))
        )
        self.criterion = Segments(list(_CRITERIA))
        foot = row(self.criterion)
        foot.addWidget(self.remark, 1)
        foot.addLayout(
            row(self.check_button, self.store_button, self.load_button, self.measure_button)
        )
        self._foot = holder(foot)
        layout = column(spacing=6)
        layout.addWidget(self.view, 1)
        layout.addLayout(column(self._numbers, self._foot))
        self.setLayout(layout)

    def moment(self) -> Moment | None:
        """The one under the cursor, or the last. A run under way always shows its last."""
        if self._record is None:
            return None
        rpm = None if self._worker.is_running else self.view.reading().get(figures.SPEED)
        return self._record.moments[-1] if rpm is None else self._record.moment_at(rpm)

    def show_view(self, name: str, record: Record | None, is_live: bool, why_none: str) -> None:
        self._record, run = record, None if is_live else self._runs.shown
        checks, title = (run.checks, run.name) if run else ((), self._runs.next_name)
        others = self._runs.compared_with(record) if record else []
        # These two views are fixed once the trial run-ups are over.
        source = record and (record.tables if name in ("Stability", "Table") else record)
        drawn = (
            name,
            source,
            why_none * (not record),
            checks,
            others,
            theme().name,
            self.criterion.index,
        )
        if name and drawn != self._drawn:
            self._drawn = drawn
            figure = self._figure(name, record, title, others, checks) if record else None
            self.view.show_figure(figure or figures.nothing(why_none))
        self._show_numbers(name, record)
        self._show_foot(name, record)

    def _figure(
        self,
        name: str,
        record: Record,
        title: str,
        others: Sequence[tuple[str, Record]],
        checks: Sequence[Check],
    ) -> figures.Figure:
        return {
            "Vibration": lambda: figures.vibration(record, title, others),
            "Rings": lambda: figures.rings(record),
            "Estimates": lambda: figures.estimates(record),
            "Schedule": lambda: figures.schedule(record),
            "Stability": lambda: figures.stability(record, checks, self.criterion.index == 0),
            "Table": lambda: figures.table(record),
        }[name]()

    def _show_numbers(self, name: str, record: Record | None) -> None:
        estimate = record and record.moments[-1].estimate
        if (
            name == "Estimates"
            and record
            and estimate
            and isinstance(record.scenario, RigidScenario)
        ):
            # Across, as height is scarcer than width.
            names, *lines = zip(*words.estimate_rows(record.scenario, estimate), strict=True)
            rows = [
                [Cell(text) for text in (title, *line)]
                for title, line in zip(("Estimate", "True", "Error"), lines, strict=True)
            ]
            self.numbers.fill(["", *names], rows, (80, 104, 104, 0, 0))
            self.numbers.fit_rows(3, 3)
            self._numbers.show()
        else:
            self._numbers.hide()

    def _show_foot(self, name: str, record: Record | None) -> None:
        scenario, remark = self._scenario.file.scenario, ""
        is_spindle = isinstance(scenario, SpindleScenario)
        stored = is_spindle and scenario.table.stored is not None
        if name == "Stability":
            remark = list(_CRITERIA.values())[self.criterion.index]
        elif name == "Table":
            remark = f"The next run {'uses a stored' if stored else 'first measures its'} table."
        elif name == "Schedule" and record and (blend := record.blend):
            remark = f"Planned: {words.blend_words(blend)}."
            if blend.predicted_peak is not None:
                unit = words.vibration_unit(record.scenario)
                remark += f" Predicted peak: {amount(blend.predicted_peak, unit)}."
        self.remark.setText(remark)
        self._foot.setVisible(bool(remark))
        self.criterion.setVisible(name == "Stability")
        self.check_button.setVisible(name == "Stability")
        self.check_button.setEnabled(record is not None and not self._worker.is_running)
        self.store_button.setVisible(name == "Table")
        self.store_button.setEnabled(record is not None)
        self.load_button.setVisible(name == "Table" and is_spindle)
        self.measure_button.setVisible(name == "Table" and stored)

    def _check(self) -> None:
        run = self._runs.shown
        if run and isinstance(scenario := run.record.scenario, SpindleScenario):
            tables = run.record.tables
            assert tables

            def done(checks: Sequence[Check]) -> None:
                run.checks = tuple(checks)
                if not checks:
                    self._bench.alert("info", "No move can be completed in so short a run-up.")

            self._worker.study(
                "Checking stability",
                lambda tell: check_stability(scenario, tables, gains_for(scenario), tell),
                done,
            )

    def _store(self) -> None:
        if not (self._record and (tables := self._record.tables)):
            return
        name = f"{self._record.scenario.name} table"
        if path := self._bench.dialogs.to_save("Store the table", name, {"csv": "Table"}):
            self._scenario.write(path, lambda: write_table(path, tables.measured))
