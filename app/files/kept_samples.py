"""A live run's raw samples: keeping them, and measuring them again."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from ...core.balancing import Job, Point, Run
from ...core.balancing.edits import with_measurement
from ...core.errors import InputError
from ...core.signal import Block
from ...hardware import SourceInfo
from .disk import write_bytes
from .recording import RecordingOptions, read_recording
from .samples import Column

TACH = "Tachometer"


def new_path(folder: Path) -> Path:
    return folder / f"{datetime.now():%Y-%m-%d %H.%M.%S.%f}.tdms"


def keep_samples(path: Path, samples: Block, info: SourceInfo, rpm: float) -> None:
    """As TDMS, with the multiplexer's delays and what a filter did to the 1X."""
    from .samples.tdms import as_tdms

    count = len(info.channel_names)
    responses = samples.response(np.array([rpm / 60]))[:, 0] if samples.response else np.ones(count)
    columns = [
        Column(name, unit.name if unit else "", delay, complex(response))
        for name, unit, delay, response in zip(
            info.channel_names, info.units, info.delays or [0.0] * count, responses, strict=True
        )
    ]
    even = np.linspace(samples.time[0], samples.time[-1], samples.time.size)
    values = np.array(
        [np.interp(even, samples.time, row) for row in (*samples.channels, samples.tach)]
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: the folder cannot be made ({error.strerror}).") from None
    write_bytes(path, as_tdms([*columns, Column(TACH)], values, (even.size - 1) / samples.seconds))


def measured_again(job: Job, run: Run) -> Run:
    """From its kept samples, with the sensors as they are now set."""
    by_file: defaultdict[str, dict[Point, int]] = defaultdict(dict)
    for point, reading in run.readings.items():
        if reading.samples:
            by_file[reading.samples][point] = job.sensor(point.sensor).channel or 0
    again = run
    for path, channels in by_file.items():
        recording = read_recording(path, RecordingOptions(TACH))
        rpm = None if job.tachometer.fitted else run.readings[next(iter(channels))].rpm
        again = with_measurement(
            job, again, recording.measure(job.tachometer, rpm), channels, recording.units, path
        )
    return replace(
        again,
        readings={p: replace(v, used=run.readings[p].used) for p, v in again.readings.items()},
    )
