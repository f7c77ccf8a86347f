"""A job's planes, sensors and conditions as a model's places and speeds."""

import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Reals
from ..balancing import Condition, Job
from ..errors import InputError, Notice, listed
from .parts import BalancePlane, Probe, Rotor
from .validity import name_key

_SPEED = re.compile(
    r"(?<![\d.,])(\d+(?:[.,]\d{1,2})?)\s*(hz|rad/s|r/min|1/min|cpm|rpm)\b|^(\d+(?:\.\d{1,2})?)$"
)


def probes_for(rotor: Rotor, names: Sequence[str]) -> tuple[Probe, ...]:
    return tuple(rotor.sensors[_position(name, rotor.sensors, "sensor")] for name in names)


def plane_position(rotor: Rotor, name: str) -> int:
    return _position(name, rotor.planes, "plane")


def speed_of(job: Job, condition: Condition) -> float:
    """As it was measured, or else as the condition states it: 2100 rpm, 35 Hz or just 2100."""
    read = [
        r.rpm
        for index in job.measured
        for point, r in job.runs[index].readings.items()
        if r.rpm and job.runs[index].used and point.condition == condition.name
    ]
    if read:
        return float(np.median(read))
    stated = _SPEED.search(condition.name.lower())
    if stated:
        rpm = float((stated[1] or stated[3]).replace(",", ".")) * {
            "hz": 60,
            "rad/s": 30 / np.pi,
        }.get(stated[2], 1)
        # The job's own figure stands, unless it is just this one without its decimals.
        if rpm and (
            stated[2] in ("hz", "rad/s") or not condition.rpm or abs(condition.rpm - rpm) < 1
        ):
            return rpm
    if condition.rpm:
        return condition.rpm
    which = f'the condition "{condition.name}"' if condition.name else "the runs"
    raise InputError(
        f'The model needs the speed of {which}. Name it in a Condition column, as in "2100 rpm".'
    )


def beyond_tables(rotor: Rotor, rpm: Sequence[float] | Reals) -> list[Notice]:
    slowest, fastest = rotor.tabulated_rpm
    if not (outside := sorted({speed for speed in rpm if not slowest <= speed <= fastest})):
        return []
    message = (
        f"The bearings' coefficients are listed from {slowest:g} to {fastest:g} rpm. At "
        f"{listed(f'{speed:.0f}' for speed in outside[:6])} rpm the nearest listed ones were used: "
        "extend their tables."
    )
    return [Notice("beyond-bearing-table", message)]


def require_phases(job: Job) -> None:
    if not all(r.has_phase for run in job.runs for r in run.readings.values() if r.vector):
        raise InputError("A model needs phases. Give each reading as amplitude@degrees.")


def _position(name: str, parts: Sequence[Probe | BalancePlane], kind: str) -> int:
    names = [part.name for part in parts]
    keys = [name_key(each) for each in names]
    if name_key(name) not in keys:
        has = f"It has {listed(names)}: use the same names" if names else "Add it to the model"
        raise InputError(f'The model has no {kind} "{name}". {has}.')
    return keys.index(name_key(name))
