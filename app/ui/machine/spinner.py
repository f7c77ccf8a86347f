"""Follows the shaft, and moves the cycle on: it starts, gives a reading, and stops."""

from dataclasses import replace

from PySide6.QtCore import QObject

from ....core.errors import InputError
from ....core.production.cycle import Cycle, Stage
from ....core.production.machine import Spin
from ....core.production.position import ShaftWatch
from ....core.signal import Reading
from ....core.signal.capture import Capture, unusable
from ....hardware.monitor import Monitor
from .hookup import Hookup
from .shift import Shift
from .simulation import spin_up

_DRIVEN = 0.5
"""The share of the balancing speed that no hand reaches."""


class Spinner(QObject):
    """A real machine is started and stopped by its own switch; this only listens."""

    def __init__(self, shift: Shift, hookup: Hookup, parent: QObject) -> None:
        super().__init__(parent)
        self._shift, self._hookup, self._link = shift, hookup, hookup.link
        self.watch = ShaftWatch(None)
        self._watched: Monitor | None = None
        self._has_rested = False
        self._link.connection_changed.connect(self._source_changed)
        self._link.ticked.connect(self._tick)

    @property
    def capture(self) -> Capture | None:
        return self._link.monitor and self._link.monitor.capture

    @property
    def reading(self) -> Reading | None:
        return self._link.state.live and self._link.state.live.reading

    def cancel(self) -> None:
        if (cycle := self._shift.cycle) and cycle.stage is Stage.MEASURE:
            self._end()
            self._shift.advance(cycle.halted(cycle.routine))

    def _source_changed(self) -> None:
        if self._link.monitor is not self._watched:
            self._watched, self._has_rested = self._link.monitor, False
            self.watch = ShaftWatch(self._shift.machine.encoder)
            for simulator in self._hookup.simulators.values():
                simulator.stop()
            self.cancel()
        if self._link.info and not self._hookup.simulator:
            self._shift.learn(device=self._link.info.name)

    def _tick(self) -> None:
        cycle, reading, watch = self._shift.cycle, self.reading, self.watch
        for block in self._hookup.supports.shaft_blocks() if self._hookup.supports else ():
            watch.add(block)
        if cycle is None:
            return
        if (monitor := self._link.monitor) is None:
            if cycle.stage is Stage.STOP:
                self._shift.advance(cycle.stopped())
            return
        live = self._link.state.live
        driven = bool(
            live
            and live.reading
            and live.reading.rpm > _DRIVEN * cycle.part.rotor.rpm
            and watch.spinning(live.sweep.tach, live.reading.edge, live.steady_seconds)
        )
        simulator = self._hookup.simulator
        at_rest = reading is None and watch.is_at_rest and (not simulator or simulator.is_stopped)
        self._has_rested |= at_rest
        if cycle.stage is Stage.MEASURE:
            try:
                self._measure(cycle, monitor)
            except InputError as error:
                self.cancel()
                self._shift.said.emit("bad", f"No reading was taken. {error.sentence}")
        elif cycle.stage is Stage.STOP and (at_rest or monitor.failure):
            self._shift.advance(cycle.stopped())
        elif not self._shift.is_turning and driven and not self._has_rested:
            self._shift.advance(cycle.found_turning())
        elif not self._shift.is_turning and driven and self._can_measure(cycle):
            self._shift.act(Cycle.started)

    def _can_measure(self, cycle: Cycle) -> bool:
        try:
            return bool(cycle.routine or self._shift.gauge())
        except InputError:
            return False

    def _measure(self, cycle: Cycle, monitor: Monitor) -> None:
        if (capture := monitor.capture) is None:
            if simulator := self._hookup.simulator:
                spin_up(simulator, cycle)
            monitor.start_capture(cycle.part.rotor.rpm)
        elif capture.error:
            raise InputError(capture.error)
        elif capture.reading:
            self._end()
            self._keep(capture.reading)
        elif capture.waiting_for.startswith("Settling") and self._is_resolved(cycle):
            monitor.capture_now()

    def _is_resolved(self, cycle: Cycle) -> bool:
        """A good part's signal is small, and would never get sure in proportion to itself."""
        reading = None if cycle.routine else self.reading
        return reading is not None and self._shift.gauge().resolves(_spin_of(reading))

    def _keep(self, reading: Reading) -> None:
        shift, machine = self._shift, self._shift.machine
        if trouble := unusable(reading, list(range(len(machine.channels)))):
            raise InputError(trouble)
        if not reading.is_steady:
            raise InputError("The speed did not hold. Spin it again.")
        if machine.tachometer.edge is None:
            shift.learn(tachometer=replace(machine.tachometer, edge=reading.edge))
        if reading.warnings:
            shift.said.emit("warning", " ".join(warning.message for warning in reading.warnings))
        shift.take(_spin_of(reading))

    def _end(self) -> None:
        if self._link.monitor:
            self._link.monitor.end_capture()
        if self._hookup.simulator:
            self._hookup.simulator.stop()


def _spin_of(reading: Reading) -> Spin:
    vectors, radii = map(complex, reading.vectors), map(float, reading.radius_95)
    return Spin(tuple(vectors), tuple(radii), reading.rpm)
