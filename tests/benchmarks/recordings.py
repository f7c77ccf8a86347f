"""Four channels and a tachometer at 51.2 kS/s: speed against real time, and cost against length."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import soundfile
from nptdms import ChannelObject, TdmsWriter

from heavyspot.app.files import RecordingOptions, read_recording
from support.signals import pulses, turns_at, wave

RATE, SHORT = 51200, 6


def seconds_of_samples(seconds):
    for second in range(seconds):
        turns = turns_at(second + np.arange(RATE) / RATE, 1483, 0.005)
        yield np.array([*(wave(turns, 0.1 * k) for k in range(1, 5)), pulses(turns) / 10])


def write_wav(path, seconds):
    with soundfile.SoundFile(path, "w", RATE, 5, "PCM_24") as file:
        for block in seconds_of_samples(seconds):
            file.write(block.T)


def write_tdms(path, seconds):
    with TdmsWriter(path) as writer:
        for block in seconds_of_samples(seconds):
            writer.write_segment([ChannelObject("g", f"c{k}", row) for k, row in enumerate(block)])


def write_csv(path, seconds):
    with path.open("w") as file:
        for block in seconds_of_samples(seconds):
            file.write(("%.5f,%.5f,%.5f,%.5f,%.5f\n" * RATE) % tuple(block.T.ravel()))


def measured(path):
    started = time.perf_counter()
    reading = read_recording(path, RecordingOptions("5", RATE)).measure()
    assert np.allclose(reading.vectors, [0.1, 0.2, 0.3, 0.4], rtol=0.002)
    return time.perf_counter() - started


def cost(path):
    seconds = min(measured(path) for _ in range(3))
    tracemalloc.start()
    measured(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


if __name__ == "__main__":
    for kind, write in (("wav", write_wav), ("tdms", write_tdms), ("csv", write_csv)):
        with tempfile.TemporaryDirectory() as folder:
            costs = []
            for seconds in (SHORT, 10 * SHORT):
                write(path := Path(folder) / f"{seconds}.{kind}", seconds)
                costs.append(cost(path))
        (short, little), (long, much) = costs
        print(
            f"{kind}: {10 * SHORT / long:.0f} times real time; ten times the length costs "
            f"{long / short:.1f} times the time and {much / little:.2f} times the memory "
            f"({much / 1e6:.0f} MB)"
        )
