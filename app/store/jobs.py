"""Jobs into the library and out of it."""

import hashlib
import logging
import sqlite3
import uuid
from dataclasses import replace
from datetime import date

from ...core.balancing import Job, Run
from ...core.balancing.stored import coefficients_of
from ...core.errors import InputError
from . import machines
from .catalogue import index_job, levels_of
from .codec import from_json, to_json
from .library import Library, LibraryDamaged, LibraryError
from .records import Dossier, Photo, Progress, StoredJob

_log = logging.getLogger(__name__)


def new_uid() -> str:
    return str(uuid.uuid4())


def keep_job(library: Library, stored: StoredJob) -> str:
    """Write the whole job in one transaction, over its earlier state. Gives its uid."""
    job, dossier, uid = stored.job, stored.dossier, stored.uid or new_uid()
    try:
        coefficients, levels = coefficients_of(job), levels_of(job)
    except Exception:  # whatever the solver makes of them, the runs must be kept
        _log.exception("The job's coefficients could not be worked out")
        coefficients = levels = None
    with library.writing() as db:
        columns = {
            "uid": uid,
            "machine_id": machines.place(db, uid, dossier, job.simulated is not None),
            "name": job.name,
            "day": (dossier.day or date.today()).isoformat(),
            "notes": dossier.notes,
            "simulated": job.simulated is not None,
            "setup": to_json(replace(job, runs=())),
            "progress": to_json(stored.progress),
            "recordings": to_json(dossier.recordings),
            "outcome": levels and to_json(levels),
            "deleted": False,
            "touched": db.execute(
                "SELECT coalesce(max(touched), 0) + 1 FROM jobs WHERE deleted = 0"
            ).fetchone()[0],
        }
        [[job_id]] = db.execute(
            f"INSERT INTO jobs ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))}) "
            f"ON CONFLICT (uid) DO UPDATE SET {', '.join(f'{c} = excluded.{c}' for c in columns)} "
            "RETURNING id",
            [*columns.values()],
        ).fetchall()
        db.execute("DELETE FROM runs WHERE job_id = ?", [job_id])
        db.executemany(
            "INSERT INTO runs VALUES (?, ?, ?)",
            [(job_id, position, to_json(run)) for position, run in enumerate(job.runs)],
        )
        db.execute("DELETE FROM coefficients WHERE job_id = ?", [job_id])
        if coefficients:
            db.execute("INSERT INTO coefficients VALUES (?, ?)", [job_id, to_json(coefficients)])
        _keep_photos(db, job_id, dossier.photos)
        index_job(db, job_id)
    return uid


def load_job(library: Library, uid: str, photos: bool = True) -> StoredJob:
    with library.reading() as db:
        row = db.execute(
            "SELECT j.*, m.name AS machine, m.site, m.customer, m.design FROM jobs j "
            "LEFT JOIN machines m ON m.id = j.machine_id WHERE j.uid = ?",
            [uid],
        ).fetchone()
        if row is None:
            raise LibraryError("That job is no longer in the library.")
        runs = db.execute(
            "SELECT run FROM runs WHERE job_id = ? ORDER BY position", [row["id"]]
        ).fetchall()
        pictures = db.execute(
            "SELECT caption, content FROM photos WHERE job_id = ? AND ? ORDER BY position",
            [row["id"], photos],
        ).fetchall()
    try:
        job = replace(
            from_json(Job, row["setup"]), runs=tuple(from_json(Run, run) for [run] in runs)
        )
        dossier = Dossier(
            *(row[key] or "" for key in ("machine", "site", "customer", "design")),
            day=date.fromisoformat(row["day"]),
            notes=row["notes"],
            photos=tuple(Photo(*picture) for picture in pictures),
            recordings=from_json(tuple[str, ...], row["recordings"]),
        )
        return StoredJob(job, dossier, from_json(Progress, row["progress"]), uid)
    except (InputError, ValueError, TypeError) as error:
        raise LibraryDamaged(
            f'The job "{row["name"]}" is damaged in the library: {error} Restore a backup.'
        ) from None


def has_job(library: Library, uid: str) -> bool:
    with library.reading() as db:
        return bool(db.execute("SELECT 1 FROM jobs WHERE uid = ?", [uid]).fetchone())


def duplicate_job(library: Library, uid: str) -> str:
    stored = load_job(library, uid)
    name = f"{stored.job.name or 'Untitled job'} (copy)"
    return keep_job(library, replace(stored, job=replace(stored.job, name=name), uid=""))


def set_deleted(library: Library, uid: str, deleted: bool) -> None:
    """A deleted job is only hidden, until `purge_job`."""
    with library.writing() as db:
        db.execute("UPDATE jobs SET deleted = ? WHERE uid = ?", [deleted, uid])


def purge_job(library: Library, uid: str) -> None:
    """Remove a deleted job for good. Its raw recordings stay where they are."""
    with library.writing() as db:
        gone = db.execute(
            "DELETE FROM jobs WHERE uid = ? AND deleted RETURNING id, machine_id", [uid]
        ).fetchall()
        for job_id, machine_id in gone:
            db.execute("DELETE FROM job_words WHERE rowid = ?", [job_id])
            machines.drop_if_unused(db, machine_id)


def mark_open(library: Library, uid: str) -> None:
    """The job that a window has open. It is still marked after a crash; empty is none."""
    with library.writing() as db:
        db.execute("REPLACE INTO state VALUES ('open job', ?)", [uid])


def left_open(library: Library) -> str:
    with library.reading() as db:
        row = db.execute(
            "SELECT uid FROM state JOIN jobs ON uid = value WHERE key = 'open job' AND NOT deleted"
        ).fetchone()
    return row[0] if row else ""


def _keep_photos(db: sqlite3.Connection, job_id: int, photos: tuple[Photo, ...]) -> None:
    """They are large and seldom change, so only those that did are written."""
    rows = db.execute("SELECT position, caption, digest FROM photos WHERE job_id = ?", [job_id])
    there = {tuple(row) for row in rows}
    for position, photo in enumerate(photos):
        entry = position, photo.caption, hashlib.sha256(photo.content).hexdigest()
        if entry not in there:
            db.execute(
                "REPLACE INTO photos VALUES (?, ?, ?, ?, ?)", [job_id, *entry, photo.content]
            )
    db.execute("DELETE FROM photos WHERE job_id = ? AND position >= ?", [job_id, len(photos)])
