"""Universal files, through pyuff: the time responses among the sets of type 58."""

from pathlib import Path
from typing import Any

import numpy as np
import pyuff

from ....core.errors import InputError
from ..disk import read_whole
from ..limits import LARGEST_TEXT_RECORDING
from .table import READ_IN_BLOCKS, Column, Table, damaged, in_memory, parsing, rate_from

_TIME, _UNSTATED = 17, 0


def read(path: Path) -> list[Table]:
    if not read_whole(path, LARGEST_TEXT_RECORDING, READ_IN_BLOCKS).rstrip().endswith(b"-1"):
        raise damaged("UFF")
    with parsing("UFF"):
        file = pyuff.UFF(str(path))
        numbers = np.flatnonzero(np.asarray(file.get_set_types()) == 58)
        sets: list[Any] = [file.read_sets(int(number)) for number in numbers]
        if any(len(each["data"]) != each["num_pts"] for each in sets):
            raise damaged("UFF")
        alike: dict[bytes, list[dict[str, Any]]] = {}
        for each in sets:
            if each["abscissa_spec_data_type"] in (_TIME, _UNSTATED) and np.isrealobj(each["data"]):
                alike.setdefault(np.asarray(each["x"]).tobytes(), []).append(each)
        if not alike:
            raise InputError(
                "it holds no time response of type 58. Export the time signals, not spectra."
            )
        return list(map(_table, alike.values()))


def _table(sets: list[dict[str, Any]]) -> Table:
    columns = tuple(
        Column(each["id1"].strip(), each["ordinate_axis_units_lab"].strip().removeprefix("NONE"))
        for each in sets
    )
    values = np.array([each["data"] for each in sets], dtype=float)
    if sets[0]["abscissa_spacing"] == 1:
        return Table(columns, in_memory(values), rate_from(sets[0]["abscissa_inc"]))
    return Table(
        (*columns, Column("time", "s")),
        in_memory(np.vstack([values, sets[0]["x"]])),
        time_column=len(columns),
    )
