"""Results in words, alike on the command line and in the window."""

import numpy as np

from ..core.angles import angle_text
from ..core.arrays import Vectors
from ..core.balancing import Correction, Job, Plane
from ..core.balancing.advice import NextRun
from ..core.balancing.metal import Metal, Piece, Placement
from ..core.balancing.tolerance import PlaneVerdict
from ..core.balancing.trial import weight_text
from ..core.errors import listed
from ..core.signal.runup import Critical
from ..core.units import Quantity, Unit, amount, figure
from .files.fitting_text import mass_unit


def weight_words(job: Job, unit: Unit, weight: complex) -> str:
    degrees = angle_text(job.conventions.of_weights.degrees(weight)).removesuffix(".0")
    return f"{weight_text(weight, unit)} at {degrees}°"


def weights_words(job: Job, weights: Vectors) -> str:
    pairs = zip(job.planes, weights, strict=True)
    return listed(f"{weight_words(job, p.unit, w)} in {p.name}" for p, w in pairs if w)


def piece_words(job: Job, plane: Plane, piece: Piece) -> str:
    words = weight_words(job, mass_unit(plane.unit), piece.metal)
    if piece.position is not None:
        words += f" (no. {piece.position})"
    return (
        words if piece.depth is None else f"{words}, drilled {figure(1000 * piece.depth)} mm deep"
    )


def action_words(placement: Placement) -> str:
    radius = f", at a radius of {1000 * placement.radius:g} mm" if placement.radius else ""
    return f"{'remove' if placement.removing else 'add'}{radius}"


def metal_words(job: Job, metal: Metal) -> str:
    """The whole instruction, to be kept with the run."""
    sentences = []
    for plane, placement in zip(job.planes, metal.placements, strict=True):
        steps = ["take off the existing weights"] * placement.replaces_existing
        if pieces := "; ".join(piece_words(job, plane, piece) for piece in placement.pieces):
            radius = (
                f" at radius {1000 * placement.radius:g} mm"
                if plane.fitting.radius and placement.radius
                else ""
            )
            steps.append(f"{'remove' if placement.removing else 'add'}{radius} {pieces}")
        if steps:
            sentences.append(f"{plane.name}: {', and '.join(steps)}.")
    return " ".join(sentences)


def advice_words(job: Job, advice: NextRun, correction: Correction, what: str = "run") -> str:
    plane = int((correction.radius_95 / (advice.radius_95 + 1e-300)).argmax())
    unit, name = job.planes[plane].unit, job.planes[plane].name
    if np.array_equal(advice.weights, correction.weights):
        run = f"The {what} that teaches most is the correction itself"
    else:
        run = f"The {what} that teaches most has {weights_words(job, advice.weights)}, and no more"
    now, then = (
        amount(radii[plane], unit, 2) for radii in (correction.radius_95, advice.radius_95)
    )
    return f"{run}. It should narrow {name} from ± {now} to ± {then}."


def unbalance_unit(plane: Plane) -> Unit:
    if plane.unit.quantity is Quantity.UNBALANCE:
        return plane.unit
    return Unit("oz*in" if plane.unit.symbol in ("oz", "lb") else "g*mm")


def tolerance_words(plane: Plane, judged: PlaneVerdict) -> str:
    unit = unbalance_unit(plane)
    return (
        f"{judged.plane} has {figure(judged.residual / unit.si)} ± "
        f"{figure(judged.radius_95 / unit.si, 2)} of {amount(judged.permissible, unit)}"
    )


def chance_words(chance: float) -> str:
    """Never 0 or 100: the runs cannot promise either."""
    return (
        "over 99 %" if chance > 0.99 else "under 1 %" if chance < 0.01 else f"{100 * chance:.0f} %"
    )


def critical_words(critical: Critical) -> str:
    factor = f", amplification {critical.amplification:.1f}" if critical.amplification else ""
    return (
        f"critical at {critical.rpm:.0f} rpm running {'up' if critical.rising else 'down'}{factor}"
    )
