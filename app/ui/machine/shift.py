"""The work in hand: which machine and rotor type, and where the cycle stands."""

import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, QSettings, Signal

from ....core.errors import InputError
from ....core.production import routine as routines
from ....core.production.calibration import (
    Calibration,
    Gauge,
    Tooling,
    calibration_basis,
    changes,
    require_fit,
    tooling_basis,
)
from ....core.production.cycle import Cycle, Motion
from ....core.production.machine import BalancingMachine, Bearings, Spin
from ....core.production.part import Part
from ....core.production.rotor_type import RotorType
from ....core.production.routine import Purpose, Routine
from ...store.library import Library
from ...store.production import EVERY_TYPE, Pairing, Shop, Standing
from ...store.results import DEVICE, Result
from .ledger import Ledger
from .records import Records
from .simulation import EXAMPLES, SIMULATED, usual_machine


class NotReady(InputError):
    """The machine must first go through a routine."""

    purpose = Purpose.CALIBRATE


class NotIndexed(NotReady):
    purpose = Purpose.INDEX


class Shift(QObject):
    changed = Signal()
    said = Signal(str, str)
    """A tone and a message; an empty one takes the last away."""

    def __init__(self, library: Library, settings: QSettings, parent: QObject) -> None:
        super().__init__(parent)
        self.settings, self.ledger = settings, Ledger(library, self)
        self.records = Records(Shop(), self.ledger)
        key = str(settings.value("machine/key", DEVICE))
        self.pairing = Pairing(key if key in SIMULATED else DEVICE, EVERY_TYPE)
        self.cycle: Cycle | None = None
        """None while there is no rotor type."""

    @property
    def shop(self) -> Shop:
        return self.records.shop

    @property
    def machine(self) -> BalancingMachine:
        key = self.pairing.machine
        return self.shop.machines.setdefault(key, usual_machine(key))

    @property
    def rotor(self) -> RotorType | None:
        return self.shop.rotor_types.get(self.pairing.rotor_type)

    @property
    def standing(self) -> Standing | None:
        return self.shop.standings.get(self.pairing)

    @property
    def calibration(self) -> Calibration | None:
        return self.shop.calibrations.get(self._calibrated)

    @property
    def tooling(self) -> Tooling | None:
        return self.shop.toolings.get(self.pairing) if self.rotor and self.rotor.indexing else None

    @property
    def is_turning(self) -> bool:
        return self.cycle is not None and self.cycle.motion is not Motion.REST

    def gauge(self) -> Gauge:
        """Or an InputError that says what stands in the way of measuring."""
        machine, rotor = self.machine, self.rotor
        calibration, tooling = self.calibration, self.tooling
        if rotor is None:
            raise InputError("There is no rotor type yet. Describe the part under Rotor types.")
        require_fit(machine, rotor)
        if calibration is None:
            raise NotReady(
                "A hard-bearing machine is calibrated once, for every rotor type."
                if machine.bearings is Bearings.HARD
                else "A soft-bearing machine is calibrated once for each rotor type."
            )
        if changed := changes(calibration.basis, calibration_basis(machine, rotor)):
            raise NotReady(f"The calibration was made with different {changed}.")
        if rotor.indexing and tooling is None:
            raise NotIndexed("Two spins take the tooling's own unbalance out of every reading.")
        if tooling and (changed := changes(tooling.basis, tooling_basis(machine, rotor))):
            raise NotIndexed(f"The tooling was indexed with different {changed}.")
        return Gauge(machine, rotor, calibration, tooling)

    def load(self, shop: Shop) -> None:
        self.records = Records(shop, self.ledger)
        remembered = str(self.settings.value("machine/rotor_type", ""))
        self._choose(self.pairing.machine, int(remembered) if remembered.isdecimal() else 0)
        self.changed.emit()

    def attempt(self, action: Callable[[], object]) -> bool:
        """Do it, or say why not."""
        self.said.emit("info", "")
        try:
            action()
        except InputError as error:
            self.said.emit("bad", error.sentence)
            return False
        finally:
            self.changed.emit()
        return True

    def edit(self, change: Callable[[Records], int | None]) -> bool:
        """Change the records, and go on with the rotor type that `change` names, if it does."""

        def edited() -> None:
            self._require_rest()
            self._choose(self.pairing.machine, change(self.records) or self.pairing.rotor_type)

        return self.attempt(edited)

    def choose_machine(self, key: str) -> None:
        def chosen() -> None:
            self._require_rest(routine_too=False)
            if key in SIMULATED and not self.shop.rotor_types:
                for example in EXAMPLES:
                    self.records.add_rotor_type(example)
            self._choose(key, self.pairing.rotor_type)

        self.attempt(chosen)

    def choose_rotor_type(self, number: int) -> None:
        def chosen() -> None:
            self._require_rest(routine_too=False)
            self._choose(self.pairing.machine, number)

        self.attempt(chosen)

    def act(self, event: Callable[[Cycle], Cycle]) -> bool:
        return self.attempt(lambda: self.cycle and self.advance(event(self.cycle)))

    def advance(self, cycle: Cycle) -> None:
        """Go on to this state, and keep whatever is new in it."""
        before, part = self.cycle, cycle.part
        self.records.put_routine(self.pairing, cycle.routine)
        if part.measurements and (before is None or part != before.part):
            if before is None or part.measurements != before.part.measurements:
                part = replace(part, operator=str(self.settings.value("machine/operator", "")))
            self.records.put_machine(self.pairing.machine, self.machine)
            self.records.put_part(self.pairing, part)
        self.cycle = replace(cycle, part=part)
        self.changed.emit()

    def correct_serial(self, result: Result, serial: str) -> None:
        """Of a logged part, which may be the one in the machine."""

        def corrected() -> None:
            last = self.standing and self.standing.last
            if self.cycle and self.cycle.part.measurements and last and last.id == result.id:
                self.advance(replace(self.cycle, part=replace(self.cycle.part, serial=serial)))
            else:
                self.records.put_serial(result, serial)

        self.attempt(corrected)

    def begin(self, purpose: Purpose) -> bool:
        return self.act(lambda cycle: self._begun(cycle, purpose))

    def learn(self, **found: object) -> None:
        """Note what the machine has shown of itself. No lock guards that."""
        if (machine := replace(self.machine, **found)) != self.machine:
            self.records.put_machine(self.pairing.machine, machine)

    def take(self, spin: Spin) -> None:
        """The spin under way has given its reading."""
        assert self.cycle
        if self.cycle.routine is None:
            self.advance(self.cycle.measured(spin, self.gauge(), time.time()))
            return
        routine = self.cycle.routine
        if routine.purpose is not Purpose.CALIBRATE and self.calibration:
            self.machine.require_speed(spin.rpm, self.calibration.rpm)
        elif routine.spins:
            self.machine.require_speed(spin.rpm, routine.spins[0].rpm)
        routine = routine.with_spin(spin, self.machine, self.cycle.part.rotor)
        if routine.is_complete:
            self.advance(self._concluded(self.cycle, routine).halted(None))
        else:
            self.advance(self.cycle.halted(routine))

    @property
    def _calibrated(self) -> Pairing:
        hard = self.machine.bearings is Bearings.HARD
        return self.pairing._replace(rotor_type=EVERY_TYPE) if hard else self.pairing

    def _begun(self, cycle: Cycle, purpose: Purpose) -> Cycle:
        self._require_rest()
        rotor = cycle.part.rotor
        if purpose is Purpose.RESIDUAL:
            self.gauge()
            return cycle.with_routine(routines.checking(rotor))
        if self.machine.locked and (self.tooling if purpose is Purpose.INDEX else self.calibration):
            raise InputError("The machine's calibrations are locked. Unlock it under Set-up first.")
        if self.tooling if purpose is Purpose.INDEX else self.pairing in self.shop.calibrations:
            self.records.require_unlocked(self.pairing.rotor_type)
        routine = (
            routines.indexing(rotor)
            if purpose is Purpose.INDEX
            else routines.calibrating(self.machine, rotor)
        )
        return (cycle.pressed() if cycle.is_finished else cycle).with_routine(routine)

    def _concluded(self, cycle: Cycle, routine: Routine) -> Cycle:
        given = routine, self.machine, cycle.part.rotor, time.time()
        if routine.purpose is Purpose.RESIDUAL:
            cycle = cycle.checked(routines.checks_from(routine, self.gauge()))
            self.said.emit("info", "The residual check is done. Take the trial weight off.")
            return cycle
        if routine.purpose is Purpose.INDEX:
            self.records.put_tooling(self.pairing, routines.tooling_from(*given))
            indexing = cycle.part.rotor.indexing
            back = " Turn the part back in it." * bool(indexing and indexing.mark_on_part)
            self.said.emit("good", f"The tooling is indexed, and taken out of every reading.{back}")
        else:
            calibration = routines.calibration_from(*given)
            self.records.put_calibration(self._calibrated, calibration)
            remark = calibration.remark
            self.said.emit("warning" if remark else "good", f"The machine is calibrated. {remark}")
        return replace(cycle, outdated=True)

    def _choose(self, key: str, number: int) -> None:
        in_use, pairing, before = self.records.rotor_types, self.pairing, self.cycle
        self.pairing = Pairing(key, number if number in in_use else next(iter(in_use), EVERY_TYPE))
        self.settings.setValue("machine/key", key)
        self.settings.setValue("machine/rotor_type", str(self.pairing.rotor_type))
        self.cycle = cycle = self.rotor and self._resumed(self.rotor)
        unspun = before and cycle and not (before.part.measurements or cycle.part.measurements)
        if before and cycle and unspun and pairing == self.pairing:
            self.cycle = cycle.scanned(before.part.serial)  # the library has not seen it yet

    def _resumed(self, rotor: RotorType) -> Cycle:
        """Where the pairing was left, whether by a change of rotor type or by a crash."""
        routine, standing = self.shop.routines.get(self.pairing), self.standing
        if routine and not routine.suits(self.machine, rotor):
            routine = None
        if standing is None or standing.last is None:
            return Cycle(Part(rotor), routine)
        part = standing.last.part
        if part.is_finished:
            checking = routine and routine.purpose is Purpose.RESIDUAL
            return Cycle(part if checking else Part(rotor, part.number + 1), routine)
        made = [each.made for each in (self.calibration, self.tooling) if each]
        outdated = max(made, default=0) > part.measurements[-1].when or any(
            getattr(rotor, name) != getattr(part.rotor, name)
            for name in ("dimensions", "key", "indexing", "permissible", "repeatability")
        )
        return Cycle(replace(part, rotor=rotor), routine, outdated=outdated)

    def _require_rest(self, routine_too: bool = True) -> None:
        if self.is_turning:
            raise InputError("Wait until the part has stopped.")
        if routine_too and self.cycle and self.cycle.routine:
            raise InputError(
                "Finish or abandon the spins that are under way on the Run page first."
            )
