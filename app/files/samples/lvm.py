"""LabVIEW measurement files, through lvm_read. Segments with the same channels are joined."""

from pathlib import Path
from typing import Any

import lvm_read
import numpy as np

from ....core.arrays import Reals
from ..disk import decode, read_whole
from ..limits import LARGEST_TEXT_RECORDING
from .table import READ_IN_BLOCKS, Column, Table, damaged, in_memory, parsing, rate_from


def read(path: Path) -> list[Table]:
    text = decode(read_whole(path, LARGEST_TEXT_RECORDING, READ_IN_BLOCKS))
    with parsing("LVM"):
        # Never lvm_read.read: it loads, and so runs, any pickle that lies beside the file.
        content = lvm_read.read_str(text.rstrip("\n"))
        alike: dict[tuple[str, ...], list[dict[str, Any]]] = {}
        for segment in (content[number] for number in range(content["Segments"])):
            alike.setdefault(tuple(segment["Channel names"]), []).append(segment)
        return [
            _table(names, segments, content.get("X_Columns") == "Multi")
            for names, segments in alike.items()
        ]


def _table(names: tuple[str, ...], segments: list[dict[str, Any]], time_for_each: bool) -> Table:
    wanted = [index for index, name in enumerate(names) if name not in ("X_Value", "Comment")]
    values: Reals = np.concatenate([segment["data"][:, wanted] for segment in segments]).T
    if np.isnan(values[:, -1]).any():
        raise damaged("LVM")
    units = segments[0].get("Y_Unit_Label", [])[:: 2 if time_for_each else 1] + [""] * len(wanted)
    columns = tuple(Column(names[index], unit) for index, unit in zip(wanted, units, strict=False))
    rate = rate_from(segments[0].get("Delta_X", [None])[0])
    if names[0] == "X_Value" and values.shape[1] > 100:
        # Delta_X is written with few digits, or as 1 where the time column alone is right.
        time = segments[0]["data"][:, 0]
        rate = rate_from((time[-1] - time[0]) / max(time.size - 1, 1)) or rate
    return Table(columns, in_memory(values), rate)
