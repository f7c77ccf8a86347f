"""Active balancing: a control step against a revolution, and simulation against real time."""

import sys
import time

import numpy as np

from heavyspot.app.files.active.scenario import built_in_scenario
from heavyspot.hardware.simulator.active.run import Run, simulate

REVOLUTION, REPEATS = 60 / 10_000, 5
# Windows counts a thread's time too coarsely for one step.
CLOCK = time.perf_counter if sys.platform == "win32" else time.thread_time
CASES = {
    "rigid-rotor, paper": ("rigid-rotor", "control", "schedule", "paper"),
    "rigid-rotor, optimised": ("rigid-rotor", "control", "schedule", "optimised"),
    "spindle, 2 s": ("spindle", "run_up", "seconds", 2),
    "spindle, 10 s": ("spindle", "run_up", "seconds", 10),
    "two-balancers": ("two-balancers", "sensors", "seed", 0),
}


def step_seconds(scenario):
    """Of each step: reading the rings, fail-safes, estimate, search, law and commands."""
    run, seconds = Run(scenario), []
    step = run.loop.step

    def timed(samples):
        started = CLOCK()
        step(samples)
        seconds.append(CLOCK() - started)

    run.loop.step = timed
    run.advance()
    return seconds


def cpu_seconds(scenario):
    """With the run without control, and a spindle's trial run-ups."""
    started = time.process_time()
    simulate(scenario)
    return time.process_time() - started


if __name__ == "__main__":
    for name, (built_in, *setting) in CASES.items():
        scenario = built_in_scenario(built_in).with_setting(*setting).scenario
        # Runs repeat exactly, so each step's least time is its cost without other programs' turns.
        steps = np.min([step_seconds(scenario) for _ in range(REPEATS)], axis=0) / REVOLUTION
        pace = scenario.run_up.seconds / min(cpu_seconds(scenario) for _ in range(REPEATS))
        print(
            f"{name}: a step takes {steps.mean():.3f} of a revolution at 10,000 rpm, and the "
            f"longest {steps.max():.3f} (target 0.1); {pace:.1f} times real time (target 1)"
        )
