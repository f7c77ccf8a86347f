"""Reading a recording: which column is the tachometer, and which point each channel is."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QFormLayout, QGridLayout, QWidget

from ...core.balancing import Job, Point, Run, edits
from ...core.balancing.procedure import stations
from ...core.errors import InputError
from ...core.signal import Reading
from ...core.units import RAW
from ..files import Recording, RecordingOptions
from ..files.recording import RecordingFile, open_recording
from .background import Background
from .fields import Field, Options, plain, positive, whole
from .file_dialogs import RECORDINGS, FileDialogs
from .open_job import OpenJob
from .widgets import (
    Banner,
    Button,
    ElidedLabel,
    card,
    column,
    discard,
    label,
    row,
    scrolling,
    shortened,
)


class RecordingDialog(QDialog):
    """Measures as the user chooses, so that a wrong tachometer shows before it is accepted."""

    def __init__(
        self,
        parent: QWidget,
        file: RecordingFile,
        job: Job,
        options: RecordingOptions,
        targets: Sequence[Point] = (),
    ) -> None:
        """`targets` are the points offered for the channels. With none, no point is asked for."""
        super().__init__(parent)
        self.setWindowTitle("Recording")
        self._file, self._job, self._targets = file, job, targets
        self.measured: tuple[Recording, Reading] | None = None
        self.assignments: list[Options[Point | None]] = []
        self._meter = Background(self)
        known = file.names.index(options.tach) if options.tach in file.names else file.likely_tach()
        tach = file.signals[-1] if known not in file.signals and file.signals else known
        self.options = RecordingOptions(
            None if tach is None else file.names[tach],
            options.rate_hz if file.time_column is None else None,
            job.tachometer.pulses,
            job.tachometer.edge,
        )
        self.tach = Options(
            "Tachometer",
            lambda name: self._choose(lambda old: replace(old, tach=name)),
            [(shortened(file.names[index], 40), file.names[index]) for index in file.signals],
        )
        self.rate = Field(
            "Samples per second",
            lambda text: self._choose(lambda old: replace(old, rate_hz=positive(text, "The rate"))),
            150,
            "needed" if file.time_column is None else "as in the file",
        )
        self.pulses = Field(
            "Pulses per revolution",
            lambda text: self._choose(
                lambda old: replace(old, pulses=whole(text, "The count") or 1)
            ),
            150,
        )
        self.pulses.setEnabled(job.tachometer.edge is None)
        self.verdict, self._channels = Banner(), QGridLayout()
        self._channels.setHorizontalSpacing(14)
        self._channels.setColumnStretch(0, 1)
        self.use = Button("Use it", self._use, "primary")
        form = QFormLayout()
        for text, field in (
            ("Tachometer", self.tach),
            ("Samples per second", self.rate),
            ("Pulses per revolution", self.pulses),
        ):
            form.addRow(label(text), field)
        raw = (
            "Raw numbers count as volts where a sensor has a sensitivity, and else as its own unit."
        )
        note = label(raw if targets else "", "small", wrap=True)
        channels = card("Channels", scrolling(column(self._channels, None)), note)
        buttons = row(None, Button("Cancel", self.reject), self.use)
        self.setLayout(
            column(
                ElidedLabel(file.path.name, "title"),
                form,
                self.verdict,
                channels,
                buttons,
                spacing=12,
                margins=(18, 14, 18, 14),
            )
        )
        self.resize(620, 470)
        self._choose(lambda options: options)

    @property
    def is_measuring(self) -> bool:
        return self._meter.is_busy

    @property
    def channels(self) -> dict[Point, int]:
        return {
            choice.value: index for index, choice in enumerate(self.assignments) if choice.value
        }

    def _choose(self, change: Callable[[RecordingOptions], RecordingOptions]) -> None:
        try:
            options = self.options = change(self.options)
        except InputError as error:
            self.verdict.say("bad", error.sentence)
            return
        self.tach.show_value(options.tach or "")
        self.rate.show_value(plain(options.rate_hz, 9))
        self.pulses.show_value(str(options.pulses))
        self.measured = None
        self.use.setEnabled(False)

        def measure() -> tuple[Recording, Reading]:
            recording = self._file.recording(options)
            return recording, recording.measure(options.tachometer_for())

        self._meter.start("Measuring", measure, self._show, self._refuse)

    def _refuse(self, error: InputError) -> None:
        self._clear()
        text = (
            str(error)
            .removeprefix(str(self._file.path))
            .lstrip(":, ")
            .replace(" with --rate", " above")
        )
        self.verdict.say("warning", InputError(text).sentence)

    def _show(self, measured: tuple[Recording, Reading]) -> None:
        self._clear()
        recording, reading = self.measured = measured
        doubts = " ".join(warning.message for warning in reading.warnings)
        self.verdict.say(
            "warning" if doubts else "good",
            f"{reading.rpm:.1f} rpm over {reading.revolutions} revolutions. {doubts}",
        )
        sense = self._job.conventions.of_readings
        for index, (name, unit) in enumerate(
            zip(recording.bare_names, recording.units, strict=True)
        ):
            unit = unit or RAW
            self._channels.addWidget(ElidedLabel(name), index, 0)
            self._channels.addWidget(
                label(sense.text(reading.vectors[index] * unit.si, unit), "heading"), index, 1
            )
            if self._targets:
                points = [(shortened(point.label, 30), point) for point in self._job.points]
                choice: Options[Point | None] = Options(
                    f"Point for {name}", lambda _: None, [("not used", None), *points]
                )
                choice.show_value(self._usual_point(index, name, recording))
                self._channels.addWidget(choice, index, 2)
                self.assignments.append(choice)
        self.use.setEnabled(True)
        self.use.setFocus()

    def _usual_point(self, channel: int, name: str, recording: Recording) -> Point | None:
        """By name where the names match, and else by the sensors' channels."""
        job = self._job
        if any(sensor.name in recording.bare_names for sensor in job.sensors):
            point = Point(self._targets[0].condition, name)
            return point if point in job.points else None
        for position, point in enumerate(self._targets):
            own = job.sensor(point.sensor).channel
            if channel == (position if own is None else own):
                return point
        return None

    def _clear(self) -> None:
        self.assignments = []
        while item := self._channels.takeAt(0):
            if widget := item.widget():
                discard(widget)

    def _use(self) -> None:
        chosen = [choice.value for choice in self.assignments if choice.value]
        if self._targets and (not chosen or len(set(chosen)) < len(chosen)):
            self.verdict.say("bad", "Give at least one channel a point, and no two the same one.")
        else:
            self.accept()


class RecordingImport(QObject):
    """Asks for a recording, reads it in the background, and has the user confirm it."""

    def __init__(
        self, window: QWidget, work: OpenJob, dialogs: FileDialogs, files: Background
    ) -> None:
        super().__init__(window)
        self._window, self._work, self._dialogs, self._files = window, work, dialogs, files
        self.options = RecordingOptions()
        """The last that were accepted: a job's recordings are mostly alike."""

    def ask(self, title: str, then: Callable[[RecordingFile], object]) -> None:
        if path := self._dialogs.to_open(title, RECORDINGS):
            refused = self._work.refused.emit
            self._files.start(
                f"Reading {path.name}",
                lambda: open_recording(path),
                then,
                lambda error: refused(str(error)),
            )

    def confirm(
        self, file: RecordingFile, job: Job, targets: Sequence[Point] = ()
    ) -> RecordingDialog | None:
        dialog = RecordingDialog(self._window, file, job, self.options, targets)
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return None
        self.options = dialog.options
        return dialog

    def into_run(self, index: int | None, run: Run, taken: Callable[[int], object]) -> None:
        job = self._work.job

        def read(file: RecordingFile) -> None:
            unread = [point for point in job.points if point not in run.readings] or job.points
            targets = next(
                iter(stations(job, run)), [p for p in unread if p.condition == unread[0].condition]
            )
            if (
                self._work.job is not job
                or not (dialog := self.confirm(file, job, targets))
                or not dialog.measured
            ):
                return
            recording, reading = dialog.measured

            def measured(job: Job) -> Job:
                filled = edits.with_measurement(job, run, reading, dialog.channels, recording.units)
                job = replace(
                    job,
                    tachometer=replace(
                        job.tachometer, pulses=dialog.options.pulses or 1, edge=reading.edge
                    ),
                )
                return edits.put_run(job, index, filled)

            if self._work.edit(f"Take {run.name} from a recording", measured):
                taken(len(job.runs) if index is None else index)

        self.ask(f"Recording of {run.name}", read)
