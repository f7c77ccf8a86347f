"""Readings for a run table whose rows name recordings."""

from dataclasses import replace
from pathlib import Path

from ...core.balancing import Job, Point, Run, Sensor
from ...core.balancing.edits import with_edge_of, with_measurement
from ...core.errors import InputError, Notice, listed
from ...core.units import RAW
from .recording import Recording, RecordingOptions, read_recording
from .run_table_rows import Line


def with_recordings(
    job: Job, lines: list[Line], folder: Path, options: RecordingOptions
) -> tuple[Job, list[Line], list[Notice]]:
    """Measure each line's recording. With no sensor columns, its channels become the sensors."""
    job = replace(job, tachometer=options.tachometer_for(job.tachometer))
    measured, warnings = [], []
    for line in lines:
        if line.recording:
            try:
                recording = read_recording(_located(line.recording, folder), options)
                job = job if job.sensors else replace(job, sensors=sensors_of(recording))
                rpm = next(c.rpm for c in job.conditions if c.name == line.condition)
                reading = recording.measure(job.tachometer, None if line.is_slow_roll else rpm)
                job = with_edge_of(job, reading)
                run = with_measurement(
                    job, Run(line.name), reading, _channels(job, line, recording), recording.units
                )
            except InputError as error:
                raise error.at(line.place) from None
            warnings += [
                Notice(w.code, f"{line.name}: {w.message}", {**w.details, "run": line.name})
                for w in reading.warnings
            ]
            taken = {point.sensor: vibration for point, vibration in run.readings.items()}
            line = replace(line, readings=taken | line.readings)
        measured.append(line)
    if not job.sensors:
        raise InputError("no row names a recording. Give each run's file in the Recording column.")
    return job, measured, warnings


def sensors_of(recording: Recording) -> tuple[Sensor, ...]:
    return tuple(
        Sensor(name, unit or RAW, channel)
        for channel, (name, unit) in enumerate(
            zip(recording.bare_names, recording.units, strict=True)
        )
    )


def _located(name: str, folder: Path) -> Path:
    """The file, also where the table was written on Windows: with backslashes, in any case."""
    path = folder / name.replace("\\", "/").replace("\x00", "")
    try:
        if not path.exists():
            return next(p for p in path.parent.iterdir() if p.name.lower() == path.name.lower())
    except (OSError, ValueError, StopIteration):
        pass
    return path


def _channels(job: Job, line: Line, recording: Recording) -> dict[Point, int]:
    names = [name.casefold() for name in recording.bare_names]
    wanted = [sensor.name for sensor in job.sensors if sensor.name not in line.readings]
    if missing := [name for name in wanted if name.casefold() not in names]:
        raise InputError(
            f"{recording.path} has no channel called {listed(missing, 'or')}; it has "
            f"{listed(recording.bare_names)}. Every run's recording needs the same channels."
        )
    return {Point(line.condition, name): names.index(name.casefold()) for name in wanted}
