"""A designed machine on a plant floor: it can be locked out, it trips, and it logs its starts."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Reals, Vectors
from ...core.errors import InputError
from ...core.signal import Block
from ...core.units import rad_per_s
from .design import Design, Presence
from .machine import Simulator
from .rotor import SERVICE_RPM, Rotor

_TRIPS_WITHIN = 0.03
"""Of the speed asked for: the protection lets the run-up's resonances pass."""
_FAULTS_ARE_SIZED_FOR = 6e-3
"""The 1X in m/s beyond which a fault must grow with it, to stay the larger trouble."""
_SETTLING_SECONDS = 1.5
_REPEATS_WITHIN = 0.006
"""The unbalance that any machine gains or loses between starts, as a share of its own."""


@dataclass
class Start:
    """One run from standstill. `weights` are as `fit_weights` takes them."""

    rotor: Rotor
    weights: Vectors
    tripped: bool = False


class Plant(Simulator):
    offers_faults = False

    def __init__(self, design: Design, seed: int, speed: float = 1.0) -> None:
        self.design, self.nameplate = design, design.nameplate
        super().__init__(seed, speed, design.fault)
        self._runout[:] = design.runout * self._runout[0] / abs(self._runout[0])
        found = self._rotor.velocity(self._rotor.unbalance, self.nameplate.service_rpm)
        self._fault_shares *= max(1.0, np.abs(found).max() / _FAULTS_ARE_SIZED_FOR)
        self.starts: list[Start] = []
        self.is_locked_out = False
        self._overloaded = False
        self._shifted = self._unsettled = np.zeros_like(self._rotor.unbalance)
        self._at_speed_since: float | None = None

    @property
    def rotor(self) -> Rotor:
        """The hidden truth, without what changes from start to start. For judging only."""
        return self._rotor

    def true_vibration(self, rotor: Rotor, weights: Vectors, rpm: float, hot: bool) -> Reals:
        """The steady 1X at each spot, in SI and free of runout. For judging only."""
        velocity = np.abs(rotor.velocity(rotor.carrying(weights.conj(), hot), rpm))
        return velocity / rad_per_s(rpm) if self.design.probes else velocity

    def lock_out(self, locked: bool) -> None:
        """Locking out cuts the power, but the rotor still has to coast down."""
        self.is_locked_out = locked
        if locked:
            self.stop()

    def start(self, rpm: float = SERVICE_RPM, hot: bool = False, loaded: bool = False) -> None:
        if self.is_locked_out:
            raise InputError("The machine is locked out. Unlock it once your hands are clear.")
        was_driven, self._overloaded = self.is_driven, False
        super().start(rpm, hot, loaded)
        if not was_driven:
            self.starts.append(Start(self._this_start, self.weights))
        start = self.starts[-1]
        self.trouble = ""
        worst = self.true_vibration(start.rotor, start.weights, rpm, hot).max()
        self._overloaded = bool(worst > self.design.trip)

    def read(self) -> Block:
        block, drive = super().read(), self._drive
        if (
            self._overloaded
            and self.is_driven
            and abs(drive.speed / drive.target - 1) < _TRIPS_WITHIN
        ):
            self.starts[-1].tripped = True
            self.trouble = (
                "The machine tripped on high vibration. Check the weights on the rotor, and try "
                "a smaller one."
            )
            self.stop()
        return block

    def _built(self, random: np.random.Generator) -> Rotor:
        return self.design.rotor(random)

    def _restarted(self) -> Rotor:
        rotor, random = self._rotor, self._scatter
        before, self._shifted = self._shifted, self.design.drawn(Presence.SHIFTING, random)
        self._unsettled, self._at_speed_since = before - self._shifted, None
        dust = _REPEATS_WITHIN * (random.normal(size=(rotor.unbalance.size, 2)) @ [1, 1j])
        return replace(
            rotor,
            frequencies=rotor.frequencies
            * np.exp(self.design.scatter * random.normal(size=rotor.frequencies.size)),
            unbalance=rotor.unbalance * (1 + dust) + self._shifted,
        )

    def _unbalance(self, rotor: Rotor, running_seconds: float) -> Vectors:
        """Shifting parts creep to their new place once the machine is at speed."""
        if self._at_speed_since is None and self.is_at_speed:
            self._at_speed_since = running_seconds
        settling = running_seconds - (self._at_speed_since or running_seconds)
        left = np.exp(-settling / _SETTLING_SECONDS)
        return super()._unbalance(rotor, running_seconds) + left * self._unsettled
