"""The simulated machine as a source, with the controls that a person at it would have."""

import threading
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...core.arrays import Reals, Vectors
from ...core.errors import InputError
from ...core.signal import Block
from ...core.units import Unit, rad_per_s
from ..source import Pace, SourceInfo
from .faults import BOW, Fault, extra_motion, warmth, with_fault
from .motion import Drive, Modes
from .nameplate import Nameplate
from .rotor import PLANES, RADIUS, SERVICE_RPM, Rotor, fan_rotor
from .sampling import ACCELEROMETER, CHANNELS, DELAYS, PROBE, RATE_HZ, Sampler, volts_of

_ORDERS = np.array([2, 3, 7])
_HARMONICS = np.array([0.10, 0.05, 0.10])
"""In m/s² at service speed. The seventh is the blades'."""
_RUNOUT = 12e-6
_FAULT_SHARES = (1.0, 0.8, 0.5, 0.4)
"""How much of a fault's vibration each spot sees."""
_LOADED_STIFFNESS = 1.1
_STIFFNESS_SCATTER, _DAMPING_SCATTER = 0.002, 0.02
_LOOSE_DUST = 0.05e-3 * RADIUS
"""Unbalance that shifts from one start to the next."""


class Simulator:
    """A two-plane fan. The same `seed` is the same machine, with the same hidden unbalance."""

    nameplate = Nameplate()
    offers_faults = True
    """Whether the user may choose its `fault`."""
    by_hand = False
    """Whether a trainee fits its weights, so that the wizard must not."""
    trouble = ""
    """Why it has stopped itself, if it has."""

    def __init__(self, seed: int = 1, speed: float = 1.0, fault: Fault = Fault.NONE) -> None:
        self.seed = seed
        self.fault = fault
        """Those that change the rotor do so from its next start."""
        self.pace = Pace(speed)
        build, self._scatter, drive, noise = np.random.default_rng(seed).spawn(4)
        self._rotor = self._this_start = self._built(build)
        spots = len(self.nameplate.spots)
        self._harmonics = _HARMONICS * (build.normal(size=(spots, 3, 2)) @ [1, 1j]) / np.sqrt(2)
        self._drive, self._modes = Drive(drive), Modes(self._rotor.frequencies.size)
        self._sampler = Sampler(noise)
        self._weights = np.zeros(len(self.nameplate.planes), dtype=complex)
        self._pickups = [(channel % spots, False) for channel in range(CHANNELS)]
        self._hot = self._loaded = False
        self._index = self._started_at = 0
        self._runout = _RUNOUT * np.exp(2j * np.pi * build.random(spots))
        self._fault_shares = np.resize(_FAULT_SHARES, (spots, 1))
        self._lock = threading.Lock()

    @property
    def is_driven(self) -> bool:
        return self._drive.target > 0

    @property
    def is_stopped(self) -> bool:
        return not self.is_driven and self._drive.speed == 0

    @property
    def is_at_speed(self) -> bool:
        return abs(self._drive.speed - self._drive.target) < 0.004 * self._drive.target

    @property
    def weights(self) -> Vectors:
        """What is fitted in each plane, in kg·m, with angles counted against rotation."""
        return self._weights.conj()

    def start(self, rpm: float = SERVICE_RPM, hot: bool = False, loaded: bool = False) -> None:
        """Run up to `rpm`, or change to it."""
        slowest, fastest = self.nameplate.slowest_rpm, self.nameplate.fastest_rpm
        if not slowest <= rpm <= fastest:
            raise InputError(
                f"The simulated machine runs from {slowest:.0f} to {fastest:.0f} rpm, "
                f"not at {rpm:g} rpm. Change the speed under Machine."
            )
        with self._lock:
            if self.is_stopped:
                self._this_start = with_fault(self._restarted(), self.fault, self._scatter)
                self._started_at = self._index
            self._drive.target, self._hot, self._loaded = rad_per_s(rpm), hot, loaded

    def stop(self) -> None:
        """Switch off. The rotor then coasts down, until `is_stopped`."""
        with self._lock:
            self._drive.target = 0.0

    def fit_weights(self, unbalances: Mapping[int, complex]) -> None:
        """Take off all weights and fit these: kg·m by plane, at angles against rotation."""
        with self._lock:
            if not self.is_stopped:
                raise InputError("The rotor is turning. Stop it before you change its weights.")
            planes = range(len(self.nameplate.planes))
            if any(plane not in planes for plane in unbalances):
                raise InputError(f"The simulated rotor has only {len(planes)} planes.")
            self._weights = np.conj([complex(unbalances.get(plane, 0)) for plane in planes])

    def move_pickup(self, channel: int, spot: int, probe: bool = False) -> None:
        """A proximity `probe` reads displacement, and the shaft's runout with it."""
        spots = len(self.nameplate.spots)
        if channel not in range(CHANNELS) or spot not in range(spots):
            raise InputError(
                f"The simulated machine has {CHANNELS} channels and {spots} places for them."
            )
        self._pickups[channel] = spot, probe

    def true_velocity(self, rpm: float = SERVICE_RPM) -> Reals:
        """The exact 1X amplitude at each spot, cold, in m/s. It is for judging a result only."""
        return np.abs(self._rotor.velocity(self._rotor.carrying(self._weights, 0), rpm))

    def true_correction(self) -> Vectors:
        """The weights that cancel the hidden unbalance, as `fit_weights` takes them."""
        return -self._rotor.unbalance.conj()

    def open(self) -> SourceInfo:
        names = tuple(f"Channel {channel + 1}" for channel in range(CHANNELS))
        volts = (Unit("V"),) * CHANNELS
        name = f"Simulated {self.nameplate.kind} {self.seed}"
        return SourceInfo(name, RATE_HZ, names, volts, DELAYS, True)

    def read(self) -> Block:
        count = round(self.pace.block_seconds * RATE_HZ)
        self.pace.wait(count / RATE_HZ)
        ahead = np.arange(count + 1) / RATE_HZ
        with self._lock:
            first, self._index = self._index, self._index + count
            angle, speed, acceleration = self._drive.advance(ahead)
            rotor = self._running_rotor()
            unbalance = self._unbalance(rotor, (first - self._started_at) / RATE_HZ)
            forces = np.outer(unbalance, (speed**2 - 1j * acceleration) * np.exp(1j * angle))
            bow = BOW * (self.fault is Fault.BOW) * np.exp(1j * angle)
            shaking, moving = self._modes.respond(rotor, ahead, forces, bow)
        harmonics = (self._harmonics @ np.exp(1j * np.outer(_ORDERS, angle))).real
        time = first / RATE_HZ + ahead
        service = rad_per_s(self.nameplate.service_rpm)
        extra = (
            self._fault_shares
            * np.array(extra_motion(self.fault, time, angle, speed, service))[:, None]
        )
        shaking += harmonics * (speed / service) ** 2 + extra[0]
        moving += np.real(np.outer(self._runout, np.exp(1j * angle))) + extra[1]
        volts = [
            volts_of(PROBE, moving[spot]) if probe else volts_of(ACCELEROMETER, shaking[spot])
            for spot, probe in self._pickups
        ]
        channels = self._sampler.vibration(time, np.array(volts))
        return Block(first, time[:-1], channels, self._sampler.tach(angle))

    def close(self) -> None:
        """The machine goes on as it is when nobody measures it."""

    def _built(self, random: np.random.Generator) -> Rotor:
        return fan_rotor(random)

    def _unbalance(self, rotor: Rotor, running_seconds: float) -> Vectors:
        return rotor.carrying(self._weights, self._hot + warmth(self.fault, running_seconds))

    def _restarted(self) -> Rotor:
        """No machine comes back quite the same."""
        rotor, normal = self._rotor, self._scatter.normal
        modes = rotor.frequencies.size
        return replace(
            rotor,
            frequencies=rotor.frequencies * np.sqrt(1 + _STIFFNESS_SCATTER * normal(size=modes)),
            damping=rotor.damping * (1 + _DAMPING_SCATTER * normal(size=modes)),
            unbalance=rotor.unbalance + _LOOSE_DUST * (normal(size=(len(PLANES), 2)) @ [1, 1j]),
        )

    def _running_rotor(self) -> Rotor:
        rotor = self._this_start
        stiffer = np.sqrt(_LOADED_STIFFNESS) if self._loaded else 1.0
        return replace(rotor, frequencies=rotor.frequencies * stiffer)
