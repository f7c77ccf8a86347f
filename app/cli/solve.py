"""`heavyspot solve`: the correction for a run table."""

from dataclasses import replace
from pathlib import Path

import click

from ...core import balancing
from ...core.angles import Phase, WeightAngles
from ...core.balancing import Job
from ...core.errors import InputError, counted
from ...core.signal import Edge
from ..files import RecordingOptions, TableOptions, read_run_table
from .options import Amounts, json_option, recording_options
from .output import print_json, print_warnings
from .solve_output import correction_json, print_correction


@click.command()
@click.argument("path", metavar="RUNS", type=click.Path(path_type=Path))
@click.option(
    "--method",
    type=click.Choice(["least-squares"], case_sensitive=False),
    help="What to make smallest. Default: least-squares.",
)
@click.option(
    "--sensor-weights",
    metavar="A,B,…",
    type=Amounts(),
    help="A factor on each point's residual, by condition and then by sensor.",
)
@click.option(
    "--weight-angles",
    type=click.Choice(["against", "with"], case_sensitive=False),
    help="Whether weights are counted against rotation (default) or with it.",
)
@click.option(
    "--phase",
    type=click.Choice(["lag", "lead"], case_sensitive=False),
    help="Whether the readings' angles are lag (default) or lead.",
)
@click.option(
    "--reading-error",
    metavar="PERCENT",
    type=Amounts(single=True),
    help="Standard deviation of a reading's two parts, as a share of its amplitude.",
)
@recording_options
@json_option
def solve(
    path: Path,
    method: str | None,
    sensor_weights: list[float] | None,
    weight_angles: str | None,
    phase: str | None,
    reading_error: float | None,
    tach: str | None,
    rate: float | None,
    pulses: int | None,
    edge: str | None,
    as_json: bool,
) -> None:
    """Find the correction weights for a table of RUNS."""
    options = TableOptions(
        Phase(phase) if phase else None,
        WeightAngles(weight_angles) if weight_angles else None,
        RecordingOptions(tach, rate, pulses, Edge(edge) if edge else None),
    )
    table = read_run_table(path, options)
    job = table.job
    try:
        if sensor_weights is not None:
            job = _with_sensor_weights(job, sensor_weights)
        if reading_error is not None:
            job = replace(job, reading_error=reading_error / 100)
        correction = balancing.solve(job)
    except InputError as error:
        raise error.at(str(path)) from None
    warnings = (*correction.warnings, *table.warnings)
    if as_json:
        print_json(correction_json(job, correction), warnings)
    else:
        print_correction(job, correction)
        print_warnings(warnings)


def _with_sensor_weights(job: Job, factors: list[float]) -> Job:
    if len(factors) != len(job.points):
        raise InputError(
            f"--sensor-weights gives {counted(len(factors), 'factor')} for "
            f"{counted(len(job.points), 'point')}. Give one for each of: "
            f"{'; '.join(point.label for point in job.points)}."
        )
    return replace(
        job, goal=replace(job.goal, sensor_weights=dict(zip(job.points, factors, strict=True)))
    )
