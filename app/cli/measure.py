"""`heavyspot measure` and `heavyspot runup`: the 1X of each channel of a recording."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ...core.angles import angle_text, degrees_of
from ...core.arrays import Reals, Vectors
from ...core.units import figure
from ..files import read_recording
from ..phrases import critical_words
from .options import json_option, recording_options, recording_options_in
from .output import print_json, print_table, print_warnings

_MOST_PRINTED = 60
_recording = click.argument("path", metavar="RECORDING", type=click.Path(path_type=Path))


@click.command()
@_recording
@recording_options
@json_option
def measure(path: Path, as_json: bool, **flags: Any) -> None:  # noqa: ANN401
    """Measure the once-per-revolution vibration in a RECORDING."""
    recording = read_recording(path, recording_options_in(flags))
    reading = recording.measure()
    tach, edge = recording.tach and recording.tach.name, reading.edge and reading.edge.value
    if as_json:
        channels = _channels(recording.names, reading.vectors, reading.radius_95, reading.has_phase)
        result = {
            "rpm": reading.rpm,
            "revolutions": reading.revolutions,
            "tach": tach,
            "edge": edge,
        }
        print_json({**result, "channels": channels}, reading.warnings)
        return
    reference = f'from the {edge} edge of "{tach}"' if edge else "with no tachometer"
    print_table(
        f"{reading.rpm:.1f} rpm over {reading.revolutions} revolutions, {reference}",
        ["Channel", "1X, zero-to-peak", "Lag", "95 % radius"],
        (
            [
                name,
                figure(abs(vector), 4),
                f"{angle_text(degrees_of(vector))}°" * reading.has_phase,
                figure(radius, 2),
            ]
            for name, vector, radius in zip(
                recording.names, reading.vectors, reading.radius_95, strict=True
            )
        ),
    )
    print_warnings(reading.warnings)


@click.command()
@_recording
@recording_options
@json_option
def runup(path: Path, as_json: bool, **flags: Any) -> None:  # noqa: ANN401
    """Follow the once-per-revolution vibration through a run-up or coast-down."""
    recording = read_recording(path, recording_options_in(flags))
    sweep, names = recording.run_up(), recording.names
    criticals = [critical for channel in range(len(names)) for critical in sweep.criticals(channel)]
    points = list(zip(sweep.time, sweep.rpm, sweep.vectors.T, sweep.radius_95.T, strict=True))
    if as_json:
        result = {
            "points": [
                {"time_s": time, "rpm": rpm, "channels": _channels(names, *read)}
                for time, rpm, *read in points
            ],
            "criticals": [
                {
                    "channel": names[each.channel],
                    "leg": "up" if each.rising else "down",
                    "rpm": each.rpm,
                    "amplitude": each.amplitude,
                    "amplification": each.amplification,
                }
                for each in criticals
            ],
        }
        print_json(result, sweep.warnings)
        return
    shown = points[:: -(-len(points) // _MOST_PRINTED)]
    print_table(
        f"1X, zero-to-peak and lag: {len(shown)} of {len(points)} points",
        ["Time, s", "rpm", *names],
        (
            [
                f"{time:.2f}",
                f"{rpm:.0f}",
                *(f"{figure(abs(v))} at {angle_text(degrees_of(v), 0)}°" for v in vectors),
            ]
            for time, rpm, vectors, _ in shown
        ),
    )
    for each in criticals:
        click.echo(
            f"{names[each.channel]}: {critical_words(each)}, reaching {figure(each.amplitude)}"
        )
    print_warnings(sweep.warnings)


def _channels(
    names: Sequence[str], vectors: Vectors, radii: Reals, has_phase: bool = True
) -> list[dict[str, object]]:
    return [
        {
            "name": name,
            "amplitude": abs(vector),
            "lag_deg": degrees_of(vector) if has_phase else None,
            "radius_95": radius,
        }
        for name, vector, radius in zip(names, vectors, radii, strict=True)
    ]
