"""A balancing machine's records as JSON, in SI. A released key never changes its meaning.

A key that is added later is read with a default, and then needs no migration.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np

from ...core.angles import Conventions, Phase, Rotation, WeightAngles
from ...core.balancing.fitting import Drill, Fitting
from ...core.production.calibration import Calibration, Tooling
from ...core.production.key import Key, Keyway
from ...core.production.machine import BalancingMachine, Bearings, Encoder, Pickup, Spin
from ...core.production.part import Measurement, Outcome, Part
from ...core.production.residual import ResidualCheck
from ...core.production.rotor_type import CorrectionPlane, Dimensions, Indexing, RotorType
from ...core.production.routine import Purpose, Routine, Setup
from ...core.signal import Edge, Tachometer
from ...core.units import Unit

T = TypeVar("T")
Json = Any


def machine_json(machine: BalancingMachine) -> Json:
    encoder, edge = machine.encoder, machine.tachometer.edge
    return {
        "name": machine.name,
        "device": machine.device,
        "bearings": machine.bearings.value,
        "pickup": machine.pickup.name.lower(),
        "channels": machine.channels,
        "pulses": machine.tachometer.pulses,
        "edge": edge and edge.value,
        "encoder": encoder
        and {"channels": encoder.channels, "lines": encoder.lines, "tool_deg": encoder.tool_deg},
        "locked": machine.locked,
    }


def machine_from(data: Json) -> BalancingMachine:
    return BalancingMachine(
        name=data["name"],
        device=data["device"],
        bearings=Bearings(data["bearings"]),
        pickup=Pickup[str(data["pickup"]).upper()],
        channels=tuple(data["channels"]),
        tachometer=Tachometer(data["pulses"], _maybe(Edge, data["edge"])),
        encoder=_maybe(
            lambda e: Encoder(tuple(e["channels"]), e["lines"], e["tool_deg"]), data["encoder"]
        ),
        locked=data["locked"],
    )


def rotor_json(rotor: RotorType) -> Json:
    key, index = rotor.key, rotor.indexing
    return {
        "name": rotor.name,
        "mass": rotor.mass,
        "rpm": rotor.rpm,
        "planes": [_plane_json(plane) for plane in rotor.planes],
        "grade": rotor.grade,
        "service_rpm": rotor.service_rpm,
        "abc": _abc(rotor.dimensions),
        "mass_centre": rotor.mass_centre,
        "key": key
        and {
            "keyway": key.keyway.name.lower(),
            "size": [key.width, key.height, key.length, key.shaft_diameter],
            "angle_deg": key.angle_deg,
            "offset": key.offset,
            "density": key.density,
        },
        "index": index and {"turn_deg": index.turn_deg, "mark_on_part": index.mark_on_part},
        "weight_angles": rotor.conventions.weight_angles.value,
        "rotation": rotor.conventions.rotation.value,
        "unit": rotor.unit.symbol,
        "static_couple": rotor.static_couple,
        "most_corrections": rotor.most_corrections,
        "repeatability": rotor.repeatability,
        "locked": rotor.locked,
        "notes": rotor.notes,
    }


def rotor_from(data: Json) -> RotorType:
    return RotorType(
        name=data["name"],
        mass=data["mass"],
        rpm=data["rpm"],
        planes=tuple(map(_plane_from, data["planes"])),
        grade=data["grade"],
        service_rpm=data["service_rpm"],
        dimensions=_maybe(lambda abc: Dimensions(*abc), data["abc"]),
        mass_centre=data["mass_centre"],
        key=_maybe(_key_from, data["key"]),
        indexing=_maybe(lambda i: Indexing(i["turn_deg"], i["mark_on_part"]), data["index"]),
        conventions=Conventions(
            Phase.LAG, WeightAngles(data["weight_angles"]), Rotation(data["rotation"])
        ),
        unit=Unit(data["unit"]),
        static_couple=data["static_couple"],
        most_corrections=data["most_corrections"],
        repeatability=data["repeatability"],
        notes=data["notes"],
        locked=data["locked"],
    )


def calibration_json(calibration: Calibration) -> Json:
    return {
        "coefficients": [_pairs(row) for row in calibration.coefficients],
        "covariance": [[_pairs(row) for row in matrix] for matrix in calibration.covariance],
        "rpm": calibration.rpm,
        "abc": _abc(calibration.dimensions),
        "basis": dict(calibration.basis),
        "made": calibration.made,
        "remark": calibration.remark,
        "mass": calibration.mass,
    }


def calibration_from(data: Json) -> Calibration:
    return Calibration(
        coefficients=np.array(data["coefficients"]) @ [1, 1j],
        covariance=np.array(data["covariance"]) @ [1, 1j],
        rpm=data["rpm"],
        dimensions=_maybe(lambda abc: Dimensions(*abc), data["abc"]),
        basis=data["basis"],
        made=data["made"],
        remark=data["remark"],
        mass=data.get("mass"),
    )


def tooling_json(tooling: Tooling) -> Json:
    return {"spin": _spin_json(tooling.signal), "basis": dict(tooling.basis), "made": tooling.made}


def tooling_from(data: Json) -> Tooling:
    return Tooling(_spin_from(data["spin"]), data["basis"], data["made"])


def routine_json(routine: Routine) -> Json:
    return {
        "purpose": routine.purpose.value,
        "setups": [
            {"plane": setup.plane, "weight": _pairs([setup.weight])[0], "turn_deg": setup.turn_deg}
            for setup in routine.setups
        ],
        "spins": [_spin_json(spin) for spin in routine.spins],
        "basis": dict(routine.basis),
    }


def routine_from(data: Json) -> Routine:
    return Routine(
        Purpose(data["purpose"]),
        tuple(Setup(s["plane"], complex(*s["weight"]), s["turn_deg"]) for s in data["setups"]),
        tuple(map(_spin_from, data["spins"])),
        basis=data["basis"],
    )


def part_json(part: Part) -> Json:
    """Without its rotor type, which many parts share."""
    return {
        "number": part.number,
        "serial": part.serial,
        "outcome": part.outcome.value,
        "operator": part.operator,
        "machine": part.machine,
        "calibrated": part.calibrated,
        "measurements": [
            {
                "unbalances": _pairs(each.unbalances),
                "radius_95": each.radius_95,
                "rpm": each.rpm,
                "when": each.when,
                "corrected": each.after_correction,
            }
            for each in part.measurements
        ],
        "checks": [
            {
                "trial": check.trial,
                "readings": check.readings,
                "residual": _pairs([check.residual])[0],
                "scale": check.scale,
            }
            for check in part.checks
        ],
    }


def part_from(data: Json, rotor: RotorType) -> Part:
    measurements = (
        Measurement(
            _vectors(m["unbalances"]), tuple(m["radius_95"]), m["rpm"], m["when"], m["corrected"]
        )
        for m in data["measurements"]
    )
    checks = (
        ResidualCheck(c["trial"], tuple(c["readings"]), complex(*c["residual"]), c["scale"])
        for c in data["checks"]
    )
    return Part(
        rotor=rotor,
        number=data["number"],
        serial=data["serial"],
        measurements=tuple(measurements),
        outcome=Outcome(data["outcome"]),
        checks=tuple(checks),
        operator=data["operator"],
        machine=data["machine"],
        calibrated=data["calibrated"],
    )


def _plane_json(plane: CorrectionPlane) -> Json:
    fitting, drill = plane.fitting, plane.fitting.drill
    return {
        "name": plane.name,
        "radius": plane.radius,
        "removing": plane.removing,
        "limit": plane.limit,
        "positions_deg": fitting.positions_deg,
        "stock": fitting.stock,
        "drill": drill
        and {
            "diameter": drill.diameter,
            "deepest": drill.deepest,
            "density": drill.density,
            "point_deg": drill.point_deg,
            "radial": drill.radial,
        },
    }


def _plane_from(data: Json) -> CorrectionPlane:
    drill = _maybe(
        lambda d: Drill(d["diameter"], d["deepest"], d["density"], d["point_deg"], d["radial"]),
        data["drill"],
    )
    fitting = Fitting(tuple(data["positions_deg"]), stock=tuple(data["stock"]), drill=drill)
    return CorrectionPlane(data["name"], data["radius"], data["removing"], fitting, data["limit"])


def _key_from(data: Json) -> Key:
    width, height, length, shaft = data["size"]
    where = data["angle_deg"], data["offset"]
    return Key(
        Keyway[str(data["keyway"]).upper()], width, height, length, shaft, *where, data["density"]
    )


def _spin_json(spin: Spin) -> Json:
    return {"vectors": _pairs(spin.vectors), "radius_95": spin.radius_95, "rpm": spin.rpm}


def _spin_from(data: Json) -> Spin:
    return Spin(_vectors(data["vectors"]), tuple(data["radius_95"]), data["rpm"])


def _abc(size: Dimensions | None) -> list[float] | None:
    return size and [size.a, size.b, size.c]


def _pairs(vectors: Iterable[complex]) -> list[list[float]]:
    return [[float(vector.real), float(vector.imag)] for vector in vectors]


def _vectors(pairs: Json) -> tuple[complex, ...]:
    return tuple([complex(real, imaginary) for real, imaginary in pairs])


def _maybe(make: Callable[[Json], T], data: Json) -> T | None:
    return None if data is None else make(data)
