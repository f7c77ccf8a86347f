"""Two ways to trim a machine until it is smooth, counted in correction runs."""

import numpy as np

from heavyspot.core.balancing import solve

from .machines import Machine, job_from, scatter

ERROR, TARGET, MOST_RUNS = 0.05, 0.03, 12


def classic(weights, readings):
    """Coefficients from the trial runs, for ever; each trim cancels the last reading."""
    coefficients = (np.array(readings[1:3]) - readings[0]).T / np.diag(weights[1:3])
    last = -1 if len(readings) > 3 else 0
    return weights[last] - np.linalg.pinv(coefficients) @ readings[last]


def ours(weights, readings):
    return solve(job_from(weights, readings)).weights


def correction_runs(method, seed, trial):
    """`trial` is the trial weights' size, as a share of the machines' typical unbalance."""
    random = np.random.default_rng(seed)
    coefficients, unbalance = scatter(random, 4, 2), scatter(random, 2) / np.sqrt(2)
    machine = Machine(coefficients @ unbalance, coefficients, random)
    weights = [np.zeros(2), *np.diag(trial * np.exp(2j * np.pi * random.random(2)))]
    readings = [machine.read(each, ERROR) for each in weights]
    for count in range(1, MOST_RUNS + 1):
        weights.append(method(weights, readings))
        if np.abs(machine.vibration(weights[-1])).max() <= TARGET * np.abs(machine.initial).max():
            return count
        readings.append(machine.read(weights[-1], ERROR))
    return MOST_RUNS


def mean_runs(machines, trial):
    """Classic, and ours, on the same machines and the same first readings."""
    return [
        np.mean([correction_runs(method, seed, trial) for seed in range(machines)])
        for method in (classic, ours)
    ]
