"""A coast-down as a job's initial run, so that one run is all that balancing takes."""

from dataclasses import replace

import numpy as np

from ..arrays import Reals, Vectors
from ..balancing import Condition, Job, Plane, Point, Run, Sensor, Vibration
from ..errors import InputError
from ..units import GRAM, Unit
from .coast_down import CoastDown, fitted_to
from .matching import probes_for
from .parts import Rotor
from .steady import influence
from .tuning import forward_criticals

_MICRON = Unit("um")
_ENOUGH, _WORTH_A_PLANE = 0.04, 0.01
"""Shares of the peak: what may be left, and what one more plane must remove."""
_WEIGHT_ERROR = 0.005


def job_from(coast: CoastDown, rotor: Rotor, all_planes: bool = False) -> Job:
    """A job at a few speeds that stand clear of the peaks, for a `rotor` tuned to the coast-down.

    Its readings lie on the fitted curves, which average the whole coast-down and are free of its
    ringing. Planes that would add little are dropped, unless `all_planes` are wanted.
    """
    if not rotor.planes:
        raise InputError("The model has no balancing plane. Add one under Planes.")
    rpm = _speeds(rotor, float(coast.rpm[0]), float(coast.rpm[-1]))
    judged = np.r_[rpm, np.linspace(coast.rpm[0], coast.rpm[-1], 200)]
    fitted, causes = fitted_to(rotor, coast, judged)
    runout = causes[-len(coast.sensors) :]
    effects = influence(replace(rotor, sensors=probes_for(rotor, coast.sensors)), judged)
    useful = _useful(
        effects.reshape(-1, len(rotor.planes)), (fitted - runout).ravel(), len(rpm) * len(runout)
    )
    conditions = tuple(Condition(f"{speed:g} rpm", speed) for speed in rpm.tolist())

    def run(name: str, rows: Vectors) -> Run:
        readings = {
            Point(condition.name, sensor): Vibration(complex(vector))
            for condition, row in zip(conditions, rows, strict=False)
            for sensor, vector in zip(coast.sensors, row, strict=True)
        }
        return Run(name, readings=readings, note="From the curves fitted to a coast-down.")

    return Job(
        planes=tuple(
            Plane(
                p.name,
                GRAM if p.radius else Unit("g*mm"),
                p.radius,
                None if all_planes or i in useful else 0.0,
            )
            for i, p in enumerate(rotor.planes)
        ),
        sensors=tuple(Sensor(name, _MICRON) for name in coast.sensors),
        conditions=conditions,
        runs=(run("Slow roll", runout[None]), run("Initial", fitted)),
        name=rotor.name,
        rotor_mass=rotor.mass,
    )


def _speeds(rotor: Rotor, slowest: float, fastest: float) -> Reals:
    speeds = []
    for mode in forward_criticals(rotor, fastest):
        margin = float(np.clip(2 * mode.damping_ratio, 0.06, 0.12))
        speeds += [mode.rpm * (1 - margin), mode.rpm * (1 + margin)]
    speeds = [speed for speed in speeds if slowest <= speed < 0.88 * fastest] + [0.97 * fastest]
    return np.unique([float(f"{speed:.3g}") for speed in speeds])


def _useful(effects: Vectors, vibration: Vectors, read: int) -> list[int]:
    """Planes, one by one, for as long as each lowers the peak enough to earn its weight.

    The weights are solved from the first `read` rows, and judged on all.
    """

    def left(planes: list[int]) -> float:
        weights = np.linalg.lstsq(effects[:read, planes], vibration[:read])[0]
        rest = vibration - effects[:, planes] @ weights
        # Weights that oppose each other leave their own errors behind.
        doubt = _WEIGHT_ERROR * np.linalg.norm(effects[:, planes] * weights, axis=1)
        return float(np.hypot(np.abs(rest), doubt).max() / (np.abs(vibration).max() + 1e-300))

    chosen: list[int] = []
    best = np.inf
    while best > _ENOUGH and len(chosen) < min(read, effects.shape[1]):
        others = (plane for plane in range(effects.shape[1]) if plane not in chosen)
        share, plane = min((left([*chosen, plane]), plane) for plane in others)
        if share > best - _WORTH_A_PLANE:
            break
        best, chosen = share, [*chosen, plane]
    return chosen
