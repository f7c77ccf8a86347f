"""The report's weights: those fitted, those calculated, and where they go on the rotor."""

import numpy as np

from ...core.angles import angle_text
from ...core.arrays import Vectors
from ...core.balancing import Job
from ...core.balancing.influence import total
from ...core.balancing.metal import Metal
from ...core.balancing.procedure import Step, runs_in
from ...core.units import amount, figure
from ..files.fitting_text import mass_unit
from .document import UNCERTAINTY, Amount, Block, Cell, Paragraph, Plots, RotorEnd, Section, Table
from .findings import Findings


def weight_sections(findings: Findings, brief: bool = False) -> list[Section]:
    """If `brief`, only the table of what is on the rotor or is to go on it."""
    job, correction, metal = findings.job, findings.correction, findings.metal
    blocks: list[Block]
    if findings.acceptance:
        title, weights = "Weights fitted", job.weights_on()
        caption = f"On the rotor in {findings.last_run}, beyond those in {findings.first_run}"
        notes = [job.runs[i] for i in runs_in(job, Step.VERIFY) if job.runs[i].readings]
        blocks = [
            _weights_table(job, {"Weight": weights}, caption),
            *(Paragraph(f"{run.name}: {run.note}") for run in notes if run.note and not brief),
        ]
    elif correction and findings.prediction:
        title, weights = "Correction to fit", findings.prediction.weights
        if metal:
            blocks = _pieces(findings, metal)
        elif np.allclose(weights, correction.weights, rtol=1e-9, atol=0):
            blocks = [_calculated(findings)]
        else:
            blocks = [_weights_table(job, _either_way(job, weights), _how_to_add(findings))]
    else:
        return []
    if brief:
        return [Section(title, blocks)]
    sections = [Section(title, [*blocks, _end_views(findings, weights)])]
    if correction and not any(isinstance(b, Table) and UNCERTAINTY in b.headings for b in blocks):
        sections.append(Section("Correction calculated from all runs", [_calculated(findings)]))
    return sections


def _calculated(findings: Findings) -> Table:
    job, correction = findings.job, findings.correction
    assert correction is not None
    columns = _either_way(job, correction.weights)
    if correction.rival is not None:
        columns["Other answer"] = correction.rival
    table = _weights_table(job, columns, _how_to_add(findings))
    rows = [
        [*row, Amount.of(radius, plane.unit, 2)]
        for row, plane, radius in zip(table.rows, job.planes, correction.radius_95, strict=True)
    ]
    return Table([*table.headings, UNCERTAINTY], rows, table.caption)


def _either_way(job: Job, weights: Vectors) -> dict[str, Vectors]:
    on = job.weights_on()
    return {"Correction": weights} | ({"Trim": total(weights, -on)} if on.any() else {})


def _how_to_add(findings: Findings) -> str:
    words = f"The correction is added to the rotor as it was in {findings.first_run}"
    if findings.job.weights_on().any():
        words += f". The trim does the same if the weights of {findings.last_run} stay on"
    return words


def _weights_table(job: Job, columns: dict[str, Vectors], caption: str) -> Table:
    sense = job.conventions.of_weights
    rows: list[list[Cell]] = [
        [
            plane.name,
            millimetres(plane.radius),
            *(
                Amount.vector(weights[index], plane.unit, sense) if weights[index] else "none"
                for weights in columns.values()
            ),
        ]
        for index, plane in enumerate(job.planes)
    ]
    caption = f"{caption}. Angles count from the mark, {_way(job)} rotation."
    return Table(["Plane", "Radius", *columns], rows, caption).without_empty_columns()


def _pieces(findings: Findings, metal: Metal) -> list[Block]:
    job, rows, notes = findings.job, [], []
    for plane, placement, missed in zip(job.planes, metal.placements, metal.missed, strict=True):
        rows += [
            [
                plane.name,
                Amount.vector(piece.metal, mass_unit(plane.unit), job.conventions.of_weights),
                Amount(piece.position, digits=None) if piece.position else "",
                millimetres(placement.radius),
                Amount(1000 * piece.depth, "mm") if piece.depth else "",
            ]
            for piece in placement.pieces
        ] or [[plane.name, "none", "", "", ""]]
        if placement.replaces_existing:
            notes.append(f"Take the existing weights off {plane.name} first.")
        if missed:
            notes.append(f"{plane.name} misses by {amount(abs(missed), plane.unit, 2)}.")
    action = "Remove" if findings.intent.removing else "Add"
    run = findings.last_run if metal.as_it_stands else findings.first_run
    table = Table(
        ["Plane", action, "Position", "Radius", "Drill depth"],
        rows,
        f"For the rotor as it was in {run}. Angles count from the mark, {_way(job)} rotation.",
    )
    return [table.without_empty_columns(), *[Paragraph(" ".join(notes))] * bool(notes)]


def _end_views(findings: Findings, weights: Vectors) -> Plots:
    job, metal, views = findings.job, findings.metal, []
    removing = bool(metal and findings.intent.removing)
    for index, plane in enumerate(job.planes):
        if metal:
            unit = mass_unit(plane.unit)
            pieces = [piece.metal for piece in metal.placements[index].pieces]
        else:
            unit, pieces = plane.unit, [complex(weights[index])]
        labels = [
            f"{figure(abs(piece) / unit.si)} {unit.label}"
            + f" at {angle_text(job.conventions.of_weights.degrees(piece))}°" * (len(pieces) == 1)
            for piece in pieces
        ]
        views.append(
            RotorEnd(
                plane.name,
                job.conventions,
                index,
                list(zip(pieces, labels, strict=True)),
                plane.fitting.positions_deg,
                plane.fitting.blocked,
                removing,
            )
        )
    shown = (
        "the metal to remove"
        if removing
        else "the weights fitted, as one in each plane"
        if findings.acceptance
        else "the weights to add"
        if metal
        else "the correction"
    )
    return Plots(
        views,
        f"The rotor's end with {shown}. The mark is at the top, and the rotor turns "
        f"{job.conventions.rotation.value}.",
    )


def _way(job: Job) -> str:
    return job.conventions.weight_angles.value


def millimetres(metres: float | None) -> Cell:
    return Amount(1000 * metres, "mm", digits=None) if metres else ""
