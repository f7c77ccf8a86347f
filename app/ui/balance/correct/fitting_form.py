"""How one plane takes its correction: positions, stock, radius, existing weights and the drill."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QFormLayout, QWidget

from .....core.balancing import Job, edits
from .....core.balancing.fitting import STEEL, Drill, Fitting
from .....core.errors import InputError
from ....files import fitting_text as lists
from ....files.settings_row import millimetres
from ...fields import Field, Options, metres, plain, positive, whole
from ...open_job import OpenJob
from ...widgets import label


class FittingForm(QWidget):
    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self._work, self._plane = work, 0
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        field = self._field
        self.positions = field(
            "Positions",
            self._with_positions,
            "any angle",
            "The number of blades or holes, with no. 1 at the mark; 16@11.25 if it is not; or "
            "each one's angle.",
        )
        self.blocked = field(
            "Blocked",
            lambda f, t: replace(f, blocked=lists.blocked_from(t, len(f.positions_deg))),
            "none",
            "Positions that cannot be used, like 3, 7-9",
        )
        self.radius = field(
            "Radius, mm",
            lambda f, t: replace(f, radius=metres(t, "it")),
            "",
            "Where the correction goes, if not where the trial weights were",
        )
        self.existing = field(
            "Already there",
            self._with_existing,
            "none",
            "Weights to take off and merge into the new ones, like 12@90, 5@200",
        )
        self.stock = field(
            "In stock",
            self._with_stock,
            "cut to size",
            "The weights at hand, like 5, 10, 20. A position takes one.",
        )
        self.pieces = field(
            "Most pieces", lambda f, t: replace(f, most_pieces=whole(t, "it")), "as needed", ""
        )
        self.drill = field("Drill, mm", self._with_drill, "no drill", "Its diameter")
        self.deepest = field(
            "Deepest, mm",
            lambda f, t: _drilling(f, deepest=metres(t, "it")),
            "no limit",
            "To the tip. More holes are drilled where one would be deeper.",
        )
        self.density = field(
            "Density, kg/m³",
            lambda f, t: _drilling(f, density=positive(t, "it") or STEEL),
            "",
            "Steel 7850, cast iron 7200, aluminium 2700",
        )
        self.point = field(
            "Point angle, °",
            lambda f, t: _drilling(f, point_deg=positive(t, "it") or 118.0),
            "",
            "",
        )
        self.radial = Options(
            "Direction",
            lambda radial: self._change("Direction", lambda f: _drilling(f, radial=radial)),
            [("into the face", False), ("into the rim", True)],
        )
        self._form.addRow(label("Direction"), self.radial)

    def show_plane(self, index: int, removing: bool) -> None:
        job, self._plane = self._work.job, index
        plane, sense = job.planes[index], job.conventions.of_weights
        fitting, unit, drill = plane.fitting, lists.mass_unit(plane.unit), plane.fitting.drill
        self.positions.show_value(lists.positions_text(fitting.positions_deg, sense))
        self.blocked.show_value(lists.numbers_text(sorted(fitting.blocked)))
        self.radius.show_value(plain(millimetres(fitting.radius)))
        self.radius.setPlaceholderText(plain(millimetres(plane.radius)) or "as in the trials")
        self.existing.show_value(lists.existing_text(fitting.existing, unit, sense))
        self.stock.show_value(lists.numbers_text([mass / unit.si for mass in fitting.stock]))
        self.pieces.show_value(plain(fitting.most_pieces))
        self.drill.show_value(plain(drill and millimetres(drill.diameter)))
        for field, name in ((self.existing, "Already there"), (self.stock, "In stock")):
            self._form.labelForField(field).setProperty("text", f"{name}, {unit.label}")
        if drill:
            self.deepest.show_value(plain(millimetres(drill.deepest)))
            self.density.show_value(plain(drill.density))
            self.point.show_value(plain(drill.point_deg))
            self.radial.show_value(drill.radial)
        shown = {
            self.blocked: bool(fitting.positions_deg),
            self.stock: not removing,
            self.pieces: not removing and bool(fitting.stock),
            self.drill: removing,
            **dict.fromkeys(
                (self.deepest, self.density, self.point, self.radial), removing and bool(drill)
            ),
        }
        for widget, visible in shown.items():
            self._form.setRowVisible(widget, visible)

    def _field(
        self, name: str, read: Callable[[Fitting, str], Fitting], empty: str, hint: str
    ) -> Field:
        field = Field(
            name,
            lambda text: self._change(name, lambda fitting: read(fitting, text)),
            empty=empty,
            hint=hint,
        )
        field.setMaxLength(4000)
        self._form.addRow(label(name), field)
        return field

    def _change(self, name: str, change: Callable[[Fitting], Fitting]) -> None:
        def changed(job: Job) -> Job:
            plane = job.planes[self._plane]
            try:
                return edits.put_plane(
                    job, self._plane, replace(plane, fitting=change(plane.fitting))
                )
            except InputError as error:
                raise error.at(f"{plane.name}, {name.split(',')[0].lower()}") from None

        self._work.edit("Change fitting", changed)

    def _with_positions(self, fitting: Fitting, text: str) -> Fitting:
        positions = lists.positions_from(text, self._work.job.conventions.of_weights)
        return replace(
            fitting,
            positions_deg=positions,
            blocked=frozenset(n for n in fitting.blocked if n <= len(positions)),
        )

    def _with_existing(self, fitting: Fitting, text: str) -> Fitting:
        job = self._work.job
        unit = lists.mass_unit(job.planes[self._plane].unit)
        return replace(
            fitting, existing=lists.existing_from(text, unit, job.conventions.of_weights)
        )

    def _with_stock(self, fitting: Fitting, text: str) -> Fitting:
        unit = lists.mass_unit(self._work.job.planes[self._plane].unit)
        return replace(fitting, stock=tuple(mass * unit.si for mass in lists.numbers_from(text)))

    def _with_drill(self, fitting: Fitting, text: str) -> Fitting:
        diameter = metres(text, "it")
        return replace(
            fitting,
            drill=replace(fitting.drill or Drill(diameter), diameter=diameter)
            if diameter
            else None,
        )


def _drilling(fitting: Fitting, **changes: object) -> Fitting:
    return replace(fitting, drill=fitting.drill and replace(fitting.drill, **changes))
