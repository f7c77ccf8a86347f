"""Stored coefficients in another job's terms, and everything that differs between the two."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Reals, Vectors
from ..errors import InputError, Notice, listed
from ..units import Quantity, integrate
from .checks import SPEED_TOLERANCE
from .job import Condition, Job, Plane, Point, Sensor
from .stored import StoredCoefficients, running_speed


@dataclass(frozen=True)
class Match:
    """One row for each of the job's points, one column for each of its planes."""

    values: Vectors
    variances: Reals
    present: Flags
    weights: Reals
    speeds: dict[str, float | None]
    """At which each of the job's conditions was stored."""
    warnings: tuple[Notice, ...]


def match(job: Job, stored: StoredCoefficients) -> Match:
    old = stored.setup
    if (job.simulated is None) != (old.simulated is None):
        raise InputError("a simulated machine and a real one cannot share coefficients.")
    if not job.tachometer.fitted:
        raise InputError("stored coefficients need a tachometer, and this job has none.")
    notes = [Notice("stored-doubtful", f"That job was in doubt. {text}") for text in stored.doubts]
    planes = _paired("plane", job.planes, old.planes, notes)
    sensors = _paired("sensor", job.sensors, old.sensors, notes)
    values = np.zeros((len(job.points), len(job.planes)), dtype=complex)
    variances, present = np.zeros(values.shape), np.zeros(values.shape, dtype=bool)
    per_weight = {
        new: _per_weight(job.planes[new], old.planes[was], notes) for new, was in planes.items()
    }
    conditions = {each.name: _condition(job, each, old, notes) for each in job.conditions}
    for row, point in enumerate(job.points):
        index, condition = row % len(job.sensors), conditions[point.condition]
        if index not in sensors or condition is None:
            continue
        sensor = old.sensors[sensors[index]]
        if found := stored.values.get(Point(condition.name, sensor.name)):
            per_motion = _per_motion(job.sensors[index], sensor, condition.rpm)
            for new, was in planes.items():
                factor = per_motion * per_weight[new]
                values[row, new] = factor * found[was].value
                variances[row, new] = abs(factor) ** 2 * found[was].variance
                present[row, new] = True
    if not present.any():
        raise InputError(
            f"its planes are {listed(p.name for p in old.planes)}, and its points "
            f"{listed([point.label for point in stored.values][:6])}. Name this job's alike."
        )
    notes += _sensor_differences([(job.sensors[a], old.sensors[b]) for a, b in sensors.items()])
    notes += _convention_differences(job, old)
    weights = np.zeros(len(job.planes))
    for new, was in planes.items():
        weights[new] = stored.weights[was] / per_weight[new]
    speeds = {name: each and each.rpm for name, each in conditions.items()}
    return Match(values, variances, present, weights, speeds, tuple(notes))


def _paired(
    kind: str, new: Sequence[Plane | Sensor], old: Sequence[Plane | Sensor], notes: list[Notice]
) -> dict[int, int]:
    """By name. If as many are left on either side, those go in order, with a warning."""
    places = {each.name.casefold(): index for index, each in enumerate(old)}
    pairs = {
        i: places[each.name.casefold()]
        for i, each in enumerate(new)
        if each.name.casefold() in places
    }
    left = [index for index in range(len(new)) if index not in pairs]
    spare = [index for index in range(len(old)) if index not in pairs.values()]
    if left and len(left) == len(spare):
        pairs.update(zip(left, spare, strict=True))
        taken = listed(f"{new[index].name} for {old[pairs[index]].name}" for index in left)
        message = f"The {kind}s have other names, and go in order: {taken}. Check that."
        notes.append(Notice(f"stored-{kind}s-differ", message))
    elif left:
        message = f"Nothing is stored for the {kind} {listed(new[i].name for i in left)}."
        notes.append(Notice(f"stored-{kind}s-differ", message))
    return pairs


def _condition(job: Job, new: Condition, old: Job, notes: list[Notice]) -> Condition | None:
    """The one of the same name, or else the only one at that speed, or else the only one."""
    rpm = running_speed(job, new)
    named = [each for each in old.conditions if each.name.casefold() == new.name.casefold()]
    alike = [e for e in old.conditions if rpm and e.rpm and abs(e.rpm / rpm - 1) <= SPEED_TOLERANCE]
    only = old.conditions if len(old.conditions) == len(job.conditions) == 1 else ()
    found = next((each[0] for each in (named, alike, only) if len(each) == 1), None)
    if found is None:
        message = f"Nothing is stored for {new.name or 'this speed'}. Name it as that job did."
    elif not (rpm and found.rpm):
        message = (
            f"They were taken at {found.rpm:.0f} rpm, and hold only at that speed."
            if found.rpm
            else "The speed at which they were taken is not known. They hold only at that speed."
        )
    elif found not in alike:
        message = (
            f"They were taken at {found.rpm:.0f} rpm, and this job runs at {rpm:.0f} rpm. "
            "Amplitude and phase change with speed: run at the stored speed, or make trial runs."
        )
    else:
        return found
    notes.append(Notice("stored-speed-differs", message))
    return found


def _per_weight(new: Plane, old: Plane, notes: list[Notice]) -> float:
    """How many of the stored plane's units one of this plane's is worth."""
    now, then = new.unbalance(1), old.unbalance(1)
    both_masses = new.unit.quantity is old.unit.quantity is Quantity.MASS
    if not ((now and then) or both_masses):
        raise InputError(
            f"{new.name} counts in {new.unit.label} here and in {old.unit.label} there, and a "
            "radius is missing."
        )
    factor = abs(now / then) if now and then else 1.0
    if both_masses and abs(factor - 1) > 1e-9:
        message = (
            f"The weights in {new.name} sat at {1000 * abs(then or 0):g} mm, and now sit at "
            f"{1000 * abs(now or 0):g} mm. The coefficients were scaled to suit."
        )
        notes.append(Notice("stored-planes-differ", message))
    return factor


def _per_motion(new: Sensor, old: Sensor, rpm: float | None) -> complex:
    now, then = new.unit.quantity, old.unit.quantity
    if now is then:
        return 1.0
    if not (rpm and now.is_motion and then.is_motion):
        raise InputError(
            f"{new.name} reads {new.unit.label} here and {old.unit.label} there, which cannot "
            "be converted. Choose the same kind of unit."
        )
    return integrate(1, then, now, rpm)


def _sensor_differences(pairs: list[tuple[Sensor, Sensor]]) -> Iterator[Notice]:
    changed = [
        new.name
        for new, old in pairs
        if new.transducer != old.transducer or new.unit.quantity is not old.unit.quantity
    ]
    if changed:
        message = (
            f"{listed(changed)} had another pickup or read another quantity then. Pickups differ "
            "in phase, and a probe sees the shaft where an accelerometer sees the housing."
        )
        yield Notice("stored-sensors-differ", message)


def _convention_differences(job: Job, old: Job) -> Iterator[Notice]:
    now, then = job.conventions, old.conventions
    if (now.phase, now.weight_angles) != (then.phase, then.weight_angles):
        message = (
            f"That job had {then.of_readings.caption} and {then.of_weights.caption}; this one has "
            f"{now.of_readings.caption} and {now.of_weights.caption}. They were converted, which "
            "is right only if both were really counted so."
        )
        yield Notice("stored-conventions-differ", message)
    if now.rotation is not then.rotation:
        message = (
            f"The rotor turned {then.rotation.value} then, and turns {now.rotation.value} now. "
            "Unless you just stand at its other end, the coefficients do not hold."
        )
        yield Notice("stored-conventions-differ", message)
    edges = {job.tachometer.edge, old.tachometer.edge} - {None}
    if len(edges) > 1 or job.tachometer.pulses != old.tachometer.pulses:
        message = (
            "The tachometer was read on another edge, or with another number of pulses. That "
            "turns every phase: set it as it was."
        )
        yield Notice("stored-conventions-differ", message)
