"""From tachometer edges to whole revolutions that can be trusted, and the angle within them."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Indices, Reals
from ..errors import InputError, counted
from .pulse_train import index_pulses, mend, neighbours_median, without_echo
from .tachometer import Edge, Pulses, Tachometer, candidate_pulses, is_plain_noise

FEWEST_REVOLUTIONS = 3
_PERIOD_TOLERANCE = 0.06
_LEAST_REGULAR = 0.6
_SURELY_PERIODIC = 7
_FEWEST_SAMPLES_A_TURN = 4


@dataclass(frozen=True)
class Revolutions:
    """Revolution k runs from `marks[k]` to `marks[k + 1]`; only the `regular` ones are used."""

    marks: Reals
    regular: Flags
    edge: Edge
    mended: tuple[float, ...] = ()
    """When pulses were missed or stray ones came, and the count went on regardless."""
    indexed: bool = True
    """False for an encoder with no index, whose turns start at whichever pulse came first."""

    @property
    def periods(self) -> Reals:
        return np.diff(self.marks)

    @property
    def rpm(self) -> float:
        return float(60 / self.periods[self.regular].mean())

    def turns(self, time: Reals) -> Reals:
        """Shaft angle at each time, in turns from the first mark."""
        periods = self.periods
        index = np.clip(np.searchsorted(self.marks, time, "right") - 1, 0, periods.size - 1)
        part = (time - self.marks[index]) / periods[index]
        # While the speed changes the angle is a parabola, bent as the neighbours' periods differ.
        bend = np.zeros(periods.size)
        usable = self.regular[:-2] & self.regular[1:-1] & self.regular[2:]
        bend[1:-1] = usable * (periods[2:] - periods[:-2]) / (4 * periods[1:-1])
        return index + part + bend[index] * part * (1 - part)


def find_revolutions(time: Reals, signal: Reals, tachometer: Tachometer) -> Revolutions:
    """The shaft's revolutions, or an InputError that says what is wrong with the tachometer."""
    if time.size < 2:
        raise InputError("there are too few samples to find a revolution. Record for longer.")
    if (
        is_plain_noise(signal)
        and is_plain_noise(signal[:8192])
        and np.ptp(signal) < 12 * signal[-8192:].std()
    ):
        raise InputError(
            "the tachometer gives only noise. Check that it is the right channel, that the "
            "pickup sees the mark, and that the shaft is turning."
        )
    step = float(np.median(np.diff(time[:2000])))
    if step <= 0:
        raise InputError("most samples have the same time. Give their true rate.")
    best: tuple[float, Revolutions] | None = None
    most, refusal = 0, None
    for pulses in candidate_pulses(time, signal, tachometer):
        most = max(most, pulses.times.size)
        if pulses.times.size <= FEWEST_REVOLUTIONS * tachometer.pulses:
            continue
        try:
            turns = _from_pulses(pulses, tachometer.pulses, time, step)
        except InputError as error:
            refusal = refusal or error
            continue
        covered = float(turns.periods[turns.regular].sum() / (time[-1] - time[0]))
        if turns.regular.sum() < _SURELY_PERIODIC and not (turns.regular.all() and covered > 0.3):
            continue  # among enough noise, a few pulses are always evenly spaced
        flaws = _flaws(turns, step)
        # A tall index seen alone would pass for all of an encoder's pulses, at too low a speed.
        worth = covered / (1 + flaws) * (turns.regular.sum() if tachometer.pulses > 1 else 1)
        if best is None or worth > 1.02 * best[0]:
            best = worth, turns
        if covered > 0.8 and flaws < 0.02 and tachometer.pulses == 1:
            break
    if best:
        return best[1]
    if refusal is None and most > FEWEST_REVOLUTIONS * tachometer.pulses:
        refusal = InputError(
            "the tachometer's pulses are too few and irregular to tell from noise. Check that it "
            "sees the mark."
        )
    found = f"only {counted(most, 'pulse')}" if most else "no pulses"
    raise refusal or InputError(
        f"the tachometer gives {found}, and {FEWEST_REVOLUTIONS} whole revolutions are "
        "needed. Check that it is the right channel, that the pickup sees the mark, and that "
        "the shaft is turning."
    )


def _flaws(turns: Revolutions, step: float) -> float:
    """Mended pulses and unsteady edges, as a share: noise that a better threshold would avoid."""
    periods = turns.periods[turns.regular]
    jitter = float(np.median(np.abs(np.diff(periods, 2)))) if periods.size > 4 else 0.0
    return 0.5 * len(turns.mended) / periods.size + 10 * max(0.0, jitter - 1.2 * step) / float(
        np.median(periods)
    )


def _from_pulses(pulses: Pulses, per_turn: int, time: Reals, step: float) -> Revolutions:
    times, mended = pulses.times, ()
    if per_turn == 1:
        pulses = without_echo(pulses, step)
        times = pulses.times
    elif (index := index_pulses(pulses, per_turn, step)) is not None:
        pulses, times, per_turn = index, index.times, 1
    regular = _regular(times, step)
    if not regular.all() and (whole := mend(pulses, step)):
        now_regular = _regular(whole[0], step)
        if np.diff(whole[0])[now_regular].sum() > np.diff(times)[regular].sum():
            (times, mended), regular = whole, now_regular
    regular &= _unbroken(times, time, step)
    count = (times.size - 1) // per_turn
    whole_turns = np.asarray(regular[: count * per_turn].reshape(count, per_turn).all(axis=1))
    first_fault = float(times[1:][~regular][0]) if not regular.all() else 0.0
    if regular.mean() < _LEAST_REGULAR or whole_turns.sum() < FEWEST_REVOLUTIONS:
        raise InputError(
            f"the tachometer's pulses are irregular: {int((~regular).sum())} of {regular.size} "
            f"come too early or too late, the first at {first_fault:.3f} s. Check that "
            "it is the right channel, clean the mark and cover other shiny spots."
        )
    if per_turn > 1 and not whole_turns.all():
        # Past a miscount nothing says which pulse began the turn, so the phase would jump.
        whole_turns[np.argmin(whole_turns) :] = False
        if whole_turns.sum() < FEWEST_REVOLUTIONS:
            raise InputError(
                f"the pulse count is lost at {first_fault:.3f} s, and with "
                f"{per_turn} pulses a turn the angle is lost with it. Record again."
            )
    marks = times[: count * per_turn + 1 : per_turn].copy()
    if np.median(np.diff(times)) < _FEWEST_SAMPLES_A_TURN * step and (
        per_turn == 1 or regular.mean() < 0.99
    ):
        raise InputError(
            f"the tachometer's pulses are under {_FEWEST_SAMPLES_A_TURN} samples apart: it "
            "carries noise, or the sample rate is too low for this speed."
        )
    for start, stop in stretches(whole_turns):
        marks[start : stop + 1] = _smoothed(marks[start : stop + 1], step)
    return Revolutions(marks, whole_turns, pulses.edge, mended, indexed=per_turn == 1)


def stretches(flags: Flags) -> Indices:
    """Start and stop of each unbroken stretch of True, one pair a row."""
    return np.flatnonzero(np.diff(np.r_[False, flags, False])).reshape(-1, 2)


def _regular(times: Reals, step: float) -> Flags:
    """Periods that match their neighbours'. A missed or stray pulse, or lost samples, don't."""
    periods = np.diff(times)
    growth = np.diff(np.log(np.maximum(periods, step / 10)))
    if (
        np.abs(growth).max() < 0.25
        and np.abs(np.diff(growth)).max(initial=0) < _PERIOD_TOLERANCE / 2
    ):
        return np.ones(periods.size, dtype=bool)  # a smooth run-up, however steep
    usual = neighbours_median(periods, min(4, periods.size - 1))
    return np.abs(periods - usual) <= _PERIOD_TOLERANCE * usual + np.minimum(1.1 * step, usual / 4)


def _unbroken(times: Reals, time: Reals, step: float) -> Flags:
    """Periods in which the time column has no hole wide enough to hide part of the wave."""
    intervals = np.diff(time)
    holes = np.flatnonzero(intervals > 4 * step)
    periods = np.diff(times)
    holes = holes[intervals[holes] > np.median(periods) / 8]
    opened = np.searchsorted(time[holes], times[1:], "right")
    closed = np.searchsorted(time[holes + 1], times[:-1], "left")
    return opened == closed


def _smoothed(marks: Reals, step: float) -> Reals:
    """Marks with the sampling jitter taken out: a sharp edge is located to one sample only.

    A parabola is fitted around each mark, over the widest window that moves the marks no further
    than that jitter does, so that real changes of speed are kept.
    """
    jitter = step / np.sqrt(12)
    for width in (33, 17, 9, 5):
        if width > marks.size:
            continue
        half = width // 2
        basis = np.vander(np.linspace(-1, 1, width), 3)
        fit = basis @ np.linalg.pinv(basis)
        from_first = marks - marks[0]
        smooth = np.r_[
            fit[:half] @ from_first[:width],
            np.correlate(from_first, fit[half], "valid"),
            fit[half + 1 :] @ from_first[-width:],
        ]
        moved = smooth - from_first
        if moved.std() <= 1.1 * jitter and np.abs(moved).max() <= step:
            return smooth + marks[0]
    return marks
