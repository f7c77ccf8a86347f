"""The balancing machine's tables. They are part of the library's first version."""

TABLES: tuple[str, ...] = (
    "CREATE TABLE balancing_machines (key TEXT PRIMARY KEY, settings TEXT NOT NULL) WITHOUT ROWID",
    """CREATE TABLE rotor_types (
        id INTEGER PRIMARY KEY,
        rotor TEXT NOT NULL,
        deleted INTEGER NOT NULL
    )""",
    # A rotor_type of 0 is the machine's own calibration, which serves every type.
    """CREATE TABLE calibrations (
        machine TEXT NOT NULL,
        rotor_type INTEGER NOT NULL,
        kind TEXT NOT NULL,
        content TEXT NOT NULL,
        PRIMARY KEY (machine, rotor_type, kind)
    ) WITHOUT ROWID""",
    """CREATE TABLE batches (
        id INTEGER PRIMARY KEY,
        machine TEXT NOT NULL,
        rotor_type INTEGER NOT NULL REFERENCES rotor_types,
        name TEXT NOT NULL,
        started REAL NOT NULL,
        passed INTEGER NOT NULL DEFAULT 0,
        failed INTEGER NOT NULL DEFAULT 0,
        first_time INTEGER NOT NULL DEFAULT 0
    )""",
    "CREATE INDEX batches_by_type ON batches (rotor_type, machine)",
    # Each state of a rotor type in which a part was measured.
    "CREATE TABLE rotor_revisions (id INTEGER PRIMARY KEY, rotor TEXT NOT NULL UNIQUE)",
    """CREATE TABLE results (
        id INTEGER PRIMARY KEY,
        batch INTEGER NOT NULL REFERENCES batches,
        rotor_type INTEGER NOT NULL,
        revision INTEGER NOT NULL REFERENCES rotor_revisions,
        serial_key TEXT NOT NULL,
        part TEXT NOT NULL
    )""",
    "CREATE INDEX results_by_batch ON results (batch)",
    "CREATE INDEX results_by_type ON results (rotor_type)",
    "CREATE INDEX results_by_serial ON results (serial_key)",
    # Every ending of every serial number: any part of one is then the start of a key. Trigrams
    # would not serve, as a shop's serial numbers all share theirs.
    """CREATE TABLE serial_endings (
        rotor_type INTEGER NOT NULL,
        ending TEXT NOT NULL,
        result INTEGER NOT NULL,
        PRIMARY KEY (rotor_type, ending, result)
    ) WITHOUT ROWID""",
)
