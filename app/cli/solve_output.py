"""A correction as JSON and as tables."""

import click

from ...core.angles import angle_text
from ...core.arrays import Vectors
from ...core.balancing import Correction, Job
from ...core.units import amount
from .output import print_table


def correction_json(job: Job, correction: Correction) -> dict[str, object]:
    influence, of_readings = correction.influence, job.conventions.of_readings
    return {
        "correction": _weights_json(job, correction, correction.weights),
        "trim": _weights_json(job, correction, correction.trim),
        "residual": [
            {
                "sensor": point.sensor,
                "condition": point.condition,
                "amplitude": abs(vector) / job.unit_at(point).si,
                "unit": job.unit_at(point).name,
                "phase_deg": of_readings.degrees(vector),
                "radius_95": radius / job.unit_at(point).si,
            }
            for point, vector, radius in zip(
                influence.points,
                correction.residual,
                influence.radius_95(correction.weights),
                strict=True,
            )
        ],
        "reading_error_percent": 100 * influence.reading_error,
        "simulated": job.simulated is not None,
    }


def _weights_json(job: Job, correction: Correction, weights: Vectors) -> list[dict[str, object]]:
    return [
        {
            "plane": plane.name,
            "mass": abs(weight) / plane.unit.si,
            "unit": plane.unit.name,
            "angle_deg": job.conventions.of_weights.degrees(weight),
            "radius_95": radius / plane.unit.si,
        }
        for plane, weight, radius in zip(job.planes, weights, correction.radius_95, strict=True)
    ]


def print_correction(job: Job, correction: Correction) -> None:
    first, last = (job.runs[job.measured[end]].name for end in (0, -1))
    sense = job.conventions.of_weights.caption
    if job.simulated is not None:
        click.echo("Simulated data.\n")
    if correction.weights.any():
        title = f"Correction: add to the rotor as it was in {first}, trial weights off ({sense})"
        _print_weights(title, job, correction, correction.weights)
    else:
        click.echo(f"No correction is needed on the rotor as it was in {first}.\n")
    if job.weights_on().any():
        title = f"Or trim: add to the rotor as it was in {last}, its weights left on"
        _print_weights(title, job, correction, correction.trim)
    influence, of_readings = correction.influence, job.conventions.of_readings
    print_table(
        f"Vibration ({of_readings.caption})",
        ["Point", "Initial", "Predicted", "95 % radius"],
        (
            [
                point.label,
                *(of_readings.text(vector, job.unit_at(point)) for vector in (initial, residual)),
                amount(radius, job.unit_at(point), 2),
            ]
            for point, initial, residual, radius in zip(
                influence.points,
                influence.initial,
                correction.residual,
                influence.radius_95(correction.weights),
                strict=True,
            )
        ),
    )


def _print_weights(title: str, job: Job, correction: Correction, weights: Vectors) -> None:
    print_table(
        title,
        ["Plane", "Add", "At", "95 % radius"],
        (
            [
                plane.name,
                amount(abs(weight), plane.unit),
                f"{angle_text(job.conventions.of_weights.degrees(weight))}°",
                amount(radius, plane.unit, 2),
            ]
            for plane, weight, radius in zip(job.planes, weights, correction.radius_95, strict=True)
        ),
    )
