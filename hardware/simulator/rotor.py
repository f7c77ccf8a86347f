"""The simulated rotor: a rigid fan rotor on two flexible pedestals.

The physics has its own frame, so that it checks the product's conventions and does not repeat
them: the rotor turns from +x (horizontal) towards +y, and an unbalance's angle counts from the
reference mark in that same sense.
"""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Reals, Vectors

ROTOR_MASS = 120.0
RADIUS = 0.15
SERVICE_RPM = 1480.0
PLANES = ("Drive end", "Free end")
SPOTS = ("Bearing 1 H", "Bearing 2 H", "Bearing 1 V", "Bearing 2 V")
"""Where a pickup can be put: horizontally or vertically on either bearing."""

MOVING_MASS = 200.0
_BEARINGS = np.array([-0.4, 0.4])


@dataclass(frozen=True)
class Rotor:
    """Mass-normalised modes, one a row, and what drives them. Unbalances are in kg·m."""

    frequencies: Reals
    damping: Reals
    forcing: Vectors
    """Mode by plane: the modal force is the real part of this times the rotating force."""
    shapes: Reals
    """Mode by spot."""
    unbalance: Vectors
    thermal_bow: Vectors
    """The unbalance that each plane gains when the rotor is hot."""

    def carrying(self, weights: Vectors, bows: float) -> Vectors:
        """All its unbalance. There may be more places for that than there are planes."""
        spare = self.unbalance.size - weights.size
        return self.unbalance + bows * self.thermal_bow + np.r_[weights, np.zeros(spare)]

    def velocity(self, unbalance: Vectors, rpm: float) -> Vectors:
        """The steady velocity at each spot: the real part of this times exp(j · shaft angle)."""
        speed = rpm * np.pi / 30
        stiffness = self.frequencies**2 - speed**2 + 2j * self.damping * self.frequencies * speed
        return 1j * speed**3 * ((self.forcing @ unbalance) / stiffness) @ self.shapes


def fan_rotor(random: np.random.Generator) -> Rotor:
    """A fan that runs above its first resonance, with unequal pedestals that couple the planes."""
    inertia = MOVING_MASS * random.uniform(0.14, 0.16) ** 2
    planes = np.array([-0.25, 0.25]) + random.uniform(-0.03, 0.03, 2)
    root_mass = np.sqrt([MOVING_MASS, inertia])
    at_bearings = np.column_stack([np.ones(2), _BEARINGS]) / root_mass
    at_planes = np.column_stack([np.ones(2), planes]) / root_mass
    frequencies, forcing, shapes = [], [], []
    for axis, (slowest, fastest) in enumerate([(900, 1020), (2000, 2300)]):
        bounce = random.uniform(slowest, fastest) * np.pi / 30
        springs = MOVING_MASS * bounce**2 * (0.5 + np.array([1, -1]) * random.uniform(-0.1, 0.1))
        squares, modes = np.linalg.eigh(at_bearings.T @ (springs[:, None] * at_bearings))
        frequencies.append(np.sqrt(squares))
        forcing.append((at_planes @ modes).T * (1, -1j)[axis])
        shapes.append(np.kron(np.eye(2)[axis], (at_bearings @ modes).T))

    def anywhere(least: float, most: float) -> Vectors:
        grams = random.uniform(least, most, 2)
        return grams / 1000 * RADIUS * np.exp(2j * np.pi * random.random(2))

    return Rotor(
        frequencies=np.concatenate(frequencies),
        damping=random.uniform(0.05, 0.08, 4),
        forcing=np.concatenate(forcing).astype(complex),
        shapes=np.concatenate(shapes),
        unbalance=anywhere(12, 24),
        thermal_bow=anywhere(2, 4),
    )
