"""Signals whose 1X is known by construction."""

import numpy as np


def shaft(seconds=4.0, rpm=1500.0, rate=3300.0, wander=0.0):
    """Sample times, and the shaft's angle in turns."""
    time = np.arange(int(seconds * rate)) / rate
    return time, turns_at(time, rpm, wander)


def turns_at(time, rpm=1500.0, wander=0.0):
    return 0.37 + rpm / 60 * (time + wander * np.sin(1.9 * time) / 1.9)


def wave(turns, vector, order=1):
    """A cosine that peaks when the shaft has turned the vector's angle past the pulse."""
    return abs(vector) * np.cos(2 * np.pi * order * turns - np.angle(vector))


def pulses(turns, duty=0.08):
    return 5.0 * (turns % 1 < duty)


def write_recording(path, columns, delimiter=",", header=True):
    lines = [delimiter.join(columns)] if header else []
    lines += [
        delimiter.join(f"{v:.7g}" for v in row) for row in zip(*columns.values(), strict=True)
    ]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def recording_of(path, *vectors, rpm=1490.0, duty=0.08, seconds=1.5):
    time, turns = shaft(seconds, rpm)
    channels = {name: wave(turns, vector) for name, vector in zip("AB", vectors, strict=False)}
    return write_recording(path, {"time": time, **channels, "tach": pulses(turns, duty)})


def sweep_of(path, unbalance):
    """Slowly up through a resonance at 1200 rpm, whose amplification is 10."""
    time = np.arange(60 * 1000) / 1000
    turns, ratio = 10 * time + time**2 / 6, (10 + time / 3) / 20
    response = np.conj(unbalance) * ratio**2 / (1 - ratio**2 + 0.1j * ratio)
    return write_recording(
        path,
        {
            "time": time,
            "a": (response * np.exp(2j * np.pi * turns)).real,
            "tach": np.clip(2 * np.sin(2 * np.pi * turns), -1, 1),
        },
    )
