"""The measuring thread: it consumes every block, and keeps the latest state for the screen."""

import logging
import threading
import time
from collections import deque
from dataclasses import dataclass, field

from ..core.arrays import Vectors
from ..core.signal import Block, Tachometer
from ..core.signal.capture import Capture, Settling
from ..core.signal.meter import Live, Meter
from .acquisition import Acquisition
from .source import Source, SourceInfo

_KEPT_SAMPLES, _KEPT_SECONDS = 2_000_000, 180.0
_LOOK_SECONDS = 0.1
_FRAME_SECONDS = 0.012
_MOST_BACKLOG = 4
_TRAIL_LOOKS = 150
_SETTLING_SECONDS = 0.7

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class MonitorState:
    live: Live | None = None
    trail: tuple[tuple[float, Vectors], ...] = ()
    """Recent speeds and vectors, oldest first."""


@dataclass
class _Request:
    rpm: float | None
    settling: Settling | None = None
    now: bool = False
    status: Capture = field(default_factory=Capture)


class Monitor:
    """Any thread may call this; none of its methods waits on the source but `join`."""

    def __init__(self, source: Source, tachometer: Tachometer | None = None) -> None:
        self.source = source
        self.tachometer = tachometer or Tachometer()
        self.stated_rpm: float | None = None
        self.state = MonitorState()
        self._meter: Meter | None = None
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

    @property
    def gaps(self) -> int:
        """How often samples were lost."""
        return self._meter.gaps if self._meter else 0

    @property
    def history(self) -> tuple[Block, ...]:
        return self._meter.history if self._meter else ()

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
        trail: deque[tuple[float, Vectors]] = deque(maxlen=_TRAIL_LOOKS)
        looked = quiet_until = shown = float("-inf")
        while (block := self._acquisition.take()) and self.info:
            meter = self._meter = self._meter or Meter(
                self.tachometer,
                self.info.delays,
                min(_KEPT_SECONDS, _KEPT_SAMPLES / self.info.rate_hz),
            )
            meter.tachometer, meter.stated_rpm = self.tachometer, self.stated_rpm
            meter.add(block)
            # On a slow computer, look less often so that no block is lost.
            behind = self._acquisition.backlog > _MOST_BACKLOG
            due = abs(block.time[-1] - looked) >= (10 if behind else 0.85) * _LOOK_SECONDS
            # Between those looks, others are only for the screen, and only if there is time.
            if not due and (self._acquisition.backlog or time.monotonic() - shown < _FRAME_SECONDS):
                continue
            live, shown = meter.look(), time.monotonic()
            if not due:
                self.state = MonitorState(live, self.state.trail)
                continue
            looked = float(block.time[-1])
            if self._trail_is_stale:
                self._trail_is_stale = False
                trail.clear()
                quiet_until = live.time + _SETTLING_SECONDS
            if live.reading and live.time >= quiet_until:
                trail.append((live.reading.rpm, live.reading.vectors))
            elif trail:
                trail.popleft()
            self.state = MonitorState(live, tuple(trail))
            if (request := self._request) and not request.status.is_over:
                request.status = self._advance(request, meter, live, block, self.info)

    def _advance(
        self, request: _Request, meter: Meter, live: Live, block: Block, info: SourceInfo
    ) -> Capture:
        if request.settling is None:
            # What is still in the buffer was sampled before the request: a pickup was being moved.
            waiting = (self._acquisition.backlog + 2) * block.time.size / info.rate_hz
            request.settling = Settling(request.rpm, live.time + waiting, info.longest_stretch)
        return request.settling.advance(meter, live, request.now)
