"""When a live reading has settled enough to be kept."""

from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from .block import Block
from .inputs import UNUSABLE
from .meter import Live, Meter
from .reading import Reading
from .survey import Survey, survey

SECONDS = 3.0
_LONGEST_AVERAGE, _PATIENCE = 12.0, 60.0
_SURE_ENOUGH = 0.02
"""The largest 95 % radius, as a share of the largest amplitude, that needs no longer average."""
_SPEED_TOLERANCE = 0.1
_TRY_EVERY = 0.5


@dataclass(frozen=True)
class Capture:
    """A capture under way, or its outcome: a `reading` with its `samples`, or an `error`."""

    progress: float = 0.0
    waiting_for: str = "Waiting for samples"
    reading: Reading | None = None
    samples: Block | None = None
    survey: Survey | None = None
    error: str = ""

    @property
    def is_over(self) -> bool:
        return bool(self.reading or self.error)


class Settling:
    """Follows the live state from `started` on, until speed and vector have both settled."""

    def __init__(self, rpm: float | None, started: float, longest_stretch: float) -> None:
        self.started = started
        self._rpm, self._most = rpm, 0.6 * longest_stretch
        self._tried, self._status = -np.inf, Capture()

    def advance(self, meter: Meter, live: Live, at_once: bool) -> Capture:
        fresh = live.time - self.started
        needed = min(meter.seconds_needed(SECONDS), self._most)
        steady = max(0.0, min(live.steady_seconds, fresh))
        try:
            if at_once and fresh > meter.seconds_needed(0) / 3:
                return _surveyed(
                    _kept(meter, min(fresh, max(needed, min(steady, _LONGEST_AVERAGE)))),
                    meter,
                    fresh,
                )
            if live.reading is None:
                return Capture(0.0, "Waiting for the shaft to turn")
            if self._rpm and abs(live.reading.rpm / self._rpm - 1) > _SPEED_TOLERANCE:
                return Capture(0.0, f"Waiting for {self._rpm:.0f} rpm")
            if live.steady_seconds < min(0.6, needed / 2):
                return Capture(0.0, "Waiting for a steady speed")
            if steady < needed:
                self._status = Capture(0.7 * steady / needed, "Averaging")
            elif live.time - self._tried >= _TRY_EVERY:
                self._tried, self._status = (
                    live.time,
                    _surveyed(self._judged(meter, steady, needed), meter, fresh),
                )
        except InputError as error:
            return Capture(error=error.sentence)
        return self._status

    def _judged(self, meter: Meter, steady: float, needed: float) -> Capture:
        longest = min(max(_LONGEST_AVERAGE, needed), self._most)
        kept = _kept(meter, min(steady, longest))
        if (reading := kept.reading) is None or steady >= min(_PATIENCE, self._most):
            return kept
        for warning in reading.warnings:
            if warning.code == "drifting":
                return Capture(
                    0.7, f"Still drifting by {float(str(warning.details['percent'])):.0f} %"
                )
        doubt = float(reading.radius_95.max() / (np.abs(reading.vectors).max() or 1))
        if doubt <= _SURE_ENOUGH or steady >= longest:
            return kept
        progress = max((_SURE_ENOUGH / doubt) ** 2, steady / longest)
        return Capture(0.7 + 0.3 * progress, f"Settling: ± {min(100 * doubt, 99):.0f} % so far")


def _kept(meter: Meter, seconds: float) -> Capture:
    samples = meter.recent(seconds)
    reading = meter.read(samples)
    if any(warning.code == "no-index" for warning in reading.warnings):
        return Capture(error=next(w.message for w in reading.warnings if w.code == "no-index"))
    return Capture(1.0, "", reading, samples)


def _surveyed(capture: Capture, meter: Meter, seconds: float) -> Capture:
    """What came since the capture was asked for may hold the run-up."""
    if capture.samples is None:
        return capture
    return replace(capture, survey=survey(capture.samples, meter.recent(seconds), meter.tachometer))


def unusable(reading: Reading, channels: list[int]) -> str:
    """Why these channels, from 0, cannot be used; empty if they can."""
    return " ".join(
        warning.message
        for warning in reading.warnings
        if warning.code in UNUSABLE
        and warning.details["channel"] in [channel + 1 for channel in channels]
    )
