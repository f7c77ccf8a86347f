"""What the operator is told to do at each stage of the cycle."""

from dataclasses import dataclass

from ....core.errors import counted
from ....core.production.cycle import Cycle, Stage
from ....core.production.part import Outcome, Part
from ....core.production.rotor_type import RotorType
from ....core.production.routine import Purpose, Routine

ROUTINES = {
    Purpose.CALIBRATE: "Calibrate",
    Purpose.INDEX: "Index the tooling",
    Purpose.RESIDUAL: "Residual check",
}
_LOAD_ALIKE = "Load every part with its mark where the indexed part's first was in the tooling."
_KEYWAY_ALIKE = "Load every part with its keyway at the same place on the tooling."


@dataclass(frozen=True)
class Prompt:
    headline: str
    detail: str
    action: str = ""
    """What the key does; empty if nothing."""
    tone: str = "info"


def prompt(cycle: Cycle, simulated: bool, key: str) -> Prompt:
    """On a simulated machine, `key` also does the work of the operator's hands."""
    part, stage, rotor = cycle.part, cycle.stage, cycle.part.rotor
    then = f". {key} does that, and spins it." if simulated else ", then start the machine."
    if stage is Stage.MEASURE:
        speed = "" if simulated else f"Run it at {rotor.rpm:g} rpm. "
        return Prompt("MEASURING", f"{speed}Esc gives up this spin.")
    if stage is Stage.STOP:
        detail = "It is braking." if simulated else "Stop the machine."
        return Prompt("STILL TURNING", f"{detail} Keep your hands clear.", tone="warning")
    if routine := cycle.routine:
        count = f"{len(routine.spins) + 1} of {len(routine.setups)}"
        headline = f"{ROUTINES[routine.purpose].upper()}: {count}"
        tone = "warning" if routine.remark else "info"
        return Prompt(headline, _set_up(routine, rotor) + then, "Spin", tone)
    if stage is Stage.LOAD and part.measurements:
        detail = f"The settings have changed since {part.name} was read."
        return Prompt("SPIN AGAIN", detail, "Spin")
    if stage is Stage.LOAD:
        work = f"Load {part.serial}" if part.serial else "Scan a part if you wish, and load it"
        return Prompt("LOAD", work + then, "Spin")
    if stage is Stage.CORRECT:
        work = f"Make correction {part.corrections + 1} of at most {rotor.most_corrections}"
        turning = " ← → turn the part." * simulated
        return Prompt("CORRECT IT", work + then + turning, "Check", "warning")
    return _verdict(part)


def loading_notes(rotor: RotorType) -> list[str]:
    """Tooling and key compensation hold only while every part is loaded alike."""
    notes = [rotor.notes] * bool(rotor.notes)
    if rotor.indexing and rotor.indexing.mark_on_part:
        return [*notes, _LOAD_ALIKE]
    return [*notes, _KEYWAY_ALIKE] if rotor.indexing and rotor.key else notes


def _verdict(part: Part) -> Prompt:
    done = f"after {counted(part.corrections, 'correction')}" if part.corrections else "as it came"
    if part.outcome is Outcome.PASS:
        return Prompt("PASS", f"{part.name} is within tolerance {done}.", "Next part", "good")
    if part.fails_its_check:
        why = "failed its residual check"
    elif part.is_within_tolerance or part.corrections < part.rotor.most_corrections:
        why = "was rejected"
    else:
        why = f"is not within tolerance {done}"
    return Prompt("FAIL", f"{part.name} {why}. Set it aside.", "Next part", "bad")


def _set_up(routine: Routine, rotor: RotorType) -> str:
    setup, before = routine.setup, routine.setups[len(routine.spins) - 1]
    if not routine.spins and setup.plane is None:
        return "Load any part of this type as it is"
    if setup.turn_deg:
        sense = rotor.conventions.weight_angles.value
        turn = setup.turn_deg if sense == "against" else 360 - setup.turn_deg
        return f"Turn the same part {turn:g}° {sense} rotation in its tooling"
    if setup.plane is None:
        return "Take the trial weight off"
    name = rotor.planes[setup.plane].name
    if routine.spins and before.plane == setup.plane:
        return f"Move the trial weight in {name} as shown"
    if routine.spins and before.plane is not None:
        return f"Take the weight off {rotor.planes[before.plane].name} and fit one to {name}"
    return f"Fit the trial weight to {name}"
