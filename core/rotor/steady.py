"""Steady response to unbalance and bow.

Results follow `core.angles`: a reading is amplitude × exp(j lag) in metres, zero-to-peak, and an
unbalance's angle counts against rotation.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..angles import polar
from ..arrays import Reals, Vectors
from .assembly import Assembly, Jump, snapped, to_x_and_y
from .modes import Mode
from .parts import Direction, Eccentricity, Rotor, Target, same_place
from .segment import Motion, Sections
from .supports import supports_of

Speeds = Sequence[float] | Reals
_SLOWEST = 1e-4
"""In rad/s. At rest the equations of a free rotor have no one answer."""


def influence(rotor: Rotor, rpm: Speeds, places: Sequence[float] | None = None) -> Vectors:
    """Each sensor's reading per kg·m in each plane, or at each z of `places`.

    It is (speed, sensor, plane), and its lag counts from when the unbalance points along +x.
    """
    places = [plane.z for plane in rotor.planes] if places is None else places
    spin = np.asarray(rpm, float) * (np.pi / 30)
    jumps = [_force(z, load, spin**2) for load, z in enumerate(places)]
    spin = np.maximum(spin, _SLOWEST)
    return _readings(rotor, 1j * spin, spin, jumps, len(places))


def response(rotor: Rotor, rpm: Speeds) -> Vectors:
    """What the rotor's own unbalance and bow make each sensor read, as (speed, sensor).

    Its lag counts from the tachometer's pulse.
    """
    spin = np.maximum(np.asarray(rpm, float) * (np.pi / 30), _SLOWEST)
    jumps = [_force(u.z, 0, polar(u.amount, -u.angle_deg) * spin**2) for u in rotor.unbalances]
    sections, z = Sections.of(rotor), np.array([sensor.z for sensor in rotor.sensors])
    for bow in rotor.bows:
        # A uniform residual curvature loads the shaft as two opposite moments at its ends would.
        curvature = -16 * polar(bow.sag, -bow.angle_deg) / bow.length**2
        for segment, start, end in _stretches(rotor, bow.z, bow.length):
            step = np.outer([0, 0, curvature / sections.bending[segment], 0], np.ones(len(spin)))
            jumps += [Jump(start, 0, step), Jump(end, 0, -step)]
    for eccentricity in rotor.eccentricities:
        jumps += _distributed(rotor, eccentricity, spin, z)
    return _readings(rotor, 1j * spin, spin, jumps, 1)[..., 0] * from_the_pulse(rotor)


def residues(rotor: Rotor, modes: Sequence[Mode]) -> Vectors:
    """Each mode's R, as (mode, sensor, plane): it adds R / conj(s - root) per newton in a plane."""
    roots = np.array([mode.root for mode in modes], complex)
    spin = np.array([mode.rpm for mode in modes]) * (np.pi / 30)
    offsets = 1e-6 * np.abs(roots)
    jumps = [_force(plane.z, load, offsets) for load, plane in enumerate(rotor.planes)]
    # The two modes of a double root each see the residue of both.
    twins = (np.abs(roots[:, None] - roots) < offsets).sum(axis=1)
    return _readings(rotor, roots + offsets, spin, jumps, len(jumps)) / twins[:, None, None]


def from_the_pulse(rotor: Rotor) -> complex:
    """What turns `influence` into coefficients whose lag counts from the tachometer's pulse."""
    return polar(1, -rotor.mark_deg)


def _force(z: float, load: int, force: Vectors) -> Jump:
    """A force that turns with the shaft is all in x + jy, where it counts twice."""
    return Jump(z, load, np.outer([0, 0, 0, -2], force))


def _stretches(
    rotor: Rotor, z: float, length: float, cuts: Sequence[float] = ()
) -> list[tuple[int, float, float]]:
    """The uniform parts of a length of shaft: each one's segment, start and end."""
    joints = rotor.joints
    ends = np.unique(snapped(np.clip([*joints, *cuts], z, z + length), joints[-1])).tolist()
    return [(int(np.searchsorted(joints[1:-1], (a + b) / 2)), a, b) for a, b in pairwise(ends)]


def _distributed(rotor: Rotor, given: Eccentricity, spin: Reals, watched: Reals) -> list[Jump]:
    """A shaft that turns about its own straight line of mass is a particular solution.

    The homogeneous solution steps by it at the start of each stretch and back at the end. Stretches
    end at every station where the true deflection is needed, so there the two are the same.
    """
    first = polar(given.offset, -given.angle_deg)
    last = polar(
        given.offset if given.end_offset is None else given.end_offset,
        -(given.angle_deg if given.end_angle_deg is None else given.end_angle_deg),
    )
    slope, sections = (last - first) / given.length, Sections.of(rotor)
    motion = Motion.of(rotor, 1j * spin, spin)
    share = 2 * spin**2 / motion.lateral[0]
    cuts = [*watched, *(part.z for part in (*rotor.disks, *rotor.bearings))]
    jumps = []
    for segment, start, end in _stretches(rotor, given.z, given.length, cuts):
        inertia = sections.inertia[segment] * spin**2
        tilt = share * slope / (1 + sections.shear[segment] * inertia)
        for z, sign in ((start, -1), (end, 1)):
            state = [share * (first + slope * (z - given.z)), tilt, 0 * tilt, inertia * tilt]
            jumps.append(Jump(z, 0, sign * np.array(state), leaving=sign < 0))
    return jumps


def _readings(rotor: Rotor, s: Vectors, spin: Reals, jumps: Sequence[Jump], loads: int) -> Vectors:
    if not (len(spin) and rotor.sensors and jumps):
        return np.zeros((len(spin), len(rotor.sensors), loads), complex)
    assembly = Assembly(rotor, [each.z for each in rotor.sensors], [jump.z for jump in jumps])
    shaft = to_x_and_y(assembly.deflections(s, spin, jumps, loads))
    return sensed(rotor, s, spin, shaft).conj()


def sensed(rotor: Rotor, s: Vectors, spin: Reals, shaft: Vectors) -> Vectors:
    """What each sensor reads of the shaft's motion beside it: (case, sensor, direction, load)."""
    supports = supports_of(rotor)
    readings = np.empty((len(spin), len(rotor.sensors), shaft.shape[-1]), complex)
    for index, sensor in enumerate(rotor.sensors):
        motion = shaft[:, index]
        if sensor.reads is not Target.SHAFT:
            support = next(each for each in supports if same_place(each.z, sensor.z))
            pedestal = support.pedestal_motion(s, spin) @ motion
            motion = pedestal if sensor.reads is Target.PEDESTAL else motion - pedestal
        readings[:, index] = motion[:, int(sensor.direction is Direction.Y)]
    return readings
