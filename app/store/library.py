"""The library's file: opening and upgrading it, its transactions, and its failures in plain words.

It uses SQLite's rollback journal, not the write-ahead log: the library is then one file that can
be copied, and works in a home folder on a network.
"""

import errno
import os
import secrets
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Self

from platformdirs import user_data_path

from ...core.errors import InputError
from . import schema

_APPLICATION_ID = 0x48565350  # "HVSP"
_PATIENCE_S = 2.0


class LibraryError(InputError):
    """The library could not be read or written. What it held before is unchanged."""


class LibraryDamaged(LibraryError):
    pass


def usual_path() -> Path:
    return user_data_path("heavyspot", appauthor=False) / "library.sqlite"


class Library:
    """One connection, which any thread may use."""

    def __init__(self, path: str | Path | None = None) -> None:
        """Open the library at `path`, or make it. With no path it lives in memory.

        One that another window holds, or that cannot be written, opens for reading, and `refusal`
        says why. One that cannot be read raises LibraryError, and is left as it is.
        """
        self.path = None if path is None else Path(path).absolute()
        self.refusal = ""
        """Why nothing can be written; empty if it can."""
        self.is_damaged = False
        self._turn = threading.RLock()
        self._claim: sqlite3.Connection | None = None
        self._db = _connect(":memory:")
        try:
            with self._explained():
                self._open()
        except LibraryError:
            self.close()
            raise

    @classmethod
    def or_stand_in(cls, path: Path) -> Self:
        """The library at `path`, or else an empty one that refuses every write with the reason."""
        try:
            return cls(path)
        except LibraryError as error:
            empty = cls()
            empty.path, empty.refusal = path, str(error)
            empty.is_damaged = isinstance(error, LibraryDamaged)
            return empty

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._turn, self._explained():
            yield self._db

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction, which is on the disk when the block ends. Inner blocks join it."""
        if self.refusal:
            raise LibraryError(self.refusal)
        with self._turn, self._explained(), _transaction(self._db):
            yield self._db

    def back_up(self, path: str | Path) -> None:
        """Write a copy that is checked to be whole. It opens as any library does."""
        path = Path(path).absolute()
        if self.path and path.resolve() == self.path.resolve():
            raise LibraryError(f"{path}: this is the library itself. Choose another name.")
        with self.reading() as db:
            _require_whole(db, self.path)
            _copy(db, path)

    def replace_with(self, backup: Path | None) -> Path | None:
        """Put a backup, or an empty library, in its place. Says where the old one was set aside."""
        if self.path is None:
            raise LibraryError("This library has no file.")
        if self.refusal and not self.is_damaged:
            raise LibraryError(self.refusal)
        incoming = self.path.with_name(f".{secrets.token_hex(4)}.part")
        with self._turn:
            if backup:
                _copy_backup(backup, incoming)
            self._db.close()
            self._db = _connect(":memory:")
            try:
                with self._explained():
                    aside = _set_aside(self.path)
                    if backup:
                        incoming.replace(self.path)
                    self.refusal, self.is_damaged = "", False
                    self._open()
            except LibraryError as error:
                _upgrade(self._db)
                self.refusal = str(error)
                raise
        return aside

    def close(self) -> None:
        with self._turn:
            self._db.close()
            if self._claim:
                self._claim.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _open(self) -> None:
        if self.path is None:
            _upgrade(self._db)
            return
        if self.path.exists():
            # From the header alone, as SQLite may write to a file that it opens.
            _require_known(self.path, *_header(self.path))
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._claim = self._claim or _claim(self.path)
        except (OSError, sqlite3.Error) as error:
            self.refusal = str(_in_words(error, self.path, claiming=True))
            if not self.path.exists():
                raise LibraryError(self.refusal) from None
        if self.path.exists() and not os.access(self.path, os.W_OK):
            self.refusal = _read_only(self.path)
        self._db.close()
        self._db = _connect(f"{self.path.as_uri()}?mode={'ro' if self.refusal else 'rwc'}")
        version = _version(self._db)
        _require_known(self.path, _APPLICATION_ID, version)
        self._db.execute("SELECT count(*) FROM sqlite_schema")
        if version == len(schema.STEPS):
            return
        if self.refusal:
            raise LibraryError(self.refusal)
        if version:
            _copy(self._db, self.path.with_stem(f"{self.path.stem} (version {version})"))
        _upgrade(self._db)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.Error) as error:
            explained = _in_words(error, self.path)
            self.is_damaged |= isinstance(explained, LibraryDamaged)
            raise explained from error


def _connect(uri: str, patience: float = _PATIENCE_S) -> sqlite3.Connection:
    db = sqlite3.connect(uri, patience, isolation_level=None, check_same_thread=False, uri=True)
    db.row_factory = sqlite3.Row
    db.execute("PRAGMA foreign_keys = ON")
    return db


@contextmanager
def _transaction(db: sqlite3.Connection) -> Iterator[None]:
    if db.in_transaction:
        yield
        return
    db.execute("PRAGMA synchronous = EXTRA")  # the journal's removal must outlast a power cut too
    db.execute("BEGIN IMMEDIATE")
    try:
        yield
        db.execute("COMMIT")
    finally:
        if db.in_transaction:
            db.execute("ROLLBACK")


def _claim(path: Path) -> sqlite3.Connection:
    """A lock on a file beside the library, which the system lifts however the process ends."""
    claim = _connect(path.with_name(f"{path.name}.lock").as_uri(), patience=0)
    try:
        claim.execute("PRAGMA journal_mode = OFF")
        claim.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error:
        claim.close()
        raise
    return claim


def _version(db: sqlite3.Connection) -> int:
    return db.execute("PRAGMA user_version").fetchone()[0]


def _upgrade(db: sqlite3.Connection) -> None:
    """All steps in one transaction: a failure leaves the version that was there."""
    with _transaction(db):
        for step in schema.STEPS[_version(db) :]:
            for statement in step:
                db.execute(statement)
        db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {len(schema.STEPS)}")


def _header(path: Path) -> tuple[int, int]:
    """The application and the version that the file's first bytes state."""
    with path.open("rb") as file:
        start = file.read(100)
    if not start:
        return _APPLICATION_ID, 0
    if len(start) < 100 or not start.startswith(b"SQLite format 3\0"):
        raise _damaged(path)
    return int.from_bytes(start[68:72]), int.from_bytes(start[60:64])


def _require_known(path: Path, application: int, version: int) -> None:
    if application != _APPLICATION_ID:
        raise LibraryError(f"{path} is another program's database, not a heavyspot library.")
    if version > len(schema.STEPS):
        raise LibraryError(
            f"A newer heavyspot wrote the library {path}, so it was left untouched. Update "
            "heavyspot to open it."
        )


def _require_whole(db: sqlite3.Connection, path: Path | None) -> None:
    if db.execute("PRAGMA quick_check (1)").fetchone()[0] != "ok":
        raise _damaged(path)


def _copy(db: sqlite3.Connection, path: Path) -> None:
    draft = path.with_name(f".{secrets.token_hex(4)}.part")
    try:
        with closing(_connect(draft.as_uri())) as copy:
            db.backup(copy)
        draft.replace(path)
    except (OSError, sqlite3.Error) as error:
        reason = str(getattr(error, "strerror", None) or error).lower()
        raise LibraryError(
            f"{path}: it cannot be written ({reason}). Choose another place."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def _copy_backup(backup: Path, path: Path) -> None:
    try:
        application, version = _header(backup)
        _require_known(backup, application if version else 0, version)
        with closing(_connect(f"{backup.absolute().as_uri()}?mode=ro")) as db:
            _require_whole(db, backup)
            _copy(db, path)
    except (OSError, sqlite3.Error, LibraryDamaged):
        raise LibraryError(
            f"{backup} is no whole heavyspot library. Choose another backup."
        ) from None


def _set_aside(path: Path) -> Path | None:
    if not path.exists():
        return None
    names = (path.with_stem(f"{path.stem} (set aside {n})") for n in range(1, 10_000))
    aside = next(name for name in names if not name.exists())
    with suppress(FileNotFoundError):  # its journal would be played into the library that follows
        path.with_name(f"{path.name}-journal").replace(aside.with_name(f"{aside.name}-journal"))
    return path.replace(aside)


def _damaged(path: Path | None) -> LibraryDamaged:
    return LibraryDamaged(
        f"The library {path} is damaged. Under Library, restore a backup or start a new one: "
        "the damaged file is kept."
    )


def _read_only(path: Path | None) -> str:
    return f"The library {path} or its folder is read-only. Ask for the right to write there."


def _in_words(
    error: OSError | sqlite3.Error, path: Path | None, claiming: bool = False
) -> LibraryError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    number = getattr(error, "errno", None)
    if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) and not claiming:
        return _damaged(path)
    if code == sqlite3.SQLITE_FULL or number == errno.ENOSPC:
        return LibraryError(f"The disk that holds the library {path} is full. Free some space.")
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return LibraryError(
            "Another heavyspot window has the library open, so this one can only read it. Work "
            "in that window, or close it and start again."
            if claiming
            else f"Another program is using the library {path}. Close that program."
        )
    if code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN) or number in (
        errno.EACCES,
        errno.EROFS,
    ):
        return LibraryError(_read_only(path))
    reason = str(getattr(error, "strerror", None) or error).lower()
    return LibraryError(
        f"The library {path} cannot be used ({reason}). Check that its disk is there and has room."
    )
