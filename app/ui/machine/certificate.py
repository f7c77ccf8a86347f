"""A logged part, as the certificate wants it."""

from datetime import datetime

from ....core.balancing.tolerance import Verdict
from ....core.production.part import Outcome
from ....core.units import amount
from ...report import Part, PartPlane
from ...store.batch_log import time_text
from ...store.results import Result


def certified(result: Result) -> Part:
    part, rotor = result.part, result.part.rotor
    first, last, unit = part.measurements[0], part.measurements[-1], rotor.unbalance_unit
    facts, warnings = [], part.check_doubts()
    if part.calibrated:
        facts.append(("Calibrated", time_text(part.calibrated)[:-3]))
    if rotor.indexing:
        facts.append(("Tooling", "index compensated"))
    if rotor.key:
        facts.append(("Key convention", f"half key; spun with {rotor.key.keyway.value}"))
    for plane, check in zip(rotor.planes, part.checks, strict=False):
        found = f"{amount(abs(check.residual), unit)}, with a trial of {amount(check.trial, unit)}"
        facts.append((f"Residual check, {plane.name}", found))
    if part.outcome is Outcome.FAIL and part.is_within_tolerance:
        why = "It failed its residual check" if part.fails_its_check else "The operator rejected it"
        warnings.append(f"{why}, though the machine read it within tolerance.")
    return Part(
        rotor_type=rotor.name,
        serial=part.name,
        planes=tuple(
            PartPlane(plane.name, before, after, limit, unit, plane.radius, radius)
            for plane, before, after, limit, radius in zip(
                *(rotor.planes, first.unbalances, last.unbalances, rotor.permissible),
                last.radius_95,
                strict=True,
            )
        ),
        verdict=Verdict.PASS if part.outcome is Outcome.PASS else Verdict.FAIL,
        when=datetime.fromtimestamp(last.when),
        rpm=last.rpm,
        tolerance=rotor.tolerance_name,
        rotor_mass=rotor.mass,
        corrections=part.corrections,
        batch=result.batch.name,
        operator=part.operator,
        machine=part.machine,
        conventions=rotor.conventions,
        facts=tuple(facts),
        warnings=tuple(warnings),
        simulated=result.batch.is_simulated,
    )
