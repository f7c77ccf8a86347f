"""A solution as JSON."""

from typing import TYPE_CHECKING

from ...core.arrays import Reals, Vectors
from ...core.balancing import Job, Plane
from ...core.balancing.prediction import Prediction
from ...core.units import Unit
from ..files.fitting_text import mass_unit
from .solution import Solution

if TYPE_CHECKING:
    from ...core.balancing.metal import Metal, Placement
    from ...core.balancing.pairs import Coefficient
    from ...core.balancing.tolerance import PlaneVerdict

Json = dict[str, object]


def solution_json(solution: Solution) -> Json:
    job, correction = solution.job, solution.correction
    result: Json = {
        "correction": _weights(job, correction.weights, correction.radius_95),
        "trim": _weights(job, correction.trim, correction.radius_95),
        "residual": _residual(job, solution.prediction),
        "method": job.goal.method.value,
        "amplitude_only": not correction.influence.has_phase,
        "reading_error_percent": 100 * correction.influence.reading_error,
        "simulated": job.simulated is not None,
    }
    if correction.rival is not None:
        result["other_correction"] = _weights(job, correction.rival, correction.radius_95)
    if solution.prediction.has_limits:
        result["chance_of_passing"] = solution.prediction.chance_of_passing
    if parts := solution.static_and_couple:
        result["static"], result["couple"] = (
            weight_json(job, job.planes[0].unit, part) for part in parts
        )
    for key, advice in (("next_run", solution.next_run), ("next_trial", solution.next_trial)):
        if advice:
            result[key] = _weights(job, advice.weights, advice.radius_95)
    if solution.metal:
        result["metal"] = _metal(job, solution.metal)
    if solution.tolerance and job.tolerance:
        from ...core.balancing.tolerance import overall

        result["tolerance"] = {
            "standard": job.tolerance.name,
            "run": job.runs[job.measured[-1]].name,
            "verdict": overall(solution.tolerance).value,
            "planes": [
                _verdict(*each) for each in zip(job.planes, solution.tolerance, strict=True)
            ],
        }
    if solution.coefficients:
        result["coefficients"] = [_coefficient(job, each) for each in solution.coefficients]
    return result


def weight_json(job: Job, unit: Unit, weight: complex) -> Json:
    return {
        "mass": abs(weight) / unit.si,
        "unit": unit.name,
        "angle_deg": job.conventions.of_weights.degrees(weight),
    }


def _weights(job: Job, weights: Vectors, radii: Reals) -> list[Json]:
    return [
        {
            "plane": plane.name,
            **weight_json(job, plane.unit, weight),
            "radius_95": radius / plane.unit.si,
        }
        for plane, weight, radius in zip(job.planes, weights, radii, strict=True)
    ]


def _residual(job: Job, prediction: Prediction) -> list[Json]:
    return [
        {
            "sensor": point.sensor,
            "condition": point.condition,
            "amplitude": abs(vector) / job.unit_at(point).si,
            "unit": job.unit_at(point).name,
            "phase_deg": job.conventions.of_readings.degrees(vector),
            "radius_95": radius / job.unit_at(point).si,
        }
        for point, vector, radius in zip(
            prediction.influence.points, prediction.vibration, prediction.radius_95, strict=True
        )
    ]


def _metal(job: Job, metal: "Metal") -> Json:
    planes = zip(job.planes, metal.placements, metal.missed, strict=True)
    return {
        "for": "trim" if metal.as_it_stands else "correction",
        "planes": [_placement(job, *each) for each in planes],
        "residual": _residual(job, metal.prediction),
    }


def _placement(job: Job, plane: Plane, placement: "Placement", missed: complex) -> Json:
    pieces = [
        {
            "position": piece.position,
            **weight_json(job, mass_unit(plane.unit), piece.metal),
            "depth_mm": piece.depth and 1000 * piece.depth,
        }
        for piece in placement.pieces
    ]
    return {
        "plane": plane.name,
        "action": "remove" if placement.removing else "add",
        "radius_mm": placement.radius and 1000 * placement.radius,
        "pieces": pieces,
        "missed": weight_json(job, plane.unit, missed),
    }


def _verdict(plane: Plane, judged: "PlaneVerdict") -> Json:
    from ..phrases import unbalance_unit

    unit = unbalance_unit(plane)
    return {
        "plane": plane.name,
        "residual": judged.residual / unit.si,
        "radius_95": judged.radius_95 / unit.si,
        "permissible": judged.permissible / unit.si,
        "unit": unit.name,
        "verdict": judged.verdict.value,
    }


def _coefficient(job: Job, coefficient: "Coefficient") -> Json:
    plane, unit = job.planes[coefficient.plane], job.unit_at(coefficient.point)
    scale = plane.unit.si / unit.si

    def vector(value: complex) -> Json:
        return {
            "amplitude": abs(value) * scale,
            "phase_deg": job.conventions.of_readings.degrees(value),
        }

    return {
        "plane": plane.name,
        **coefficient.point._asdict(),
        **vector(coefficient.fitted),
        "unit": f"{unit.name} per {plane.unit.name}",
        "radius_95": coefficient.radius_95 * scale,
        "scatter_percent": coefficient.scatter and 100 * coefficient.scatter,
        "pairs": [
            {"runs": list(pair.runs), **vector(pair.coefficient)} for pair in coefficient.pairs
        ],
    }
