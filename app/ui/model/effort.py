"""Long work in the background, with its progress and a way to stop it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from ....core.errors import InputError
from ....core.rotor.modes import Progress
from ..background import Background
from ..widgets import Button, label, row

T = TypeVar("T")


@dataclass
class _Task:
    share: float = 0.0
    dropped: bool = False

    def report(self, share: float) -> None:
        if self.dropped:
            raise InputError("It was cancelled.")
        self.share = share


class Effort(QWidget):
    """One piece of work at a time. Work that is replaced or cancelled stops at its next report."""

    cancelled = Signal()
    busy_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._background, self._task = Background(self), _Task()
        self._words, self.bar = label(role="muted"), QProgressBar()
        self.bar.setTextVisible(False)
        self.bar.setFixedWidth(110)
        self.stop = Button("Cancel", self._cancel, role="flat")
        self.setLayout(row(self._words, None, self.bar, self.stop))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._timer = QTimer(self, interval=120)
        self._timer.timeout.connect(self._show_share)
        self._background.busy.connect(self._show_busy)
        self.hide()

    @property
    def is_busy(self) -> bool:
        return self._background.is_busy

    def start(
        self,
        doing: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[InputError], object],
    ) -> None:
        self._task.dropped = True
        task = self._task = _Task()
        self._background.start(doing, lambda: work(task.report), done, failed)

    def drop(self) -> None:
        self._task.dropped = True
        self._background.cancel()

    def _cancel(self) -> None:
        self.drop()
        self.cancelled.emit()

    def _show_busy(self, doing: str) -> None:
        self._words.setText(doing)
        if doing:
            self._timer.start()  # brief work is over before anything shows
        else:
            self._timer.stop()
            self.hide()
        self.busy_changed.emit()

    def _show_share(self) -> None:
        self.bar.setValue(round(100 * self._task.share))
        self.show()
