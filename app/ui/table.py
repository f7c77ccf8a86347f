"""A table of text that its owner fills, and is told when a cell is edited."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QGuiApplication, QIcon, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from ..files.grid import as_text, tidy
from .theme import theme
from .widgets import tip

ROW_HEIGHT = 27
Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole


@dataclass(frozen=True)
class Cell:
    text: str = ""
    edit: str | None = None
    """What the editor starts with; None for a cell that cannot be edited."""
    colour: str = "text"
    icon: QIcon | None = None
    checked: bool | None = None
    struck: bool = False
    hint: str = ""


class _Model(QAbstractTableModel):
    def __init__(self, table: "Table") -> None:
        super().__init__(table)
        self.table = table
        self.headings: list[str] = []
        self.rows: list[list[Cell]] = []

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:  # noqa: ANN401
        if orientation is Qt.Orientation.Horizontal and section < len(self.headings):
            if role == _Role.DisplayRole:
                return self.headings[section]
            if role == _Role.TextAlignmentRole:
                return self._alignment(section)
        return None

    def data(self, index: Index, role: int = 0) -> Any:  # noqa: ANN401
        cell = self.rows[index.row()][index.column()]
        if role == _Role.DisplayRole:
            return cell.text
        if role == _Role.EditRole:
            return cell.edit
        if role == _Role.ForegroundRole:
            return theme().colour(cell.colour)
        if role == _Role.BackgroundRole and cell.edit is not None and self.table.marks_editable:
            return theme().colour("ground")
        if role == _Role.DecorationRole:
            return cell.icon
        if role == _Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == _Role.ToolTipRole:
            return tip(cell.hint or (cell.text if len(cell.text) > 16 else ""))
        if role == _Role.CheckStateRole and cell.checked is not None:
            return Qt.CheckState.Checked if cell.checked else Qt.CheckState.Unchecked
        if role == _Role.FontRole and cell.struck:
            font = QFont(self.table.font())
            font.setStrikeOut(True)
            return font
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if not index.isValid():
            return flags
        cell = self.rows[index.row()][index.column()]
        if cell.edit is not None:
            flags |= Qt.ItemFlag.ItemIsEditable
        if cell.checked is not None:
            flags |= Qt.ItemFlag.ItemIsUserCheckable
        return flags

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:  # noqa: ANN401
        cell = self.rows[index.row()][index.column()]
        if role == _Role.CheckStateRole:
            self.table.toggled.emit(index.row(), index.column(), not cell.checked)
        elif str(value) != cell.edit:
            self.table.edited.emit(index.row(), index.column(), tidy(str(value)))
        return True

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = (
            Qt.AlignmentFlag.AlignLeft
            if column in self.table.text_columns
            else Qt.AlignmentFlag.AlignRight
        )
        return side | Qt.AlignmentFlag.AlignVCenter


class Table(QTableView):
    """Tab goes from one editable cell to the next, and leaves the table after the last."""

    edited = Signal(int, int, str)
    toggled = Signal(int, int, bool)
    pasted = Signal(str)
    left = Signal()

    def __init__(
        self, name: str, text_columns: Sequence[int] = (0,), marks_editable: bool = True
    ) -> None:
        super().__init__()
        self.text_columns, self.marks_editable = text_columns, marks_editable
        self._model, self._drawn_in = _Model(self), theme()
        self._widths: list[int] = []
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setIconSize(QSize(14, 14))
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setEditTriggers(self.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setMinimumSectionSize(30)

    def cell(self, row: int, column: int) -> Cell:
        return self._model.rows[row][column]

    def fill(
        self, headings: Sequence[str], rows: list[list[Cell]], widths: Sequence[int] = ()
    ) -> None:
        """`widths` of 0 share the room that is left. With none, columns fit their contents."""
        model = self._model
        reshaped = list(headings) != model.headings or len(rows) != len(model.rows)
        if reshaped:
            model.beginResetModel()
        before, model.headings, model.rows = model.rows, list(headings), rows
        if reshaped:
            model.endResetModel()
        if reshaped or list(widths) != self._widths:
            self._widths = list(widths)
            self._size_columns(widths)
        self._redraw_changed([] if reshaped else before)
        if not widths:
            self.resizeColumnsToContents()
            for index in range(len(headings)):
                self.setColumnWidth(index, min(max(self.columnWidth(index) + 8, 44), 240))

    def fit_rows(self, least: int, most: int) -> None:
        """Be tall enough for `least` rows, and no taller than its rows, up to `most`, need."""
        count, head = len(self._model.rows), self.horizontalHeader().sizeHint().height() + 2
        self.setMinimumHeight(head + ROW_HEIGHT * min(count, least))
        self.setMaximumHeight(head + ROW_HEIGHT * min(count, most))

    def leaveEvent(self, event: QEvent) -> None:
        self.left.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        idle = self.state() is not QAbstractItemView.State.EditingState
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit(QGuiApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            index = self.currentIndex()
            if index.isValid() and self.cell(index.row(), index.column()).edit:
                self.edited.emit(index.row(), index.column(), "")
        elif (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and idle
            and self._editable(self.currentIndex())
        ):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def moveCursor(
        self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        step = {self.CursorAction.MoveNext: 1, self.CursorAction.MovePrevious: -1}.get(action)
        return super().moveCursor(action, modifiers) if step is None else self._neighbour(step)

    def focusNextPrevChild(self, forward: bool) -> bool:
        self.setTabKeyNavigation(self._neighbour(1 if forward else -1).isValid())
        return super().focusNextPrevChild(forward)

    def _redraw_changed(self, before: list[list[Cell]]) -> None:
        """Asking Python for a cell is slow, and a drag changes one column sixty times a second."""
        if not before or self._drawn_in is not theme():
            self._drawn_in = theme()
            self.viewport().update()
            return
        first = max(0, self.rowAt(0))
        for line in range(first, min(len(before), first + 2 + self.height() // ROW_HEIGHT)):
            for place, (old, new) in enumerate(
                zip(before[line], self._model.rows[line], strict=False)
            ):
                if old != new:
                    self.update(self._model.index(line, place))

    def _neighbour(self, step: int) -> QModelIndex:
        width, here = len(self._model.headings), self.currentIndex()
        position = here.row() * width + here.column() if here.isValid() else -1
        while 0 <= (position := position + step) < width * len(self._model.rows):
            if self._editable(index := self._model.index(*divmod(position, width))):
                return index
        return QModelIndex()

    def _editable(self, index: QModelIndex) -> bool:
        return (
            index.isValid()
            and not self.isColumnHidden(index.column())
            and self.cell(index.row(), index.column()).edit is not None
        )

    def _size_columns(self, widths: Sequence[int]) -> None:
        header = self.horizontalHeader()
        for index, width in enumerate(widths):
            header.setSectionResizeMode(
                index, QHeaderView.ResizeMode.Fixed if width else QHeaderView.ResizeMode.Stretch
            )
            if width:
                self.setColumnWidth(index, width)

    def _copy(self) -> None:
        chosen = self.selectedIndexes()
        rows, columns = (
            sorted({of(index) for index in chosen}) for of in (QModelIndex.row, QModelIndex.column)
        )
        cells = [[self.cell(r, c).edit or self.cell(r, c).text for c in columns] for r in rows]
        QGuiApplication.clipboard().setText(as_text(cells, "\t").rstrip("\r\n"))
