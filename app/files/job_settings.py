"""The `#` rows above a saved run table, which hold whatever its cells cannot."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import Enum
from typing import TypeVar

from ...core.angles import Conventions, Phase, Rotation, WeightAngles
from ...core.balancing import Condition, Job, Point
from ...core.errors import InputError, listed
from ...core.signal import Edge, Tachometer, Transducer
from ...core.units import parse_unit
from .cells import Numbers
from .grid import Grid, Row

FORMAT = 1
_SIGNATURE = "# heavyspot job"

Choice = TypeVar("Choice", bound=Enum)


def settings_rows(job: Job) -> Iterator[list[str]]:
    rules = job.conventions
    yield _row(_SIGNATURE, format=FORMAT)
    yield _row(
        "# job",
        name=job.name,
        rotor_mass_kg=job.rotor_mass,
        reading_error_percent=None if job.reading_error is None else 100 * job.reading_error,
        simulated_machine=job.simulated,
    )
    yield _row("# angles", phase=rules.phase, weights=rules.weight_angles, rotation=rules.rotation)
    yield _row("# tachometer", pulses=job.tachometer.pulses, edge=job.tachometer.edge)
    for plane in job.planes:
        yield _row("# plane", name=plane.name, radius_mm=plane.radius and 1000 * plane.radius)
    for sensor in job.sensors:
        pickup = sensor.transducer
        yield _row(
            "# sensor",
            name=sensor.name,
            channel=None if sensor.channel is None else sensor.channel + 1,
            sensitivity_mv=pickup and pickup.sensitivity,
            per=pickup and pickup.unit.name,
        )
    for condition in job.conditions:
        yield _row("# condition", name=condition.name, rpm=condition.rpm)
    for point in job.points:
        limit, factor = job.limits.get(point), job.goal.sensor_weights.get(point)
        if limit or factor is not None:
            limit = limit and limit / job.unit_at(point).si
            yield _row("# point", **point._asdict(), limit=limit, weight=factor)


def is_saved_job(rows: list[Row]) -> bool:
    """Whether heavyspot wrote these rows. A newer format is refused before anything is read."""
    for row in rows:
        if row.cell(0).lower() == _SIGNATURE:
            if (_Fields(row).whole("format") or 1) > FORMAT:
                raise InputError("a newer heavyspot saved this job. Update heavyspot to open it.")
            return True
    return False


def apply_settings(job: Job, grid: Grid, rows: list[Row]) -> Job:
    """The job with the settings in `rows`. Those of a column that is gone are passed over."""
    return _applied(job, grid, rows, _APPLY)


def apply_point_settings(job: Job, grid: Grid, rows: list[Row]) -> Job:
    """Limits and weights, which can be placed only once the runs have named every point."""
    return _applied(job, grid, rows, {"# point": _point})


def _applied(job: Job, grid: Grid, rows: list[Row], kinds: "dict[str, _Apply]") -> Job:
    for row in rows:
        if apply := kinds.get(row.cell(0).lower()):
            try:
                job = apply(job, _Fields(row))
            except InputError as error:
                raise error.at(grid.place(row)) from None
    return job


def _row(kind: str, **fields: object) -> list[str]:
    def text(value: object) -> object:
        if isinstance(value, Enum):
            return value.value
        return f"{value:.12g}" if isinstance(value, float) else value

    return [kind, *(f"{key}={text(v)}" for key, v in fields.items() if v is not None and v != "")]


class _Fields:
    """A row's `key=value` cells."""

    def __init__(self, row: Row) -> None:
        pairs = (cell.partition("=") for cell in row.cells[1:])
        self._values = {key.strip().lower(): value.strip() for key, _, value in pairs}

    def text(self, key: str) -> str:
        return self._values.get(key, "")

    def number(self, key: str, zero: bool = False) -> float | None:
        if not (text := self.text(key)):
            return None
        try:
            value = Numbers().number(text.replace(",", "."))
        except InputError as error:
            raise error.at(key) from None
        if value < 0 or (value == 0 and not zero):
            raise InputError(f"{key} is {text}, and must be above zero.")
        return value

    def whole(self, key: str, zero: bool = False) -> int | None:
        value = self.number(key, zero)
        if value is not None and not value.is_integer():
            raise InputError(f"{key} is {value:g}, and must be a whole number.")
        return None if value is None else int(value)

    def choice(self, key: str, choices: type[Choice]) -> Choice | None:
        text = self.text(key).lower()
        if text and text not in (names := [choice.value for choice in choices]):
            raise InputError(f'{key} is "{text}", and must be {listed(names, "or")}.')
        return choices(text) if text else None

    def names(self, name: str, key: str = "name") -> bool:
        return self.text(key).casefold() == name.casefold()


def _job(job: Job, fields: _Fields) -> Job:
    error = fields.number("reading_error_percent", zero=True)
    return replace(
        job,
        name=fields.text("name"),
        rotor_mass=fields.number("rotor_mass_kg"),
        reading_error=None if error is None else error / 100,
        simulated=fields.whole("simulated_machine", zero=True),
    )


def _angles(job: Job, fields: _Fields) -> Job:
    conventions = Conventions(
        fields.choice("phase", Phase) or Phase.LAG,
        fields.choice("weights", WeightAngles) or WeightAngles.AGAINST,
        fields.choice("rotation", Rotation) or Rotation.CLOCKWISE,
    )
    return replace(job, conventions=conventions)


def _tachometer(job: Job, fields: _Fields) -> Job:
    return replace(
        job, tachometer=Tachometer(fields.whole("pulses") or 1, fields.choice("edge", Edge))
    )


def _plane(job: Job, fields: _Fields) -> Job:
    radius = fields.number("radius_mm")
    planes = (
        replace(p, radius=radius and radius / 1000) if fields.names(p.name) else p
        for p in job.planes
    )
    return replace(job, planes=tuple(planes))


def _sensor(job: Job, fields: _Fields) -> Job:
    channel, pickup = fields.whole("channel"), None
    if sensitivity := fields.number("sensitivity_mv"):
        if not (unit := parse_unit(fields.text("per"))):
            raise InputError("per must name the pickup's unit, such as gn or mm/s.")
        pickup = Transducer(sensitivity, unit)
    sensors = (
        replace(s, channel=channel and channel - 1, transducer=pickup)
        if fields.names(s.name)
        else s
        for s in job.sensors
    )
    return replace(job, sensors=tuple(sensors))


def _condition(job: Job, fields: _Fields) -> Job:
    others = (condition for condition in job.conditions if not fields.names(condition.name))
    return replace(job, conditions=(*others, Condition(fields.text("name"), fields.number("rpm"))))


def _point(job: Job, fields: _Fields) -> Job:
    def is_meant(point: Point) -> bool:
        return fields.names(point.condition, "condition") and fields.names(point.sensor, "sensor")

    limits, factors = dict(job.limits), dict(job.goal.sensor_weights)
    for point in filter(is_meant, job.points):
        if limit := fields.number("limit"):
            limits[point] = limit * job.unit_at(point).si
        if (factor := fields.number("weight", zero=True)) is not None:
            factors[point] = factor
    return replace(job, limits=limits, goal=replace(job.goal, sensor_weights=factors))


_Apply = Callable[[Job, _Fields], Job]
_APPLY: dict[str, _Apply] = {
    "# job": _job,
    "# angles": _angles,
    "# tachometer": _tachometer,
    "# plane": _plane,
    "# sensor": _sensor,
    "# condition": _condition,
}
