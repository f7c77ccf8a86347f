"""Trial run-ups on the simulated spindle, and the table that they give."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ....core.active.samples import Samples
from ....core.active.scenario import SpindleScenario
from ....core.active.table import CoefficientTable, TrialRunUp, build_table
from ....core.active.turns import TurnMeter
from .balancer import SimulatedBalancer
from .plants import Spindle

Progress = Callable[[float], object]
"""Is told the share of the work that is done, and may raise to end it."""
_STRETCH, _LEAD_IN = 0.25, 0.2


@dataclass(frozen=True, eq=False)
class Tables:
    measured: CoefficientTable
    used: CoefficientTable
    """What the controller is given: the measured table or a stored one, perhaps spoilt."""


def measure_tables(scenario: SpindleScenario, progress: Progress | None = None) -> Tables:
    """One run-up with the balancers neutral and one with each of them set, for each repeat."""
    plan, count = scenario.table, len(scenario.balancers)
    run_up = scenario.trial_run_up
    # It starts earlier still, so that the jolt of setting the balancer has died away.
    lead_in = min(_LEAD_IN, 0.2 * run_up.start / run_up.acceleration)
    longer = replace(run_up, start=run_up.speed(-lead_in), seconds=run_up.seconds + lead_in)
    trial = replace(scenario, run_up=longer, unbalances=plan.unbalances, faults=())
    total, runs = plan.repeats * (count + 1), []
    for number in range(total):
        balancers = [SimulatedBalancer(replace(r, half_turn=0.0)) for r in scenario.balancers]
        if chosen := number % (count + 1):
            rings = balancers[chosen - 1].rings
            size = max(plan.trial * rings.capacity, rings.resolution)
            balancers[chosen - 1].move_to(rings.goal(rings.neutral, size * 1j))
        spindle = Spindle(trial, stream=number + 1)
        meter, turns = TurnMeter(scenario.pulses, len(scenario.sensors)), []
        for until in np.linspace(0, longer.seconds, math.ceil(longer.seconds / _STRETCH) + 1)[1:]:
            s = spindle.advance(float(until), balancers).samples
            kept = np.isfinite(s.angles) & (s.times >= lead_in)
            turns += meter.take(
                Samples(s.until, s.first, s.times[kept], s.angles[kept], s.values[:, kept])
            )
            if progress:
                progress((number + until / longer.seconds) / total)
        runs.append(TrialRunUp([b.rings.unbalance(b.positions()) for b in balancers], turns))
    inside = np.arange(math.ceil(run_up.start / plan.step + 0.25), run_up.end / plan.step - 0.25)
    speeds = np.concatenate([[run_up.start], inside * plan.step, [run_up.end]])
    measured = build_table(runs, scenario.sensors, scenario.balancer_places, speeds)
    return Tables(measured, (plan.stored or measured).times(plan.error))
