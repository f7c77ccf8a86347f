"""An active run-up in words and rows, as the command line and the window both give it."""

import math
from collections.abc import Sequence
from pathlib import Path

from ..core.active.adaptive import Schedule
from ..core.active.blend import Blend
from ..core.active.estimator import Estimate
from ..core.active.placement import Layout
from ..core.active.samples import RPM
from ..core.active.scenario import RigidScenario, Scenario
from ..core.angles import angle_text, degrees_of
from ..core.errors import listed
from ..core.units import Unit, amount, figure
from ..hardware.simulator.active.run import Record
from .files.disk import write_bytes
from .files.grid import as_text, as_workbook

Rows = list[list[str | float]]
ESTIMATED = ("Stiffness", "Damping", "Unbalance", "Moment")
LAYOUT_HEADINGS = ("Rank", "Sensors", "Balancers", "Left", "Unseen", "Score", "Capacity")


def vibration_unit(scenario: Scenario) -> Unit:
    return Unit("mm" if isinstance(scenario, RigidScenario) else "gn")


def percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:.1f} %"


def margin_words(criterion: float) -> str:
    if math.isnan(criterion):
        return "–"
    return f"{1 - criterion:.2f}, {'stable' if criterion < 1 else 'at risk'}"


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
        words += ["spoilt table"] * (abs(scenario.table.error - 1) > 1e-9)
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


def write_runs(path: Path, records: Sequence[tuple[str, Record]]) -> None:
    """Every moment of each named run, as CSV or, by the ending, xlsx."""
    most = max(len(record.scenario.balancers) for _, record in records)
    rows: Rows = [
        ["Run", "Time [s]", "Speed [rpm]", "Vibration", "Without control", "Unit", "State"]
    ]
    for number in range(1, most + 1):
        rows[0] += [f"Ring {number}A [deg]", f"Ring {number}B [deg]"]
        rows[0] += [f"Balancer {number} [g*mm]", f"Balancer {number} [deg]"]
    for name, record in records:
        scenario, unit = record.scenario, vibration_unit(record.scenario)
        for moment in record.moments:
            figures = [moment.time, RPM * scenario.run_up.speed(moment.time)]
            figures += [moment.peak / unit.si, moment.uncontrolled_peak / unit.si]
            for rings, positions in zip(scenario.balancers, moment.positions, strict=True):
                given = rings.unbalance(positions)
                figures += [*rings.degrees(positions), abs(given) * 1e6, degrees_of(given)]
            short = [float(f"{value:.6g}") for value in figures]
            rows.append([name, *short[:4], unit.name, moment.doing, *short[4:]])
    is_book = path.suffix.lower() == ".xlsx"
    write_bytes(
        path, as_workbook(rows, "Runs") if is_book else as_text(rows, ",").encode("utf-8-sig")
    )
