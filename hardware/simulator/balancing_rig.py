"""A rigid part on the two supports of a simulated balancing machine.

It keeps the simulator's own frame: angles count with rotation, and lengths from the left support.
"""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Reals, Vectors
from ...core.production.machine import Bearings
from ...core.production.rotor_type import Dimensions, RotorType
from .rotor import Rotor

SPRINGS = {Bearings.SOFT: np.array([2600.0, 3000.0]), Bearings.HARD: np.array([6.4e6, 5.6e6])}
"""Of each support, in N/m."""
_DAMPING = {Bearings.SOFT: 0.2, Bearings.HARD: 0.02}
_CARRIAGE_MASS = 5.0
_USUAL_SIZE = Dimensions(0.1, 0.2, 0.1)
_AS_MADE, _TOOLING, _SEATING = (3.0, 12.0), (1.5, 2.5), 0.02
"""In permissible unbalances: a new part's, the tooling's, and how each loading scatters."""


class Rig:
    """One rotor type on the machine. Its modes are driven by what each support bears."""

    def __init__(self, bearings: Bearings, rotor: RotorType, seed: int) -> None:
        self.rotor_type, self._seed = rotor, seed
        size = rotor.dimensions or _USUAL_SIZE
        self._span, self._limits = size.span, np.array(rotor.permissible)
        self._planes = np.array([size.a, size.a + size.b])[: len(rotor.planes)]
        self._centre = self._planes.mean() if rotor.mass_centre is None else rotor.mass_centre
        gyration = np.hypot(size.b, max(plane.radius for plane in rotor.planes)) / 2
        sway, tilt = self._shares([self._centre])[:, 0], np.array([-1, 1]) / self._span
        masses = rotor.mass * (np.outer(sway, sway) + gyration**2 * np.outer(tilt, tilt))
        root = np.linalg.inv(np.linalg.cholesky(masses + _CARRIAGE_MASS * np.eye(2)))
        squares, modes = np.linalg.eigh(root @ np.diag(SPRINGS[bearings]) @ root.T)
        shapes, nothing = modes.T @ root, np.zeros(2, dtype=complex)
        self.modes = Rotor(
            np.sqrt(squares), np.full(2, _DAMPING[bearings]), shapes + 0j, shapes, nothing, nothing
        )

    def as_made(self, part: int) -> Vectors:
        """Each plane's unbalance in the part of this number."""
        random = np.random.default_rng([self._seed, 0, part])
        return self._limits * _anywhere(random, _AS_MADE, self._limits.size)

    def loads(self, unbalances: Vectors, turn: float, random: np.random.Generator) -> Vectors:
        """What each support bears of a part that is turned by `turn` in its tooling."""
        rotor = self.rotor_type
        seating = _SEATING * self._limits * (random.normal(size=(self._limits.size, 2)) @ [1, 1j])
        part = self._shares(self._planes) @ (unbalances + seating)
        if rotor.key:
            place = self._planes[0] + rotor.key.offset * (self._planes.size - 1)
            part -= self._shares([place])[:, 0] * np.conj(rotor.key.unbalance)
        if rotor.indexing is None:
            return part
        # An eccentric seat carries the part's whole mass off centre; the arbor has its own too.
        eccentric, arbor = _anywhere(np.random.default_rng([self._seed, 1]), _TOOLING, 2)
        tooling = self._shares([self._centre, self._planes[0]]) @ (
            self._limits.sum() * np.array([eccentric, arbor / 4])
        )
        turned = np.exp(1j * turn)
        return part + tooling / turned if rotor.indexing.mark_on_part else part * turned + tooling

    def heaviest_loads(self) -> Vectors:
        """About the most that a part, its tooling and a trial weight put on each support."""
        key = abs(self.rotor_type.key.unbalance) if self.rotor_type.key else 0.0
        return np.abs(self._shares(self._planes)) @ (30 * self._limits + key)

    def _shares(self, places: Sequence[float] | Reals) -> Reals:
        """Support by place, from the moments about the other support."""
        return np.array([self._span - np.asarray(places), places]) / self._span


def _anywhere(random: np.random.Generator, sizes: tuple[float, float], count: int) -> Vectors:
    return random.uniform(*sizes, count) * np.exp(2j * np.pi * random.random(count))
