"""Machines: which one a job was on, its history, and who can lend it coefficients."""

import sqlite3
from dataclasses import dataclass

from ...core.balancing.stored import StoredCoefficients
from ...core.errors import InputError
from .catalogue import ENTRY, MOST_LISTED, Entry, entry_from, index_job
from .codec import from_json
from .library import Library
from .records import Dossier


@dataclass(frozen=True)
class Machine:
    name: str
    site: str = ""
    customer: str = ""
    design: str = ""
    notes: str = ""
    simulated: bool = False

    @property
    def identity(self) -> str:
        return f"{int(self.simulated)}\n{_key(self.name)}\n{_key(self.site)}"


@dataclass(frozen=True)
class Lender:
    entry: Entry
    coefficients: StoredCoefficients
    kinship: str
    """`own`, `sister` or `other`."""


def machine_of(dossier: Dossier, simulated: bool) -> Machine:
    return Machine(dossier.machine, dossier.site, dossier.customer, dossier.design, "", simulated)


def known_machine(library: Library, like: Machine) -> Machine | None:
    with library.reading() as db:
        row = db.execute("SELECT * FROM machines WHERE identity = ?", [like.identity]).fetchone()
    return row and _machine(row)


def list_machines(library: Library, simulated: bool) -> list[Machine]:
    with library.reading() as db:
        rows = db.execute(
            "SELECT * FROM machines WHERE simulated = ? AND name != '' ORDER BY id DESC LIMIT 2000",
            [simulated],
        )
        return [_machine(row) for row in rows]


def jobs_on(library: Library, machine: Machine) -> list[Entry]:
    """Oldest first."""
    with library.reading() as db:
        rows = db.execute(
            f"SELECT {ENTRY} FROM machines m CROSS JOIN jobs j ON j.machine_id = m.id "
            "WHERE m.identity = ? AND NOT j.deleted ORDER BY j.day DESC, j.id DESC LIMIT ?",
            [machine.identity, MOST_LISTED],
        )
        return [entry_from(row) for row in rows][::-1]


def change_machine(library: Library, old: Machine, new: Machine) -> None:
    """Rename or describe it, for all of its jobs."""
    if not new.name.strip():
        raise InputError("A machine needs a name.")
    with library.writing() as db:
        if new.identity != old.identity and known_machine(library, new):
            raise InputError(
                f"There is a {new.name} at that site already. To join the two, name that machine "
                "in each job's details."
            )
        for [machine_id] in db.execute(
            "SELECT id FROM machines WHERE identity = ?", [old.identity]
        ).fetchall():
            _update(db, machine_id, new)


def stored_coefficients(library: Library, uid: str) -> StoredCoefficients | None:
    with library.reading() as db:
        row = db.execute(
            "SELECT coefficients FROM coefficients JOIN jobs j ON j.id = job_id WHERE uid = ?",
            [uid],
        ).fetchone()
    return row and from_json(StoredCoefficients, row[0])


def lenders(library: Library, machine: Machine, but: str = "") -> list[Lender]:
    """Its own jobs, then one job of each sister, then of other machines; the latest first."""
    kinships = [
        ("own", "m.identity = :identity AND m.name != ''"),
        ("sister", "m.design_key = :design AND :design != '' AND j.simulated = :simulated"),
        ("other", "j.simulated = :simulated"),
    ]
    asked = {
        "identity": machine.identity,
        "design": _key(machine.design),
        "simulated": machine.simulated,
    }
    found: dict[object, Lender] = {}
    seen = {but}
    for kinship, condition in kinships:
        with library.reading() as db:
            rows = db.execute(
                f"SELECT {ENTRY}, c.coefficients FROM jobs j JOIN coefficients c ON c.job_id = "
                "j.id LEFT JOIN machines m ON m.id = j.machine_id WHERE NOT j.deleted AND "
                f"{condition} ORDER BY j.day DESC, j.id DESC LIMIT 60",
                asked,
            ).fetchall()
        for row in (row for row in rows if row["uid"] not in seen):
            seen.add(row["uid"])
            entry = entry_from(row)
            lender = Lender(entry, from_json(StoredCoefficients, row["coefficients"]), kinship)
            key = (entry.machine, entry.site) if kinship != "own" and entry.machine else entry.uid
            # A sister speaks through her last job that had trial runs of its own.
            if key not in found or lender.coefficients.measured > found[key].coefficients.measured:
                found[key] = lender
    return list(found.values())


def place(db: sqlite3.Connection, uid: str, dossier: Dossier, simulated: bool) -> int | None:
    """The row of the job's machine, made or brought up to date."""
    wanted = machine_of(dossier, simulated)
    # With no name it is nobody else's machine, but its site and customer must be kept.
    identity = wanted.identity if wanted.name.strip() else f"job {uid}"
    was = db.execute("SELECT machine_id FROM jobs WHERE uid = ?", [uid]).fetchone()
    row = db.execute("SELECT * FROM machines WHERE identity = ?", [identity]).fetchone()
    if row is None:
        machine_id = db.execute(
            "INSERT INTO machines (identity, name, site, customer, design, design_key, simulated) "
            "VALUES (?, ?, ?, ?, ?, ?, ?)",
            [
                identity,
                wanted.name,
                wanted.site,
                wanted.customer,
                wanted.design,
                _key(wanted.design),
                simulated,
            ],
        ).lastrowid
    else:
        machine_id, known = row["id"], _machine(row)
        # A job that joins a machine adds to what is known of it, and wipes nothing.
        joins = not was or was[0] != machine_id
        customer = wanted.customer or known.customer * joins
        design = wanted.design or known.design * joins
        changed = Machine(wanted.name, wanted.site, customer, design, known.notes, simulated)
        if changed != known:
            _update(db, machine_id, changed, identity)
    if was and was[0] != machine_id:
        db.execute("UPDATE jobs SET machine_id = ? WHERE uid = ?", [machine_id, uid])
        drop_if_unused(db, was[0])
    return machine_id


def drop_if_unused(db: sqlite3.Connection, machine_id: int | None) -> None:
    db.execute(
        "DELETE FROM machines WHERE id = :id AND notes = '' "
        "AND NOT EXISTS (SELECT 1 FROM jobs WHERE machine_id = :id)",
        {"id": machine_id},
    )


def _update(db: sqlite3.Connection, machine_id: int, new: Machine, identity: str = "") -> None:
    db.execute(
        "UPDATE machines SET (identity, name, site, customer, design, design_key, notes) "
        "= (?, ?, ?, ?, ?, ?, ?) WHERE id = ?",
        [
            identity or new.identity,
            new.name,
            new.site,
            new.customer,
            new.design,
            _key(new.design),
            new.notes,
            machine_id,
        ],
    )
    for [job_id] in db.execute("SELECT id FROM jobs WHERE machine_id = ?", [machine_id]).fetchall():
        index_job(db, job_id)


def _machine(row: sqlite3.Row) -> Machine:
    texts = (row[key] for key in ("name", "site", "customer", "design", "notes"))
    return Machine(*texts, simulated=bool(row["simulated"]))


def _key(text: str) -> str:
    return " ".join(text.casefold().split())
