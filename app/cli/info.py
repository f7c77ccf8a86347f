"""`heavyspot info`: what a recording holds."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
import numpy as np

from ...core.units import figure
from ..files.recording import open_recording, placed
from ..files.time_base import TimeBase
from .options import json_option
from .output import print_json, print_table, print_warnings


@click.command()
@click.argument("path", metavar="RECORDING", type=click.Path(path_type=Path))
@json_option
def info(path: Path, as_json: bool) -> None:
    """List the channels of a RECORDING."""
    file, channels, before = open_recording(path), [], 0
    with placed(path):
        for base in file.bases:
            channels += _channels(base, before)
            before += len(base.table.columns)
    notices = [
        notice
        for base in file.bases
        for notice in (*base.table.notices.values(), *base.notices(None))
    ]
    if as_json:
        print_json({"channels": channels}, notices)
        return
    rows = (
        [
            f"{each['number']}  {each['name']}",
            each["unit"] or "",
            str(each["samples"]),
            f"{each['rate_hz']:.6g}" if each["rate_hz"] else "not given",
            figure(each["rms"], 4),
        ]
        for each in channels
    )
    print_table(path.name, ["Channel", "Unit", "Samples", "Samples/s", "RMS"], rows)
    print_warnings(notices)


def _channels(base: TimeBase, before: int) -> Iterator[dict[str, Any]]:
    table, squares, samples, first, last = (
        base.table,
        np.zeros(len(base.table.columns)),
        0,
        None,
        0.0,
    )
    for time, block in base.timed(None):
        squares += (block**2).sum(axis=1)
        samples, first, last = samples + time.size, time[0] if first is None else first, time[-1]
    timed = base.column is not None and first is not None and last > first
    rate = (samples - 1) / (last - (first or 0)) if timed else table.rate_hz
    # Intervals are only guessed to be time, so they are listed.
    for index in sorted({*base.signals, *([base.column or 0] * base.counts_intervals)}):
        column, number = table.columns[index], before + index + 1
        yield {
            "name": column.name or (f"channel {number}" if table.rate_hz else str(number)),
            "number": number,
            "group": table.label or None,
            "unit": column.unit or None,
            "samples": samples,
            "rate_hz": rate,
            "rms": float(np.sqrt(squares[index] / max(samples, 1))),
        }
