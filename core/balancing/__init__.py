"""From runs to influence coefficients, and from those to a correction."""

from .borrowing import Borrowed, borrow
from .correction import Correction, solve
from .fitting import Drill, Fitting
from .grades import Tolerance
from .influence import Influence
from .job import Condition, Form, Goal, Job, Method, Plane, Point, Run, Sensor, Vibration
from .stored import StoredCoefficients, coefficients_of
from .tolerance import Verdict

__all__ = [
    "Borrowed",
    "Condition",
    "Correction",
    "Drill",
    "Fitting",
    "Form",
    "Goal",
    "Influence",
    "Job",
    "Method",
    "Plane",
    "Point",
    "Run",
    "Sensor",
    "StoredCoefficients",
    "Tolerance",
    "Verdict",
    "Vibration",
    "borrow",
    "coefficients_of",
    "solve",
]
