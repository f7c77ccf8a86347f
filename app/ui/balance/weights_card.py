"""The weights that the rotor carries in one run: as numbers, and on a drawing of its end."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLabel

from ....core.arrays import Vectors
from ....core.balancing import Job, Run
from ....core.balancing.edits import with_weight
from ....core.balancing.influence import total
from ....core.balancing.trial import weight_text
from ..fields import WeightField
from ..form import Form
from ..plots.end_view import EndView, Spot
from ..plots.marks import series_icon
from ..widgets import ElidedLabel, Segments, column, holder, label, row, scrolling
from .readings_table import EditRun


class _PlaneRow:
    def __init__(self) -> None:
        self.marker, self.name, self.field = QLabel(), ElidedLabel(), WeightField()
        self.marker.setFixedWidth(16)
        self.widgets = [holder(row(self.marker, self.name, None, spacing=4)), self.field]


class WeightsCard(QFrame):
    refused = Signal(str)

    def __init__(self, edit_run: EditRun) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._edit_run = edit_run
        self.counts_change = False
        """Whether to offer the weights as what is added, as for a trim."""
        self._job: Job
        self._base: Vectors
        self.counting = Segments(
            ["In all", "Added"],
            [
                "Everything on the rotor that was not there at first",
                "What is added to the weights of the run before",
            ],
        )
        self.form = Form([], self._make_row)
        self.note = label(role="small", wrap=True)
        self.extra = row()
        self.drawing = EndView()
        self.drawing.setFixedWidth(236)
        self._caption = label(role="caption")
        head = row(self._caption, None, self.counting)
        left = column(head, scrolling(column(self.form, self.note, None)), self.extra, spacing=4)
        self.setLayout(row(left, self.drawing, spacing=16, margins=(14, 8, 8, 8)))
        self.setFixedHeight(184)

    @property
    def shows_change(self) -> bool:
        return self.counting.index == 1

    def field(self, plane: int) -> WeightField:
        return self.form.rows[plane].field

    def show_run(self, job: Job, run: Run, before: Vectors, by_hand: bool) -> None:
        """`before` are the weights of the run before. A trainee, `by_hand`, may fit others."""
        self._caption.setText("WEIGHTS IN THE JOB" if by_hand else "WEIGHTS ON THE ROTOR")
        self._job = job
        self._base = before if self.shows_change else np.zeros_like(before)
        self.counting.setVisible(self.counts_change and bool(before.any()))
        weights, spots = total(job.weights_of(run), -self._base), []
        for index, (line, plane) in enumerate(
            zip(self.form.resize_to(len(job.planes)), job.planes, strict=True)
        ):
            line.marker.setPixmap(series_icon(index).pixmap(14, 14))
            line.name.setText(plane.name)
            line.field.show_weight(
                plane.name, weights[index], plane.unit, job.conventions.of_weights
            )
            text = weight_text(weights[index], plane.unit)
            spots.append(Spot(index, weights[index], text, 0.76 - 0.22 * (index % 3)))
        self.drawing.conventions = job.conventions
        self.drawing.show_spots(spots)

    def _make_row(self, index: int) -> _PlaneRow:
        def entered(weight: complex) -> None:
            name, whole = self._job.planes[index].name, complex(self._base[index] + weight)
            self._edit_run("Change weight", lambda run: with_weight(_unplanned(run), name, whole))

        line = _PlaneRow()
        line.field.entered.connect(entered)
        line.field.refused.connect(self.refused)
        return line


def _unplanned(run: Run) -> Run:
    """A planned run's note lists its pieces, which other weights make untrue."""
    return run if run.readings else replace(run, note="")
