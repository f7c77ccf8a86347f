"""A scenario and its run-up in words and rows."""

import math
from collections.abc import Sequence

from ...core.active.adaptive import Schedule
from ...core.active.blend import Blend
from ...core.active.estimator import Estimate
from ...core.active.placement import Layout
from ...core.active.samples import RPM
from ...core.active.scenario import RigidScenario, Scenario
from ...core.angles import angle_text, degrees_of
from ...core.errors import counted, listed
from ...core.units import Unit, amount, figure
from ...hardware.simulator.active.run import Record

ESTIMATED = ("Stiffness", "Damping", "Unbalance", "Moment")
LAYOUT_HEADINGS = ("Rank", "Sensors", "Balancers", "Left", "Unseen", "Score", "Demand")
_SCHEDULE_WORDS = {
    Schedule.PAPER: ". One balancer cannot still both modes, so it goes from cancelling the force "
    "to cancelling the moment, at fixed times.",
    Schedule.OPTIMISED: ". One balancer cannot still both modes, so it works out when to go from "
    "cancelling the force to cancelling the moment.",
    Schedule.FIRST_MODE: ". It cancels the force alone, which stills the first mode.",
    Schedule.SECOND_MODE: ". It cancels the moment alone, which stills the second mode.",
    Schedule.NONE: ", but does not act on it.",
}


def vibration_unit(scenario: Scenario) -> Unit:
    return Unit("mm" if isinstance(scenario, RigidScenario) else "gn")


def percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:.1f} %"


def margin_words(criterion: float) -> str:
    if math.isnan(criterion):
        return "–"
    return f"{1 - criterion:.2f}, {'stable' if criterion < 1 else 'at risk'}"


def scenario_words(scenario: Scenario) -> str:
    """The machine, and what its controller will do."""
    run_up = scenario.run_up
    speeds = (
        f"runs from {RPM * run_up.start:.0f} to {RPM * run_up.end:.0f} rpm in {run_up.seconds:g} s"
    )
    if isinstance(scenario, RigidScenario):
        machine = f"A rigid rotor of {figure(scenario.body.mass)} kg"
        criticals = scenario.body.criticals(scenario.truth.stiffness)
        method = (
            "Its controller is told the unbalance"
            if scenario.known
            else "Its controller probes with the balancer, and estimates the unbalance"
        ) + _SCHEDULE_WORDS[scenario.control.schedule]
    else:
        machine = (
            f"A rotor with {counted(len(scenario.balancers), 'balancer')} and "
            f"{counted(len(scenario.sensors), 'accelerometer')}"
        )
        criticals = sorted(mode.speed for mode in scenario.modes)
        method = (
            "A stored table says" if scenario.table.stored else "Trial run-ups first measure"
        ) + (
            " what a balancer does at each speed. The controller then cancels what the sensors "
            "read, in gn (9.81 m/s²), outside any locked-out band."
        )
    passed = [f"{RPM * each:.0f}" for each in criticals if run_up.start < each < run_up.end]
    noun = "criticals" if len(passed) > 1 else "a critical"
    through = f", through {noun} at {listed(passed)} rpm" if passed else ""
    return f"{machine} {speeds}{through}. {method}"


def settings_words(scenario: Scenario) -> str:
    """What most often differs between two runs of one scenario."""
    if isinstance(scenario, RigidScenario):
        control = scenario.control
        paper = f"blend {control.blend[0]:g} to {control.blend[1]:g} s"
        names = {Schedule.PAPER: paper, Schedule.NONE: "no control"}
        words = [
            names.get(control.schedule, control.schedule.value.replace("-", " ")),
            "unbalance known" if scenario.known else f"noise {scenario.noise * 1e6:g} µm",
        ]
    else:
        words = [f"{scenario.run_up.seconds:g} s", f"gain {scenario.control.gain:g}"]
        words += ["stored table"] * bool(scenario.table.stored)
        words += ["spoilt table"] * (bool(abs(scenario.table.error - 1) > 1e-9))
    words += [fault.kind.value.replace("-", " ") for fault in scenario.faults]
    return ", ".join(words + [f"seed {scenario.seed}"] * bool(scenario.seed))


def blend_words(blend: Blend) -> str:
    if len(blend.times) == 1:
        return f"{'second' if blend.shares[0] else 'first'} mode's law throughout"
    (start, *middles, end), bends = blend.times, blend.shares[1:-1]
    bend = "".join(f", {100 * s:.0f} % by {t:.2f} s" for t, s in zip(middles, bends, strict=True))
    return f"from {start:.2f} s to {end:.2f} s{bend}"


def estimate_errors(scenario: RigidScenario, estimate: Estimate) -> list[float | None]:
    """Each estimate's distance from the simulator's truth, as a share of that."""
    pairs = zip(estimate.parameters.values, scenario.truth.values, strict=True)
    return [abs(found - true) / abs(true) if true else None for found, true in pairs]


def estimate_rows(scenario: RigidScenario, estimate: Estimate) -> list[list[str]]:
    """Name, estimate, true value and error."""
    units = ((1e6, "MN/m"), (1, "N·s/m"), (1e-3, "g·m"), (1e-3, "g·m²"))

    def text(value: complex, index: int) -> str:
        size = f"{figure(abs(value) / units[index][0], 4)} {units[index][1]}"
        return size if index < 2 else f"{size} at {angle_text(degrees_of(value))}°"

    errors = estimate_errors(scenario, estimate)
    return [
        [
            name,
            text(estimate.parameters.values[index], index),
            text(scenario.truth.values[index], index),
            "–" if (error := errors[index]) is None else f"{100 * error:.2f} %",
        ]
        for index, name in enumerate(ESTIMATED)
    ]


def layout_rows(layouts: Sequence[Layout]) -> list[list[str]]:
    return [
        [
            str(rank),
            listed(layout.sensors),
            listed(layout.balancers),
            *map(percent, (layout.left, layout.unseen, layout.score, layout.effort)),
        ]
        for rank, layout in enumerate(layouts, 1)
    ]


def peak_words(record: Record) -> tuple[str, str]:
    """With control, and without."""
    unit = vibration_unit(record.scenario)
    return amount(record.peak, unit), amount(record.uncontrolled_peak, unit)
