"""The right of the Correct page: the vibration plot, and under it the same as numbers."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QFrame

from .....core.angles import angle_text
from .....core.arrays import Vectors
from .....core.balancing import Job, Point
from .....core.balancing.edits import put_limit
from .....core.balancing.prediction import Prediction
from .....core.units import amount, figure
from ...fields import Field, plain, positive
from ...open_job import OpenJob
from ...plots.marks import series_icon
from ...plots.vibration_plot import MOST_NAMED, VibrationPlot
from ...table import Cell, Table
from ...widgets import column, label, row, tool
from ..scenes import tracks

LIMIT = 3


class VibrationCard(QFrame):
    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._work = work
        self._points: tuple[Point, ...] = ()
        self.lines: list[str] = []
        """Each point in words, for a picture's caption."""
        self.plot, self.table = VibrationPlot(), Table("Predicted vibration")
        self.limit = Field(
            "Limit for all points",
            self._limit_all,
            58,
            "none",
            "With a limit, the weights that pass are shaded green.",
        )
        self._unit = label(role="small")
        close_up = tool(
            "magnify-scan",
            "Close-up of the limits, and back (double click)",
            self.plot.toggle_close_up,
        )
        head = row(
            label("Vibration", "heading"),
            label("○ measured  ● predicted", "small"),
            None,
            *(label("Limit", "small"), self.limit, self._unit, close_up),
            spacing=6,
        )
        layout = column(head, spacing=2, margins=(10, 4, 6, 6))
        layout.addWidget(self.plot, 1)
        layout.addWidget(self.table)
        self.setLayout(layout)
        self.table.setMouseTracking(True)
        self.table.entered.connect(self._point_at)
        self.table.left.connect(lambda: self.plot.highlight(None))
        self.table.edited.connect(lambda line, _, text: self._limit([self._points[line]], text))

    def show_prediction(
        self, job: Job, prediction: Prediction, start: Vectors, rescale: bool
    ) -> None:
        self._points = points = prediction.influence.points
        shown, unit = tracks(job, prediction, start)
        self.plot.conventions, self.plot.has_phase = job.conventions, prediction.influence.has_phase
        self.plot.show_tracks(shown, unit, rescale)
        alike = len({job.unit_at(point) for point in points}) == 1
        sense, rows, self.lines = job.conventions.of_readings, [], []
        for index, (point, track) in enumerate(zip(points, shown, strict=True)):
            own, vector, limit = (
                job.unit_at(point),
                prediction.vibration[index],
                prediction.limits[index],
            )
            suffix = "" if alike else f" {own.label}"
            name = (
                point.label if len(points) <= MOST_NAMED else f"{track.series + 1}  {point.label}"
            )
            bound = plain(limit / own.si, 4) if limit < math.inf else ""
            verdict = "" if not bound else "pass" if prediction.passes[index] else "over"
            size = _rounded(abs(vector), min(abs(start[index]), limit), own.si)
            angle = (
                f" at {angle_text(sense.degrees(vector), 0)}°"
                if float(size) and self.plot.has_phase
                else ""
            )
            spread = (
                f"Within {amount(prediction.radius_95[index], own, 2)} of this, 95 times in 100"
            )
            rows.append(
                [
                    Cell(name, icon=series_icon(track.series)),
                    Cell(
                        figure(abs(start[index]) / own.si) + suffix,
                        colour="muted",
                        hint=sense.text(start[index], own),
                    ),
                    Cell(size + angle, hint=spread),
                    Cell(bound, bound),
                    Cell(verdict, colour="good" if verdict == "pass" else "bad"),
                ]
            )
            judged = f", limit {bound}: {verdict}" * bool(bound)
            self.lines.append(
                f"{name}: {amount(abs(start[index]), own)} to {amount(abs(vector), own)}{judged}"
            )
        heading = f"Point, in {unit}" if alike else "Point"
        self.table.fill(
            [heading, "Measured", "Predicted", "Limit", ""],
            rows,
            [0, 78 if alike else 104, 112, 50, 54],
        )
        self.table.fit_rows(4 if len(rows) <= 4 else 5, 5)
        self._show_common_limit(job)

    def _point_at(self, index: QModelIndex) -> None:
        self.plot.highlight(self.plot.tracks[index.row()].series)

    def _alike(self, job: Job) -> list[Point]:
        """The points that one limit can serve: those of the first one's quantity."""
        quantity = job.unit_at(self._points[0]).quantity
        return [point for point in self._points if job.unit_at(point).quantity is quantity]

    def _show_common_limit(self, job: Job) -> None:
        unit = job.unit_at(self._points[0])
        limits = {job.limits.get(point) for point in self._alike(job)}
        self._unit.setText(unit.label)
        self.limit.setPlaceholderText("varies" if len(limits) > 1 else "none")
        limit = limits.pop() if len(limits) == 1 else None
        self.limit.show_value(plain(limit and limit / unit.si, 4))

    def _limit_all(self, text: str) -> None:
        self._limit(self._alike(self._work.job), text)

    def _limit(self, points: Sequence[Point], text: str) -> None:
        def limited(job: Job) -> Job:
            limit = positive(text, "A limit")
            return put_limit(job, points, limit and limit * job.unit_at(points[0]).si)

        self._work.edit("Change limit", limited)


def _rounded(size: float, start: float, si: float) -> str:
    """To the decimals of a fixed value, so that the column holds still in a drag."""
    decimals = len(figure(start / si).partition(".")[2])
    return (
        f"{size / si:.{decimals}f}"
        if start and "e" not in figure(start / si)
        else figure(size / si)
    )
