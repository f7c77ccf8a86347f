"""On random machines: how often the radius holds the truth, and how often mistakes are caught."""

from collections import Counter

import numpy as np

from heavyspot.core.balancing import solve
from support import at
from support.machines import job_from, random_machine, scatter

JOBS, ERROR = 600, 0.03
DESIGNS = {
    "one trial a plane": lambda machine: machine.trials(),
    "the same and a check run": lambda machine: [
        *machine.trials(),
        machine.correction * (1 + 0.2 * scatter(machine.random, machine.planes)),
    ],
    "every run twice": lambda machine: machine.trials() + machine.trials(),
}


def tally(design, random):
    planes = random.integers(1, 4)
    machine = random_machine(random, planes, planes + random.integers(4), random.choice([0, 0.2]))
    weights = design(machine)
    readings = np.array([machine.read(each, ERROR) for each in weights])

    def solved(weights, readings):
        return solve(job_from(weights, readings, reading_error=ERROR))

    clean, slipped, weak = solved(weights, readings), readings.copy(), machine.trials()
    run, point = map(random.integers, readings.shape)
    slipped[run, point] *= random.choice([10, 0.1, *(at(1, random.uniform(40, 320)) for _ in "ab")])
    weak[1] *= random.uniform(0.01, 0.06) / 0.8
    suspects = [
        w.details
        for w in solved(weights, slipped).warnings
        if w.details.get("sensor") == f"S{point + 1}"
    ]
    return {
        "within radius": np.mean(np.abs(clean.weights - machine.correction) <= clean.radius_95),
        "quiet": not clean.warnings,
        "slip first": any(each["run"] == f"Run {run}" for each in suspects),
        "slip named": any(f"Run {run}" in (each["run"], *each["other_runs"]) for each in suspects),
        "direction": any(
            w.code == "angle-direction" for w in solved(np.conj(weights), readings).warnings
        ),
        "weak": any(w.code == "weak-trial" for w in solve(machine.job(weak, ERROR)).warnings),
    }


if __name__ == "__main__":
    for name, design in DESIGNS.items():
        random, counts = np.random.default_rng(0), Counter()
        for _ in range(JOBS):
            counts.update({key: float(value) for key, value in tally(design, random).items()})
        print(f"{name}:", ", ".join(f"{key} {count / JOBS:.1%}" for key, count in counts.items()))
