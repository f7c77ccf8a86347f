"""Any rotor model as the simulator's machine."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Reals, Vectors
from ...core.errors import InputError
from ...core.rotor import Rotor, campbell, critical_speeds, influence, response
from ...core.rotor.adjustment import DRAG, SHAFT, SUPPORTS, Adjustable
from ...core.rotor.parts import Direction, Probe
from ...core.rotor.steady import from_the_pulse, residues
from ...core.signal import Block, Transducer
from ...core.units import rad_per_s
from ..source import BLOCK_SECONDS, SourceInfo
from .machine import Simulator
from .motion import Drive
from .nameplate import Nameplate
from .sampling import ACCELEROMETER, DELAYS, PROBE, RATE_HZ, volts_of

SLOWEST_TOP_RPM, FASTEST_TOP_RPM = 300.0, 60_000.0
HIDDEN_SPREAD = 0.15
_PEAK_WHIRL, _RUNOUT, _FULL_SCALE = 150e-6, 8e-6, 180e-6
_SAMPLES_A_TURN = 60
_RUN_UP_SECONDS, _APPROACH_SECONDS = 5.0, 0.35
_COAST = 6e-5
"""The deceleration when it coasts freely, over the square of the top speed."""
_RESTART_SCATTER, _WANDER = 0.0005, 0.0004


@dataclass(frozen=True)
class Differences:
    """How the machine differs from its model. A stiffness left open is drawn, and kept hidden."""

    shaft: float | None = None
    supports: float | None = None
    """Each is a factor on the model's stiffness."""
    damping_ratio: float = 0.02
    """Added at the first critical, for all that a drawing does not show."""

    def applied_to(self, rotor: Rotor, top_rpm: float, seed: int) -> Rotor:
        drawn = 1 + HIDDEN_SPREAD * np.random.default_rng([seed, 1]).uniform(-1, 1, 2)
        first = min((mode.rpm for mode in critical_speeds(rotor, top_rpm)), default=top_rpm)
        family = Adjustable(rotor, rad_per_s(first))
        by = np.zeros(len(family.spreads))
        by[[SHAFT, SUPPORTS]] = np.log([self.shaft or drawn[0], self.supports or drawn[1]])
        by[DRAG] = self.damping_ratio
        return family.adjusted(by / family.spreads)


class _Motor(Drive):
    """It brakes as briskly as it runs up, unless it is left to coast."""

    def __init__(self, random: np.random.Generator, top: float) -> None:
        super().__init__(random)
        self.coasts, self._top, self._seconds = False, top, 0.0

    def advance(self, time: Reals) -> tuple[Reals, Reals, float]:
        self._seconds += (seconds := float(time[-1]))
        brisk = self._top / _RUN_UP_SECONDS
        aim = self.target * (1 + _WANDER * math.sin(self._seconds))
        rate = min(max((aim - self.speed) / _APPROACH_SECONDS, -brisk), brisk)
        if not self.target:
            rate = max(-_COAST * self._top**2 if self.coasts else -brisk, -self.speed / seconds)
        speed, angle = self.speed + rate * time, self._angle + (self.speed + rate * time / 2) * time
        self.speed, self._angle = float(speed[-1]) * (speed[-1] > 1e-9), angle[-1]
        return angle, speed, rate


class ModelSimulator(Simulator):
    """`truth` with an unbalance hidden in its planes, and proximity probes at its sensors.

    It gives the exact steady response, and on top of it each resonance's lag behind a change of
    speed.
    """

    offers_faults = False

    def __init__(self, truth: Rotor, top_rpm: float, seed: int = 1, speed: float = 1.0) -> None:
        require_runnable(truth, top_rpm)
        _require_stable(truth, top_rpm)
        self.nameplate = Nameplate(
            kind="rotor",
            planes=tuple(plane.name for plane in truth.planes),
            radii=tuple(plane.radius or 0.1 for plane in truth.planes),
            spots=tuple(sensor.name for sensor in truth.sensors),
            rotor_mass=truth.mass,
            service_rpm=top_rpm,
            slowest_rpm=120.0,
            fastest_rpm=top_rpm,
        )
        super().__init__(seed, speed)
        random, top = np.random.default_rng([seed, 2]), rad_per_s(top_rpm)
        self._drive = self._motor = _Motor(random, top)
        self._rate_hz = max(RATE_HZ, 20 * math.ceil(_SAMPLES_A_TURN * top_rpm / 1200))
        criticals = critical_speeds(truth, 1.1 * top_rpm)
        peaks = [m.rpm * (1 + abs(m.damping_ratio) * np.linspace(-4, 4, 40)) for m in criticals]
        rpm = np.unique(np.abs(np.concatenate([np.linspace(0, 1.03 * top_rpm, 1500), *peaks])))
        self._spin = rpm * (np.pi / 30)
        self._per_unbalance = influence(truth, rpm) * from_the_pulse(truth)
        self._own = response(truth, rpm)
        self._roots = np.array([mode.root for mode in criticals], complex)
        self._residues = residues(truth, criticals) * from_the_pulse(truth)
        self._modal = np.zeros(len(criticals), complex)
        self._hidden = _hidden_unbalance(truth, rpm[rpm <= top_rpm], random)
        widest = np.abs(self._per_unbalance @ self._hidden + self._own).max() + 1e-15
        gain = 2.0 ** min(math.floor(math.log2(_FULL_SCALE / widest)), 16)
        self.probe = Transducer(PROBE.sensitivity * gain, PROBE.unit)
        """Its gain is set for this machine's vibration, as an operator would set it."""
        self._runout = _RUNOUT / gain * np.exp(2j * np.pi * random.random(len(truth.sensors)))
        self._detuning, self._steady = 1.0, self._own

    def start(self, rpm: float | None = None, hot: bool = False, loaded: bool = False) -> None:  # pyright: ignore[reportIncompatibleMethodOverride]
        if self.is_stopped:
            self._detuning = 1 + _RESTART_SCATTER * self._scatter.normal()
            self._steady = self._per_unbalance @ (self._hidden + self.weights) + self._own
        self._motor.coasts = False
        super().start(self.nameplate.service_rpm if rpm is None else rpm, hot, loaded)

    @property
    def rpm(self) -> float:
        """As its drive's dial shows it."""
        return self._motor.speed * 30 / math.pi

    def coast(self) -> None:
        """Switch off, with no brake: slowly enough for each resonance to build up."""
        self._motor.coasts = True
        self.stop()

    def true_velocity(self, rpm: float | None = None) -> Reals:  # pyright: ignore[reportIncompatibleMethodOverride]
        spin = rad_per_s(rpm or self.nameplate.service_rpm)
        steady = self._per_unbalance @ (self._hidden + self.weights) + self._own
        return spin * np.abs([np.interp(spin, self._spin, spot) for spot in steady.T])

    def true_correction(self) -> Vectors:
        return -self._hidden

    def open(self) -> SourceInfo:
        delays = tuple(delay * RATE_HZ / self._rate_hz for delay in DELAYS)
        return replace(super().open(), rate_hz=self._rate_hz, delays=delays)

    def read(self) -> Block:
        count = round(BLOCK_SECONDS * self._rate_hz)
        self.pace.wait(BLOCK_SECONDS)
        ahead = np.arange(count + 1) / self._rate_hz
        with self._lock:
            first, self._index = self._index, self._index + count
            angle, spin, _ = self._motor.advance(ahead)
            felt = spin * self._detuning
            behind = (self._residues @ (self._hidden + self.weights)).T @ self._lag(felt, ahead)
            volts = []
            for spot, probe in self._pickups:
                whirl = np.interp(felt, self._spin, self._steady[:, spot]) + behind[spot]
                seen = whirl + self._runout[spot] if probe else -(spin**2) * whirl
                motion = np.real(seen * np.exp(-1j * angle))
                volts.append(volts_of(self.probe if probe else ACCELEROMETER, motion))
        time = first / self._rate_hz + ahead
        channels = self._sampler.vibration(time, np.array(volts))
        return Block(first, time[:-1], channels, self._sampler.tach(angle))

    def _lag(self, spin: Reals, ahead: Reals) -> Vectors:
        """By mode, how far η' = (λ - jΩ) η + Ω² stands from its steady value, at each instant."""
        poles = self._roots[:, None] - 1j * spin
        steady = -(spin**2) / poles
        middle, seconds = poles[:, len(spin) // 2], ahead[-1]
        drift = (steady[:, -1] - steady[:, 0]) / seconds / middle
        lag = (self._modal - drift)[:, None] * np.exp(np.outer(middle, ahead)) + drift[:, None]
        self._modal = lag[:, -1]
        return lag.conj()


def require_runnable(rotor: Rotor, top_rpm: float) -> None:
    if not (rotor.planes and rotor.sensors and rotor.bearings):
        raise InputError(
            "To be run, a rotor needs a bearing, a plane and a sensor. Add them first."
        )
    if not SLOWEST_TOP_RPM <= top_rpm <= FASTEST_TOP_RPM:
        raise InputError(
            f"The simulator's top speed must be from {SLOWEST_TOP_RPM:.0f} to "
            f"{FASTEST_TOP_RPM:.0f} rpm."
        )


def _require_stable(truth: Rotor, top_rpm: float) -> None:
    slowest = min(max(truth.tabulated_rpm[0], top_rpm / 8), top_rpm)
    for spectrum in campbell(truth, np.linspace(slowest, top_rpm, 8)):
        if any(mode.is_unstable for mode in spectrum.modes):
            raise InputError(
                f"This machine is unstable at {spectrum.rpm:.0f} rpm, and would wreck itself. "
                "Choose a lower top speed, or give it more damping."
            )


def _hidden_unbalance(truth: Rotor, rpm: Reals, random: np.random.Generator) -> Vectors:
    """In each plane, and enough in all to make the shaft whirl clearly but safely."""
    count = len(truth.planes)
    unbalance = random.uniform(0.5, 1, count) * np.exp(2j * np.pi * random.random(count))
    along = tuple(Probe("", z, way) for z in np.linspace(0, truth.length, 7) for way in Direction)
    whirl = np.abs(influence(replace(truth, sensors=along), rpm) @ unbalance).max()
    return unbalance * min(_PEAK_WHIRL / whirl, _PEAK_WHIRL * truth.mass)
