"""WAV and FLAC, through soundfile. Samples are fractions of full scale."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from ....core.arrays import Reals
from ....core.errors import InputError
from .table import BLOCK, Column, Table, parsing

UNIT = "full scale = 1"
_UNKNOWN_SIZE = 0x7FFF0000
"""A recorder that cannot go back to its header writes a size of about this, or more."""


def read(path: Path) -> list[Table]:
    with parsing("WAV"):
        info = soundfile.info(path)
    if (sizes := re.search(r"data\s*: (\d+) \(should be (\d+)\)", info.extra_info)) and int(
        sizes[2]
    ) < int(sizes[1]) < _UNKNOWN_SIZE:
        raise InputError(
            f"it is cut short: {sizes[2]} of its {sizes[1]} bytes of samples are there. Copy it "
            "again."
        )

    def blocks() -> Iterator[Reals]:
        with parsing("WAV"):
            for block in soundfile.blocks(path, BLOCK, always_2d=True):
                yield np.ascontiguousarray(block.T, dtype=float)

    return (
        [Table((Column(unit=UNIT),) * info.channels, blocks, info.samplerate)]
        if info.frames
        else []
    )
