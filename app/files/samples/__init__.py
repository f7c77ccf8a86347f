"""Columns of samples from every kind of recording. A reader's library loads only when needed."""

from importlib import import_module
from pathlib import Path

from ....core.errors import InputError
from ..disk import read_bytes
from ..limits import MOST_CHANNELS
from .table import Column, Table

__all__ = ["RECORDING_ENDINGS", "Column", "Table", "open_tables"]

_STARTS = {
    b"RIFF": "wav",
    b"RIFX": "wav",
    b"RF64": "wav",
    b"fLaC": "wav",
    b"TDSm": "tdms",
    b"MATLAB": "mat",
    b"LabVIEW Measurement": "lvm",
}
_BY_ENDING = {
    ".wav": "wav",
    ".flac": "wav",
    ".tdms": "tdms",
    ".mat": "mat",
    ".lvm": "lvm",
    ".uff": "uff",
    ".unv": "uff",
}
RECORDING_ENDINGS = tuple(_BY_ENDING)
"""Of files that can only be recordings."""


def open_tables(path: Path) -> list[Table]:
    """What the file holds, by its content if that tells, and else by its ending."""
    start = read_bytes(path, 256).removeprefix(b"\xef\xbb\xbf")
    if not start:
        raise InputError("it is empty.")
    kind = next((kind for mark, kind in _STARTS.items() if start.startswith(mark)), None)
    kind = kind or ("uff" if start.startswith(b"    -1") and start[6:7].isspace() else None)
    reader = import_module(f"{__name__}.{kind or _BY_ENDING.get(path.suffix.lower(), 'delimited')}")
    if not (tables := [table for table in reader.read(path) if table.columns]):
        raise InputError("it holds no samples.")
    if (count := sum(len(table.columns) for table in tables)) > MOST_CHANNELS:
        raise InputError(
            f"it has {count} channels, and {MOST_CHANNELS} is the most. Export fewer, one to a "
            "column."
        )
    return tables
