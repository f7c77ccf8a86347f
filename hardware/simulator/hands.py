"""What the user's hands would do at a real machine, done at the simulated one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.balancing import Condition, Job, Point, Run
from ...core.errors import InputError, listed
from ...core.units import Quantity
from .machine import Simulator

SLOW_ROLL_RPM = 180.0


def unbalances(simulator: Simulator, job: Job, run: Run) -> dict[int, complex]:
    """The run's weights in kg·m, by the simulated rotor's plane."""
    places = _places([plane.name for plane in job.planes], simulator.nameplate.planes, "plane")
    fitted = {}
    for plane, place, weight in zip(job.planes, places, job.weights_of(run), strict=True):
        unbalance = plane.unbalance(weight)
        fitted[place] = (
            weight * simulator.nameplate.radii[place] if unbalance is None else unbalance
        )
    return fitted


def carries(simulator: Simulator, wanted: dict[int, complex]) -> bool:
    return np.array_equal(
        simulator.weights, [wanted.get(plane, 0) for plane in range(len(simulator.weights))]
    )


class State(NamedTuple):
    hot: bool
    loaded: bool


def state_named(name: str) -> State:
    """A condition's name says whether the rotor is hot, or under load."""
    name = name.lower()
    loaded = re.search(r"\bload", name) and not re.search(r"\b(no|off|idle)\b", name)
    return State(bool(re.search(r"\b(hot|warm)", name)), bool(loaded))


def start(simulator: Simulator, condition: Condition) -> None:
    simulator.start(condition.rpm or simulator.nameplate.service_rpm, *state_named(condition.name))


def place_pickups(simulator: Simulator, job: Job, station: Sequence[Point]) -> None:
    names = [sensor.name for sensor in job.sensors]
    spots = dict(zip(names, _places(names, simulator.nameplate.spots, "sensor"), strict=True))
    for point in station:
        sensor = job.sensor(point.sensor)
        probe = bool(sensor.transducer and sensor.transducer.unit.quantity is Quantity.DISPLACEMENT)
        simulator.move_pickup(sensor.channel or 0, spots[point.sensor], probe)


def _places(names: Sequence[str], known: Sequence[str], kind: str) -> list[int]:
    """Those of the machine's own names, and for the others the places left, in order."""
    if len(names) > len(known):
        raise InputError(
            f"The simulated machine has only {len(known)} {kind}s: {listed(known)}. Remove the "
            "others."
        )
    free = (place for place, name in enumerate(known) if name not in names)
    return [known.index(name) if name in known else next(free) for name in names]
