"""The simulated signal chain: two accelerometers and an optical tachometer on a USB-6008."""

import numpy as np

from ...core.arrays import Reals
from ...core.signal import Transducer
from ...core.units import Unit

RATE_HZ = 3300.0
CHANNELS = 2
DELAYS = (101e-6, 202e-6)
"""One converter serves all inputs in turn, the tachometer first."""
ACCELEROMETER = Transducer(500.0, Unit("gn"))
PROBE = Transducer(7.87, Unit("um"))

_RANGE, _TACH_RANGE, _BITS = 2.0, 10.0, 12
_NOISE, _HUM, _MAINS_HZ = 0.003, 0.003, 50.0
_MARK_WIDTH, _PULSE_VOLTS = 0.06, 4.6


def volts_of(pickup: Transducer, motion: Reals) -> Reals:
    return motion / pickup.unit.si * pickup.sensitivity / 1000


class Sampler:
    """Each method takes one more instant than it gives samples."""

    def __init__(self, random: np.random.Generator) -> None:
        self._random = random
        self._offsets = random.uniform(-0.03, 0.03, (CHANNELS, 1))
        self._hum_phases = random.uniform(0, 2 * np.pi, (CHANNELS, 1))

    def vibration(self, time: Reals, volts: Reals) -> Reals:
        late = np.array(DELAYS)[:, None] * RATE_HZ
        volts = (1 - late) * volts[:, :-1] + late * volts[:, 1:]
        hum = _HUM * np.sin(2 * np.pi * _MAINS_HZ * time[:-1] + self._hum_phases)
        noise = self._random.normal(0, _NOISE, volts.shape)
        return _converted(volts + self._offsets + hum + noise, _RANGE)

    def tach(self, angle: Reals) -> Reals:
        """High from the moment at which the mark points along +x."""
        sees_mark = angle[:-1] / (2 * np.pi) % 1 < _MARK_WIDTH
        noise = self._random.normal(0, 0.01, sees_mark.size)
        return _converted(0.1 + _PULSE_VOLTS * sees_mark + noise, _TACH_RANGE)


def _converted(volts: Reals, full_scale: float) -> Reals:
    step = 2 * full_scale / 2**_BITS
    return np.clip(np.round(volts / step) * step, -full_scale, full_scale - step)
