"""A coast-down, and tuning a model to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Reals, Vectors, column_norms
from ..balancing import Job
from ..balancing.observations import observe
from ..errors import InputError, Notice, counted
from ..signal.runup import RunUp
from ..units import Quantity, Unit, integrate, rad_per_s
from .adjustment import COMMON, DRAG, Adjustable, Belief
from .matching import probes_for, require_phases, speed_of
from .modes import Progress
from .parts import Rotor
from .steady import from_the_pulse, influence
from .sweep_rate import steadied
from .tuning import TunedCritical, Tuning, doubts, fit, forward_criticals

_FEWEST_SPEEDS, _MOST_SPEEDS = 5, 120
_READING_ERROR, _FLOOR = 0.03, 0.004
_POOR_FIT, _LOOSE_SCALE = 0.2, 0.08


@dataclass(frozen=True)
class CoastDown:
    """Displacements in metres, as (speed, sensor), by rising speed. A missing one is NaN."""

    rpm: Reals
    sensors: tuple[str, ...]
    readings: Vectors
    simulated: bool = False

    @staticmethod
    def of_sweep(sweep: RunUp, names: Sequence[str], units: Sequence[Unit]) -> "CoastDown":
        """The widest leg of a recording whose channels are in these `units` of motion."""
        legs = sweep.legs or [np.arange(len(sweep.rpm))]
        # Of two legs alike the falling one is better: no drive shakes it, and it is slower.
        leg = max(
            legs,
            key=lambda at: (
                np.ptp(sweep.rpm[at]) * (1.2 if sweep.rpm[at[0]] > sweep.rpm[at[-1]] else 1)
            ),
        )
        rpm, si = sweep.rpm[leg], sweep.vectors[:, leg].T * [unit.si for unit in units]
        return _ordered(names, *steadied(sweep.time[leg], rpm, _in_metres(rpm, names, si, units)))

    @staticmethod
    def of_job(job: Job) -> "CoastDown":
        """Its first run, whose conditions are speeds."""
        if not job.measured:
            raise InputError("There are no readings. Give a row for each speed.")
        seen = observe(job)
        require_phases(job)
        bare = seen.measured & (seen.weights == job.weights_as_found()).all(axis=1)
        counts = seen.present[bare].sum(axis=0)
        readings = np.where(counts, seen.readings[bare].sum(axis=0) / np.maximum(counts, 1), np.nan)
        rpm = np.array([speed_of(job, condition) for condition in job.conditions])
        names, units = zip(*((s.name, s.unit) for s in job.sensors), strict=True)
        return _ordered(names, rpm, _in_metres(rpm, names, readings.reshape(len(rpm), -1), units))

    def at(self, rpm: Reals) -> Vectors:
        """Interpolated between the speeds at which each sensor was read."""
        read = np.isfinite(self.readings).T
        return np.array(
            [
                np.interp(rpm, self.rpm[at], own[at])
                for own, at in zip(self.readings.T, read, strict=True)
            ]
        ).T

    def peak(self, slowest: float = 0.0, fastest: float = np.inf) -> float:
        """The largest amplitude between two speeds."""
        within = (slowest <= self.rpm) & (self.rpm <= fastest)
        return float(np.nan_to_num(np.abs(self.readings[within])).max(initial=0))


class _Sweep:
    """A coast-down, made ready to be explained by unbalance along the shaft and by runout."""

    def __init__(self, rotor: Rotor, coast: CoastDown) -> None:
        self.rpm, readings = _thinned(coast)
        self.readings, self.read = np.nan_to_num(readings), np.isfinite(readings)
        self._probes, sizes = probes_for(rotor, coast.sensors), np.abs(self.readings)
        floors = _FLOOR * (sizes.max(axis=0) + 0.1 * sizes.max()) + 1e-15
        self._deviations = np.hypot(_READING_ERROR * sizes, floors)
        # Unbalance may sit anywhere, but what lies outside the planes is thought less likely.
        self._places = [p.z for p in rotor.planes] + np.linspace(0, rotor.length, 5).tolist()
        self._reluctance = np.repeat([3e-3, 3e-2, 0], [len(rotor.planes), 5, len(self._probes)])

    def effects(self, rotor: Rotor, rpm: Reals) -> Vectors:
        """Of each unbalance and then each runout, as (speed, sensor, cause)."""
        count = len(self._probes)
        effects = influence(replace(rotor, sensors=self._probes), rpm, self._places)
        runout = np.broadcast_to(np.eye(count), (len(rpm), count, count))
        return np.concatenate([effects * from_the_pulse(rotor), runout], axis=2)

    def explained(self, rotor: Rotor) -> tuple[Vectors, Vectors]:
        """What is left over, in standard deviations, and the amount of each cause."""
        rows = (self.effects(rotor, self.rpm) / self._deviations[..., None])[self.read]
        scales, places = column_norms(rows), slice(len(self._places))
        scales[places] = scales[places].max()
        rows = np.vstack([rows / scales, np.diag(self._reluctance)])
        wanted = np.r_[(self.readings / self._deviations)[self.read], 0 * self._reluctance]
        amounts = np.linalg.lstsq(rows, wanted)[0]
        return rows @ amounts - wanted, amounts / scales

    @property
    def peak_spin(self) -> float:
        return rad_per_s(float(self.rpm[np.abs(self.readings).max(axis=1).argmax()]))

    def rough_steps(self, family: Adjustable) -> Reals:
        """The best of many stiffnesses: a search from one would stop beside a narrow peak."""
        tries = np.zeros((49, len(family.spreads)))
        tries[:, COMMON], tries[:, DRAG] = (
            np.linspace(-0.72, 0.72, 49) / family.spreads[COMMON],
            0.5,
        )
        return min(
            tries,
            key=lambda steps: np.linalg.norm(
                np.r_[self.explained(family.adjusted(steps))[0], steps]
            ),
        )


def rough_causes(rotor: Rotor, coast: CoastDown) -> Vectors:
    """For a model that is not tuned. With its peak misplaced, no unbalance would fit best."""
    sweep = _Sweep(rotor, coast)
    family = Adjustable(rotor, sweep.peak_spin)
    return sweep.explained(family.adjusted(sweep.rough_steps(family)))[1]


def fitted_to(
    rotor: Rotor, coast: CoastDown, rpm: Reals, causes: Vectors | None = None
) -> tuple[Vectors, Vectors]:
    """The model's readings at `rpm`, and their `causes`: by default those that fit best."""
    sweep = _Sweep(rotor, coast)
    causes = sweep.explained(rotor)[1] if causes is None else causes
    return sweep.effects(rotor, rpm) @ causes, causes


def tune_to_coast_down(rotor: Rotor, coast: CoastDown, progress: Progress | None = None) -> Tuning:
    """Fit stiffness and damping, with the unbalance and each sensor's runout unknown too."""
    if len(coast.rpm) < _FEWEST_SPEEDS or coast.rpm[-1] < 1.1 * coast.rpm[0] or not coast.peak():
        raise InputError(
            f"Tuning needs readings at {_FEWEST_SPEEDS} or more speeds, through a critical. This "
            f"has {counted(len(coast.rpm), 'speed')}, from {coast.rpm[0]:.0f} to "
            f"{coast.rpm[-1]:.0f} rpm."
        )
    sweep = _Sweep(rotor, coast)
    rpm, readings, read = sweep.rpm, sweep.readings, sweep.read
    family = Adjustable(rotor, sweep.peak_spin)

    def misfits(steps: Reals) -> Reals:
        return sweep.explained(family.adjusted(steps))[0].view(float)

    start = sweep.rough_steps(family)
    belief = fit(family, misfits, start, True, progress)
    errors, amounts = sweep.explained(belief.rotor)
    fitted = sweep.effects(belief.rotor, rpm) @ amounts
    spare = max(1, read.sum() - len(rotor.planes) - len(coast.sensors) - len(start) / 2)
    excess = max(1.0, float(np.linalg.norm(errors) / np.sqrt(2 * spare)))
    lengths = np.linalg.norm(belief.axes, axis=1, keepdims=True)
    belief = replace(belief, axes=belief.axes * np.minimum(excess, 1 / lengths))
    misfit = float(np.linalg.norm((fitted - readings)[read]) / np.linalg.norm(readings))
    after = forward_criticals(belief.rotor, float(rpm[-1]))
    before = [mode.rpm for mode in forward_criticals(rotor, 2.5 * float(rpm[-1]))]
    criticals = tuple(
        TunedCritical(None, was, mode.rpm, mode.damping_ratio)
        for was, mode in zip(before, after, strict=False)
        if mode.rpm >= rpm[0]
    )
    tuning = Tuning(belief, criticals, misfit=misfit)
    return replace(
        tuning,
        warnings=(
            *doubts(tuning),
            *_fit_warnings(misfit, bool(criticals)),
            *_unknown_scale(belief, sweep),
        ),
    )


def _in_metres(rpm: Reals, names: Sequence[str], si: Vectors, units: Sequence[Unit]) -> Vectors:
    for name, unit in zip(names, units, strict=True):
        if not unit.quantity.is_motion:
            raise InputError(f'"{name}" is in {unit.label}. Tuning needs a unit of motion.')
    factors = [
        [integrate(1, u.quantity, Quantity.DISPLACEMENT, speed) for u in units] for speed in rpm
    ]
    return si * np.array(factors)


def _ordered(names: Sequence[str], rpm: Reals, metres: Vectors) -> CoastDown:
    order, read = np.argsort(rpm), np.asarray(np.isfinite(metres).any(axis=0))
    kept = tuple(name for name, was in zip(names, read, strict=True) if was)
    return CoastDown(rpm[order], kept, metres[order][:, read])


def _thinned(coast: CoastDown) -> tuple[Reals, Vectors]:
    """Neighbouring speeds averaged, in groups that are narrower where the readings move fast."""
    if len(coast.rpm) <= _MOST_SPEEDS:
        return coast.rpm, coast.readings
    readings = coast.at(coast.rpm)
    width = max(1, len(coast.rpm) // (2 * _MOST_SPEEDS))
    moves = np.linalg.norm(readings[width:] - readings[:-width], axis=1)
    moves = np.pad(moves, (width // 2, width - width // 2), mode="edge")
    along = np.cumsum(moves / (moves.sum() or 1) + np.gradient(coast.rpm) / np.ptp(coast.rpm))
    starts = np.unique(np.searchsorted(along, np.linspace(0, along[-1], _MOST_SPEEDS + 1)[:-1]))
    counts = np.diff(starts, append=len(along))
    return np.add.reduceat(coast.rpm, starts) / counts, np.add.reduceat(readings, starts) / counts[
        :, None
    ]


def _unknown_scale(belief: Belief, sweep: _Sweep) -> list[Notice]:
    """A sensor on a stiff bearing reads force over stiffness, and no curve tells the two apart."""
    sensors = sweep.readings.shape[1]
    logs = [
        np.log(np.median(np.abs(sweep.effects(rotor, sweep.rpm)[..., :-sensors])) + 1e-300)
        for rotor in belief.variants()
    ]
    doubt = float(np.linalg.norm(np.subtract(*np.split(np.array(logs), 2))) / 2)
    if doubt < _LOOSE_SCALE:
        return []
    message = (
        "These sensors see mostly the supports' own give, which a coast-down cannot fix, so the "
        f"weights may be about {100 * doubt:.0f} % too large or small. A check run will correct "
        "that, and a probe along the shaft would avoid it."
    )
    return [Notice("model-uncertain", message)]


def _fit_warnings(misfit: float, has_critical: bool) -> list[Notice]:
    warnings = []
    if misfit > _POOR_FIT:
        message = (
            f"The tuned model still misses the coast-down by {100 * misfit:.0f} %. Check the "
            "sensors' places, directions and units, and coast more slowly through a sharp peak."
        )
        warnings.append(Notice("model-mismatch", message))
    if not has_critical:
        message = (
            "The coast-down passes no critical speed, so it says little about stiffness and "
            "nothing about damping. Start it above the first critical, if that is safe."
        )
        warnings.append(Notice("no-critical-passed", message))
    return warnings
