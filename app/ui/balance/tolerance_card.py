"""The job's balance tolerance, and what it allows each plane."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QFrame, QGridLayout

from ....core.balancing import Job
from ....core.balancing.grades import GRADES, Tolerance
from ....core.balancing.tolerance import permissible_unbalances
from ....core.errors import InputError, listed
from ....core.units import amount
from ...files.cells import Numbers
from ...files.settings_row import millimetres
from ...phrases import unbalance_unit
from ..fields import Field, Options, metres, plain, positive
from ..open_job import OpenJob
from ..widgets import column, holder, label, row


class ToleranceCard(QFrame):
    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._work = work
        self.grade: Options[float | str | None] = Options(
            "Balance grade",
            self._grade_picked,
            hint="After ISO 21940-11, or API's 4W/N. The check run is judged by it.",
        )
        self.rpm = self._field(
            "Top speed, rpm",
            lambda t, text: replace(t, service_rpm=positive(text, "The speed")),
            "The highest in service",
        )
        self.span = self._field(
            "Bearing span, mm", lambda t, text: replace(t, span=metres(text, "A length")), ""
        )
        self.centre = self._field(
            "Mass centre, mm",
            lambda t, text: replace(t, mass_centre=Numbers().number(text) / 1000 if text else None),
            "From the first plane's bearing towards the other. For an overhung rotor it is "
            "negative, or more than the span.",
        )
        self.gap = self._field(
            "Plane gap, mm",
            lambda t, text: replace(t, plane_gap=metres(text, "A length")),
            "Between the planes, if they lie outside the bearings",
        )
        self.allowed = label(role="small", wrap=True)
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        self._fields = [self.rpm, self.span, self.centre, self.gap]
        for place, field in enumerate(self._fields):
            grid.addWidget(label(field.accessibleName(), "small"), 0, place)
            grid.addWidget(field, 1, place)
        self._details = holder(column(grid, self.allowed, spacing=5))
        self.setLayout(
            column(
                row(label("TOLERANCE", "caption"), None, self.grade),
                self._details,
                margins=(14, 8, 14, 8),
            )
        )

    def refresh(self) -> None:
        job, tolerance = self._work.job, self._work.job.tolerance
        grades = GRADES | (
            {tolerance.grade: "as stated"}
            if tolerance and tolerance.grade and tolerance.grade not in GRADES
            else {}
        )
        self.grade.offer(
            [
                ("none", None),
                *((f"G {g:g}: {use}", g) for g, use in grades.items()),
                ("API 4W/N", "api"),
            ]
        )
        self.grade.show_value(tolerance and (tolerance.grade or "api"))
        self._details.setVisible(tolerance is not None)
        if tolerance is None:
            return
        lengths = map(millimetres, (tolerance.span, tolerance.mass_centre, tolerance.plane_gap))
        for field, value in zip(self._fields, (tolerance.service_rpm, *lengths), strict=True):
            field.show_value(plain(value))
        self.rpm.setPlaceholderText(plain(job.top_rpm, 4))
        self.span.setEnabled(len(job.planes) == 2)
        for field, empty in ((self.centre, "midway"), (self.gap, "inboard")):
            field.setEnabled(len(job.planes) == 2 and bool(tolerance.span))
            field.setPlaceholderText(empty)
        try:
            allowed = zip(job.planes, permissible_unbalances(job), strict=True)
            each = (f"{amount(most, unbalance_unit(p))} in {p.name}" for p, most in allowed)
            self.allowed.setText(f"Allowed: {listed(each)}.")
        except InputError as error:
            self.allowed.setText(error.sentence)

    def _field(self, name: str, read: Callable[[Tolerance, str], Tolerance], hint: str) -> Field:
        def changed(job: Job, text: str) -> Job:
            return replace(job, tolerance=job.tolerance and read(job.tolerance, text))

        return Field(
            name,
            lambda text: self._work.edit("Change tolerance", lambda job: changed(job, text)),
            hint=hint,
        )

    def _grade_picked(self, grade: float | str | None) -> None:
        stated = self._work.job.tolerance or Tolerance()
        tolerance = (
            None
            if grade is None
            else replace(stated, grade=None if isinstance(grade, str) else grade)
        )
        self._work.edit("Change tolerance", lambda job: replace(job, tolerance=tolerance))
