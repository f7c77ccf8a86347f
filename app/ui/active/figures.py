"""What each view of an active run-up draws, as plain numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....core.active.adaptive import Schedule
from ....core.active.samples import RPM
from ....core.active.scenario import RigidScenario, Scenario, SpindleScenario
from ....core.arrays import Reals
from ....core.units import Unit, amount
from ....hardware.simulator.active.run import Record
from ....hardware.simulator.active.studies import Check, criterion_at, gains_for
from ...active import words
from ...files.active.table import COEFFICIENT_UNIT
from ..analyse.chart import Chart, Curve, Mark, Pane

SPEED = "Speed [rpm]"
_ERRORS = (0.001, 100.0)


@dataclass(frozen=True)
class Figure:
    chart: Chart
    bands: Sequence[tuple[float, float]] = ()
    """Shaded ranges of speed."""
    band_name: str = ""
    dots: Sequence[Curve] = ()
    """Drawn as markers in the first pane."""
    is_logarithmic: bool = False
    """True where the curves hold the logarithms of what the axis shows."""


def nothing(why: str) -> Figure:
    return Figure(Chart(missing=why))


def unbalance_unit(scenario: Scenario) -> Unit:
    return Unit("g*m" if scenario.balancers[0].capacity >= 0.01 else "g*mm")


def vibration(record: Record, name: str, others: Sequence[tuple[str, Record]]) -> Figure:
    unit, rpm = words.vibration_unit(record.scenario), _rpm(record)

    def curve(title: str, of: Record, series: int) -> Curve:
        return Curve(title, _rpm(of), np.array([m.peak for m in of.moments]) / unit.si, series)

    without = np.array([m.uncontrolled_peak for m in record.moments]) / unit.si
    curves = [
        curve(f"{name}, with control", record, 0),
        Curve("Without control", rpm, without, None),
    ]
    marks = [
        Mark(float(c.x[c.y.argmax()]), float(c.y.max()), amount(c.y.max() * unit.si, unit))
        for c in curves
    ]
    marks += [
        Mark(event.rpm, float(np.interp(event.rpm, rpm, curves[0].y)), event.code.replace("-", " "))
        for event in {event.code: event for event in reversed(record.events)}.values()
    ]
    curves += [curve(title, other, series) for series, (title, other) in enumerate(others, 1)]
    what = "Whirl radius" if isinstance(record.scenario, RigidScenario) else "Vibration"
    pane = Pane(f"{what} [{unit.label}]", tuple(curves), tuple(marks), from_zero=True)
    return _figure(record, pane, others=[other for _, other in others])


def rings(record: Record) -> Figure:
    rpm, unit, angles, sizes = _rpm(record), unbalance_unit(record.scenario), [], []
    several = len(record.scenario.balancers) > 1
    for index, balancer in enumerate(record.scenario.balancers):
        positions = [moment.positions[index] for moment in record.moments]
        for ring, degrees in enumerate(np.array([balancer.degrees(at) for at in positions]).T):
            name = f"Ring {str(index + 1) * several}{'AB'[ring]}"
            angles.append(Curve(name, rpm, _broken(degrees), 2 * index + ring))
        given = np.abs([balancer.unbalance(at) for at in positions]) / unit.si
        sizes.append(Curve(f"Balancer {index + 1}", rpm, given, 2 * index if several else None))
    return _figure(
        record,
        Pane("Angle against rotation [°]", tuple(angles)),
        Pane(f"Their sum [{unit.label}]", tuple(sizes), from_zero=True),
    )


def estimates(record: Record) -> Figure:
    scenario, rpm = record.scenario, _rpm(record)
    if isinstance(scenario, RigidScenario):
        known = {id(m.estimate): m.estimate for m in record.moments if m.estimate}
        if not known:
            return nothing("There is no estimate yet. It takes a few probing moves.")
        each = {key: words.estimate_errors(scenario, found) for key, found in known.items()}
        errors = np.array([each.get(id(m.estimate), [None] * 4) for m in record.moments], float)
        title = "Error of the estimate [%]"
        curves = [
            Curve(name, rpm, np.log10(np.clip(error, *_ERRORS)), index, {SPEED: rpm, title: error})
            for index, (name, error) in enumerate(zip(words.ESTIMATED, 100 * errors.T, strict=True))
        ]
        curves.append(_room(rpm[0], *np.log10(_ERRORS)))
        return replace(_figure(record, Pane(title, tuple(curves))), is_logarithmic=True)
    if not any(moment.unbalance for moment in record.moments):
        return nothing("There is no reading yet.")
    unit, unknown = unbalance_unit(record.scenario), [np.nan] * len(scenario.balancers)
    seen = np.array([moment.unbalance or unknown for moment in record.moments], complex).T
    named = list(enumerate(zip(scenario.balancer_places, seen, strict=True)))
    return _figure(
        record,
        Pane(
            f"Rotor's unbalance [{unit.label}]",
            tuple(Curve(f"At {name}", rpm, np.abs(u) / unit.si, k) for k, (name, u) in named),
            from_zero=True,
        ),
        Pane("Angle [°]", tuple(Curve(name, rpm, _degrees(u), k) for k, (name, u) in named)),
    )


def schedule(record: Record) -> Figure:
    scenario, blend = record.scenario, record.blend
    if blend is None or not isinstance(scenario, RigidScenario):
        return nothing("No schedule is in use yet.")
    times = np.linspace(0, scenario.run_up.seconds, 400)
    rpm, applied = RPM * scenario.run_up.speed(times), [m.share for m in record.moments]
    curves = (
        Curve("Planned", rpm, 100 * np.interp(times, blend.times, blend.shares), 1),
        Curve("Applied", _rpm(record), 100 * np.array(applied), 0),
        Curve("Paper's blend", rpm, np.interp(times, scenario.control.blend, (0, 100)), None),
    )
    curves = curves if scenario.control.schedule is Schedule.OPTIMISED else curves[:2]
    estimate = record.moments[-1].estimate
    criticals = scenario.body.criticals(estimate.parameters.stiffness) if estimate else ()
    marks = tuple(
        Mark(RPM * speed, 100.0 * mode, f"{('first', 'second')[mode]} critical, as estimated")
        for mode, speed in enumerate(criticals)
        if speed < scenario.run_up.end
    )
    return _figure(record, Pane("Second mode's law [%]", curves, marks, from_zero=True))


def stability(record: Record, checks: Sequence[Check], corrected: bool) -> Figure:
    scenario, tables = record.scenario, record.tables
    assert isinstance(scenario, SpindleScenario) and tables
    speeds = np.linspace(scenario.run_up.start, scenario.run_up.end, 120)
    gains = sorted(gains_for(scenario), key=lambda gain: gain != scenario.control.gain)
    curves, dots = [], []
    for series, gain in enumerate(gains):
        name = f"Gain {gain:g}" + " (in use)" * (series == 0)
        bounds = criterion_at(scenario, tables, speeds, gain, corrected)
        if not np.isfinite(bounds).any():
            return nothing("No move can be completed in so short a run-up.")
        curves.append(Curve(name, RPM * speeds, bounds, series))
        if found := [(RPM * c.speed, c.simulated) for c in checks if c.gain == gain]:
            x, y = np.array(found).T
            dots.append(Curve("Simulated", x, y, series))
    curves.append(Curve("Limit", RPM * speeds[[0, -1]], np.ones(2), is_guide=True))
    top = max([1.0, *(check.simulated for check in checks)])
    curves.append(_room(RPM * speeds[0], 0, top))
    mark = Mark(RPM * float(speeds[-12]), 1.0, "stable below 1")
    pane = Pane("What a move does to the vibration [×]", tuple(curves), (mark,), True)
    return _figure(record, pane, dots=dots)


def table(record: Record) -> Figure:
    assert record.tables
    used = record.tables.used
    pairs = [
        (f"{balancer} to {sensor}", used.coefficients[:, row, column])
        for row, sensor in enumerate(used.sensors)
        for column, balancer in enumerate(used.balancers)
    ]
    rpm, unit = RPM * used.speeds, COEFFICIENT_UNIT / 1000
    sizes = tuple(Curve(name, rpm, np.abs(c) / unit, k) for k, (name, c) in enumerate(pairs))
    lags = tuple(Curve(name, rpm, _degrees(c), k) for k, (name, c) in enumerate(pairs))
    return _figure(
        record, Pane("Coefficient [gn per g·m]", sizes, from_zero=True), Pane("Lag [°]", lags)
    )


def _figure(
    record: Record, *panes: Pane, others: Sequence[Record] = (), dots: Sequence[Curve] = ()
) -> Figure:
    scenario, run_ups = record.scenario, [each.scenario.run_up for each in (record, *others)]
    span = RPM * min(each.start for each in run_ups), RPM * max(each.end for each in run_ups)
    if isinstance(scenario, SpindleScenario):
        bands = [(RPM * start, RPM * end) for start, end in scenario.control.lockouts]
    else:
        probing = _rpm(record)[[moment.doing == "probing" for moment in record.moments]]
        bands = [(span[0], float(probing[-1]))] if probing.size else []
    name = "Locked out" if isinstance(scenario, SpindleScenario) else "Probing"
    return Figure(Chart(SPEED, panes, x_range=span), bands, name, dots)


def _room(x: float, low: float, high: float) -> Curve:
    """It draws nothing, and makes the axis reach this far."""
    return Curve("", np.full(3, x), np.array([low, np.nan, high]), is_guide=True)


def _rpm(record: Record) -> Reals:
    return RPM * record.scenario.run_up.speed(np.array([m.time for m in record.moments]))


def _degrees(vectors: np.ndarray) -> Reals:
    return _broken(np.angle(vectors, deg=True) % 360)


def _broken(degrees: Reals) -> Reals:
    """With a gap where it wraps round, so that no line crosses the chart."""
    return np.where(np.abs(np.diff(degrees, prepend=degrees[0])) > 180, np.nan, degrees)
