"""The question that is asked before unsaved work would be lost."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


def ask_to_save(
    parent: QWidget,
    what: str,
    save: Callable[[], object],
    discard: Callable[[], object],
    question: str = "",
) -> None:
    """`what` is a noun, such as "scenario". Cancel calls neither."""
    choices = QMessageBox.StandardButton
    box = QMessageBox(
        QMessageBox.Icon.Warning,
        f"Unsaved {what}",
        question or f"The {what} has changes that are not saved. Save it first?",
        choices.Save | choices.Discard | choices.Cancel,
        parent,
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = box.exec()
    box.deleteLater()
    if answer == choices.Save:
        save()
    elif answer == choices.Discard:
        discard()
