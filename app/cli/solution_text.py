"""A solution as tables for people."""

import click

from ...core.angles import angle_text
from ...core.arrays import Vectors
from ...core.balancing import Job
from ...core.balancing.metal import Metal
from ...core.balancing.pairs import Coefficient
from ...core.balancing.prediction import Prediction
from ...core.balancing.tolerance import overall
from ...core.units import amount, figure
from .. import phrases
from .output import print_table
from .solution import Solution


def print_solution(solution: Solution) -> None:
    job, correction = solution.job, solution.correction
    first, last = (job.runs[job.measured[end]].name for end in (0, -1))
    if job.simulated is not None:
        click.echo("Simulated data.\n")
    if correction.weights.any():
        title = (
            f"Correction: add to the rotor as it was in {first} "
            f"({job.conventions.of_weights.caption})"
        )
        _print_weights(title, solution, correction.weights)
    else:
        click.echo(f"No correction is needed on the rotor as it was in {first}.\n")
    if job.weights_on().any():
        _print_weights(
            f"Or trim: add to the rotor as it was in {last}, its weights left on",
            solution,
            correction.trim,
        )
    _print_vibration("Vibration", job, solution.prediction)
    if solution.coefficients:
        _print_coefficients(job, solution.coefficients)
    if solution.metal:
        _print_metal(job, solution.metal, last if solution.metal.as_it_stands else first)
    if parts := solution.static_and_couple:
        static, couple = (phrases.weight_words(job, job.planes[0].unit, part) for part in parts)
        click.echo(
            f"In {job.planes[0].name}, the correction's static part is {static}, and its couple "
            f"{couple}."
        )
    if solution.tolerance and job.tolerance:
        planes = "; ".join(map(phrases.tolerance_words, job.planes, solution.tolerance))
        click.echo(
            f"{last} against {job.tolerance.name}: {overall(solution.tolerance).value}. {planes}."
        )
    if solution.next_run and correction.weights.any():
        click.echo(phrases.advice_words(job, solution.next_run, correction))


def _print_weights(title: str, solution: Solution, weights: Vectors) -> None:
    job, sense = solution.job, solution.job.conventions.of_weights
    rows = (
        [
            plane.name,
            amount(abs(weight), plane.unit),
            f"{angle_text(sense.degrees(weight))}°",
            amount(radius, plane.unit, 2),
        ]
        for plane, weight, radius in zip(
            job.planes, weights, solution.correction.radius_95, strict=True
        )
    )
    print_table(title, ["Plane", "Add", "At", "95 % radius"], rows)


def _print_vibration(title: str, job: Job, prediction: Prediction) -> None:
    influence, sense, rows = prediction.influence, job.conventions.of_readings, []
    for point, *vectors, radius in zip(
        influence.points, influence.initial, prediction.vibration, prediction.radius_95, strict=True
    ):
        unit = job.unit_at(point)
        shown = (
            sense.text(v, unit) if influence.has_phase and v else amount(abs(v), unit)
            for v in vectors
        )
        rows.append([point.label, *shown, amount(radius, unit, 2)])
    title += f" ({sense.caption})" * influence.has_phase
    if prediction.has_limits:
        title += (
            f"; chance of passing the limits: {phrases.chance_words(prediction.chance_of_passing)}"
        )
    print_table(title, ["Point", "Initial", "Predicted", "95 % radius"], rows)


def _print_coefficients(job: Job, coefficients: list[Coefficient]) -> None:
    rows = []
    for each in coefficients:
        plane, unit = job.planes[each.plane], job.unit_at(each.point)
        values = [
            ("all runs", each.fitted),
            *((" to ".join(pair.runs), pair.coefficient) for pair in each.pairs),
        ]
        for index, (source, value) in enumerate(values if len(values) > 2 else values[:1]):
            size = job.conventions.of_readings.text(value * plane.unit.si, unit).replace(
                " at", f" per {plane.unit.label} at"
            )
            scatter = "" if index or each.scatter is None else f"{figure(100 * each.scatter, 2)} %"
            rows.append(
                [f"  {source}" if index else f"{plane.name} on {each.point.label}", size, scatter]
            )
    print_table(
        "Coefficients, and those of each pair of runs", ["", "Coefficient", "Scatter"], rows
    )


def _print_metal(job: Job, metal: Metal, run: str) -> None:
    click.secho(f"On the rotor as it was in {run}:", bold=True)
    for plane, placement, missed in zip(job.planes, metal.placements, metal.missed, strict=True):
        first = "take off the existing weights, and " * placement.replaces_existing
        click.echo(f"\n  {plane.name}: {first}{phrases.action_words(placement)}")
        for piece in placement.pieces:
            click.echo(f"    {phrases.piece_words(job, plane, piece)}")
        if missed:
            click.echo(f"    which misses by {amount(abs(missed), plane.unit)}")
    click.echo()
    _print_vibration("Vibration with that metal", job, metal.prediction)
