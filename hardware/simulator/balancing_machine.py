"""A simulated balancing machine as a source, with the controls that its operator would have."""

import threading

import numpy as np

from ...core.arrays import Reals, Vectors
from ...core.errors import InputError
from ...core.production.machine import BalancingMachine, Bearings, Encoder, Pickup
from ...core.production.rotor_type import RotorType
from ...core.signal import Block
from ...core.units import Unit, rad_per_s
from ..source import BLOCK_SECONDS, Pace, SourceInfo
from .balancing_rig import SPRINGS, Rig
from .motion import Drive, Modes
from .sampling import DELAYS, RATE_HZ, Sampler

_RPM, _MASS = (300.0, 3000.0), (0.1, 200.0)
_VOLTS_PER_NEWTON, _VOLTS_PER_M_S = 0.1, 20.0
_ENCODER = Encoder((2, 3), 90)
_BRISKNESS = 3.0
"""How many times faster than a fan it runs up and brakes."""
_HAND_SPEED = 4.0
"""In rad/s."""


class SimulatedBalancingMachine:
    """Two supports and an encoder. The same `seed` has the same tooling and stream of parts."""

    def __init__(self, bearings: Bearings, seed: int = 1, speed: float = 1.0) -> None:
        self.bearings, self.seed, self.pace = bearings, seed, Pace(speed)
        self._seating, drive, noise = np.random.default_rng(seed).spawn(3)
        self._drive, self._modes, self._sampler = Drive(drive), Modes(2), Sampler(noise)
        self._rig: Rig | None = None
        self._unbalances = self._loads = np.zeros(2, dtype=complex)
        self._gain, self._index = 1.0, 0
        self._by_hand = self._still_to_turn = 0.0
        self._lock = threading.Lock()

    @property
    def settings(self) -> BalancingMachine:
        """How it is wired, as its manual would say."""
        pickup = Pickup.VELOCITY if self.bearings is Bearings.SOFT else Pickup.FORCE
        name = f"Simulated {self.bearings.value}-bearing machine"
        return BalancingMachine(self.bearings, pickup, encoder=_ENCODER, name=name, device=name)

    @property
    def is_stopped(self) -> bool:
        return self._drive.target == 0 and self._drive.speed == 0

    def load(self, rotor: RotorType, part: int, added: Vectors, turn_deg: float = 0.0) -> None:
        """Mount the part of this number, with `added` kg·m a plane. Angles are against rotation."""
        if not (_RPM[0] <= rotor.rpm <= _RPM[1] and _MASS[0] <= rotor.mass <= _MASS[1]):
            raise InputError(
                f"The simulated machine takes rotors of {_MASS[0]:g} to {_MASS[1]:g} kg at "
                f"{_RPM[0]:g} to {_RPM[1]:g} rpm. Change the rotor type."
            )
        rig = Rig(self.bearings, rotor, self.seed)
        with self._lock:
            if not self.is_stopped:
                raise InputError("The part is turning. Stop it first.")
            self._rig, self._modes = rig, Modes(2)
            self._unbalances = rig.as_made(part) + np.conj(added)
            self._loads = rig.loads(self._unbalances, -np.radians(turn_deg), self._seating)
            self._gain = 1 / self._fullest_volts(rig)

    def start(self) -> None:
        with self._lock:
            if self._rig is None:
                raise InputError("There is no part in the machine. Load one first.")
            self._drive.target, self._still_to_turn = rad_per_s(self._rig.rotor_type.rpm), 0.0

    def stop(self) -> None:
        with self._lock:
            self._drive.target = 0.0

    def turn_by_hand(self, degrees: float) -> None:
        """In the direction of rotation. A turning part is left alone."""
        with self._lock:
            self._still_to_turn += np.radians(degrees) * self.is_stopped

    def true_unbalances(self) -> Vectors:
        """The part's own, in kg·m against rotation. It is for judging a result only."""
        return self._unbalances.conj()

    def open(self) -> SourceInfo:
        names = ("Left support", "Right support", "Encoder A", "Encoder B")
        return SourceInfo(
            self.settings.name, RATE_HZ, names, (Unit("V"),) * 4, (*DELAYS, 0.0, 0.0), True
        )

    def read(self) -> Block:
        count = round(BLOCK_SECONDS * RATE_HZ)
        self.pace.wait(count / RATE_HZ)
        ahead = np.arange(count + 1) / RATE_HZ
        with self._lock:
            first, self._index = self._index, self._index + count
            angle, speed, acceleration = self._drive.advance(_BRISKNESS * ahead)
            angle, gain = angle / _BRISKNESS + self._hand_turn(ahead), self._gain
            pull = (speed**2 - 1j * _BRISKNESS * acceleration) * np.exp(1j * angle)
            moving = np.zeros((2, ahead.size))
            if self._rig:
                forces = np.outer(self._loads, pull)
                _, moving = self._modes.respond(self._rig.modes, ahead, forces, 0 * pull)
        time = first / RATE_HZ + ahead
        supports = self._sampler.vibration(time, gain * self._volts(moving)) / gain
        cycles = angle[:-1] / (2 * np.pi) * _ENCODER.lines - np.array([[0.0], [0.25]])
        lines = 0.2 + 4.4 * (cycles % 1 < 0.5)
        return Block(
            first, time[:-1], np.vstack([supports, lines], dtype=float), self._sampler.tach(angle)
        )

    def close(self) -> None:
        """The machine goes on as it is when nobody measures it."""

    def _hand_turn(self, ahead: Reals) -> Reals:
        turned = np.clip(self._still_to_turn, -_HAND_SPEED * ahead, _HAND_SPEED * ahead)
        before, self._by_hand = self._by_hand, self._by_hand + turned[-1]
        self._still_to_turn -= turned[-1]
        return before + turned

    def _volts(self, moving: Reals) -> Reals:
        if self.bearings is Bearings.SOFT:
            return _VOLTS_PER_M_S * RATE_HZ * np.gradient(moving, axis=1, edge_order=2)
        return _VOLTS_PER_NEWTON * SPRINGS[Bearings.HARD][:, None] * moving

    def _fullest_volts(self, rig: Rig) -> float:
        """The amplifier ranges itself to the rotor type, and its gain is divided out again."""
        rpm, loads = rig.rotor_type.rpm, rig.heaviest_loads()
        velocity = max(np.abs(rig.modes.velocity(loads * [1, s], rpm)).max() for s in (1, -1))
        if self.bearings is Bearings.SOFT:
            return _VOLTS_PER_M_S * velocity
        return _VOLTS_PER_NEWTON * SPRINGS[Bearings.HARD].max() * velocity / rad_per_s(rpm)
