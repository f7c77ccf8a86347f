"""The simulated machine in time: its drive, and its modes' response."""

import numpy as np

from ...core.arrays import Reals, Vectors
from .rotor import MOVING_MASS, Rotor

_ACCELERATION = 30.0
_APPROACH_SECONDS = 0.35
_DRAG, _FRICTION = 0.25, 14.0
_WANDER, _WANDER_SECONDS = 0.001, 2.0


class Drive:
    """A motor that runs up to `target` rad/s and wanders about it, or coasts down from it."""

    def __init__(self, random: np.random.Generator) -> None:
        self.target = 0.0
        self.speed = 0.0
        self._angle = random.uniform(0.5, 6.0)
        self._wander = 0.0
        self._random = random

    def advance(self, time: Reals) -> tuple[Reals, Reals, float]:
        """Angle and speed at each `time` from now, and the angular acceleration throughout."""
        seconds = float(time[-1])
        kept = np.exp(-seconds / _WANDER_SECONDS)
        self._wander = kept * self._wander + _WANDER * np.sqrt(1 - kept**2) * self._random.normal()
        coasting = -(_FRICTION + _DRAG * self.speed)
        wanted = (self.target * (1 + self._wander) - self.speed) / _APPROACH_SECONDS
        rate = float(np.clip(wanted, coasting, _ACCELERATION)) if self.target else coasting
        stops = self.speed + rate * seconds <= 0
        rate = -self.speed / seconds if stops else rate
        speed = self.speed + rate * time
        angle = self._angle + self.speed * time + rate * time**2 / 2
        self.speed, self._angle = 0.0 if stops else float(speed[-1]), angle[-1]
        return angle, speed, rate


class Modes:
    """Integrates η'' + 2ζωη' + ω²η = f, so that passing a resonance leaves real transients."""

    def __init__(self, count: int) -> None:
        self._state = np.zeros(count, dtype=complex)

    def respond(
        self, rotor: Rotor, time: Reals, forces: Vectors, bow: Vectors
    ) -> tuple[Reals, Reals]:
        """Acceleration and displacement at each spot and `time` from now.

        `forces` are each plane's, as x + jy. A `bow` pulls through the springs.
        """
        frequency, damping = rotor.frequencies[:, None], rotor.damping[:, None]
        pole = frequency * (-damping + 1j * np.sqrt(1 - damping**2))
        force = np.real(
            rotor.forcing @ forces
            + frequency**2 * np.outer(rotor.forcing.mean(axis=1), MOVING_MASS * bow)
        )
        # With q' = pole q + f, η is Im(q) / Im(pole), and q is a running integral.
        integrand = force * np.exp(-pole * time)
        steps = (integrand[:, 1:] + integrand[:, :-1]) * np.diff(time) / 2
        state = np.cumsum(np.column_stack([self._state, steps]), axis=1) * np.exp(pole * time)
        self._state = state[:, -1]
        acceleration = force + (pole**2 * state).imag / pole.imag
        return rotor.shapes.T @ acceleration, rotor.shapes.T @ (np.imag(state) / pole.imag)
