"""The Analyse workspace: its controls, and the work of keeping its view current."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QBuffer, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSlider

from ....core.balancing import Job, Run, edits
from ....core.signal.block import joined
from ...files import RecordingOptions, read_recording
from ...files.grid import as_text
from ...files.kept_samples import TACH
from ...files.recording import NO_TACH, RecordingFile
from ..background import Background
from ..theme import themes
from ..widgets import Button, ElidedLabel, Segments, column, holder, label, row, shortened, tool
from ..workspace import Bench, Workspace
from .chart import Chart
from .chart_view import ChartView
from .chooser import Chooser
from .subject import STEADY_SECONDS, Held, Subject, channels_of
from .summary import Summary, SummaryPanel, summarise
from .views import SPEED, VIEWS

_RENEW_MS, _SLIDER_STEPS = 400, 500
_NOTHING = "Open a recording, or choose a live source from the Source menu."


class AnalyseWorkspace(Workspace):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        work, link, files = bench.work, bench.link, bench.files
        self._work, self._link, self._files, self._note = work, link, files, bench.note
        self._placed = bench.balance().taker.placed
        self.history = work.history
        self._worker, self._held = Background(self), None
        self._subject: Subject | None = None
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
        self.open_button = Button(
            "Open…",
            lambda: files.importer.ask("Analyse a recording", self.confirm),
            icon_name="folder-open-outline",
        )
        self.export = tool(
            "export-variant", "Export this view as numbers or as a picture", self._export
        )
        self.chooser = Chooser()
        self.position, self._when = (
            QSlider(Qt.Orientation.Horizontal),
            label(role="muted"),
        )
        self.position.setMaximum(_SLIDER_STEPS)
        self.position.setAccessibleName("Position in the recording")
        self._scrubbing = holder(row(self._when, self.position))
        layout = column(
            row(self.views, None, self.title, self.hold, self.open_button, self.export),
            self.chooser,
            margins=(14, 8, 14, 12),
        )
        layout.addWidget(self.view, 1)
        layout.addWidget(self._scrubbing)
        self.setLayout(row(layout, self.summary, spacing=0))
        self.views.select(1)
        for signal in (
            self.views.chosen,
            self.chooser.changed,
            themes.changed,
            link.connection_changed,
        ):
            signal.connect(self.refresh)
        self.chooser.refused.connect(work.refused)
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

    def enter(self) -> None:
        self.view.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def confirm(self, file: RecordingFile) -> None:
        if (dialog := self._files.importer.confirm(file, Job((), ()))) and dialog.measured:
            recording = dialog.measured.recording
            self._load(file.path.name, lambda: Held.of(recording))

    def show_samples_of(self, run: Run) -> None:
        """The samples kept from its first placing of the pickups."""
        job, path = self._work.job, next(v.samples for v in run.readings.values() if v.samples)
        placed = {
            job.sensor(p.sensor).channel or 0: p.sensor
            for p, v in run.readings.items()
            if v.samples == path
        }
        tachometer = job.tachometer
        options = RecordingOptions(
            TACH if tachometer.fitted else NO_TACH, None, tachometer.pulses, tachometer.edge
        )

        def load() -> Held:
            recording = read_recording(path, options)
            channels = channels_of(job, recording.names, recording.units, placed)
            return replace(Held.of(recording), name=run.name, channels=channels)

        self._load(run.name, load)

    def _load(self, name: str, load: Callable[[], Held]) -> None:
        self._files.reader.start(
            f"Reading {name}", load, self._keep, lambda error: self._work.refused.emit(str(error))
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
            self.chooser.choice(self._work.job.conventions),
            self.position.value() / _SLIDER_STEPS,
            self._subject,
        )

        def analyse() -> tuple[Subject, Chart, Summary]:
            if history:
                subject = replace(held, samples=joined(history)).subject(1.0)
            else:
                subject = known or held.subject(share)
            return subject, VIEWS[name](subject, choice), summarise(subject, choice)

        self._worker.start(
            "Analysing",
            analyse,
            self._arrived,
            lambda error: self._arrived((None, Chart(missing=error.sentence), Summary())),
        )

    def _live(self) -> Held | None:
        link, job = self._link, self._work.job
        if not (
            link.info and link.monitor and link.state.live and (history := link.monitor.history)
        ):
            return None
        channels = channels_of(job, link.info.channel_names, link.info.units, self._placed)
        return Held(link.info.name, history[-1], channels, job.tachometer, link.info.delays)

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

    def _show_controls(self, held: Held | None, view: str) -> None:
        self.title.setText(shortened(held.name, 30) if held else "")
        self.hold.setText("Live" if self._held else "Hold")
        self.hold.setVisible(self._link.source is not None)
        self.chooser.setVisible(held is not None)
        self._scrubbing.setVisible(
            bool(self._held and self._held.samples.seconds > 1.2 * STEADY_SECONDS)
        )
        if held:
            self.chooser.offer(held.channels, view)

    def _keep(self, held: Held | None, share: float | None = None) -> None:
        """At first the stretch shown is the fastest, where a machine is most likely steady."""
        self._held, self._subject, self._stale = held, None, self._worker.is_busy
        if held and held.turns and share is None:
            fastest = held.turns.starts[held.turns.regular][
                held.turns.periods[held.turns.regular].argmin()
            ]
            share = (fastest - held.samples.time[0] - STEADY_SECONDS / 2) / max(
                held.samples.seconds - STEADY_SECONDS, 1e-9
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
                self._note(f"{rpm} rpm is now a condition of the job")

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
