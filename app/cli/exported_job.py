"""A job exported from the library, which commands take in place of a run table."""

from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError
from ..files.endings import EXPORTED_JOB
from .solve_flags import Flags

if TYPE_CHECKING:
    from ..store.records import StoredJob


def is_exported(path: Path) -> bool:
    """Told without loading the store, which a plain solve has no time for."""
    return path.suffix.lower() == EXPORTED_JOB


def read_exported(path: Path, flags: Flags) -> "StoredJob":
    from ..store.job_file import read_job_file

    if flags["phase"] or flags["weight_angles"]:
        raise InputError(
            f"{path}: --phase and --weight-angles say how to read a run table. An exported job "
            "has its own conventions: change them in the window."
        )
    return read_job_file(path)
