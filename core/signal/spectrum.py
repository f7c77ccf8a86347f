"""Spectra by frequency and by order, and a signal turned into another motion."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Reals
from ..errors import InputError
from .shaft import Revolutions, stretches

_NOISE_WIDTH = 1.5
"""Of a Hann window, in lines."""
_FEWEST_SAMPLES = 32
_TURNS_A_SEGMENT = 64


@dataclass(frozen=True)
class Spectrum:
    """Zero-to-peak amplitudes at evenly spaced `lines`, in hertz or in orders."""

    lines: Reals
    amplitudes: Reals

    def band(self, low: float, high: float) -> float:
        """The amplitude of a sine with as much power as this band has."""
        within = (self.lines >= low) & (self.lines <= high)
        return float(np.sqrt((self.amplitudes[within] ** 2).sum() / _NOISE_WIDTH))

    def line(self, centre: float) -> float:
        """The amplitude of the peak here, wherever it falls between two lines."""
        reach = 2.01 * self.lines[1]
        return self.band(centre - reach, centre + reach)

    def differentiated(self, times: int, hz_per_line: float = 1.0) -> "Spectrum":
        """Integrated, if `times` is negative. The lowest lines, mere drift, are then dropped."""
        if times == 0:
            return self
        omega = 2 * np.pi * hz_per_line * np.maximum(self.lines, self.lines[1])
        sound = np.arange(omega.size) > (2 if times < 0 else 0)
        return Spectrum(self.lines, self.amplitudes * omega**times * sound)


def spectrum(time: Reals, signal: Reals, seconds: float = 4.0) -> Spectrum:
    """By frequency, averaged over overlapping stretches of `seconds`."""
    even, rate = evenly(time, signal)
    return _averaged(even, rate, min(even.size, round(seconds * rate)))


def order_spectrum(time: Reals, signal: Reals, revolutions: Revolutions) -> Spectrum:
    """By order, from the longest unbroken stretch, so that a wandering speed blurs nothing."""
    start, stop = max(stretches(revolutions.regular), key=lambda pair: pair[1] - pair[0])
    angle = revolutions.turns(time)
    per_turn = max(8, int(np.count_nonzero((angle >= start) & (angle < stop)) / (stop - start)))
    resampled = np.interp(start + np.arange((stop - start) * per_turn) / per_turn, angle, signal)
    return _averaged(resampled, per_turn, min(stop - start, _TURNS_A_SEGMENT) * per_turn)


def differentiated(time: Reals, signal: Reals, times: int, lowest_hz: float) -> Reals:
    """The signal's derivative or integral at each `time`, with nothing below `lowest_hz`."""
    if times == 0:
        return signal - signal.mean()
    even, rate = evenly(time, signal)
    hz = np.fft.rfftfreq(even.size, 1 / rate)
    ends = (
        np.sin(
            np.pi
            / 2
            * np.minimum(
                1, np.minimum(np.arange(even.size), np.arange(even.size)[::-1]) / (0.1 * even.size)
            )
        )
        ** 2
    )
    passed = (
        np.clip(2 * hz / lowest_hz - 1, 0, 1)
        * (2j * np.pi * np.maximum(hz, lowest_hz / 2)) ** times
    )
    result = np.fft.irfft(np.fft.rfft((even - even.mean()) * ends) * passed, even.size)
    return np.interp(time, np.linspace(time[0], time[-1], time.size), result)


def evenly(time: Reals, signal: Reals) -> tuple[Reals, float]:
    """As many samples, evenly spaced, and their rate."""
    if time.size < _FEWEST_SAMPLES:
        raise InputError("there are too few samples to analyse. Record for longer.")
    return np.interp(np.linspace(time[0], time[-1], time.size), time, signal), float(
        (time.size - 1) / (time[-1] - time[0])
    )


def _averaged(signal: Reals, rate: float, length: int) -> Spectrum:
    window = 0.5 - 0.5 * np.cos(2 * np.pi * np.arange(length) / length)
    starts = np.linspace(0, signal.size - length, 2 * signal.size // length - 1).astype(int)
    parts = (signal[start : start + length] for start in starts)
    power = (
        sum(np.abs(np.fft.rfft((part - part.mean()) * window)) ** 2 for part in parts) / starts.size
    )
    return Spectrum(
        np.linspace(0.0, length // 2 * rate / length, length // 2 + 1),
        2 * np.sqrt(power) / window.sum(),
    )
