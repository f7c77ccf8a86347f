"""The answer's warnings, one at a time, so that they never crowd out the plots."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from ....core.errors import Notice
from ..open_job import OpenJob
from ..widgets import Banner, Button, row


class WarningsStrip(QWidget):
    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self._work = work
        self._warnings: Sequence[Notice] = ()
        self._shown = 0
        self.banner = Banner()
        self.next = Button(
            action=self._advance, icon_name="chevron-right", hint="Show the next warning"
        )
        self.setLayout(row(self.banner, self.next))
        self.hide()

    def show_warnings(self, warnings: Sequence[Notice]) -> None:
        if warnings != self._warnings:
            self._warnings, self._shown = warnings, 0
            self._show()

    def _advance(self) -> None:
        self._shown = (self._shown + 1) % len(self._warnings)
        self._show()

    def _show(self) -> None:
        self.setVisible(bool(self._warnings))
        if self._warnings:
            self.banner.say("warning", self._warnings[self._shown].message)
            self.next.setText(f"{self._shown + 1} of {len(self._warnings)}")
            self.next.setVisible(len(self._warnings) > 1)
