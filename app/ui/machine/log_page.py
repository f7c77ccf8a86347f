"""The batch log: its parts, yield and trend; and a search of every batch."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QWidget

from ....core.errors import counted
from ....core.production.part import LONGEST_SERIAL, Outcome
from ...files.grid import tidy
from ...store import results
from ...store.batch_log import time_text
from ...store.production import Standing
from ...store.results import Found, Result
from ..background import Background
from ..fields import Field, Options
from ..table import Cell, Table
from ..theme import icon
from ..widgets import Button, card, column, holder, label, row, shortened
from .readouts import to_the_limit
from .shift import Shift
from .trend import TrendCard

_ROWS, _BATCHES, _EVERY = 200, 200, 10**9
_OUTCOMES = {
    Outcome.PASS: ("Pass", "check-bold", "good"),
    Outcome.FAIL: ("Fail", "close-thick", "bad"),
    Outcome.OPEN: ("Open", "progress-wrench", "warning"),
}


class LogPage(QWidget):
    export_wanted = Signal(str, object)
    """A name for the file, and what fetches its results."""
    certificate_wanted = Signal(object)

    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift, self._reader = shift, Background(self)
        self.results: list[Result] = []
        self._standings: dict[int, Standing] = {}
        self._chosen, self._pages = 0, 1
        self.batches: Options[int] = Options("Batch", self._choose_batch)
        self.name = Field("Batch name", self._rename, hint="Type to rename the batch")
        self.name.setFixedWidth(170)
        self.new = Button("New batch", self._start_batch, icon_name="plus")
        self.search = QLineEdit(placeholderText="Search serial numbers", clearButtonEnabled=True)
        self.search.setAccessibleName("Search serial numbers")
        self.search.setMaxLength(LONGEST_SERIAL)
        self.search.setFixedWidth(200)
        self.search.textChanged.connect(self._look_afresh)
        self.search.returnPressed.connect(self.search.selectAll)  # so the next scan replaces it
        self.scope: Options[int | None] = Options("Where to look", lambda _: self._look_afresh())
        self.table = Table("Parts", text_columns=(1, 2, 3, 4), marks_editable=False)
        self.table.edited.connect(
            lambda row, _, serial: shift.correct_serial(self.results[row], serial)
        )
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.selectionModel().selectionChanged.connect(self._show_selection)
        self.count = label(role="muted")
        self.more = Button("Show more", self._show_more, "flat")
        self.certificate = Button(
            "Certificate…",
            lambda: self.certificate_wanted.emit(self._selected),
            icon_name="certificate-outline",
            hint="For the finished part that is selected",
        )
        self.export = Button("Export…", self._export, icon_name="export", hint="As xlsx or CSV")
        self.trend = TrendCard()
        self._batch_bar = holder(
            row(label("Batch", "muted"), self.batches, self.new, label("Name", "muted"), self.name)
        )
        foot = row(self.count, self.more, None, self.certificate, self.export)
        body = row(spacing=12)
        body.addWidget(card("Parts", self.table, foot), 1)
        body.addWidget(self.trend)
        top = row(self._batch_bar, None, self.search, self.scope)
        self.setLayout(column(top, body, margins=(12, 8, 12, 10)))
        self.first = self.search

    @property
    def is_reading(self) -> bool:
        return self._reader.is_busy

    def refresh(self) -> None:
        shift, library, pairing = self._shift, self._shift.ledger.library, self._shift.pairing
        kinds = sorted(shift.shop.rotor_types.items(), key=lambda pair: pair[1].name.casefold())
        scope = self.scope.value if self.scope.count() else None
        self.scope.offer(
            [("in all batches", None), *((f"of {shortened(r.name)}", n) for n, r in kinds)]
        )
        self.scope.show_value(scope if scope in shift.shop.rotor_types else None)
        known = [
            s
            for s in shift.records.batches.values()
            if (s.batch.machine, s.batch.rotor_type) == pairing
        ]

        def listed(stored: list[Standing]) -> None:
            merged = {standing.batch.id: standing for standing in (*stored, *known)}
            self._standings = dict(sorted(merged.items(), reverse=True))
            self._fetch()

        self._reader.start(
            "Reading the batches",
            lambda: [Standing(*each) for each in results.batches_of(library, *pairing, _BATCHES)],
            listed,
            lambda _: listed([]),
        )

    @property
    def _standing(self) -> Standing | None:
        return self._standings.get(self._chosen) or next(iter(self._standings.values()), None)

    @property
    def _is_searching(self) -> bool:
        return bool(tidy(self.search.text()) or self.scope.value)

    @property
    def _selected(self) -> Result | None:
        rows = self.table.selectionModel().selectedRows()
        return self.results[rows[0].row()] if rows and rows[0].row() < len(self.results) else None

    def _finder(self) -> Callable[[int], Found]:
        """For another thread. Results that the library could not take are found as well."""
        ledger, standing, scope = self._shift.ledger, self._standing, self.scope.value
        text, searching = tidy(self.search.text()), self._is_searching

        def belongs(result: Result) -> bool:
            if searching:
                of_type = scope in (None, result.batch.rotor_type)
                return of_type and text.casefold() in result.part.serial.casefold()
            return bool(standing and result.batch.id == standing.batch.id)

        def find(most: int) -> Found:
            unsaved = {each.id: each for each in reversed(ledger.unsaved) if belongs(each)}
            if searching:
                found = results.search(ledger.library, text, scope, most)
            else:
                stored = (
                    results.results_of(ledger.library, standing.batch, most + 1) if standing else []
                )
                found = Found(stored[:most], len(stored) > most)
            stored_ids = {each.id for each in found.results}
            merged = [
                *(each for each in unsaved.values() if each.id not in stored_ids),
                *(unsaved.get(each.id, each) for each in found.results),
            ]
            if standing and not searching:
                merged = [replace(each, batch=standing.batch) for each in merged]
            return Found(merged, found.is_cut)

        return find

    def _fetch(self) -> None:
        most = self._pages * (results.PAGE if self._is_searching else _ROWS)
        self._reader.start("Searching", partial(self._finder(), most), self._show, self._fail)

    def _fail(self, error: Exception) -> None:
        self._shift.said.emit("bad", str(error))
        self._show(Found(self._shift.ledger.unsaved[::-1], False))

    def _show(self, found: Found) -> None:
        standing, searching, self.results = self._standing, self._is_searching, found.results
        self.batches.offer([(shortened(s.batch.name, 28), n) for n, s in self._standings.items()])
        self.batches.show_value(standing.batch.id if standing else 0)
        self.name.show_value(standing.batch.name if standing else "")
        for widget in (self.batches, self.name):
            widget.setEnabled(bool(standing) and not searching)
        self.new.setEnabled(self._shift.rotor is not None)
        headings = ["No.", "Serial", "Result", "Time", "Rotor type and batch", "Corrections"]
        self.table.fill(
            [*headings, "First unbalance", "Final unbalance"],
            [_cells(result) for result in self.results],
            [48, 0, 76, 146, 0, 88, 156, 156],
        )
        self.table.setColumnHidden(4, not searching)
        if self.results:
            self.count.setText(
                counted(len(self.results), "part") + " shown, of more" * found.is_cut
            )
        else:
            self.count.setText(
                "No serial number matches. Try a shorter part of it."
                if searching
                else "No parts yet. Each is logged from its first spin on the Run page."
            )
        self.more.setVisible(found.is_cut)
        self.export.setEnabled(bool(self.results))
        self.trend.setVisible(not searching)
        if not searching:
            self.trend.show_batch(standing and standing.tally, [r.part for r in self.results[::-1]])
        if self.results and not self._selected:
            self.table.selectRow(0)
        self._show_selection()

    def _show_selection(self) -> None:
        self.certificate.setEnabled(bool(self._selected and self._selected.part.is_finished))

    def _look_afresh(self) -> None:
        self._pages = 1
        self.refresh()

    def _show_more(self) -> None:
        self._pages *= 4
        self._fetch()

    def _choose_batch(self, number: int) -> None:
        self._chosen = number
        self._look_afresh()

    def _rename(self, name: str) -> None:
        if standing := self._standing:
            self._shift.attempt(lambda: self._shift.records.rename_batch(standing, name))

    def _start_batch(self) -> None:
        self._chosen = 0
        self._shift.edit(lambda records: records.start_batch(self._shift.pairing))

    def _export(self) -> None:
        find, standing, rotor = self._finder(), self._standing, self._shift.rotor
        whole = (
            standing and rotor and not self._is_searching and f"{rotor.name} {standing.batch.name}"
        )
        self.export_wanted.emit(whole or "Parts found", lambda: find(_EVERY).results)


def _cells(result: Result) -> list[Cell]:
    part, batch, unit = result.part, result.batch, result.part.rotor.unbalance_unit
    text, picture, colour = _OUTCOMES[part.outcome]

    def unbalances(index: int) -> Cell:
        vectors, sense = part.measurements[index].unbalances, part.rotor.conventions.of_weights
        planes = zip(part.rotor.planes, vectors, strict=True)
        sizes = (to_the_limit(v.residual, v.permissible, unit) for v in part.verdicts(index))
        return Cell(
            f"{' | '.join(sizes)} {unit.label}",
            hint="\n".join(f"{plane.name}: {sense.text(v, unit, 0)}" for plane, v in planes),
        )

    return [
        Cell(str(part.number)),
        Cell(part.serial, part.serial, hint=f"{part.serial}\nF2 corrects it".strip()),
        Cell(text, colour=colour, icon=icon(picture, colour)),
        Cell(time_text(part.measurements[-1].when)[:-3]),
        Cell(f"{'SIMULATED: ' * batch.is_simulated}{part.rotor.name}, {batch.name}"),
        Cell(str(part.corrections)),
        unbalances(0),
        unbalances(-1),
    ]
