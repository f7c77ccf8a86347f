"""The simulated balancing machines, their example parts, and the hands that work at them."""

from functools import cache

import numpy as np

from ....core.angles import polar
from ....core.balancing.fitting import Drill, Fitting, even_positions
from ....core.production.cycle import Cycle
from ....core.production.machine import BalancingMachine, Bearings
from ....core.production.rotor_type import CorrectionPlane, Dimensions, Indexing, RotorType
from ....hardware.simulator.balancing_machine import SimulatedBalancingMachine

SIMULATED = {"simulated-hard": Bearings.HARD, "simulated-soft": Bearings.SOFT}
_MASS_SLIP, _ANGLE_SLIP_DEG = 0.04, 2.5
"""The standard deviations of a correction as it is really made."""

_DRILLED = Fitting(drill=Drill(0.010, 0.015))
_BLADES = Fitting(even_positions(12))
EXAMPLES = (
    RotorType(
        "Example armature",
        mass=12.0,
        rpm=900.0,
        planes=tuple(CorrectionPlane(name, 0.06, True, _DRILLED) for name in ("Left", "Right")),
        grade=2.5,
        service_rpm=3000.0,
        dimensions=Dimensions(0.09, 0.22, 0.11),
        indexing=Indexing(),
    ),
    RotorType(
        "Example overhung fan",
        mass=8.0,
        rpm=750.0,
        planes=tuple(
            CorrectionPlane(name, 0.15, False, _BLADES) for name in ("Back plate", "Inlet")
        ),
        service_rpm=1500.0,
        dimensions=Dimensions(0.36, 0.14, -0.20),
    ),
)


@cache
def usual_machine(key: str) -> BalancingMachine:
    if key in SIMULATED:
        return SimulatedBalancingMachine(SIMULATED[key]).settings
    return BalancingMachine(name="This machine")


def spin_up(simulator: SimulatedBalancingMachine, cycle: Cycle) -> None:
    """Do to the part all that the screen has asked for so far, and start the machine."""
    part, planes = cycle.part, cycle.part.rotor.planes
    added, turn_deg = np.zeros(len(planes), dtype=complex), 0.0
    followed = [each.after_correction for each in part.measurements[1:]] + [cycle.corrected]
    for index in np.flatnonzero(followed).tolist():
        slips = np.random.default_rng([part.number, index]).normal(size=(len(planes), 2))
        for at, placement in enumerate(part.placements(index)):
            if placement:
                slip = polar(1 + _MASS_SLIP * slips[at, 0], _ANGLE_SLIP_DEG * slips[at, 1])
                added[at] += placement.achieved * planes[at].radius * slip
    if cycle.routine:
        setup = cycle.routine.setup
        turn_deg = setup.turn_deg
        if setup.plane is not None:
            added[setup.plane] += setup.weight * planes[setup.plane].radius
    simulator.load(part.rotor, part.number, added, turn_deg)
    simulator.start()
