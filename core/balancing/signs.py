"""Noting with a run what its signals show besides unbalance."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..signal import Reading
from ..signal.diagnosis import Fault
from ..signal.survey import Survey
from ..signal.transducer import sensed
from ..units import Quantity, Unit, integrate
from .job import Job, Point, Run, RunKind
from .observations import slow_roll

_LARGE_RUNOUT = 0.25


def with_signs(
    job: Job,
    run: Run,
    reading: Reading,
    survey: Survey | None,
    channels: Mapping[Point, int],
    units: Sequence[Unit | None],
) -> Run:
    """Faults are looked for on the bare rotor only: once the 1X is gone, all else looks large."""
    used = {channel + 1 for channel in channels.values()}
    signs = [
        w.message
        for w in reading.warnings
        if w.details.get("channel") in {None, *used} and w.message not in run.signs
    ]
    if survey and not run.weights and run.kind is RunKind.MEASURED:
        found = {}
        for point, channel in channels.items():
            sensor = job.sensor(point.sensor)
            quantity, si = sensed(units[channel], sensor.transducer, sensor.unit)
            calibrated = sensed(units[channel], sensor.transducer)[0] is not None
            diagnosis = survey.diagnosis(
                channel, quantity, si if calibrated else None, _loudest(job, run)
            )
            for finding in diagnosis.findings:
                outlook = (
                    "" if finding.fault in (Fault.RESONANCE, Fault.BOW) else f" {diagnosis.outlook}"
                )
                found.setdefault(
                    finding.fault, f"At {point.label}, t{finding.message[1:]}{outlook}"
                )
        signs += [
            words for fault, words in found.items() if f"point to {fault.value}" not in run.signs
        ]
    return replace(run, signs=" ".join(filter(None, [run.signs, *signs])))


def faults_in(job: Job) -> set[Fault]:
    """What the signs of the runs in use point to."""
    signs = " ".join(run.signs for run in job.runs if run.used)
    return {fault for fault in Fault if f"point to {fault.value}" in signs}


def signs_of(job: Job, run: Run) -> str:
    """The run's signs, without advice that has since been followed."""
    if not is_rolled(job):
        return run.signs
    return re.sub(r"Measure the slow roll[^.]*\.", "The slow roll is subtracted.", run.signs)


def is_rolled(job: Job) -> bool:
    return bool(slow_roll(job).any())


def _loudest(job: Job, run: Run) -> float:
    """The run's largest 1X so far, as a velocity."""
    return max(
        (
            abs(
                integrate(
                    reading.vector, job.unit_at(point).quantity, Quantity.VELOCITY, reading.rpm
                )
            )
            for point, reading in run.readings.items()
            if reading.rpm and job.unit_at(point).quantity.is_motion
        ),
        default=0.0,
    )


def runout_share(job: Job) -> float | None:
    """The slow roll against the initial run, where it is large enough to suggest a bow."""
    if not job.measured:
        return None
    initial, scales = job.runs[job.measured[0]].readings, job.point_scales()
    read = np.array(
        [abs(initial[point].vector) if point in initial else 0.0 for point in job.points]
    )
    share = float((np.abs(slow_roll(job)) * scales).max() / ((read * scales).max() or np.inf))
    return share if share > _LARGE_RUNOUT else None
