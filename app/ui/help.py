"""The manual, offline, and the About box."""

import re
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QKeySequence,
    QShortcut,
    QTextBlockFormat,
    QTextCursor,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QMessageBox, QTextBrowser, QWidget

from .theme import theme, themes
from .widgets import column, frame, label, row

MANUAL = Path(str(files("heavyspot.docs")))
_PICTURE_WIDTH = 720


def contents() -> dict[str, str]:
    """Each page's file and title, in the order of the index."""
    listed = re.findall(r"\| \[(.+?)\]\((.+?\.md)\)", (MANUAL / "index.md").read_text("utf-8"))
    return {name: title for title, name in listed}


class _Page(QTextBrowser):
    def loadResource(self, type: int, name: QUrl | str) -> object:
        image = QImage(str(MANUAL / QUrl(name).path()))
        width = min(image.width(), round(_PICTURE_WIDTH * self.devicePixelRatioF()))
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(max(1.0, width / _PICTURE_WIDTH))
        return image

    def show_text(self, markdown: str) -> None:
        self.setMarkdown(markdown)
        document = self.document()
        block = document.begin()
        while block.isValid():
            cursor, spacing = QTextCursor(block), QTextBlockFormat()
            if block.blockFormat().headingLevel():
                spacing.setTopMargin(16)
                spacing.setBottomMargin(6)
            elif block.blockFormat().hasProperty(QTextBlockFormat.Property.BlockCodeFence):
                spacing.setBackground(theme().colour("ground"))
                spacing.setNonBreakableLines(False)
            elif not cursor.currentTable():
                spacing.setBottomMargin(4 if cursor.currentList() else 9)
            cursor.mergeBlockFormat(spacing)
            block = block.next()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setBorderCollapse(True)
                look.setBorder(1)
                look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(theme().colour("line"))
                look.setCellPadding(5)
                look.setTopMargin(6)
                look.setBottomMargin(8)
                table.setFormat(look)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._names = list(pages := contents())
        self._texts = [(MANUAL / name).read_text("utf-8") for name in pages]
        self.setWindowTitle("heavyspot manual")
        self.pages, self.text = QListWidget(), _Page(openLinks=False)
        self.pages.addItems(list(pages.values()))
        self.pages.setSpacing(3)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self._none = label("No page has that. Try a shorter word.", "muted", wrap=True)
        for widget, name in ((self.pages, "Pages"), (self.text, "Page"), (self.search, "Search")):
            widget.setAccessibleName(name)
        side = frame("rail", column(self.search, self._none, self.pages, margins=(10, 10, 10, 10)))
        side.setFixedWidth(230)
        self.setLayout(row(side, self.text, spacing=0))
        self.resize(1030, 660)
        self._none.hide()
        self.pages.currentRowChanged.connect(self._show_page)
        themes.changed.connect(self._show_page)
        self.text.anchorClicked.connect(lambda url: self.open_page(url.path()))
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)

    def open_page(self, name: str) -> None:
        if name in self._names:
            self.search.clear()
            self.pages.setCurrentRow(self._names.index(name))

    def _show_page(self) -> None:
        self.text.show_text(self._texts[self.pages.currentRow()])
        self._find()

    def _narrow(self, words: str) -> None:
        found = [n for n, text in enumerate(self._texts) if words.casefold() in text.casefold()]
        for index in range(len(self._texts)):
            self.pages.setRowHidden(index, index not in found)
        self._none.setVisible(not found)
        if found and self.pages.currentRow() not in found:
            self.pages.setCurrentRow(found[0])
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        self._find()

    def _find(self) -> None:
        """The next place in the page, and from its top after the last."""
        if (words := self.search.text()) and not self.text.find(words):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(words)


def show_manual(window: QWidget, page: str) -> None:
    manual = window.findChild(Manual) or Manual(window)
    manual.open_page(page)
    manual.show()
    manual.activateWindow()


def about(parent: QWidget) -> None:
    from importlib.metadata import version

    QMessageBox.about(
        parent,
        "About heavyspot",
        f"heavyspot {version('heavyspot')}\n\nA rotor-balancing workstation.\n"
        "Built with Qt, through PySide6, under the LGPL version 3.",
    )
