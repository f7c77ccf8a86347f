"""Whether the runs agree with each other, and if not, what best explains why.

Four explanations are weighed by their evidence: honest scatter, a slip in one reading, weights
counted the wrong way round, and a machine that does not repeat. Plain residuals would not do:
where a plane has two trial runs, leaving out either mends the fit. What singles out a slip is
that it spoils one number, so the amplitude or the phase still agrees with the other runs.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Reals, Vectors, term_variances
from .influence import freedom
from .observations import USUAL_READING_ERROR, Observations
from .regression import regress
from .solvers import least_squares

_SLIPS_A_JOB, _MOST_A_READING = 0.15, 0.02
_CHANCE_MIRRORED, _CHANCE_UNREPEATABLE = 0.04, 0.04
_MOST_HONEST_ERROR = 0.09
_SURE = 0.8
"""Nothing is said until honest scatter is less likely than one minus this."""
_MOST_SUSPECTS = 6
_IN_THE_RUNNING = 7.0
"""In log odds, how far behind the likeliest slip another is still looked into."""
_NEVER_REMOVED = 0.08
_DECIMAL_SLIPS = {10.0: 0.4, 0.1: 0.4, 100.0: 0.1, 0.01: 0.1}


@dataclass(frozen=True)
class Suspect:
    """A reading, by its row and column in the observations."""

    row: int
    column: int
    expected: complex
    rivals: tuple[int, ...]
    """Other rows whose reading at this point could nearly as well be the wrong one."""


@dataclass(frozen=True)
class Findings:
    suspects: tuple[Suspect, ...] = ()
    mirrored: bool = False
    scatter: float | None = None
    """The reading error that would explain the runs, where that is beyond a sound machine's."""


@dataclass(frozen=True)
class _Evidence:
    """Logarithms, with one entry or one layer for each size of reading error."""

    errors: Reals
    honest: Flags
    clean: Reals
    """With no slip."""
    slips: Reals
    """The odds of a slip in each reading, against none at its point."""
    expected: Vectors

    @property
    def at_points(self) -> Reals:
        return np.logaddexp(0, np.logaddexp.reduce(self.slips, axis=1))

    @property
    def whole(self) -> Reals:
        return self.clean + self.at_points.sum(axis=1)


def examine(seen: Observations, error: float | None) -> Findings:
    """What is wrong with the runs, if they hold more readings than the machine needs."""
    if freedom(seen) == 0:
        return Findings()
    evidence = _weigh(seen, error)
    mirror = _weigh(replace(seen, weights=seen.weights.conj()), error)
    for_mirror = _total(mirror.whole[mirror.honest]) + np.log(_CHANCE_MIRRORED)
    everything = np.logaddexp(_total(evidence.whole), for_mirror)
    if np.exp(_total(evidence.clean[evidence.honest]) - everything) > 1 - _SURE:
        return Findings()
    if for_mirror > _total(evidence.whole):
        return Findings(mirrored=True)
    suspects: list[Suspect] = []
    while _total(evidence.whole[evidence.honest]) > _total(evidence.clean[~evidence.honest]):
        suspects.append(suspect := _likeliest(evidence, seen))
        seen = seen.without(suspect.row, suspect.column)
        if freedom(seen) == 0:
            return Findings(tuple(suspects))
        evidence = _weigh(seen, error)
        if np.exp(_total(evidence.clean[evidence.honest]) - _total(evidence.whole)) > 1 - _SURE:
            return (
                Findings(tuple(suspects))
                if _are_few(suspects, seen)
                else _unrepeatable(seen, suspects, error)
            )
        if len(suspects) == _MOST_SUSPECTS:
            break
    return _unrepeatable(seen, suspects, error)


def _are_few(suspects: list[Suspect], seen: Observations) -> bool:
    """Slips are rare. If they use up most of what could be checked, the machine is to blame."""
    return len(suspects) == 1 or len(suspects) <= freedom(seen) / 2


def _unrepeatable(seen: Observations, suspects: list[Suspect], error: float | None) -> Findings:
    present = seen.present.copy()
    for suspect in suspects:
        present[suspect.row, suspect.column] = True
    evidence = _weigh(replace(seen, present=present), error)
    return Findings(
        scatter=float(
            evidence.errors[np.argmax(np.where(evidence.honest, -np.inf, evidence.clean))]
        )
    )


def _likeliest(evidence: _Evidence, seen: Observations) -> Suspect:
    layers = (evidence.whole[:, None] - evidence.at_points)[:, None, :] + evidence.slips
    chances = np.logaddexp.reduce(layers[evidence.honest], axis=0)
    column = int(
        np.argmax(np.logaddexp.reduce(chances, axis=0) + evidence.at_points.max(axis=0) / 1e9)
    )
    running = np.flatnonzero(chances[:, column] > chances[:, column].max() - _IN_THE_RUNNING)
    odds = np.array([_plausibility(seen.without(int(row), column), column) for row in running])
    chances[running, column] += odds - odds.min()
    row, *others = map(int, np.argsort(-chances[:, column]))
    rivals = tuple(
        other for other in others if chances[other, column] > chances[row, column] - np.log(5)
    )
    return Suspect(row, column, complex(evidence.expected[row, column]), rivals)


def _plausibility(seen: Observations, column: int) -> float:
    """Log odds for the machine that these readings imply, where the fit alone cannot choose.

    A machine's points vibrate about alike; and with more points than planes, a wrong reading left
    in gives a vibration that no unbalance would cause.
    """
    fit = regress(seen.design, seen.readings, seen.deviations(1.0), seen.present)
    levels = np.log(np.linalg.norm(fit.fitted[seen.measured] * seen.scales, axis=0) + 1e-30)
    apart = levels[column] - np.median(np.delete(levels, column)) if levels.size > 1 else 0.0
    initial, effects = fit.terms[:, 0] * seen.scales, fit.terms[:, 1:] * seen.scales[:, None]
    left = np.linalg.norm(initial + effects @ least_squares(initial, effects))
    share, spare = left / (np.linalg.norm(initial) or 1), max(0, len(effects) - effects.shape[1])
    return float(-spare * np.log(share**2 + _NEVER_REMOVED**2) - 2 * np.log1p(apart**2))


def _weigh(seen: Observations, stated: float | None) -> _Evidence:
    errors, honest, prior = _error_sizes(stated)
    base = stated or USUAL_READING_ERROR
    deviations = seen.deviations(base)
    fit = regress(seen.design, seen.readings, deviations, seen.present)
    scales = (errors / base)[:, None, None] ** 2
    sizes = np.sqrt(term_variances(fit.covariance))
    volume = (
        np.linalg.slogdet(fit.covariance / sizes[:, :, None] / sizes[:, None, :])[1].sum()
        + 2 * np.log(sizes).sum()
    )
    clean = (
        prior + volume - (freedom(seen) * np.log(scales) + fit.misfit.sum() / scales).ravel() / 2
    )

    # What the other readings say of each one, from the one fit.
    checked = seen.present & (fit.leverage < 1 - 1e-7)
    rest = np.where(checked, 1 - fit.leverage, 1.0)
    expected = seen.readings - (seen.readings - fit.fitted) / rest
    others_variance = deviations**2 * (1 - rest) / rest
    agreeing = _normal(seen.readings - expected, scales * (others_variance + deviations**2))
    variance = scales * (others_variance + seen.deviations(base, expected) ** 2)
    runout = seen.runout * seen.measured[:, None]
    slipping = _slip_density(seen.readings + runout, expected + runout, variance, deviations / base)
    # A slip that implies a reading far above all the point's others explains nothing.
    largest = np.abs(seen.readings * seen.present).max(axis=0) + 1e-300
    far = np.log1p((np.minimum(np.abs(expected), 1e6 * largest) / (12 * largest)) ** 4)
    rate = np.log(min(_MOST_A_READING, _SLIPS_A_JOB / checked.sum()))
    slips = np.where(checked, rate + slipping - agreeing - far, -np.inf)
    return _Evidence(errors, honest, clean, slips, expected)


def _error_sizes(stated: float | None) -> tuple[Reals, Flags, Reals]:
    """Sizes of reading error, which of them a sound machine has, and the log chance of each."""
    if stated:
        honest, centre, width = stated * np.geomspace(0.6, 1.8, 7), stated, 0.15
        wild = np.geomspace(2.2 * stated, max(0.8, 6 * stated), 12)
    else:
        honest, centre, width = np.geomspace(0.012, _MOST_HONEST_ERROR, 12), 0.032, 0.6
        wild = np.geomspace(1.25 * _MOST_HONEST_ERROR, 0.8, 10)
    weights = np.exp(-((np.log(honest / centre) / width) ** 2) / 2)
    prior = np.r_[weights / weights.sum(), np.full(wild.size, _CHANCE_UNREPEATABLE / wild.size)]
    return np.r_[honest, wild], np.arange(prior.size) < honest.size, np.log(prior)


def _slip_density(read: Vectors, expected: Vectors, variance: Reals, size: Reals) -> Reals:
    """The log density of what was `read`, given a slip. `size` is its amplitude, kept off zero."""
    amplitude, true = np.abs(read), np.abs(expected)
    wrong_phase = (
        _normal(amplitude - true, variance) - np.log1p(2 * np.pi * amplitude * true / variance) / 2
    )
    anything = -np.log(2 * np.pi * 8 * size**2) + np.zeros_like(variance)
    sharpness = true**2 / variance
    right_phase = (
        sharpness * (np.cos(np.angle(read) - np.angle(expected)) - 1)
        + np.log1p(2 * np.pi * sharpness) / 2
    )
    kinds = [
        (0.35, wrong_phase),
        (0.05, _normal(read + expected, variance)),
        (0.04, _normal(read.conj() - expected, variance)),
        (0.12, anything + right_phase),
        (0.08, anything),
        *(
            (0.36 * share / factor**2, _normal(read / factor - expected, variance))
            for factor, share in _DECIMAL_SLIPS.items()
        ),
    ]
    return np.logaddexp.reduce([np.log(chance) + density for chance, density in kinds], axis=0)


def _normal(miss: Vectors, variance: Reals) -> Reals:
    """The log density of a round scatter with this variance in each part."""
    return -(np.abs(miss) ** 2) / (2 * variance) - np.log(2 * np.pi * variance)


def _total(logs: Reals) -> float:
    return float(np.logaddexp.reduce(logs))
