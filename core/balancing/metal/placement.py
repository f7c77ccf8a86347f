"""The pieces or holes that give a plane its correction, and what they really add up to."""

from dataclasses import dataclass

from ...angles import degrees_of, polar
from ...errors import InputError
from ...units import Quantity
from ..fitting import Fitting
from ..job import Plane
from . import drilling, stock
from .split import split


@dataclass(frozen=True)
class Piece:
    """A mass in kg, fitted or taken away at the fitting's radius."""

    metal: complex
    position: int | None = None
    depth: float | None = None
    """Of the hole, in m, if it is drilled."""


@dataclass(frozen=True)
class Placement:
    pieces: tuple[Piece, ...]
    removing: bool
    replaces_existing: bool
    radius: float | None
    achieved: complex
    """The weight that all this amounts to, in the plane's own terms and to be added."""


def place(plane: Plane, weight: complex, removing: bool = False) -> Placement:
    """`weight` is to be added. If `removing`, metal is taken from the opposite side instead."""
    fitting, sign = plane.fitting, -1 if removing else 1
    radius = fitting.radius or plane.radius
    per_kg = _weight_per_kg(plane, radius)
    wanted = sign * (weight / per_kg + sum(fitting.existing))
    free = {
        n: angle for n, angle in enumerate(fitting.positions_deg, 1) if n not in fitting.blocked
    }
    if fitting.positions_deg and not free:
        raise InputError(f"Every position of {plane.name} is blocked. Free at least two.")
    if removing and fitting.drill:
        if fitting.drill.radial and not radius:
            raise InputError(f"A radial hole needs the radius of {plane.name}.")
        pieces = _drilled(wanted, fitting, free, radius)
    else:
        pieces = _fitted(wanted, fitting, free, () if removing else fitting.stock)
    achieved = (sign * sum(piece.metal for piece in pieces) - sum(fitting.existing)) * per_kg
    return Placement(tuple(pieces), removing, bool(fitting.existing), radius, complex(achieved))


def _weight_per_kg(plane: Plane, radius: float | None) -> float:
    if plane.unit.quantity is Quantity.UNBALANCE:
        if radius is None:
            raise InputError(
                f"{plane.name} is in {plane.unit.label}. Give a radius, to turn that into a mass."
            )
        return radius
    if radius and not plane.radius:
        raise InputError(
            f"To change the radius, {plane.name} needs the radius of its trial weights."
        )
    return radius / plane.radius if radius and plane.radius else 1.0


def _fitted(
    wanted: complex, fitting: Fitting, free: dict[int, float], sizes: tuple[float, ...]
) -> list[Piece]:
    if not wanted:
        return []
    most = fitting.most_pieces or (stock.usual_pieces(wanted, sizes) if sizes else 2)
    if not free:
        return [
            Piece(metal)
            for metal in (stock.at_any_angle(wanted, sizes, min(most, 99)) if sizes else [wanted])
        ]
    masses = (
        stock.on_positions(wanted, free, sorted(set(sizes)), most) if sizes else split(wanted, free)
    )
    return [Piece(polar(mass, free[number]), number) for number, mass in sorted(masses.items())]


def _drilled(
    wanted: complex, fitting: Fitting, free: dict[int, float], radius: float | None
) -> list[Piece]:
    drill = fitting.drill
    assert drill is not None

    def hole(mass: float, angle: float, number: int | None = None) -> Piece:
        depth = drilling.depth_for(drill, mass, radius)
        return Piece(polar(drilling.removed(drill, depth, radius), angle), number, depth)

    if not free:
        angles = drilling.hole_angles(drill, abs(wanted), radius) if wanted else []
        return [
            hole(abs(wanted) / drilling.spread_factor(angles), degrees_of(wanted) + a)
            for a in angles
        ]
    # A position takes one hole. One drilled to the full leaves the rest to its neighbours.
    full: list[Piece] = []
    while True:
        masses = split(wanted, free)
        holes = [hole(mass, free[number], number) for number, mass in masses.items()]
        short = [
            h
            for h, mass in zip(holes, masses.values(), strict=True)
            if abs(h.metal) < mass * (1 - 1e-9)
        ]
        if not short:
            return sorted(full + holes, key=lambda piece: piece.position or 0)
        full.append(
            nearest := max(short, key=lambda piece: (piece.metal * wanted.conjugate()).real)
        )
        wanted -= nearest.metal
        free = {number: angle for number, angle in free.items() if number != nearest.position}
