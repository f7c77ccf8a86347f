"""From runs to influence coefficients, and from those to a correction."""

from .borrowing import Borrowed, borrow
from .correction import Correction, solve
from .influence import Influence
from .job import Condition, Goal, Job, Plane, Point, Run, Sensor, Vibration
from .stored import StoredCoefficients, coefficients_of

__all__ = [
    "Borrowed",
    "Condition",
    "Correction",
    "Goal",
    "Influence",
    "Job",
    "Plane",
    "Point",
    "Run",
    "Sensor",
    "StoredCoefficients",
    "Vibration",
    "borrow",
    "coefficients_of",
    "solve",
]
