"""A rotor model of exact segments: its modes, criticals and response, and balancing with it."""

from .criticals import critical_speeds
from .modes import Mode, Spectrum, campbell, mode_shapes, modes_at
from .parts import Rotor
from .steady import influence, response

__all__ = [
    "Mode",
    "Rotor",
    "Spectrum",
    "campbell",
    "critical_speeds",
    "influence",
    "mode_shapes",
    "modes_at",
    "response",
]
