"""A balancing machine as the measurement sees it, and what it reads in one spin."""

from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import InputError
from ..signal import Tachometer

_SOFT_SPEED_TOLERANCE = 0.05


class Bearings(Enum):
    SOFT = "soft"
    """It runs above its supports' resonance, so its response depends on the rotor's inertia."""
    HARD = "hard"
    """It runs far below, so its supports feel the unbalance's force whatever the rotor."""


class Pickup(Enum):
    """In the order in which each gains a power of the speed."""

    FORCE = "force or displacement"
    VELOCITY = "velocity"
    ACCELERATION = "acceleration"


@dataclass(frozen=True)
class Encoder:
    """A quadrature encoder on two of the source's channels. The tachometer is its index."""

    channels: tuple[int, int] = (2, 3)
    lines: int = 90
    tool_deg: float = 0.0
    """Where corrections are made: from the tachometer's pickup, in the direction of rotation."""

    def __post_init__(self) -> None:
        if not 8 <= self.lines <= 10_000:
            raise InputError("An encoder must have from 8 to 10000 lines a turn.")


@dataclass(frozen=True)
class BalancingMachine:
    bearings: Bearings = Bearings.HARD
    pickup: Pickup = Pickup.FORCE
    channels: tuple[int, ...] = (0, 1)
    """The source's channel, from 0, for the left support and for the right, if it has one."""
    tachometer: Tachometer = field(default_factory=Tachometer)
    """Its edge is fixed by the first spin, as a flip would turn every later angle."""
    encoder: Encoder | None = None
    name: str = ""
    device: str = ""
    """What it was last read with. Another device may read the same signal as other numbers."""
    locked: bool = False

    def __post_init__(self) -> None:
        used = [*self.channels, *(self.encoder.channels if self.encoder else ())]
        if len(set(used)) < len(used):
            raise InputError("Two inputs are on the same channel. Give each its own.")
        if self.encoder and self.tachometer.pulses != 1:
            raise InputError("An encoder needs a tachometer with one pulse a turn as its index.")

    def require_speed(self, rpm: float, known_rpm: float) -> None:
        if self.bearings is Bearings.SOFT and abs(rpm / known_rpm - 1) > _SOFT_SPEED_TOLERANCE:
            raise InputError(
                f"It ran at {rpm:.0f} rpm, and its calibration at {known_rpm:.0f} rpm. A "
                "soft-bearing machine's calibration holds at one speed: spin it again at that."
            )

    def speed_factor(self, rpm: float, known_rpm: float) -> float:
        """How much more the same unbalance reads at `rpm` than at `known_rpm`."""
        power = list(Pickup).index(self.pickup) + 2 * (self.bearings is Bearings.HARD)
        return (rpm / known_rpm) ** power


@dataclass(frozen=True)
class Spin:
    """Each support's 1X, in the signal's own unit."""

    vectors: tuple[complex, ...]
    radius_95: tuple[float, ...]
    rpm: float

    def at(self, rpm: float, machine: BalancingMachine) -> tuple[Vectors, Reals]:
        """Vectors and radii as they would have been at a nearby speed."""
        factor = machine.speed_factor(rpm, self.rpm)
        return np.array(self.vectors) * factor, np.array(self.radius_95) * factor
