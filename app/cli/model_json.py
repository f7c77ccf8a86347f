"""A rotor model's results as JSON."""

from collections.abc import Sequence

from ...core.angles import degrees_of
from ...core.arrays import Reals, Vectors
from ...core.rotor import Mode, Spectrum
from ...core.rotor.modal import ModalCorrection
from ...core.rotor.survey import Survey
from ...core.rotor.tuning import Tuning
from .preparation import Prepared
from .solution_json import Json, weight_json


def survey_json(found: Survey) -> Json:
    rotor, spectrum = found.rotor, found.spectrum
    result: Json = {
        "rpm": spectrum.rpm,
        "modes_hz": [mode.hz for mode in spectrum.modes],
        "critical_rpm": [mode.rpm for mode in found.criticals],
        "influence": [
            {"plane": plane.name, "sensor": sensor.name, **_vector(value)}
            for plane, column in zip(rotor.planes, found.influence.T, strict=True)
            for sensor, value in zip(rotor.sensors, column, strict=True)
        ],
        "max_rpm": found.max_rpm,
        "modes": [_mode(mode) for mode in spectrum.modes],
        "overdamped": [
            {"decay_per_s": -root.real, "rad_per_s": root.imag} for root in spectrum.overdamped
        ],
        "criticals": [{"rpm": mode.rpm, **_mode(mode)} for mode in found.criticals],
        "damped_crossings": [{"rpm": mode.rpm, **_mode(mode)} for mode in found.damped_crossings],
        "advice": _advice(found),
        "weight_sets": {
            method.value: [
                {
                    "set": each.name,
                    "critical_rpm": each.critical_rpm,
                    "unbalances": [
                        {"plane": plane.name, "share": abs(share), "angle_deg": degrees_of(share)}
                        for plane, share in zip(rotor.planes, each.unbalances, strict=True)
                    ],
                }
                for each in sets
            ]
            for method, sets in found.weight_sets.items()
        },
    }
    if found.response is not None:
        readings = zip(rotor.sensors, found.response, strict=True)
        result["response"] = [{"sensor": s.name, **_vector(value)} for s, value in readings]
    return result


def shapes_json(z: Reals, shapes: Vectors) -> list[list[Json]]:
    return [
        [
            {"z": at, "x": _vector(x.conjugate()), "y": _vector(y.conjugate())}
            for at, (x, y) in zip(z, shape, strict=True)
        ]
        for shape in shapes
    ]


def campbell_json(spectra: Sequence[Spectrum]) -> list[Json]:
    return [{"rpm": each.rpm, "modes": [_mode(mode) for mode in each.modes]} for each in spectra]


def tuning_json(tuning: Tuning) -> Json:
    result: Json = {
        "shaft_stiffness_factor": tuning.shaft_factor,
        "support_stiffness_factors": [
            {"z": z, "factor": f} for z, f in tuning.support_factors.items()
        ],
        "criticals": [
            {
                "measured_rpm": each.measured,
                "untuned_rpm": each.before,
                "tuned_rpm": each.after,
                "damping_ratio": each.damping_ratio,
            }
            for each in tuning.criticals
        ],
    }
    if tuning.misfit is not None:
        result["misfit_percent"] = 100 * tuning.misfit
    return result


def use_json(ready: Prepared, modal: ModalCorrection | None) -> Json:
    """What a model added to a solve."""
    job, result = ready.job, {}
    if ready.tuning:
        result["tuning"] = tuning_json(ready.tuning)
    if ready.factors:
        result["sensor_factors"] = [
            {"sensor": name, **_vector(f)} for name, f in ready.factors.items()
        ]
    if modal:
        result["weight_sets"] = [
            {
                "set": each.name,
                "critical_rpm": each.critical_rpm,
                "weights": [
                    {"plane": p.name, **weight_json(job, p.unit, w)}
                    for p, w in zip(job.planes, weights, strict=True)
                ],
            }
            for each, weights in zip(modal.sets, modal.weights, strict=True)
        ]
    return result


def _vector(value: complex) -> Json:
    return {"amplitude": abs(value), "lag_deg": degrees_of(value)}


def _mode(mode: Mode) -> Json:
    return {
        "hz": mode.hz,
        "whirl": mode.whirl.value,
        "forward_share": mode.forward_share,
        "damping_ratio": mode.damping_ratio,
        "log_decrement": mode.log_decrement,
    }


def _advice(found: Survey) -> Json:
    rotor, advice = found.rotor, found.advice
    return {
        "planes": [rotor.planes[index].name for index in advice.planes],
        "sensors": [rotor.sensors[index].name for index in advice.sensors],
        "trial_rpm": advice.trial_rpm,
        "modes": [
            {
                "critical_rpm": each.mode.rpm,
                "reading_rpm": each.reading_rpm,
                "reach": {p.name: abs(v) for p, v in zip(rotor.planes, each.reach, strict=True)},
                "sight": {s.name: v for s, v in zip(rotor.sensors, each.sight, strict=True)},
            }
            for each in advice.modes
        ],
        "cautions": [{"code": each.code, "message": each.message} for each in advice.warnings],
    }
