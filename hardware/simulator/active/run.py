"""A scenario's run-up with the controller in the loop, and the record that it leaves."""

import math
from dataclasses import dataclass

from ....core.active.adaptive import Adaptive
from ....core.active.blend import Blend
from ....core.active.control import Controller, Event
from ....core.active.estimator import Estimate, Estimator
from ....core.active.rings import Positions
from ....core.active.samples import RPM
from ....core.active.scenario import RigidScenario, Scenario
from ....core.active.scheduled import GainScheduled, Verdict
from ...balancer import ControlLoop
from .balancer import SimulatedBalancer
from .plants import RigidRotor, Spindle
from .trials import Progress, Tables, measure_tables

_MOST_MOMENTS = 1000


@dataclass(frozen=True)
class Moment:
    time: float
    peak: float
    """The true vibration, the largest since the moment before."""
    uncontrolled_peak: float
    positions: tuple[Positions, ...]
    doing: str
    estimate: Estimate | None = None
    share: float = math.nan
    unbalance: tuple[complex, ...] = ()
    """As the coefficient table sees it."""


@dataclass(frozen=True, eq=False)
class Record:
    """A run-up so far."""

    scenario: Scenario
    moments: tuple[Moment, ...]
    moves: tuple[tuple[tuple[float, complex], ...], ...]
    """For each balancer, every unbalance that it gave and from when."""
    events: tuple[Event, ...]
    tables: Tables | None
    verdicts: tuple[Verdict, ...]
    blend: Blend | None

    @property
    def peak(self) -> float:
        return max((moment.peak for moment in self.moments), default=0.0)

    @property
    def uncontrolled_peak(self) -> float:
        return max((moment.uncontrolled_peak for moment in self.moments), default=0.0)

    @property
    def reduction(self) -> float | None:
        """The share by which control lowered the peak; None where there was none to lower."""
        return 1 - self.peak / self.uncontrolled_peak if self.uncontrolled_peak else None

    def moment_at(self, rpm: float) -> Moment:
        time = self.scenario.run_up.time_at(rpm / RPM)
        return min(self.moments, key=lambda moment: abs(moment.time - time))

    def joint_moves(self) -> list[tuple[float, list[complex]]]:
        """Each time at which any balancer moved, with what all of them then gave."""
        changes, given, joint = [dict(moves) for moves in self.moves], [0j] * len(self.moves), []
        for time in sorted(set().union(*changes)):
            given = [each.get(time, held) for each, held in zip(changes, given, strict=True)]
            joint.append((time, given))
        return joint


class Run:
    """For a spindle, making one takes the trial run-ups, unless `tables` holds their result."""

    def __init__(
        self, scenario: Scenario, progress: Progress | None = None, tables: Tables | None = None
    ) -> None:
        self.scenario, self._tables = scenario, None
        if isinstance(scenario, RigidScenario):
            self.plant = RigidRotor(scenario)
            self._method = _adaptive(scenario)
        else:
            self._tables = tables or measure_tables(scenario, progress)
            self.plant = Spindle(scenario)
            self._method = GainScheduled(
                scenario.control, self._tables.used, scenario.balancers, scenario.pulses
            )
        self.balancers = [
            SimulatedBalancer(rings, [f for f in scenario.faults if f.balancer == index])
            for index, rings in enumerate(scenario.balancers)
        ]
        self.loop = ControlLoop(Controller(self._method, scenario.balancers), self.balancers)
        self.time = 0.0
        self._steps, self._last = 0, math.ceil(scenario.run_up.seconds / scenario.period - 1e-9)
        self._moments: list[Moment] = []
        self._peaks = 0.0, 0.0

    @property
    def is_over(self) -> bool:
        return self._steps >= self._last

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return tuple(self._method.verdicts) if isinstance(self._method, GainScheduled) else ()

    def advance(self, until: float = math.inf) -> None:
        """Take control steps up to the time `until`, or to the end."""
        every = math.ceil(self._last / _MOST_MOMENTS)
        while not self.is_over and self.time < until:
            self._steps += 1
            self.time = min(self._steps * self.scenario.period, self.scenario.run_up.seconds)
            stretch = self.plant.advance(self.time, self.balancers)
            self.loop.step(stretch.samples)
            self._peaks = (
                max(self._peaks[0], stretch.peak),
                max(self._peaks[1], stretch.uncontrolled_peak),
            )
            if (self._steps % every == 0 and not stretch.is_empty) or self.is_over:
                self._moments.append(self._moment())
                self._peaks = 0.0, 0.0

    def record(self) -> Record:
        method = self._method
        return Record(
            self.scenario,
            tuple(self._moments),
            tuple(tuple(balancer.moves) for balancer in self.balancers),
            tuple(self.loop.controller.events),
            self._tables,
            self.verdicts,
            method.blend if isinstance(method, Adaptive) else None,
        )

    def _moment(self) -> Moment:
        method, controller = self._method, self.loop.controller
        positions = tuple(balancer.positions() for balancer in self.balancers)
        common = self.time, *self._peaks, positions, controller.doing
        if isinstance(method, Adaptive):
            share = math.nan if controller.ended else method.share
            return Moment(*common, estimate=method.estimator.estimate, share=share)
        seen = () if method.unbalance is None or controller.ended else method.unbalance.tolist()
        return Moment(*common, unbalance=tuple(seen))


def simulate(scenario: Scenario, tables: Tables | None = None) -> Record:
    """The whole run-up, as fast as it can be computed."""
    run = Run(scenario, tables=tables)
    run.advance()
    return run.record()


def _adaptive(scenario: RigidScenario) -> Adaptive:
    body, run_up = scenario.body, scenario.run_up
    estimator = Estimator(body, scenario.probes_y, run_up, scenario.rate)
    given = scenario.truth if scenario.known else None
    return Adaptive(scenario.control, body, scenario.balancers[0], run_up, estimator, given)
