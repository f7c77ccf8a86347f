"""What each plane's panel shows at each stage of the cycle."""

import math
from dataclasses import dataclass, field, replace

from ....core.angles import Conventions, angle_text
from ....core.balancing.metal import Piece, Placement
from ....core.balancing.tolerance import PlaneVerdict, Verdict
from ....core.balancing.trial import weight_text
from ....core.errors import listed
from ....core.production.cycle import Cycle, Stage
from ....core.production.part import Part, static_and_couple
from ....core.production.rotor_type import RotorType
from ....core.production.routine import Routine
from ....core.units import Unit, amount

_MOST_ROWS = 4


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
    left: complex | None = None
    """The unbalance of a plane that needs no more work, in limits."""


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


def to_the_limit(unbalance: float, limit: float, unit: Unit) -> str:
    """To as many decimals as its limit has at three figures: more would only be noise."""
    decimals = max(0, 2 - math.floor(math.log10(limit / unit.si)))
    return f"{unbalance / unit.si:.{decimals if unbalance < 2 * limit else max(0, decimals - 1)}f}"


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
    size = to_the_limit(judged.residual, judged.permissible, unit)
    return (
        f"Unbalance {size} ± {amount(judged.radius_95, unit, 2)} at "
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
    figures = f"{to_the_limit(judged.residual, judged.permissible, unit)} {unit.label}", share
    readout = _readout(rotor, index, *_verdict(judged), figures, tuple(lines))
    left = part.measurements[-1].unbalances[index] / judged.permissible
    return replace(readout, positions_deg=(), left=left)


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
