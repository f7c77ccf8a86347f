"""The rotor as tables to edit: one kind of part at a time."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from ....core.rotor import Rotor, edits
from ....core.rotor.parts import Beam
from ....core.rotor.validity import check
from ...files.grid import tidy
from ..fields import Options
from ..table import Cell, Table
from ..widgets import Button, Segments, column, label, row
from .columns import KINDS, MATERIAL, Column
from .draft import Draft

_GENERAL = "material"
_TOP = (Column("name", "Name", kind=str), Column("mark_deg", "Mark at the pulse [°]", empty=0.0))
_GENERAL_HINT = "The mark's angle is where it points at the tachometer's pulse, from x towards y."


class PartsPage(QWidget):
    selected = Signal(str, int)
    """The kind of part, and which of them."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft, self._rows = draft, [(0, 0)]
        self._tables = [*KINDS, _GENERAL]
        self.kinds = Segments([*(kind.title for kind in KINDS.values()), "Material"])
        grid = QGridLayout()
        grid.setSpacing(3)
        for index, button in enumerate(self.kinds.buttons):
            button.setStyleSheet("padding: 4px 4px")
            grid.addWidget(button, *divmod(index, 5))
        self.kinds.setParent(self)
        self.kinds.hide()
        self.table, self._hint = (
            Table("Parts of the rotor", text_columns=()),
            label(role="small", wrap=True),
        )
        self.add = Button("Add", self._add, icon_name="plus")
        self.add_speed = Button(
            "Add a speed", self._add_speed, hint="List this bearing at one more speed"
        )
        self.remove = Button("Remove", self._remove, icon_name="minus")
        self.beam = Options(
            "Beam theory",
            lambda beam: draft.edit("Change the beam theory", lambda r: replace(r, beam=beam)),
            [
                ("Timoshenko beam, with shear", Beam.TIMOSHENKO),
                ("Rayleigh beam, without shear", Beam.RAYLEIGH),
            ],
        )
        buttons = row(self.add, self.add_speed, self.remove, self.beam, None)
        self.setLayout(column(grid, self.table, self._hint, buttons))
        self.kinds.chosen.connect(lambda: self.select(self.kind, 0))
        self.table.edited.connect(lambda r, c, text: self._enter(r, c, [[text]]))
        self.table.pasted.connect(self._paste)
        self.table.selectionModel().currentChanged.connect(self._announce)
        draft.changed.connect(self._show)

    @property
    def kind(self) -> str:
        return self._tables[self.kinds.index]

    def select(self, kind: str, index: int, speed: int = 0) -> None:
        self.kinds.select(self._tables.index(kind))
        self._show()
        line = sum(place < (index, speed) for place in self._rows)
        self.table.setCurrentIndex(self.table.model().index(min(line, len(self._rows) - 1), 1))
        self._announce()

    @property
    def _current(self) -> tuple[int, int]:
        """The part, and the row of its table of speeds."""
        return (
            self._rows[min(self.table.currentIndex().row(), len(self._rows) - 1)]
            if self._rows
            else (0, 0)
        )

    def _announce(self) -> None:
        self.selected.emit(self.kind, self._current[0])

    def _show(self) -> None:
        rotor, general = self._draft.rotor, self.kind == _GENERAL
        if general:
            values = [
                (c, getattr(rotor if c in _TOP else rotor.material, c.key))
                for c in (*_TOP, *MATERIAL)
            ]
            self._rows, headings = [(n, 0) for n in range(len(values))], ["", "Value"]
            cells = [[Cell(c.heading), _editable(c.text(value))] for c, value in values]
        else:
            parts, columns = edits.parts_of(rotor, self.kind), KINDS[self.kind].columns
            self._rows, headings = _rows_of(rotor, self.kind), ["", *(c.heading for c in columns)]
            cells = [
                [
                    Cell("" if speed else str(index + 1), colour="muted"),
                    *(_cell(parts[index], c, speed) for c in columns),
                ]
                for index, speed in self._rows
            ]
        self.table.text_columns = (0,) if general else (1,) * ("Name" in headings)
        wide = (
            [28, *[68] * (len(headings) - 1)]
            if len(headings) > 7
            else [28, *[0] * (len(headings) - 1)]
        )
        self.table.fill(headings, cells, [180, 0] if general else wide)
        hint = _GENERAL_HINT if general else KINDS[self.kind].hint
        self._hint.setText(hint if cells else f"None yet: press Add. {hint}")
        self.beam.show_value(rotor.beam)
        self.beam.setVisible(general)
        self.add_speed.setVisible(self.kind == "bearing")
        for button in (self.add, self.remove):
            button.setVisible(not general)
        for button in (self.add_speed, self.remove):
            button.setEnabled(bool(cells))

    def _paste(self, text: str) -> None:
        here = self.table.currentIndex()
        block = [
            [tidy(cell) for cell in line.split("\t")] for line in text.splitlines() if line.strip()
        ]
        self._enter(max(here.row(), 0), max(here.column(), 1), block)

    def _enter(self, first_row: int, first_column: int, block: list[list[str]]) -> None:
        """Rows that reach past the table's end add parts."""
        kind = self.kind

        def change(rotor: Rotor) -> Rotor:
            for line, texts in enumerate(block, first_row):
                if kind == _GENERAL:
                    for each in (*_TOP, *MATERIAL)[line : line + 1]:
                        value = {each.key: each.value(texts[0])}
                        rotor = replace(
                            rotor,
                            **(
                                value
                                if each in _TOP
                                else {"material": replace(rotor.material, **value)}
                            ),
                        )
                    continue
                if line >= len(_rows_of(rotor, kind)):
                    rotor = edits.with_part(rotor, kind, len(edits.parts_of(rotor, kind)) - 1)
                index, speed = _rows_of(rotor, kind)[line]
                for each, text in zip(KINDS[kind].columns[first_column - 1 :], texts, strict=False):
                    if text or each.key not in ("rpm", "z") or len(texts) == 1:
                        rotor = edits.with_value(
                            rotor, kind, index, each.key, each.value(text), speed
                        )
            return check(rotor)

        self._draft.edit(f"Change the {kind}", change)

    def _add(self) -> None:
        kind, index, had = self.kind, self._current[0], bool(self._rows)
        if self._draft.edit(f"Add {kind}", lambda rotor: edits.with_part(rotor, kind, index)):
            self.select(kind, index + had)
            self.table.setFocus()

    def _add_speed(self) -> None:
        index, speed = self._current
        if self._draft.edit("Add a speed", lambda rotor: edits.with_speed(rotor, index, speed)):
            self.select("bearing", index, speed + 1)
            self.table.setFocus()

    def _remove(self) -> None:
        kind, place = self.kind, self._current
        if self._draft.edit(
            f"Remove {kind}", lambda rotor: edits.without_part(rotor, kind, *place)
        ):
            self.select(kind, *place)


def _rows_of(rotor: Rotor, kind: str) -> list[tuple[int, int]]:
    return [
        (index, speed)
        for index, part in enumerate(edits.parts_of(rotor, kind))
        for speed in range(max(1, len(getattr(part, "rpm", ()))))
    ]


def _cell(part: Any, shown: Column, speed: int) -> Cell:  # noqa: ANN401
    value = getattr(part, shown.key)
    if shown.key == "z" and speed:
        return Cell()
    if value == ():
        return Cell("any", colour="faint")
    return _editable(shown.text(value[speed] if isinstance(value, tuple) else value))


def _editable(text: str) -> Cell:
    return Cell(text, text)
