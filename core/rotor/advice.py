"""Before the first run: which planes reach each mode, which sensors see it, and at what speed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from ..errors import Notice
from .assembly import Assembly, Jump, to_x_and_y
from .modes import Mode
from .parts import Rotor
from .steady import sensed

_LITTLE_REACH, _LITTLE_SIGHT = 0.1, 0.02


@dataclass(frozen=True)
class ModeAdvice:
    mode: Mode
    reach: Vectors
    """What unbalance in each plane does to it, against the best place on the shaft. It follows
    `core.angles`, so the mode feels `reach @ unbalances`."""
    sight: Reals
    """How much of its widest orbit each sensor sees."""
    reading_rpm: float
    """A speed at which it stands out, yet a small drift of speed does not change the reading."""


@dataclass(frozen=True)
class Advice:
    modes: tuple[ModeAdvice, ...]
    planes: tuple[int, ...]
    sensors: tuple[int, ...]
    """The fewest that tell the modes apart, best first."""
    trial_rpm: float | None
    """A speed for trial runs that is safely below the first critical."""
    warnings: tuple[Notice, ...]


def advise(rotor: Rotor, criticals: Sequence[Mode]) -> Advice:
    """For the forward ones of these criticals, which are those that unbalance drives."""
    forward = [mode for mode in criticals if mode.forward_share > 0]
    if not forward:
        return Advice((), (), (), None, ())
    reach, sight = participation(rotor, forward)
    modes = tuple(
        ModeAdvice(mode, own, np.abs(seen), _reading_rpm(mode, criticals))
        for mode, own, seen in zip(forward, reach, sight, strict=True)
    )
    evened = sight / (np.abs(sight).max(axis=1, keepdims=True, initial=0) + 1e-300)
    return Advice(
        modes,
        tuple(distinct(reach, _LITTLE_REACH)),
        tuple(distinct(evened, _LITTLE_REACH)),
        float(f"{0.65 * criticals[0].rpm:.2g}"),
        tuple(_warnings(rotor, modes, reach)),
    )


def participation(rotor: Rotor, modes: Sequence[Mode]) -> tuple[Vectors, Vectors]:
    """Each mode's reach from each plane and sight from each sensor, 1 at its best along the shaft.

    At a root, the response is the mode's shape times its adjoint, so one solve gives both.
    """
    along = np.linspace(0, rotor.length, 41).tolist()
    places = [plane.z for plane in rotor.planes] + along
    s = np.array([mode.root for mode in modes]) * (1 + 1e-10)
    spin = np.array([mode.rpm for mode in modes]) * (np.pi / 30)
    jumps = [
        Jump(z, load, np.outer([0, 0, 0, 1], np.ones(len(s)))) for load, z in enumerate(places)
    ]
    sensors, planes, rows = len(rotor.sensors), len(rotor.planes), np.arange(len(s))
    assembly = Assembly(rotor, [sensor.z for sensor in rotor.sensors] + along, places)
    whirls = assembly.deflections(s, spin, jumps, len(places))
    orbits = np.abs(whirls).sum(axis=2) / 2
    widest, best = np.unravel_index(orbits.reshape(len(s), -1).argmax(axis=1), orbits.shape[1:])
    forward = whirls[rows, widest, 0]
    reach = (forward[:, :planes] / forward[rows, best, None]).conj()
    readings = sensed(rotor, s, spin, to_x_and_y(whirls[:, :sensors]))
    return reach, readings[rows, :, best] / orbits[rows, widest, best, None]


def distinct(effects: Vectors, least: float) -> list[int]:
    """Columns, strongest first, for as long as each adds `least` of the first one's size."""
    rest, chosen = effects.astype(complex), []
    enough = least * np.linalg.norm(rest, axis=0).max(initial=0)
    while rest.size and (sizes := np.linalg.norm(rest, axis=0)).max() > enough:
        chosen.append(int(sizes.argmax()))
        unit = rest[:, chosen[-1]] / sizes.max()
        rest = rest - np.outer(unit, unit.conj() @ rest)
    return chosen


def _reading_rpm(mode: Mode, criticals: Sequence[Mode]) -> float:
    """Below the critical if another's peak is not in the way, so that it need not be passed."""
    margin = float(np.clip(2 * mode.damping_ratio, 0.1, 0.15))
    speeds = mode.rpm * (1 + margin * np.array([-1, -1.5, -2, 1, 1.5]))
    clearance = np.abs(speeds[:, None] / [each.rpm for each in criticals] - 1).min(axis=1)
    return float(f"{speeds[np.minimum(clearance, 0.06).argmax()]:.3g}")


def _warnings(rotor: Rotor, modes: Sequence[ModeAdvice], reach: Vectors) -> list[Notice]:
    warnings = []
    for each in modes:
        where = f"the mode at {each.mode.rpm:.0f} rpm"
        if rotor.planes and np.abs(each.reach).max() < _LITTLE_REACH:
            message = (
                f"Every plane lies near a node of {where}, so it would take very large weights. "
                "Add a plane where its shape swings widest."
            )
            warnings.append(Notice("mode-out-of-reach", message, {"rpm": each.mode.rpm}))
        if rotor.sensors and each.sight.max() < _LITTLE_SIGHT:
            message = (
                f"No sensor sees more than {100 * each.sight.max():.1g} % of {where}: the shaft "
                "may whirl widely while they read little. Add a probe where it swings widest."
            )
            warnings.append(Notice("mode-out-of-sight", message, {"rpm": each.mode.rpm}))
    if (
        rotor.planes
        and not warnings
        and (apart := len(distinct(reach, _LITTLE_REACH))) < len(modes)
    ):
        message = (
            f"The planes can balance only {apart} of these {len(modes)} modes at once. Add a "
            "plane, away from the others."
        )
        warnings.append(Notice("too-few-planes", message))
    return warnings
