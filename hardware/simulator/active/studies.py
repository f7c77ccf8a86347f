"""Questions that the simulated spindle answers: is the law stable, and where should things go?"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....core.active.placement import Candidates, Layout, layouts
from ....core.active.samples import RunUp
from ....core.active.scenario import SpindleScenario
from ....core.active.stability import criterion, delay
from ....core.arrays import Reals
from .run import Run
from .trials import Progress, Tables, measure_tables

GAINS = (0.25, 0.5, 1.0, 1.5)
_CHECKED_SPEEDS, _CHECK_SIZE, _CHECK_STEPS = 9, 0.2, 1440


@dataclass(frozen=True)
class Check:
    """One move, made on the integrated plant."""

    gain: float
    speed: float
    criterion: float
    corrected: float
    simulated: float
    """The vibration after it, over the vibration without control at that moment."""


def gains_for(scenario: SpindleScenario) -> list[float]:
    return sorted({*GAINS, scenario.control.gain})


def criterion_at(
    scenario: SpindleScenario, tables: Tables, speeds: Reals, gain: float, corrected: bool = False
) -> Reals:
    """Eq. 13 for this run-up; NaN where a move would end beyond the measured table.

    As printed it keeps the initial vibration fixed while the coefficients change with speed. An
    unbalance's vibration changes as they do, and `corrected` for that, the delay drops out.
    """
    waits = 0.0 if corrected else delay(scenario.control, scenario.balancers, speeds)
    later = speeds + scenario.run_up.acceleration * waits
    bounds = criterion(tables.used, tables.measured, speeds, later, gain)
    return np.where(later <= tables.measured.speeds[-1], bounds, np.nan)


def check_stability(
    scenario: SpindleScenario,
    tables: Tables,
    gains: Sequence[float],
    progress: Progress | None = None,
) -> list[Check]:
    """Make one move at each of several speeds, with no noise, threshold or lock-out.

    The unbalance is put in the balancers' planes and kept small, so that they can reach all of it.
    """
    run_up, balancers = scenario.run_up, scenario.balancers
    wait = float(delay(scenario.control, balancers, np.array([run_up.start]))[0])
    top = run_up.end - 1.5 * wait * run_up.acceleration
    speeds = np.linspace(run_up.start, top, _CHECKED_SPEEDS).tolist() if top > run_up.start else []
    quiet = replace(
        scenario,
        noise=0.0,
        faults=(),
        balancers=tuple(replace(rings, steps=_CHECK_STEPS) for rings in balancers),
        unbalances=tuple(
            (place, _CHECK_SIZE * rings.capacity * 1j)
            for place, rings in zip(scenario.balancer_places, balancers, strict=True)
        ),
    )
    checks, cases = [], [(gain, speed) for gain in gains for speed in speeds]
    for done, (gain, speed) in enumerate(cases, 1):
        control = replace(scenario.control, gain=gain, threshold=0.0, lockouts=())
        short = RunUp(speed, run_up.acceleration, 4 * wait)
        run = Run(replace(quiet, run_up=short, control=control), tables=tables)
        while not (run.is_over or run.verdicts):
            run.advance(run.time + scenario.period / 2)
        record = run.record()
        if record.verdicts and (last := record.moments[-1]).uncontrolled_peak:
            verdict = record.verdicts[0]
            before = np.full(2, verdict.speed_before)
            later = np.array([verdict.speed_after, verdict.speed_before])
            printed, corrected = criterion(
                tables.used, tables.measured, before, later, gain
            ).tolist()
            checks.append(
                Check(
                    gain,
                    verdict.speed_before,
                    printed,
                    corrected,
                    last.peak / last.uncontrolled_peak,
                )
            )
        if progress:
            progress(done / len(cases))
    return checks


def rank_places(scenario: SpindleScenario, progress: Progress | None = None) -> list[Layout]:
    """Every layout with as many sensors and balancers as the scenario has, the best first.

    The survey is one trial run-up for each place that takes a balancer or has an unbalance.
    """
    candidates = Candidates(
        [place.name for place in scenario.places if place.takes_sensor],
        len(scenario.sensors),
        [place.name for place in scenario.places if place.takes_balancer],
        [rings.capacity for rings in scenario.balancers],
        [(name, abs(size)) for name, size in scenario.unbalances],
    )
    candidates.check()
    driven = dict.fromkeys([*candidates.balancer_places, *dict(candidates.sources)])
    survey = replace(
        scenario,
        noise=0.0,
        sensors=tuple(place.name for place in scenario.places),
        balancer_places=tuple(driven),
        balancers=scenario.balancers[:1] * len(driven),
        table=replace(scenario.table, repeats=1, stored=None),
    )
    tell = progress or (lambda share: None)
    table = measure_tables(survey, lambda share: tell(0.8 * share)).measured
    ranked = []
    for layout in layouts(table, candidates, scenario.control):
        ranked.append(layout)
        tell(0.8 + 0.2 * len(ranked) / candidates.count)
    return sorted(ranked, key=lambda layout: layout.score)
