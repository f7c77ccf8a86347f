"""Taking a run from the live source, one placing of the pickups at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal

from ....core.balancing import Job, Point, Run, edits
from ....core.balancing.procedure import speed_of, stations
from ....core.errors import InputError
from ....core.signal import Reading
from ....hardware.playback import Playback
from ..live_link import LiveLink
from ..open_job import OpenJob
from . import simulated_hands


@dataclass
class _Take:
    job: Job
    index: int | None
    run: Run
    station: tuple[Point, ...]
    taken: Callable[[int], object]
    capturing: bool = False


class RunTaker(QObject):
    """Nothing reaches the job until a capture is whole, so giving up loses nothing."""

    changed = Signal()
    progressed = Signal(float, str)

    def __init__(self, work: OpenJob, link: LiveLink, parent: QObject) -> None:
        super().__init__(parent)
        self._work, self._link = work, link
        self._take: _Take | None = None
        self.placed: dict[int, str] = {}
        """The sensor at which each channel's pickup was last put."""
        link.ticked.connect(self._tick)
        link.connection_changed.connect(self._source_changed)
        work.changed.connect(self._job_changed)
        work.replaced.connect(self.placed.clear)

    @property
    def is_busy(self) -> bool:
        return self._take is not None

    @property
    def is_ready(self) -> bool:
        return self._link.info is not None and not self._link.failure

    def begin(self, index: int | None, run: Run, taken: Callable[[int], object]) -> None:
        """Capture the run's next unread station, then call `taken` with the run's position."""
        job = self._work.job
        self._take = _Take(job, index, run, stations(job, run)[0], taken)
        self.changed.emit()
        self._tick()

    def use_now(self) -> None:
        if self._link.monitor:
            self._link.monitor.capture_now()

    def cancel(self) -> None:
        if self._take:
            self._take = None
            if self._link.monitor:
                self._link.monitor.end_capture()
            self.changed.emit()

    def _tick(self) -> None:
        if take := self._take:
            try:
                self._follow(take) if take.capturing else self._prepare(take)
            except InputError as error:
                self.cancel()
                self._work.refused.emit(f"{take.run.name} was not taken. {error.sentence}")

    def _prepare(self, take: _Take) -> None:
        job, simulator, monitor = take.job, self._link.simulator, self._link.monitor
        if monitor is None:
            raise InputError("There is no live source.")
        if job.measured and job.simulated != (simulator and simulator.seed):
            raise InputError(
                "Its readings and this source's are of different machines. Start a new job."
            )
        condition = next(c for c in job.conditions if c.name == take.station[0].condition)
        if simulator:
            wanted = simulated_hands.unbalances(job, take.run)
            simulated_hands.place_pickups(simulator, job, take.station)
            if not simulated_hands.carries(simulator, wanted):
                simulator.stop()
                if not simulator.is_stopped:
                    self.progressed.emit(0.0, "Waiting for the rotor to stop")
                    return
                simulator.fit_weights(wanted)
            simulated_hands.start(simulator, condition)
            if not (job.tachometer.fitted or simulator.is_at_speed):
                self.progressed.emit(0.0, "Waiting for the speed")
                return
        if not (job.tachometer.fitted or condition.rpm):
            raise InputError("With no tachometer, the speed must be known. Give it under Machine.")
        self._link.read_tachometer_as(job.tachometer, condition.rpm)
        placed = {channel: point.sensor for point, channel in _channels(take).items()}
        if any(self.placed.get(channel, name) != name for channel, name in placed.items()):
            monitor.clear_trail()
        self.placed.update(placed)
        monitor.start_capture(
            None if isinstance(monitor.source, Playback) else speed_of(job, condition)
        )
        take.capturing = True

    def _follow(self, take: _Take) -> None:
        capture = self._link.monitor and self._link.monitor.capture
        if not capture or capture.error:
            raise InputError(capture.error if capture else "The source was changed.")
        if capture.reading is None:
            self.progressed.emit(capture.progress, capture.waiting_for)
        else:
            self._keep(take, capture.reading)

    def _keep(self, take: _Take, reading: Reading) -> None:
        simulator, info = self._link.simulator, self._link.info
        assert info is not None
        run = edits.with_measurement(take.job, take.run, reading, _channels(take), info.units)
        job = edits.with_edge_of(edits.put_run(take.job, take.index, run), reading)
        self.cancel()
        self._work.edit(
            f"Measure {run.name}", lambda _: replace(job, simulated=simulator and simulator.seed)
        )
        if simulator and not stations(job, run):
            simulator.stop()
        take.taken(len(job.runs) - 1 if take.index is None else take.index)
        if reading.warnings:
            self._work.cautioned.emit(" ".join(warning.message for warning in reading.warnings))

    def _job_changed(self) -> None:
        if self._take and self._work.job is not self._take.job:
            self.cancel()

    def _source_changed(self) -> None:
        if self._take and not self._link.failure:
            self.cancel()


def _channels(take: _Take) -> dict[Point, int]:
    return {point: take.job.sensor(point.sensor).channel or 0 for point in take.station}
