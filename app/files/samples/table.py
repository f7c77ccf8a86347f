"""Columns that share one time base, read in blocks."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ....core.arrays import Reals
from ....core.errors import InputError, Notice

BLOCK = 2**15
READ_IN_BLOCKS = "Export it as TDMS, WAV or CSV, which may be of any length."


@dataclass(frozen=True)
class Column:
    name: str = ""
    unit: str = ""
    """As the file spells it."""
    delay: float = 0.0
    """The seconds by which it is sampled after the table's time."""
    response: complex = 1
    """What a filter did to its 1X, as gain · exp(j · lag)."""


@dataclass(frozen=True)
class Table:
    columns: tuple[Column, ...]
    read: Callable[[], Iterator[Reals]]
    """Blocks with one row a column."""
    rate_hz: float | None = None
    time_column: int | None = None
    """If the format says so; it is then in seconds."""
    label: str = ""
    place: Callable[[int], str] = lambda sample: f"sample {sample + 1}"
    notices: dict[str, Notice] = field(default_factory=dict)
    """Reading adds to them."""

    @cached_property
    def head(self) -> Reals:
        """The first block, by which the columns are told apart."""
        return next(self.blocks(), np.zeros((len(self.columns), 0)))

    def blocks(self) -> Iterator[Reals]:
        done = 0
        for block in self.read():
            if not (sound := np.abs(block) < 1e30).all():
                sample, column = np.argwhere(~sound.T)[0]
                name = self.columns[column].name or column + 1
                raise InputError(
                    f'{self.place(done + int(sample))}, column "{name}": the value is not a number.'
                )
            done += block.shape[1]
            yield block


def in_memory(values: Reals) -> Callable[[], Iterator[Reals]]:
    return lambda: (
        values[:, start : start + BLOCK].astype(float) for start in range(0, values.shape[1], BLOCK)
    )


def rate_from(step: object) -> float | None:
    return (
        1 / float(step)
        if isinstance(step, int | float | np.number) and 0 < float(step) < np.inf
        else None
    )


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """The formats' libraries let through whatever a damaged file provokes in them."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:
        raise damaged(kind) from None


def damaged(kind: str) -> InputError:
    return InputError(
        f"this is no {kind} file, or it is damaged or cut short. Copy or export it again."
    )
