"""The Help menu's windows."""

from importlib.metadata import version

from PySide6.QtWidgets import QDialog, QMessageBox, QTextBrowser, QWidget

from .theme import RESOURCES
from .widgets import column


def guide(parent: QWidget) -> QDialog:
    dialog, text = QDialog(parent), QTextBrowser()
    text.setMarkdown((RESOURCES / "help.md").read_text(encoding="utf-8"))
    dialog.setWindowTitle("heavyspot guide")
    dialog.setLayout(column(text))
    dialog.resize(720, 600)
    return dialog


def about(parent: QWidget) -> None:
    QMessageBox.about(
        parent,
        "About heavyspot",
        f"heavyspot {version('heavyspot')}\n\nA rotor-balancing workstation.",
    )
