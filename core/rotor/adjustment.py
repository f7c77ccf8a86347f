"""The ways in which a real rotor differs from its model, and how far it usually does."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Reals
from .parts import DAMPINGS, STIFFNESSES, Bearing, Coefficient, Rotor, same_place
from .supports import supports_of

COMMON, SHAFT, SUPPORTS, ANISOTROPY, DAMPING, DRAG, FILM = range(7)
"""The first of an adjustment's numbers. One more follows for each support's own stiffness."""
_SPREADS = (0.08, 0.05, 0.15, 0.08, 0.7, 0.03, 0.05)
"""Standard deviations: of the logs of five factors, and of two added damping ratios."""
_OWN_SPREAD, _MOST_OWN = 0.1, 6


@dataclass(frozen=True)
class Adjustable:
    """An adjustment is an array of steps, each in its own usual standard deviations."""

    rotor: Rotor
    spin: float
    """The speed, in rad/s, at which added damping has its stated ratio."""

    @property
    def spreads(self) -> Reals:
        supports = len(supports_of(self.rotor))
        return np.array([*_SPREADS, *[_OWN_SPREAD] * (supports * (1 < supports <= _MOST_OWN))])

    def adjusted(self, steps: Reals) -> Rotor:
        rotor, by = self.rotor, steps * self.spreads
        material = replace(
            rotor.material,
            youngs_modulus=rotor.material.youngs_modulus * float(np.exp(by[COMMON] + by[SHAFT])),
            external_damping=rotor.material.external_damping * float(np.exp(by[DAMPING]))
            + 2 * self.spin * max(float(by[DRAG]), 0),
        )
        bearings = tuple(self._support(each, by) for each in rotor.bearings)
        pedestals = tuple(self._support(each, by) for each in rotor.pedestals)
        return replace(rotor, material=material, bearings=bearings, pedestals=pedestals)

    def support_factor(self, z: float, steps: Reals) -> float:
        return float(np.exp(self._stiffer(z, steps * self.spreads)))

    def _stiffer(self, z: float, by: Reals) -> float:
        own = zip(supports_of(self.rotor), by[len(_SPREADS) :], strict=False)
        return by[COMMON] + by[SUPPORTS] + sum(step for at, step in own if same_place(at.z, z))

    def _support(self, part: Any, by: Reals) -> Any:  # noqa: ANN401
        stiffer, lean = self._stiffer(part.z, by), by[ANISOTROPY] / 2
        logs = dict(zip(STIFFNESSES, stiffer + np.array([-lean, 0, 0, lean]), strict=True))
        logs |= dict.fromkeys(DAMPINGS, float(by[DAMPING]))
        values = {
            key: _scaled(getattr(part, key), np.exp(log), 1e20 if key in STIFFNESSES else 1e12)
            for key, log in logs.items()
            if hasattr(part, key)
        }
        if isinstance(part, Bearing) and not np.any([np.any(values[key]) for key in DAMPINGS]):
            # No factor can damp a bearing that was given no damping.
            seconds = 2 * max(by[FILM], 0) / self.spin
            for key in ("xx", "yy"):
                values[f"c{key}"] = _scaled(np.abs(values[f"k{key}"]), seconds, 1e12)
        return replace(part, **values)


@dataclass(frozen=True)
class Belief:
    """A model and the doubt about it."""

    family: Adjustable
    steps: Reals
    axes: Reals
    """Each row is one standard deviation of the steps, independent of the other rows."""

    @staticmethod
    def untuned(rotor: Rotor, spin: float) -> "Belief":
        family = Adjustable(rotor, spin)
        return Belief(family, np.zeros(len(family.spreads)), np.eye(len(family.spreads)))

    @property
    def rotor(self) -> Rotor:
        return self.family.adjusted(self.steps) if self.steps.any() else self.family.rotor

    def variants(self) -> list[Rotor]:
        """Two rotors for each axis, a standard deviation to either side."""
        return [self.family.adjusted(self.steps + step) for step in (*self.axes, *-self.axes)]


def _scaled(value: Coefficient | Reals, factor: float, most: float) -> Coefficient:
    scaled = np.clip(np.multiply(value, factor), -most, most).tolist()
    return tuple(scaled) if isinstance(scaled, list) else scaled
