"""A look through a MAT file before scipy reads it, which deep nesting would crash."""

import math
import struct
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from ....core.errors import InputError
from ..limits import DEEPEST_MAT, LARGEST_MAT, MOST_CELLS
from .table import READ_IN_BLOCKS

_INT32, _MATRIX, _COMPRESSED = 5, 14, 15
_CONTAINERS = (1, 2, 3, 16, 17)
"""The classes that hold other arrays: cell, structure, object, function and opaque."""
_CHUNK = 1 << 20
_PLAINER = "Save the signals as plain matrices or vectors."

Read = Callable[[int], bytes]


def require_within_limits(path: Path) -> None:
    size = path.stat().st_size
    with path.open("rb") as file:
        order = {b"IM": "<", b"MI": ">"}.get(file.read(128)[126:])
        while order and size <= LARGEST_MAT and len(tag := file.read(8)) == 8:
            kind, length = struct.unpack(f"{order}II", tag)
            end, read = file.tell() + length, file.read
            if kind == _COMPRESSED:
                read, packed = _unpacking(file), length
                kind, length = struct.unpack(f"{order}II", read(8))
                size += length - packed
            if kind == _MATRIX and size <= LARGEST_MAT:
                _walk(read, order, length, 0)
            file.seek(end)
    if size > LARGEST_MAT:
        raise InputError(f"it unpacks to more than {LARGEST_MAT >> 20} MB. {READ_IN_BLOCKS}")


def _walk(read: Read, order: str, length: int, depth: int) -> None:
    """Through one array. A plain one at the top is left unread, as the caller seeks past it."""
    if length < 16:
        _skip(read, length)
        return
    flags, left = struct.unpack(f"{order}4I", read(16))[2], length - 16
    if flags & 0xFF not in _CONTAINERS:
        _skip(read, left if depth else 0)
        return
    if depth >= DEEPEST_MAT:
        raise InputError(f"its cells or structures are nested over {DEEPEST_MAT} deep. {_PLAINER}")
    is_first = True
    while left >= 8:
        kind, size = struct.unpack(f"{order}II", read(8))
        size = 0 if kind >> 16 else size + -size % 8  # a small element fits into its tag
        if kind == _MATRIX:
            _walk(read, order, size, depth + 1)
        elif is_first and kind == _INT32 and size <= 256:  # the dimensions
            sides = struct.unpack(f"{order}{size // 4}I", read(size))
            if math.prod(filter(None, sides)) > MOST_CELLS:
                raise InputError(f"it has an array of over {MOST_CELLS} cells. {_PLAINER}")
        else:
            _skip(read, size)
        left, is_first = left - 8 - size, False


def _skip(read: Read, count: int) -> None:
    while count > 0 and (data := read(min(count, _CHUNK))):
        count -= len(data)


def _unpacking(file: BinaryIO) -> Read:
    stream = zlib.decompressobj()

    def read(count: int) -> bytes:
        data = b""
        while len(data) < count and not stream.eof:
            packed = stream.unconsumed_tail or file.read(4096)
            more = stream.decompress(packed, count - len(data))
            if not (packed or more):
                break
            data += more
        return data

    return read
