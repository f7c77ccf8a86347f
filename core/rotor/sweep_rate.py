"""Undoing what the rate of a run-up or coast-down does to its resonances."""

import numpy as np

from ..arrays import Reals, Vectors

_FEWEST_POINTS, _LEVELS = 40, 9


def steadied(time: Reals, rpm: Reals, readings: Vectors) -> tuple[Reals, Vectors]:
    """Speeds, and what would have been read had each been held. `readings` is (point, sensor).

    A resonance that is passed at α rad/s² peaks late and low, and rings. Taken over speed, that is
    the steady response with its Fourier transform turned by ατ²/2, so turning it back costs no
    accuracy and needs no model.
    """
    if len(rpm) < _FEWEST_POINTS or np.ptp(rpm) < 0.1 * rpm.max():
        return rpm, readings
    spin, reach = rpm * (np.pi / 30), max(2, len(rpm) // 50)
    earlier, later = (
        np.clip(np.arange(len(rpm)) + way, 0, len(rpm) - 1) for way in (-reach, reach)
    )
    order, even = np.argsort(spin), np.linspace(spin.min(), spin.max(), len(rpm))
    rates = ((spin[later] - spin[earlier]) / (time[later] - time[earlier]))[order]
    rates = np.interp(even, spin[order], rates)
    values = np.array([np.interp(even, spin[order], each) for each in readings[order].T])
    # Mirrored about the line through its ends, it has no step to ring at.
    trend = np.linspace(values[:, 0], values[:, -1], len(even), axis=1)
    rest = values - trend
    spectrum = np.fft.fft(np.hstack([rest, -rest[:, -2:0:-1]]))
    delays = 2 * np.pi * np.fft.fftfreq(spectrum.shape[1], even[1] - even[0])
    levels, steady = np.unique(np.quantile(rates, np.linspace(0, 1, _LEVELS))), trend
    for level, share in zip(levels, np.eye(len(levels)), strict=True):
        turned = np.fft.ifft(spectrum * np.exp(0.5j * level * delays**2))[:, : len(even)]
        steady = steady + turned * np.interp(rates, levels, share)
    return even * (30 / np.pi), steady.T
