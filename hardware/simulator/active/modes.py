"""One mode of a rotor, integrated through a run-up."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....core.active.samples import RunUp
from ....core.active.scenario import STEP_ANGLE
from ....core.arrays import Reals, Vectors

_CHUNK = 1024


@dataclass(frozen=True)
class Equation:
    """x'' + (damping + jΩg) x' + (stiffness + jαg) x = drive (Ω² + jα) exp(-jφ)"""

    stiffness: float
    damping: float
    gyroscopic: float = 0.0

    def fastest(self, speed: float) -> float:
        """A bound on how fast anything in it changes, in rad/s."""
        return max(speed, math.sqrt(self.stiffness) + self.gyroscopic * speed, self.damping)


class Motion:
    """The mode's motion under the drive that it is given, and under a constant one beside it.

    The equation is linear, so Runge-Kutta steps can be worked out ahead, many samples at once, as
    what each sample's state and drive add to the next. Only that recurrence waits for control.
    """

    def __init__(
        self, equation: Equation, run_up: RunUp, time_of: Callable[[Reals], Reals], own: complex
    ) -> None:
        self._equation, self._run_up, self._time_of, self._own = equation, run_up, time_of, own
        speed, e = run_up.start, equation
        # It has run steadily at the starting speed, or stood still.
        steady = e.stiffness - (1 - e.gyroscopic) * speed**2 - 1j * speed * e.damping
        x = own * speed**2 / steady
        self._state = self._twin = x, -1j * speed * x
        self._prepared, self._steps = 0, []

    def advance(self, added: Vectors) -> Vectors:
        """By one sample for each drive in `added`: x, x', and both again with nothing added."""
        while len(self._steps) < added.size:
            self._steps += self._prepare()
        steps = self._steps[: added.size]
        del self._steps[: added.size]
        (x, v), (y, w), own, states = self._state, self._twin, self._own, []
        for (a, b, c, d, e, f), drive in zip(steps, (added + own).tolist(), strict=True):
            x, v = a * x + b * v + c * drive, d * x + e * v + f * drive
            y, w = a * y + b * w + c * own, d * y + e * w + f * own
            states += x, v, y, w
        self._state, self._twin = (x, v), (y, w)
        return np.array(states, complex).reshape(-1, 4).T

    def _prepare(self) -> list[list[complex]]:
        times = self._time_of(np.arange(self._prepared, self._prepared + _CHUNK + 1.0))
        self._prepared += _CHUNK
        equation, run_up, spans = self._equation, self._run_up, np.diff(times)
        fastest = equation.fastest(run_up.speed(float(times[-1])))
        count = math.ceil(fastest * spans.max() / STEP_ANGLE)
        h, rise, spin = spans / count, run_up.acceleration, 1j * equation.gyroscopic
        stiffness = equation.stiffness + spin * rise

        def terms(at: Reals) -> tuple[Vectors, Vectors]:
            speed = run_up.speed(at)
            force = (speed**2 + 1j * rise) * np.exp(-1j * run_up.angle(at))
            return equation.damping + spin * speed, force

        def bend(x: Vectors, v: Vectors, damping: Vectors, force: Vectors) -> Vectors:
            result = -stiffness * x - damping * v
            result[2] += force
            return result

        # The three rows start from a unit x, a unit x' and a unit drive.
        x, v = np.zeros((2, 3, _CHUNK), complex)
        x[0] = v[1] = 1
        end = terms(times[:-1])
        for step in range(count):
            start, middle, end = end, *(terms(times[:-1] + (step + s) * h) for s in (0.5, 1.0))
            a1 = bend(x, v, *start)
            a2 = bend(x + h / 2 * v, v2 := v + h / 2 * a1, *middle)
            a3 = bend(x + h / 2 * v2, v3 := v + h / 2 * a2, *middle)
            a4 = bend(x + h * v3, v + h * a3, *end)
            x, v = x + h * (v + h / 6 * (a1 + a2 + a3)), v + h / 6 * (a1 + 2 * (a2 + a3) + a4)
        return np.vstack([x, v]).T.tolist()
