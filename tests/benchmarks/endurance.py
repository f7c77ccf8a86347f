"""Eight simulated hours through both threads, as fast as they go: memory, and lost blocks."""

import gc
import sys
import time
from itertools import pairwise

import numpy as np
import psutil

from heavyspot.hardware.monitor import Monitor
from heavyspot.hardware.simulator import Simulator

HOURS = 8


if __name__ == "__main__":
    simulator = Simulator(speed=1e9)
    monitor, started = Monitor(simulator), time.perf_counter()
    simulator.start()
    monitor.start()
    memory, readings = [], 0
    while len(memory) < HOURS:
        time.sleep(0.2)
        assert not monitor.failure, monitor.failure
        if monitor.capture is None or monitor.capture.is_over:
            readings += bool(monitor.capture and monitor.capture.reading)
            monitor.start_capture()
        if monitor.state.live and monitor.state.live.time > 3600 * (len(memory) + 1):
            gc.collect()
            memory.append((psutil.Process().memory_info().rss / 1e6, sys.getallocatedblocks()))
    monitor.stop()
    monitor.join()
    assert all(a.next_index == b.first_index for a, b in pairwise(monitor.history))
    size, objects = np.array(memory).T
    print(
        f"{HOURS} hours in {time.perf_counter() - started:.0f} s, with {readings} captures: "
        f"{monitor.gaps} lost blocks; the last hour's memory is {size[-1] / size[0]:.3f} times the "
        f"first's ({size[-1]:.0f} MB), and its objects {objects[-1] / objects[0]:.3f} times"
    )
