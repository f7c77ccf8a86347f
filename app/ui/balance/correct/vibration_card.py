"""The right of the Correct page: the vibration plot, and under it the same as numbers."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QFrame

from .....core.angles import Sense, angle_text
from .....core.arrays import Vectors
from .....core.balancing import Job, Point
from .....core.balancing.edits import put_limit
from .....core.balancing.prediction import Prediction
from .....core.units import Unit, amount, figure
from ...fields import Field, plain, positive
from ...open_job import OpenJob
from ...plots.marks import series_icon
from ...plots.vibration_plot import MOST_NAMED, VibrationPlot
from ...table import Cell, Table
from ...theme import theme
from ...widgets import column, label, row, tool
from ..scenes import tracks

LIMIT = 3
_VERDICTS = Cell("over", colour="bad"), Cell("pass", colour="good")


@dataclass(frozen=True)
class _Line:
    """What of a point's row holds still in a drag."""

    name: Cell
    measured: Cell
    bound: Cell
    unit: Unit
    start: float
    limit: float
    decimals: int | None
    """Those of a fixed value, so that the column does not jump."""

    @staticmethod
    def of(
        job: Job, point: Point, series: int, start: complex, numbered: bool, alike: bool
    ) -> "_Line":
        unit, limit = job.unit_at(point), job.limits.get(point, math.inf)
        bound = plain(limit / unit.si, 4) if limit < math.inf else ""
        size = figure(abs(start) / unit.si) if alike else amount(abs(start), unit)
        model = figure(min(abs(start), limit) / unit.si)
        return _Line(
            Cell(f"{series + 1}  " * numbered + point.label, icon=series_icon(series)),
            Cell(size, colour="muted", hint=job.conventions.of_readings.text(start, unit)),
            Cell(bound, bound),
            unit,
            abs(start),
            limit,
            len(model.partition(".")[2]) if start and "e" not in model else None,
        )

    def predicted(self, vector: complex, radius_95: float, sense: Sense | None) -> Cell:
        value = abs(vector) / self.unit.si
        size = figure(value) if self.decimals is None else f"{value:.{self.decimals}f}"
        angle = f" at {angle_text(sense.degrees(vector), 0)}°" if float(size) and sense else ""
        return Cell(
            size + angle, hint=f"Within {amount(radius_95, self.unit, 2)} of this, 95 times in 100"
        )

    def verdict(self, vector: complex) -> Cell:
        return _VERDICTS[bool(abs(vector) <= self.limit)] if self.bound.text else Cell()


class VibrationCard(QFrame):
    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._work = work
        self._points: tuple[Point, ...] = ()
        self._fixed: list[_Line] = []
        self._fixed_for: tuple[Job | None, str] = None, ""
        self._widths: list[int] = []
        self._vibration: list[complex] = []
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

    @property
    def lines(self) -> list[str]:
        """Each point in words, for a picture's caption."""
        return [
            f"{fixed.name.text}: {amount(fixed.start, fixed.unit)} to "
            f"{amount(abs(vector), fixed.unit)}"
            + f", limit {fixed.bound.text}: {fixed.verdict(vector).text}"
            * bool(fixed.bound.text)
            for fixed, vector in zip(self._fixed, self._vibration, strict=True)
        ]

    def show_prediction(
        self, job: Job, prediction: Prediction, start: Vectors, rescale: bool
    ) -> None:
        self._points = points = prediction.influence.points
        shown, unit = tracks(job, prediction, start)
        self.plot.conventions, self.plot.has_phase = job.conventions, prediction.influence.has_phase
        self.plot.show_tracks(shown, unit, rescale)
        alike = len({sensor.unit for sensor in job.sensors}) == 1
        if rescale or job is not self._fixed_for[0] or theme().name != self._fixed_for[1]:
            self._fixed_for = job, theme().name
            self._fixed = [
                _Line.of(job, point, track.series, vector, len(points) > MOST_NAMED, alike)
                for point, track, vector in zip(points, shown, start.tolist(), strict=True)
            ]
            self._widths = self._column_widths()
            self._show_common_limit(job)
        self._vibration = prediction.vibration.tolist()
        sense = job.conventions.of_readings if self.plot.has_phase else None
        rows = [
            [
                line.name,
                line.measured,
                line.predicted(vector, radius, sense),
                line.bound,
                line.verdict(vector),
            ]
            for line, vector, radius in zip(
                self._fixed, self._vibration, prediction.radius_95.tolist(), strict=True
            )
        ]
        heading = f"Point, in {unit}" if alike else "Point"
        self.table.fill([heading, "Measured", "Predicted", "Limit", ""], rows, self._widths)
        self.table.fit_rows(4 if len(rows) <= 4 else 5, 5)

    def _column_widths(self) -> list[int]:
        """No figure may be cut short, however many zeros its unit gives it."""
        advance, lines = self.table.fontMetrics().horizontalAdvance, self._fixed

        def width(least: int, texts: Iterable[str]) -> int:
            return max(least, advance(max(texts, key=len, default="")) + 20)

        twice_as_bad = (line.predicted(2 * line.start, 0, None) for line in lines)
        return [
            0,
            width(78, (line.measured.text for line in lines)),
            width(112, (f"{cell.text} at 200°" for cell in twice_as_bad)),
            width(50, (line.bound.text for line in lines)),
            54,
        ]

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
