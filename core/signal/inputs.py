"""Inputs that cannot give a true reading: clipped, open, or mains hum in place of pulses."""

import numpy as np

from ..arrays import Reals
from ..errors import Notice
from .block import Block

_LOOKED_AT = 8192
_OPEN_VOLTS = 1.4
"""What a USB-6008's single-ended input reads with nothing on it."""
UNUSABLE = ("clipping", "open-input")


def input_faults(block: Block, rpm: float | None = None) -> list[Notice]:
    faults = []
    for number, signal in enumerate(block.channels[:, -_LOOKED_AT:], 1):
        if is_open(signal):
            message = (
                f"Channel {number} is flat: its sensor is probably unplugged or unpowered. Check "
                "the cable."
            )
            faults.append(Notice("open-input", message, {"channel": number}))
        elif is_clipped(signal):
            message = (
                f"Channel {number} is clipped, so it reads too low. Choose a larger range, or "
                "less gain."
            )
            faults.append(Notice("clipping", message, {"channel": number}))
    if rpm and _is_hum(block.tach[-_LOOKED_AT:], rpm):
        message = (
            f"The tachometer's signal is a sine at {rpm / 60:.1f} Hz, as mains hum on an open "
            "input would be. Check that it is connected."
        )
        faults.append(Notice("tach-like-hum", message))
    return faults


def is_open(signal: Reals) -> bool:
    floating = abs(signal.mean() - _OPEN_VOLTS) < 0.12 and signal.std() < 0.01
    return bool(signal.size > 16 and (floating or np.ptp(signal) == 0))


def is_clipped(signal: Reals) -> bool:
    """More samples lie at an extreme than just inside it, which no smooth peak does."""
    swing = float(np.ptp(signal))
    for turned in (signal, -signal):
        below = turned.max() - turned
        at_top = below <= 1e-7 * swing
        if at_top.mean() < 0.005 or not (at_top[2:] & at_top[1:-1] & at_top[:-2]).any():
            continue
        levels = np.unique(below[~at_top])
        if levels.size >= 24 and at_top.sum() > np.count_nonzero(
            ~at_top & (below <= max(0.015 * swing, levels[2]))
        ):
            return True
    return False


def _is_hum(tach: Reals, rpm: float) -> bool:
    at_mains = min(abs(rpm / 60 - mains) for mains in (50, 60)) < 0.15
    low, high = np.quantile(tach, [0.01, 0.99])
    return bool(at_mains and np.mean(np.abs(tach - (low + high) / 2) < 0.35 * (high - low)) > 0.4)
