"""The rotor types: the list, and the chosen one's forms."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QAbstractItemView, QMenu, QWidget

from ....core.production.rotor_type import CorrectionPlane, RotorType
from ..table import Cell, Table
from ..theme import icon
from ..widgets import (
    Button,
    ElidedLabel,
    card,
    column,
    frame,
    holder,
    label,
    literal,
    row,
    scrolling,
)
from . import rotor_sheets
from .plane_sheet import PlaneSheet
from .records import Records
from .rotor_sketch import RotorSketch
from .sheet import LockButton
from .shift import Shift

_NEW = RotorType(
    "New rotor type", 10.0, 900.0, (CorrectionPlane("Left", 0.05), CorrectionPlane("Right", 0.05))
)


class TypesPage(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift, self._is_filling = shift, False
        self.table = Table("Rotor types")
        self.table.horizontalHeader().hide()
        self.table.setShowGrid(False)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.selectionModel().currentRowChanged.connect(lambda index: self._pick(index.row()))
        self.new = Button("New", lambda: self._add(_NEW), icon_name="plus")
        self.duplicate = Button("Duplicate", lambda: shift.rotor and self._add(shift.rotor))
        self.delete = Button(
            "Delete", self._delete, hint="Its results stay, and it can be restored"
        )
        self.restore, self._deleted = (
            Button("Restore", hint="Bring back a deleted type"),
            QMenu(self),
        )
        self.restore.setMenu(self._deleted)
        self.lock = LockButton(
            "this type's sizes, tolerance, calibration and tooling",
            lambda locked: self._edit(lambda rotor: replace(rotor, locked=locked)),
        )
        self.rotor, self.tolerance, self.display, self.compensation = (
            rotor_sheets.rotor_sheet(self._edit),
            rotor_sheets.tolerance_sheet(self._edit),
            rotor_sheets.display_sheet(self._edit),
            rotor_sheets.compensation_sheet(self._edit),
        )
        self.planes = [PlaneSheet(self._edit, index) for index in range(2)]
        self._plane_cards = [
            card(f"{which} plane", sheet)
            for which, sheet in zip(("First", "Second"), self.planes, strict=True)
        ]
        self._sketch, self._title = RotorSketch(), ElidedLabel(role="title")
        self._empty = label("No rotor type yet. Choose New, and describe the part once.", "muted")
        columns = (
            column(
                card("Rotor", self.rotor, self._sketch),
                card("Compensation", self.compensation),
                None,
            ),
            column(self._plane_cards[0], card("Tolerance", self.tolerance), None),
            column(self._plane_cards[1], card("Display", self.display), None),
        )
        cards = row()
        for each, share in zip(columns, (8, 7, 7), strict=True):
            cards.addLayout(each, share)
        self._details = holder(column(row(self._title, None, self.lock), scrolling(cards)))
        buttons = row(self.new, self.duplicate), row(self.delete, self.restore)
        rail = frame("card", column(self.table, *buttons, margins=(8, 8, 8, 8)))
        rail.setFixedWidth(216)
        layout = row(rail, margins=(12, 8, 12, 10), spacing=12)
        for widget in (self._details, self._empty):
            layout.addWidget(widget, 1)
        self.setLayout(layout)
        self.first = self.new

    def refresh(self) -> None:
        shift, rotor = self._shift, self._shift.rotor
        in_use, deleted = shift.records.rotor_types, shift.shop.deleted
        cells = [[Cell(r.name, icon=icon("lock") if r.locked else None)] for r in in_use.values()]
        self._is_filling = True
        self.table.fill(["Rotor type"], cells, [0])
        if rotor:
            self.table.selectRow(list(in_use).index(shift.pairing.rotor_type))
        self._is_filling = False
        self._deleted.clear()
        for number in sorted(deleted, reverse=True):
            self._deleted.addAction(literal(shift.shop.rotor_types[number].name)).triggered.connect(
                lambda _=False, number=number: self._restore(number)
            )
        self.restore.setEnabled(bool(deleted))
        self.duplicate.setEnabled(bool(rotor))
        self.delete.setEnabled(bool(rotor and not rotor.locked))
        self._details.setVisible(bool(rotor))
        self._empty.setVisible(not rotor)
        if rotor is None:
            return
        self._title.setText(rotor.name)
        self.lock.show_locked(rotor.locked)
        self._sketch.show_rotor(rotor)
        self._plane_cards[1].setVisible(len(rotor.planes) == 2)
        sheets = self.rotor, self.tolerance, self.display, self.compensation
        for sheet in (*sheets, *self.planes[: len(rotor.planes)]):
            sheet.show(rotor, not rotor.locked)

    def _pick(self, index: int) -> None:
        if index >= 0 and not self._is_filling:
            self._shift.choose_rotor_type(list(self._shift.records.rotor_types)[index])

    def _edit(self, change: Callable[[RotorType], RotorType]) -> None:
        number = self._shift.pairing.rotor_type
        self._shift.edit(lambda records: records.edit_rotor_type(number, change))

    def _add(self, rotor: RotorType) -> None:
        if self._shift.edit(lambda records: records.add_rotor_type(rotor)):
            self.rotor.entries["Name"].setFocus()
            self.rotor.entries["Name"].selectAll()

    def _delete(self) -> None:
        shift, number = self._shift, self._shift.pairing.rotor_type
        if shift.edit(lambda records: records.delete_rotor_type(number)):
            name = shift.shop.rotor_types[number].name
            shift.said.emit(
                "info", f"{name} is deleted. Its results stay, and Restore brings it back."
            )

    def _restore(self, number: int) -> None:
        def restored(records: Records) -> int:
            records.restore_rotor_type(number)
            return number

        self._shift.edit(restored)
