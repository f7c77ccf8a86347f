"""The form for one plane of a rotor type: its radius, its limit and how it is corrected."""

from collections.abc import Callable
from dataclasses import replace

from ....core.balancing.fitting import STEEL, Drill
from ....core.production.rotor_type import CorrectionPlane, RotorType
from ...files import fitting_text as lists
from ..fields import plain
from .sheet import Sheet, in_mm, size, size_or_none

_USUAL_DRILL = Drill(0.008, 0.012)


class PlaneSheet(Sheet[RotorType]):
    def __init__(
        self, edit: Callable[[Callable[[RotorType], RotorType]], object], index: int
    ) -> None:
        super().__init__(edit, 112)
        self._index = index
        plane, put, fit, drilled = self._plane, self._with, self._fitted, self._drilled
        self.field("Name", lambda r: plane(r).name, lambda r, t: put(r, name=t))
        self.field(
            "Radius, mm",
            lambda r: in_mm(plane(r).radius),
            lambda r, t: put(r, radius=size(t) / 1000),
        )
        self.field(
            "Limit",
            lambda r: plain((limit := plane(r).limit) and limit / r.unbalance_unit.si),
            lambda r, t: put(r, limit=size_or_none(t, r.unbalance_unit.si)),
            hint="The permissible unbalance from the drawing. With none, the grade gives it.",
        )
        self.options(
            "Correct by",
            [("adding weight", "add"), ("drilling", "drill"), ("removing metal", "remove")],
            lambda r: (
                "drill" if plane(r).fitting.drill else "remove" if plane(r).removing else "add"
            ),
            self._with_method,
        )
        self.field(
            "Positions",
            lambda r: lists.positions_text(
                plane(r).fitting.positions_deg, r.conventions.of_weights
            ),
            lambda r, t: fit(r, positions_deg=lists.positions_from(t, r.conventions.of_weights)),
            "any angle",
            "The number of blades or holes, with no. 1 at the mark; 16@11.25 if it is not; or "
            "each one's angle.",
        ).setMaxLength(4000)
        self.field(
            "In stock",
            lambda r: lists.numbers_text([mass / r.unit.si for mass in plane(r).fitting.stock]),
            lambda r, t: fit(r, stock=tuple(n * r.unit.si for n in lists.numbers_from(t))),
            "cut to size",
            "The weights at hand, like 0.5, 1, 2",
            lambda r: not plane(r).removing,
        )

        def drill(rotor: RotorType) -> Drill:
            return plane(rotor).fitting.drill or _USUAL_DRILL

        def drills(rotor: RotorType) -> bool:
            return plane(rotor).fitting.drill is not None

        self.field(
            "Drill, mm",
            lambda r: in_mm(drill(r).diameter),
            lambda r, t: drilled(r, diameter=size(t) / 1000),
            when=drills,
        )
        self.field(
            "Deepest, mm",
            lambda r: in_mm(drill(r).deepest),
            lambda r, t: drilled(r, deepest=size_or_none(t, 1e-3)),
            "no limit",
            "To the tip. More holes are drilled where one would be deeper.",
            drills,
        )
        self.field(
            "Point angle, °",
            lambda r: plain(drill(r).point_deg),
            lambda r, t: drilled(r, point_deg=size(t)),
            when=drills,
        )
        self.field(
            "Density, kg/m³",
            lambda r: plain(drill(r).density),
            lambda r, t: drilled(r, density=size_or_none(t) or STEEL),
            hint="Steel 7850, cast iron 7200, aluminium 2700",
            when=drills,
        )
        self.options(
            "Direction",
            [("into the face", False), ("into the rim", True)],
            lambda r: drill(r).radial,
            lambda r, radial: drilled(r, radial=radial),
            when=drills,
        )

    def show(self, record: RotorType, enabled: bool) -> None:
        super().show(record, enabled)
        unit = record.unbalance_unit
        self.relabel("Limit", f"Limit, {unit.label}")
        self.relabel("In stock", f"In stock, {record.unit.label}")
        limit = plain(record.permissible[self._index] / unit.si, 3)
        self.entries["Limit"].setPlaceholderText(f"{limit} by grade")

    def _plane(self, rotor: RotorType) -> CorrectionPlane:
        return rotor.planes[self._index]

    def _with(self, rotor: RotorType, **changes: object) -> RotorType:
        planes = list(rotor.planes)
        planes[self._index] = replace(planes[self._index], **changes)
        return replace(rotor, planes=tuple(planes))

    def _fitted(self, rotor: RotorType, **changes: object) -> RotorType:
        return self._with(rotor, fitting=replace(self._plane(rotor).fitting, **changes))

    def _drilled(self, rotor: RotorType, **changes: object) -> RotorType:
        drill = self._plane(rotor).fitting.drill or _USUAL_DRILL
        return self._fitted(rotor, drill=replace(drill, **changes))

    def _with_method(self, rotor: RotorType, method: str) -> RotorType:
        rotor = self._drilled(rotor) if method == "drill" else self._fitted(rotor, drill=None)
        return self._with(rotor, removing=method != "add")
