"""A rotor model of exact segments: its modes, criticals and response, and balancing with it."""

from .calibration import Carry
from .coefficients import with_model
from .criticals import critical_speeds
from .modes import Mode, Spectrum, Whirl, campbell, mode_shapes, modes_at
from .parts import (
    BalancePlane,
    Beam,
    Bearing,
    Bow,
    Direction,
    Disk,
    Eccentricity,
    Material,
    Pedestal,
    Probe,
    Rotor,
    Segment,
    Target,
    Unbalance,
)
from .steady import influence, response
from .tuning import Tuning, tune_to_criticals
from .validity import check

__all__ = [
    "BalancePlane",
    "Beam",
    "Bearing",
    "Bow",
    "Carry",
    "Direction",
    "Disk",
    "Eccentricity",
    "Material",
    "Mode",
    "Pedestal",
    "Probe",
    "Rotor",
    "Segment",
    "Spectrum",
    "Target",
    "Tuning",
    "Unbalance",
    "Whirl",
    "campbell",
    "check",
    "critical_speeds",
    "influence",
    "mode_shapes",
    "modes_at",
    "response",
    "tune_to_criticals",
    "with_model",
]
