"""The first step: the rotor, its planes, the conditions in which it runs, and how angles count."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QFormLayout, QMessageBox

from ....core.angles import Conventions, Phase, Rotation, WeightAngles
from ....core.balancing import Condition, Job, Plane, edits
from ....core.balancing.procedure import Step
from ....core.units import Quantity, units_of
from ..fields import Field, Options, metres, plain, positive
from ..form import Form
from ..library.borrow_dialog import borrow_for_open_job
from ..library.dossier_dialog import describe_open_job
from ..open_job import OpenJob
from ..plots.end_view import EndView, Spot
from ..widgets import Button, ElidedLabel, card, column, label, row, scrolling, tool
from ..workspace import Bench
from .page import Page
from .tolerance_card import ToleranceCard

_WEIGHT_UNITS = [(unit.label, unit) for unit in units_of(Quantity.MASS, Quantity.UNBALANCE)]


class PlaneRow:
    def __init__(self, work: OpenJob, index: int) -> None:
        def change(what: str, new: Callable[[Plane], Plane]) -> None:
            work.edit(what, lambda job: edits.put_plane(job, index, new(job.planes[index])))

        def with_radius(plane: Plane, text: str) -> Plane:
            return replace(plane, radius=metres(text, f"The radius of {plane.name}"))

        self.name = Field(
            "Plane name", lambda t: change("Rename plane", lambda p: replace(p, name=t))
        )
        self.unit = Options(
            "Unit of weight",
            lambda u: change("Change unit", lambda p: replace(p, unit=u)),
            _WEIGHT_UNITS,
        )
        self.radius = Field(
            "Radius",
            lambda text: change("Change radius", lambda plane: with_radius(plane, text)),
            78,
            "optional",
            "How far from the axis the weights sit",
        )
        self.remove = tool(
            "close",
            "Remove this plane",
            lambda: work.edit("Remove plane", lambda j: edits.remove_plane(j, index)),
        )
        self.widgets = [self.name, self.unit, self.radius, self.remove]

    def show(self, plane: Plane) -> None:
        self.name.show_value(plane.name)
        self.unit.show_value(plane.unit)
        self.radius.show_value(plain(plane.radius and 1000 * plane.radius))


class ConditionRow:
    def __init__(self, work: OpenJob, index: int) -> None:
        def change(what: str, new: Callable[[Condition], Condition]) -> None:
            work.edit(what, lambda job: edits.put_condition(job, index, new(job.conditions[index])))

        def renamed(condition: Condition, name: str) -> Condition:
            return Condition(name, Condition.named(name).rpm or condition.rpm)

        self.name = Field(
            "Condition name",
            lambda text: change("Rename condition", lambda condition: renamed(condition, text)),
            empty="Normal running",
        )
        self.rpm = Field(
            "Speed",
            lambda text: change(
                "Change speed", lambda c: replace(c, rpm=positive(text, "The speed"))
            ),
            78,
            "optional",
        )
        self.remove = tool(
            "close",
            "Remove this condition and its readings",
            lambda: work.edit("Remove condition", lambda job: edits.remove_condition(job, index)),
        )
        self.widgets = [self.name, self.rpm, self.remove]

    def show(self, condition: Condition) -> None:
        self.name.show_value(condition.name)
        self.rpm.show_value(plain(condition.rpm))


class MachinePage(Page):
    def __init__(self, bench: Bench) -> None:
        work = bench.work
        super().__init__(
            work,
            "Machine",
            "Say where weights can go. With the rotor's mass, radius and speed, a trial weight "
            "is suggested.",
        )
        self.name = Field(
            "Job name",
            lambda t: work.edit("Rename job", lambda j: replace(j, name=t)),
            empty="Untitled",
        )
        self.mass = Field("Rotor mass", self._mass_entered, 78, "optional")
        self.about = ElidedLabel(role="muted")
        self.details = Button(
            "Details…",
            lambda: describe_open_job(bench),
            "flat",
            "card-text-outline",
            "Name the machine, so that it gets a history; add notes and photos",
        )
        self.stored = Button(
            "Stored coefficients…",
            lambda: borrow_for_open_job(bench),
            "flat",
            "database-outline",
            "Skip the trial runs: use an earlier job on this machine, or on its sisters",
        )
        work.described.connect(self.refresh_if_shown)
        self.planes = Form(
            ["Name", "Weights in", "Radius, mm"], lambda index: PlaneRow(work, index)
        )
        self.conditions = Form(["Name", "Speed, rpm"], lambda index: ConditionRow(work, index))
        self.add_plane = Button("Add", self._add_plane, "flat", "plus", "Add a correction plane")
        self.add_condition = Button(
            "Add", self._add_condition, "flat", "plus", "Add another speed or load, or hot and cold"
        )
        self.rotation = Options(
            "Rotation",
            lambda way: self._count(replace(self.job.conventions, rotation=way)),
            [("clockwise", Rotation.CLOCKWISE), ("anticlockwise", Rotation.ANTICLOCKWISE)],
            "As seen from the end at which you stand. It changes the drawings, not the numbers.",
        )
        self.weight_angles = Options(
            "Weight angles",
            lambda way: self._count(replace(self.job.conventions, weight_angles=way)),
            [("against rotation", WeightAngles.AGAINST), ("with rotation", WeightAngles.WITH)],
            "Which way you count a weight's angle from the reference mark",
        )
        self.phase = Options(
            "Phase",
            lambda way: self._count(replace(self.job.conventions, phase=way)),
            [("lag", Phase.LAG), ("lead", Phase.LEAD)],
            "Lag is the angle that the shaft turns from the tachometer's pulse to the next "
            "positive peak. For typed readings, choose what your instrument shows.",
        )
        self.tolerance = ToleranceCard(work)
        self.sketch = EndView()
        self.sketch.setFixedHeight(215)
        angles = QFormLayout()
        angles.addRow(label("Rotor turns"), self.rotation)
        angles.addRow(label("Weights count"), self.weight_angles)
        angles.addRow(label("Phase is"), self.phase)
        note = label(
            "Angles count from the tachometer's mark on the rotor, drawn at the top.", "small", True
        )
        left = column(
            card(
                "Rotor",
                row(label("Job"), self.name, label("Mass"), self.mass, label("kg", "muted")),
                self.about,
                beside=[self.details, self.stored],
            ),
            card("Correction planes", self.planes, beside=[self.add_plane]),
            card("Conditions", self.conditions, beside=[self.add_condition]),
            self.tolerance,
            None,
            spacing=10,
        )
        right = card("Angles", angles, self.sketch, note)
        right.setFixedWidth(290)
        self.body.addWidget(scrolling(row(left, column(right, None), spacing=10)))
        self.offer("Continue to sensors", lambda: self.go.emit(Step.SENSORS))

    def refresh(self) -> None:
        job, rules = self.job, self.job.conventions
        self.name.show_value(job.name)
        dossier = self.work.dossier
        self.about.setText(", ".join(filter(None, (dossier.machine, dossier.site, dossier.design))))
        self.about.setVisible(bool(self.about.text()))
        self.mass.show_value(plain(job.rotor_mass))
        for line, plane in zip(self.planes.resize_to(len(job.planes)), job.planes, strict=True):
            line.show(plane)
            line.remove.setEnabled(len(job.planes) > 1)
        for line, condition in zip(
            self.conditions.resize_to(len(job.conditions)), job.conditions, strict=True
        ):
            line.show(condition)
            line.remove.setEnabled(len(job.conditions) > 1)
        self.rotation.show_value(rules.rotation)
        self.weight_angles.show_value(rules.weight_angles)
        self.phase.show_value(rules.phase)
        self.tolerance.refresh()
        self.sketch.conventions = rules
        self.sketch.show_spots([Spot(0, rules.of_weights.vector(1, 60), "60°")])

    def _mass_entered(self, text: str) -> None:
        self.work.edit(
            "Change rotor mass", lambda j: replace(j, rotor_mass=positive(text, "The rotor's mass"))
        )

    def _add_plane(self) -> None:
        planes = self.job.planes
        plane = replace(planes[-1], name=edits.free_name("Plane", planes, len(planes) + 1))
        self.work.edit("Add plane", lambda job: edits.put_plane(job, None, plane))

    def _add_condition(self) -> None:
        name = edits.free_name("Condition", self.job.conditions, len(self.job.conditions) + 1)
        condition = replace(self.job.conditions[-1], name=name)
        self.work.edit("Add condition", lambda job: edits.put_condition(job, None, condition))

    def _count(self, conventions: Conventions) -> None:
        converted: Job = replace(self.job, conventions=conventions)
        reread = edits.recount(self.job, conventions)
        chosen = converted if reread == converted else self._ask(converted, reread)
        self.work.edit("Change how angles count", lambda _: chosen)

    def _ask(self, converted: Job, reread: Job) -> Job:
        box = QMessageBox(
            QMessageBox.Icon.Question,
            "Angles",
            "The job already has angles. Were they right?",
            parent=self,
        )
        box.setInformativeText(
            "If they were, convert them: 30° becomes 330°, and the weights stay where they are.\n\n"
            "If they were counted the new way all along, keep the numbers: the answer will change."
        )
        convert = box.addButton("Convert them", QMessageBox.ButtonRole.AcceptRole)
        keep = box.addButton("Keep the numbers", QMessageBox.ButtonRole.AcceptRole)
        box.addButton(QMessageBox.StandardButton.Cancel)
        box.exec()
        return {convert: converted, keep: reread}.get(box.clickedButton(), self.job)  # pyright: ignore[reportCallIssue, reportArgumentType]
