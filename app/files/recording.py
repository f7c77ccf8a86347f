"""Recordings: which column is time, which the tachometer, and what the rest measure."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...core.arrays import Reals
from ...core.errors import InputError, Notice, listed
from ...core.signal import Edge, Reading, Tachometer, measure
from ...core.units import Unit, parse_unit
from .delimited_samples import Samples, parse_samples
from .disk import decode, read_bytes
from .run_table_header import split_heading

_TIME = re.compile(
    r"(?:(?:elapsed|rel)[ _]?)?(?:t|time[ _]?(?:stamp)?|zeit|temps|tiempo|x[ _]value|(?=.))"
    r"[ _/]?(?:in )?(?P<unit>[mnuµμ]?s|m?secs?|(?:milli|micro)?seconds?|millis|micros)?",
    re.I,
)
_SECONDS = {"ms": 1e-3, "mil": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "mic": 1e-6, "ns": 1e-9}
_TACH = re.compile(
    r"tach|trig|key[ _]?phasor|pulse|(?<![a-z])(?:ir|kph|opr|ttl|ref|laser)(?![a-z])", re.I
)


class UnclearRecording(InputError):
    """The file reads, but the user must say which column is the tachometer, or give the rate."""

    file: "RecordingFile"


@dataclass(frozen=True)
class RecordingOptions:
    tach: str | None = None
    """The tachometer column's name, or its number from 1."""
    rate_hz: float | None = None
    pulses: int | None = None
    edge: Edge | None = None

    def tachometer_for(self, stated: Tachometer | None = None) -> Tachometer:
        stated = stated or Tachometer()
        return Tachometer(self.pulses or stated.pulses, self.edge or stated.edge)


@dataclass(frozen=True)
class Recording:
    """`channels` has one row for each column but time and tachometer, in the file's order."""

    path: Path
    time: Reals
    channels: Reals
    names: tuple[str, ...]
    tach: Reals
    tach_name: str
    warnings: tuple[Notice, ...] = ()

    @property
    def units(self) -> tuple[Unit | None, ...]:
        """What the headings state. In a recording, [g] is an acceleration."""
        units = (parse_unit(split_heading(name)[1]) for name in self.names)
        units = (Unit("gn") if unit == Unit("g") else unit for unit in units)
        return tuple(None if unit and unit.quantity.is_weight else unit for unit in units)

    @property
    def bare_names(self) -> tuple[str, ...]:
        """The names without their units, unless only the units tell them apart."""
        bare = tuple(
            split_heading(name)[0] or name if unit else name
            for name, unit in zip(self.names, self.units, strict=True)
        )
        return bare if len(set(bare)) == len(bare) else self.names

    def measure(self, tachometer: Tachometer | None = None) -> Reading:
        try:
            reading = measure(self.time, self.channels, self.tach, tachometer)
        except InputError as error:
            raise error.at(f'{self.path}, column "{self.tach_name}"') from None
        return replace(reading, warnings=self.warnings + reading.warnings)


@dataclass(frozen=True)
class RecordingFile:
    """A recording as read, before the tachometer and the time base are settled."""

    path: Path
    samples: Samples
    names: tuple[str, ...]
    time_column: int | None
    signals: tuple[int, ...]
    """The columns that are neither time nor a count of the samples."""

    def likely_tach(self) -> int | None:
        """The one column that is named like a tachometer, or else the one that looks like it."""
        named = [index for index in self.signals if _TACH.search(self.names[index])]
        pulsed = [i for i in named or self.signals if _is_two_level(self.samples.columns[i])]
        return next((found[0] for found in (named, pulsed) if len(found) == 1), None)

    def recording(self, options: RecordingOptions) -> Recording:
        try:
            tach, guess = self._tach(options.tach)
            time, doubt = self._time(options.rate_hz)
            channels = [index for index in self.signals if index != tach]
            if not channels:
                raise InputError("it has no vibration column beside the tachometer's.")
        except InputError as error:
            if isinstance(error, UnclearRecording):
                error.file = self
            raise error.at(str(self.path)) from None
        columns, names = self.samples.columns, tuple(self.names[index] for index in channels)
        warnings = (*self.samples.warnings, *guess, *doubt)
        return Recording(
            self.path, time, columns[channels], names, columns[tach], self.names[tach], warnings
        )

    def _tach(self, wanted: str | None) -> tuple[int, list[Notice]]:
        choices = listed((f'"{self.names[index]}"' for index in self.signals), "or")
        if wanted is None:
            if (tach := self.likely_tach()) is None:
                raise UnclearRecording(
                    f"no column is plainly the tachometer. Choose {choices} with --tach."
                )
            message = f'Column "{self.names[tach]}" was taken as the tachometer, by its shape.'
            return tach, [] if _TACH.search(self.names[tach]) else [Notice("tach-guessed", message)]
        spellings = (self.names, [split_heading(name)[0] for name in self.names])
        numbers = [str(index + 1) for index in range(len(self.names))]
        for names in (*spellings, numbers):
            lowered = [name.casefold() for name in names]
            if (key := wanted.strip().casefold()) in lowered:
                if (
                    tach := names.index(wanted) if wanted in names else lowered.index(key)
                ) in self.signals:
                    return tach, []
                raise UnclearRecording(
                    f"column {wanted} counts time, not pulses. Choose {choices}."
                )
        raise UnclearRecording(
            f'there is no column "{wanted}" for the tachometer. Choose {choices}.'
        )

    def _time(self, rate: float | None) -> tuple[Reals, list[Notice]]:
        count = np.arange(self.samples.columns.shape[1], dtype=float)
        if self.time_column is None:
            if rate is None:
                raise UnclearRecording(
                    "it has no time column. Give its samples per second with --rate."
                )
            return count / rate, []
        time = self.samples.columns[self.time_column] * (
            _seconds_per_unit(self.names[self.time_column]) or 1
        )
        time = time - time[0]
        steps = np.diff(time)
        if rate and time[-1] > 0 and abs((own := count[-1] / time[-1]) / rate - 1) > 0.02:
            message = f"The time column gives {own:.6g} samples/s. The stated {rate:g} was used."
            return count / rate, [Notice("rate-differs", message)]
        if (steps < 0).any():
            line = self.samples.lines[int(np.argmax(steps < 0)) + 1]
            raise InputError(f"line {line}: the time goes backwards. Keep one recording in a file.")
        if (steps == 0).any():
            return self._between_stamps(time, count, rate), []
        return time, []

    def _between_stamps(self, time: Reals, count: Reals, rate: float | None) -> Reals:
        """Times for samples that share a stamp, as the clock was written with too few digits."""
        fresh = np.flatnonzero(np.diff(time)) + 1
        if fresh.size < 2:
            if rate:
                return count / rate
            raise UnclearRecording(
                "its time column hardly moves. Give its samples per second with --rate."
            )
        step = (time[fresh[-1]] - time[fresh[0]]) / (fresh[-1] - fresh[0])
        drift = time[fresh] - step * fresh
        if np.ptp(drift) <= 2 * step:
            return count * step
        return step * count + np.interp(count, fresh, drift)


def read_recording(path: str | Path, options: RecordingOptions | None = None) -> Recording:
    """A recording in delimited text: CSV, TSV, or columns set apart by spaces."""
    return open_recording(path).recording(options or RecordingOptions())


def open_recording(path: str | Path) -> RecordingFile:
    try:
        samples = parse_samples(decode(read_bytes(Path(path))))
    except InputError as error:
        raise error.at(str(path)) from None
    names: list[str] = []
    for number, heading in enumerate(samples.headings, 1):
        taken = heading.casefold() in map(str.casefold, names)
        names.append(f"{heading} {number}" if taken else heading or str(number))
    rising = [i for i, column in enumerate(samples.columns) if _only_rises(column)]
    falls = (np.diff(samples.columns) < 0).sum(axis=1) / len(samples.lines)
    named = [
        i for i, text in enumerate(samples.headings) if _seconds_per_unit(text) and falls[i] < 0.01
    ]
    timed = [i for i in rising if not _is_count(samples.columns[i])]
    clock = [] if samples.clock is None else [samples.clock]
    time_column = next(iter(clock + named + timed), None)
    signals = tuple(i for i in range(len(names)) if i != time_column and i not in rising)
    return RecordingFile(Path(path), samples, tuple(names), time_column, signals)


def _seconds_per_unit(heading: str) -> float | None:
    """None unless the heading names a time."""
    name, unit = split_heading(heading)
    parts = _TIME.fullmatch(f"{name} {unit}".strip()) or (_TIME.fullmatch(unit) if unit else None)
    if not parts:
        return None
    unit = (parts["unit"] or "").lower()
    return _SECONDS.get(unit[:3]) or _SECONDS.get(unit[:2], 1.0)


def _only_rises(column: Reals) -> bool:
    steps = np.diff(column)
    return steps.size > 2 and bool((steps >= 0).all() and (steps > 0).mean() > 0.05)


def _is_count(column: Reals) -> bool:
    """Whole numbers with no stated unit say nothing about seconds."""
    return bool((column == np.round(column)).all())


def _is_two_level(column: Reals) -> bool:
    low, high = np.quantile(column, [0.001, 0.999])
    margin = 0.15 * (high - low)
    between = (column > low + margin) & (column < high - margin)
    switches = np.count_nonzero(np.diff(column > (low + high) / 2))
    return bool(high > low and between.mean() < 0.1 and switches >= 6)
