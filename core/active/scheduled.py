"""The gain-scheduled influence coefficient law (Zhou, Dyer et al., eq. 5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from ..units import STANDARD_GRAVITY
from .control import Decision, Feedback
from .rings import Rings
from .samples import RPM, Samples
from .table import CoefficientTable
from .turns import Turn, TurnMeter

MOST_GROWTH = 1.3
"""Control ends when moves have multiplied the vibration by this, speed allowed for."""
_GROWTH_AT_LIMIT = 1.1
"""The same where the rings can go no further."""
_JUMP = 1.3
"""A reading this much above the one before, with no move between, is taken again."""
_LEAST_GAIN = 0.05
"""A move must promise to take this share off the vibration."""
_RIDGE = 1e-8
"""It keeps the inverse finite where two balancers act alike, or one does nothing."""


@dataclass(frozen=True)
class InfluenceSettings:
    gain: float = 1.0
    threshold: float = 0.05 * STANDARD_GRAVITY
    lockouts: tuple[tuple[float, float], ...] = ()
    """Bands of speed, in rad/s, in which no ring moves."""
    revolutions: int = 3
    """How many are averaged for a reading."""
    settle: float = 0.04
    """The seconds left for a move's transient to die away."""

    def is_locked(self, low: float, high: float) -> bool:
        return any(low <= end and high >= start for start, end in self.lockouts)


@dataclass(frozen=True)
class Verdict:
    """When a move was judged, and the speeds of the readings before and after it."""

    time: float
    speed_before: float
    speed_after: float


def inverse(coefficients: Vectors) -> Vectors:
    """(CᴴC)⁻¹Cᴴ, where the paper prints the plain transpose; also for stacks of matrices."""
    adjoint = coefficients.conj().swapaxes(-1, -2)
    normal = adjoint @ coefficients
    ridge = _RIDGE * normal.trace(axis1=-2, axis2=-1).real + 1e-100
    return np.linalg.solve(normal + ridge[..., None, None] * np.eye(normal.shape[-1]), adjoint)


def within_capacities(coefficients: Vectors, demand: Vectors, capacities: Reals) -> Vectors:
    """A balancer that is asked for too much gives what it has, and the others make up for it."""
    wanted, free = demand.copy(), np.ones(demand.size, bool)
    while (excess := free * np.abs(wanted) / capacities).max() > 1:
        worst = int(excess.argmax())
        wanted[worst] /= excess[worst]
        free[worst] = False
        if free.any():
            wanted[free] += inverse(coefficients[:, free]) @ (coefficients @ (demand - wanted))
    return wanted


class GainScheduled:
    def __init__(
        self,
        settings: InfluenceSettings,
        table: CoefficientTable,
        balancers: Sequence[Rings],
        pulses: int,
    ) -> None:
        self.verdicts: list[Verdict] = []
        self.unbalance: Vectors | None = None
        """The rotor's own, as the latest reading and the table put it in the balancers' planes."""
        self._settings, self._table = settings, table
        self._capacities = np.array([rings.capacity for rings in balancers])
        self._meter = TurnMeter(pulses, len(table.sensors))
        self._turns: list[Turn] = []
        self._latest: list[Turn] = []
        self._quiet_from = -math.inf
        self._level = math.inf
        """Of the last reading, as an unbalance, unless the rings have moved since."""
        self._then = math.nan
        self._good: Sequence[complex] | None = None
        self._growth = self._sure_growth = 1.0
        """By how much the latest moves have multiplied the vibration, and that less its doubt."""
        self._before: tuple[float, float, float, Sequence[complex]] | None = None
        """The speed, level, noise and unbalances before the move that is yet to be judged."""
        self._standing = Decision("measuring")

    def step(self, samples: Samples, rings: Feedback) -> Decision:
        now, settings = samples.until, self._settings
        period, self._then = 0.0 if math.isnan(self._then) else now - self._then, now
        if self._good is None:
            self._good = rings.now
        turns = self._meter.take(samples)
        self._latest = [*self._latest, *turns][-2:]
        if not rings.settled or rings.travel or rings.now != rings.before:
            self._quiet_from, self._turns, self._level = now + settings.settle, [], math.inf
        self._turns += [turn for turn in turns if turn.start >= self._quiet_from]
        if len(self._latest) < 2:
            return Decision("measuring")
        locked = settings.is_locked(self._speed_at(now), self._speed_at(now + 2 * period))
        if len(self._turns) >= settings.revolutions:
            reading, self._turns = self._turns, []
            decision = self._decide(reading, rings.now, locked)
            if decision.growth or decision.wanted is not None:
                self._standing = Decision("settling")
                return decision
            self._standing = decision
        if locked:
            # A move cut short does no harm, as the rings pass through no worse state.
            return Decision("locked out", None if rings.settled else rings.now)
        return self._standing if rings.settled else Decision("moving")

    def forget(self) -> None:
        self._meter.forget()
        self._turns, self._latest, self._then = [], [], math.nan

    def last_good(self, now: float, present: Sequence[complex]) -> Sequence[complex]:
        return present if self._good is None else self._good

    def _speed_at(self, time: float) -> float:
        earlier, last = self._latest
        middles = (earlier.start + earlier.end) / 2, (last.start + last.end) / 2
        rise = (last.speed - earlier.speed) / (middles[1] - middles[0])
        return last.speed + rise * (time - middles[1])

    def _decide(self, turns: Sequence[Turn], present: Sequence[complex], locked: bool) -> Decision:
        settings, table, count = self._settings, self._table, len(turns)
        speed = sum(turn.speed for turn in turns) / count
        if not table.covers(speed):
            message = (
                f"The table covers only {RPM * table.speeds[0]:.0f} to "
                f"{RPM * table.speeds[-1]:.0f} rpm, and the rings hold outside that. Build it "
                "over the whole range."
            )
            return Decision("outside the table", remark=("outside-table", message))
        vibration = np.sum([turn.vibration for turn in turns], axis=0) / count
        noise = math.sqrt(sum(turn.variance for turn in turns)) / count
        coefficients, held = table.at(speed), np.array(present)
        size, scale = _norm(vibration), _norm(coefficients) or math.inf
        seen = inverse(coefficients) @ vibration
        self.unbalance = own = seen - held
        self._judge(turns[-1].end, speed, size / scale, noise / scale, present)
        if self._sure_growth >= MOST_GROWTH:
            return self._give_up(size, coefficients)
        steady, self._level = self._level, size / scale
        if locked or np.abs(vibration).max() <= settings.threshold:
            return Decision("below the threshold")
        if size < 3 * noise:
            return Decision("within the noise")
        if size > _JUMP * steady * scale + 3 * noise:  # this reading holds the jolt's transient
            self._quiet_from = turns[-1].end + settings.settle
            return Decision("settling")
        demand = (-own).tolist()
        best = within_capacities(coefficients, -own, self._capacities)
        if _norm(vibration + coefficients @ (best - held)) > (1 - _LEAST_GAIN) * size:
            if self._sure_growth >= _GROWTH_AT_LIMIT:  # only the capacity has stopped it
                return self._give_up(size, coefficients)
            return Decision("nothing to gain", demand=demand)
        wanted = within_capacities(coefficients, held - settings.gain * seen, self._capacities)
        self._before = speed, size / scale, noise / scale, present
        return Decision("moving", wanted.tolist())

    def _judge(
        self, time: float, speed: float, level: float, noise: float, present: Sequence[complex]
    ) -> None:
        """Compare the vibration with that before the last move. Small growths add up."""
        if self._before is None:
            return
        (speed_before, level_before, noise_before, held_before), self._before = self._before, None
        if list(present) == list(held_before) or not level_before:
            return
        self.verdicts.append(Verdict(time, speed_before, speed))
        growth = self._growth * level / level_before
        doubt = (
            2 * self._growth * math.hypot(noise, noise_before * level / level_before) / level_before
        )
        self._growth, self._sure_growth = max(1.0, growth), growth - doubt
        if growth + doubt < 1:
            self._good = present

    def _give_up(self, size: float, coefficients: Vectors) -> Decision:
        """`size` is that of the vibration now."""
        cause = "The table does not fit this machine, or the gain is too high: build it again."
        # More vibration than the good position ever cancelled: it may be good no longer. Opposed
        # rings are harmless however the balancer has turned.
        if self._good and 0 < _norm(coefficients @ self._good) < size:
            self._good = [0j] * len(self._good)
            cause = "Check that the balancer has not slipped, and build the table again."
        rise = f"Moving the rings raised the vibration by {100 * (self._growth - 1):.0f} %."
        return Decision("", growth=f"{rise} {cause}")


def _norm(values: Vectors) -> float:
    return math.sqrt(np.vdot(values, values).real)
