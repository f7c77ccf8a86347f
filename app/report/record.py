"""The report's record of how the work was done: set-up, every run, coefficients and method."""

from importlib.metadata import version
from statistics import fmean

from ...core.angles import Phase
from ...core.balancing import Job, Point, Run, Sensor
from ...core.balancing.job import Form, Method, RunKind
from ...core.balancing.observations import USUAL_READING_ERROR
from ...core.balancing.pairs import coefficients
from ...core.errors import counted
from ...core.units import figure
from .document import Amount, Block, Cell, Facts, Paragraph, Section, Table
from .findings import Findings
from .weights import millimetres

MOST_COEFFICIENTS = 2000
_AMPLITUDES = {"": "zero to peak", "pk": "zero to peak", "pp": "peak to peak", "rms": "RMS"}
_FORMS = {Form.FREE: "", Form.STATIC: ", static part only", Form.COUPLE: ", couple only"}


def setup_section(findings: Findings) -> Section:
    job, rules, tolerance = findings.job, findings.job.conventions, findings.job.tolerance
    phase = (
        "Lag, from the tachometer's pulse to the next positive peak"
        if rules.phase is Phase.LAG
        else "Lead, from a positive peak to the tachometer's next pulse"
    )
    edge = f", {job.tachometer.edge.value} edge" if job.tachometer.edge else ""
    tachometer = f"{counted(job.tachometer.pulses, 'pulse')} a turn{edge}"
    centre = tolerance and tolerance.mass_centre
    facts = Facts.given(
        ("Phase", phase if findings.has_phase else "None: amplitudes only"),
        ("Weight angles", f"From the reference mark, {rules.weight_angles.value} rotation"),
        ("Rotation", f"{rules.rotation.value.capitalize()}, seen from the end that is drawn"),
        ("Tachometer", tachometer if job.tachometer.fitted else "None"),
        ("Bearing span", millimetres(tolerance and tolerance.span)),
        ("Mass centre", None if centre is None else Amount(1000 * centre, "mm", digits=None)),
        ("Plane gap", millimetres(tolerance and tolerance.plane_gap)),
    )
    return Section("Set-up and conventions", [facts, _planes(job), _sensors(job)], "Set-up")


def run_sections(job: Job) -> list[Section]:
    """Runs that were planned and never taken are no part of the record."""
    if not (runs := [run for run in job.runs if run.readings]):
        return []
    sense = job.conventions.of_weights
    weights: list[list[Cell]] = [
        [
            _name(run),
            *(
                Amount.vector(weight, plane.unit, sense) if weight else "none"
                for plane, weight in zip(job.planes, job.weights_of(run), strict=True)
            ),
        ]
        for run in runs
    ]
    readings: list[list[Cell]] = []
    for condition in job.conditions:
        points = [Point(condition.name, sensor.name) for sensor in job.sensors]
        readings += [
            [p.label, job.unit_at(p).label, *(_reading(job, run, p) for run in runs)]
            for p in points
        ]
        if any(speeds := [_speed(run, points) for run in runs]):
            readings.append([Point(condition.name, "Speed").label, "rpm", *speeds])
    kinds = {run.kind for run in runs}
    caption = "The readings, as taken."
    caption += " Slow roll is subtracted elsewhere." * (RunKind.SLOW_ROLL in kinds)
    caption += " An Influence run was not measured here: it is the known effect of its weight." * (
        RunKind.INFLUENCE in kinds
    )
    blocks: list[Block] = [
        Table(["Run", *(plane.name for plane in job.planes)], weights, "The weights on the rotor."),
        Table(["Point", "Unit", *map(_name, runs)], readings, caption, keys=2),
    ]
    if notes := [[run.name, run.note, run.signs] for run in runs if run.note or run.signs]:
        blocks.append(Table(["Run", "Note", "Seen in its signals"], notes).without_empty_columns())
    return [Section("Runs", blocks, "Runs")]


def coefficient_sections(findings: Findings) -> list[Section]:
    job, correction = findings.job, findings.correction
    if correction is None or len(job.planes) * len(job.points) > MOST_COEFFICIENTS:
        return []
    sense = job.conventions.of_readings if correction.influence.has_phase else None
    rows: dict[Point, list[Cell]] = {}
    for each in coefficients(job, correction.influence):
        unit, per = job.unit_at(each.point), job.planes[each.plane].unit.si
        rows.setdefault(each.point, [each.point.label, unit.label]).append(
            _bare(Amount.vector(each.fitted * per, unit, sense))
        )
    table = Table(
        ["Point", "Unit", *(f"{plane.name}, per {plane.unit.label}" for plane in job.planes)],
        list(rows.values()),
        "What one unit of weight at 0° does to each point, fitted to all runs in use.",
        keys=2,
    )
    return [Section("Influence coefficients", [table], "Coefficients")]


def method_section(findings: Findings) -> Section:
    job, words = findings.job, []
    if correction := findings.correction:
        error = correction.influence.reading_error
        source = {USUAL_READING_ERROR: "which is assumed", job.reading_error: "as stated"}.get(
            error, "as estimated from the runs"
        )
        words += [
            "Balanced mode by mode, with the weight sets of a rotor model."
            if findings.is_modal
            else _goal_words(job, correction.influence.has_phase),
            "An uncertainty is a radius around the value given, which holds the true value 95 "
            "times in 100 if the machine is linear and repeats. It rests on a reading error of "
            f"{figure(100 * error, 2)} %, {source}.",
        ]
    if job.tolerance:
        words.append(standard_words(job.tolerance.name))
    blocks: list[Block] = [Paragraph(" ".join(words))] if words else []
    if factors := [
        [p.label, Amount(f, digits=None)] for p, f in job.goal.sensor_weights.items() if f != 1
    ]:
        blocks.append(Table(["Point", "Factor"], factors, "Other points count with a factor of 1."))
    blocks.append(Paragraph(f"Written by heavyspot {version('heavyspot')}.", small=True))
    return Section("Method and uncertainty" * bool(words), blocks, "Set-up")


def standard_words(tolerance: str) -> str:
    """Empty for a tolerance that follows no standard."""
    source = {"G ": "ISO 21940-11", "AP": "API's 4W/N"}.get(tolerance[:2])
    words = f"Permissible unbalance is worked out after {source}; no conformity is claimed."
    return words if source else ""


def _goal_words(job: Job, has_phase: bool) -> str:
    goal = job.goal
    aim = "largest" if goal.method is Method.MIN_MAX else "sum of squares of the"
    how = f"{goal.method.value}{_FORMS[goal.form]}{', within the limits' * goal.within_limits}"
    return (
        f"Balanced by influence coefficients{', from amplitudes alone' * (not has_phase)}. The "
        f"correction makes the {aim} residual vibration smallest ({how})."
    )


def _planes(job: Job) -> Table:
    rows: list[list[Cell]] = [
        [
            plane.name,
            plane.unit.label,
            millimetres(plane.radius),
            Amount(count, digits=None) if (count := len(plane.fitting.positions_deg)) else "",
            "" if plane.max_weight is None else Amount.of(plane.max_weight, plane.unit, None),
        ]
        for plane in job.planes
    ]
    headings = ["Plane", "Weights in", "Radius", "Positions", "Largest weight"]
    return Table(headings, rows).without_empty_columns()


def _sensors(job: Job) -> Table:
    def sensitivity(sensor: Sensor) -> Cell:
        pickup = sensor.transducer
        return (
            Amount(pickup.sensitivity, f"mV per {pickup.unit.label}", None, None) if pickup else ""
        )

    rows: list[list[Cell]] = [
        [
            sensor.name,
            f"{sensor.unit.label}, {_AMPLITUDES[sensor.unit.amplitude]}",
            "" if sensor.channel is None else Amount(sensor.channel + 1, digits=None),
            sensitivity(sensor),
        ]
        for sensor in job.sensors
    ]
    return Table(["Sensor", "Read in", "Channel", "Sensitivity"], rows).without_empty_columns()


def _name(run: Run) -> str:
    return run.name if run.used else f"{run.name} (left out)"


def _bare(amount: Amount, remark: str = "") -> Amount:
    """For a table that has the unit in a column of its own."""
    return Amount(amount.value, degrees=amount.degrees, remark=remark)


def _reading(job: Job, run: Run, point: Point) -> Cell:
    if (reading := run.readings.get(point)) is None:
        return ""
    sense = job.conventions.of_readings if reading.has_phase else None
    shown = Amount.vector(reading.vector, job.unit_at(point), sense)
    return _bare(shown, "" if reading.used else "left out")


def _speed(run: Run, points: list[Point]) -> Cell:
    speeds = [rpm for p in points if p in run.readings and (rpm := run.readings[p].rpm)]
    return Amount(fmean(speeds), digits=4) if speeds else ""
