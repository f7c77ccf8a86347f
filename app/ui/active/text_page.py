"""The whole scenario, as the text of its file."""

import re

from PySide6.QtGui import QFontDatabase, QTextCursor
from PySide6.QtWidgets import QFrame, QPlainTextEdit

from ..widgets import Button, column, label, row
from .open_scenario import OpenScenario


class TextPage(QFrame):
    def __init__(self, scenario: OpenScenario) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._scenario = scenario
        self.editor = QPlainTextEdit()
        self.editor.setAccessibleName("Scenario text")
        self.editor.setTabChangesFocus(True)
        self.editor.setFrameShape(QFrame.Shape.NoFrame)
        self.editor.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.editor.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.apply_button = Button("Apply", scenario.apply_draft, hint="Check the text and use it")
        self.revert_button = Button("Revert", scenario.drop_draft, hint="Drop what is not applied")
        self._where = label(role="muted")
        foot = row(self._where, None, self.revert_button, self.apply_button)
        self.setLayout(column(self.editor, foot, margins=(8, 8, 8, 8)))
        self.editor.textChanged.connect(self._typed)
        self.editor.cursorPositionChanged.connect(self._show_state)
        scenario.changed.connect(self._show)
        self._show()

    def go_to_place_in(self, refusal: str) -> None:
        if line := re.match(r"Scenario: line (\d+)", refusal):
            cursor = QTextCursor(self.editor.document().findBlockByNumber(int(line[1]) - 1))
            self.editor.setTextCursor(cursor if not cursor.isNull() else self.editor.textCursor())
        self.editor.setFocus()

    def _typed(self) -> None:
        text = self.editor.toPlainText()
        self._scenario.draft = None if text == self._scenario.file.text else text
        self._show_state()

    def _show(self) -> None:
        text = self._scenario.file.text
        if self._scenario.draft is None and text != self.editor.toPlainText():
            bar = self.editor.verticalScrollBar()
            scrolled = bar.value()
            self.editor.blockSignals(True)
            self.editor.setPlainText(text)
            self.editor.blockSignals(False)
            bar.setValue(scrolled)
        self._show_state()

    def _show_state(self) -> None:
        is_draft = self._scenario.draft is not None
        line = self.editor.textCursor().blockNumber() + 1
        self._where.setText(f"Line {line}" + ". Not yet applied." * is_draft)
        self.apply_button.setEnabled(is_draft)
        self.revert_button.setEnabled(is_draft)
