"""What each released version stored. The files in `versions` are never written again."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from heavyspot.app.store import Library, find_jobs, import_job_file, keep_job, load_job
from heavyspot.app.store.job_file import FORMAT
from heavyspot.app.store.schema import STEPS
from heavyspot.core.production.calibration import calibration_basis, changes, tooling_basis
from support.library import EVERYTHING
from support.shop_records import BASIS, MACHINE, ROTOR, assert_shop_is_whole

VERSIONS = Path(__file__).with_name("versions")


def tables(library):
    with library.reading() as db:
        rows = db.execute("SELECT name FROM sqlite_master").fetchall()
        return {
            name: [tuple(column) for column in db.execute(f"PRAGMA table_xinfo('{name}')")]
            for (name,) in rows
        }


@pytest.mark.parametrize("version", range(1, len(STEPS) + 1))
def test_a_library_of_each_version_opens_whole_and_takes_more(version, tmp_path):
    with Library(shutil.copy(VERSIONS / f"library_{version}.sqlite", tmp_path)) as library:
        assert load_job(library, EVERYTHING.uid) == EVERYTHING
        assert [entry.uid for entry in find_jobs(library, "ement")] == [EVERYTHING.uid]
        assert_shop_is_whole(library)
        with Library() as new:
            assert tables(library) == tables(new)
        another = keep_job(library, replace(EVERYTHING, uid=""))
        assert load_job(library, another).job == EVERYTHING.job


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_an_exported_job_of_each_version_comes_in_whole(version):
    with Library() as library:
        uid = import_job_file(library, VERSIONS / f"job_{version}.heavyspot")
        assert load_job(library, uid) == EVERYTHING


def test_a_stored_calibration_and_tooling_still_hold_for_their_settings():
    assert changes(BASIS, calibration_basis(MACHINE, ROTOR)) == ""
    assert changes(BASIS | {"mark": "part"}, tooling_basis(MACHINE, ROTOR)) == ""
