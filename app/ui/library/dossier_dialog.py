"""A job's details: its machine, day, notes, photos and linked recordings."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCompleter, QDialog, QFormLayout, QLineEdit, QPlainTextEdit

from ....core.errors import InputError
from ...files.disk import is_there
from ...files.grid import tidy
from ...store.machines import Machine, list_machines
from ...store.records import Dossier
from ..file_dialogs import RECORDINGS
from ..focus import order_tabs
from ..table import Cell, Table
from ..widgets import Banner, Button, card, column, label, row, tip
from ..workspace import Bench
from .photo_strip import PhotoStrip


def text_field(name: str, text: str, empty: str = "", hint: str = "") -> QLineEdit:
    field = QLineEdit(text, placeholderText=empty, maxLength=max(120, len(text)))
    field.setAccessibleName(name)
    field.setToolTip(tip(hint))
    field.setCursorPosition(0)
    return field


class NamesDialog(QDialog):
    """A form that starts with a machine's names, and has notes."""

    def __init__(self, bench: Bench, title: str, machine: Machine) -> None:
        super().__init__(bench.window)
        self.setWindowTitle(title)
        self.machine = text_field("Machine", machine.name, "its name or tag")
        self.site = text_field("Site", machine.site)
        self.customer = text_field("Customer", machine.customer)
        self.design = text_field(
            "Make and model",
            machine.design,
            "sisters share it",
            "Machines of the same make and model can borrow each other's coefficients",
        )
        self.notes = QPlainTextEdit(machine.notes, tabChangesFocus=True)
        self.notes.setAccessibleName("Notes")
        self.form, self.trouble = QFormLayout(), Banner()
        for field in (self.machine, self.site, self.customer, self.design):
            self.form.addRow(label(field.accessibleName()), field)
            field.returnPressed.connect(self.accept)
        self.buttons = row(
            None, Button("Cancel", self.reject), Button("OK", self.accept, "primary")
        )

    @property
    def named(self) -> Machine:
        fields = self.machine, self.site, self.customer, self.design
        name, site, customer, design = (tidy(field.text()) for field in fields)
        return Machine(name, site, customer, design, self.notes.toPlainText().strip())


class DossierDialog(NamesDialog):
    def __init__(self, bench: Bench, name: str, dossier: Dossier, simulated: bool) -> None:
        was = Machine(
            dossier.machine, dossier.site, dossier.customer, dossier.design, dossier.notes
        )
        super().__init__(bench, "Job details", was)
        self._bench, self._links = bench, list(dossier.recordings)
        self._known: dict[str, Machine] = {}
        with suppress(InputError):
            known = list_machines(bench.library, simulated)
            self._known = {" · ".join(filter(None, (m.name, m.site))): m for m in known}
        completer = QCompleter(list(self._known), self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.machine.setCompleter(completer)
        completer.activated.connect(self._fill_in, Qt.ConnectionType.QueuedConnection)
        self.machine.returnPressed.disconnect()
        self.name = text_field("Job", name, "Untitled")
        self.day = text_field("Day", str(dossier.day or date.today()), "year-month-day")
        self.form.insertRow(0, label("Job"), self.name)
        self.form.insertRow(1, label("Day"), self.day)
        self.form.addRow(label("Notes"), self.notes)
        for field in (self.name, self.day):
            field.returnPressed.connect(self.accept)
        self.photos = PhotoStrip(bench.dialogs, dossier.photos)
        self.photos.refused.connect(lambda text: self.trouble.say("bad", text))
        self.links = Table("Linked recordings", (0, 1))
        self.links.horizontalHeader().hide()
        self._no_links = label(
            "Link a run-up or any other recording of this machine.", "muted", True
        )
        self.unlink = Button("Unlink", self._unlink, "flat", "link-off")
        link = Button("Link…", self._link, "flat", "link")
        side = column(spacing=10)
        side.addWidget(self.photos, 3)
        side.addWidget(
            card("Recordings", self._no_links, self.links, beside=[link, self.unlink]), 2
        )
        halves = row(spacing=10)
        halves.addWidget(card("Job and machine", self.form), 1)
        halves.addLayout(side, 1)
        self.setLayout(column(halves, self.trouble, self.buttons, margins=(14, 14, 14, 14)))
        self.resize(900, 500)
        order_tabs(self)
        self.machine.setFocus()
        self._show_links()

    @property
    def dossier(self) -> Dossier:
        named = self.named
        return Dossier(
            *(named.name, named.site, named.customer, named.design),
            day=date.fromisoformat(tidy(self.day.text())),
            notes=named.notes,
            photos=self.photos.photos,
            recordings=tuple(self._links),
        )

    def accept(self) -> None:
        try:
            date.fromisoformat(tidy(self.day.text()))
        except ValueError:
            self.trouble.say("bad", f"Write the day as year-month-day, like {date.today()}.")
            self.day.setFocus()
        else:
            super().accept()

    def _fill_in(self, chosen: str) -> None:
        known = self._known[chosen]
        self.machine.setText(known.name)
        self.site.setText(known.site)
        self.customer.setText(known.customer)
        self.design.setText(known.design)

    def _link(self) -> None:
        if (path := self._bench.dialogs.to_open("Link a recording", RECORDINGS)) and str(
            path
        ) not in self._links:
            self._links.append(str(path))
            self._show_links()

    def _unlink(self) -> None:
        del self._links[self.links.currentIndex().row()]
        self._show_links()

    def _show_links(self) -> None:
        rows = [
            [
                Cell(Path(link).name, hint=link),
                Cell("" if is_there(link) else "not found", colour="warning"),
            ]
            for link in self._links
        ]
        self.links.fill(["File", ""], rows, [0, 90])
        self.links.setVisible(bool(rows))
        self._no_links.setVisible(not rows)
        self.unlink.setEnabled(bool(rows))


def ask_details(
    bench: Bench,
    name: str,
    dossier: Dossier,
    simulated: bool,
    then: Callable[[str, Dossier], object],
) -> None:
    dialog = DossierDialog(bench, name, dossier, simulated)
    if dialog.exec():
        then(tidy(dialog.name.text()), dialog.dossier)
    dialog.deleteLater()


def describe_open_job(bench: Bench) -> None:
    work = bench.work

    def apply(name: str, dossier: Dossier) -> None:
        work.edit("Rename job", lambda job: replace(job, name=name))
        work.describe(dossier)

    ask_details(bench, work.job.name, work.dossier, work.job.simulated is not None, apply)
