"""The set pieces of a balancing machine, each a few spins with the part set up as told."""

from dataclasses import dataclass, field, replace
from enum import Enum

from ..angles import polar
from ..balancing import Condition, Job, Point, Run, Sensor, Vibration, solve
from ..balancing.trial import Strength, judge_trial, round_weight
from ..errors import InputError
from ..units import RAW
from .calibration import (
    Basis,
    Calibration,
    Gauge,
    Tooling,
    calibration_basis,
    require_fit,
    tooling_basis,
)
from .machine import BalancingMachine, Bearings, Spin
from .residual import POSITIONS_DEG, ResidualCheck, residual_from
from .rotor_type import RotorType

_CALIBRATION_LIMITS, _RESIDUAL_LIMITS = 10.0, 1.5
"""The trial weights, in permissible unbalances."""
_READING_ERROR = 0.01
"""A balancing machine repeats better than a machine in the field."""
_UNTURNED_SHARE = 0.05
_UNTURNED = (
    "That spin read just like the first, so it was not kept. Was the part turned in its tooling? "
    "If it was, spin it once more."
)
_SUPPORTS = ("the left support", "the right support")
_FATAL = ("not-repeatable", "suspect-reading", "angle-direction")


class Purpose(Enum):
    CALIBRATE = "calibrate"
    INDEX = "index"
    RESIDUAL = "residual"


@dataclass(frozen=True)
class Setup:
    """How the part is to be for one spin."""

    plane: int | None = None
    weight: complex = 0
    """The only trial weight on it, in kg at that plane's radius."""
    turn_deg: float = 0.0
    """How far it is turned in its tooling."""


@dataclass(frozen=True)
class Routine:
    purpose: Purpose
    setups: tuple[Setup, ...]
    spins: tuple[Spin, ...] = ()
    remark: str = ""
    """Why the last spin was not kept."""
    basis: Basis = field(default_factory=dict)
    """Of its spins so far."""

    @property
    def is_complete(self) -> bool:
        return len(self.spins) == len(self.setups)

    @property
    def setup(self) -> Setup:
        """For the next spin."""
        return self.setups[min(len(self.spins), len(self.setups) - 1)]

    def with_weight(self, weight: complex) -> "Routine":
        """With another trial weight for the next spin. A residual check moves one weight round."""
        if not weight:
            raise InputError("A trial weight must be above zero.")
        now, setups = self.setup, list(self.setups)
        if self.purpose is Purpose.CALIBRATE:
            setups[len(self.spins)] = replace(now, weight=weight)
        elif len(self.spins) % len(POSITIONS_DEG):
            raise InputError("The same weight must go all the way round. Go back to change it.")
        else:
            setups = [
                replace(s, weight=s.weight * weight / now.weight) if s.plane == now.plane else s
                for s in setups
            ]
        return replace(self, setups=tuple(setups))

    def suits(self, machine: BalancingMachine, rotor: RotorType) -> bool:
        """Whether it can go on with these settings, after a break."""
        return self.basis == tooling_basis(machine, rotor)

    def back(self) -> "Routine":
        return replace(self, spins=self.spins[:-1], remark="")

    def with_spin(self, spin: Spin, machine: BalancingMachine, rotor: RotorType) -> "Routine":
        """A spin that changed too little is asked for again: a trial's, with more weight."""
        basis = tooling_basis(machine, rotor)
        further = replace(self, spins=(*self.spins, spin), remark="", basis=basis)
        if self.purpose is Purpose.CALIBRATE and self.setup.weight:
            verdict = judge_trial(_job(further, machine, rotor), len(self.spins))
            if verdict and verdict.strength is Strength.WEAK:
                return replace(self.with_weight(verdict.better_weight), remark=verdict.message)
        # An unturned part would pass for tooling, and spoil every later reading unseen.
        if self.setup.turn_deg and not self.remark and _alike(self.spins[0], spin, machine):
            return replace(self, remark=_UNTURNED)
        return further


def calibrating(machine: BalancingMachine, rotor: RotorType) -> Routine:
    """The last spin, with the weights off again, shows whether the machine repeats."""
    require_fit(machine, rotor)
    if machine.bearings is Bearings.HARD and len(rotor.planes) < len(machine.channels):
        raise InputError(
            "A hard-bearing machine with two supports is calibrated with a rotor of two planes. "
            "Choose such a rotor type; the calibration then serves every type."
        )
    trials = [
        Setup(plane, polar(mass, next(iter(rotor.planes[plane].fitting.positions_deg), 0.0)))
        for plane, mass in enumerate(_trial_weights(rotor, _CALIBRATION_LIMITS))
    ]
    return Routine(Purpose.CALIBRATE, (Setup(), *trials, Setup()))


def indexing(rotor: RotorType) -> Routine:
    if rotor.indexing is None:
        raise InputError(f"{rotor.name} is not held in tooling. Say that it is under Rotor types.")
    return Routine(Purpose.INDEX, (Setup(), Setup(turn_deg=rotor.indexing.turn_deg)))


def checking(rotor: RotorType) -> Routine:
    setups = (
        Setup(plane, rotor.conventions.of_weights.vector(mass, degrees))
        for plane, mass in enumerate(_trial_weights(rotor, _RESIDUAL_LIMITS))
        for degrees in POSITIONS_DEG
    )
    return Routine(Purpose.RESIDUAL, tuple(setups))


def calibration_from(
    routine: Routine, machine: BalancingMachine, rotor: RotorType, now: float
) -> Calibration:
    job = _job(routine, machine, rotor)
    correction = solve(job)
    if any(warning.code in _FATAL for warning in correction.warnings):
        raise InputError(
            "The last spin does not repeat the first. If a trial weight is still on, take it off "
            "and spin again. If not, look for a loose part, support or belt, and start afresh."
        )
    influence, radii = correction.influence, [plane.radius for plane in rotor.planes]
    return Calibration(
        coefficients=influence.coefficients / radii,
        covariance=influence.covariance[:, 1:, 1:] / [[r * s for s in radii] for r in radii],
        rpm=routine.spins[0].rpm,
        dimensions=rotor.dimensions,
        basis=calibration_basis(machine, rotor),
        made=now,
        mass=rotor.mass,
        remark=" ".join(
            warning.message
            for warning in correction.warnings
            if warning.code in ("dependent-planes", "speed-differs")
        ),
    )


def tooling_from(
    routine: Routine, machine: BalancingMachine, rotor: RotorType, now: float
) -> Tooling:
    """What stays as it was when the part is turned. The mark decides which of the two that is."""
    rpm = routine.spins[0].rpm
    (first, first_radii), (second, second_radii) = (s.at(rpm, machine) for s in routine.spins)
    turn = polar(1, routine.setups[1].turn_deg)
    if rotor.indexing and rotor.indexing.mark_on_part:
        tooling = (first - second) / (1 - turn.conjugate())
    else:
        tooling = first - (first - second) / (1 - turn)
    radii = (first_radii**2 + second_radii**2) ** 0.5 / abs(1 - turn)
    signal = Spin(tuple(map(complex, tooling)), tuple(map(float, radii)), rpm)
    return Tooling(signal, tooling_basis(machine, rotor), now)


def checks_from(routine: Routine, gauge: Gauge) -> tuple[ResidualCheck, ...]:
    checks = []
    for index, plane in enumerate(gauge.rotor.planes):
        own = [
            pair
            for pair in zip(routine.setups, routine.spins, strict=True)
            if pair[0].plane == index
        ]
        trials = [setup.weight * plane.radius for setup, _ in own]
        checks.append(residual_from(trials, [gauge.read(spin)[0][index] for _, spin in own]))
    return tuple(checks)


def _alike(first: Spin, second: Spin, machine: BalancingMachine) -> bool:
    (one, one_radii), (other, other_radii) = (s.at(first.rpm, machine) for s in (first, second))
    scatter = _UNTURNED_SHARE * abs(one).max() + one_radii + other_radii
    return bool((abs(one - other) <= scatter).all())


def _trial_weights(rotor: RotorType, limits: float) -> list[float]:
    return [
        round_weight(limits * permissible / plane.radius, rotor.unit)
        for plane, permissible in zip(rotor.planes, rotor.permissible, strict=True)
    ]


def _job(routine: Routine, machine: BalancingMachine, rotor: RotorType) -> Job:
    """The calibration's spins as a field job, so that the same fit and checks serve."""
    sensors = tuple(Sensor(name, RAW) for name in _SUPPORTS[: len(machine.channels)])
    runs = []
    for number, (setup, spin) in enumerate(zip(routine.setups, routine.spins, strict=False), 1):
        readings = {
            Point("", sensor.name): Vibration(complex(vector), float(radius), spin.rpm)
            for sensor, vector, radius in zip(
                sensors, *spin.at(routine.spins[0].rpm, machine), strict=True
            )
        }
        weights = {} if setup.plane is None else {rotor.planes[setup.plane].name: setup.weight}
        runs.append(Run(f"Spin {number}", weights, readings))
    planes = tuple(plane.as_plane(rotor.unit) for plane in rotor.planes)
    return Job(planes, sensors, (Condition(),), tuple(runs), reading_error=_READING_ERROR)
