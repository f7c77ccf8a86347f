"""`heavyspot measure`: the 1X of each channel of a recording."""

from pathlib import Path
from typing import Any

import click

from ...core.angles import angle_text, degrees_of
from ...core.units import figure
from ..files import read_recording
from .options import json_option, recording_options, recording_options_in
from .output import print_json, print_table, print_warnings


@click.command()
@click.argument("path", metavar="RECORDING", type=click.Path(path_type=Path))
@recording_options
@json_option
def measure(path: Path, as_json: bool, **flags: Any) -> None:  # noqa: ANN401
    """Measure the once-per-revolution vibration in a RECORDING."""
    options = recording_options_in(flags)
    recording = read_recording(path, options)
    reading = recording.measure(options.tachometer_for())
    channels = list(zip(recording.names, reading.vectors, reading.radius_95, strict=True))
    if as_json:
        result = {
            "rpm": reading.rpm,
            "revolutions": reading.revolutions,
            "tach": recording.tach_name,
            "edge": reading.edge and reading.edge.value,
            "channels": [
                {
                    "name": name,
                    "amplitude": abs(vector),
                    "lag_deg": degrees_of(vector),
                    "radius_95": radius,
                }
                for name, vector, radius in channels
            ],
        }
        print_json(result, reading.warnings)
        return
    print_table(
        f"{reading.rpm:.1f} rpm over {reading.revolutions} revolutions, from the "
        f'{reading.edge and reading.edge.value} edge of "{recording.tach_name}"',
        ["Channel", "1X, zero-to-peak", "Lag", "95 % radius"],
        (
            [name, figure(abs(vector), 4), f"{angle_text(degrees_of(vector))}°", figure(radius, 2)]
            for name, vector, radius in channels
        ),
    )
    print_warnings(reading.warnings)
