"""Key compensation, by the half-key convention (after ISO 21940-32)."""

from dataclasses import dataclass
from enum import Enum

from ..angles import polar
from ..balancing.fitting import STEEL
from ..errors import InputError


class Keyway(Enum):
    """The part as it is spun."""

    EMPTY_SHAFT = "empty shaft keyway"
    EMPTY_BORE = "empty bore keyway"
    FULL_KEY = "full key in shaft"


@dataclass(frozen=True)
class Key:
    """Lengths are in m. Half of its height lies in the shaft, and half in the hub."""

    keyway: Keyway = Keyway.EMPTY_SHAFT
    width: float = 0.014
    height: float = 0.009
    length: float = 0.08
    shaft_diameter: float = 0.05
    angle_deg: float = 0.0
    """From the reference mark, against rotation."""
    offset: float = 0.0
    """Of its middle from the first plane, towards the second."""
    density: float = STEEL

    def __post_init__(self) -> None:
        if max(self.width, self.height) >= self.shaft_diameter:
            raise InputError("The key is as large as its shaft. Check its sizes, which are in mm.")

    @property
    def unbalance(self) -> complex:
        """What the part would gain, in kg·m, if it carried just its own half of the key."""
        mass = self.density * self.width * self.height / 2 * self.length
        side = -1 if self.keyway is Keyway.EMPTY_SHAFT else 1
        half = polar(mass * (self.shaft_diameter / 2 + side * self.height / 4), self.angle_deg)
        return -half if self.keyway is Keyway.FULL_KEY else half
