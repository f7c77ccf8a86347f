"""From runs to influence coefficients, and from those to a correction."""

from .correction import Correction, solve
from .influence import Influence
from .job import Condition, Goal, Job, Plane, Point, Run, Sensor, Vibration

__all__ = [
    "Condition",
    "Correction",
    "Goal",
    "Influence",
    "Job",
    "Plane",
    "Point",
    "Run",
    "Sensor",
    "Vibration",
    "solve",
]
