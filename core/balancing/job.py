"""A balancing job: the machine's planes and points, and the runs made on it.

Weights are in kg, or kg·m where the plane's unit is an unbalance. Vibrations are in SI,
zero-to-peak. Both follow the inside convention of `core.angles`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

import numpy as np

from ..angles import Conventions
from ..arrays import Reals, Vectors
from ..signal import Tachometer, Transducer
from ..units import GRAM, Quantity, Unit
from .fitting import Fitting
from .grades import Tolerance


@dataclass(frozen=True)
class Plane:
    name: str
    unit: Unit = GRAM
    radius: float | None = None
    max_weight: float | None = None
    """The largest correction. Zero drops the plane, though its trial runs still count."""
    fitting: Fitting = field(default_factory=Fitting)

    def unbalance(self, weight: complex) -> complex | None:
        """A weight of this plane in kg·m, or None where that needs a radius."""
        if self.unit.quantity is Quantity.UNBALANCE:
            return weight
        return weight * self.radius if self.radius else None


@dataclass(frozen=True)
class Sensor:
    """A place where vibration is read. Sensors that share a `channel` are one pickup, moved."""

    name: str
    unit: Unit
    channel: int | None = None
    """Which of the source's vibration channels, from 0."""
    transducer: Transducer | None = None


@dataclass(frozen=True)
class Condition:
    """A speed, a load, hot or cold. A job with only one may leave it unnamed."""

    name: str = ""
    rpm: float | None = None

    @staticmethod
    def named(name: str) -> "Condition":
        """A condition with the speed that its name states, as "1500 rpm, hot" does."""
        stated = re.search(r"(?<![\d.,])(\d+(?:[ ,.]\d{3})*)(?:[.,]\d+)?\s*rpm", name, re.I)
        return Condition(name, (float(re.sub(r"\D", "", stated[1])) or None) if stated else None)


class Point(NamedTuple):
    """One sensor in one condition."""

    condition: str
    sensor: str

    @property
    def label(self) -> str:
        return f"{self.sensor}, {self.condition}" if self.condition else self.sensor


@dataclass(frozen=True)
class Vibration:
    """One reading. Without phase, `vector` is the real amplitude."""

    vector: complex
    radius_95: float | None = None
    """The measurement's own scatter; None for a typed reading."""
    rpm: float | None = None
    has_phase: bool = True
    used: bool = True
    samples: str = ""
    """The file in which its raw samples are kept, if they are."""


class RunKind(Enum):
    MEASURED = "measured"
    INFLUENCE = "influence"
    """A known coefficient: the readings are the change that the weights cause."""
    SLOW_ROLL = "slow roll"
    """Runout, which is subtracted from the measured readings."""


@dataclass(frozen=True)
class Run:
    """One state of the rotor. `weights` are all those on it, by plane, beyond the bare rotor."""

    name: str
    weights: Mapping[str, complex] = field(default_factory=dict)
    readings: Mapping[Point, Vibration] = field(default_factory=dict)
    used: bool = True
    note: str = ""
    signs: str = ""
    """What its signals showed besides the 1X: other faults, a beat, drift."""

    @property
    def kind(self) -> RunKind:
        if re.match(r"\s*influence", self.name, re.I):
            return RunKind.INFLUENCE
        if re.match(r"\s*slow[\s_-]*roll", self.name, re.I):
            return RunKind.SLOW_ROLL
        return RunKind.MEASURED


class Method(Enum):
    LEAST_SQUARES = "least-squares"
    MIN_MAX = "min-max"


class Form(Enum):
    """How the weights of two planes are tied to each other."""

    FREE = "free"
    STATIC = "static"
    COUPLE = "couple"


@dataclass(frozen=True)
class Goal:
    """What the correction is to achieve."""

    sensor_weights: Mapping[Point, float] = field(default_factory=dict)
    """A factor on each point's residual; 1 where none is given."""
    method: Method = Method.LEAST_SQUARES
    form: Form = Form.FREE
    within_limits: bool = False
    """Whether the job's limits bind the correction, and do not just judge it."""


@dataclass(frozen=True)
class Job:
    planes: tuple[Plane, ...]
    sensors: tuple[Sensor, ...]
    conditions: tuple[Condition, ...] = (Condition(),)
    runs: tuple[Run, ...] = ()
    name: str = ""
    limits: Mapping[Point, float] = field(default_factory=dict)
    goal: Goal = field(default_factory=Goal)
    conventions: Conventions = field(default_factory=Conventions)
    rotor_mass: float | None = None
    tachometer: Tachometer = field(default_factory=Tachometer)
    """Its edge is fixed by the first measured run, as a flip would turn every later phase."""
    reading_error: float | None = None
    """Standard deviation of each part of a reading, as a share of its amplitude, if known."""
    tolerance: Tolerance | None = None
    run_limit: float | None = None
    """The most vibration that an advised run may cause, in SI of the first sensor's quantity."""
    simulated: int | None = None
    """The number of the simulated machine that gave the readings, if one did."""
    simulated_recipe: str = ""
    """What that machine is built from, unless it is the standard fan."""

    @property
    def points(self) -> tuple[Point, ...]:
        """By condition, and then by sensor."""
        return tuple(Point(c.name, s.name) for c in self.conditions for s in self.sensors)

    @property
    def measured(self) -> tuple[int, ...]:
        """The positions in `runs` of the runs in which the machine was run and read."""
        return tuple(
            index
            for index, run in enumerate(self.runs)
            if run.kind is RunKind.MEASURED and run.readings
        )

    @property
    def top_rpm(self) -> float | None:
        """The highest speed that the job states or has measured."""
        speeds = [c.rpm for c in self.conditions]
        speeds += [reading.rpm for run in self.runs for reading in run.readings.values()]
        return max(filter(None, speeds), default=None)

    def sensor(self, name: str) -> Sensor:
        return next(sensor for sensor in self.sensors if sensor.name == name)

    def unit_at(self, point: Point) -> Unit:
        return self.sensor(point.sensor).unit

    def weights_of(self, run: Run) -> Vectors:
        return np.array([run.weights.get(plane.name, 0) for plane in self.planes], dtype=complex)

    def weights_as_found(self) -> Vectors:
        """What the rotor carried in the first run, from which all weights count."""
        return self.weights_of(self.runs[self.measured[0]])

    def weights_on(self) -> Vectors:
        """What the rotor carries in the last run that it did not carry in the first."""
        return self.weights_of(self.runs[self.measured[-1]]) - self.weights_as_found()

    def point_scales(self) -> Reals:
        """What puts each point's SI value in the unit of the first sensor of its quantity.

        Points are compared in these, so that mixing mm/s with in/s changes no answer.
        """
        first: dict[Quantity, float] = {}
        scales = [1 / first.setdefault(s.unit.quantity, s.unit.si) for s in self.sensors]
        return np.tile(scales, len(self.conditions))
