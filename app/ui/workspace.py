"""What the window gives each of its workspaces, and what it asks of them."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QBoxLayout, QWidget

if TYPE_CHECKING:
    from ..store.library import Library
    from .balance.workspace import BalanceWorkspace
    from .file_dialogs import FileDialogs
    from .job_files import JobFiles
    from .live_link import LiveLink
    from .open_job import OpenJob


@dataclass(frozen=True)
class Bench:
    window: QWidget
    settings: QSettings
    library: "Library"
    work: "OpenJob"
    link: "LiveLink"
    """The source of the open job."""
    files: "JobFiles"
    dialogs: "FileDialogs"
    balance: "Callable[[], BalanceWorkspace]"
    above_balance: QBoxLayout
    """Room under the header, seen only with Balance and Analyse."""
    show: Callable[[str], object]
    """Go to the workspace of this name, such as "balance"."""
    note: Callable[[str], object]
    """A few words in the header, for a moment."""
    alert: Callable[[str, str], object]
    """The window's banner: a tone (info, good, warning or bad) and the message."""


class Workspace(QWidget):
    """Built when it is first shown."""

    history: QUndoStack | None = None
    """What Undo and Redo work on while it is shown."""

    def enter(self) -> None:
        """It has come into view: put the keyboard where the work starts."""

    def next_action(self) -> None:
        """F5."""

    def open(self, path: Path) -> None:
        """A file of its own kind was opened or dropped on the window."""

    def save(self, ask: bool) -> bool:
        """Save or Save as. False leaves the command to the open job."""
        return False

    def when_saved(self, then: Callable[[], object]) -> None:
        """Go on once nothing unsaved would be lost."""
        then()

    def shut_down(self) -> None:
        """The window closes: stop threads and sources."""
