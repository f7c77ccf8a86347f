"""A model's results as curves: the Campbell diagram, the response, and shapes along the shaft."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from .coast_down import CoastDown, fitted_to, rough_causes
from .matching import probes_for
from .modes import Mode, Progress, Spectrum, campbell, mode_shapes
from .parts import Direction, Rotor, Target
from .steady import influence, response
from .survey import Survey, survey

_CAMPBELL_SPEEDS, _RESPONSE_SPEEDS, _SHAPE_POINTS = 31, 500, 61


@dataclass(frozen=True)
class Diagrams:
    survey: Survey
    branches: list[list[Mode]]
    """Each mode, followed from speed to speed."""
    z: Reals
    shapes: dict[Mode, Vectors]
    """Of the modes and the criticals, as (place, direction)."""
    rpm: Reals
    influence: Vectors
    response: Vectors | None


@dataclass(frozen=True)
class Comparison:
    """A coast-down, and what a model makes of it with the unbalance that suits it best."""

    coast: CoastDown
    rpm: Reals
    modelled: Vectors
    untuned: Vectors | None


def diagrams(rotor: Rotor, rpm: float, max_rpm: float, modes: int, progress: Progress) -> Diagrams:
    found = survey(rotor, rpm, max_rpm, modes, lambda share: progress(0.3 * share))
    speeds = np.linspace(0, max_rpm, _CAMPBELL_SPEEDS)
    spectra = campbell(rotor, speeds, modes, lambda share: progress(0.3 + 0.6 * share))
    z, shapes = np.linspace(0, rotor.length, _SHAPE_POINTS), {}
    for group in filter(None, (found.spectrum.modes, found.criticals)):
        shapes |= zip(group, mode_shapes(rotor, group, z), strict=True)
    # A sharp peak is drawn at its true height only if a speed lies on it.
    widths = np.array([-2, -1, -0.5, -0.1, 0.1, 0.5, 1, 2])
    peaks = [m.rpm * (1 + max(abs(m.damping_ratio), 1e-3) * widths) for m in found.criticals]
    fine = np.unique(np.concatenate([np.linspace(0, max_rpm, _RESPONSE_SPEEDS + 1), *peaks]))
    fine = fine[(fine > 0) & (fine <= max_rpm)]
    own = response(rotor, fine) if rotor.is_excited else None
    return Diagrams(found, branches(spectra), z, shapes, fine, influence(rotor, fine), own)


def compare(rotor: Rotor, untuned: Rotor | None, coast: CoastDown) -> Comparison:
    rpm = np.linspace(coast.rpm[0], coast.rpm[-1], _RESPONSE_SPEEDS)
    modelled, unbalance = fitted_to(
        rotor, coast, rpm, None if untuned else rough_causes(rotor, coast)
    )
    before = untuned and fitted_to(untuned, coast, rpm, unbalance)[0]
    return Comparison(coast, rpm, modelled, before)


def branches(spectra: Sequence[Spectrum]) -> list[list[Mode]]:
    """Each mode goes on as the nearest one at the next speed, judged by where it was heading."""
    from scipy.optimize import linear_sum_assignment

    found: list[list[Mode]] = []
    open_ends: list[list[Mode]] = []
    for spectrum in spectra:
        heading = np.array([2 * each[-1].root - each[-2:][0].root for each in open_ends])
        roots = np.array([mode.root for mode in spectrum.modes])
        apart = np.abs(heading[:, None] - roots) / (np.abs(heading[:, None]) + np.abs(roots))
        turned = np.outer(
            [e[-1].forward_share for e in open_ends], [m.forward_share for m in spectrum.modes]
        )
        pairs = zip(*linear_sum_assignment(np.minimum(apart, 0.3) - 0.01 * turned), strict=True)
        continued = {int(new): open_ends[old] for old, new in pairs if apart[old, new] < 0.2}
        open_ends = [continued.get(index, []) for index in range(len(roots))]
        found += [each for each in open_ends if not each]
        for branch, mode in zip(open_ends, spectrum.modes, strict=True):
            branch.append(mode)
    return found


def measured_shape(
    drawn: Diagrams, mode: Mode, coast: CoastDown
) -> list[tuple[float, int, complex]]:
    """Each shaft probe's z, direction and reading at a critical, scaled to the mode's shape."""
    if mode not in drawn.survey.criticals or not coast.rpm[0] <= mode.rpm <= coast.rpm[-1]:
        return []
    probes = probes_for(drawn.survey.rotor, coast.sensors)
    readings = (coast.at(np.array([mode.rpm]))[0] - coast.at(coast.rpm[:1])[0]).conj()
    read = [
        (p.z, int(p.direction is Direction.Y), r)
        for p, r in zip(probes, readings, strict=True)
        if p.reads is Target.SHAFT
    ]
    modelled = np.array([np.interp(z, drawn.z, drawn.shapes[mode][:, way]) for z, way, _ in read])
    measured = np.array([reading for *_, reading in read])
    scale = np.vdot(measured, modelled) / (np.vdot(measured, measured) + 1e-300)
    return [(z, way, complex(reading * scale)) for z, way, reading in read]
