"""From a spin's signals to the unbalance in each plane, and how sure that is."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import RADIUS_95, Reals, Vectors
from ..errors import InputError, listed
from .machine import BalancingMachine, Bearings, Spin
from .rotor_type import Dimensions, RotorType

_SURE_SPEED_RATIO, _SURE_DUTY_RATIO = 2.0, 4.0
_SLIGHT = 0.1

Basis = Mapping[str, str]
"""The settings on which a measurement rests, by name. It is void once one of them changes.

The library keeps names and values, so neither may be reworded.
"""


@dataclass(frozen=True, eq=False)
class Calibration:
    coefficients: Vectors
    """Support by plane: the signal for 1 kg·m in the planes of the rotor that was used."""
    covariance: Vectors
    """E[δ δᴴ] of each support's coefficients."""
    rpm: float
    dimensions: Dimensions | None
    basis: Basis
    made: float = 0.0
    """In seconds since 1970."""
    remark: str = ""
    mass: float | None = None
    """Of the rotor that was used, in kg."""


@dataclass(frozen=True)
class Tooling:
    """What the tooling adds to every spin of one rotor type."""

    signal: Spin
    basis: Basis
    made: float = 0.0


def calibration_basis(machine: BalancingMachine, rotor: RotorType) -> Basis:
    """A hard-bearing machine's holds for every rotor."""
    return _basis(machine, rotor if machine.bearings is Bearings.SOFT else None)


def tooling_basis(machine: BalancingMachine, rotor: RotorType) -> Basis:
    on_part = bool(rotor.indexing and rotor.indexing.mark_on_part)
    return {**_basis(machine, rotor), "mark": "part" if on_part else "tooling"}


def changes(then: Basis, now: Basis) -> str:
    """The settings that differ, in words; empty if none does."""
    return listed(name for name in now if then.get(name) != now[name])


def _basis(machine: BalancingMachine, rotor: RotorType | None) -> Basis:
    edge = machine.tachometer.edge
    basis = {
        "bearings": machine.bearings.value,
        "device": machine.device,
        "pickups": machine.pickup.name.lower(),
        "channels": " ".join(map(str, machine.channels)),
        "tachometer": f"{machine.tachometer.pulses} {edge.value if edge else 'any'}",
    }
    if rotor is None:
        return basis
    size = rotor.dimensions
    return basis | {
        "planes": str(len(rotor.planes)),
        "speed": f"{rotor.rpm:.6g}",
        "mass": f"{rotor.mass:.6g}",
        "dimensions": f"{size.a:.6g} {size.b:.6g} {size.c:.6g}" if size else "",
    }


def require_fit(machine: BalancingMachine, rotor: RotorType) -> None:
    """Refuse a rotor type whose planes this machine could not separate."""
    if len(rotor.planes) > len(machine.channels):
        raise InputError(
            f"{rotor.name} has two planes, and the machine measures one support only. Give the "
            "machine a second channel, or the rotor type one plane."
        )
    if machine.bearings is Bearings.HARD and len(rotor.planes) == 2 and not rotor.dimensions:
        raise InputError(
            f"A hard-bearing machine separates the planes by a, b and c. Give them for "
            f"{rotor.name}."
        )


@dataclass(frozen=True)
class Gauge:
    """A calibrated machine, set for one rotor type."""

    machine: BalancingMachine
    rotor: RotorType
    calibration: Calibration
    tooling: Tooling | None = None

    def read(self, spin: Spin) -> tuple[Vectors, Reals]:
        """The part's own unbalance in each plane and its 95 % radius, in kg·m."""
        known = self.calibration.rpm
        self.machine.require_speed(spin.rpm, known)
        signal, radii = spin.at(known, self.machine)
        variance = radii**2
        if self.tooling:
            offset, doubt = self.tooling.signal.at(known, self.machine)
            signal, variance = signal - offset, variance + doubt**2
        equivalent = np.linalg.pinv(self.calibration.coefficients) @ signal
        misread = ((self.calibration.covariance @ equivalent.conj()) @ equivalent).real
        variance = variance + RADIUS_95**2 * np.maximum(misread, 0) / 2
        separation = self._separation
        reloading = self.rotor.repeatability * np.array(self.rotor.permissible)
        if self.tooling and self.rotor.indexing:  # the indexed part was loaded twice, too
            reloading *= np.hypot(1, self.rotor.indexing.magnification)
        return (
            separation @ signal + self.rotor.key_unbalances,
            np.sqrt(np.abs(separation) ** 2 @ variance + reloading**2),
        )

    def resolves(self, spin: Spin) -> bool:
        """Whether a spin's scatter is so slight beside the tolerance that it is long enough."""
        _, radii = spin.at(self.calibration.rpm, self.machine)
        scatter = np.sqrt(np.abs(self._separation) ** 2 @ radii**2)
        return bool(np.all(scatter < _SLIGHT * np.array(self.rotor.permissible)))

    @property
    def tooling_unbalances(self) -> Vectors:
        """What the tooling would pass for in each plane, in kg·m."""
        if self.tooling is None:
            return np.zeros(len(self.rotor.planes), dtype=complex)
        signal, _ = self.tooling.signal.at(self.calibration.rpm, self.machine)
        return self._separation @ signal

    @property
    def doubt(self) -> str:
        """Supports are hard only far below their resonance, which mass × speed² approaches."""
        rotor, known = self.rotor, self.calibration
        ratio, advice = rotor.rpm / known.rpm, "Prove its reading with a residual check."
        if not 1 / _SURE_SPEED_RATIO <= ratio <= _SURE_SPEED_RATIO:
            return (
                f"The machine was calibrated at {known.rpm:.0f} rpm, far from {rotor.rpm:.0f} rpm. "
                f"{advice}"
            )
        if known.mass and rotor.mass / known.mass * ratio**2 > _SURE_DUTY_RATIO:
            return (
                f"The machine was calibrated with {known.mass:g} kg at {known.rpm:.0f} rpm. With "
                f"{rotor.mass:g} kg at {rotor.rpm:.0f} rpm its supports may not be hard. {advice}"
            )
        return ""

    @property
    def _separation(self) -> Vectors:
        return self._to_planes() @ np.linalg.pinv(self.calibration.coefficients)

    def _to_planes(self) -> Vectors:
        """From unbalances in the calibration rotor's planes to like ones in this rotor's."""
        count = self.calibration.coefficients.shape[1]
        if self.machine.bearings is Bearings.SOFT or count == 1:
            return np.eye(count)
        if len(self.rotor.planes) == 1:
            return np.ones((1, count))  # the static unbalance, whatever couple there is
        assert self.rotor.dimensions and self.calibration.dimensions
        return np.linalg.solve(self.rotor.dimensions.levers, self.calibration.dimensions.levers)
