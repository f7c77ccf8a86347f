"""The window's link to the live source: it takes the latest state at the screen's own pace."""

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from ...core.signal import Tachometer
from ...hardware import Source, SourceInfo
from ...hardware.monitor import Monitor, MonitorState
from ...hardware.playback import Playback
from ...hardware.simulator import Simulator

_FRAME_MS = 15
"""Twice a block, so that none is missed."""


class LiveLink(QObject):
    connection_changed = Signal()
    """A source was chosen, opened or dropped, or has failed."""
    ticked = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.monitor: Monitor | None = None
        self._last: Monitor | None = None
        self._tachometer = Tachometer()
        self._stated_rpm: float | None = None
        self._status: object = None
        self._seen, self._idle = MonitorState(), False
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def source(self) -> Source | None:
        return self.monitor.source if self.monitor else None

    @property
    def simulator(self) -> Simulator | None:
        return self.source if isinstance(self.source, Simulator) else None

    @property
    def is_device(self) -> bool:
        """A device stays connected from one job to the next."""
        return self.source is not None and not isinstance(self.source, Simulator | Playback)

    @property
    def info(self) -> SourceInfo | None:
        return self.monitor.info if self.monitor else None

    @property
    def failure(self) -> str:
        return self.monitor.failure if self.monitor else ""

    @property
    def state(self) -> MonitorState:
        return self.monitor.state if self.monitor and not self.failure else MonitorState()

    def use(self, source: Source | None) -> None:
        if self.monitor:
            self.monitor.stop()
        self.monitor = Monitor(source, self._tachometer) if source else None
        if self.monitor:
            self.monitor.stated_rpm = self._stated_rpm
            self.monitor.start(after=self._last)
            self._last = self.monitor
            self._timer.start()
        else:
            self._timer.stop()
        self._tick()

    def reconnect(self) -> None:
        self.use(self.source)

    def read_tachometer_as(self, tachometer: Tachometer, stated_rpm: float | None) -> None:
        self._tachometer, self._stated_rpm = tachometer, stated_rpm
        if self.monitor:
            self.monitor.tachometer, self.monitor.stated_rpm = tachometer, stated_rpm

    def shut_down(self) -> None:
        """Close the source before the program ends."""
        self.use(None)
        if self._last:
            self._last.join(timeout=3)

    def _tick(self) -> None:
        status = self.monitor, self.info, self.failure
        if status != self._status:
            self._status = status
            self.connection_changed.emit()
        # At once for a new picture, and otherwise at every other look.
        self._idle = self._seen is self.state and not self._idle
        self._seen = self.state
        if not self._idle:
            self.ticked.emit()
