import os
import random
import shutil
import sqlite3
import tempfile
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from heavyspot.app.store import Library, LibraryError, find_jobs, keep_job, load_job, schema
from support.library import (
    EVERYTHING,
    fan_job,
    numbered_run,
    processes,
    write_as_an_ordinary_user,
    write_until_killed,
)


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "data" / "library.sqlite"
    with Library(path) as library:
        keep_job(library, EVERYTHING)
    return path


def test_a_job_comes_back_exactly(path):
    with Library(path) as library:
        assert load_job(library, EVERYTHING.uid) == EVERYTHING


def test_a_process_killed_while_it_writes_never_loses_a_confirmed_run(path):
    chance, context, interrupted = random.Random(5), processes(), 0
    empty = replace(fan_job(), job=replace(fan_job().job, runs=()))
    for attempt in range(100):
        if attempt % 10 == 0:
            with Library(path) as library:
                uid = keep_job(library, empty)
        hear, tell = context.Pipe(duplex=False)
        writer = context.Process(target=write_until_killed, args=(path, uid, tell))
        writer.start()
        tell.close()
        confirmed = hear.recv()
        # Every other time, wait until a write is surely under way.
        journal, patience = Path(f"{path}-journal"), time.monotonic() + 5
        time.sleep(chance.uniform(0, 0.02))
        while attempt % 2 and not journal.exists() and time.monotonic() < patience:
            pass
        time.sleep(chance.uniform(0, 0.001))
        writer.kill()
        writer.join()
        interrupted += journal.exists()
        with pytest.raises(EOFError):
            while True:
                confirmed = hear.recv()
        with Library(path) as library:
            assert library.refusal == ""
            runs = load_job(library, uid).job.runs
            with library.reading() as db:
                assert db.execute("PRAGMA integrity_check").fetchone()[0] == "ok"
        assert len(runs) in (confirmed, confirmed + 1)
        assert runs == tuple(map(numbered_run, range(len(runs))))
    assert interrupted > 5
    with Library(path) as library:
        assert load_job(library, EVERYTHING.uid) == EVERYTHING


def test_a_second_window_reads_but_does_not_write(path):
    with Library(path), Library(path) as second:
        assert len(find_jobs(second)) == 1
        with pytest.raises(LibraryError, match="Another heavyspot window"):
            keep_job(second, fan_job())
    with Library(path) as later:
        assert later.refusal == ""


def test_a_full_disk_is_named_and_spoils_nothing(path):
    with Library(path) as library:
        with library.reading() as db:
            db.execute("PRAGMA max_page_count = 1")
        large = replace(EVERYTHING, dossier=replace(EVERYTHING.dossier, notes="x " * 100_000))
        with pytest.raises(LibraryError, match=r"disk .* is full"):
            keep_job(library, large)
        assert load_job(library, EVERYTHING.uid) == EVERYTHING


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="folder rights are POSIX's")
@pytest.mark.parametrize("jobs", [0, 1])
def test_a_read_only_folder_is_named_and_can_still_be_read(path, jobs):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if jobs:
            shutil.copy(path, folder)
        folder.chmod(0o555)
        hear, tell = processes().Pipe(duplex=False)
        user = processes().Process(
            target=write_as_an_ordinary_user, args=(folder / path.name, tell)
        )
        user.start()
        tell.close()
        message, count = hear.recv()
        user.join()
        folder.chmod(0o700)
    assert ("read-only" in message, count) == (True, jobs)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda b: b"x" * 5000,
        lambda b: b[:50],
        lambda b: b[:100] + b"\xff" * len(b),
        lambda b: b[: len(b) // 2],
    ],
)
def test_a_damaged_file_is_named_left_alone_and_set_aside_on_request(path, spoil):
    path.write_bytes(damaged := spoil(path.read_bytes()))
    with Library.or_stand_in(path) as library:
        with pytest.raises(LibraryError, match="is damaged"):
            keep_job(library, EVERYTHING)
        assert path.read_bytes() == damaged
        assert library.replace_with(None).read_bytes() == damaged
        keep_job(library, EVERYTHING)
        assert len(find_jobs(library)) == 1


def test_damage_anywhere_gives_the_job_or_a_clear_error(path):
    whole, chance, refused = path.read_bytes(), random.Random(1), 0
    for page in range(0, len(whole), 4096):
        spoilt = bytearray(whole)
        for _ in range(30):
            spoilt[page + chance.choice([chance.randrange(4096), 4095 - chance.randrange(300)])] = (
                chance.randrange(256)
            )
        path.write_bytes(spoilt)
        with Library.or_stand_in(path) as library:
            try:
                find_jobs(library, "fan")
                keep_job(library, load_job(library, EVERYTHING.uid))
            except LibraryError:
                refused += 1
    assert refused


@pytest.mark.parametrize(
    ("pragma", "words"),
    [("user_version = 99", "newer heavyspot"), ("application_id = 7", "another program")],
)
def test_a_newer_or_foreign_file_is_refused_untouched(path, pragma, words):
    with closing(sqlite3.connect(path)) as db:
        db.execute(f"PRAGMA {pragma}")
    before = {file: file.read_bytes() for file in path.parent.iterdir()}
    with pytest.raises(LibraryError, match=words):
        Library(path)
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == before


def test_a_migration_keeps_everything_and_a_copy_of_the_old_version(path, monkeypatch):
    version = len(schema.STEPS)
    monkeypatch.setattr(schema, "STEPS", (*schema.STEPS, ("ALTER TABLE jobs ADD COLUMN more",)))
    with Library(path) as library, library.reading() as db:
        assert load_job(library, EVERYTHING.uid) == EVERYTHING
        assert db.execute("SELECT more FROM jobs").fetchone()[0] is None
    monkeypatch.undo()
    with Library(path.with_stem(f"library (version {version})")) as old:
        assert load_job(old, EVERYTHING.uid) == EVERYTHING


def test_a_migration_that_fails_leaves_the_library_as_it_was(path, monkeypatch):
    monkeypatch.setattr(schema, "STEPS", (*schema.STEPS, ("DROP TABLE runs", "NONSENSE")))
    with pytest.raises(LibraryError):
        Library(path)
    monkeypatch.undo()
    with Library(path) as library:
        assert load_job(library, EVERYTHING.uid) == EVERYTHING


def test_a_backup_restores_and_the_library_it_replaces_is_kept(path, tmp_path):
    with Library(path) as library:
        library.back_up(tmp_path / "backup.sqlite")
        keep_job(library, fan_job())
        for bad in (tmp_path / "none.sqlite", Path(__file__)):
            with pytest.raises(LibraryError, match="no whole heavyspot library"):
                library.replace_with(bad)
        with pytest.raises(LibraryError, match="library itself"):
            library.back_up(path)
        with pytest.raises(LibraryError, match="cannot be written"):
            library.back_up(tmp_path / "no folder" / "backup.sqlite")
        aside = library.replace_with(tmp_path / "backup.sqlite")
        assert [entry.uid for entry in find_jobs(library)] == [EVERYTHING.uid]
    with Library(aside) as earlier:
        assert len(find_jobs(earlier)) == 2
