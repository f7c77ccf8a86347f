"""Batches and their parts in the library: keeping them, and finding them among years of others."""

import json
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from ...core.production.part import Part, Tally
from ...core.production.rotor_type import RotorType
from . import production_json as codec
from .library import Library, LibraryError

DEVICE = "device"
"""The key of the real machine. A workstation serves one; all others are simulated."""
PAGE = 25
_RECENT = 500
"""How many of the latest parts a search reads through, if it finds more than a page."""
_SELECT = (
    "SELECT results.id, part, rotor, batches.id, machine, batches.rotor_type, name, started "
    "FROM results JOIN batches ON batches.id = batch "
    "JOIN rotor_revisions ON rotor_revisions.id = revision"
)


@dataclass(frozen=True)
class Batch:
    id: int
    machine: str
    rotor_type: int
    name: str
    started: float

    @property
    def is_simulated(self) -> bool:
        return self.machine != DEVICE


@dataclass(frozen=True)
class Result:
    """Ids grow with time."""

    id: int
    batch: Batch
    part: Part


@dataclass(frozen=True)
class Found:
    results: list[Result]
    is_cut: bool
    """Whether more match than these."""


def keep_batch(library: Library, batch: Batch) -> None:
    with library.writing() as db:
        db.execute(
            "INSERT INTO batches (id, machine, rotor_type, name, started) VALUES (?, ?, ?, ?, ?) "
            "ON CONFLICT (id) DO UPDATE SET name = excluded.name",
            (batch.id, batch.machine, batch.rotor_type, batch.name, batch.started),
        )


def keep_result(library: Library, result: Result) -> None:
    """Add it, or bring it up to date."""
    part, batch = result.part, result.batch
    with library.writing() as db:
        old = next((each.part for each in _select(db, "WHERE results.id = ?", result.id)), None)
        rotor = _rotor_text(part.rotor)
        db.execute("INSERT OR IGNORE INTO rotor_revisions (rotor) VALUES (?)", [rotor])
        db.execute(
            "INSERT OR REPLACE INTO results "
            "VALUES (?, ?, ?, (SELECT id FROM rotor_revisions WHERE rotor = ?), ?, ?)",
            (
                *(result.id, batch.id, batch.rotor_type, rotor),
                *(part.serial.casefold(), as_json(codec.part_json(part))),
            ),
        )
        if old is None or old.serial != part.serial:
            db.executemany(
                "DELETE FROM serial_endings WHERE (rotor_type, ending, result) = (?, ?, ?)",
                _endings(old.serial if old else "", result),
            )
            db.executemany(
                "INSERT INTO serial_endings VALUES (?, ?, ?)", _endings(part.serial, result)
            )
        change = Tally().counting(old, -1).counting(part)
        db.execute(
            "UPDATE batches SET passed = passed + ?, failed = failed + ?, "
            "first_time = first_time + ? WHERE id = ?",
            (change.passed, change.failed, change.first_time, batch.id),
        )


def batches_of(
    library: Library, machine: str, rotor_type: int, most: int
) -> list[tuple[Batch, Tally]]:
    """The latest first."""
    with library.reading() as db:
        rows = db.execute(
            "SELECT id, machine, rotor_type, name, started, passed, failed, first_time "
            "FROM batches WHERE rotor_type = ? AND machine = ? ORDER BY id DESC LIMIT ?",
            (rotor_type, machine, most),
        )
        return [(Batch(*row[:5]), Tally(*row[5:])) for row in rows]


def results_of(library: Library, batch: Batch, most: int = -1) -> list[Result]:
    """The latest first."""
    with library.reading() as db:
        return _select(db, "WHERE batch = ? ORDER BY results.id DESC LIMIT ?", batch.id, most)


def with_serial(library: Library, serial: str, rotor_type: int) -> list[Result]:
    """The latest first."""
    with library.reading() as db:
        return _by_id(db, _exactly(db, serial.casefold(), rotor_type, PAGE))


def search(library: Library, text: str, rotor_type: int | None = None, most: int = PAGE) -> Found:
    """Parts with `text` anywhere in their serial number, in any letter case.

    Exact matches come first, and then the latest. The time taken does not grow with the library,
    so where more match than `most`, they are the latest only as far as the last few hundred go.
    """
    text = text.casefold()
    of_type, kind = ("rotor_type = ?", [rotor_type]) if rotor_type else ("1", [])
    latest = f"SELECT id, serial_key FROM results WHERE {of_type} ORDER BY id DESC LIMIT ?"
    with library.reading() as db:
        if not text:
            ids = _ids(db, latest, *kind, most + 1)
            return Found(_by_id(db, ids[:most]), len(ids) > most)
        ids = _ids(
            db,
            "SELECT DISTINCT result FROM serial_endings "
            f"WHERE {of_type if kind else 'rotor_type IN (SELECT id FROM rotor_types)'} "
            "AND ending >= ? AND ending < ? LIMIT ?",
            *(*kind, text, text + "\U0010ffff", most + 1),
        )
        if is_cut := len(ids) > most:
            recent = f"SELECT id FROM ({latest}) WHERE instr(serial_key, ?) LIMIT ?"
            ids += _ids(db, recent, *kind, _RECENT, text, most)
        ordered = dict.fromkeys(_exactly(db, text, rotor_type, most) + sorted(ids, reverse=True))
        return Found(_by_id(db, list(ordered)[:most]), is_cut)


def as_json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"))


@contextmanager
def decoding() -> Iterator[Callable[[str], codec.Json]]:
    """Gives what reads JSON, and puts a record that makes no sense in the user's terms."""
    try:
        yield json.loads
    except LibraryError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise LibraryError(
            f"A balancing machine's record in the library is damaged ({error}). Under Library, "
            "restore a backup."
        ) from None


def _exactly(db: sqlite3.Connection, key: str, rotor_type: int | None, most: int) -> list[int]:
    return _ids(
        db,
        "SELECT id FROM results INDEXED BY results_by_serial WHERE serial_key = ? "
        "AND rotor_type = coalesce(?, rotor_type) ORDER BY id DESC LIMIT ?",
        *(key, rotor_type, most),
    )


def _ids(db: sqlite3.Connection, query: str, *values: object) -> list[int]:
    return [row[0] for row in db.execute(query, values)]


def _by_id(db: sqlite3.Connection, ids: Sequence[int]) -> list[Result]:
    found = _select(db, "WHERE results.id IN (SELECT value FROM json_each(?))", as_json(ids))
    by_id = {result.id: result for result in found}
    return [by_id[each] for each in ids]


def _select(db: sqlite3.Connection, where: str, *values: object) -> list[Result]:
    rows = db.execute(f"{_SELECT} {where}", values)
    with decoding() as loads:
        return [
            Result(row[0], Batch(*row[3:]), codec.part_from(loads(row[1]), _rotor(row[2])))
            for row in rows
        ]


def _endings(serial: str, result: Result) -> list[tuple[int, str, int]]:
    key = serial.casefold()
    return [(result.batch.rotor_type, key[start:], result.id) for start in range(len(key))]


@lru_cache(64)
def _rotor(text: str) -> RotorType:
    return codec.rotor_from(json.loads(text))


@lru_cache(64)
def _rotor_text(rotor: RotorType) -> str:
    return as_json(codec.rotor_json(rotor))
