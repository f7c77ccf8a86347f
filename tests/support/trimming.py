"""Two ways to trim a machine until it is smooth, counted in correction runs."""

import numpy as np

from heavyspot.core.balancing import solve

from .machines import job_from, random_machine

ERROR, TARGET, MOST_RUNS = 0.05, 0.03, 12


def classic(weights, readings):
    """Coefficients from the trial runs, for ever; each trim cancels the last reading."""
    coefficients = (np.array(readings[1:3]) - readings[0]).T / np.diag(weights[1:3])
    last = -1 if len(readings) > 3 else 0
    return weights[last] - np.linalg.pinv(coefficients) @ readings[last]


def ours(weights, readings):
    return solve(job_from(weights, readings)).weights


def correction_runs(method, seed, change):
    machine = random_machine(np.random.default_rng(seed), planes=2, points=4)
    weights = machine.trials(change)
    readings = [machine.read(each, ERROR) for each in weights]
    for count in range(1, MOST_RUNS + 1):
        weights.append(method(weights, readings))
        if np.linalg.norm(machine.vibration(weights[-1])) <= TARGET * np.linalg.norm(
            machine.initial
        ):
            return count
        readings.append(machine.read(weights[-1], ERROR))
    return MOST_RUNS


def mean_runs(machines, change):
    """Classic, and ours, on the same machines and the same first readings."""
    return [
        np.mean([correction_runs(method, seed, change) for seed in range(machines)])
        for method in (classic, ours)
    ]
