"""Recordings: which column is the tachometer, and what the rest measure."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...core.arrays import Reals, Vectors
from ...core.errors import InputError, Notice, listed
from ...core.signal import Block, Edge, Reading, Tachometer
from ...core.signal.amplitude import measure_amplitudes
from ...core.signal.block import joined
from ...core.signal.reading import read
from ...core.signal.runup import RunUp, run_up
from ...core.signal.turns import Turns, track
from ...core.units import Unit, parse_unit
from .grid import split_heading
from .samples import Column, open_tables
from .time_base import TimeBase, time_base_of

NO_TACH = "none"
MOST_LOADED = 2**22
"""Samples a channel that are held in memory at once, to be looked at or played."""
_TACH = re.compile(
    r"tach|trig|key[ _]?phasor|pulse|(?<![a-z])(?:ir|kph|opr|ttl|ref|laser)(?![a-z])", re.I
)


class UnclearRecording(InputError):
    """The file reads, but the user must say which column is the tachometer, or give the rate."""

    file: "RecordingFile"


@dataclass(frozen=True)
class RecordingOptions:
    tach: str | None = None
    """The tachometer column's name, its number from 1, or `none`."""
    rate_hz: float | None = None
    pulses: int | None = None
    edge: Edge | None = None
    rpm: float | None = None
    """Needed only with no tachometer."""

    def tachometer_for(self, stated: Tachometer | None = None) -> Tachometer:
        stated = stated or Tachometer()
        fitted = stated.fitted and self.tach != NO_TACH
        return Tachometer(self.pulses or stated.pulses, self.edge or stated.edge, fitted)


@dataclass(frozen=True)
class Signal:
    """One column of a file that is not time."""

    name: str
    number: int
    base: TimeBase
    index: int

    @property
    def column(self) -> Column:
        return self.base.table.columns[self.index]

    @property
    def head(self) -> Reals:
        return self.base.table.head[self.index]

    @property
    def unit(self) -> Unit | None:
        """In a recording, g is an acceleration."""
        unit = parse_unit(self.column.unit)
        return (
            Unit("gn") if unit == Unit("g") else None if unit and unit.quantity.is_weight else unit
        )


@dataclass(frozen=True)
class Recording:
    """A tachometer and the channels that share its time base, in the file's order."""

    path: Path
    channels: tuple[Signal, ...]
    tach: Signal | None
    options: RecordingOptions
    guesses: tuple[Notice, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(channel.name for channel in self.channels)

    @property
    def units(self) -> tuple[Unit | None, ...]:
        return tuple(channel.unit for channel in self.channels)

    @property
    def bare_names(self) -> tuple[str, ...]:
        """The names without their units, unless only the units tell them apart."""
        bare = tuple((c.unit and split_heading(c.name)[0]) or c.name for c in self.channels)
        return bare if len(set(bare)) == len(bare) else self.names

    @property
    def delays(self) -> tuple[float, ...]:
        return tuple(c.column.delay - (self.tach or c).column.delay for c in self.channels)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        base = self.channels[0].base
        return (*base.table.notices.values(), *self.guesses, *base.notices(self.options.rate_hz))

    def blocks(self) -> Iterator[Block]:
        rows, done = [channel.index for channel in self.channels], 0
        gains: Vectors = np.array([[channel.column.response] for channel in self.channels])
        response = None if (gains == 1).all() else lambda hz: gains * np.ones_like(hz)
        with placed(self.path):
            for time, values in self.channels[0].base.timed(self.options.rate_hz):
                tach = values[self.tach.index].copy() if self.tach else np.zeros(time.size)
                yield Block(done, time, values[rows], tach, response)
                done += time.size

    def load(self) -> Block:
        """Its first `MOST_LOADED` samples."""
        blocks = []
        for block in self.blocks():
            blocks.append(block)
            if block.next_index >= MOST_LOADED:
                break
        if not blocks or blocks[-1].next_index < 2:
            raise InputError(f"{self.path}: there are too few samples. Record for longer.")
        return joined(blocks)

    def turns(self, tachometer: Tachometer | None = None) -> Turns:
        if self.tach is None:
            raise InputError(f"{self.path}: following the speed needs a tachometer.")
        with placed(self.path, f', column "{self.tach.name}"'):
            return track(self.blocks(), tachometer or self.options.tachometer_for(), self.delays)

    def measure(self, tachometer: Tachometer | None = None, rpm: float | None = None) -> Reading:
        """A run-up or coast-down is read where it passes `rpm`, if that is given."""
        rpm, tachometer = rpm or self.options.rpm, tachometer or self.options.tachometer_for()
        with placed(self.path):
            if self.tach is None or not tachometer.fitted:
                samples = self.load()
                reading = measure_amplitudes(samples.time, samples.channels, rpm)
            else:
                reading = read(turns := self.turns(tachometer))
                reading = run_up(turns).at(rpm) if rpm and not reading.is_steady else reading
        return replace(reading, warnings=self.warnings + reading.warnings)

    def run_up(self, tachometer: Tachometer | None = None) -> RunUp:
        with placed(self.path):
            sweep = run_up(self.turns(tachometer))
        return replace(sweep, warnings=self.warnings + sweep.warnings)


@dataclass(frozen=True)
class RecordingFile:
    """A recording as opened, before the tachometer and the rate are settled."""

    path: Path
    bases: tuple[TimeBase, ...]
    signals: tuple[Signal, ...]

    def likely_tach(self) -> Signal | None:
        """The one column that is named like a tachometer, or else the one that looks like it."""
        first = [signal for signal in self.signals if signal.base is self.signals[0].base]
        named = [signal for signal in self.signals if _TACH.search(signal.name)]
        pulsed = [signal for signal in named or first if _is_two_level(signal.head)]
        return next((found[0] for found in (named, pulsed) if len(found) == 1), None)

    def recording(self, options: RecordingOptions) -> Recording:
        try:
            tach = self._tach(options.tach)
            base = (tach or self.signals[0]).base
            if not (
                options.rate_hz
                or base.own_rate
                or (base.column is not None and base.table.head.shape[1] < 2)
            ):
                lack = (
                    "it has no time column"
                    if base.column is None
                    else "its time column does not move"
                )
                raise UnclearRecording(f"{lack}. Give its samples per second with --rate.")
            channels = tuple(
                signal for signal in self.signals if signal.base is base and signal is not tach
            )
            if not channels:
                raise InputError("it has no vibration column beside the tachometer's.")
        except InputError as error:
            if isinstance(error, UnclearRecording):
                error.file = self
            raise error.at(str(self.path)) from None
        guesses = []
        if tach and options.tach is None and not _TACH.search(tach.name):
            guesses.append(
                Notice(
                    "tach-guessed",
                    f'Column "{tach.name}" was taken as the tachometer, by its shape.',
                )
            )
        return Recording(self.path, channels, tach, options, tuple(guesses))

    def _tach(self, wanted: str | None) -> Signal | None:
        choices = listed((f'"{signal.name}"' for signal in self.signals[:24]), "or")
        if wanted is None:
            if tach := self.likely_tach():
                return tach
            raise UnclearRecording(
                f"no column is plainly the tachometer. Choose {choices} with --tach."
            )
        key = wanted.strip().casefold()
        for matches in (
            lambda signal: signal.name == wanted,
            lambda signal: (
                key in (signal.name.casefold(), split_heading(signal.name)[0].casefold())
                and key != NO_TACH
            ),
            lambda signal: key.removeprefix("channel ") == str(signal.number),
        ):
            if tach := next(filter(matches, self.signals), None):
                return tach
        if key == NO_TACH:
            return None
        columns = [column.name.casefold() for base in self.bases for column in base.table.columns]
        if key in columns or key in map(str, range(1, len(columns) + 1)):
            raise UnclearRecording(f"column {wanted} counts time, not pulses. Choose {choices}.")
        raise UnclearRecording(
            f'there is no column "{wanted}" for the tachometer. Choose {choices}.'
        )


def read_recording(path: str | Path, options: RecordingOptions | None = None) -> Recording:
    """Delimited text, an oscilloscope's export, WAV, TDMS, LVM, UFF 58 or MAT."""
    return open_recording(path).recording(options or RecordingOptions())


def open_recording(path: str | Path) -> RecordingFile:
    path, signals, number = Path(path), [], 0
    with placed(path):
        bases = tuple(map(time_base_of, open_tables(path)))
        for base in bases:
            for index, column in enumerate(base.table.columns):
                number += 1
                taken = any(column.name.casefold() == signal.name.casefold() for signal in signals)
                if index in base.signals:
                    signals.append(
                        Signal(
                            f"{column.name} {number}" if taken else column.name or str(number),
                            number,
                            base,
                            index,
                        )
                    )
        if not signals:
            raise InputError("it has no column but time.")
    return RecordingFile(path, bases, tuple(signals))


@contextmanager
def placed(path: Path, within: str = "") -> Iterator[None]:
    """Puts the file's name before an error, unless it is there already."""
    try:
        yield
    except InputError as error:
        raise (error if str(error).startswith(str(path)) else error.at(f"{path}{within}")) from None


def _is_two_level(column: Reals) -> bool:
    if column.size < 12:
        return False
    low, high = np.quantile(column, [0.001, 0.999])
    margin = 0.15 * (high - low)
    between = (column > low + margin) & (column < high - margin)
    switches = np.count_nonzero(np.diff(column > (low + high) / 2))
    return bool(high > low and between.mean() < 0.1 and switches >= 6)
