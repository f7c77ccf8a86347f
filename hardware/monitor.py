"""The measuring thread: it consumes every block, and keeps the latest state for the screen."""

import logging
import threading
from collections import deque
from dataclasses import dataclass

from ..core.arrays import Vectors
from ..core.errors import InputError
from ..core.signal import Block, Reading, Tachometer
from ..core.signal.meter import Live, Meter
from .acquisition import Acquisition
from .source import Source, SourceInfo

CAPTURE_SECONDS = 3.0
_LOOK_SECONDS = 0.1
_TRAIL_LOOKS = 150
_SETTLING_SECONDS = 0.7
_SPEED_TOLERANCE = 0.1

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Capture:
    """A capture under way, or its outcome: a `reading` or an `error`."""

    progress: float = 0.0
    waiting_for: str = "Waiting for samples"
    reading: Reading | None = None
    error: str = ""


@dataclass(frozen=True)
class MonitorState:
    live: Live | None = None
    trail: tuple[tuple[float, Vectors], ...] = ()
    """Recent speeds and vectors, oldest first."""


@dataclass
class _Request:
    rpm: float | None
    started: float | None = None
    now: bool = False
    status: Capture = Capture()


class Monitor:
    """Any thread may call this; none of its methods waits on the source but `join`."""

    def __init__(self, source: Source, tachometer: Tachometer | None = None) -> None:
        self.source = source
        self.tachometer = tachometer or Tachometer()
        self.stated_rpm: float | None = None
        self.state = MonitorState()
        self._acquisition = Acquisition(source)
        self._thread = threading.Thread(target=self._run, name="measurement", daemon=True)
        self._request: _Request | None = None
        self._fault = ""
        self._trail_is_stale = False

    @property
    def info(self) -> SourceInfo | None:
        return self._acquisition.info

    @property
    def failure(self) -> str:
        return self._acquisition.failure or self._fault

    @property
    def capture(self) -> Capture | None:
        if (request := self._request) and self.failure and not request.status.reading:
            return Capture(error=self.failure)
        return request.status if request else None

    def start(self, after: "Monitor | None" = None) -> None:
        self._acquisition.start(after._acquisition if after else None)
        self._thread.start()

    def stop(self) -> None:
        self._acquisition.stop()

    def join(self, timeout: float | None = None) -> None:
        self._acquisition.join(timeout)
        self._thread.join(timeout)

    def start_capture(self, rpm: float | None = None) -> None:
        """Take a reading once the speed is steady, and near `rpm` if that is given."""
        self._request = _Request(rpm)

    def capture_now(self) -> None:
        """End the capture with the samples that it has, steady or not."""
        if request := self._request:
            request.now = True

    def clear_trail(self) -> None:
        """The pickups have moved, so their trails are of other points."""
        self._trail_is_stale = True

    def end_capture(self) -> None:
        self._request = None

    def _run(self) -> None:
        try:
            self._measure()
        except Exception as error:
            _log.exception("Measurement failed")
            self._fault = f"Measurement stopped unexpectedly ({error}). Reconnect to go on."
            self.stop()

    def _measure(self) -> None:
        meter: Meter | None = None
        trail: deque[tuple[float, Vectors]] = deque(maxlen=_TRAIL_LOOKS)
        looked = quiet_until = float("-inf")
        while (block := self._acquisition.take()) and self.info:
            meter = meter or Meter(self.tachometer, self.info.delays)
            meter.tachometer, meter.stated_rpm = self.tachometer, self.stated_rpm
            meter.add(block)
            if abs(block.time[-1] - looked) < 0.99 * _LOOK_SECONDS:
                continue
            looked = float(block.time[-1])
            live = meter.look()
            if self._trail_is_stale:
                self._trail_is_stale = False
                trail.clear()
                quiet_until = live.time + _SETTLING_SECONDS
            if live.reading and live.time >= quiet_until:
                trail.append((live.reading.rpm, live.reading.vectors))
            elif trail:
                trail.popleft()
            self.state = MonitorState(live, tuple(trail))
            if (request := self._request) and not (request.status.reading or request.status.error):
                request.status = self._advance(request, meter, live, block, self.info)

    def _advance(
        self, request: _Request, meter: Meter, live: Live, block: Block, info: SourceInfo
    ) -> Capture:
        if request.started is None:
            # What is still in the buffer was sampled before the request: a pickup was being moved.
            backlog = self._acquisition.backlog + 2
            request.started = live.time + backlog * block.time.size / info.rate_hz
        fresh = live.time - request.started
        needed = min(meter.seconds_needed(CAPTURE_SECONDS), 0.6 * info.longest_stretch)
        steady = max(0.0, min(live.steady_seconds, fresh))
        off_speed = (
            live.reading
            and request.rpm
            and abs(live.reading.rpm / request.rpm - 1) > _SPEED_TOLERANCE
        )
        if (request.now and fresh > meter.seconds_needed(0) / 3) or (
            steady >= needed and not off_speed
        ):
            try:
                return Capture(1.0, "", meter.capture(min(fresh, needed)))
            except InputError as error:
                return Capture(error=error.sentence)
        if live.reading is None:
            return Capture(0.0, "Waiting for the shaft to turn")
        if off_speed:
            return Capture(0.0, f"Waiting for {request.rpm:.0f} rpm")
        if live.steady_seconds < min(0.6, needed / 2):
            return Capture(0.0, "Waiting for a steady speed")
        return Capture(steady / needed, "Averaging")
