"""A rotor model's results in words and rows, the same on the command line and in the window."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.angles import angle_text, degrees_of
from ..core.errors import listed
from ..core.rotor import Mode
from ..core.rotor.coast_down import CoastDown
from ..core.rotor.modal import Planes
from ..core.rotor.survey import Survey
from ..core.rotor.tuning import Tuning
from ..core.units import figure


class Listing(NamedTuple):
    headings: list[str]
    rows: list[list[str]]


def mode_listing(modes: Sequence[Mode]) -> Listing:
    return Listing(
        ["Mode", "Frequency", "Whirl", "Damping ratio", "Log decrement"],
        [[str(n), f"{figure(m.hz, 5)} Hz", *_character(m)] for n, m in enumerate(modes, 1)],
    )


def critical_listing(criticals: Sequence[Mode]) -> Listing:
    return Listing(
        ["Critical", "Speed", "Whirl", "Damping ratio", "Log decrement"],
        [[str(n), f"{figure(m.rpm, 5)} rpm", *_character(m)] for n, m in enumerate(criticals, 1)],
    )


def advice_listing(found: Survey) -> Listing:
    rotor, modes = found.rotor, found.advice.modes
    rows = [["Read at", *(f"{each.reading_rpm:g} rpm" for each in modes)]]
    rows += [
        [f"Plane {p.name} reaches", *(f"{100 * abs(m.reach[i]):.0f} %" for m in modes)]
        for i, p in enumerate(rotor.planes)
    ]
    rows += [
        [f"Sensor {s.name} sees", *(_percent(m.sight[i]) for m in modes)]
        for i, s in enumerate(rotor.sensors)
    ]
    return Listing(["Mode at", *(f"{each.mode.rpm:.0f} rpm" for each in modes)], rows)


def advice_words(found: Survey) -> str:
    rotor, advice = found.rotor, found.advice
    if not advice.modes:
        return (
            f"There is no forward critical up to {found.max_rpm:g} rpm. Well below that, balance "
            "the rotor as a rigid one, in two planes far apart."
        )
    planes = listed(rotor.planes[index].name for index in sorted(advice.planes))
    sensors = listed(rotor.sensors[index].name for index in sorted(advice.sensors))
    speeds = listed(f"{each.reading_rpm:g}" for each in advice.modes)
    return (
        (f"Put weights in {planes}. " if planes else "Add the planes that can take weights. ")
        + (f"Read {sensors}" if sensors else "Add the sensors, and read them")
        + f" at {speeds} rpm. Trial runs, if you make any, are safe at {advice.trial_rpm:g} rpm."
    )


def set_listing(found: Survey, method: Planes) -> Listing:
    sets = found.weight_sets[method]
    return Listing(
        ["Plane", *(each.name for each in sets)],
        [
            [
                plane.name,
                *(
                    f"{abs(s.unbalances[i]):.3f} at {angle_text(degrees_of(s.unbalances[i]), 0)}°"
                    for s in sets
                ),
            ]
            for i, plane in enumerate(found.rotor.planes)
        ],
    )


def tuning_words(tuning: Tuning) -> str:
    supports = listed(f"{factor:.3f}" for factor in list(tuning.support_factors.values())[:8])
    words = f"Tuned: the shaft is {tuning.shaft_factor:.3f} times as stiff"
    words += f", and its supports {supports} times." if supports else "."
    if tuning.misfit is not None:
        words += f" It fits the coast-down to {figure(100 * tuning.misfit, 2)} %."
    return words


def peak_words(before: CoastDown, after: CoastDown) -> str:
    was, now = before.peak(), after.peak()
    way = "lower" if now < was else "higher"
    return (
        f"With the weights the peak is {100 * abs(1 - now / was):.0f} % {way}: {figure(1e6 * now)} "
        f"µm against {figure(1e6 * was)} µm, runout included."
    )


def tuning_listing(tuning: Tuning) -> Listing:
    measured = tuning.misfit is None
    return Listing(
        ["Critical", *["Measured"] * measured, "Before tuning", "Tuned", "Damping ratio"],
        [
            [
                str(n),
                *[f"{c.measured or 0:g} rpm"] * measured,
                f"{c.before:.1f} rpm",
                f"{c.after:.1f} rpm",
                _percent(c.damping_ratio),
            ]
            for n, c in enumerate(tuning.criticals, 1)
        ],
    )


def _character(mode: Mode) -> list[str]:
    decrement = f"{round(mode.log_decrement, 4) + 0:.4f}" + ", unstable" * mode.is_unstable
    return [mode.whirl.value, f"{round(100 * mode.damping_ratio, 2) + 0:.2f} %", decrement]


def _percent(share: float) -> str:
    percent = 100 * share
    return f"{figure(percent, 2)} %" if 0.0005 < abs(percent) < 10 else f"{round(percent)} %"
