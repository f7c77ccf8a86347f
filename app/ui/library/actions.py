"""What can be done with the library and its jobs. Each runs off the window's thread."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QMessageBox

from ....core.balancing.borrowing import borrow
from ....core.errors import InputError
from ...files.endings import EXPORTED_JOB
from ...store import jobs
from ...store.catalogue import Entry
from ...store.history import Visit, return_visit
from ...store.job_file import import_job_file, write_job_file
from ...store.machines import Machine, change_machine, machine_of
from ...store.records import Dossier
from ..background import Background
from ..simulated_machines import on_a_sister
from ..widgets import column, label, shortened
from ..workspace import Bench
from .borrow_dialog import borrow_for_open_job
from .dossier_dialog import NamesDialog, ask_details, describe_open_job

T = TypeVar("T")


class LibraryActions(QObject):
    changed = Signal(str)
    """With the uid of the job to select, if there is one."""

    def __init__(self, bench: Bench, parent: QObject) -> None:
        super().__init__(parent)
        self._bench, self._library, self._keeper = bench, bench.library, bench.files.keeper
        self.history, self.worker = QUndoStack(self), Background(self)

    def trim(self, visit: Visit) -> None:
        """A new job on the same machine, with this one's coefficients in it."""

        def start(name: str, dossier: Dossier) -> None:
            job, dossier = return_visit(replace(visit, dossier=dossier), False, date.today())
            if visit.coefficients:
                borrowed = borrow(
                    job, {f"{dossier.machine} on {visit.entry.day}": visit.coefficients}
                )
                doubts = [each.message for each in borrowed.warnings]
                said = " ".join(
                    [
                        *doubts,
                        "No trial run is needed, if the mark and the pickups sit where they sat "
                        "then.",
                    ]
                )
                self._bench.files.start(
                    borrowed.job,
                    None,
                    lambda: self._bench.alert("warning" if doubts else "info", said),
                    dossier,
                )

        if visit.dossier.machine:
            start(visit.job.name, visit.dossier)
        else:  # the two jobs need a machine in common
            named = replace(visit.dossier, machine=visit.entry.title)
            self._describe(visit.entry, visit.job.name, named, lambda: start(visit.job.name, named))

    def start_sister(self, visit: Visit) -> None:
        """A new job on another machine of the same design, which borrows from all of them."""
        design = visit.dossier.design or f"Like {visit.dossier.machine or visit.entry.title}"
        known = replace(visit.dossier, design=design)
        job, dossier = return_visit(replace(visit, dossier=known), True, date.today())

        def start(name: str, dossier: Dossier) -> None:
            def open_it() -> None:
                self._bench.files.start(
                    on_a_sister(replace(job, name=name), self._bench.settings),
                    None,
                    lambda: borrow_for_open_job(self._bench),
                    dossier,
                )

            self._describe(visit.entry, visit.job.name, known, open_it)

        ask_details(self._bench, job.name, dossier, visit.entry.simulated, start)

    def edit_details(self, visit: Visit) -> None:
        entry = visit.entry
        if entry.uid == self._keeper.uid:
            describe_open_job(self._bench)
        else:
            ask_details(
                self._bench,
                entry.name,
                visit.dossier,
                entry.simulated,
                lambda name, dossier: self._describe(entry, name, dossier),
            )

    def edit_machine(self, machine: Machine) -> None:
        dialog, work = NamesDialog(self._bench, "Machine", machine), self._bench.work
        dialog.form.addRow(label("Notes"), dialog.notes)
        dialog.setLayout(column(dialog.form, dialog.buttons, margins=(14, 14, 14, 14)))
        dialog.resize(480, 340)
        new = replace(dialog.named, simulated=machine.simulated) if dialog.exec() else None
        dialog.deleteLater()

        def follow(_: None) -> None:
            if (
                new
                and machine_of(work.dossier, work.job.simulated is not None).identity
                == machine.identity
            ):
                work.describe(
                    replace(
                        work.dossier,
                        machine=new.name,
                        site=new.site,
                        customer=new.customer,
                        design=new.design,
                    )
                )

        if new:
            self._run(lambda: change_machine(self._library, machine, new), follow)

    def duplicate(self, entry: Entry) -> None:
        self._run(lambda: jobs.duplicate_job(self._library, entry.uid), self.changed.emit)

    def set_deleted(self, entry: Entry, deleted: bool) -> None:
        def apply(deleted: bool) -> None:
            if deleted and entry.uid == self._keeper.uid and not self._library.refusal:
                self._bench.files.close_job()
            said = "Deleted. Undo, or the Deleted list, brings it back." if deleted else "Restored"
            self._run(
                lambda: jobs.set_deleted(self._library, entry.uid, deleted),
                lambda _: self._bench.note(said),
            )

        self.history.push(
            _Deletion(
                f"{'Delete' if deleted else 'Restore'} {shortened(entry.title)}", apply, deleted
            )
        )

    def purge(self, entry: Entry) -> None:
        if self._confirm(
            f"Remove {entry.title} of {entry.day} for good, with its runs and photos?",
            "Remove for good",
        ):
            self.history.clear()
            self._run(lambda: jobs.purge_job(self._library, entry.uid))

    def export(self, entry: Entry) -> None:
        if path := self._bench.dialogs.to_save(
            "Export the job", entry.title, {EXPORTED_JOB[1:]: "heavyspot job"}
        ):
            self._run(
                lambda: write_job_file(jobs.load_job(self._library, entry.uid), path),
                lambda _: self._bench.note(f"Exported {path.name}"),
            )

    def import_job(self) -> None:
        if path := self._bench.dialogs.to_open(
            "Import a job", [f"heavyspot jobs (*{EXPORTED_JOB})", "All files (*)"]
        ):
            self._run(lambda: import_job_file(self._library, path), self.changed.emit)

    def back_up(self) -> None:
        if path := self._bench.dialogs.to_save(
            "Back up the library",
            f"heavyspot library {date.today()}",
            {"sqlite": "heavyspot library"},
        ):
            self._run(
                lambda: self._library.back_up(path),
                lambda _: self._bench.note(f"Backed up to {path.name}"),
            )

    def restore(self) -> None:
        path = self._bench.dialogs.to_open(
            "Restore a backup", ["heavyspot libraries (*.sqlite)", "All files (*)"]
        )
        if path and self._confirm(
            f"Put {path.name} in the library's place? The present one is set aside, not deleted.",
            "Restore",
        ):
            self._run(lambda: self._library.replace_with(path), self._replaced)

    def start_afresh(self) -> None:
        self._run(lambda: self._library.replace_with(None), self._replaced)

    def _replaced(self, aside: object) -> None:
        self.history.clear()
        self._bench.alert(
            "good", f"Done. The earlier library is kept as {aside}." if aside else "Done."
        )
        if self._keeper.uid:
            self._keeper.keep()

    def _describe(
        self, entry: Entry, name: str, dossier: Dossier, then: Callable[[], object] = lambda: None
    ) -> None:
        def write() -> None:
            stored = jobs.load_job(self._library, entry.uid)
            if (stored.job.name, stored.dossier) != (name, dossier):
                jobs.keep_job(
                    self._library,
                    replace(stored, job=replace(stored.job, name=name), dossier=dossier),
                )

        if entry.uid == self._keeper.uid:
            self._bench.work.describe(dossier)
            then()
        else:
            self._run(write, lambda _: then())

    def _confirm(self, question: str, answer: str) -> bool:
        box = QMessageBox(
            QMessageBox.Icon.Warning,
            "Library",
            question,
            QMessageBox.StandardButton.Cancel,
            self._bench.window,
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        yes = box.addButton(answer, QMessageBox.ButtonRole.DestructiveRole)
        box.exec()
        box.deleteLater()
        return box.clickedButton() is yes

    def _run(self, work: Callable[[], T], then: Callable[[T], object] = lambda _: None) -> None:
        def in_turn() -> T:
            self._keeper.flush()
            return work()

        def done(result: T) -> None:
            self.changed.emit("")
            then(result)

        def failed(error: InputError) -> None:
            self.changed.emit("")
            self._bench.alert("bad", error.sentence)

        self.worker.start("Working", in_turn, done, failed)


class _Deletion(QUndoCommand):
    def __init__(self, text: str, apply: Callable[[bool], None], deleted: bool) -> None:
        super().__init__(text)
        self._apply, self._deleted = apply, deleted

    def redo(self) -> None:
        self._apply(self._deleted)

    def undo(self) -> None:
        self._apply(not self._deleted)
