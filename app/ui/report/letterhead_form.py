"""What heads and signs every report. It is remembered."""

from dataclasses import replace

from PySide6.QtCore import QSettings, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QImage, QPainter, QPixmap, QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from ...report.bitmaps import read_logo
from ..background import Background
from ..fields import Field, Options
from ..file_dialogs import FileDialogs
from ..widgets import Banner, Button, label, row, tool
from .remembered import remember_letterhead, remembered_letterhead

_LOGOS = ["Pictures (*.png *.jpg *.jpeg *.svg *.bmp *.gif *.webp)", "All files (*)"]


def captioned(*rows: tuple[str, QWidget]) -> QGridLayout:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setVerticalSpacing(4)
    grid.setColumnMinimumWidth(0, 66)
    grid.setColumnStretch(1, 1)
    for number, (caption, widget) in enumerate(rows):
        grid.addWidget(label(caption, "muted"), number, 0)
        grid.addWidget(widget, number, 1)
    return grid


class LetterheadForm(QWidget):
    changed = Signal()

    def __init__(self, settings: QSettings, dialogs: FileDialogs) -> None:
        super().__init__()
        self._settings, self._dialogs, self.reader = settings, dialogs, Background(self)
        self.letterhead = remembered_letterhead(settings)
        self.company = Field("Company", lambda text: self._change(company=text))
        self.address = Field("Address", lambda t: self._change(address=t), empty="and telephone")
        self.signer = Field(
            "Signed by", lambda text: self._change(signer=text), empty="name and position"
        )
        self.logo = Button(action=self._choose_logo, hint="PNG, JPEG or SVG")
        self.logo.setIconSize(QSize(44, 16))
        self.no_logo = tool("close", "Remove the logo", lambda: self._change(logo=None))
        self.paper: Options[str] = Options(
            "Paper", lambda paper: self._change(paper=paper), [("A4", "a4"), ("Letter", "letter")]
        )
        self.trouble = Banner(closable=True)
        grid = captioned(
            ("Company", self.company), ("Address", self.address), ("Signed by", self.signer)
        )
        grid.addWidget(label("Logo", "muted"), 3, 0)
        grid.addLayout(row(self.logo, self.no_logo, None, self.paper, spacing=2), 3, 1)
        grid.addWidget(self.trouble, 4, 0, 1, 2)
        self.setLayout(grid)
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        """Another form may have changed it."""
        if (remembered := remembered_letterhead(self._settings)) != self.letterhead:
            self.letterhead = remembered
            self._show()
            self.changed.emit()

    def _change(self, **changes: object) -> None:
        self.letterhead = replace(self.letterhead, **changes)
        remember_letterhead(self._settings, self.letterhead)
        self.trouble.hide()
        self._show()
        self.changed.emit()

    def _choose_logo(self) -> None:
        if path := self._dialogs.to_open("Choose a logo", _LOGOS):
            self.reader.start(
                "Reading the logo",
                lambda: read_logo(path),
                lambda logo: self._change(logo=logo),
                lambda error: self.trouble.say("bad", str(error).replace(str(path), path.name)),
            )

    def _show(self) -> None:
        head, picture = self.letterhead, QPixmap()
        self.company.show_value(head.company)
        self.address.show_value(head.address)
        self.signer.show_value(head.signer)
        self.paper.show_value(head.paper)
        if head.logo:
            picture = QPixmap(head.logo.width, head.logo.height)
            picture.fill(Qt.GlobalColor.white)  # as on paper, whatever the theme
            with QPainter(picture) as painter:
                painter.drawImage(0, 0, QImage.fromData(head.logo.content))
        self.logo.setIcon(QIcon(picture))
        self.logo.setText("Change…" if head.logo else "Choose…")
        self.no_logo.setVisible(head.logo is not None)
