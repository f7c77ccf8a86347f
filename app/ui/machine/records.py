"""The shop's records as the window holds them. Each change is written, unless a lock forbids it."""

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import count

from ....core.errors import InputError
from ....core.production.calibration import Calibration, Tooling
from ....core.production.machine import BalancingMachine
from ....core.production.part import Part
from ....core.production.rotor_type import RotorType
from ....core.production.routine import Routine
from ...store import production
from ...store.production import Pairing, Shop, Standing
from ...store.results import Batch, Result, keep_batch
from .ledger import Ledger


class Records:
    def __init__(self, shop: Shop, ledger: Ledger) -> None:
        self.shop, self._ledger = shop, ledger
        self.batches = {standing.batch.id: standing for standing in shop.standings.values()}
        """The latest batches, and those since: the library may not have them yet."""
        parts = [standing.last.id for standing in shop.standings.values() if standing.last]
        self._last_id = max([0, *shop.rotor_types, *self.batches, *parts])

    @property
    def rotor_types(self) -> dict[int, RotorType]:
        """Those in use, by name."""
        ordered = sorted(self.shop.rotor_types.items(), key=lambda pair: pair[1].name.casefold())
        return {number: rotor for number, rotor in ordered if number not in self.shop.deleted}

    def put_machine(self, key: str, machine: BalancingMachine) -> None:
        self.shop.machines[key] = machine
        self._ledger.write(("machine", key), lambda db: production.keep_machine(db, key, machine))

    def edit_machine(
        self, key: str, change: Callable[[BalancingMachine], BalancingMachine]
    ) -> None:
        old = self.shop.machines[key]
        new = change(old)
        if old.locked and new.locked:
            raise InputError("The machine's set-up is locked. Unlock it under Set-up first.")
        self.put_machine(key, new)

    def add_rotor_type(self, rotor: RotorType) -> int:
        number = self._new_id()
        self._put_rotor_type(number, replace(rotor, name=self._free_name(rotor.name), locked=False))
        return number

    def edit_rotor_type(self, number: int, change: Callable[[RotorType], RotorType]) -> None:
        old = self.shop.rotor_types[number]
        new = change(old)
        if new.locked:
            self.require_unlocked(number)
        if new.name.casefold() != old.name.casefold() and self._free_name(new.name) != new.name:
            raise InputError(
                f"There is a rotor type called {new.name} already. Choose another name."
            )
        if len(new.planes) != len(old.planes):
            for pairing in self.shop.standings:
                if pairing.rotor_type == number:
                    self._require_no_open_part(pairing)
        self._put_rotor_type(number, new)

    def delete_rotor_type(self, number: int) -> None:
        self.require_unlocked(number)
        self._put_rotor_type(number, self.shop.rotor_types[number], deleted=True)

    def restore_rotor_type(self, number: int) -> None:
        if number in self.shop.deleted:
            rotor = self.shop.rotor_types[number]
            self._put_rotor_type(number, replace(rotor, name=self._free_name(rotor.name)))

    def require_unlocked(self, number: int) -> None:
        if (rotor := self.shop.rotor_types[number]).locked:
            raise InputError(f"{rotor.name} is locked. Unlock it under Rotor types first.")

    def put_calibration(self, pairing: Pairing, calibration: Calibration) -> None:
        self.shop.calibrations[pairing] = calibration
        self._ledger.write(
            ("calibration", pairing),
            lambda db: production.keep_calibration(db, pairing, calibration),
        )

    def put_tooling(self, pairing: Pairing, tooling: Tooling) -> None:
        self.shop.toolings[pairing] = tooling
        self._ledger.write(
            ("tooling", pairing), lambda db: production.keep_tooling(db, pairing, tooling)
        )

    def put_routine(self, pairing: Pairing, routine: Routine | None) -> None:
        if routine == self.shop.routines.get(pairing):
            return
        if routine:
            self.shop.routines[pairing] = routine
        else:
            del self.shop.routines[pairing]
        self._ledger.write(
            ("routine", pairing), lambda db: production.keep_routine(db, pairing, routine)
        )

    def start_batch(self, pairing: Pairing) -> None:
        self._require_no_open_part(pairing)
        name, before = date.today().isoformat(), self.shop.standings.get(pairing)
        if before and before.last is None:
            raise InputError(f"The batch {before.batch.name} has no parts yet. Go on with it.")
        if before and before.batch.name.startswith(name):
            name += time.strftime(" %H:%M")
        self._put_batch(Standing(Batch(self._new_id(), *pairing, name, time.time())))

    def rename_batch(self, standing: Standing, name: str) -> None:
        if not name:
            raise InputError("A batch needs a name.")
        standing = self.batches.get(standing.batch.id, standing)
        self._put_batch(replace(standing, batch=replace(standing.batch, name=name)))

    def put_part(self, pairing: Pairing, part: Part) -> None:
        """The batch's last part again, or the one after it."""
        if pairing not in self.shop.standings:
            self.start_batch(pairing)
        standing = self.shop.standings[pairing]
        old = standing.last if standing.last and standing.last.part.number == part.number else None
        result = Result(old.id if old else self._new_id(), standing.batch, part)
        tally = standing.tally.counting(old and old.part, -1).counting(part)
        self._note(Standing(standing.batch, tally, result))
        self._ledger.write_result(result)

    def put_serial(self, result: Result, serial: str) -> None:
        standing = self.batches.get(result.batch.id)
        if standing and standing.last and standing.last.id == result.id:
            result = replace(result, part=replace(standing.last.part, serial=serial))
            self._note(replace(standing, last=result))
        self._ledger.write_result(replace(result, part=replace(result.part, serial=serial)))

    def _put_batch(self, standing: Standing) -> None:
        self._note(standing)
        self._ledger.write(("batch", standing.batch.id), lambda db: keep_batch(db, standing.batch))

    def _note(self, standing: Standing) -> None:
        batch = standing.batch
        pairing, self.batches[batch.id] = Pairing(batch.machine, batch.rotor_type), standing
        if batch.id >= self.shop.standings.get(pairing, standing).batch.id:
            self.shop.standings[pairing] = standing

    def _put_rotor_type(self, number: int, rotor: RotorType, deleted: bool = False) -> None:
        self.shop.rotor_types[number] = rotor
        (self.shop.deleted.add if deleted else self.shop.deleted.discard)(number)
        self._ledger.write(
            ("rotor type", number),
            lambda db: production.keep_rotor_type(db, number, rotor, deleted),
        )

    def _require_no_open_part(self, pairing: Pairing) -> None:
        standing = self.shop.standings.get(pairing)
        if standing and standing.last and not standing.last.part.is_finished:
            machine = self.shop.machines[pairing.machine].name
            raise InputError(
                f"{standing.last.part.name} is still in progress on {machine}. Finish or reject "
                "it first."
            )

    def _free_name(self, name: str) -> str:
        taken = {rotor.name.casefold() for rotor in self.rotor_types.values()}
        names = (f"{name} {n}" if n > 1 else name for n in count(1))
        return next(each for each in names if each.casefold() not in taken)

    def _new_id(self) -> int:
        """The time in ms, so that it needs no word from a library that may be out of reach."""
        self._last_id = max(self._last_id + 1, time.time_ns() // 1_000_000)
        return self._last_id
