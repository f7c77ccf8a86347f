"""The operator's cycle: load, spin, hold the reading, correct, check, pass or fail, next part.

Each event gives a new `Cycle`, and one that does not apply leaves it as it is.
"""

from dataclasses import dataclass, replace
from enum import Enum

from ..errors import InputError
from .calibration import Gauge
from .machine import Spin
from .part import Measurement, Outcome, Part
from .residual import ResidualCheck
from .routine import Routine


class Motion(Enum):
    REST = "rest"
    MEASURING = "measuring"
    STOPPING = "stopping"


class Stage(Enum):
    LOAD = "load"
    SET_UP = "set up"
    """For a routine's next spin."""
    MEASURE = "measure"
    STOP = "stop"
    CORRECT = "correct"
    PASS = "pass"
    FAIL = "fail"


@dataclass(frozen=True)
class Cycle:
    part: Part
    routine: Routine | None = None
    motion: Motion = Motion.REST
    corrected: bool = False
    """Whether the spin under way follows a correction."""
    outdated: bool = False
    """Whether the calibration or the rotor type has changed since the part's last reading."""

    @property
    def stage(self) -> Stage:
        if self.motion is not Motion.REST:
            return Stage.MEASURE if self.motion is Motion.MEASURING else Stage.STOP
        if self.routine:
            return Stage.SET_UP
        if self.part.is_finished:
            return Stage.PASS if self.part.outcome is Outcome.PASS else Stage.FAIL
        return Stage.CORRECT if self.part.measurements and not self.outdated else Stage.LOAD

    @property
    def is_finished(self) -> bool:
        return self.stage in (Stage.PASS, Stage.FAIL)

    def pressed(self) -> "Cycle":
        """The one key."""
        return self._next_part() if self.is_finished else self.started()

    def started(self) -> "Cycle":
        """The machine was started. After a verdict it holds the next part.

        Were the verdict left on show, a part that was never measured could seem to have passed.
        """
        if self.is_finished:
            return self._next_part().started()
        if self.motion is not Motion.REST:
            return self
        return replace(self, motion=Motion.MEASURING, corrected=self.stage is Stage.CORRECT)

    def repeated(self) -> "Cycle":
        """Measure the part again as it is."""
        if self.stage is Stage.CORRECT or self.is_finished:
            return replace(self, motion=Motion.MEASURING, corrected=False)
        return self

    def measured(self, spin: Spin, gauge: Gauge, now: float) -> "Cycle":
        if self.stage is not Stage.MEASURE or self.routine:
            return self
        unbalances, radii = gauge.read(spin)
        measurement = Measurement(
            tuple(map(complex, unbalances)), tuple(map(float, radii)), spin.rpm, now, self.corrected
        )
        part = replace(
            self.part,
            measurements=(*self.part.measurements, measurement),
            checks=() if self.corrected else self.part.checks,
            machine=gauge.machine.name,
            calibrated=gauge.calibration.made,
        )
        return Cycle(_judged(part), motion=Motion.STOPPING)

    def halted(self, routine: Routine | None) -> "Cycle":
        """The spin is over, or given up, and leaves this much of a routine."""
        if self.stage is not Stage.MEASURE:
            return self
        return replace(self, routine=routine, motion=Motion.STOPPING)

    def found_turning(self) -> "Cycle":
        """Nobody saw it start, so nothing says what was done to it before."""
        return replace(self, motion=Motion.STOPPING) if self.motion is Motion.REST else self

    def stopped(self) -> "Cycle":
        return replace(self, motion=Motion.REST) if self.stage is Stage.STOP else self

    def rejected(self) -> "Cycle":
        if self.routine or self.motion is not Motion.REST or not self.part.measurements:
            return self
        return Cycle(replace(self.part, outcome=Outcome.FAIL))

    def checked(self, checks: tuple[ResidualCheck, ...]) -> "Cycle":
        """A residual check that finds too much overrules the machine's own reading."""
        part = replace(self.part, checks=checks)
        return replace(
            self, part=replace(part, outcome=Outcome.FAIL) if part.fails_its_check else part
        )

    def with_routine(self, routine: Routine | None) -> "Cycle":
        if self.motion is not Motion.REST:
            raise InputError("Wait until the part has stopped.")
        return replace(self, routine=routine)

    def scanned(self, serial: str) -> "Cycle":
        """After a verdict, another serial number calls the next part."""
        part = self.part
        if serial == part.serial:
            return self
        if self.is_finished:
            return self._next_part().scanned(serial)
        if part.serial and part.measurements:
            raise InputError(
                f"{part.serial} is still in the machine. Finish or reject it before {serial}."
            )
        return replace(self, part=replace(part, serial=serial))

    def _next_part(self) -> "Cycle":
        return Cycle(Part(self.part.rotor, self.part.number + 1))


def _judged(part: Part) -> Part:
    if part.fails_its_check:
        outcome = Outcome.FAIL
    elif part.is_within_tolerance:
        outcome = Outcome.PASS
    else:
        outcome = Outcome.FAIL if part.corrections >= part.rotor.most_corrections else Outcome.OPEN
    return replace(part, outcome=outcome)
