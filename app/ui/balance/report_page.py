"""The last step: the report or the certificate, seen before it is written."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame

from ....core.errors import InputError, Notice
from ...report import Document, examine, job_certificate, job_report
from ...report.findings import Intent
from ...report.formats import KINDS
from ..desktop import open_elsewhere
from ..fields import commit_typing
from ..report.details_card import DetailsCard
from ..report.letterhead_form import LetterheadForm
from ..report.preview import Preview
from ..report.writer import ReportWriter
from ..widgets import Banner, Button, Segments, card, column, label, row, scrolling, shortened
from ..workspace import Bench
from .correct.page import CorrectPage
from .page import Page


class ReportPage(Page):
    saved = Signal()

    def __init__(self, bench: Bench, correct: CorrectPage) -> None:
        super().__init__(work := bench.work, "Report")
        self._correct, self._dialogs = correct, bench.dialogs
        self._previewed: object = None
        self._written: object = None
        self.typesetter, self.writer = ReportWriter(self), ReportWriter(self)
        self.details, self.letterhead = (
            DetailsCard(bench),
            LetterheadForm(bench.settings, bench.dialogs),
        )
        self.form = Segments(
            ["Full report", "Certificate"],
            ["Everything, with every run", "The result, on one page"],
        )
        self.preview, self.place, self.result = Preview(), label(role="muted"), Banner(True)
        self.others = [
            Button("Save as web page…", lambda: self.save("html"), "flat", "language-html5"),
            Button("Save as spreadsheet…", lambda: self.save("xlsx"), "flat", "table"),
        ]
        side = scrolling(column(self.details, card("On every report", self.letterhead), None))
        side.setFixedWidth(340)
        side.setFrameShape(QFrame.Shape.NoFrame)
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lead.hide()
        self.head.addWidget(self.place)
        self.head.addWidget(self.form)
        self.body.addLayout(row(side, column(self.preview, self.result), spacing=12), 1)
        for button in self.others:
            self.footer.addWidget(button)
        for signal in (work.described, work.chosen, self.letterhead.changed, self.form.chosen):
            signal.connect(self.refresh_if_shown)
        work.replaced.connect(self._start_afresh)
        self.writer.busy.connect(self._offer)
        for signal in (self.preview.moved, self.typesetter.busy):
            signal.connect(self._show_place)
        self._offer()

    @property
    def is_written(self) -> bool:
        """Whether a report of the job as it now is has been saved."""
        return self._written == (self.job, self.work.dossier)

    def refresh(self) -> None:
        self.details.refresh()
        inputs, compose = self._composer()
        if inputs == self._previewed:
            return
        self._previewed = inputs
        self.result.hide()
        if not self.preview.pages:
            self.preview.show_pages((), "Laying out the pages…")
        self.typesetter.typeset(
            compose,
            self.preview.show_pages,
            lambda error: self.preview.show_pages((), error.sentence),
        )

    def save(self, kind: str) -> None:
        commit_typing()
        what, work = ("report", "certificate")[self.form.index], self.work
        name = f"{shortened(work.job.name or work.dossier.machine or 'Balancing', 60)} {what}"
        if not (path := self._dialogs.to_save(f"Save the {what}", name, {kind: KINDS[kind]})):
            return
        if work.path and path.resolve() == work.path.resolve():
            self.result.say("bad", f"{path.name} is the job itself. Choose another name.")
            return
        subject = (work.job, work.dossier)
        self.writer.save(
            self._composer()[1],
            path,
            lambda warnings: self._show_saved(path, warnings, subject),
            self._show_failure,
        )

    def _composer(self) -> tuple[object, Callable[[], Document]]:
        """What the document is made from as things now stand, and how to make it."""
        work, compose = self.work, (job_report, job_certificate)[self.form.index]
        intent = Intent(work.choice.weights, self._correct.as_it_stands, self._correct.removing)
        found = (work.job, intent, work.file_warnings)
        stated = (work.dossier, self.letterhead.letterhead)
        return (compose, found, stated), lambda: compose(examine(*found), *stated)

    def _offer(self, doing: str = "") -> None:
        if doing:
            self.result.say("info", f"{doing}…")
            self.offer("Writing…", lambda: None)
        else:
            self.offer("Save as PDF…", lambda: self.save("pdf"))
        for button in self.others:
            button.setEnabled(not doing)

    def _show_place(self) -> None:
        place = f"Page {self.preview.page_in_view} of {len(self.preview.pages)}"
        self.place.setText(
            "Updating…" if self.typesetter.is_busy else place * bool(self.preview.pages)
        )

    def _show_saved(self, path: Path, warnings: tuple[Notice, ...], subject: object) -> None:
        self._written = subject
        words = " ".join([f"Saved {shortened(path.name, 60)}.", *(w.message for w in warnings)])
        self.result.say(
            "warning" if warnings else "good", words, "Open it", lambda: self._open(path)
        )
        self.saved.emit()

    def _show_failure(self, error: InputError) -> None:
        self.result.say("bad", str(error))

    def _open(self, path: Path) -> None:
        if not open_elsewhere(path):
            self.result.say("warning", f"No program here opens it. It is in {path.parent}.")

    def _start_afresh(self) -> None:
        """The last job's pages must not pass for this one's, even for a moment."""
        self._previewed = None
        self.typesetter.cancel()
        self.preview.show_pages(())
