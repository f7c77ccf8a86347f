"""Warnings about a job's runs, in plain words, with what to do next."""

from ..angles import WeightAngles, angle_text
from ..errors import Notice, listed
from ..units import STANDARD_GRAVITY, figure, rad_per_s
from .consistency import Suspect, examine
from .job import Job, Plane, RunKind
from .observations import Observations
from .trial import weight_text

SPEED_TOLERANCE = 0.03
ADVICE_ON_SUSPECTS = "Check it against your notes, or leave it out."
CORRECTION_FORCE, TRIAL_FORCE = 1.0, 0.5
"""The forces, in rotor weights, beyond which a weight is out of proportion."""


def contradictions(job: Job, seen: Observations) -> list[Notice]:
    findings = examine(seen, job.reading_error)
    if findings.mirrored:
        now = job.conventions.weight_angles
        other = WeightAngles.WITH if now is WeightAngles.AGAINST else WeightAngles.AGAINST
        message = (
            f"The runs fit far better with the weights counted {other.value} rotation than "
            f"{now.value} it. Do not fit this answer: check which way you counted, and whether "
            "your instrument shows lag or lead."
        )
        return [Notice("angle-direction", message, {"weight_angles": other.value})]
    if findings.scatter:
        message = (
            f"The runs do not repeat: they scatter by about {min(100 * findings.scatter, 99):.0f} "
            "% about any linear machine, and no single reading is to blame. Look for looseness, "
            "a rotor still warming up, or a speed near resonance, then repeat the initial run."
        )
        return [
            Notice("not-repeatable", message, {"scatter_percent": round(100 * findings.scatter, 1)})
        ]
    return [_suspect_notice(job, seen, suspect) for suspect in findings.suspects]


def _suspect_notice(job: Job, seen: Observations, suspect: Suspect) -> Notice:
    index, point = seen.rows[suspect.row], seen.points[suspect.column]
    run, unit, sense = job.runs[index], job.unit_at(point), job.conventions.of_readings
    expected = suspect.expected + seen.runout[suspect.column] * seen.measured[suspect.row]
    rivals = [job.runs[seen.rows[row]].name for row in suspect.rivals]
    doubt = f" The fault could also lie with this point in {listed(rivals, 'or')}." * bool(rivals)
    message = (
        f"{run.name}, {point.label} reads {sense.text(run.readings[point].vector, unit, 0)}, but "
        f"the other runs say {sense.text(expected, unit, 0)}. {ADVICE_ON_SUSPECTS}{doubt}"
    )
    details = {
        "run": run.name,
        "run_index": index,
        **point._asdict(),
        "expected": f"{figure(abs(expected) / unit.si, 4)}@{angle_text(sense.degrees(expected))}",
        "other_runs": rivals,
    }
    return Notice("suspect-reading", message, details)


def other_speeds(job: Job) -> list[Notice]:
    """Coefficients hold at one speed only, so every run of a condition must share it."""
    first: dict[str, tuple[str, float]] = {}
    warnings: dict[tuple[int, str], Notice] = {}
    for index in job.measured:
        run = job.runs[index]
        for point, reading in run.readings.items():
            if not (run.used and reading.used and reading.rpm):
                continue
            name, rpm = first.setdefault(point.condition, (run.name, reading.rpm))
            if abs(reading.rpm / rpm - 1) > SPEED_TOLERANCE:
                message = (
                    f"{run.name} ran at {reading.rpm:.0f} rpm and {name} at {rpm:.0f} rpm. "
                    "Amplitude and phase change with speed: take it again at the same speed."
                )
                details = {"run": run.name, "condition": point.condition}
                warnings[index, point.condition] = Notice("speed-differs", message, details)
    known = {
        (point.condition, reading.rpm)
        for run in job.runs
        if run.used and run.kind is RunKind.INFLUENCE
        for point, reading in run.readings.items()
        if reading.rpm and point.condition in first
    }
    for condition, stored in sorted(known):
        name, rpm = first[condition]
        if abs(rpm / stored - 1) > SPEED_TOLERANCE:
            message = (
                f"{name} ran at {rpm:.0f} rpm, but the known coefficients are for {stored:.0f} "
                "rpm. They change with speed: run at that speed, or make trial runs."
            )
            details = {"run": name, "condition": condition}
            warnings[-1, condition] = Notice("speed-differs", message, details)
    return list(warnings.values())


def large_force(
    job: Job, plane: Plane, weight: complex, most: float = CORRECTION_FORCE
) -> Notice | None:
    """None also where the rotor's mass, the radius or the speed is not known."""
    rpm, unbalance = job.top_rpm, plane.unbalance(weight)
    if not (rpm and unbalance and job.rotor_mass):
        return None
    force = abs(unbalance) * rad_per_s(rpm) ** 2
    if (ratio := force / (job.rotor_mass * STANDARD_GRAVITY)) <= most:
        return None
    message = (
        f"{weight_text(weight, plane.unit)} in {plane.name} pulls with {figure(force)} N at "
        f"{rpm:.0f} rpm, {figure(ratio, 2)} times the rotor's own weight. Check its size and "
        "unit, and that its fixing will hold."
    )
    return Notice("large-force", message, {"plane": plane.name, "force_n": force})
