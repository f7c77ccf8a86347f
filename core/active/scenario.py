"""A simulated run-up, described in full. No controller is ever given one of these."""

import math
from dataclasses import dataclass
from enum import Enum

from .adaptive import AdaptiveSettings
from .rigid import Parameters, RigidBody
from .rings import Rings
from .samples import RunUp
from .scheduled import InfluenceSettings
from .table import CoefficientTable

STEP_ANGLE = 0.3
"""The most radians of any vibration that one step of the integration spans."""


class FaultKind(Enum):
    LOST_ENCODER = "lost-encoder"
    SAMPLE_GAP = "sample-gap"
    STUCK_RING = "stuck-ring"
    SLIPPED_BALANCER = "slipped-balancer"


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    at: float
    seconds: float = math.inf
    balancer: int = 0
    ring: int = 0
    slip: float = math.pi
    """Radians against rotation by which the balancer has turned, unknown to its sensors."""

    def is_on(self, time: float) -> bool:
        return self.at <= time < self.at + self.seconds


@dataclass(frozen=True, kw_only=True)
class _Common:
    name: str
    run_up: RunUp
    balancers: tuple[Rings, ...]
    noise: float
    """The standard deviation of each sample, in metres or m/s²."""
    seed: int
    period: float
    """The seconds between control steps."""
    faults: tuple[Fault, ...] = ()


@dataclass(frozen=True, kw_only=True)
class RigidScenario(_Common):
    body: RigidBody
    truth: Parameters
    balancer_mass: float
    """The paper's m_b, which turns the balancer's unbalance into its position w."""
    probes_y: tuple[float, float]
    rate: float
    control: AdaptiveSettings
    known: bool = False
    """True hands `truth` to the controller."""


@dataclass(frozen=True)
class Mode:
    speed: float
    damping_ratio: float
    mass: float


@dataclass(frozen=True)
class Place:
    name: str
    shape: tuple[float, ...]
    """How far each mode moves it."""
    takes_sensor: bool = True
    takes_balancer: bool = True


Unbalances = tuple[tuple[str, complex], ...]
"""Places, and the unbalance at each in kg·m."""


@dataclass(frozen=True)
class TablePlan:
    """How the trial run-ups are made, and how their table is then spoilt, if it is."""

    unbalances: Unbalances
    acceleration: float
    step: float
    trial: float = 0.5
    """As a share of the balancer's capacity."""
    repeats: int = 1
    error: complex = 1
    stored: CoefficientTable | None = None
    """A table to use in place of the measured one."""


@dataclass(frozen=True, kw_only=True)
class SpindleScenario(_Common):
    modes: tuple[Mode, ...]
    places: tuple[Place, ...]
    sensors: tuple[str, ...]
    balancer_places: tuple[str, ...]
    unbalances: Unbalances
    pulses: int
    control: InfluenceSettings
    table: TablePlan

    @property
    def trial_run_up(self) -> RunUp:
        """A little beyond both ends of the run-up, so that the table covers it."""
        start, end = 0.98 * self.run_up.start, 1.01 * self.run_up.end
        return RunUp(start, self.table.acceleration, (end - start) / self.table.acceleration)


Scenario = RigidScenario | SpindleScenario
