"""NI's TDMS, through npTDMS. A run's raw samples are kept in it too."""

import io
import logging
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from nptdms import ChannelObject, TdmsChannel, TdmsFile, TdmsWriter
from nptdms.log import log_manager

from ....core.arrays import Reals
from ....core.errors import InputError
from .table import BLOCK, Column, Table, parsing, rate_from

log_manager.set_level(logging.CRITICAL)  # what it would print, we raise


def read(path: Path) -> list[Table]:
    with parsing("TDMS"), TdmsFile.open(path) as file:
        if file.file_status.incomplete_final_segment or _ends_in_a_header(path):
            raise InputError(
                "it is cut short in its last segment. Copy it again, or close the program that "
                "writes it."
            )
        alike: dict[tuple[str, int, float | None], list[TdmsChannel]] = {}
        for group in file.groups():
            for channel in group.channels():
                if len(channel) and channel.dtype.kind in "biuf":
                    rate = rate_from(channel.properties.get("wf_increment"))
                    alike.setdefault((group.name, len(channel), rate), []).append(channel)
        return [
            Table(
                tuple(map(_column, channels)),
                partial(_blocks, path, group, [c.name for c in channels]),
                rate,
                label=group,
            )
            for (group, _, rate), channels in alike.items()
        ]


def as_tdms(columns: Sequence[Column], values: Reals, rate_hz: float) -> bytes:
    content = io.BytesIO()
    channels = [
        ChannelObject(
            "Samples",
            column.name,
            row.astype(np.float32),
            {
                "unit_string": column.unit,
                "wf_increment": 1 / rate_hz,
                "wf_start_offset": float(column.delay),
                "response_1x_real": complex(column.response).real,
                "response_1x_imag": complex(column.response).imag,
            },
        )
        for column, row in zip(columns, values, strict=True)
    ]
    with TdmsWriter(content) as writer:
        writer.write_segment(channels)
    return content.getvalue()


def _ends_in_a_header(path: Path) -> bool:
    """npTDMS passes over a last segment whose header is cut, and says nothing."""
    size, position = path.stat().st_size, 0
    with path.open("rb") as file:
        while position < size:
            file.seek(position)
            lead_in = file.read(28)
            order = "big" if lead_in[4:5] and lead_in[4] & 0x40 else "little"
            position += 28 + int.from_bytes(lead_in[12:20], order)
    return position > size


def _column(channel: TdmsChannel) -> Column:
    stated = channel.properties
    response = complex(stated.get("response_1x_real", 1), stated.get("response_1x_imag", 0))
    return Column(
        channel.name,
        str(stated.get("unit_string", "")),
        float(stated.get("wf_start_offset", 0)),
        response or 1,
    )


def _blocks(path: Path, group: str, names: list[str]) -> Iterator[Reals]:
    with parsing("TDMS"), TdmsFile.open(path) as file:
        for rows in zip(*(_evenly_cut(file[group][name]) for name in names), strict=True):
            yield np.array(rows, dtype=float)


def _evenly_cut(channel: TdmsChannel) -> Iterator[Reals]:
    """The file's own chunks may be of any size, and differ between channels."""
    waiting, count = [], 0
    for chunk in channel.data_chunks():
        waiting.append(chunk[:])
        if (count := count + len(chunk)) >= BLOCK:
            values = np.concatenate(waiting) if len(waiting) > 1 else waiting[0]
            count %= BLOCK
            yield from values[: values.size - count].reshape(-1, BLOCK)
            waiting = [values[values.size - count :]]
    if count:
        yield np.concatenate(waiting)
