"""Which of a table's columns tell the time, and the time of every sample."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Reals
from ...core.errors import InputError, Notice
from .grid import split_heading
from .samples import Column, Table

_TIME = re.compile(
    r"(?:(?:elapsed|rel)[ _]?)?(?:t|time[ _]?(?:stamp)?|zeit|temps|tiempo|x[ _]value|(?=.))"
    r"[ _/]?(?:in )?(?P<unit>[mnuµμ]?s|m?secs?|(?:milli|micro)?seconds?|millis|micros)?",
    re.I,
)
_SECONDS = {"ms": 1e-3, "mil": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "mic": 1e-6, "ns": 1e-9}
_RATE_TOLERANCE, _SLOWEST_RATE = 0.02, 30.0


@dataclass(frozen=True)
class TimeBase:
    table: Table
    column: int | None
    seconds: float
    """In one unit of that column."""
    counts_intervals: bool
    signals: tuple[int, ...]
    """The columns that are neither time nor a count of the samples."""

    @property
    def own_rate(self) -> float | None:
        """What the file says, or what its first samples show."""
        if self.column is None:
            return self.table.rate_hz
        stamps = self.table.head[self.column] * self.seconds
        span = stamps[1:].sum() if self.counts_intervals else stamps[-1] - stamps[0]
        return float((stamps.size - 1) / span) if span > 0 else None

    def notices(self, rate: float | None) -> list[Notice]:
        if self._overrides(rate) and self.own_rate and not self.counts_intervals:
            message = f"The file gives {self.own_rate:.6g} samples/s. The stated {rate:g} was used."
            return [Notice("rate-differs", message)]
        if self.counts_intervals and not self._overrides(rate):
            name = self.table.columns[self.column or 0].name
            return [
                Notice(
                    "time-guessed",
                    f'Column "{name}" was taken as the microseconds between samples.',
                )
            ]
        if (
            self.column is not None
            and self.seconds == 1
            and not rate
            and (self.own_rate or 99) < _SLOWEST_RATE
        ):
            message = (
                f"The time column was taken as seconds, which gives {self.own_rate:.3g} "
                "samples/s. If it is not, head it like time [ms]."
            )
            return [Notice("time-guessed", message)]
        return []

    def timed(self, rate: float | None) -> Iterator[tuple[Reals, Reals]]:
        """Each block with its times, from zero. A stated `rate` overrides the file's."""
        done, last, origin = 0, -np.inf, None
        for block in self.table.blocks():
            count = done + np.arange(block.shape[1], dtype=float)
            if self.column is None or self._overrides(rate):
                time = count / (rate or self.table.rate_hz or 1)
            elif self.counts_intervals:
                time = max(last, 0) + np.cumsum(block[self.column]) * self.seconds
            else:
                origin = block[self.column, 0] if origin is None else origin
                time = (block[self.column] - origin) * self.seconds
                if (back := np.flatnonzero(np.diff(time, prepend=last) < 0)).size:
                    place = self.table.place(done + int(back[0]))
                    raise InputError(
                        f"{place}: the time goes backwards. Keep one recording in a file."
                    )
            done, last = done + time.size, time[-1]
            yield _between_stamps(time), block

    def _overrides(self, rate: float | None) -> bool:
        return bool(rate and abs((self.own_rate or 0) / rate - 1) > _RATE_TOLERANCE)


def time_base_of(table: Table) -> TimeBase:
    head, columns = table.head, range(len(table.columns))
    falls = (np.diff(head) < 0).sum(axis=1) / max(head.shape[1], 1)
    # With a rate of its own, a file has no need of time columns, and a ramp in it is a signal.
    rising = [
        k
        for k in columns
        if _only_rises(head[k]) and (not table.rate_hz or _is_count(head[k], ones=True))
    ]
    named = [
        k
        for k in columns
        if _seconds_per_unit(table.columns[k]) and falls[k] < 0.01 and not table.rate_hz
    ]
    timed = [k for k in rising if not _is_count(head[k])]
    column = next(iter(named + timed), None) if table.time_column is None else table.time_column
    signals = tuple(k for k in columns if k != column and k not in rising)
    if column is None and not table.rate_hz and table.label:
        for index in signals:
            if (
                _is_count(head[index])
                and 0 < head[index].std() < 0.1 * head[index].mean()
                and head[index].min() > 0
            ):
                return TimeBase(table, index, 1e-6, True, tuple(k for k in signals if k != index))
    seconds = (
        1.0
        if column is None or column == table.time_column
        else _seconds_per_unit(table.columns[column])
    )
    return TimeBase(table, column, seconds or 1.0, False, signals)


def _between_stamps(time: Reals) -> Reals:
    """Times for samples that share a stamp, as the clock was written with too few digits."""
    fresh, count = np.flatnonzero(np.diff(time)) + 1, np.arange(time.size)
    if fresh.size in (0, 1, time.size - 1):
        return time
    step = (time[fresh[-1]] - time[fresh[0]]) / (fresh[-1] - fresh[0])
    drift = time[fresh] - step * fresh
    return step * count + (
        drift.mean() if np.ptp(drift) <= 2 * step else np.interp(count, fresh, drift)
    )


def _seconds_per_unit(column: Column) -> float | None:
    """None unless the column's name or unit is that of a time."""
    name = split_heading(column.name)[0]
    parts = _TIME.fullmatch(f"{name} {column.unit}".strip()) or _TIME.fullmatch(column.unit)
    if not parts:
        return None
    unit = (parts["unit"] or "").lower()
    return _SECONDS.get(unit[:3]) or _SECONDS.get(unit[:2], 1.0)


def _only_rises(column: Reals) -> bool:
    steps = np.diff(column)
    return steps.size > 2 and bool((steps >= 0).all() and (steps > 0).mean() > 0.05)


def _is_count(column: Reals, ones: bool = False) -> bool:
    """Whole numbers with no stated unit say nothing about seconds."""
    return bool((column == np.round(column)).all() and (not ones or (np.diff(column) == 1).all()))
