"""The two machines, and what their sensors and encoders give."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....core.active.samples import Encoder, Samples
from ....core.active.scenario import FaultKind, RigidScenario, Scenario, SpindleScenario
from ....core.arrays import Flags, Reals, Vectors
from .balancer import SimulatedBalancer
from .modes import Equation, Motion


@dataclass(frozen=True)
class Stretch:
    samples: Samples
    """All that a controller may see."""
    peak: float
    uncontrolled_peak: float
    is_empty: bool
    """True if no sample fell due, so that the peaks say nothing."""


class Plant(ABC):
    def __init__(
        self,
        scenario: Scenario,
        equations: Sequence[Equation],
        own: Vectors,
        levers: Reals,
        stream: int,
    ) -> None:
        """`own` is the rotor's drive of each mode, and `levers` that of 1 kg·m at each balancer."""
        self._run_up, self._faults, self._noise = scenario.run_up, scenario.faults, scenario.noise
        self._levers = levers
        self._random = np.random.default_rng([scenario.seed, stream])
        self._motions = [
            Motion(equation, scenario.run_up, self._time_of, complex(drive))
            for equation, drive in zip(equations, own, strict=True)
        ]
        self._reached = self._taken = 0

    def advance(self, until: float, balancers: Sequence[SimulatedBalancer]) -> Stretch:
        """Run on to the last sample that is due by `until`."""
        first, self._reached = self._reached, math.floor(self._count_at(until) + 1e-6)
        counts = np.arange(first, self._reached + 1.0)
        edges = self._time_of(counts)
        added = self._levers @ np.array([each.advance(edges[:-1], until) for each in balancers])
        states = np.array([m.advance(d) for m, d in zip(self._motions, added, strict=True)])
        values, controlled, uncontrolled = self._observe(edges[1:], states, added)
        values += self._random.normal(0, self._noise, values.shape[::-1]).T
        return Stretch(
            self._acquire(until, counts[1:], edges[1:], values),
            float(np.abs(controlled).max(initial=0)),
            float(np.abs(uncontrolled).max(initial=0)),
            first == self._reached,
        )

    def _during(self, kind: FaultKind, times: Reals) -> Flags:
        during = np.zeros(times.size, bool)
        for fault in self._faults:
            if fault.kind is kind:
                during |= (times >= fault.at) & (times < fault.at + fault.seconds)
        return during

    def _delivered(self, times: Reals) -> tuple[int, slice]:
        """The count of the first sample to arrive, and those that do: the ones after any gap."""
        lost = np.flatnonzero(self._during(FaultKind.SAMPLE_GAP, times))
        skipped = int(lost[-1]) + 1 if lost.size else 0
        first, self._taken = self._taken + skipped, self._taken + times.size
        return first, slice(skipped, None)

    @abstractmethod
    def _time_of(self, counts: Reals) -> Reals: ...

    @abstractmethod
    def _count_at(self, time: float) -> float: ...

    @abstractmethod
    def _observe(
        self, times: Reals, states: Vectors, added: Vectors
    ) -> tuple[Reals, Vectors, Vectors]:
        """What the sensors feel, and the vibration that is judged, with and without control."""

    @abstractmethod
    def _acquire(self, until: float, counts: Reals, times: Reals, values: Reals) -> Samples: ...


class RigidRotor(Plant):
    """Zhou and Shi's eq. 1, sampled in time by two pairs of displacement probes."""

    def __init__(self, scenario: RigidScenario) -> None:
        body, truth = scenario.body, scenario.truth
        self._rate, self._watched = scenario.rate, np.array([1, scenario.control.watched_y])
        self._probes = np.array([[1, y] for y in scenario.probes_y])
        equations = [
            Equation(truth.stiffness * support, truth.damping * support, mode * body.gyroscopic)
            for mode, support in enumerate(body.support)
        ]
        own, levers = np.divide(truth.drives, body.inertias), np.divide(body.levers, body.inertias)
        super().__init__(scenario, equations, own, levers[:, None], 0)

    def _time_of(self, counts: Reals) -> Reals:
        return counts / self._rate

    def _count_at(self, time: float) -> float:
        return time * self._rate

    def _observe(
        self, times: Reals, states: Vectors, added: Vectors
    ) -> tuple[Reals, Vectors, Vectors]:
        probes: Vectors = self._probes @ states[:, 0]
        values = np.empty((4, times.size))
        values[::2], values[1::2] = np.real(probes), np.imag(probes)
        return values, self._watched @ states[:, 0], self._watched @ states[:, 2]

    def _acquire(self, until: float, counts: Reals, times: Reals, values: Reals) -> Samples:
        angles = self._run_up.angle(times)
        if self._faults:
            angles[self._during(FaultKind.LOST_ENCODER, times)] = np.nan
        first, kept = self._delivered(times)
        return Samples(until, first, times[kept], angles[kept], values[:, kept])


class Spindle(Plant):
    """A sum of modes, with accelerometers that the encoder's pulses trigger."""

    def __init__(self, scenario: SpindleScenario, stream: int = 0) -> None:
        shapes = {place.name: np.array(place.shape) for place in scenario.places}
        masses = np.array([mode.mass for mode in scenario.modes])
        equations = [Equation(m.speed**2, 2 * m.damping_ratio * m.speed) for m in scenario.modes]
        self._stiffness = np.array([[each.stiffness] for each in equations])
        self._damping = np.array([[each.damping] for each in equations])
        self._sensors = np.array([shapes[name] for name in scenario.sensors])
        self._pulses, self._encoder = scenario.pulses, Encoder(scenario.pulses)
        self._own = (
            sum((shapes[at] * size for at, size in scenario.unbalances), 0j * masses) / masses
        )
        levers = np.array([shapes[name] / masses for name in scenario.balancer_places]).T
        super().__init__(scenario, equations, self._own, levers, stream)

    def _time_of(self, counts: Reals) -> Reals:
        angles, run_up = counts * (2 * np.pi / self._pulses), self._run_up
        speeds = np.sqrt(run_up.start**2 + 2 * run_up.acceleration * angles)
        return 2 * angles / (run_up.start + speeds)

    def _count_at(self, time: float) -> float:
        return self._run_up.angle(time) * self._pulses / (2 * math.pi)

    def _observe(
        self, times: Reals, states: Vectors, added: Vectors
    ) -> tuple[Reals, Vectors, Vectors]:
        run_up, own = self._run_up, self._own[:, None]
        force = run_up.speed(times) ** 2 + 1j * run_up.acceleration
        force = force * np.exp(-1j * run_up.angle(times))
        controlled, uncontrolled = (
            self._sensors
            @ (drive * force - self._stiffness * states[:, x] - self._damping * states[:, x + 1])
            for drive, x in ((own + added, 0), (own, 2))
        )
        return controlled.real.copy(), controlled, uncontrolled

    def _acquire(self, until: float, counts: Reals, times: Reals, values: Reals) -> Samples:
        if self._faults:  # with no pulse, no sample is taken or counted
            pulsed = ~self._during(FaultKind.LOST_ENCODER, times)
            counts, times, values = counts[pulsed], times[pulsed], values[:, pulsed]
        first, kept = self._delivered(times)
        angles = self._encoder.angles(first, times[kept], counts[kept] % self._pulses == 0)
        return Samples(until, first, times[kept], angles, values[:, kept])
