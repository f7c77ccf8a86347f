"""The largest inputs. Far above any real job, they keep a wrong file from using up memory."""

from typing import TYPE_CHECKING

from ...core.errors import InputError

if TYPE_CHECKING:
    from zipfile import ZipFile

MOST_PLANES, MOST_POINTS, MOST_RUNS = 100, 2000, 1000
MOST_READINGS = 200_000
MOST_CELLS, MOST_CHANNELS, LONGEST_LINE = 1_000_000, 1024, 100_000
LARGEST_TABLE, LARGEST_UNPACKED_TABLE = 10 * 2**20, 20 * 2**20
LARGEST_TEXT_RECORDING, LARGEST_MAT = 200 * 2**20, 1000 * 2**20
"""Of the formats that are read whole. The others are read in blocks, and may be of any length."""
DEEPEST_MAT = 20
_MOST_MEMBERS = 10_000


def require_job_size(planes: int, points: int, runs: int) -> None:
    for count, most, noun in [
        (planes, MOST_PLANES, "planes"),
        (points, MOST_POINTS, "points (sensors times conditions)"),
        (runs, MOST_RUNS, "runs"),
        (runs * points, MOST_READINGS, "readings (runs times points)"),
    ]:
        if count > most:
            raise InputError(f"it has {count} {noun}, and a job may have {most}. Split it.")


def require_unpacked_size(archive: "ZipFile", most: int) -> None:
    """By the sizes that the archive states, past which zipfile gives nothing."""
    members = archive.infolist()
    if len(members) > _MOST_MEMBERS:
        raise InputError(f"it holds {len(members)} files, and {_MOST_MEMBERS} is the most.")
    if (size := sum(member.file_size for member in members)) > most:
        raise InputError(f"it unpacks to {size >> 20} MB, and {most >> 20} MB is the most.")
    if any(member.compress_type not in (0, 8) for member in members):
        raise InputError("it is packed in an unusual way. Save it again.")
