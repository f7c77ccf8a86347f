"""A TOML file as text to edit."""

import re

from PySide6.QtGui import QFontDatabase, QSyntaxHighlighter, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from .theme import theme, themes
from .widgets import label

_COLOURED = ((r"^\s*\[\[?[\w.]+\]+", "accent"), (r'#[^"]*$|^\s*#.*', "muted"))


class _Highlighter(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        for pattern, role in _COLOURED:
            if found := re.search(pattern, text[:1000]):
                self.setFormat(found.start(), len(found[0]), theme().colour(role))


class TomlEditor(QPlainTextEdit):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.setTabChangesFocus(True)
        self.place = label("Line 1", "muted")
        """Says where the cursor is. The owner lays it out."""
        self._highlighter = _Highlighter(self.document())
        self.cursorPositionChanged.connect(self._show_place)
        themes.changed.connect(self._highlighter.rehighlight)

    def go_to_line_in(self, refusal: str) -> None:
        """Take the keyboard, and select the line that the refusal begins with, if it names one."""
        line = re.match(r"(?:\w+: )?line (\d+)", refusal)
        if line and (block := self.document().findBlockByNumber(int(line[1]) - 1)).isValid():
            cursor = QTextCursor(block)
            cursor.movePosition(cursor.MoveOperation.EndOfBlock, cursor.MoveMode.KeepAnchor)
            self.setTextCursor(cursor)
            self.centerCursor()
        self.setFocus()

    def _show_place(self) -> None:
        self.place.setText(f"Line {self.textCursor().blockNumber() + 1}")
