"""The Analyse workspace: its controls, and the work of keeping its view current."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QBuffer, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSlider, QWidget

from ....core.balancing import Job, edits
from ....core.errors import InputError
from ....core.signal import Block, Tachometer, Transducer
from ....core.signal.block import joined
from ....core.signal.turns import Turns
from ....core.units import Unit
from ...files import Recording
from ...files.grid import as_text
from ...files.recording import RecordingFile
from ..background import Background
from ..fields import Field, Options, plain, positive
from ..job_files import JobFiles
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..theme import themes
from ..widgets import Button, ElidedLabel, Segments, column, holder, label, row, shortened, tool
from .chart import Chart
from .chart_view import ChartView
from .subject import Channel, Subject, channels_of
from .summary import Summary, SummaryPanel, summarise
from .views import SPEED, VIEWS, Choice

_STEADY_SECONDS, _RENEW_MS, _SLIDER_STEPS = 4.0, 400, 500
_SHOWN = [
    Unit(*each)
    for each in (
        ("mm/s",),
        ("mm/s", "rms"),
        ("in/s",),
        ("um",),
        ("um", "pp"),
        ("mil", "pp"),
        ("m/s2",),
        ("gn",),
    )
]
_SENSED = [Unit(symbol) for symbol in ("gn", "m/s2", "mm/s", "in/s", "um", "mil")]
_NOTHING = "Open a recording, or choose a live source from the Source menu."


@dataclass(frozen=True)
class _Held:
    """Samples that no longer change: a file's, or the live ones when Hold was pressed."""

    name: str
    samples: Block
    channels: tuple[Channel, ...]
    tachometer: Tachometer
    delays: tuple[float, ...] | None
    turns: Turns | None = None


class AnalyseWorkspace(QWidget):
    job_changed = Signal(str)

    def __init__(
        self, work: OpenJob, link: LiveLink, files: JobFiles, placed: dict[int, str]
    ) -> None:
        super().__init__()
        self._work, self._link, self._files, self._placed = work, link, files, placed
        self._worker, self._held = Background(self), None
        self._subject: Subject | None = None
        self._sensitivity: float | None = None
        self._stale = False
        self.views, self.view, self.summary = (
            Segments(list(VIEWS), role="tab"),
            ChartView(),
            SummaryPanel(),
        )
        self.title = ElidedLabel(role="heading")
        self.hold = Button(
            "Hold",
            self._toggle_hold,
            icon_name="pause",
            hint="Freeze what has come in, or go back to the live source",
        )
        self.open = Button(
            "Open…",
            lambda: files.importer.ask("Analyse a recording", self.confirm),
            icon_name="folder-open-outline",
        )
        self.export = tool(
            "export-variant", "Export this view as numbers or as a picture", self._export
        )
        self.channel: Options[int] = Options("Channel", lambda _: self.refresh())
        self.other: Options[int] = Options("Second channel", lambda _: self.refresh())
        self.unit: Options[Unit | None] = Options(
            "Unit",
            lambda _: self.refresh(),
            [*((u.label, u) for u in _SHOWN), ("as sampled", None)],
        )
        self.axis = Segments(["Hz", "Orders"])
        self.sensed: Options[Unit | None] = Options(
            "Signal measures",
            lambda _: self.refresh(),
            [("unknown", None), *((u.label, u) for u in _SENSED)],
        )
        self.sensitivity = Field(
            "Sensitivity",
            self._sensitivity_entered,
            58,
            "none",
            "With none, the numbers are taken to be in that unit already.",
        )
        self._stating = holder(
            row(
                label("Signal is", "muted"),
                self.sensed,
                self.sensitivity,
                label("mV per unit", "muted"),
                spacing=5,
            )
        )
        self.position, self._when = (
            QSlider(Qt.Orientation.Horizontal),
            label(role="muted"),
        )
        self.position.setMaximum(_SLIDER_STEPS)
        self.position.setAccessibleName("Position in the recording")
        self._scrubbing = holder(row(self._when, self.position))
        self._choosing = holder(
            row(self.channel, self.other, self.unit, self.axis, None, self._stating)
        )
        layout = column(
            row(self.views, None, self.title, self.hold, self.open, self.export),
            self._choosing,
            margins=(14, 8, 14, 12),
        )
        layout.addWidget(self.view, 1)
        layout.addWidget(self._scrubbing)
        self.setLayout(row(layout, self.summary, spacing=0))
        self.views.select(1)
        for signal in (
            self.views.chosen,
            self.axis.chosen,
            themes.changed,
            link.connection_changed,
        ):
            signal.connect(self.refresh)
        self.position.valueChanged.connect(self._scrub)
        self.view.cursor_moved.connect(
            lambda: self.summary.add_speed.setVisible(
                SPEED in self.view.reading() and self._held is not None
            )
        )
        self.summary.add_speed.clicked.connect(self._add_speed)
        self._timer = QTimer(self, interval=_RENEW_MS)
        self._timer.timeout.connect(
            lambda: None if self._held or self._worker.is_busy else self.refresh()
        )
        self._timer.start()

    @property
    def is_working(self) -> bool:
        return self._worker.is_busy

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def confirm(self, file: RecordingFile) -> None:
        if (dialog := self._files.importer.confirm(file, Job((), ()))) and dialog.measured:
            self.show_recording(dialog.measured.recording)

    def show_recording(self, recording: Recording, channels: tuple[Channel, ...] = ()) -> None:
        def load() -> _Held:
            own = tuple(map(Channel, recording.bare_names, recording.units))
            turns = recording.turns() if recording.tach else None
            return _Held(
                recording.path.name,
                recording.load(),
                channels or own,
                recording.options.tachometer_for(),
                recording.delays,
                turns,
            )

        self._files.reader.start(
            f"Reading {recording.path.name}",
            load,
            self._keep,
            lambda error: self._work.refused.emit(str(error)),
        )

    def refresh(self) -> None:
        if not self.isVisible():
            return
        if self._worker.is_busy:
            self._stale = True
            return
        held, history = (
            self._held or self._live(),
            self._link.monitor.history if self._link.monitor and not self._held else (),
        )
        name = list(VIEWS)[self.views.index]
        self._show_controls(held, name)
        if held is None:
            self._arrived((None, Chart(missing=self._link.failure or _NOTHING), Summary()))
            return
        choice, share, known = (
            self._choice(held),
            self.position.value() / _SLIDER_STEPS,
            self._subject,
        )

        def analyse() -> tuple[Subject, Chart, Summary]:
            subject = (
                known
                if known and not history
                else _subject(
                    replace(held, samples=joined(history)) if history else held,
                    1.0 if history else share,
                )
            )
            return subject, VIEWS[name](subject, choice), summarise(subject, choice)

        self._worker.start(
            "Analysing",
            analyse,
            self._arrived,
            lambda error: self._arrived((None, Chart(missing=error.sentence), Summary())),
        )

    def _live(self) -> _Held | None:
        link, job = self._link, self._work.job
        if not (
            link.info and link.monitor and link.state.live and (history := link.monitor.history)
        ):
            return None
        channels = channels_of(job, link.info.channel_names, link.info.units, self._placed)
        return _Held(link.info.name, history[-1], channels, job.tachometer, link.info.delays)

    def _arrived(self, result: tuple[Subject | None, Chart, Summary]) -> None:
        subject, chart, summary = result
        self._subject = subject if self._held and not self._stale else None
        self.view.show_chart(chart, self._work.job.conventions)
        self.summary.show_summary(summary)
        self.export.setEnabled(bool(chart.panes))
        if subject:
            self._when.setText(f"{subject.steady.time[0]:.1f} to {subject.steady.time[-1]:.1f} s")
        if self._stale:
            self._stale = False
            self.refresh()

    def _show_controls(self, held: _Held | None, view: str) -> None:
        self.title.setText(shortened(held.name, 30) if held else "")
        self.hold.setText("Live" if self._held else "Hold")
        self.hold.setVisible(self._link.source is not None)
        self._choosing.setVisible(held is not None)
        self._scrubbing.setVisible(
            bool(self._held and self._held.samples.seconds > 1.2 * _STEADY_SECONDS)
        )
        if held is None:
            return
        names = [
            (shortened(channel.name, 22), number) for number, channel in enumerate(held.channels)
        ]
        for options, usual in ((self.channel, 0), (self.other, 1)):
            chosen = options.currentIndex() if options.count() == len(names) else usual
            options.offer(names)
            options.show_value(min(chosen, len(names) - 1))
        self.other.setVisible(view == "Orbit")
        self.axis.setVisible(view in ("Spectrum", "Waterfall"))
        self._stating.setVisible(any(channel.sensed[0] is None for channel in held.channels))
        self.unit.setVisible(self._choice(held).channels[self.channel.value].sensed[0] is not None)

    def _choice(self, held: _Held) -> Choice:
        sensed = self.sensed.value
        pickup = Transducer(self._sensitivity, sensed) if sensed and self._sensitivity else None
        channels = tuple(
            c if c.sensed[0] else replace(c, pickup=pickup, stated=sensed) for c in held.channels
        )
        return Choice(
            channels,
            self.channel.value,
            self.other.value,
            self.unit.value,
            self.axis.index == 1,
            self._work.job.conventions,
        )

    def _keep(self, held: _Held | None, share: float | None = None) -> None:
        """At first the stretch shown is the fastest, where a machine is most likely steady."""
        self._held, self._subject, self._stale = held, None, self._worker.is_busy
        if held and held.turns and share is None:
            fastest = held.turns.starts[held.turns.regular][
                held.turns.periods[held.turns.regular].argmin()
            ]
            share = (fastest - held.samples.time[0] - _STEADY_SECONDS / 2) / max(
                held.samples.seconds - _STEADY_SECONDS, 1e-9
            )
        self.position.setValue(round(_SLIDER_STEPS * min(max(share or 0, 0), 1)))
        self.refresh()

    def _toggle_hold(self) -> None:
        live = None if self._held else self._live()
        self._keep(
            live
            and self._link.monitor
            and replace(live, samples=joined(self._link.monitor.history)),
            1.0,
        )

    def _scrub(self) -> None:
        self._subject = None
        self.refresh()

    def _sensitivity_entered(self, text: str) -> None:
        try:
            self._sensitivity = positive(text, "The sensitivity")
        except InputError as error:
            self._work.refused.emit(error.sentence)
        self.sensitivity.show_value(plain(self._sensitivity))
        self.refresh()

    def _add_speed(self) -> None:
        rpm, held, sweep = (
            round(self.view.reading()[SPEED]),
            self._held,
            self._subject and self._subject.sweep,
        )
        if held and sweep:
            units = [channel.signal for channel in held.channels]
            if self._work.edit(
                "Add a speed", lambda job: edits.with_speed_of(job, sweep, rpm, units)
            ):
                self.job_changed.emit(f"{rpm} rpm is now a condition of the job")

    def _export(self) -> None:
        def content(ending: str) -> bytes:
            if ending == "csv":
                return as_text(self.view.chart.rows(), ",").encode("utf-8-sig")
            buffer = QBuffer()
            self.view.grab().save(buffer, "PNG")
            return bytes(buffer.data().data())

        self._files.export_as(
            list(VIEWS)[self.views.index].lower(), {"csv": "Numbers", "png": "PNG picture"}, content
        )


def _subject(held: _Held, share: float) -> Subject:
    samples = held.samples
    start = samples.time[0] + share * max(0.0, samples.seconds - _STEADY_SECONDS)
    return Subject(
        samples,
        samples.between(start, start + _STEADY_SECONDS),
        held.tachometer,
        held.delays,
        held.turns,
    )
