"""All that a model says of a rotor at one speed and on the way to another."""

from contextlib import suppress
from dataclasses import dataclass

from ..arrays import Vectors
from ..errors import InputError, Notice, counted
from .advice import Advice, advise
from .criticals import crossing_modes
from .matching import beyond_tables
from .modal import Planes, WeightSet, weight_sets
from .modes import Mode, Progress, Spectrum, modes_at
from .parts import Rotor
from .steady import influence, response


@dataclass(frozen=True)
class Survey:
    rotor: Rotor
    max_rpm: float
    spectrum: Spectrum
    criticals: tuple[Mode, ...]
    damped_crossings: tuple[Mode, ...]
    """Modes that cross the speed with no peak."""
    influence: Vectors
    """(sensor, plane) at the spectrum's speed."""
    response: Vectors | None
    """To the rotor's own unbalance and bow, if it has any."""
    advice: Advice
    weight_sets: dict[Planes, list[WeightSet]]
    """By each method for which there are planes enough."""
    warnings: tuple[Notice, ...]


def survey(
    rotor: Rotor, rpm: float, max_rpm: float, modes: int = 6, progress: Progress | None = None
) -> Survey:
    spectrum = modes_at(rotor, rpm, modes)
    crossings = crossing_modes(rotor, max_rpm, progress)
    criticals = tuple(mode for mode in crossings if mode.resonates)
    advice, sets = advise(rotor, criticals), {}
    for method in Planes if advice.modes else ():
        with suppress(InputError):
            sets[method] = weight_sets(rotor, [each.mode for each in advice.modes], method)
    return Survey(
        rotor,
        max_rpm,
        spectrum,
        criticals,
        tuple(mode for mode in crossings if not mode.resonates),
        influence(rotor, [rpm])[0],
        response(rotor, [rpm])[0] if rotor.is_excited else None,
        advice,
        sets,
        (*_warnings(spectrum, modes), *beyond_tables(rotor, [rpm, *(m.rpm for m in criticals)])),
    )


def usual_top_rpm(rotor: Rotor, rpm: float) -> float:
    """Twice the running speed, and past the first mode, but within the bearings' tables."""
    lowest = [60 * mode.hz for mode in modes_at(rotor, rpm, 2).modes]
    top = max(2 * rpm, 1.3 * max(lowest, default=1000.0))
    return max(rpm, min(float(f"{top:.2g}"), rotor.tabulated_rpm[1]))


def _warnings(spectrum: Spectrum, wanted: int) -> list[Notice]:
    warnings = []
    if unstable := [mode for mode in spectrum.modes if mode.is_unstable]:
        worst = min(unstable, key=lambda mode: mode.damping_ratio)
        message = (
            f"At {spectrum.rpm:g} rpm the mode at {worst.hz:.4g} Hz grows by itself (logarithmic "
            f"decrement {worst.log_decrement:.2g}). No balancing cures that: run slower, or "
            "change the bearings."
        )
        warnings.append(Notice("unstable", message, {"hz": worst.hz}))
    elif any(root.real > 0 for root in spectrum.overdamped):
        message = (
            "The supports push the rotor away from its axis. Check the signs of their stiffness."
        )
        warnings.append(Notice("unstable", message))
    if spectrum.rigid:
        message = (
            "The supports leave the rotor free to drift or tilt. That motion, at 0 Hz, is not "
            "listed."
        )
        warnings.append(Notice("free-rotor", message))
    if len(spectrum.modes) < wanted:
        message = (
            f"Only {counted(len(spectrum.modes), 'mode')} can be listed: damping stops the higher "
            "ones."
        )
        warnings.append(Notice("fewer-modes", message))
    return warnings
