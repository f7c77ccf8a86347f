"""An instructor's scenario as text, checked before it is saved."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QFontDatabase, QSyntaxHighlighter, QTextCursor
from PySide6.QtWidgets import QMessageBox, QPlainTextEdit, QWidget

from ....core.errors import InputError
from ...files.disk import write_bytes
from ...training.scenario import Scenario
from ...training.scenario_file import parse_scenario
from ..background import Background
from ..theme import theme, themes
from ..widgets import Banner, Button, ElidedLabel, column, label, row


class _Highlighter(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        for pattern, role in ((r"^\s*\[.*?\]+", "accent"), (r'#[^"]*$|^\s*#.*', "muted")):
            if found := re.search(pattern, text):
                self.setFormat(found.start(), len(found[0]), theme().colour(role))


class EditorPage(QWidget):
    saved = Signal(Scenario)
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._path, self._writer = Path(), Background(self)
        self.title, self.trouble = ElidedLabel(role="title"), Banner()
        self.text = QPlainTextEdit()
        self.text.setAccessibleName("The scenario's text")
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setTabChangesFocus(True)
        self._highlighter = _Highlighter(self.text.document())
        self._place = label(role="muted")
        self.leave = Button("Close", lambda: self.when_saved(self.closed.emit))
        self.done = Button("Check, save and close", lambda: self.save(self.closed.emit), "primary")
        lead = label(
            "The comments say what the keys mean, and the manual's page on training lists them "
            "all. Trainees who open the file can read its answer.",
            "muted",
            True,
        )
        self.setLayout(
            column(
                *(column(self.title, lead, spacing=3), self.trouble, self.text),
                row(self._place, None, self.leave, self.done),
                margins=(18, 12, 18, 12),
            )
        )
        self.text.cursorPositionChanged.connect(self._show_place)
        themes.changed.connect(self._highlighter.rehighlight)

    def show_file(self, path: Path, text: str) -> None:
        self._path = path
        self.title.setText(path.name)
        self.trouble.say("bad", "")
        self.text.setPlainText(text)
        self._show_place()

    def save(self, then: Callable[[], object] | None = None) -> None:
        path, text = self._path, self.text.toPlainText()

        def write() -> Scenario:
            scenario = parse_scenario(text)
            write_bytes(path, text.encode())
            return replace(scenario, path=path)

        def written(scenario: Scenario) -> None:
            self.text.document().setModified(self.text.toPlainText() != text)
            self.trouble.say("good", "It is sound, and saved.")
            self.saved.emit(scenario)
            if then:
                then()

        self._writer.start("Saving", write, written, self.show_refusal)

    def when_saved(self, then: Callable[[], object]) -> None:
        if not self.text.document().isModified():
            then()
            return
        choices = QMessageBox.StandardButton
        answer = QMessageBox.warning(
            self,
            "Unsaved scenario",
            "The scenario has changes that are not saved. Save it first?",
            choices.Save | choices.Discard | choices.Cancel,
        )
        if answer == choices.Save:
            self.save(then)
        elif answer == choices.Discard:
            self.text.document().setModified(False)
            then()

    def show_refusal(self, error: InputError) -> None:
        """With the cursor on the line that it names."""
        self.trouble.say("bad", f"Not saved. {error.sentence}")
        if line := re.match(r"line (\d+)", str(error)):
            cursor = QTextCursor(self.text.document().findBlockByNumber(int(line[1]) - 1))
            cursor.movePosition(
                QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor
            )
            self.text.setTextCursor(cursor)
            self.text.centerCursor()
        self.text.setFocus()

    def _show_place(self) -> None:
        self._place.setText(f"Line {self.text.textCursor().blockNumber() + 1}")
