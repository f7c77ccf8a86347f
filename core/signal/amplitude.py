"""The 1X amplitude with no tachometer, from the spectrum near a stated speed."""

import numpy as np

from ..arrays import RADIUS_95, Reals
from ..errors import InputError
from .reading import Reading

_SEARCH = 0.05
"""How far the true speed may lie from the stated one: an induction motor's slip, and more."""
_FEWEST_REVOLUTIONS = 16
_LOBE = 3


def measure_amplitudes(time: Reals, channels: Reals, rpm: float | None) -> Reading:
    """The power of the peak's whole lobe is summed, so a wandering speed takes nothing from it."""
    if not rpm:
        raise InputError("with no tachometer, the speed must be given.")
    seconds = float(time[-1] - time[0]) if time.size else 0.0
    turns = rpm / 60 * seconds
    if not _FEWEST_REVOLUTIONS <= turns <= time.size / 4:
        raise InputError(
            f"with no tachometer, {_FEWEST_REVOLUTIONS} revolutions are needed, of 4 samples or "
            "more each. Check the speed, or record for longer."
        )
    even = np.linspace(time[0], time[-1], time.size)
    window = np.hanning(time.size)
    signals = np.array([np.interp(even, time, row) for row in np.atleast_2d(channels)])
    spectrum = np.fft.rfft((signals - signals.mean(axis=1, keepdims=True)) * window)
    power = 4 * np.abs(spectrum) ** 2 / (time.size * (window**2).sum())
    near = np.arange(int(turns * (1 - _SEARCH)), int(turns * (1 + _SEARCH)) + 2)
    noise = np.median(power[:, int(turns * 0.4) : int(turns * 1.7)], axis=1) / np.log(2) + 1e-300
    above = power / noise[:, None]
    peak = int(near[above[:, near].sum(axis=0).argmax()])
    lobe = np.arange(peak - _LOBE, peak + _LOBE + 1)
    if (strength := above[:, lobe].sum(axis=0)).max() > 20:
        rpm = float(
            60 * (lobe @ strength) / strength.sum() / (seconds * time.size / (time.size - 1))
        )
    amplitudes = np.sqrt(np.maximum(power[:, lobe].sum(axis=1) - lobe.size * noise, noise))
    radii = RADIUS_95 * np.sqrt(noise)
    return Reading(
        amplitudes.astype(complex), radii, rpm, round(turns), None, (rpm, rpm), has_phase=False
    )
