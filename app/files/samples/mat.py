"""MATLAB files up to version 7, through scipy. A matrix is a table, as are equal vectors."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from ....core.arrays import Reals
from ....core.errors import InputError
from ..disk import read_bytes
from .mat_layout import require_within_limits
from .table import Column, Table, in_memory, parsing, rate_from

_RATE = re.compile(r"(^|[._])(fs|sr|f_s|rate)$|sampl\w*(rate|freq)", re.I)
_STEP = re.compile(r"(^|[._])(dt|ts|tinterval)$|sampl\w*(time|interval|period)", re.I)


def read(path: Path) -> list[Table]:
    if read_bytes(path, 10) == b"MATLAB 7.3":
        raise InputError("MAT version 7.3 is not read. In MATLAB, save it with -v7.")
    with parsing("MAT"):
        require_within_limits(path)
        arrays = dict(
            found
            for name, value in loadmat(path).items()
            if not name.startswith("__")
            for found in _arrays(name, value)
        )
    rate = None
    for name, value in arrays.items():
        if value.size == 1 and value.item() > 0:
            rate = rate or (
                float(value.item())
                if _RATE.search(name)
                else rate_from(value.item())
                if _STEP.search(name)
                else None
            )
    tables, vectors = [], {}
    for name, value in arrays.items():
        if min(value.shape) > 1:
            by_column = value.shape[0] >= value.shape[1]
            count = min(value.shape)
            columns = (
                Column(f"{name}(:,{k})" if by_column else f"{name}({k},:)")
                for k in range(1, count + 1)
            )
            tables.append(
                Table(tuple(columns), in_memory(value.T if by_column else value), rate, label=name)
            )
        elif value.size > 1:
            vectors.setdefault(value.size, {})[name] = value.ravel()
    for alike in vectors.values():
        tables.append(
            Table(tuple(map(Column, alike)), in_memory(np.array(list(alike.values()))), rate)
        )
    return tables


def _arrays(name: str, value: object) -> Iterator[tuple[str, Reals]]:
    """The real matrices in a variable, through its cells and structures."""
    if not isinstance(value, np.ndarray):
        return
    if value.dtype.names:
        for number, item in enumerate(value.ravel(), 1):
            for key in value.dtype.names:
                yield from _arrays(f"{name}{f'({number})' * (value.size > 1)}.{key}", item[key])
    elif value.dtype == object:
        for number, item in enumerate(value.ravel(order="F"), 1):
            yield from _arrays(f"{name}{{{number}}}", item)
    elif value.dtype.kind in "biuf" and value.ndim == 2 and value.size:
        yield name, value
