"""What the correction is to achieve: the method, the planes' bounds and the points' say."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from .....core.balancing import Goal, Job, edits
from .....core.balancing.job import Form, Method
from .....core.balancing.optimum import static_and_couple
from .....core.errors import InputError
from .....core.units import amount
from ....phrases import weight_words
from ...fields import Field, Options, plain, positive
from ...open_job import OpenJob
from ...plots.marks import series_icon
from ...table import Cell, Table
from ...widgets import card, column, label, row, tip

USE, LARGEST, FACTOR = 0, 2, 1


class MethodTab(QWidget):
    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self._work = work
        self.method = Options(
            "Method",
            lambda method: self._aim(lambda goal: replace(goal, method=method)),
            [
                ("the sum of squares (least squares)", Method.LEAST_SQUARES),
                ("the worst point (min-max)", Method.MIN_MAX),
            ],
        )
        self.form = Options(
            "Weights",
            lambda form: self._aim(lambda goal: replace(goal, form=form)),
            [
                ("each plane on its own", Form.FREE),
                ("static only: alike in both", Form.STATIC),
                ("couple only: opposite", Form.COUPLE),
            ],
        )
        self.within_limits = QCheckBox("Keep every point within its limit, if that can be done")
        self.within_limits.clicked.connect(
            lambda on: self._aim(lambda goal: replace(goal, within_limits=on))
        )
        self.error = Field(
            "Reading error",
            self._error_entered,
            64,
            hint=(
                "How much a reading differs from run to run: the standard deviation of each of "
                "its two parts. Left empty, it is taken from repeated runs, or else as 3 %."
            ),
        )
        self.run_limit = Field(
            "Run limit",
            self._run_limit_entered,
            64,
            "auto",
            "Advised runs stay under this. Left empty, it is 1.5 times the most yet read.",
        )
        self._run_unit, self.parts = label(role="muted"), label(role="muted", wrap=True)
        self.planes, self.points = Table("Planes", text_columns=(0, 1)), Table("Points")
        self.planes.setToolTip(tip("Untick a plane to put no correction in it."))
        aim = QFormLayout()
        aim.addRow(label("Make smallest"), self.method)
        aim.addRow(label("Weights"), self.form)
        aim.addRow(label(), self.within_limits)
        aim.addRow(label("Reading error"), row(self.error, label("%", "muted"), None))
        aim.addRow(label("Run limit"), row(self.run_limit, self._run_unit, None))
        left = column(card("Method", aim), spacing=8)
        left.addWidget(card("Planes", self.planes, self.parts), 1)
        layout = row()
        layout.addLayout(left, 1)
        note = label(
            "A factor of 2 makes a point count as if it read double. With 0 it has no say.",
            "muted",
            True,
        )
        layout.addWidget(card("Points", self.points, note), 1)
        self.setLayout(layout)
        self.planes.toggled.connect(lambda plane, _, used: self._bound(plane, "" if used else "0"))
        self.planes.edited.connect(lambda plane, _, text: self._bound(plane, text))
        self.points.edited.connect(lambda point, _, text: self._factor(point, text))

    def refresh(self) -> None:
        job, correction = self._work.job, self._work.correction
        self.method.show_value(job.goal.method)
        self.form.show_value(job.goal.form)
        self.form.setEnabled(len(job.planes) == 2 or job.goal.form is not Form.FREE)
        self.within_limits.setChecked(job.goal.within_limits)
        self.within_limits.setEnabled(bool(job.limits) or job.goal.within_limits)
        self.error.show_value(plain(None if job.reading_error is None else 100 * job.reading_error))
        self.error.setPlaceholderText(
            plain(100 * correction.influence.reading_error, 2) if correction else "auto"
        )
        self.run_limit.show_value(plain(job.run_limit and job.run_limit / job.sensors[0].unit.si))
        self._run_unit.setText(job.sensors[0].unit.label)
        planes = []
        for index, plane in enumerate(job.planes):
            largest = plain(plane.max_weight / plane.unit.si) if plane.max_weight else ""
            weight = (
                job.conventions.of_weights.text(correction.weights[index], plane.unit)
                if correction
                else ""
            )
            bound = (
                Cell(f"{largest} {plane.unit.label}", largest)
                if largest
                else Cell("any", "", "faint")
            )
            dropped = plane.max_weight == 0
            planes.append(
                [
                    Cell(checked=not dropped),
                    Cell(plane.name),
                    bound,
                    Cell("dropped" if dropped else weight),
                ]
            )
        self.planes.fill(["Use", "Plane", "Largest", "Correction"], planes, [44, 0, 110, 170])
        left = (
            dict(zip(correction.influence.points, correction.residual, strict=True))
            if correction
            else {}
        )
        points = [
            [
                Cell(point.label, icon=series_icon(index)),
                Cell(factor := plain(job.goal.sensor_weights.get(point, 1.0)), factor),
                Cell(amount(abs(left[point]), job.unit_at(point)) if point in left else ""),
            ]
            for index, point in enumerate(job.points)
        ]
        self.points.fill(["Point", "Factor", "Predicted"], points, [0, 80, 150])
        self.parts.setText("")
        with suppress(InputError):  # only two planes have a static and a couple part
            if correction:
                static, couple = (
                    weight_words(job, job.planes[0].unit, w)
                    for w in static_and_couple(job, correction.weights)
                )
                self.parts.setText(
                    f"Static part {static} in both planes; couple {couple} in "
                    f"{job.planes[0].name}, and opposite."
                )

    def _aim(self, change: Callable[[Goal], Goal]) -> None:
        self._work.edit("Change method", lambda job: replace(job, goal=change(job.goal)))

    def _bound(self, index: int, text: str) -> None:
        def bounded(job: Job) -> Job:
            plane = job.planes[index]
            most = positive(text, f"The largest weight of {plane.name}", zero=True)
            return edits.put_plane(
                job, index, replace(plane, max_weight=most and most * plane.unit.si)
            )

        self._work.edit("Change largest weight", bounded)

    def _factor(self, index: int, text: str) -> None:
        point = self._work.job.points[index]

        def weighted(goal: Goal) -> Goal:
            factor = positive(text, f"The factor of {point.label}", zero=True)
            return replace(
                goal,
                sensor_weights={**goal.sensor_weights, point: 1.0 if factor is None else factor},
            )

        self._aim(weighted)

    def _error_entered(self, text: str) -> None:
        def stated(job: Job) -> Job:
            percent = positive(text, "The reading error")
            return replace(job, reading_error=percent and percent / 100)

        self._work.edit("Change reading error", stated)

    def _run_limit_entered(self, text: str) -> None:
        def limited(job: Job) -> Job:
            limit = positive(text, "The run limit")
            return replace(job, run_limit=limit and limit * job.sensors[0].unit.si)

        self._work.edit("Change run limit", limited)
