"""Balancing during acceleration: estimators, control laws and fail-safes."""

from .adaptive import Adaptive, AdaptiveSettings, Schedule
from .control import Controller
from .estimator import Estimator
from .rigid import RigidBody
from .rings import Rings
from .samples import Encoder, RunUp, Samples
from .scheduled import GainScheduled, InfluenceSettings
from .table import CoefficientTable, TrialRunUp, build_table
from .turns import TurnMeter

__all__ = [
    "Adaptive",
    "AdaptiveSettings",
    "CoefficientTable",
    "Controller",
    "Encoder",
    "Estimator",
    "GainScheduled",
    "InfluenceSettings",
    "RigidBody",
    "Rings",
    "RunUp",
    "Samples",
    "Schedule",
    "TrialRunUp",
    "TurnMeter",
    "build_table",
]
