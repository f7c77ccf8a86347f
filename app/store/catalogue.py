"""Listing and searching the library's jobs, in a time that does not grow with their number."""

import sqlite3
import unicodedata
from dataclasses import dataclass
from datetime import date

from ...core.balancing import Job
from ...core.balancing.prediction import vibration_in
from ...core.balancing.procedure import Step, runs_in
from ...core.errors import InputError
from ...core.units import Unit
from .codec import from_json
from .library import Library, LibraryDamaged

MOST_LISTED = 200
_START = "\ue000"
"""Two of these stand before each word, so that one or two letters still make a trigram."""
ENTRY = """j.uid, j.name, j.day, j.simulated, j.outcome, m.name AS machine, m.site, m.design,
    EXISTS (SELECT 1 FROM coefficients WHERE job_id = j.id) AS has_coefficients"""


@dataclass(frozen=True)
class Levels:
    """The worst point's vibration in SI, as found and in the last check run."""

    unit: Unit
    before: float
    after: float | None = None


@dataclass(frozen=True)
class Entry:
    uid: str
    name: str
    day: date
    machine: str
    site: str
    design: str
    simulated: bool
    levels: Levels | None
    has_coefficients: bool

    @property
    def title(self) -> str:
        return self.name or self.machine or "Untitled job"


def find_jobs(
    library: Library, text: str = "", deleted: bool = False, most: int = MOST_LISTED
) -> list[Entry]:
    """The latest jobs in whose names, machine, day or notes every word of `text` occurs.

    A word of one or two letters must start a word; a longer one may be any part of one.
    """
    terms = [word.rjust(3, _START).replace('"', '""') for word in _words(text)]
    joined = "LEFT JOIN machines m ON m.id = j.machine_id"
    with library.reading() as db:
        if not terms:
            rows = db.execute(
                f"SELECT {ENTRY} FROM jobs j {joined} WHERE deleted = ? ORDER BY touched DESC "
                "LIMIT ?",
                [deleted, most],
            )
        else:
            rows = db.execute(
                f"SELECT {ENTRY} FROM job_words w CROSS JOIN jobs j ON j.id = w.rowid {joined} "
                "WHERE job_words MATCH ? AND deleted = ? ORDER BY w.rowid DESC LIMIT ?",
                [" ".join(f'"{term}"' for term in terms), deleted, most],
            )
        return [entry_from(row) for row in rows]


def entry_from(row: sqlite3.Row) -> Entry:
    try:
        return Entry(
            row["uid"],
            row["name"],
            date.fromisoformat(row["day"]),
            row["machine"] or "",
            row["site"] or "",
            row["design"] or "",
            bool(row["simulated"]),
            from_json(Levels, row["outcome"]) if row["outcome"] else None,
            bool(row["has_coefficients"]),
        )
    except (InputError, ValueError, TypeError):
        raise LibraryDamaged(
            f'The job "{row["name"]}" is damaged in the library. Restore a backup.'
        ) from None


def index_job(db: sqlite3.Connection, job_id: int) -> None:
    texts = db.execute(
        "SELECT j.name, j.day, j.notes, m.name, m.site, m.customer, m.design, m.notes FROM jobs j "
        "LEFT JOIN machines m ON m.id = j.machine_id WHERE j.id = ?",
        [job_id],
    ).fetchone()
    words = " ".join(2 * _START + word for word in _words(" ".join(filter(None, texts))))
    db.execute("REPLACE INTO job_words (rowid, words) VALUES (?, ?)", [job_id, words])


def first_and_last(job: Job) -> tuple[int | None, int | None]:
    """The positions of the initial run and of the last check run."""
    used = [index for index in job.measured if job.runs[index].used]
    checks = [index for index in runs_in(job, Step.VERIFY) if index in used]
    return next(iter(used), None), next(reversed(checks), None)


def levels_of(job: Job) -> Levels | None:
    unit = job.sensors[0].unit

    def worst(run: int | None) -> float | None:
        read = {} if run is None else vibration_in(job, run)
        alike = (abs(v) for p, v in read.items() if job.unit_at(p).quantity is unit.quantity)
        return max(alike, default=None)

    before, after = map(worst, first_and_last(job))
    return None if before is None else Levels(unit, before, after)


def _words(text: str) -> list[str]:
    """Without case or accents, as nobody remembers how those were typed."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(
        c for c in letters if not unicodedata.combining(c) and (c.isprintable() or c.isspace())
    ).split()
