"""The `#` rows above a saved run table, which hold whatever its cells cannot."""

import re
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, takewhile

from ...core.angles import Conventions, Phase, Rotation, WeightAngles
from ...core.balancing import Condition, Job, Point
from ...core.balancing.fitting import STEEL, Drill, Fitting
from ...core.balancing.grades import Tolerance
from ...core.balancing.job import Form, Method
from ...core.errors import InputError
from ...core.signal import Edge, Tachometer, Transducer
from ...core.units import GRAM, parse_unit
from .fitting_text import (
    blocked_from,
    existing_from,
    existing_text,
    numbers_from,
    numbers_text,
    positions_from,
    positions_text,
)
from .grid import DELIMITERS, Grid, Row
from .settings_row import Fields, millimetres, settings_row

FORMAT = 1
_SIGNATURE = "# heavyspot job"
_SIGNED_WITHIN = 20
"""Rows from the top."""
_PART = 30_000
_INSIDE = Conventions().of_weights


def settings_rows(job: Job) -> Iterator[list[str]]:
    rules = job.conventions
    yield settings_row(_SIGNATURE, format=FORMAT)
    yield settings_row(
        "# job",
        name=job.name,
        rotor_mass_kg=job.rotor_mass,
        reading_error_percent=None if job.reading_error is None else 100 * job.reading_error,
        simulated_machine=job.simulated,
    )
    yield settings_row(
        "# angles", phase=rules.phase, weights=rules.weight_angles, rotation=rules.rotation
    )
    yield settings_row(
        "# tachometer",
        pulses=job.tachometer.pulses,
        edge=job.tachometer.edge,
        fitted=job.tachometer.fitted,
    )
    yield from _goal_rows(job)
    yield from _recipe_rows(job.simulated_recipe)
    for plane in job.planes:
        largest = plane.max_weight and plane.max_weight / plane.unit.si
        yield settings_row(
            "# plane", name=plane.name, radius_mm=millimetres(plane.radius), max_weight=largest
        )
        if plane.fitting != Fitting():
            yield _fitting_row(plane.name, plane.fitting)
    for sensor in job.sensors:
        pickup = sensor.transducer
        yield settings_row(
            "# sensor",
            name=sensor.name,
            channel=None if sensor.channel is None else sensor.channel + 1,
            sensitivity_mv=pickup and pickup.sensitivity,
            per=pickup and pickup.unit.name,
        )
    for condition in job.conditions:
        yield settings_row("# condition", name=condition.name, rpm=condition.rpm)
    for point in job.points:
        limit, factor = job.limits.get(point), job.goal.sensor_weights.get(point)
        if limit or factor is not None:
            limit = limit and limit / job.unit_at(point).si
            yield settings_row("# point", **point._asdict(), limit=limit, weight=factor)


def _goal_rows(job: Job) -> Iterator[list[str]]:
    goal = job.goal
    run_limit = job.run_limit and job.run_limit / job.sensors[0].unit.si
    yield settings_row(
        "# goal",
        method=goal.method,
        form=goal.form,
        within_limits=goal.within_limits,
        run_limit=run_limit,
    )
    if tolerance := job.tolerance:
        yield settings_row(
            "# tolerance",
            grade=tolerance.grade or "api",
            service_rpm=tolerance.service_rpm,
            span_mm=millimetres(tolerance.span),
            mass_centre_mm=millimetres(tolerance.mass_centre),
            plane_gap_mm=millimetres(tolerance.plane_gap),
        )


def _recipe_rows(recipe: str) -> Iterator[list[str]]:
    """In Base64, as cells lose their line breaks, and in parts that a spreadsheet's cell holds."""
    coded = b64encode(recipe.encode()).decode()
    parts = [coded[start : start + _PART] for start in range(0, len(coded), _PART)]
    if parts:
        yield settings_row(
            "# simulated machine", **{f"part{n}": part for n, part in enumerate(parts)}
        )


def _fitting_row(name: str, fitting: Fitting) -> list[str]:
    drill = fitting.drill
    return settings_row(
        "# fitting",
        name=name,
        positions=positions_text(fitting.positions_deg, _INSIDE, 12),
        blocked=numbers_text(sorted(fitting.blocked)),
        stock_g=numbers_text([mass / GRAM.si for mass in fitting.stock], 12),
        most_pieces=fitting.most_pieces,
        radius_mm=millimetres(fitting.radius),
        existing_g=existing_text(fitting.existing, GRAM, _INSIDE, 11),
        drill_mm=drill and millimetres(drill.diameter),
        deepest_mm=drill and millimetres(drill.deepest),
        density_kg_m3=drill and drill.density,
        point_deg=drill and drill.point_deg,
        radial=drill and drill.radial,
    )


def require_split_settings(grid: Grid) -> None:
    for row in grid.rows[:_SIGNED_WITHIN]:
        if re.match(f"{_SIGNATURE}[{DELIMITERS}]", row.cell(0).lower()):
            raise InputError(
                f"{grid.place(row)}: the job's settings are not split into cells as its runs are, "
                "and would be lost. Use one delimiter throughout, or delete the # lines."
            )


def is_saved_job(grid: Grid) -> bool:
    """Whether heavyspot wrote this table. A newer format is refused before anything is read."""
    for row in grid.rows[:_SIGNED_WITHIN]:
        if row.cell(0).lower() == _SIGNATURE:
            if (Fields(row).whole("format") or 1) > FORMAT:
                raise InputError("a newer heavyspot saved this job. Update heavyspot to open it.")
            return True
    return False


def apply_settings(job: Job, grid: Grid, rows: list[Row]) -> Job:
    """The job with the settings in `rows`. Those of a column that is gone are passed over."""
    return _applied(job, grid, rows, _APPLY)


def apply_point_settings(job: Job, grid: Grid, rows: list[Row]) -> Job:
    """Limits and weights, which can be placed only once the runs have named every point."""
    return _applied(job, grid, rows, {"# point": _point, "# goal": _goal})


def _applied(job: Job, grid: Grid, rows: list[Row], kinds: "dict[str, _Apply]") -> Job:
    for row in rows:
        if apply := kinds.get(row.cell(0).lower()):
            try:
                job = apply(job, Fields(row))
            except InputError as error:
                raise error.at(grid.place(row)) from None
    return job


def _job(job: Job, fields: Fields) -> Job:
    error = fields.number("reading_error_percent", zero=True)
    return replace(
        job,
        name=fields.text("name"),
        rotor_mass=fields.number("rotor_mass_kg"),
        reading_error=None if error is None else error / 100,
        simulated=fields.whole("simulated_machine", zero=True),
    )


def _recipe(job: Job, fields: Fields) -> Job:
    coded = "".join(takewhile(bool, (fields.text(f"part{n}") for n in count())))
    try:
        return replace(job, simulated_recipe=b64decode(coded, validate=True).decode())
    except ValueError:
        raise InputError(
            "the simulated machine's description is damaged. Delete this row."
        ) from None


def _angles(job: Job, fields: Fields) -> Job:
    conventions = Conventions(
        fields.choice("phase", Phase) or Phase.LAG,
        fields.choice("weights", WeightAngles) or WeightAngles.AGAINST,
        fields.choice("rotation", Rotation) or Rotation.CLOCKWISE,
    )
    return replace(job, conventions=conventions)


def _tachometer(job: Job, fields: Fields) -> Job:
    return replace(
        job,
        tachometer=Tachometer(
            fields.whole("pulses") or 1, fields.choice("edge", Edge), fields.flag("fitted", True)
        ),
    )


def _goal(job: Job, fields: Fields) -> Job:
    goal = replace(
        job.goal,
        method=fields.choice("method", Method) or Method.LEAST_SQUARES,
        form=fields.choice("form", Form) or Form.FREE,
        within_limits=fields.flag("within_limits"),
    )
    run_limit = fields.number("run_limit")
    return replace(job, goal=goal, run_limit=run_limit and run_limit * job.sensors[0].unit.si)


def _tolerance(job: Job, fields: Fields) -> Job:
    tolerance = Tolerance(
        None if fields.text("grade").lower() == "api" else fields.number("grade") or 6.3,
        fields.number("service_rpm"),
        fields.metres("span_mm"),
        fields.metres("mass_centre_mm", signed=True),
        fields.metres("plane_gap_mm"),
    )
    return replace(job, tolerance=tolerance)


def _plane(job: Job, fields: Fields) -> Job:
    radius, largest = fields.metres("radius_mm"), fields.number("max_weight", zero=True)
    planes = (
        replace(p, radius=radius, max_weight=largest and largest * p.unit.si)
        if fields.names(p.name)
        else p
        for p in job.planes
    )
    return replace(job, planes=tuple(planes))


def _fitting(job: Job, fields: Fields) -> Job:
    drill = None
    if diameter := fields.metres("drill_mm"):
        density, point = (
            fields.number("density_kg_m3") or STEEL,
            fields.number("point_deg") or 118.0,
        )
        drill = Drill(diameter, fields.metres("deepest_mm"), density, point, fields.flag("radial"))
    positions = positions_from(fields.text("positions"), _INSIDE)
    fitting = Fitting(
        positions,
        blocked_from(fields.text("blocked"), len(positions)),
        tuple(mass * GRAM.si for mass in numbers_from(fields.text("stock_g"))),
        fields.whole("most_pieces"),
        fields.metres("radius_mm"),
        existing_from(fields.text("existing_g"), GRAM, _INSIDE),
        drill,
    )
    planes = (replace(p, fitting=fitting) if fields.names(p.name) else p for p in job.planes)
    return replace(job, planes=tuple(planes))


def _sensor(job: Job, fields: Fields) -> Job:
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


def _condition(job: Job, fields: Fields) -> Job:
    others = (condition for condition in job.conditions if not fields.names(condition.name))
    return replace(job, conditions=(*others, Condition(fields.text("name"), fields.number("rpm"))))


def _point(job: Job, fields: Fields) -> Job:
    def is_meant(point: Point) -> bool:
        return fields.names(point.condition, "condition") and fields.names(point.sensor, "sensor")

    limits, factors = dict(job.limits), dict(job.goal.sensor_weights)
    for point in filter(is_meant, job.points):
        if limit := fields.number("limit"):
            limits[point] = limit * job.unit_at(point).si
        if (factor := fields.number("weight", zero=True)) is not None:
            factors[point] = factor
    return replace(job, limits=limits, goal=replace(job.goal, sensor_weights=factors))


_Apply = Callable[[Job, Fields], Job]
_APPLY: dict[str, _Apply] = {
    "# job": _job,
    "# simulated machine": _recipe,
    "# angles": _angles,
    "# tachometer": _tachometer,
    "# tolerance": _tolerance,
    "# plane": _plane,
    "# fitting": _fitting,
    "# sensor": _sensor,
    "# condition": _condition,
}
