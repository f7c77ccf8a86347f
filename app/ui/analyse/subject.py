"""What is being analysed: samples, what each channel measures, and what is found in them."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....core.arrays import Reals, Vectors
from ....core.balancing import Job
from ....core.errors import InputError
from ....core.signal import Block, Reading, Tachometer, Transducer
from ....core.signal.reading import read
from ....core.signal.runup import RunUp, run_up
from ....core.signal.shaft import Revolutions, find_revolutions
from ....core.signal.spectrum import Spectrum, differentiated, spectrum
from ....core.signal.transducer import sensed
from ....core.signal.turns import Turns, track
from ....core.units import MOTIONS, Quantity, Unit, rad_per_s
from ...files import Recording

STEADY_SECONDS = 4.0


@dataclass(frozen=True)
class Channel:
    name: str
    signal: Unit | None
    pickup: Transducer | None = None
    """With no sensitivity, `stated` may say what the numbers already are."""
    stated: Unit | None = None

    @property
    def sensed(self) -> tuple[Quantity | None, float]:
        return sensed(self.signal, self.pickup, self.stated)


@dataclass(frozen=True)
class Scale:
    """From a channel's numbers to the unit shown: a factor, and how often to differentiate."""

    factor: float
    steps: int
    label: str

    @staticmethod
    def of(channel: Channel, unit: Unit | None) -> "Scale":
        quantity, si = channel.sensed
        if quantity is None or unit is None:
            own = channel.signal or (None if channel.pickup else channel.stated)
            return Scale(1.0, 0, own.label if own else "raw")
        return Scale(
            si / unit.si, MOTIONS.index(unit.quantity) - MOTIONS.index(quantity), unit.label
        )

    def vectors(self, vectors: Vectors, rpm: Reals) -> Vectors:
        return self.factor * vectors * (-1j * rad_per_s(1) * rpm) ** self.steps

    def spectrum(self, lines: Spectrum, hz_per_line: float = 1.0) -> Spectrum:
        turned = lines.differentiated(self.steps, hz_per_line)
        return Spectrum(turned.lines, self.factor * turned.amplitudes)

    def waveform(self, time: Reals, signal: Reals, rpm: float | None) -> Reals:
        return self.factor * differentiated(
            time, signal, self.steps, rpm / 60 * 0.35 if rpm else 5.0
        )


def channels_of(
    job: Job, names: tuple[str, ...], units: tuple[Unit | None, ...], placed: dict[int, str]
) -> tuple[Channel, ...]:
    """A live source's channels, as the job's sensors at which their pickups are."""
    channels = []
    for number, (name, unit) in enumerate(zip(names, units, strict=True)):
        served = sorted(
            (s for s in job.sensors if s.channel == number),
            key=lambda s: s.name != placed.get(number),
        )
        channels.append(
            Channel(served[0].name, unit, served[0].transducer) if served else Channel(name, unit)
        )
    return tuple(channels)


class Subject:
    """Each result is worked out when first asked for, in whichever thread asks."""

    def __init__(
        self,
        samples: Block,
        steady: Block,
        tachometer: Tachometer,
        delays: tuple[float, ...] | None,
        turns: Turns | None = None,
    ) -> None:
        self.samples, self.steady, self.tachometer, self._delays, self._turns = (
            samples,
            steady,
            tachometer,
            delays,
            turns,
        )

    @cached_property
    def revolutions(self) -> Revolutions | None:
        with suppress(InputError):
            return (
                find_revolutions(self.steady.time, self.steady.tach, self.tachometer)
                if self.tachometer.fitted
                else None
            )
        return None

    @cached_property
    def reading(self) -> Reading | None:
        with suppress(InputError):
            return (
                read(track([self.steady], self.tachometer, self._delays))
                if self.revolutions
                else None
            )
        return None

    @cached_property
    def turns(self) -> Turns | None:
        with suppress(InputError):
            return self._turns or (
                track([self.samples], self.tachometer, self._delays)
                if self.tachometer.fitted
                else None
            )
        return None

    @cached_property
    def sweep(self) -> RunUp | None:
        with suppress(InputError):
            return self.turns and run_up(self.turns)
        return None

    def spectrum(self, channel: int, samples: Block | None = None) -> Spectrum:
        """With what a front end's filter took from each line put back, up to tenfold."""
        samples = samples or self.steady
        found = spectrum(samples.time, samples.channels[channel])
        passed = (
            np.maximum(np.abs(samples.response(found.lines)[channel]), 0.1)
            if samples.response
            else 1.0
        )
        return Spectrum(found.lines, found.amplitudes / passed)


@dataclass(frozen=True)
class Held:
    """Samples that no longer change: a file's, or the live ones at one moment."""

    name: str
    samples: Block
    channels: tuple[Channel, ...]
    tachometer: Tachometer
    delays: tuple[float, ...] | None
    turns: Turns | None = None
    """Of the whole file, which may be longer than `samples`."""

    @staticmethod
    def of(recording: Recording) -> "Held":
        channels = tuple(map(Channel, recording.bare_names, recording.units))
        turns = recording.turns() if recording.tach else None
        return Held(
            recording.path.name,
            recording.load(),
            channels,
            recording.options.tachometer_for(),
            recording.delays,
            turns,
        )

    def subject(self, share: float) -> Subject:
        """With its steady stretch this share of the way through."""
        start = self.samples.time[0] + share * max(0.0, self.samples.seconds - STEADY_SECONDS)
        steady = self.samples.between(start, start + STEADY_SECONDS)
        return Subject(self.samples, steady, self.tachometer, self.delays, self.turns)
