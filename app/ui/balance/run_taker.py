"""Taking a run from the live source, one placing of the pickups at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from ....core.balancing import Condition, Job, Point, Run, edits
from ....core.balancing.job import RunKind
from ....core.balancing.procedure import speed_of, stations
from ....core.balancing.signs import with_signs
from ....core.errors import InputError
from ....core.signal import Reading
from ....core.signal.capture import Capture, unusable
from ....hardware.playback import Playback
from ....hardware.simulator import Simulator, hands
from ...files.kept_samples import keep_samples, new_path
from ..background import Background
from ..live_link import LiveLink
from ..open_job import OpenJob


@dataclass
class _Take:
    job: Job
    index: int | None
    run: Run
    station: tuple[Point, ...]
    taken: Callable[[int], object]
    started: bool = False
    capturing: bool = False


class RunTaker(QObject):
    """Nothing reaches the job until a capture is whole, so giving up loses nothing."""

    changed = Signal()
    progressed = Signal(float, str)
    measured = Signal(Run)
    """A capture has gone into this run."""

    def __init__(self, work: OpenJob, link: LiveLink, parent: QObject) -> None:
        super().__init__(parent)
        self._work, self._link = work, link
        self._take: _Take | None = None
        self._keeper = Background(self)
        self.samples_folder: Path | None = None
        """Where raw samples are kept, if they are."""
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

    @property
    def is_keeping(self) -> bool:
        return self._keeper.is_busy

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
                if take.started and self._link.simulator and self._link.simulator.trouble:
                    raise InputError(self._link.simulator.trouble)
                self._follow(take) if take.capturing else self._prepare(take)
            except InputError as error:
                self.cancel()
                self._work.refused.emit(f"{take.run.name} was not taken. {error.sentence}")

    def _prepare(self, take: _Take) -> None:
        job, simulator, monitor = take.job, self._link.simulator, self._link.monitor
        if monitor is None:
            raise InputError("There is no live source.")
        if any(run.readings for run in job.runs) and job.simulated != (
            simulator and simulator.seed
        ):
            raise InputError(
                "Its readings and this source's are of different machines. Start a new job."
            )
        condition = next(c for c in job.conditions if c.name == take.station[0].condition)
        if slow := take.run.kind is RunKind.SLOW_ROLL:
            condition = replace(condition, rpm=hands.SLOW_ROLL_RPM)
        if simulator and (awaited := self._run_up(take, simulator, condition)):
            self.progressed.emit(0.0, awaited)
            return
        if not (job.tachometer.fitted or condition.rpm):
            raise InputError("With no tachometer, the speed must be known. Give it under Machine.")
        self._link.read_tachometer_as(job.tachometer, condition.rpm)
        placed = {channel: point.sensor for point, channel in _channels(take).items()}
        if any(self.placed.get(channel, name) != name for channel, name in placed.items()):
            monitor.clear_trail()
        self.placed.update(placed)
        monitor.start_capture(
            None
            if isinstance(monitor.source, Playback) or (slow and not simulator)
            else speed_of(job, condition)
        )
        take.capturing = True

    def _run_up(self, take: _Take, simulator: Simulator, condition: Condition) -> str:
        """Says what the simulated machine is still awaited for, if anything."""
        if not take.started:
            wanted = hands.unbalances(simulator, take.job, take.run)
            hands.place_pickups(simulator, take.job, take.station)
            if not (simulator.by_hand or hands.carries(simulator, wanted)):
                simulator.stop()
                if not simulator.is_stopped:
                    return "Waiting for the rotor to stop"
                simulator.fit_weights(wanted)
            hands.start(simulator, condition)
            take.started = True
        ready = take.job.tachometer.fitted or simulator.is_at_speed
        return "" if ready else "Waiting for the speed"

    def _follow(self, take: _Take) -> None:
        capture = self._link.monitor and self._link.monitor.capture
        if not capture or capture.error:
            raise InputError(capture.error if capture else "The source was changed.")
        if capture.reading is None:
            self.progressed.emit(capture.progress, capture.waiting_for)
        else:
            self._keep(take, capture.reading, capture)

    def _keep(self, take: _Take, reading: Reading, capture: Capture) -> None:
        simulator, info = self._link.simulator, self._link.info
        assert info is not None
        channels, samples = _channels(take), capture.samples
        if trouble := unusable(reading, list(channels.values())):
            raise InputError(trouble)
        path = new_path(self.samples_folder) if self.samples_folder else None
        run = edits.with_measurement(
            take.job, take.run, reading, channels, info.units, str(path or "")
        )
        run = with_signs(take.job, run, reading, capture.survey, channels, info.units)
        if path and samples:
            self._keeper.start(
                "Keeping samples",
                lambda: keep_samples(path, samples, info, reading.rpm),
                lambda _: None,
                lambda error: self._work.cautioned.emit(
                    f"The readings are in, but not their raw samples. {error}"
                ),
            )
        job = edits.with_edge_of(edits.put_run(take.job, take.index, run), reading)
        self.cancel()
        self._work.edit(
            f"Measure {run.name}", lambda _: replace(job, simulated=simulator and simulator.seed)
        )
        self.measured.emit(run)
        if simulator and not stations(job, run):
            simulator.stop()
        take.taken(len(job.runs) - 1 if take.index is None else take.index)

    def _job_changed(self) -> None:
        if self._take and self._work.job is not self._take.job:
            self.cancel()

    def _source_changed(self) -> None:
        if self._take and not self._link.failure:
            self.cancel()


def _channels(take: _Take) -> dict[Point, int]:
    return {point: take.job.sensor(point.sensor).channel or 0 for point in take.station}
