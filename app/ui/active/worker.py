"""Simulation off the window's thread: with progress, at a chosen pace, and open to interruption."""

import threading
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from ....core.active.scenario import Scenario
from ....core.errors import InputError
from ....hardware.simulator.active.run import Record, Run
from ....hardware.simulator.active.trials import Progress
from ....hardware.source import Pace
from ..background import Background

T = TypeVar("T")
_LOOK_MS, _STRETCH = 66, 0.03


class _Shared:
    """What one piece of work and the window have in common. Cancelled work keeps its own."""

    def __init__(self) -> None:
        self.cancelled = threading.Event()
        self.share = 0.0
        self.record: Record | None = None
        self.stops: list[bool] = []

    def report(self, share: float) -> None:
        if self.cancelled.is_set():
            raise InputError("It was cancelled.")
        self.share = share


class Worker(QObject):
    changed = Signal()
    """Work has begun, got further or ended."""
    refused = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.doing = ""
        self.is_running = False
        """True for a run-up, and not for a study."""
        self.pace: float | None = None
        """Simulated seconds in each real one; None is as fast as possible."""
        self._shared, self._background = _Shared(), Background(self)
        self._timer = QTimer(self, interval=_LOOK_MS)
        self._timer.timeout.connect(self.changed)

    @property
    def share(self) -> float:
        return self._shared.share

    @property
    def record(self) -> Record | None:
        """The run-up so far, once its trial run-ups are over."""
        return self._shared.record if self.is_running else None

    def run(self, scenario: Scenario, done: Callable[[Record], object]) -> None:
        def work(shared: _Shared) -> Record:
            run, pace = Run(scenario, shared.report), Pace()
            while not run.is_over:
                while shared.stops:
                    run.loop.stop(to_neutral=shared.stops.pop(0))
                factor, began = self.pace, run.time
                run.advance(began + _STRETCH * (factor or 3))
                shared.report(run.time / scenario.run_up.seconds)
                shared.record = run.record()
                if factor:
                    pace.wait((run.time - began) / factor)
            return run.record()

        self._start("Running up", work, done, is_run=True)

    def study(self, doing: str, work: Callable[[Progress], T], done: Callable[[T], object]) -> None:
        self._start(doing, lambda shared: work(shared.report), done, is_run=False)

    def stop_control(self, to_neutral: bool = False) -> None:
        self._shared.stops.append(to_neutral)

    def cancel(self) -> None:
        self._shared.cancelled.set()
        self._background.cancel()
        self._end()
        self.changed.emit()

    def _start(
        self, doing: str, work: Callable[[_Shared], T], done: Callable[[T], object], is_run: bool
    ) -> None:
        def finished(result: T) -> None:
            self._end()
            done(result)
            self.changed.emit()

        def failed(error: InputError) -> None:
            self.cancel()
            self.refused.emit(error.sentence)

        self._shared.cancelled.set()
        shared = self._shared = _Shared()
        self.doing, self.is_running = doing, is_run
        self._background.start(doing, lambda: work(shared), finished, failed)
        self._timer.start()
        self.changed.emit()

    def _end(self) -> None:
        self._timer.stop()
        self.doing, self.is_running = "", False
