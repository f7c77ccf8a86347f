"""A machine as an instructor describes it, and the rotor that a seed makes of that.

Places along the shaft count from 0 at the first bearing to 1 at the second. The frame is that
of `rotor.py`.
"""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ...core.arrays import Reals, Vectors
from ...core.units import rad_per_s
from .faults import Fault
from .nameplate import Nameplate
from .rotor import Rotor

_TOLERANCE = 0.015
"""How far the criticals of two machines of one design lie from the drawing's."""
_GYRATION = 0.3
"""Of a rigid rotor with its pedestals, in spans."""
_UNEQUAL_PEDESTALS = 0.12
_BEYOND_BEARINGS = 0.12
"""Where a bending mode's end nodes lie, in spans, as the bearings give way."""
_DIRECTIONS = {"horizontal": (1.0, 0.0), "vertical": (0.0, 1.0), "axial": (0.4, 0.4)}
"""How much of the horizontal and the vertical motion a pickup sees."""


class Presence(Enum):
    ALWAYS = "always"
    HOT = "hot"
    """A thermal bow."""
    SHIFTING = "shifting"
    """Parts that settle at another angle after each start."""


@dataclass(frozen=True)
class HeavySpot:
    station: int
    least: float
    most: float
    """In kg·m."""
    degrees: float | None = None
    """Against rotation. With none, the seed decides."""
    presence: Presence = Presence.ALWAYS


@dataclass(frozen=True)
class Design:
    nameplate: Nameplate
    stations: tuple[float, ...]
    """The planes' places, and then those of any unbalance that lies in no plane."""
    spots: tuple[tuple[float, str], ...]
    """Each pickup's place and direction."""
    criticals_rpm: tuple[float, ...]
    """Horizontal. A rigid rotor has two: it bounces, and it rocks."""
    heavy_spots: tuple[HeavySpot, ...]
    moving_mass: float
    flexible: bool = False
    vertical_ratio: float = 1.3
    damping: float = 0.06
    scatter: float = 0.001
    """The standard deviation of the criticals from one start to the next, as a share."""
    fault: Fault = Fault.NONE
    probes: bool = False
    """Whether vibration is the shaft's displacement, and not the bearings' velocity."""
    runout: float = 0.0
    trip: float = np.inf
    """The 1X at which the machine's protection stops it, in SI."""

    @property
    def wanders(self) -> bool:
        """Whether it comes back from a stop as another machine."""
        shifts = any(spot.presence is Presence.SHIFTING for spot in self.heavy_spots)
        return shifts or self.scatter >= 0.02

    def rotor(self, random: np.random.Generator) -> Rotor:
        count = len(self.criticals_rpm)
        horizontal = np.array([rad_per_s(rpm) for rpm in self.criticals_rpm])
        horizontal *= 1 + random.uniform(-_TOLERANCE, _TOLERANCE, count)
        skew = random.uniform(-_UNEQUAL_PEDESTALS, _UNEQUAL_PEDESTALS)
        at_stations = self._shapes(np.array(self.stations), skew)
        at_spots = self._shapes(np.array([place for place, _ in self.spots]), skew)
        seen = np.array([_DIRECTIONS[direction] for _, direction in self.spots]).T
        return Rotor(
            frequencies=np.r_[horizontal, self.vertical_ratio * horizontal],
            damping=self.damping * random.uniform(0.9, 1.1, 2 * count),
            forcing=np.vstack([at_stations, -1j * at_stations]),
            shapes=np.vstack([at_spots * share for share in seen]),
            unbalance=self.drawn(Presence.ALWAYS, random),
            thermal_bow=self.drawn(Presence.HOT, random),
        )

    def drawn(self, presence: Presence, random: np.random.Generator) -> Vectors:
        """The unbalance of this kind at each station."""
        unbalance = np.zeros(len(self.stations), dtype=complex)
        for spot in self.heavy_spots:
            if spot.presence is presence:
                size, anywhere = random.uniform(spot.least, spot.most), random.uniform(0, 360)
                degrees = anywhere if spot.degrees is None else spot.degrees
                unbalance[spot.station] += size * np.exp(-1j * np.radians(degrees))
        return unbalance

    def _shapes(self, places: Reals, skew: float) -> Reals:
        """Mass-normalised modes, one a row."""
        if self.flexible:
            along = (places + _BEYOND_BEARINGS) / (1 + 2 * _BEYOND_BEARINGS)
            waves = np.arange(1, len(self.criticals_rpm) + 1)
            return np.sqrt(2 / self.moving_mass) * np.sin(np.pi * np.outer(waves, along))
        mixing = np.array([[np.cos(skew), np.sin(skew)], [-np.sin(skew), np.cos(skew)]])
        pure = np.array([np.ones_like(places), (places - 0.5) / _GYRATION])
        return mixing @ pure / np.sqrt(self.moving_mass)
