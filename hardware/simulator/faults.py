"""What can be wrong with the simulated machine besides its unbalance."""

from dataclasses import replace
from enum import Enum

import numpy as np

from ...core.arrays import Reals
from ...core.units import rad_per_s
from .rotor import SERVICE_RPM, Rotor

BOW = 45e-6
"""In m, as the rotor's centre of mass is carried off the bearings' line."""


class Fault(Enum):
    NONE = "no fault"
    MISALIGNMENT = "misalignment"
    LOOSENESS = "looseness"
    RUB = "rub"
    WHIRL = "oil whirl"
    RESONANCE = "resonance"
    BOW = "bow"
    WARMING = "warming up"
    NEIGHBOUR = "neighbour"


_ORDERS = {
    Fault.MISALIGNMENT: {2: 9.0, 3: 1.2},
    Fault.LOOSENESS: {0.5: 3.0, 1.5: 1.5, 2: 5.0, 3: 4.5, 4: 3.5, 5: 3.0, 6: 2.5},
    Fault.RUB: {2: 1.5, 3: 8.0},
    Fault.WHIRL: {0.44: 7.0},
}
"""Velocity in mm/s at service speed, by order."""
_NEIGHBOUR_SPEED, _NEIGHBOUR_MM_S = 1.08, 4.0
_WARMING_SECONDS, _WARMING_BOWS = 10.0, 4.0


def with_fault(rotor: Rotor, fault: Fault, random: np.random.Generator) -> Rotor:
    """The rotor as it is for one start."""
    if fault is Fault.LOOSENESS:
        return replace(
            rotor,
            frequencies=rotor.frequencies
            * np.exp(0.1 * random.normal(size=rotor.frequencies.size)),
        )
    if fault is Fault.RESONANCE:
        first = np.arange(rotor.frequencies.size) == 0
        frequencies = np.where(first, rad_per_s(SERVICE_RPM), rotor.frequencies)
        return replace(rotor, frequencies=frequencies, damping=np.where(first, 0.04, rotor.damping))
    return rotor


def warmth(fault: Fault, running_seconds: float) -> float:
    """How many of its thermal bows the rotor has gained since it was started."""
    return (
        _WARMING_BOWS * (1 - np.exp(-running_seconds / _WARMING_SECONDS))
        if fault is Fault.WARMING
        else 0.0
    )


def extra_motion(
    fault: Fault, time: Reals, angle: Reals, speed: Reals, service: float
) -> tuple[Reals, Reals]:
    """The acceleration and displacement that the fault adds at a horizontal spot.

    `service` is the machine's usual speed, in rad/s.
    """
    lines = [
        (order * angle + order, order * speed, size * (speed / service) ** 2)
        for order, size in _ORDERS.get(fault, {}).items()
    ]
    if fault is Fault.NEIGHBOUR:
        other = np.full_like(time, _NEIGHBOUR_SPEED * service)
        lines.append((other * time, other, np.full_like(time, _NEIGHBOUR_MM_S)))
    acceleration, displacement = np.zeros_like(time), np.zeros_like(time)
    for phase, rate, mm_s in lines:
        acceleration -= mm_s / 1000 * rate * np.sin(phase)
        displacement += mm_s / 1000 / np.maximum(rate, 1.0) * np.sin(phase)
    return acceleration, displacement
