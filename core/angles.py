"""The one place that knows which way angles count.

Inside, a vibration is `amplitude * exp(j * lag)`: lag is the angle that the shaft turns from the
tachometer's reference edge to the next positive peak. A weight is `mass * exp(j * angle)`, its
angle counted from the reference mark against rotation. So moving a weight by +30° moves its effect
by +30°, and vibration is linear in weight.
"""

import cmath
import math
from dataclasses import dataclass
from enum import Enum

from .units import Unit, amount

__all__ = ["Conventions", "Phase", "Rotation", "Sense", "WeightAngles", "degrees_of", "polar"]


class Phase(Enum):
    LAG = "lag"
    LEAD = "lead"


class WeightAngles(Enum):
    AGAINST = "against"
    WITH = "with"


class Rotation(Enum):
    """As seen from the end at which the user stands. It affects drawings only."""

    CLOCKWISE = "clockwise"
    ANTICLOCKWISE = "anticlockwise"


def polar(size: float, degrees: float) -> complex:
    return cmath.rect(size, math.radians(degrees % 360))


def degrees_of(vector: complex) -> float:
    """The vector's angle, from 0 up to but not including 360."""
    degrees = math.degrees(cmath.phase(vector)) % 360 if vector else 0.0
    return 0.0 if degrees > 360 - 1e-9 else degrees


def angle_text(degrees: float, decimals: int = 1) -> str:
    return f"{round(degrees, decimals) % 360:.{decimals}f}"


@dataclass(frozen=True)
class Sense:
    """How the user counts one kind of angle."""

    reversed: bool
    """True where that is opposite to the inside convention."""
    caption: str

    def vector(self, size: float, degrees: float) -> complex:
        """The inside vector for what the user typed."""
        return polar(size, -degrees if self.reversed else degrees)

    def degrees(self, vector: complex) -> float:
        """The angle to show the user."""
        return degrees_of(vector.conjugate() if self.reversed else vector)

    def text(self, vector: complex, unit: Unit, decimals: int = 1) -> str:
        return f"{amount(abs(vector), unit)} at {angle_text(self.degrees(vector), decimals)}°"


@dataclass(frozen=True)
class Conventions:
    phase: Phase = Phase.LAG
    weight_angles: WeightAngles = WeightAngles.AGAINST
    rotation: Rotation = Rotation.CLOCKWISE

    @property
    def of_readings(self) -> Sense:
        return Sense(self.phase is Phase.LEAD, f"phase {self.phase.value}")

    @property
    def of_weights(self) -> Sense:
        return Sense(
            self.weight_angles is WeightAngles.WITH, f"angles {self.weight_angles.value} rotation"
        )

    def to_end_view(self, vector: complex) -> complex:
        """Where a vector lies on the rotor's end, as x + jy with the mark at the top."""
        return 1j * (vector if self.rotation is Rotation.CLOCKWISE else vector.conjugate())

    def from_end_view(self, place: complex) -> complex:
        vector = place / 1j
        return vector if self.rotation is Rotation.CLOCKWISE else vector.conjugate()
