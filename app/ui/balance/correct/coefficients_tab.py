"""The influence coefficients, pair of runs by pair, and the trial that would teach most."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from .....core.balancing import Correction, Run
from .....core.balancing.advice import next_run
from .....core.balancing.pairs import Coefficient, coefficients
from .....core.balancing.procedure import plan_trial
from .....core.units import figure
from ....phrases import advice_words
from ...open_job import OpenJob
from ...plots.vibration_plot import Track, VibrationPlot
from ...table import Cell, Table
from ...widgets import Banner, ElidedLabel, card, column, frame, row

_WIDE_SCATTER = 0.2


class CoefficientsTab(QWidget):
    run_wanted = Signal(Run)

    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self._work = work
        self._shown: Correction | None = None
        self._coefficients: list[Coefficient] = []
        self.table = Table("Coefficients", text_columns=(0, 1))
        self.table.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        self.pairs, self.plot = Table("Pairs of runs"), VibrationPlot()
        self.advice, self._title = Banner(), ElidedLabel(role="heading")
        detail = column(self._title, margins=(10, 8, 6, 6), spacing=2)
        detail.addWidget(self.plot, 1)
        detail.addWidget(self.pairs)
        both = row()
        both.addWidget(card("What one unit of weight at 0° does", self.table), 3)
        both.addWidget(frame("card", detail), 2)
        layout = column()
        layout.addLayout(both, 1)
        layout.addWidget(self.advice)
        self.setLayout(layout)
        self.table.selectionModel().currentRowChanged.connect(self._show_pairs)

    def refresh(self) -> None:
        job, correction = self._work.job, self._work.correction
        if correction is None or correction is self._shown:
            return
        self._shown, self._coefficients = correction, coefficients(job, correction.influence)
        rows = []
        for each in self._coefficients:
            scatter = "" if each.scatter is None else f"{figure(100 * each.scatter, 2)} %"
            spread = (
                f"± {figure(100 * each.radius_95 / abs(each.fitted), 2)} %" if each.fitted else ""
            )
            wide = bool((each.scatter or 0) > _WIDE_SCATTER)
            names = [Cell(job.planes[each.plane].name), Cell(each.point.label)]
            figures = [
                Cell(self._text(each, each.fitted)),
                Cell(spread, colour="muted"),
                Cell(str(len(each.pairs)), colour="muted"),
            ]
            rows.append(
                [
                    *names,
                    *figures,
                    Cell(scatter + " !" * wide, colour="warning" if wide else "text"),
                ]
            )
        self.table.fill(
            ["Plane", "Point", "Coefficient", "95 %", "Pairs", "Scatter"],
            rows,
            [0, 0, 196, 86, 48, 76],
        )
        if not self.table.currentIndex().isValid():
            self.table.selectRow(
                max(range(len(rows)), key=lambda index: self._coefficients[index].scatter or 0)
            )
        self._show_pairs()
        self.advice.say("info", "")
        repeats = all(warning.code != "not-repeatable" for warning in correction.warnings)
        if repeats and (advice := next_run(job, correction, one_plane=True)):
            plane = int(abs(advice.weights).argmax())
            run = plan_trial(job, plane, False, complex(advice.weights[plane]))
            words = advice_words(job, advice, correction, "trial")
            self.advice.say("info", words, "Plan that run", lambda: self.run_wanted.emit(run))

    def _text(self, each: Coefficient, value: complex) -> str:
        job, unit = self._work.job, self._work.job.planes[each.plane].unit
        text = job.conventions.of_readings.text(value * unit.si, job.unit_at(each.point), 0)
        return text.replace(" at ", f" per {unit.label} at ")

    def _show_pairs(self) -> None:
        if (
            line := self.table.currentIndex().row()
        ) < 0 or self._shown is not self._work.correction:
            return
        job, each = self._work.job, self._coefficients[line]
        plane, unit = job.planes[each.plane], job.unit_at(each.point)
        scale = plane.unit.si / unit.si
        self._title.setText(f"{plane.name} on {each.point.label}")
        tracks = [Track(0, "all runs", None, each.fitted * scale, each.radius_95 * scale)]
        tracks += [
            Track(n, str(n + 1), None, pair.coefficient * scale)
            for n, pair in enumerate(each.pairs, 1)
        ]
        self.plot.conventions = job.conventions
        self.plot.show_tracks(tracks, f"{unit.label} per {plane.unit.label}", rescale=True)
        values = [
            ("All runs", each.fitted),
            *((" to ".join(pair.runs), pair.coefficient) for pair in each.pairs),
        ]
        rows = [
            [Cell(f"{n + 1}  {name}"), Cell(self._text(each, value))]
            for n, (name, value) in enumerate(values)
        ]
        self.pairs.fill(["From", "Coefficient"], rows, [0, 196])
        self.pairs.fit_rows(5, 5)
