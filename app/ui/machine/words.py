"""What the operator's screen says at each stage of the cycle."""

from dataclasses import dataclass, field

from ....core.angles import Conventions, angle_text
from ....core.balancing.metal import Piece, Placement
from ....core.balancing.tolerance import PlaneVerdict, Verdict
from ....core.balancing.trial import weight_text
from ....core.errors import counted, listed
from ....core.production.cycle import Cycle, Stage
from ....core.production.part import Part, static_and_couple
from ....core.production.residual import ResidualCheck
from ....core.production.rotor_type import RotorType
from ....core.production.routine import Purpose, Routine
from ....core.units import amount, figure

ROUTINES = {
    Purpose.CALIBRATE: "Calibrate",
    Purpose.INDEX: "Index the tooling",
    Purpose.RESIDUAL: "Residual check",
}
_MOST_ROWS = 4


@dataclass(frozen=True)
class Prompt:
    headline: str
    detail: str
    action: str = ""
    """What the key does; empty if nothing."""
    tone: str = "info"


@dataclass(frozen=True)
class Readout:
    """One plane's panel."""

    title: str
    verb: str = ""
    tone: str = "muted"
    figures: tuple[str, ...] = ()
    """The large rows."""
    lines: tuple[str, ...] = ()
    spots: tuple[complex, ...] = ()
    """Where work is to be done."""
    positions_deg: tuple[float, ...] = ()
    conventions: Conventions = field(default_factory=Conventions)


def prompt(cycle: Cycle, simulated: bool) -> Prompt:
    part, stage, rotor = cycle.part, cycle.stage, cycle.part.rotor
    start = "press the key" if simulated else "start the machine"
    if stage is Stage.MEASURE:
        detail = (
            "Esc gives up this spin."
            if simulated
            else f"Run it at {rotor.rpm:g} rpm. Esc gives up."
        )
        return Prompt("MEASURING", detail)
    if stage is Stage.STOP:
        detail = "It is braking." if simulated else "Stop the machine."
        return Prompt("STILL TURNING", f"{detail} Keep your hands clear.", tone="warning")
    if cycle.routine:
        routine = cycle.routine
        count = f"{len(routine.spins) + 1} of {len(routine.setups)}"
        headline = f"{ROUTINES[routine.purpose].upper()}: {count}"
        return Prompt(headline, f"{_set_up(routine, rotor)}, then {start}.", "Spin")
    if stage is Stage.LOAD:
        if part.measurements:
            return Prompt(
                "SPIN AGAIN", f"The settings have changed since {part.name} was read.", "Spin"
            )
        return Prompt("LOAD", f"Load {part.serial or 'a part and scan it'}, then {start}.", "Spin")
    if stage is Stage.CORRECT:
        number = f"correction {part.corrections + 1} of at most {rotor.most_corrections}"
        detail = (
            f"The key makes {number}. The arrow keys turn the part."
            if simulated
            else f"Make {number}, then start the machine."
        )
        return Prompt("CORRECT IT", detail, "Check", "warning")
    done = f"after {counted(part.corrections, 'correction')}"
    if stage is Stage.PASS:
        return Prompt("PASS", f"{part.name} is within tolerance {done}.", "Next part", "good")
    if part.fails_its_check:
        why = "failed its residual check"
    elif part.is_within_tolerance or part.corrections < rotor.most_corrections:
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


def readouts(cycle: Cycle) -> list[Readout]:
    part, rotor = cycle.part, cycle.part.rotor
    planes = range(len(rotor.planes))
    if cycle.routine and cycle.stage is not Stage.MEASURE:
        return [_trial(cycle.routine, rotor, index) for index in planes]
    if cycle.stage is Stage.MEASURE or cycle.outdated or not part.measurements:
        limits = [amount(limit, rotor.unbalance_unit) for limit in rotor.permissible]
        return [_readout(rotor, index, lines=(f"Limit {limits[index]}",)) for index in planes]
    if part.is_finished:
        return [_left(part, index) for index in planes]
    if rotor.static_couple and len(planes) == 2:
        return _static_and_couple(part)
    return [
        _correction(part, index, placement) if placement else _left(part, index)
        for index, placement in enumerate(part.placements())
    ]


def check_words(rotor: RotorType, checks: tuple[ResidualCheck, ...]) -> list[str]:
    """Whatever casts doubt on a residual check, or on the machine."""
    doubts = []
    for plane, check in zip(rotor.planes, checks, strict=False):
        if not check.repeats:
            doubts.append(
                f"The residual check of {plane.name} does not count: its last reading is "
                f"{100 * check.drift:.0f} % from its first. Look for something loose, and repeat "
                "it."
            )
        elif not check.reads_true:
            doubts.append(
                f"The machine showed {100 * check.scale:.0f} % of the trial weight in "
                f"{plane.name}. Check the weight, the radius and a, b, c, or calibrate again."
            )
    return doubts


def _readout(
    rotor: RotorType,
    index: int,
    verb: str = "",
    tone: str = "muted",
    figures: tuple[str, ...] = (),
    lines: tuple[str, ...] = (),
    spots: tuple[complex, ...] = (),
) -> Readout:
    plane = rotor.planes[index]
    positions = plane.fitting.positions_deg
    return Readout(plane.name, verb, tone, figures, lines, spots, positions, rotor.conventions)


def _angle(rotor: RotorType, vector: complex) -> str:
    return f"{angle_text(rotor.conventions.of_weights.degrees(vector), 0)}°"


def _radius(rotor: RotorType, index: int) -> str:
    return f"at radius {1000 * rotor.planes[index].radius:g} mm"


def _trial(routine: Routine, rotor: RotorType, index: int) -> Readout:
    if routine.setup.plane != index:
        return _readout(rotor, index, "NO WEIGHT")
    weight = routine.setup.weight
    figures = weight_text(weight, rotor.unit), _angle(rotor, weight)
    lines = (f"Trial weight {_radius(rotor, index)}",)
    return _readout(rotor, index, "FIT", "accent", figures, lines, (weight,))


def _measured(part: Part, index: int) -> str:
    judged, unit = part.verdicts()[index], part.rotor.unbalance_unit
    return (
        f"Unbalance {figure(judged.residual / unit.si)} ± {amount(judged.radius_95, unit, 2)} at "
        f"{_angle(part.rotor, part.measurements[-1].unbalances[index])}, limit "
        f"{amount(judged.permissible, unit)}"
    )


def _left(part: Part, index: int) -> Readout:
    rotor, judged = part.rotor, part.verdicts()[index]
    unit, lines = rotor.unbalance_unit, [_measured(part, index)]
    if part.checks:
        check = part.checks[index]
        lines.append(
            f"Residual check {amount(abs(check.residual), unit)} at {_angle(rotor, check.residual)}"
            f"; {amount(check.by_extremes, unit)} by max and min"
        )
    else:
        first = part.measurements[0].unbalances[index]
        lines.append(f"First {amount(abs(first), unit)} at {_angle(rotor, first)}")
    share = f"{100 * judged.residual / judged.permissible:.0f} % of limit"
    figures = amount(judged.residual, unit), share
    return _readout(rotor, index, *_verdict(judged), figures, tuple(lines))


def _verdict(judged: PlaneVerdict) -> tuple[str, str]:
    if judged.verdict is Verdict.PASS:
        return "OK", "good"
    return ("OVER", "bad") if judged.verdict is Verdict.FAIL else ("TOO CLOSE", "warning")


def _size(rotor: RotorType, piece: Piece) -> str:
    if piece.depth is None:
        return amount(abs(piece.metal), rotor.unit)
    return f"{1000 * piece.depth:.1f} mm"


def _where(rotor: RotorType, piece: Piece) -> str:
    return _angle(rotor, piece.metal) if piece.position is None else f"no. {piece.position}"


def _verb(placement: Placement) -> str:
    if not placement.removing:
        return "ADD"
    return "DRILL" if any(piece.depth for piece in placement.pieces) else "REMOVE"


def _correction(part: Part, index: int, placement: Placement) -> Readout:
    rotor, pieces = part.rotor, placement.pieces
    drill, how = rotor.planes[index].fitting.drill, _verb(placement).title()
    if len(pieces) == 1:
        figures = _size(rotor, pieces[0]), _where(rotor, pieces[0])
    elif len(pieces) > _MOST_ROWS and len({_size(rotor, piece) for piece in pieces}) == 1:
        figures = (
            f"{len(pieces)} × {_size(rotor, pieces[0])}",
            f"{_where(rotor, pieces[0])} to {_where(rotor, pieces[-1])}",
        )
    else:
        figures = tuple(
            f"{_size(rotor, piece)} at {_where(rotor, piece)}".replace("at no.", "no.")
            for piece in pieces
        )
    if drill and placement.removing:
        removed = amount(abs(placement.achieved), rotor.unit)
        how = f"Depth to the tip of a {1000 * drill.diameter:g} mm drill, for {removed}"
    lines = f"{how} {_radius(rotor, index)}", _measured(part, index)
    spots = tuple(piece.metal for piece in pieces)
    return _readout(rotor, index, _verb(placement), "warning", figures, lines, spots)


def _static_and_couple(part: Part) -> list[Readout]:
    rotor = part.rotor
    removing = all(plane.removing for plane in rotor.planes)
    first, second = (plane.name for plane in rotor.planes)
    vectors = static_and_couple(*part.measurements[-1].unbalances)
    hints = ("The same in both planes", f"As shown in {first}, and opposite in {second}")
    panels = []
    for title, vector, hint, plane, placement in zip(
        ("Static", "Couple"), vectors, hints, rotor.planes, part.placements(), strict=True
    ):
        assert placement
        spot = vector if removing else -vector
        work = listed(f"{_size(rotor, p)} at {_where(rotor, p)}" for p in placement.pieces)
        panels.append(
            Readout(
                title,
                "REMOVE" if removing else "ADD",
                "warning",
                (amount(abs(spot), rotor.unbalance_unit), _angle(rotor, spot)),
                (hint, f"Both together in {plane.name}: {_verb(placement).lower()} {work}"),
                (spot,),
                conventions=rotor.conventions,
            )
        )
    return panels
