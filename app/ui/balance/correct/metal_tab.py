"""From the chosen weights to pieces and holes, on a drawing of the rotor's end."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from .....core.angles import angle_text
from .....core.balancing import Job
from .....core.balancing.metal import Metal, to_metal
from .....core.balancing.trial import weight_text
from .....core.errors import InputError
from .....core.units import amount, figure
from ....files.fitting_text import mass_unit
from ....phrases import action_words
from ...background import Background
from ...fields import Options
from ...open_job import OpenJob
from ...plots.end_view import EndView, Spot
from ...plots.marks import series_icon
from ...table import Cell, Table
from ...widgets import Banner, ElidedLabel, card, column, frame, label, row, scrolling, shortened
from .fitting_form import FittingForm


class MetalTab(QWidget):
    settled = Signal()

    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self._work, self._search = work, Background(self)
        self._asked: object = None
        self._removing = False
        self.metal: Metal | None = None
        """None while it is being worked out, or where it cannot be."""
        self.plane: Options[int] = Options("Plane", lambda _: self._show())
        self.form, self.drawing, self.trouble = FittingForm(work), EndView(), Banner()
        self.pieces, self.residual = Table("Pieces", text_columns=(0,)), Table("Vibration left")
        self._title, self.missed = ElidedLabel(role="heading"), label(role="small", wrap=True)
        settings = card("Plane", scrolling(column(self.form, None)), beside=[self.plane])
        settings.setFixedWidth(290)
        results = column()
        results.addWidget(card("What to do", self.pieces, self.missed), 3)
        results.addWidget(card("Vibration with this metal", self.residual), 2)
        layout = row(settings)
        layout.addWidget(
            frame("card", column(self._title, self.drawing, self.trouble, margins=(10, 8, 8, 8))),
            10,
        )
        layout.addLayout(results, 9)
        self.setLayout(layout)

    @property
    def is_busy(self) -> bool:
        return self._search.is_busy

    def refresh(self, as_it_stands: bool, removing: bool) -> None:
        job, correction, weights = self._work.job, self._work.correction, self._work.chosen_weights
        if correction is None or weights is None:
            return
        chosen, self._removing = self.plane.currentIndex(), removing
        self.plane.offer(
            [(shortened(plane.name, 20), index) for index, plane in enumerate(job.planes)]
        )
        self.plane.show_value(min(max(chosen, 0), len(job.planes) - 1))
        if (asked := (job, tuple(weights), as_it_stands, removing)) != self._asked:
            self._asked, self.metal = asked, None
            self._search.start(
                "Placing",
                lambda: to_metal(job, correction.influence, weights, as_it_stands, removing),
                lambda metal: self._arrived(job, metal),
                lambda error: self._arrived(job, error),
            )
        self._show()

    def _arrived(self, job: Job, result: Metal | InputError) -> None:
        if job != self._work.job:
            self._asked = None
        elif isinstance(result, Metal):
            self.metal = result
            self.trouble.say("warning", result.warnings[0].message if result.warnings else "")
            self._show()
        else:
            self.trouble.say("warning", result.sentence)
            self.drawing.show_spots([])
            for table in (self.pieces, self.residual):
                table.fill([], [])
            self.missed.clear()
        self.settled.emit()

    def _show(self) -> None:
        job, index = self._work.job, self.plane.value
        plane = job.planes[index]
        self.form.show_plane(index, self._removing)
        self.drawing.conventions = job.conventions
        self.drawing.show_positions(plane.fitting.positions_deg, plane.fitting.blocked)
        self._title.setText(plane.name)
        if metal := self.metal:
            placement, unit = metal.placements[index], mass_unit(plane.unit)
            self._title.setText(f"{plane.name}: {action_words(placement)}")
            self.drawing.show_spots(
                [
                    Spot(index, p.metal, weight_text(p.metal, unit), is_hole=placement.removing)
                    for p in placement.pieces
                ]
            )
            self._list(job, metal)

    def _list(self, job: Job, metal: Metal) -> None:
        rows, sense, notes = [], job.conventions.of_weights, []
        for index, (plane, placement) in enumerate(zip(job.planes, metal.placements, strict=True)):
            for piece in placement.pieces:
                figures = (
                    str(piece.position or ""),
                    f"{angle_text(sense.degrees(piece.metal))}°",
                    amount(abs(piece.metal), mass_unit(plane.unit)),
                    f"{figure(1000 * piece.depth)} mm" if piece.depth else "",
                )
                rows.append([Cell(plane.name, icon=series_icon(index)), *map(Cell, figures)])
            if placement.replaces_existing:
                notes.append(f"Take the existing weights off {plane.name} first.")
            if metal.missed[index]:
                notes.append(
                    f"{plane.name} misses by {amount(abs(metal.missed[index]), plane.unit, 2)}."
                )
        self.pieces.fill(
            ["Plane", "No.", "Angle", "Remove" if self._removing else "Add", "Depth"],
            rows,
            [0, 42, 66, 76, 78],
        )
        for place in (1, 4):
            self.pieces.setColumnHidden(place, not any(cells[place].text for cells in rows))
        self.missed.setText(" ".join(notes) or "That is the correction, exactly.")
        prediction, lines = metal.prediction, []
        for point, vector, limit, passes in zip(
            prediction.influence.points,
            prediction.vibration,
            prediction.limits,
            prediction.passes,
            strict=True,
        ):
            verdict = "" if limit == float("inf") else "pass" if passes else "over"
            lines.append(
                [
                    Cell(point.label),
                    Cell(amount(abs(vector), job.unit_at(point), 2)),
                    Cell(verdict, colour="good" if passes else "bad"),
                ]
            )
        self.residual.fill(["Point", "Predicted", ""], lines, [0, 124, 54])
