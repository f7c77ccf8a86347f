"""Reading a recording: which column is the tachometer, and which point each channel is."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from ...core.balancing import Job, Point
from ...core.errors import InputError, listed
from ...core.signal import Reading
from ...core.signal.survey import Survey, survey
from ...core.units import RAW
from ..files import Recording, RecordingOptions
from ..files.recording import NO_TACH, RecordingFile
from .background import Background
from .fields import Field, Options, plain, positive, whole
from .plots.trace import Trace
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

_MOST_LISTED = 64
_RAW_NUMBERS = (
    "Raw numbers count as volts where a sensor has a sensitivity, and else as its own unit."
)


@dataclass(frozen=True)
class Measured:
    recording: Recording
    reading: Reading
    survey: Survey | None
    at_speeds: dict[str, Reading]
    """For a run-up, its reading at the speed of each condition that it passes."""


def measure_for(job: Job, file: RecordingFile, options: RecordingOptions) -> Measured:
    recording = file.recording(options)
    reading, at_speeds = recording.measure(), {}
    if reading.is_steady:
        samples = recording.load()
        found = survey(samples.between(0, samples.time[0] + 10), None, options.tachometer_for())
        return Measured(recording, reading, found, {})
    sweep = recording.run_up()
    for condition in job.conditions:
        with suppress(InputError):
            at_speeds |= {condition.name: sweep.at(condition.rpm)} if condition.rpm else {}
    return Measured(recording, reading, None, at_speeds)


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
        self.measured: Measured | None = None
        self.assignments: list[Options[Point | None]] = []
        self._meter, names = Background(self), [signal.name for signal in file.signals]
        tach = (
            options.tach if options.tach in names else (file.likely_tach() or file.signals[-1]).name
        )
        self.options = RecordingOptions(
            tach if job.tachometer.fitted and len(names) > 1 else NO_TACH,
            None if file.signals[0].base.own_rate else options.rate_hz,
            job.tachometer.pulses,
            job.tachometer.edge,
        )
        self.tach = Options(
            "Tachometer",
            lambda name: self._choose(lambda old: replace(old, tach=name)),
            [*((shortened(name, 28), name) for name in names), ("none", NO_TACH)],
        )
        self.rate = Field(
            "Samples per second",
            lambda text: self._choose(lambda old: replace(old, rate_hz=positive(text, "The rate"))),
            84,
            plain(file.signals[0].base.own_rate, 5) or "needed",
        )
        self.pulses = Field(
            "Pulses per revolution",
            lambda text: self._choose(
                lambda old: replace(old, pulses=whole(text, "The count") or 1)
            ),
            50,
        )
        self.rpm = Field(
            "Speed",
            lambda text: self._choose(lambda old: replace(old, rpm=positive(text, "The speed"))),
            70,
            "needed",
        )
        self._pulses_label = label()
        self.pulses.setEnabled(job.tachometer.edge is None)
        self.verdict, self._grid, self._results = Banner(), QGridLayout(), []
        self._grid.setHorizontalSpacing(14)
        self._grid.setColumnStretch(1, 1)
        self._traces = [Trace(signal.head) for signal in file.signals[:_MOST_LISTED]]
        for index, (name, trace) in enumerate(zip(names, self._traces, strict=False)):
            trace.clicked.connect(
                lambda _=False, name=name: self._choose(lambda old: replace(old, tach=name))
            )
            self._grid.addWidget(label(shortened(name, 20)), index, 0)
            self._grid.addWidget(trace, index, 1)
        self.use = Button("Use it", self._use, "primary")
        settings = row(
            label("Tachometer"),
            self.tach,
            None,
            label("Samples/s"),
            self.rate,
            self._pulses_label,
            self.pulses,
            self.rpm,
        )
        note = label(
            "Click the tachometer's trace. " + _RAW_NUMBERS * bool(targets), "small", wrap=True
        )
        channels, buttons = (
            card("Channels", scrolling(column(self._grid, None)), note),
            row(None, Button("Cancel", self.reject), self.use),
        )
        self.setLayout(
            column(
                ElidedLabel(file.path.name, "title"),
                settings,
                channels,
                self.verdict,
                buttons,
                spacing=12,
                margins=(18, 14, 18, 14),
            )
        )
        self.resize(820, 500)
        self._choose(lambda options: options)

    @property
    def is_measuring(self) -> bool:
        return self._meter.is_busy

    def readings(self) -> Iterator[tuple[Reading, dict[Point, int]]]:
        """Each reading that the recording gives, and the channel for each of its points."""
        chosen = {
            choice.value: index for index, choice in enumerate(self.assignments) if choice.value
        }
        assert self.measured is not None
        for condition, reading in self.measured.at_speeds.items():
            yield (
                reading,
                {Point(condition, point.sensor): index for point, index in chosen.items()},
            )
        if not self.measured.at_speeds:
            yield self.measured.reading, chosen

    def _choose(self, change: Callable[[RecordingOptions], RecordingOptions]) -> None:
        try:
            options = change(self.options)
        except InputError as error:
            self.verdict.say("bad", error.sentence)
            return
        none = options.tach == NO_TACH
        options = self.options = replace(
            options, rpm=(options.rpm or self._job.conditions[0].rpm) if none else None
        )
        self.tach.show_value(options.tach or "")
        for field, value in (
            (self.rate, options.rate_hz),
            (self.pulses, options.pulses),
            (self.rpm, options.rpm),
        ):
            field.show_value(plain(value, 9))
        self._pulses_label.setText("Speed, rpm" if none else "Pulses a turn")
        self.pulses.setVisible(not none)
        self.rpm.setVisible(none)
        for signal, trace in zip(self._file.signals, self._traces, strict=False):
            trace.setChecked(signal.name == options.tach)
        self.measured, self.assignments = None, []
        while self._results:
            discard(self._results.pop())
        self.use.setEnabled(False)
        self.verdict.say("info", "Measuring…")
        self._meter.start(
            "Measuring",
            lambda: measure_for(self._job, self._file, options),
            self._show,
            self._refuse,
        )

    def _refuse(self, error: InputError) -> None:
        text = (
            str(error)
            .removeprefix(str(self._file.path))
            .lstrip(":, ")
            .replace(" with --rate", " above")
        )
        self.verdict.say("warning", InputError(text).sentence)

    def _show(self, measured: Measured) -> None:
        self.measured, recording, reading = measured, measured.recording, measured.reading
        if measured.at_speeds and self._targets:
            speeds = listed(f"{each.rpm:g}" for each in measured.at_speeds.values())
            self.verdict.say(
                "good",
                f"This is a run-up or coast-down. It will be read at the job's speeds: {speeds} "
                "rpm.",
            )
        elif not (reading.is_steady or self._targets):
            self.verdict.say(
                "good", "This runs between {:.0f} and {:.0f} rpm.".format(*reading.rpm_range)
            )
        else:
            doubts = " ".join(warning.message for warning in reading.warnings)
            self.verdict.say(
                "warning" if doubts else "good",
                f"{reading.rpm:.1f} rpm over {reading.revolutions} revolutions. {doubts}",
            )
        sense = self._job.conventions.of_readings
        for index, (channel, name) in enumerate(
            zip(recording.channels, recording.bare_names, strict=True)
        ):
            unit, line = (
                channel.unit or RAW,
                [signal.number for signal in self._file.signals].index(channel.number),
            )
            words = sense.text(reading.vectors[index] * unit.si, unit) * reading.is_steady
            widgets: list[QWidget] = [
                label(words if reading.has_phase else words.partition(" at")[0], "heading")
            ]
            if self._targets:
                points = [(shortened(point.label, 26), point) for point in self._job.points]
                choice: Options[Point | None] = Options(
                    f"Point for {name}", lambda _: None, [("not used", None), *points]
                )
                choice.show_value(self._usual_point(index, name, recording))
                self.assignments.append(choice)
                widgets.append(choice)
            for place, widget in enumerate(widgets, 2):
                self._grid.addWidget(widget, line, place)
            self._results += widgets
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

    def _use(self) -> None:
        chosen = [choice.value for choice in self.assignments if choice.value]
        if self._targets and (not chosen or len(set(chosen)) < len(chosen)):
            self.verdict.say("bad", "Give at least one channel a point, and no two the same one.")
        else:
            self.accept()
