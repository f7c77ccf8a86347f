"""Changes to a job. Each gives a new job, or refuses and leaves the old one as it was."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

from ..angles import Conventions
from ..errors import InputError, listed
from ..signal import Reading
from ..signal.runup import RunUp
from ..signal.transducer import signal_factor
from ..units import Quantity, Unit, integrate
from .job import Condition, Job, Plane, Point, Run, Sensor, Vibration

T = TypeVar("T")


def put_run(job: Job, index: int | None, run: Run) -> Job:
    """The job with `run` at `index`, or after the others if that is None."""
    if not run.name.strip():
        raise InputError("A run needs a name.")
    return replace(job, runs=_put(job.runs, index, run))


def remove_run(job: Job, index: int) -> Job:
    return replace(job, runs=_without(job.runs, index))


def with_reading(run: Run, point: Point, reading: Vibration | None) -> Run:
    readings = {at: old for at, old in run.readings.items() if at != point}
    return replace(run, readings=readings if reading is None else {**readings, point: reading})


def with_weight(run: Run, plane: str, weight: complex) -> Run:
    weights = {name: old for name, old in run.weights.items() if name != plane}
    return replace(run, weights={**weights, plane: weight} if weight else weights)


def with_measurement(
    job: Job,
    run: Run,
    reading: Reading,
    channels: Mapping[Point, int],
    signal_units: Sequence[Unit | None],
    samples: str = "",
) -> Run:
    """The run with each point of `channels` read from its channel of `reading`."""
    for point, channel in channels.items():
        sensor = job.sensor(point.sensor)
        if channel >= len(signal_units):
            raise InputError(
                f"{sensor.name} is set to channel {channel + 1}, and the source has only "
                f"{len(signal_units)}. Choose its channel under Sensors."
            )
        try:
            factor = signal_factor(
                signal_units[channel], sensor.transducer, sensor.unit, reading.rpm
            )
        except InputError as error:
            raise error.at(sensor.name) from None
        vector = complex(reading.vectors[channel] * factor)
        radius = float(reading.radius_95[channel] * abs(factor))
        run = with_reading(
            run,
            point,
            Vibration(
                vector if reading.has_phase else abs(vector),
                radius,
                reading.rpm,
                reading.has_phase,
                samples=samples,
            ),
        )
    return run


def with_speed_of(job: Job, sweep: RunUp, rpm: float, signal_units: Sequence[Unit | None]) -> Job:
    """The job with this speed as a condition, and the run-up's reading there in its initial run."""
    if len(job.measured) > 1:
        raise InputError(
            "The job's later runs lack this speed. Add speeds before the first trial run."
        )
    condition, reading = Condition(f"{rpm:g} rpm", rpm), sweep.at(rpm)
    job = put_condition(job, None if job.measured or job.conditions[0].name else 0, condition)
    pickups = {
        s.channel: s.name
        for s in reversed(job.sensors)
        if s.channel is not None and s.channel < len(signal_units)
    }
    index = job.measured[0] if job.measured else None
    channels = {Point(condition.name, name): channel for channel, name in pickups.items()}
    run = with_measurement(
        job, Run("Initial") if index is None else job.runs[index], reading, channels, signal_units
    )
    return with_edge_of(put_run(job, index, run), reading)


def with_edge_of(job: Job, reading: Reading) -> Job:
    """The job with its tachometer edge fixed, if this is its first measurement."""
    edge = job.tachometer.edge or reading.edge
    return replace(job, tachometer=replace(job.tachometer, edge=edge))


def leave_out(job: Job, run: int, point: Point) -> Job:
    reading = replace(job.runs[run].readings[point], used=False)
    return put_run(job, run, with_reading(job.runs[run], point, reading))


def put_plane(job: Job, index: int | None, plane: Plane) -> Job:
    """Add or change a plane. Its weights keep their physical meaning."""
    _require_new_name("plane", plane.name, job.planes, index)
    if index is None:
        return replace(job, planes=_put(job.planes, index, plane))
    old = job.planes[index]
    factor = 1.0
    if old.unit.quantity is not plane.unit.quantity and _runs_with_weight(job, old):
        if not plane.radius:
            raise InputError(
                f"{old.name} has weights in {old.unit.label}. Give its radius first, so that "
                f"they can be stated in {plane.unit.label}."
            )
        factor = plane.radius if plane.unit.quantity is Quantity.UNBALANCE else 1 / plane.radius

    def moved(weights: Mapping[str, complex]) -> dict[str, complex]:
        return dict(
            (plane.name, weight * factor) if name == old.name else (name, weight)
            for name, weight in weights.items()
        )

    if old.unit.quantity is not plane.unit.quantity:
        largest = plane.max_weight and (plane.max_weight * factor if factor != 1 else None)
        plane = replace(plane, max_weight=largest)
    runs = tuple(replace(run, weights=moved(run.weights)) for run in job.runs)
    return replace(job, planes=_put(job.planes, index, plane), runs=runs)


def remove_plane(job: Job, index: int) -> Job:
    plane = job.planes[index]
    if len(job.planes) == 1:
        raise InputError("A job needs at least one plane.")
    if runs := _runs_with_weight(job, plane):
        raise InputError(
            f"{plane.name} carries a weight in {listed(runs)}. Delete such runs first: without "
            "the plane, their readings would be put down to the other weights."
        )
    return replace(job, planes=_without(job.planes, index))


def put_sensor(job: Job, index: int | None, sensor: Sensor) -> Job:
    """Add or change a sensor. A change between motions converts its readings at their speed."""
    _require_new_name("sensor", sensor.name, job.sensors, index)
    if index is not None:
        old = job.sensors[index]
        job = _converted(job, old, sensor.unit)
        job = _repointed(
            job, lambda p: p._replace(sensor=sensor.name) if p.sensor == old.name else p
        )
    return replace(job, sensors=_put(job.sensors, index, sensor))


def remove_sensor(job: Job, index: int) -> Job:
    if len(job.sensors) == 1:
        raise InputError("A job needs at least one sensor.")
    name = job.sensors[index].name
    job = _repointed(job, lambda point: None if point.sensor == name else point)
    return replace(job, sensors=_without(job.sensors, index))


def put_condition(job: Job, index: int | None, condition: Condition) -> Job:
    if index is None and job.conditions[0].name == "":
        # Two conditions need names, and its speed says most, unless the new one has taken that.
        first = job.conditions[0]
        name = f"{first.rpm:.0f} rpm" if first.rpm and first.rpm != condition.rpm else "Condition 1"
        job = put_condition(job, 0, replace(first, name=name))
    if condition.name or len(job.conditions) > 1 or index is None:
        _require_new_name("condition", condition.name, job.conditions, index)
    if index is not None:
        old, new = job.conditions[index].name, condition.name
        job = _repointed(job, lambda p: p._replace(condition=new) if p.condition == old else p)
    return replace(job, conditions=_put(job.conditions, index, condition))


def remove_condition(job: Job, index: int) -> Job:
    if len(job.conditions) == 1:
        raise InputError("A job needs at least one condition.")
    name = job.conditions[index].name
    job = _repointed(job, lambda point: None if point.condition == name else point)
    return replace(job, conditions=_without(job.conditions, index))


def put_limit(job: Job, points: Sequence[Point], limit: float | None) -> Job:
    limits = {point: old for point, old in job.limits.items() if point not in points}
    return replace(job, limits=limits | dict.fromkeys(points, limit) if limit else limits)


def recount(job: Job, conventions: Conventions) -> Job:
    """The job with its numbers kept, and read under other conventions.

    This mends angles that were typed in the wrong sense. Measured phases were never typed, so they
    stay. To keep the meaning and change the numbers, replace `job.conventions` instead.
    """
    flip_weights = conventions.weight_angles is not job.conventions.weight_angles
    flip_phases = conventions.phase is not job.conventions.phase

    def reread(run: Run) -> Run:
        weights = {name: w.conjugate() if flip_weights else w for name, w in run.weights.items()}
        readings = {
            point: replace(v, vector=v.vector.conjugate())
            if flip_phases and v.radius_95 is None
            else v
            for point, v in run.readings.items()
        }
        return replace(run, weights=weights, readings=readings)

    def mirrored(plane: Plane) -> Plane:
        positions = tuple(-angle % 360 for angle in plane.fitting.positions_deg)
        existing = tuple(weight.conjugate() for weight in plane.fitting.existing)
        return replace(
            plane, fitting=replace(plane.fitting, positions_deg=positions, existing=existing)
        )

    planes = tuple(map(mirrored, job.planes)) if flip_weights else job.planes
    return replace(job, conventions=conventions, planes=planes, runs=tuple(map(reread, job.runs)))


def free_name(stem: str, named: Sequence[Plane | Sensor | Condition | Run], first: int = 1) -> str:
    """The stem with the lowest number, from `first` on, that none of `named` has."""
    taken = {each.name.casefold() for each in named}
    return next(name for n in count(first) if (name := f"{stem} {n}").casefold() not in taken)


def _converted(job: Job, old: Sensor, unit: Unit) -> Job:
    given, wanted = old.unit.quantity, unit.quantity
    if given is wanted:
        return job
    speeds = {condition.name: condition.rpm for condition in job.conditions}

    def factor(point: Point, rpm: float | None) -> complex:
        if not (given.is_motion and wanted.is_motion):
            return Unit(unit.symbol).si / Unit(old.unit.symbol).si  # naming a unit keeps the number
        if not (rpm := rpm or speeds[point.condition]):
            raise InputError(
                f"{old.name} has values in {old.unit.label}. Give the speed under Machine first, "
                f"so that they can be stated in {unit.label}."
            )
        return integrate(1, given, wanted, rpm)

    def convert(point: Point, reading: Vibration) -> Vibration:
        if point.sensor != old.name:
            return reading
        by = factor(point, reading.rpm)
        radius = None if reading.radius_95 is None else reading.radius_95 * abs(by)
        vector = reading.vector * (by if reading.has_phase else abs(by))
        return replace(reading, vector=vector, radius_95=radius)

    runs = (
        replace(r, readings={p: convert(p, v) for p, v in r.readings.items()}) for r in job.runs
    )
    limits = {
        point: limit * abs(factor(point, None)) if point.sensor == old.name else limit
        for point, limit in job.limits.items()
    }
    run_limit = None if old is job.sensors[0] else job.run_limit
    return replace(job, runs=tuple(runs), limits=limits, run_limit=run_limit)


def _repointed(job: Job, move: Callable[[Point], Point | None]) -> Job:
    def moved(by_point: Mapping[Point, T]) -> dict[Point, T]:
        return {new: value for old, value in by_point.items() if (new := move(old))}

    return replace(
        job,
        runs=tuple(replace(run, readings=moved(run.readings)) for run in job.runs),
        limits=moved(job.limits),
        goal=replace(job.goal, sensor_weights=moved(job.goal.sensor_weights)),
    )


def _runs_with_weight(job: Job, plane: Plane) -> list[str]:
    return [run.name for run in job.runs if run.weights.get(plane.name)]


def _require_new_name(
    kind: str, name: str, others: Sequence[Plane | Sensor | Condition], own: int | None
) -> None:
    if not name.strip():
        raise InputError(f"A {kind} needs a name.")
    taken = [
        other.name.casefold().replace(" ", "") for index, other in enumerate(others) if index != own
    ]
    if name.casefold().replace(" ", "") in taken:
        raise InputError(f'There is already a {kind} called "{name}". Choose another name.')


def _put(items: tuple[T, ...], index: int | None, item: T) -> tuple[T, ...]:
    return (*items, item) if index is None else (*items[:index], item, *items[index + 1 :])


def _without(items: tuple[T, ...], index: int) -> tuple[T, ...]:
    return items[:index] + items[index + 1 :]
