"""Units of weight and vibration. Inside, everything is SI and zero-to-peak."""

import math
import re
import unicodedata
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from .errors import InputError

__all__ = ["Quantity", "Unit"]

STANDARD_GRAVITY = 9.80665
_OUNCE = 0.028349523125
_INCH = 0.0254


class Quantity(Enum):
    MASS = "mass"
    UNBALANCE = "unbalance"
    DISPLACEMENT = "displacement"
    VELOCITY = "velocity"
    ACCELERATION = "acceleration"
    VOLTAGE = "voltage"
    RAW = "raw"
    """A recording's own numbers, of no stated unit."""

    @property
    def is_weight(self) -> bool:
        return self in (Quantity.MASS, Quantity.UNBALANCE)

    @property
    def is_motion(self) -> bool:
        return self in MOTIONS


MOTIONS = (Quantity.DISPLACEMENT, Quantity.VELOCITY, Quantity.ACCELERATION)
"""Each is the derivative of the one before."""

AMPLITUDES = {"": 1.0, "pk": 1.0, "pp": 0.5, "rms": math.sqrt(2)}
"""Zero-to-peak value of a sine whose amplitude, stated this way, is 1."""

_SI = {
    Quantity.MASS: {"g": 1e-3, "kg": 1.0, "mg": 1e-6, "oz": _OUNCE, "lb": 16 * _OUNCE},
    Quantity.UNBALANCE: {
        "g*mm": 1e-6,
        "g*cm": 1e-5,
        "g*m": 1e-3,
        "kg*mm": 1e-3,
        "kg*cm": 1e-2,
        "kg*m": 1.0,
        "mg*mm": 1e-9,
        "g*in": 1e-3 * _INCH,
        "oz*in": _OUNCE * _INCH,
        "lb*in": 16 * _OUNCE * _INCH,
    },
    Quantity.VELOCITY: {"mm/s": 1e-3, "in/s": _INCH, "m/s": 1.0, "cm/s": 1e-2, "um/s": 1e-6},
    Quantity.DISPLACEMENT: {"um": 1e-6, "mil": _INCH / 1000, "mm": 1e-3, "m": 1.0, "in": _INCH},
    Quantity.ACCELERATION: {"m/s2": 1.0, "gn": STANDARD_GRAVITY, "mm/s2": 1e-3, "in/s2": _INCH},
    Quantity.VOLTAGE: {"V": 1.0, "mV": 1e-3},
    Quantity.RAW: {"raw": 1.0},
}
_QUANTITIES = {symbol: quantity for quantity, table in _SI.items() for symbol in table}
_SPELLINGS = {symbol.lower().replace("*", ""): symbol for symbol in _QUANTITIES} | {
    "gram": "g",
    "grams": "g",
    "gr": "g",
    "ounce": "oz",
    "ounces": "oz",
    "lbs": "lb",
    "mils": "mil",
    "micron": "um",
    "microns": "um",
    "ips": "in/s",
    "inch": "in",
    "volt": "V",
    "volts": "V",
    "counts": "raw",
}
del _SPELLINGS["gm"]  # gram to some and gram-metre to others: a thousandfold risk
_AMPLITUDE = re.compile(
    r"[\s,_]*(?:(?P<rms>r\.?m\.?s\.?)"
    r"|(?P<pp>pp|p-p|pk-?pk|peak[- ]?(?:to[- ])?peak)"
    r"|(?P<pk>0-pk?|0-peak|pk|peak))$"
)


@dataclass(frozen=True)
class Unit:
    """A unit such as `g*mm` or `mm/s`, and for vibration how its amplitude is stated."""

    symbol: str
    amplitude: str = ""
    """`pk`, `pp`, `rms`, or empty where the user did not say; that counts as peak."""

    def __post_init__(self) -> None:
        if self.symbol not in _QUANTITIES or self.amplitude not in AMPLITUDES:
            raise InputError(f'"{self.name}" is not a known unit.')

    @cached_property
    def quantity(self) -> Quantity:
        return _QUANTITIES[self.symbol]

    @cached_property
    def si(self) -> float:
        """One of this unit in SI, zero-to-peak."""
        return _SI[self.quantity][self.symbol] * AMPLITUDES[self.amplitude]

    @property
    def name(self) -> str:
        """As files and JSON spell it."""
        return f"{self.symbol} {self.amplitude}".strip()

    @cached_property
    def label(self) -> str:
        """As a screen shows it."""
        return self.name.replace("um", "µm").replace("*", "·").replace("s2", "s²")


def units_of(*quantities: Quantity) -> list[Unit]:
    return [Unit(symbol) for quantity in quantities for symbol in _SI[quantity]]


def parse_unit(text: str) -> Unit | None:
    """The unit that `text` spells, in any letter case, or None."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("μ", "u").strip()
    amplitude = ""
    if (stated := _AMPLITUDE.search(plain)) and stated.start() > 0:
        amplitude, plain = stated.lastgroup or "", plain[: stated.start()]
    if re.fullmatch(r"g\s*[*·.×-]\s*m", plain):
        return Unit("g*m")
    key = re.sub(r"[\s*·⋅.×^-]", "", plain).replace("sec", "s")
    symbol = _SPELLINGS.get(key)
    if symbol == "g" and amplitude:
        symbol = "gn"  # no mass has a peak
    if symbol is None or (amplitude and _QUANTITIES[symbol].is_weight):
        return None
    return Unit(symbol, amplitude)


def rad_per_s(rpm: float) -> float:
    return rpm * math.pi / 30


def integrate(vector: complex, given: Quantity, wanted: Quantity, rpm: float) -> complex:
    """A 1X vector as another motion. Each integration divides by ω and adds 90° of lag."""
    steps = MOTIONS.index(given) - MOTIONS.index(wanted)
    return vector * (1j / rad_per_s(rpm)) ** steps


def figure(value: float, digits: int = 3) -> str:
    """`value` to `digits` significant figures, in plain decimals where that is short."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    value = float(f"{value:.{digits}g}") if abs(value) < 10**digits else value
    magnitude = math.floor(math.log10(abs(value)))
    if not -6 <= magnitude < 9:
        return f"{value:.{digits - 1}e}"
    return f"{value:.{max(0, digits - 1 - magnitude)}f}"


def amount(si_value: float, unit: Unit, digits: int = 3) -> str:
    """An SI value in `unit`, with the unit's label."""
    return f"{figure(si_value / unit.si, digits)} {unit.label}"


GRAM = Unit("g")
RAW = Unit("raw")
