"""Overall velocity and its zone, after ISO 20816-3. The limits are known at second hand."""

import math

from .spectrum import Spectrum

BAND_HZ = (10.0, 1000.0)
CLASSES = {
    "15 to 300 kW, rigid": (1.4, 2.8, 4.5),
    "15 to 300 kW, flexible": (2.3, 4.5, 7.1),
    "over 300 kW, rigid": (2.3, 4.5, 7.1),
    "over 300 kW, flexible": (3.5, 7.1, 11.0),
}
"""The boundaries A/B, B/C and C/D, in mm/s RMS, by the machine's power and its support."""
ZONES = {
    "A": "as new",
    "B": "fit for long-term running",
    "C": "fit to run only until it can be mended",
    "D": "likely to cause damage",
}


def overall_velocity(velocity: Spectrum, rpm: float | None = None) -> float:
    """RMS over the standard's band, which starts at 2 Hz for a machine under 600 rpm."""
    lowest = 2.0 if rpm and rpm < 600 else BAND_HZ[0]
    return velocity.band(lowest, BAND_HZ[1]) / math.sqrt(2)


def zone(rms: float, machine_class: str) -> str:
    """`rms` is in m/s. A value on a boundary counts in the lower zone."""
    return "ABCD"[sum(round(1000 * rms, 9) > boundary for boundary in CLASSES[machine_class])]
