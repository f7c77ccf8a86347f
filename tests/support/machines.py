"""Random linear machines, and jobs on them whose true answer is known."""

from dataclasses import dataclass

import numpy as np

from heavyspot.core.balancing import Job, Plane, Point, Run, Sensor, Vibration
from heavyspot.core.units import Unit


def scatter(random, *shape):
    return random.normal(size=shape) + 1j * random.normal(size=shape)


@dataclass
class Machine:
    initial: np.ndarray
    coefficients: np.ndarray
    random: np.random.Generator

    @property
    def planes(self):
        return self.coefficients.shape[1]

    @property
    def correction(self):
        return -np.linalg.pinv(self.coefficients) @ self.initial

    def vibration(self, weights):
        return self.initial + self.coefficients @ weights

    def read(self, weights, error):
        true = self.vibration(np.asarray(weights))
        return true + error * np.abs(true) * scatter(self.random, true.size)

    def trials(self, change=0.8):
        """No weight, and then one in each plane that moves the readings by `change`."""
        sizes = change * np.linalg.norm(self.initial) / np.linalg.norm(self.coefficients, axis=0)
        angles = np.exp(2j * np.pi * self.random.random(self.planes))
        return [np.zeros(self.planes), *np.diag(sizes * angles)]

    def job(self, weights, error, **settings):
        return job_from(weights, [self.read(each, error) for each in weights], **settings)


def random_machine(random, planes, points, beyond_reach=0.0):
    """`beyond_reach` is the share of vibration that is no unbalance in these planes."""
    coefficients = scatter(random, points, planes)
    while np.linalg.cond(coefficients) > 4:
        coefficients = scatter(random, points, planes)
    initial = coefficients @ scatter(random, planes) / 100
    initial += beyond_reach * np.abs(initial).mean() * scatter(random, points)
    return Machine(initial, coefficients, random)


def job_from(weights, readings, **settings):
    planes = tuple(Plane(f"P{k + 1}") for k in range(len(weights[0])))
    sensors = tuple(Sensor(f"S{k + 1}", Unit("mm/s")) for k in range(len(readings[0])))
    runs = tuple(
        Run(
            f"Run {number}",
            {p.name: complex(w) for p, w in zip(planes, fitted, strict=True) if w},
            {Point("", s.name): Vibration(complex(v)) for s, v in zip(sensors, read, strict=True)},
        )
        for number, (fitted, read) in enumerate(zip(weights, readings, strict=True))
    )
    return Job(planes, sensors, runs=runs, **settings)
