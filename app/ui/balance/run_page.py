"""A page on which runs are taken: live, from a recording, typed or pasted."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication, QHideEvent
from PySide6.QtWidgets import QMenu, QProgressBar

from ....core.arrays import Vectors
from ....core.balancing import Job, Run, edits
from ....core.balancing.checks import CORRECTION_FORCE, large_force, other_speeds
from ....core.balancing.job import RunKind
from ....core.balancing.procedure import Step, runs_in, stations
from ....core.balancing.signs import is_rolled, signs_of
from ...files.kept_samples import measured_again
from ...files.recording import RecordingFile
from ...files.run_table import looks_like_run_table
from ..background import Background
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..recording_import import RecordingImport
from ..widgets import Banner, Button, ElidedLabel, column, frame, holder, row, tool
from .instructions import pickup_moves, weight_changes
from .page import Page
from .readings_table import ReadingsTable
from .run_picker import RunPicker
from .run_taker import RunTaker
from .weights_card import WeightsCard


class Need(NamedTuple):
    """What must come before a run can be taken, and the way to it."""

    words: str
    offer: str
    action: Callable[[], object]


class RunPage(Page):
    """Shows one of its step's runs, or the plan for the next, which joins the job once touched."""

    table_pasted = Signal(str)
    samples_wanted = Signal(Run)
    most_force = CORRECTION_FORCE

    def __init__(
        self,
        work: OpenJob,
        link: LiveLink,
        taker: RunTaker,
        importer: RecordingImport,
        step: Step,
        title: str,
    ) -> None:
        super().__init__(work, title)
        self.step, self.index, self._planning = step, None, False
        self._link, self._taker, self._importer = link, taker, importer
        self.picker = RunPicker(self.select)
        self.add = tool("plus", "Add another run", lambda: self.select(None))
        self.weights = WeightsCard(self.edit_run)
        self.readings = ReadingsTable(self.edit_run)
        self.verdict = Banner()
        self.from_recording = Button(
            "Recording…", self._import, "flat", "waveform", "Take the readings from a recording"
        )
        self.paste = Button(
            "Paste",
            self._paste_clipboard,
            "flat",
            "content-paste",
            "Paste readings from a spreadsheet",
        )
        self.retake = Button(
            "Retake",
            lambda: self._measure(afresh=True),
            "flat",
            "refresh",
            "Measure this run again",
        )
        self.leave_out = Button(
            "Leave out",
            self._toggle_use,
            "flat",
            "eye-off-outline",
            "Keep the run, but not in the answer",
        )
        self.samples = tool(
            "chart-bell-curve",
            "This run's raw samples",
            lambda: self.samples_menu.popup(
                self.samples.mapToGlobal(self.samples.rect().bottomLeft())
            ),
        )
        self.samples_menu, self._again = QMenu(self), Background(self)
        self.samples_menu.addAction(
            "Analyse its samples", lambda: self.samples_wanted.emit(self.run)
        )
        self.samples_menu.addAction("Measure them again", self._measure_again)
        self.signs = Banner()
        self.delete = tool("trash-can-outline", "Delete this run", self._delete)
        self.status, self.progress = ElidedLabel(), QProgressBar(textVisible=False, maximum=1000)
        self.use_now = Button(
            "Use it now", taker.use_now, hint="Take the reading without waiting for it to settle"
        )
        self.status.setFixedWidth(210)
        self.progress.setFixedWidth(190)
        self._editing = holder(
            row(
                self.from_recording,
                self.paste,
                self.retake,
                self.leave_out,
                self.samples,
                self.delete,
                spacing=2,
            )
        )
        self._editing.setStyleSheet("QPushButton { padding: 4px 3px }")
        self._waiting = holder(row(self.status, self.progress, self.use_now, spacing=12))
        self._waiting.hide()
        self.head.addWidget(self.picker)
        self.head.addWidget(self.add)
        self.lead.setProperty("role", "")
        self.body.addWidget(self.weights)
        self.readings_column = column(self.readings, margins=(6, 4, 6, 4))
        self.body.addWidget(frame("card", self.readings_column), 1)
        self.body.addWidget(self.signs)
        self.body.addWidget(self.verdict)
        self.footer.addWidget(self._editing)
        self.footer.addWidget(self._waiting)
        self.weights.refused.connect(work.refused)
        self.weights.counting.chosen.connect(self.refresh)
        self.readings.pasted.connect(self._paste)
        taker.changed.connect(self.refresh_if_shown)
        taker.progressed.connect(self._show_progress)
        link.connection_changed.connect(self.refresh_if_shown)
        work.replaced.connect(self.show_latest)

    def plan(self) -> Run:
        """The next run of this step."""
        raise NotImplementedError

    def conclude(self, run: Run) -> None:
        """Judge a run that has its readings, and offer what comes next."""
        raise NotImplementedError

    def signs_for(self, run: Run) -> str:
        return signs_of(self.job, run)

    def awaited(self, run: Run) -> Need | None:
        if self.step is Step.INITIAL or self.job.measured:
            return None
        return Need(
            "Take the initial run first.",
            "Go to the initial run",
            lambda: self.go.emit(Step.INITIAL),
        )

    @property
    def run(self) -> Run:
        return self.plan() if self.index is None else self.job.runs[self.index]

    @property
    def by_hand(self) -> bool:
        return self._link.simulator is not None and self._link.simulator.by_hand

    @property
    def weights_before(self) -> Vectors:
        job = self.job
        earlier = [index for index in job.measured if self.index is None or index < self.index]
        return (
            job.weights_of(job.runs[earlier[-1]])
            if earlier
            else np.zeros(len(job.planes), dtype=complex)
        )

    def select(self, index: int | None) -> None:
        """Show the run at this position in the job, or with None plan another."""
        self.index, self._planning = index, index is None
        self.refresh_if_shown()

    def show_latest(self) -> None:
        self.index, self._planning = None, False
        self.refresh_if_shown()

    def take_recording(self, file: RecordingFile) -> None:
        self._importer.into_run(file, self.index, self.run, self.select)

    def edit_run(self, what: str, change: Callable[[Run], Run]) -> None:
        index, run = self.index, self.run

        def changed(job: Job) -> Job:
            job = edits.put_run(job, index, change(run))
            self._planning = False
            self.index = len(job.runs) - 1 if index is None else index
            return job

        self.work.edit(what, changed)

    def refresh(self) -> None:
        job, own = self.job, runs_in(self.job, self.step)
        if self.index not in own and not self._planning:
            self.index = own[-1] if own else None
        run, busy = self.run, self._taker.is_busy
        names = {index: job.runs[index].name for index in own} | (
            {None: run.name} if self.index is None else {}
        )
        self.picker.show_runs(names, self.index)
        left = (
            stations(job, run) if self._taker.is_ready and run.kind is not RunKind.INFLUENCE else []
        )
        initial = (
            job.runs[job.measured[0]] if job.measured and job.measured[0] != self.index else None
        )
        self.readings.show_run(job, run, initial, left[0] if left else ())
        self.weights.show_run(job, run, self.weights_before, self.by_hand)
        self._show_tools(run, busy)
        self.signs.say("warning", self.signs_for(run))
        forces = (
            large_force(job, p, w, self.most_force)
            for p, w in zip(job.planes, job.weights_of(run), strict=True)
        )
        force = None if run.readings else next(filter(None, forces), None)
        self.verdict.say("warning", force.message if force else "")
        changes = (
            ""
            if run.readings
            else weight_changes(job, run, self.weights_before, self.weights.shows_change)
        )
        if changes and self.by_hand:
            changes += " Do that by hand, under Rotor on the right."
        if awaited := self.awaited(run):
            self.lead.setText(awaited.words)
            self.offer(awaited.offer, awaited.action)
        elif left or busy:
            moves = (
                pickup_moves(job, left[0], bool(run.readings), run.kind is RunKind.SLOW_ROLL)
                if left
                else "Measuring again."
            )
            self.lead.setText(f"{changes} {moves}".strip())
            self.offer(
                *(
                    ("Cancel", self._taker.cancel)
                    if busy
                    else (self._measure_text(run, changes), self._measure)
                )
            )
        elif not run.readings:
            self.lead.setText(
                f"{changes} Run the machine, then type or paste the readings, or take them from a "
                "recording.".strip()
            )
            self.offer("Type the readings", self.readings.start_typing)
        else:
            self._finish(run)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._taker.cancel()

    def _finish(self, run: Run) -> None:
        missing = len(self.job.points) - len(run.readings) if run.kind is RunKind.MEASURED else 0
        state = f"has no reading yet at {missing} of its points" if missing else "is taken"
        if self.job.tachometer.fitted and not all(v.has_phase for v in run.readings.values()):
            state = "has an amplitude that still needs its phase"
        rolled = run.kind is RunKind.MEASURED and is_rolled(self.job)
        raw = " These still hold the runout, which is taken off before they are judged." * rolled
        self.lead.setText(f"{run.name} {state}. Any value can be edited.{raw}")
        self.conclude(run)
        for warning in other_speeds(self.job):
            if warning.details["run"] == run.name:
                self.verdict.say("warning", warning.message)
        if not run.used:
            self.verdict.say(
                "info", f"{run.name} is left out of the answer.", "Use it again", self._toggle_use
            )

    def _show_tools(self, run: Run, busy: bool) -> None:
        self._editing.setVisible(not busy)
        self._waiting.setVisible(busy)
        for widget in (self.picker, self.weights.form.parentWidget(), self.readings):
            if widget:
                widget.setEnabled(not busy)
        self.add.setEnabled(not busy and bool(run.readings))
        self.retake.setVisible(bool(run.readings and self._taker.is_ready and stations(self.job)))
        self.leave_out.setVisible(bool(run.readings) and run.used)
        self.samples.setVisible(any(reading.samples for reading in run.readings.values()))
        self.delete.setVisible(self.index is not None)

    def _measure_text(self, run: Run, changes: str) -> str:
        if run.readings:
            return "Measure the next points"
        if self._link.simulator:
            return "Fit, start and measure" if changes and not self.by_hand else "Start and measure"
        return "Measure"

    def _measure(self, afresh: bool = False) -> None:
        run = replace(self.run, readings={}, used=True, signs="") if afresh else self.run
        self._show_progress(0, "Waiting for samples")
        self._taker.begin(self.index, run, self.select)

    def _measure_again(self) -> None:
        job, run = self.job, self.run

        def put(again: Run) -> None:
            if self.job is job:
                self.edit_run(f"Measure {run.name} again", lambda _: again)

        self._again.start(
            "Measuring",
            lambda: measured_again(job, run),
            put,
            lambda error: self.work.refused.emit(str(error)),
        )

    def _show_progress(self, progress: float, doing: str) -> None:
        self.status.setText(f"{doing}…")
        self.progress.setValue(round(1000 * progress))

    def _import(self) -> None:
        self._importer.ask(f"Recording of {self.run.name}", self.take_recording)

    def _paste_clipboard(self) -> None:
        self._paste(QGuiApplication.clipboard().text())

    def _paste(self, text: str) -> None:
        if looks_like_run_table(text):
            self.table_pasted.emit(text)
        else:
            self.readings.paste(text)

    def _toggle_use(self) -> None:
        self.edit_run(
            "Leave out run" if self.run.used else "Use run",
            lambda run: replace(run, used=not run.used),
        )

    def _delete(self) -> None:
        if (index := self.index) is not None:
            self.index = None
            self.work.edit(
                f"Delete {self.job.runs[index].name}", lambda job: edits.remove_run(job, index)
            )
