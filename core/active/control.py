"""One control step, and the fail-safes that stand between a method and the rings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..errors import Notice
from ..units import Unit, amount
from .rings import Positions, Rings
from .samples import RPM, Samples

PATIENCE = 0.1
"""The seconds without usable samples after which control is given up."""
_FIRST_INDEX, _STALL = 1.0, 0.03
_UNBALANCE = Unit("g*mm")


@dataclass(frozen=True)
class Event:
    """Something that the user must be told. `code` is stable."""

    time: float
    rpm: float
    code: str
    message: str

    @property
    def notice(self) -> Notice:
        text = f"At {self.time:.2f} s and {self.rpm:.0f} rpm: {self.message}"
        return Notice(self.code, text, {"time_s": self.time, "rpm": self.rpm})


@dataclass(frozen=True)
class Feedback:
    """What the ring sensors say, as the unbalance of each balancer in kg·m."""

    before: Sequence[complex]
    now: Sequence[complex]
    travel: float
    """For how many seconds since the last step the rings were moving."""
    settled: bool
    """True if every ring is where it was sent."""


@dataclass(frozen=True)
class Decision:
    doing: str
    """A few words for the status line."""
    wanted: Sequence[complex] | None = None
    """The unbalance that each balancer should give. With None, the rings carry on."""
    demand: Sequence[complex] = ()
    """What would be wanted if there were no limit to capacity."""
    growth: str = ""
    """The evidence, if vibration has grown and control must end."""
    remark: tuple[str, str] | None = None
    """The code and message of something to tell the user, once."""


class Method(Protocol):
    def step(self, samples: Samples, rings: Feedback) -> Decision:
        """`samples` follow the last ones without a break."""
        ...

    def forget(self) -> None:
        """The samples have broken off."""
        ...

    def last_good(self, now: float, present: Sequence[complex]) -> Sequence[complex]:
        """Where the balancers may safely stay for the rest of the run."""
        ...


class Controller:
    """Runs a method on samples and ring positions, and nothing else."""

    def __init__(self, method: Method, balancers: Sequence[Rings]) -> None:
        self.method, self.balancers = method, balancers
        self.events: list[Event] = []
        self.doing = "waiting for the index pulse"
        self.ended = False
        self._positions: list[Positions] = []
        self.goals: list[Positions] = []
        self._waited = [[0.0, 0.0] for _ in balancers]
        self._stuck: dict[int, int] = {}
        self._told: set[object] = set()
        self._now, self._rpm = 0.0, 0.0
        self._began = self._last_usable = math.nan
        self._expected: int | None = None
        self._angle, self._interval = math.nan, math.inf
        self._broken = ""

    def step(self, samples: Samples, positions: Sequence[Positions]) -> None:
        """Renew `goals`, where the rings of each balancer should go."""
        if not self._positions:
            self._positions, self.goals = list(positions), list(positions)
            self._began = samples.until
        before, self._positions = self._positions, list(positions)
        elapsed, self._now = samples.until - self._now, samples.until
        self._watch_rings(before, elapsed)
        if self._usable(samples) and not self.ended:
            travel = max(
                rings.travel(then, now) * rings.step_seconds
                for rings, then, now in zip(self.balancers, before, positions, strict=True)
            )
            feedback = Feedback(
                self._unbalances(before),
                self._unbalances(positions),
                min(travel, elapsed),
                self._positions == self.goals,
            )
            self._obey(self.method.step(samples, feedback))

    def stop(self, code: str = "stopped", why: str = "Control was stopped.") -> None:
        """End control, with the rings where they are."""
        if not self.ended or self.goals != self._positions:
            self.goals, self.ended, self.doing = list(self._positions), True, "stopped"
            self._tell(code, f"{why} The rings hold their position.")

    def park(self) -> None:
        """End control, and set the rings opposite each other."""
        self.ended, self.doing = True, "stopped, rings neutral"
        self._send([0j] * len(self.balancers))
        self._tell("stopped", "Control was stopped, and the rings were sent to neutral.")

    def _obey(self, decision: Decision) -> None:
        if decision.growth:
            self._give_up("vibration-grew", decision.growth)
            return
        self.doing = decision.doing
        if decision.remark:
            self._tell(*decision.remark, once=decision.remark)
        if decision.wanted is not None:
            self._send(decision.wanted)
        for index, (demand, rings) in enumerate(zip(decision.demand, self.balancers, strict=False)):
            if abs(demand) > 1.02 * rings.capacity:
                self.doing = "saturated"
                self._tell(
                    "saturated",
                    f"{self._name(index)} is saturated: {amount(abs(demand), _UNBALANCE)} is "
                    f"needed and it has {amount(rings.capacity, _UNBALANCE)}. It holds at its "
                    "limit. Balance the rotor by other means first, or fit a larger balancer.",
                    once=index,
                )

    def _usable(self, samples: Samples) -> bool:
        """Whether the method may have these. If they break off, the rings hold."""
        times, angles = samples.times, samples.angles
        missed = self._expected is not None and samples.first != self._expected
        self._expected = samples.first + times.size
        turning = times.size > 0 and bool(np.isfinite(angles).all()) and angles[-1] != self._angle
        if missed or not np.isfinite(samples.values).all():
            self._break_off("sample-gap", "Samples were lost.")
        elif turning:
            if times.size > 1 or not (self._broken or math.isnan(self._angle)):
                then, angle = (
                    (times[-2], angles[-2]) if times.size > 1 else (self._last_usable, self._angle)
                )
                self._interval = float(times[-1] - then)
                self._rpm = RPM * float(angles[-1] - angle) / self._interval
            self._angle, self._last_usable, self._broken = float(angles[-1]), float(times[-1]), ""
            return True
        elif math.isnan(self._angle):
            if self._now - self._began > _FIRST_INDEX and not self.ended:
                self.stop("lost-encoder", "No index pulse came. Check the encoder and its cable.")
        elif times.size or self._now - self._last_usable > 3 * self._interval:
            self._break_off("lost-encoder", "The encoder's signal was lost.")
        return False

    def _break_off(self, code: str, what: str) -> None:
        if self.ended:
            return
        if not self._broken:
            self._broken, self.goals, self.doing = code, list(self._positions), "holding"
            self.method.forget()
            self._tell(code, f"{what} The rings hold until good samples come again.")
        elif self._now - self._last_usable > PATIENCE:
            advice = (
                "Check the encoder and its cable."
                if self._broken == "lost-encoder"
                else "Check the acquisition device and the computer's load."
            )
            self._give_up(self._broken, f"No good samples have come for {PATIENCE:g} s. {advice}")

    def _watch_rings(self, before: Sequence[Positions], elapsed: float) -> None:
        """A ring may wait while the other moves, but no longer."""
        for index, rings in enumerate(self.balancers):
            then, now, waited = before[index], self._positions[index], self._waited[index]
            idle = max(0.0, elapsed - rings.travel(then, now) * rings.step_seconds)
            for ring in (0, 1):
                stalled = then[ring] == now[ring] != self.goals[index][ring]
                waited[ring] = waited[ring] + idle if stalled else 0.0
            ring = int(waited[1] > waited[0])
            if waited[ring] > _STALL + 3 * rings.step_seconds and index not in self._stuck:
                self._stuck[index], waited[:] = ring, (0.0, 0.0)
                self._give_up(
                    "stuck-ring",
                    f"Ring {'AB'[ring]} of {self._name(index).lower()} is stuck at "
                    f"{rings.degrees(now)[ring]:.0f}°. Check its coil and clearance.",
                )

    def _give_up(self, code: str, why: str) -> None:
        self.ended, self.doing = True, "ended by a fail-safe"
        good = self.method.last_good(self._now, self._unbalances(self._positions))
        self._send(good)
        where = "the last good position" if any(good) else "neutral"
        if self.goals == self._positions:
            action = "the rings hold their position"
        elif self._stuck:
            action = f"the free rings get as near to {where} as they can"
        else:
            action = f"the rings return to {where}"
        self._tell(code, f"{why} Control has ended, and {action}.")

    def _send(self, wanted: Sequence[complex]) -> None:
        for index, (rings, present) in enumerate(zip(self.balancers, self._positions, strict=True)):
            self.goals[index] = (
                rings.goal_of_one(present, 1 - self._stuck[index], wanted[index])
                if index in self._stuck
                else rings.goal(present, wanted[index])
            )

    def _unbalances(self, positions: Sequence[Positions]) -> list[complex]:
        return [rings.unbalance(at) for rings, at in zip(self.balancers, positions, strict=True)]

    def _name(self, index: int) -> str:
        return f"Balancer {index + 1}" if len(self.balancers) > 1 else "The balancer"

    def _tell(self, code: str, message: str, once: object = None) -> None:
        if once is None or once not in self._told:
            self._told.add(once)
            self.events.append(Event(self._now, self._rpm, code, message))
