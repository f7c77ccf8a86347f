"""One channel's mean over its turns: how sure it is, and whether it beats or drifts."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Reals, Vectors

_FEWEST_TURNS = 16
_FEWEST_BEATS = 1.5
_CLEAR = 18.0
"""The power, over that of noise, that a line or a trend must have to be taken as real."""


@dataclass(frozen=True)
class Average:
    vector: complex
    radius_95: float
    beat: float = 0.0
    """The amplitude of a neighbouring frequency, which has been taken out."""
    beat_order: float = 1.0
    drift: float = 0.0
    """How far the vector moved from the first turn to the last, if beyond its noise."""


def average(vectors: Vectors, regular: Flags) -> Average:
    position, values = np.flatnonzero(regular), vectors[regular]
    position, mean = position - position[0], complex(values.mean())
    plain = Average(mean, _radius_95(values))
    if values.size < _FEWEST_TURNS:
        return plain
    span = int(position[-1]) + 1
    size = 1 << (8 * span if span < 20_000 else span).bit_length()
    spread = np.zeros(size, dtype=complex)
    spread[position] = values - mean
    power = np.abs(np.fft.fft(spread) / values.size) ** 2
    noise = float(np.median(power)) / np.log(2) + (1e-6 * abs(mean)) ** 2 + 1e-300
    peak = int(power.argmax())
    around = np.sqrt(power[[peak - 1, peak, (peak + 1) % size]])
    shift = (around[2] - around[0]) / (2 * (2 * around[1] - around[0] - around[2]) + 1e-300)
    per_turn = ((peak + shift) / size + 0.5) % 1 - 0.5
    beats = abs(per_turn) * span
    if (
        beats >= _FEWEST_BEATS
        and power[peak] > _CLEAR * noise
        and around[1] / (np.pi * beats) > 0.5 * np.sqrt(noise)
    ):
        return _without_beat(position, values, per_turn, noise)
    return Average(mean, plain.radius_95, drift=_drift(position, values, noise))


def _without_beat(position: Reals, values: Vectors, per_turn: float, noise: float) -> Average:
    """Fitted beside the 1X, and tapered too, as a neighbour's speed wanders against ours."""
    taper = np.sin(np.pi * (position + 0.5) / (position[-1] + 1))
    columns = np.column_stack([np.ones(position.size), np.exp(2j * np.pi * per_turn * position)])
    mean, beat = np.linalg.lstsq(columns * taper[:, None], values * taper, rcond=None)[0]
    rest = values - beat * columns[:, 1]
    radius = np.sqrt(1.5) * _radius_95(mean + (rest - mean) * taper**2 / np.sqrt(np.mean(taper**4)))
    # A turn's mean passes a frequency beside the 1X a little less than fully.
    strength = float(abs(beat) / np.sinc(per_turn))
    return Average(
        complex(mean), float(radius), strength, 1 - per_turn, _drift(position, rest, noise)
    )


def _drift(position: Reals, values: Vectors, noise: float) -> float:
    along = (position - position.mean()) / (position[-1] + 1)
    change = complex(along @ values / (along @ along))
    left = values - values.mean() - change * along
    noise = min(noise, float(np.mean(np.abs(left) ** 2)) / values.size + 1e-300)
    return abs(change) if abs(change) ** 2 > _CLEAR * 12 * noise else 0.0


def _radius_95(values: Vectors) -> float:
    """The mean's 95 % radius, from the noise at the frequencies next to the 1X.

    Hum and other orders scatter single turns but cancel in the mean, so the plain scatter of the
    turns would overstate it.
    """
    count = values.size
    side = max(1, min((count - 1) // 2, max(6, count // 10)))
    power = np.mean(np.abs(np.fft.fft(values)[np.r_[1 : side + 1, -side:0]] / count) ** 2)
    lines = 2 * side
    # The 95th percentile of F(2, 2 * lines), as the noise is itself an estimate.
    return float(np.sqrt(power * lines * (0.05 ** (-1 / lines) - 1)))
