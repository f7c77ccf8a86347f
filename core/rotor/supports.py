"""Bearings and their pedestals, as the shaft feels them."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from .parts import Bearing, Pedestal, Rotor, same_place


@dataclass(frozen=True)
class Support:
    """The bearings at one z."""

    z: float
    bearings: tuple[Bearing, ...]
    pedestal: Pedestal | None

    def matrices(self, spin: Reals) -> tuple[Reals, Reals]:
        """Stiffness and damping of the bearings together, 2 × 2 at each spin in rad/s."""
        stiffness, damping = np.sum([b.matrices(spin * (30 / np.pi)) for b in self.bearings], 0)
        return stiffness, damping

    def impedance(self, s: Vectors, spin: Reals) -> tuple[Vectors, Vectors | float]:
        """Force per shaft deflection, and the log of the determinant that clears it of poles."""
        film = self._film(s, spin)
        if self.pedestal is None:
            return film, 0.0
        base = _base(self.pedestal, s)
        inverse, determinant = _inverted(film + base)
        return film @ inverse @ base, np.log(determinant)

    def pedestal_motion(self, s: Vectors, spin: Reals) -> Vectors:
        """The pedestal's deflection per shaft deflection."""
        film = self._film(s, spin)
        if self.pedestal is None:
            return np.zeros_like(film)
        return _inverted(film + _base(self.pedestal, s))[0] @ film

    def _film(self, s: Vectors, spin: Reals) -> Vectors:
        stiffness, damping = self.matrices(spin)
        return stiffness + s[:, None, None] * damping


def supports_of(rotor: Rotor) -> list[Support]:
    groups: list[list[Bearing]] = []
    for bearing in sorted(rotor.bearings, key=lambda each: each.z):
        if not groups or not same_place(groups[-1][0].z, bearing.z):
            groups.append([])
        groups[-1].append(bearing)
    return [
        Support(
            group[0].z,
            tuple(group),
            next((p for p in rotor.pedestals if same_place(p.z, group[0].z)), None),
        )
        for group in groups
    ]


def _base(pedestal: Pedestal, s: Vectors) -> Vectors:
    base = np.zeros((len(s), 2, 2), complex)
    base[:, 0, 0] = pedestal.kxx + s * (pedestal.cxx + s * pedestal.mass)
    base[:, 1, 1] = pedestal.kyy + s * (pedestal.cyy + s * pedestal.mass)
    return base


def _inverted(matrix: Vectors) -> tuple[Vectors, Vectors]:
    (a, b), (c, d) = matrix.transpose(1, 2, 0)
    determinant = a * d - b * c
    determinant = np.where(determinant == 0, 1e-16 * np.abs(matrix).max() ** 2 + 1e-30, determinant)
    return (np.array([[d, -b], [-c, a]]) / determinant).transpose(2, 0, 1), determinant
