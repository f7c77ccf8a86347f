"""What else the vibration points to, after Table 1 of Allison and Simmons.

These are signs, not proof: each finding gives its evidence, so that the user can judge it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import listed
from ..units import MOTIONS, Quantity
from .spectrum import Spectrum
from .turns import Turns

_LOWEST_ORDER, _HIGHEST_ORDER = 0.2, 12.5
_HARMONICS = range(2, 9)


class Fault(Enum):
    MISALIGNMENT = "misalignment"
    LOOSENESS = "looseness"
    RUB = "a rub"
    WHIRL = "bearing whirl"
    INSTABILITY = "instability or stall"
    ASYNCHRONOUS = "a bearing defect or another machine"
    RESONANCE = "resonance"
    BOW = "a bow or runout"


_ADVICE = {
    Fault.MISALIGNMENT: "Align the coupling first.",
    Fault.LOOSENESS: "Tighten feet and bearings first: a loose machine does not repeat.",
    Fault.RUB: "Check seals and clearances first.",
    Fault.WHIRL: "Look at the bearings' load, clearance and oil; no weight cures it.",
    Fault.INSTABILITY: "No weight cures it.",
    Fault.ASYNCHRONOUS: "No weight cures it.",
    Fault.RESONANCE: (
        "Hold the speed closely and use small trial weights, or balance at another speed."
    ),
    Fault.BOW: "Measure the slow roll, so that it is subtracted.",
}


@dataclass(frozen=True)
class Finding:
    fault: Fault
    evidence: str

    @property
    def message(self) -> str:
        return f"The signs point to {self.fault.value}: {self.evidence}. {_ADVICE[self.fault]}"


@dataclass(frozen=True)
class Diagnosis:
    findings: tuple[Finding, ...]
    removable: float
    """By how much the overall level would fall if the 1X were gone."""
    overall: float

    @property
    def outlook(self) -> str:
        return (
            f"Balancing can lower the overall vibration by {min(99, round(100 * self.removable))} "
            "% at most."
        )


def diagnose(
    orders: Spectrum,
    rpm: float,
    quantity: Quantity | None,
    sweep: Turns | None = None,
    channel: int = 0,
    quiet: float = 0.0,
) -> Diagnosis:
    """From one channel's order spectrum, weighed as velocity if its `quantity` is known.

    Resonance and a bow show only as the speed changes, so they need a `sweep`. Lines are
    judged against the 1X, or against `quiet` if that is more: a velocity in the signal's own scale.
    """
    steps = MOTIONS.index(quantity) if quantity in MOTIONS else 1
    velocity = orders.differentiated(1 - steps, rpm / 60)
    overall, once = velocity.band(_LOWEST_ORDER, _HIGHEST_ORDER), velocity.line(1)
    findings = [*_from_orders(velocity, max(once, 0.3 * overall, quiet))] if overall else []
    if sweep is not None:
        findings += _from_sweep(sweep, channel, rpm, steps if quantity in MOTIONS else None)
    left = np.sqrt(max(0.0, 1 - (once / overall) ** 2)) if overall else 1.0
    return Diagnosis(tuple(findings), float(1 - left), overall)


def _from_orders(velocity: Spectrum, reference: float) -> Iterator[Finding]:
    lines, once = velocity.lines, velocity.line(1) or 1e-300

    def clear(order: float) -> float:
        """The line as a share of the reference, or zero if it does not stand out of its noise."""
        around = velocity.amplitudes[np.abs(lines - order) < 0.3]
        size = velocity.line(order) if around.size else 0.0
        return float(size / reference) if size and size > 5 * np.median(around) else 0.0

    def strongest(low: float, high: float, between: bool = False) -> float:
        within = (lines >= low) & (lines <= high)
        if between:
            within &= np.abs(lines - np.round(lines)) > 3.01 * lines[1]
        return float(lines[np.argmax(velocity.amplitudes * within)]) or low

    def against(order: float) -> str:
        ratio = velocity.line(order) / once
        return f"{100 * ratio:.0f} % of the 1X" if ratio < 3 else "several times the 1X"

    shares = {order: clear(order) for order in _HARMONICS}
    raised = [order for order, share in shares.items() if share >= 0.12]
    third, below = strongest(2.8, 3.2), strongest(_LOWEST_ORDER, 0.85, between=True)
    if loose := len(raised) >= 4 or (
        len(raised) >= 2 and clear(0.5) >= 0.12 and clear(1.5) >= 0.05
    ):
        halves = " and there is a ½X" * (clear(0.5) >= 0.12)
        yield Finding(
            Fault.LOOSENESS, f"{listed(f'{order}X' for order in raised)} all stand out{halves}"
        )
    elif clear(third) >= max(0.35, shares[2]):
        yield Finding(Fault.RUB, f"a line at {third:.2g}X is {against(third)}")
    elif shares[2] >= 0.5:
        yield Finding(Fault.MISALIGNMENT, f"the 2X is {against(2)}")
    if clear(below) >= 0.25 and not (loose and min(abs(below - 1 / n) for n in (2, 3, 4)) < 0.02):
        fault = Fault.WHIRL if 0.38 <= below <= 0.51 else Fault.INSTABILITY
        yield Finding(fault, f"a line at {below:.2f}X is {against(below)}")
    above = strongest(0.85, _HIGHEST_ORDER, between=True)
    if clear(above) >= 0.5 and not loose and abs(above - third) > 0.05:
        yield Finding(
            Fault.ASYNCHRONOUS,
            f"a line at {above:.2f}X, no multiple of the speed, is {against(above)}",
        )


def _from_sweep(sweep: Turns, channel: int, rpm: float, steps: int | None) -> Iterator[Finding]:
    vectors, speeds = sweep.vectors[channel, sweep.regular], 60 / sweep.periods[sweep.regular] / rpm
    if (running := np.abs(speeds - 1) < 0.02).sum() < 8:
        return
    now, noise = vectors[running].mean(), float(np.abs(np.diff(vectors[running])).mean())
    if abs(now) < 3 * noise:
        return
    if (short := (speeds > 0.8) & (speeds < 0.92)).sum() >= 2 and (before := vectors[short].mean()):
        turned = float(np.angle(now / before, deg=True))
        if turned > 35 and abs(now / before) * speeds[short].mean() ** (2 + (steps or 0)) > 1.3:
            evidence = (
                f"the lag grows by {turned:.0f}° over the last "
                f"{100 - 100 * speeds[short].mean():.0f} % of the speed"
            )
            yield Finding(Fault.RESONANCE, evidence)
    # The fit holds below the first critical, so one that is passed early shortens its range.
    early = speeds < 0.65
    reach = min(1.0, speeds[np.argmax(np.abs(vectors) * early)] / 0.62)
    if (
        steps is not None
        and (slow := speeds < 0.5 * reach).sum() >= 6
        and speeds.min() < 0.33 * reach
    ):
        # Below a critical c, displacement is (bow + unbalance · s²) / (1 - s²/c²).
        s, read = speeds[slow], vectors[slow]
        fits = (
            _bow_fit(s, read, steps, critical * reach)
            for critical in (0.56, 0.6, 0.65, 0.72, 0.85, 1.2, 9)
        )
        _, bow, doubt = min(fits)
        if bow > max(0.25 * abs(now), 5 * doubt):
            evidence = (
                f"the 1X displacement would be {100 * bow / abs(now):.0f} % of that at speed even "
                "at a slow roll"
            )
            yield Finding(Fault.BOW, evidence)


def _bow_fit(
    speeds: Reals, read: Vectors, steps: int, critical: float
) -> tuple[float, float, float]:
    """The misfit, the 1X that does not vanish with speed, and that one's standard deviation."""
    columns = np.column_stack([speeds**steps, speeds ** (steps + 2)]) / (
        1 - (speeds[:, None] / critical) ** 2
    )
    inverse = np.linalg.pinv(columns)
    misfit = float(np.linalg.norm(read - columns @ inverse @ read))
    return (
        misfit,
        float(abs(inverse[0] @ read)),
        misfit / np.sqrt(read.size - 3) * float(np.linalg.norm(inverse[0])),
    )
