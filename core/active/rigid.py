"""Zhou and Shi's rigid rotor: what is known of it, what is estimated, and each mode's law.

Their eq. 1 is two complex equations. With r = Rx + jRz, s = -ψ + jθ, unbalance U = m(x + jz), its
moment M = Uy, and F = (Ω² + jα) exp(-jφ):

    r'' + (2c/m) r' + (2k/m) r = F ΣU / m
    s'' + (cL²/2It + jΩ Ip/It) s' + (kL²/2It + jα Ip/It) s = F ΣM / It

The axis at y is displaced by r + ys. From x towards z is against rotation, as everywhere else.
"""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class RigidBody:
    """A rotor midway between two like bearings, and its balancer's plane."""

    mass: float
    diametral_inertia: float
    polar_inertia: float
    length: float
    balancer_y: float

    @classmethod
    def cylinder(
        cls, length: float, radius: float, density: float, balancer_y: float
    ) -> "RigidBody":
        mass = density * math.pi * radius**2 * length
        diametral = mass * (3 * radius**2 + length**2) / 12
        return cls(mass, diametral, mass * radius**2 / 2, length, balancer_y)

    @property
    def gyroscopic(self) -> float:
        return self.polar_inertia / self.diametral_inertia

    @property
    def support(self) -> tuple[float, float]:
        """What multiplies one bearing's stiffness or damping in each mode's equation."""
        return 2 / self.mass, self.length**2 / (2 * self.diametral_inertia)

    @property
    def inertias(self) -> tuple[float, float]:
        return self.mass, self.diametral_inertia

    @property
    def levers(self) -> tuple[float, float]:
        """What multiplies the balancer's unbalance in each mode's equation."""
        return 1.0, self.balancer_y

    def criticals(self, stiffness: float) -> tuple[float, float]:
        """The translational and conical criticals in rad/s. A disc has no conical one."""
        first, second = (stiffness * support for support in self.support)
        softening = 1 - self.gyroscopic
        return math.sqrt(first), math.sqrt(second / softening) if softening > 0 else math.inf


@dataclass(frozen=True)
class Parameters:
    """Each bearing's stiffness and damping, and the rotor's own unbalance and its moment."""

    stiffness: float
    damping: float
    unbalance: complex
    moment: complex

    @property
    def values(self) -> tuple[complex, complex, complex, complex]:
        return self.stiffness, self.damping, self.unbalance, self.moment

    @property
    def drives(self) -> tuple[complex, complex]:
        return self.unbalance, self.moment

    def laws(self, body: RigidBody) -> tuple[complex, complex]:
        """The balancer's unbalance that stills each mode: eqs. 7 and 8.

        In the middle plane it has no hold on the conical mode, and keeps to the first law.
        """
        second = self.moment / body.balancer_y if body.balancer_y else self.unbalance
        return -self.unbalance, -second
