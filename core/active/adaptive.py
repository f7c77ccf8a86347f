"""Supervisory adaptive balancing (Zhou and Shi): probe, estimate, and blend the modes' laws."""

import cmath
import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from .blend import Blend, between_criticals, search
from .control import Decision, Feedback
from .estimator import Estimator, Excitation
from .rigid import Parameters, RigidBody
from .rings import Rings
from .samples import RunUp, Samples

_SURE, _USABLE = 0.03, 0.3
"""The doubt below which probing may end, and that above which an estimate is not acted on."""
_NO_ESTIMATE = (
    "The estimates are too uncertain to act on, and the rings stay neutral until they improve. "
    "Look for noise at the probes."
)
_NO_FIT = (
    "The vibration fits no rigid rotor with this balancer, and the rings stay neutral for this "
    "run-up. Check the rotor's size, the probes' places and the balancer's zero."
)
_RISING, _NEAR_CRITICAL = 0.5, 0.8
"""Shares of the first critical: probing may end at the one, and must end at the other."""
_LEAST_PROBE, _MOST_PROBE = 0.3, 0.9
_PROBE_TURN = math.radians(137.5)
"""Each probe is far from the one before, and none repeats."""
_SLICE_EVERY = 0.002


class Schedule(Enum):
    PAPER = "paper"
    OPTIMISED = "optimised"
    FIRST_MODE = "first-mode"
    SECOND_MODE = "second-mode"
    NONE = "none"


@dataclass(frozen=True)
class AdaptiveSettings:
    schedule: Schedule = Schedule.PAPER
    control_from: float = 0.4
    probe_until: float = 0.65
    """Probing goes on past `control_from`, up to this time, while the estimates are in doubt."""
    blend: tuple[float, float] = (0.7, 1.35)
    """The start and end of the paper's schedule."""
    watched_y: float = 0.1
    probes: tuple[tuple[float, complex], ...] = ()
    """Times and unbalances, in place of the automatic probing moves."""


class Adaptive:
    """`given` hands the rotor's values over, as in the case "unbalance known"."""

    def __init__(
        self,
        settings: AdaptiveSettings,
        body: RigidBody,
        rings: Rings,
        run_up: RunUp,
        estimator: Estimator,
        given: Parameters | None = None,
    ) -> None:
        self.estimator = estimator
        self.blend = {
            Schedule.PAPER: Blend.linear(*settings.blend),
            Schedule.FIRST_MODE: Blend.fixed(0.0),
            Schedule.SECOND_MODE: Blend.fixed(1.0),
        }.get(settings.schedule)
        self.share = math.nan
        """The second law's share at present."""
        self._settings, self._body, self._rings, self._run_up = settings, body, rings, run_up
        self._given = given
        self._search: Generator[None, None, Blend] | None = None
        self._probing, self._surprises, self._skipped = given is None, 0, 0
        self._misfits = False
        self._then, self._last_probe = math.nan, (math.nan, 0j)

    def step(self, samples: Samples, rings: Feedback) -> Decision:
        now, settings = samples.until, self._settings
        period, self._then = 0.0 if math.isnan(self._then) else now - self._then, now
        balancer = before = rings.before[0]
        if rings.now[0] != before:
            since = samples.times - (now - period)
            done = np.clip(since / rings.travel, 0, 1) if rings.travel else 1.0
            balancer = before + (rings.now[0] - before) * done
        excitation = self.estimator.take(samples, balancer, self._given)
        if excitation and not self._probing and self._usable() and self._has_grown(excitation):
            return Decision(
                "",
                growth="The vibration has grown far beyond what the estimates allow. Check that "
                "the balancer has not slipped, and that the rotor has shed nothing.",
            )
        if self._probing and not self._has_probed_enough(now):
            return Decision("probing", [self._probe(now)])
        self._probing = False
        if settings.schedule is Schedule.NONE:
            return Decision("estimating only", [self._probe(now) if settings.probes else 0j])
        if (found := self._usable()) is None:
            # More samples cure noise. A wrong model only seems to fit now and then.
            self._misfits |= self._doubt(with_misfit=False) < _USABLE / 2
            remark = "no-estimate", _NO_FIT if self._misfits else _NO_ESTIMATE
            doing = "no model fits" if self._misfits else "waiting for estimates"
            return Decision(doing, [0j], remark=remark)
        demands = found.laws(self._body)
        laws = self._rings.within_capacity(demands[0]), self._rings.within_capacity(demands[1])
        if settings.schedule is Schedule.OPTIMISED:
            self._search_on(found, laws, now, period)
        if now < settings.control_from - 1e-9 and self._given:
            return Decision("waiting")
        blend = self.blend or between_criticals(self._body, found, self._run_up)
        share = self.share = blend.share(now + period / 2)
        law = "first-mode law" if share == 0 else "second-mode law" if share == 1 else "blending"
        # Only a law that is fully in force, and surely beyond reach, counts as saturation.
        doubt, demand = self._doubt(share), demands[round(share)]
        beyond = doubt < _SURE and abs(demand) > (1 + 3 * doubt) * self._rings.capacity
        return Decision(
            law, [laws[0] + share * (laws[1] - laws[0])], [demand] * (beyond and share in (0, 1))
        )

    def forget(self) -> None:
        self.estimator.forget()
        self._then = math.nan

    def last_good(self, now: float, present: Sequence[complex]) -> Sequence[complex]:
        """One mode's law makes the other mode worse, so with that ahead, neutral is safer."""
        found = self._usable()
        if found is None or self._probing or self._surprises > 1:
            return [0j]
        body, speed = self._body, self._run_up.speed(now)
        for drive, lever, critical in zip(
            found.drives, body.levers, body.criticals(found.stiffness), strict=True
        ):
            ahead = speed < 1.1 * critical and critical < 1.25 * self._run_up.end
            if ahead and abs(drive + lever * present[0]) > abs(drive):
                return [0j]
        return present

    def _doubt(self, share: float = 0.0, with_misfit: bool = True) -> float:
        estimate, capacity = self.estimator.estimate, self._rings.capacity
        if self._given or estimate is None:
            return 0.0 if self._given else math.inf
        size = max(capacity, abs(estimate.parameters.unbalance))
        return estimate.doubt(self._body, capacity, share) + with_misfit * estimate.misfit / size

    def _usable(self) -> Parameters | None:
        estimate = self.estimator.estimate
        return self._given or (
            estimate.parameters
            if estimate and not self._misfits and self._doubt() < _USABLE
            else None
        )

    def _has_probed_enough(self, now: float) -> bool:
        settings, found = self._settings, self._usable()
        if now >= max(settings.probe_until, settings.control_from) - 1e-9:
            return True
        if found is None:
            return False
        nearness = self._run_up.speed(now) / min(self._body.criticals(found.stiffness))
        is_time = now >= settings.control_from - 1e-9 or (
            settings.schedule is Schedule.OPTIMISED and nearness > _RISING
        )
        return nearness > _NEAR_CRITICAL or (is_time and self._doubt() < _SURE)

    def _probe(self, now: float) -> complex:
        if self._settings.probes:
            made = [size for time, size in self._settings.probes if time <= now + 1e-9]
            return made[-1] if made else 0j
        number = now // (self.estimator.window_seconds + self._rings.half_turn / 2)
        if number != self._last_probe[0]:
            # Once the unbalance is roughly known, no probe shakes the rotor much more than it does.
            found, capacity = self._usable(), self._rings.capacity
            size = max(2 * abs(found.unbalance), _LEAST_PROBE * capacity) if found else capacity
            self._last_probe = (
                number,
                cmath.rect(min(size, _MOST_PROBE * capacity), _PROBE_TURN * number),
            )
        return self._last_probe[1]

    def _search_on(
        self, found: Parameters, laws: tuple[complex, complex], now: float, period: float
    ) -> None:
        """Search again and again from the newest estimates, until the blend has begun."""
        if self.share > 0 and self.blend:
            return
        self._skipped = self._skipped + 1 if self.estimator.was_busy else 0
        if 0 < self._skipped <= 3:  # the step has done its share of work
            return
        if self._search is None:
            watched = self._settings.watched_y
            self._search = search(self._body, found, laws, self._run_up, now, watched)
        try:
            for _ in range(max(1, round(period / _SLICE_EVERY))):
                next(self._search)
        except StopIteration as end:
            self.blend, self._search = end.value, None

    def _has_grown(self, excitation: Excitation) -> bool:
        reach = self._rings.capacity * np.array([1, abs(self._body.balancer_y) or math.inf])
        allowed = 1.3 * np.abs(excitation.expected) + 5 * excitation.noise
        allowed += (0.25 + 4 * np.array([self._doubt(share, False) for share in (0, 1)])) * reach
        self._surprises = (
            self._surprises + 1 if (np.abs(excitation.measured) > allowed).any() else 0
        )
        return self._surprises > 1
