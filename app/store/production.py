"""Balancing machines, rotor types and calibrations in the library.

Every write replaces a whole record under an id that its caller chose, so one that failed can
simply be made again.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.production.calibration import Calibration, Tooling
from ...core.production.machine import BalancingMachine
from ...core.production.part import Tally
from ...core.production.rotor_type import RotorType
from ...core.production.routine import Routine
from . import production_json as codec
from .library import Library
from .results import Batch, Result, as_json, batches_of, decoding, results_of

EVERY_TYPE = 0
"""The rotor type under which a hard-bearing machine's calibration is kept."""


class Pairing(NamedTuple):
    """A rotor type on a machine."""

    machine: str
    rotor_type: int


@dataclass(frozen=True)
class Standing:
    """A pairing's latest batch, and the last part in it."""

    batch: Batch
    tally: Tally = field(default_factory=Tally)
    last: Result | None = None


@dataclass
class Shop:
    """All that is needed to go on balancing. It does not grow with the number of parts."""

    machines: dict[str, BalancingMachine] = field(default_factory=dict)
    rotor_types: dict[int, RotorType] = field(default_factory=dict)
    deleted: set[int] = field(default_factory=set)
    calibrations: dict[Pairing, Calibration] = field(default_factory=dict)
    toolings: dict[Pairing, Tooling] = field(default_factory=dict)
    routines: dict[Pairing, Routine] = field(default_factory=dict)
    """Those that are under way."""
    standings: dict[Pairing, Standing] = field(default_factory=dict)


def read_shop(library: Library) -> Shop:
    shop = Shop()
    kinds = {
        "calibration": (shop.calibrations, codec.calibration_from),
        "tooling": (shop.toolings, codec.tooling_from),
        "routine": (shop.routines, codec.routine_from),
    }
    with library.reading() as db, decoding() as loads:
        for key, settings in db.execute("SELECT key, settings FROM balancing_machines"):
            shop.machines[key] = codec.machine_from(loads(settings))
        for number, rotor, deleted in db.execute("SELECT id, rotor, deleted FROM rotor_types"):
            shop.rotor_types[number] = codec.rotor_from(loads(rotor))
            shop.deleted.update([number] * deleted)
        for machine, number, kind, content in db.execute(
            "SELECT machine, rotor_type, kind, content FROM calibrations"
        ):
            records, read = kinds[kind]
            records[Pairing(machine, number)] = read(loads(content))
        for pairing in (Pairing(m, n) for m in shop.machines for n in shop.rotor_types):
            for batch, tally in batches_of(library, *pairing, most=1):
                shop.standings[pairing] = Standing(batch, tally, *results_of(library, batch, 1))
    return shop


def keep_machine(library: Library, key: str, machine: BalancingMachine) -> None:
    with library.writing() as db:
        db.execute(
            "INSERT OR REPLACE INTO balancing_machines VALUES (?, ?)",
            (key, as_json(codec.machine_json(machine))),
        )


def keep_rotor_type(library: Library, number: int, rotor: RotorType, deleted: bool = False) -> None:
    """One that is deleted keeps its calibrations and results, and can be brought back."""
    with library.writing() as db:
        db.execute(
            "INSERT INTO rotor_types VALUES (?, ?, ?) "
            "ON CONFLICT (id) DO UPDATE SET rotor = excluded.rotor, deleted = excluded.deleted",
            (number, as_json(codec.rotor_json(rotor)), deleted),
        )


def keep_calibration(library: Library, pairing: Pairing, calibration: Calibration) -> None:
    _keep(library, pairing, "calibration", codec.calibration_json(calibration))


def keep_tooling(library: Library, pairing: Pairing, tooling: Tooling) -> None:
    _keep(library, pairing, "tooling", codec.tooling_json(tooling))


def keep_routine(library: Library, pairing: Pairing, routine: Routine | None) -> None:
    _keep(library, pairing, "routine", routine and codec.routine_json(routine))


def _keep(library: Library, pairing: Pairing, kind: str, content: codec.Json) -> None:
    with library.writing() as db:
        db.execute(
            "DELETE FROM calibrations WHERE (machine, rotor_type, kind) = (?, ?, ?)",
            (*pairing, kind),
        )
        if content is not None:
            db.execute(
                "INSERT INTO calibrations VALUES (?, ?, ?, ?)", (*pairing, kind, as_json(content))
            )
