"""A Ritz model of a few shapes. It gives first guesses of the eigenvalues, and runs in time.

Its shapes are the shaft's two rigid ones, its lowest free bending modes and its static deflection
under each bearing. They are built from strains by integration, so no stiffness matrix is formed
and a very short segment does no harm.
"""

import numpy as np

from ..arrays import Reals, Vectors
from .parts import Rotor
from .segment import Sections
from .supports import supports_of

MOST_SHAPES = 150
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_CELLS_PER_SHAPE = 6
_STIFFEST = 1e6
"""A support this many times stiffer than the shaft is rigid; more would only cost digits."""


class _Shaft:
    """The rotor's inertia gathered at points. Motion is all their deflections, then their tilts."""

    def __init__(self, rotor: Rotor, cells: int) -> None:
        joints, sections = rotor.joints, Sections.of(rotor)
        parts = (*rotor.disks, *rotor.bearings, *rotor.planes, *rotor.sensors, *rotor.unbalances)
        phase = np.r_[0, np.cumsum(np.diff(joints) * (sections.mass * sections.bending) ** 0.25)]
        measure = phase / phase[-1] + joints / joints[-1]
        even = np.interp(np.linspace(0, 2, cells + 1), measure, joints)
        edges = np.unique(np.r_[joints, even, np.clip([p.z for p in parts], 0, joints[-1])])
        widths = np.diff(edges)
        self.z = np.r_[(edges[:-1, None] + widths[:, None] * np.r_[0, _GAUSS]).ravel(), edges[-1]]
        between = sections.at(np.repeat(np.searchsorted(joints[1:-1], edges[1:] - widths / 2), 3))
        shares = np.outer(widths, [0, 0.5, 0.5]).ravel()
        self.mass, self.diametral = (np.r_[shares * each, 0] for each in between[2:])
        self.polar = 2 * self.diametral
        for disk in rotor.disks:
            point = self.point(disk.z)
            self.mass[point] += disk.mass
            self.diametral[point] += disk.diametral_inertia
            self.polar[point] += disk.polar_inertia
        self._steps = np.maximum(np.diff(self.z), 0)[:, None]
        self._bending = np.sqrt(self._steps * between.bending[:, None])
        self._shear = np.sqrt(
            self._steps**3 * between.bending[:, None] / 12 + self._steps * between.shear[:, None]
        )

    def point(self, z: float) -> int:
        return int(np.abs(self.z - z).argmin())

    def strains(self, loads: Reals) -> Reals:
        """Under forces and moments, scaled so that their squares sum to twice the energy."""
        forces, moments = np.split(loads, 2)
        shear = np.cumsum(forces[:0:-1], axis=0)[::-1]
        turning = shear * self._steps
        middle = np.cumsum((moments[1:] + turning)[::-1], axis=0)[::-1] - turning / 2
        return np.vstack([middle * self._bending, shear * self._shear])

    def motion(self, strains: Reals) -> Reals:
        """With the left end held. It is the transpose of `strains`."""
        bending, shear = np.split(strains, 2)
        turns, still = bending * self._bending, np.zeros((1, strains.shape[1]))
        tilts = np.cumsum(turns, axis=0)
        deflections = np.cumsum((tilts - turns / 2) * self._steps + shear * self._shear, axis=0)
        return np.vstack([still, deflections, still, tilts])


class Estimate:
    """Its coordinates are each shape's share along x, then along y, then the pedestals' x and y."""

    def __init__(self, rotor: Rotor, modes: int) -> None:
        self.rotor, self.modes, self._supports = rotor, modes, supports_of(rotor)
        self._shaft = shaft = _Shaft(rotor, _CELLS_PER_SHAPE * modes)
        points = len(shaft.z)
        root = np.sqrt(np.r_[shaft.mass, shaft.diametral + shaft.polar])[:, None]
        rigid = np.column_stack([np.repeat([1.0, 0], points), np.r_[shaft.z, np.ones(points)]])
        rigid[:points, 1] -= shaft.mass @ shaft.z / shaft.mass.sum()
        rigid /= np.linalg.norm(root * rigid, axis=0)

        def bent(strains: Reals) -> Reals:
            motion = shaft.motion(strains)
            return motion - rigid @ (rigid.T @ (root**2 * motion))

        def strained(loads: Reals) -> Reals:
            return shaft.strains(loads - root**2 * (rigid @ (rigid.T @ loads)))

        def iterated(weighted: Reals) -> tuple[Reals, Reals]:
            return np.linalg.qr(root * bent(np.linalg.qr(strained(root * weighted))[0]))

        weighted = np.random.default_rng(0).normal(size=(2 * points, modes + 2))
        weighted, _ = iterated(weighted)
        weighted, triangle = iterated(weighted)
        turn, periods, _ = np.linalg.svd(triangle)
        self.reach = float(1 / max(periods[modes - 1], 1e-30))
        """The frequency of the highest free mode that it holds, in rad/s."""
        pushes = np.zeros((2 * points, len(self._supports)))
        pushes[[shaft.point(each.z) for each in self._supports], range(len(self._supports))] = 1
        loads = np.hstack([root * (weighted @ turn[:, :modes]), pushes])
        self._shapes = np.hstack([rigid, bent(np.linalg.qr(strained(loads))[0])])
        deflections, tilts = np.split(self._shapes, 2)
        self._lateral = deflections.T @ (shaft.mass[:, None] * deflections)
        self._mass = self._lateral + tilts.T @ (shaft.diametral[:, None] * tilts)
        self._polar = tilts.T @ (shaft.polar[:, None] * tilts)
        self._elastic = np.diag(np.r_[0, 0, np.ones(len(self._mass) - 2)])
        self._carried = [each for each in self._supports if each.pedestal]
        self.size = 2 * len(self._mass) + 2 * len(self._carried)

    @staticmethod
    def reaching(rotor: Rotor, frequency: float, modes: int = 4) -> "Estimate":
        """One that is good well beyond `frequency`, in rad/s."""
        while (estimate := Estimate(rotor, modes)).reach < 3 * frequency and modes < MOST_SHAPES:
            wanted = modes * min(2.0, (3 * frequency / estimate.reach) ** 0.6)
            modes = min(MOST_SHAPES, int(wanted) + 1)
        return estimate

    def shaft_at(self, z: float) -> Reals:
        """What gives the shaft's x and y there from the coordinates."""
        rows, count = np.zeros((2, self.size)), len(self._mass)
        rows[0, :count] = rows[1, count : 2 * count] = self._shapes[self._shaft.point(z)]
        return rows

    def pedestal_at(self, z: float) -> Reals:
        rows = np.zeros((2, self.size))
        for index, support in enumerate(self._carried):
            if abs(support.z - z) < 1e-9:
                rows[:, 2 * (len(self._mass) + index) :][:, :2] = np.eye(2)
        return rows

    def matrices(self, spin: Reals, frequency: float) -> tuple[Reals, Reals, Reals]:
        """Mass, and at each spin damping and stiffness, for motion up to about `frequency`."""
        material, count = self.rotor.material, len(self._mass)
        x, y, speed = slice(count), slice(count, 2 * count), spin[:, None, None]
        mass = np.zeros((self.size, self.size))
        damping, stiffness = np.zeros((2, len(spin), self.size, self.size))
        internal = material.internal_damping * self._elastic
        for own, other, sign in ((x, y, 1), (y, x, -1)):
            mass[own, own], stiffness[:, own, own] = self._mass, self._elastic
            damping[:, own, own] = internal + material.external_damping * self._lateral
            damping[:, own, other] = sign * speed * self._polar
            stiffness[:, own, other] = sign * speed * internal
        own_stiffness = np.diag(self._elastic + frequency**2 * self._mass)
        for support in self._supports:
            shaft, base = self.shaft_at(support.z), self.pedestal_at(support.z)
            bending = 1 / (shaft[0, x] ** 2 / own_stiffness)[2:].sum()
            most = _STIFFEST * (bending + self.rotor.mass * frequency**2)
            springs, dampers = support.matrices(spin)
            stiffness += (shaft - base).T @ _capped(springs, most) @ (shaft - base)
            damping += (shaft - base).T @ dampers @ (shaft - base)
            if pedestal := support.pedestal:
                mass += pedestal.mass * base.T @ base
                stiffness += base.T @ np.diag([pedestal.kxx, pedestal.kyy]) @ base
                damping += base.T @ np.diag([pedestal.cxx, pedestal.cyy]) @ base
        return mass, damping, stiffness

    def roots(self, spin: Reals, frequency: float) -> Vectors:
        """All its eigenvalues at each spin. Those up to about `frequency` keep their digits."""
        mass, damping, stiffness = self.matrices(spin, frequency)
        shift, size = 0.37 * frequency, self.size
        shifted = stiffness + shift * damping + shift**2 * mass
        scale = 1 / np.sqrt(np.abs(np.diagonal(shifted, axis1=1, axis2=2)) + 1e-300)
        scale = scale[:, :, None] * scale[:, None, :]
        # With s = shift (1 + 1/μ) the mass matrix, which may be singular, is not inverted.
        terms = [shift**2 * mass * scale, shift * (damping + 2 * shift * mass) * scale]
        companion = np.zeros((len(spin), 2 * size, 2 * size))
        companion[:, :size, size:] = np.eye(size)
        companion[:, size:] = -np.linalg.solve(shifted * scale, np.concatenate(terms, axis=2))
        inverse = np.linalg.eigvals(companion).astype(complex)
        return shift * (1 + 1 / np.where(np.abs(inverse) > 1e-12, inverse, -1e-12))


def _capped(springs: Reals, most: float) -> Reals:
    direct = np.maximum(np.abs(np.diagonal(springs, axis1=1, axis2=2)), most)
    scale = np.sqrt(most / direct)
    return springs * scale[:, :, None] * scale[:, None, :]
