"""The one-page certificate of a part that was balanced on a balancing machine."""

from dataclasses import dataclass, field
from datetime import datetime

from ...core.angles import Conventions
from ...core.balancing.tolerance import PlaneVerdict, Verdict
from ...core.errors import listed
from ...core.units import Unit
from .document import (
    UNCERTAINTY,
    Amount,
    Arrow,
    Block,
    Callout,
    Cell,
    Document,
    Facts,
    Letterhead,
    Paragraph,
    Plots,
    Polar,
    Section,
    Signatures,
    Table,
)
from .field_job import warning_sections
from .record import standard_words
from .verdict import HEADLINES, TONES, mark_of
from .weights import millimetres

_GRAM_MILLIMETRE = Unit("g*mm")


@dataclass(frozen=True)
class PartPlane:
    """Unbalances are in kg·m, and point at the heavy spot."""

    name: str
    first: complex
    final: complex
    permissible: float
    unit: Unit = _GRAM_MILLIMETRE
    radius: float | None = None
    radius_95: float | None = None
    """Of the final unbalance."""

    @property
    def verdict(self) -> Verdict:
        return PlaneVerdict(
            self.name, abs(self.final), self.radius_95 or 0, self.permissible
        ).verdict


@dataclass(frozen=True)
class Part:
    rotor_type: str
    serial: str
    planes: tuple[PartPlane, ...]
    verdict: Verdict
    when: datetime
    rpm: float | None = None
    tolerance: str = ""
    rotor_mass: float | None = None
    corrections: int | None = None
    batch: str = ""
    operator: str = ""
    machine: str = ""
    conventions: Conventions = field(default_factory=Conventions)
    facts: tuple[tuple[str, str], ...] = ()
    """Whatever else the certificate is to state."""
    warnings: tuple[str, ...] = ()
    simulated: bool = False


def part_certificate(part: Part, letterhead: Letterhead | None = None) -> Document:
    letterhead = letterhead or Letterhead()
    facts = Facts.given(
        ("Rotor type", part.rotor_type),
        ("Serial number", part.serial),
        ("Batch", part.batch),
        ("Measured", f"{part.when:%Y-%m-%d %H:%M}"),
        ("Machine", part.machine),
        ("Speed", Amount(round(part.rpm), "rpm", digits=None) if part.rpm else ""),
        ("Rotor mass", Amount(part.rotor_mass, "kg", digits=None) if part.rotor_mass else ""),
        ("Tolerance", part.tolerance),
        (
            "Corrections",
            None if part.corrections is None else Amount(part.corrections, digits=None),
        ),
        *part.facts,
    )
    standard = standard_words(part.tolerance)
    signatures = Signatures([("Balanced by", part.operator), ("Approved by", letterhead.signer)])
    sections = [
        Section("", [facts, _verdict(part)]),
        *warning_sections(list(part.warnings)),
        Section("Unbalance", [_table(part), _plots(part)]),
        Section("", list[Block]([*[Paragraph(standard, small=True)] * bool(standard), signatures])),
    ]
    subject = ", ".join(filter(None, (part.rotor_type, part.serial)))
    return Document("Balancing certificate", subject, letterhead, sections, part.simulated, True)


def _verdict(part: Part) -> Callout:
    over = listed(plane.name for plane in part.planes if abs(plane.final) > plane.permissible)
    if over:
        words = f"The final unbalance is more than is permissible in {over}."
    elif part.verdict is Verdict.PASS:
        words = "The final unbalance is within what is permissible in every plane."
    else:
        words = "The measurement does not show that the final unbalance is permissible."
    return Callout(TONES[part.verdict], HEADLINES[part.verdict], words)


def _table(part: Part) -> Table:
    sense = part.conventions.of_weights
    rows: list[list[Cell]] = [
        [
            plane.name,
            millimetres(plane.radius),
            Amount.vector(plane.first, plane.unit, sense),
            Amount.vector(plane.final, plane.unit, sense),
            Amount.of(plane.radius_95, plane.unit, 2) if plane.radius_95 else "",
            Amount.of(plane.permissible, plane.unit),
            mark_of(Verdict.PASS if part.verdict is Verdict.PASS else plane.verdict),
        ]
        for plane in part.planes
    ]
    return Table(
        ["Plane", "Radius", "First", "Final", UNCERTAINTY, "Permissible", "Result"],
        rows,
        "Angles are those of the heavy spot, from the mark, "
        f"{part.conventions.weight_angles.value} rotation.",
    ).without_empty_columns()


def _plots(part: Part) -> Plots:
    unit, plots = part.planes[0].unit, []
    for title, final in (("First", False), ("Final, enlarged", True)):
        arrows = [
            Arrow(
                number,
                plane.name,
                (plane.final if final else plane.first) / unit.si,
                final * (plane.radius_95 or 0) / unit.si,
                plane.permissible / unit.si,
            )
            for number, plane in enumerate(part.planes)
        ]
        reach = max(max(abs(a.vector) + a.radius_95, 1.2 * a.limit) for a in arrows)
        title = "Final" if final and reach >= plots[0].reach else title
        plots.append(
            Polar(title, part.conventions, part.conventions.of_weights, unit.label, reach, arrows)
        )
    return Plots(
        plots,
        "A dashed circle is the permissible unbalance, and a red ring marks a plane beyond it.",
    )
