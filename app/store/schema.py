"""The library's tables, as the steps that lead from an empty file to today's version.

A released step never changes: a new version is one more step, and one more fixture in the tests.
"""

from .production_tables import TABLES as _PRODUCTION

_JOBS = (
    "CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID",
    """CREATE TABLE machines (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        identity TEXT NOT NULL UNIQUE,
        name TEXT NOT NULL,
        site TEXT NOT NULL,
        customer TEXT NOT NULL,
        design TEXT NOT NULL,
        design_key TEXT NOT NULL,
        notes TEXT NOT NULL DEFAULT '',
        simulated INTEGER NOT NULL
    )""",
    "CREATE INDEX machines_by_design ON machines (design_key)",
    """CREATE TABLE jobs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        uid TEXT NOT NULL UNIQUE,
        machine_id INTEGER REFERENCES machines,
        name TEXT NOT NULL,
        day TEXT NOT NULL,
        notes TEXT NOT NULL,
        simulated INTEGER NOT NULL,
        setup TEXT NOT NULL,
        progress TEXT NOT NULL,
        recordings TEXT NOT NULL,
        outcome TEXT,
        touched INTEGER NOT NULL,
        deleted INTEGER NOT NULL DEFAULT 0
    )""",
    "CREATE INDEX jobs_by_machine ON jobs (machine_id, day)",
    "CREATE INDEX jobs_by_recency ON jobs (deleted, touched)",
    """CREATE TABLE runs (
        job_id INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
        position INTEGER NOT NULL,
        run TEXT NOT NULL,
        PRIMARY KEY (job_id, position)
    )""",
    """CREATE TABLE coefficients (
        job_id INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
        coefficients TEXT NOT NULL
    )""",
    """CREATE TABLE photos (
        job_id INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
        position INTEGER NOT NULL,
        caption TEXT NOT NULL,
        digest TEXT NOT NULL,
        content BLOB NOT NULL,
        PRIMARY KEY (job_id, position)
    )""",
    # Trigrams find any part of a word without reading every job.
    "CREATE VIRTUAL TABLE job_words USING fts5 (words, tokenize = 'trigram case_sensitive 1')",
)

STEPS: tuple[tuple[str, ...], ...] = (_JOBS + _PRODUCTION,)
"""Step n takes a library from version n to n + 1."""
