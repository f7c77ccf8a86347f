"""Asking for a file, in the folder where the last one was."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from ..files.samples import RECORDING_ENDINGS

_PATTERNS = " ".join(f"*{ending}" for ending in (".csv", ".tsv", ".txt", *RECORDING_ENDINGS))
TABLES = [
    f"Jobs, run tables, recordings, rotors and scenarios (*.heavyspot *.toml *.xlsx {_PATTERNS})",
    "All files (*)",
]
RECORDINGS = [f"Recordings (*.dat {_PATTERNS})", "All files (*)"]


class FileDialogs:
    def __init__(self, parent: QWidget, settings: QSettings) -> None:
        self._parent, self._settings = parent, settings

    def to_open(self, title: str, kinds: list[str]) -> Path | None:
        dialog = self._dialog(title, kinds)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        return self._run(dialog)

    def to_save(self, title: str, name: str, kinds: dict[str, str]) -> Path | None:
        """`kinds` describes each ending. A name typed with none gets that of the kind chosen."""
        filters = {f"{words} (*.{ending})": ending for ending, words in kinds.items()}
        dialog = self._dialog(title, list(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(kinds)))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        stem = "".join("-" if letter in '\\/:*?"<>|' else letter for letter in name)
        dialog.selectFile(f"{stem}.{next(iter(kinds))}")
        return self._run(dialog)

    def _dialog(self, title: str, kinds: list[str]) -> QFileDialog:
        dialog = QFileDialog(self._parent, title, str(self._settings.value("folder", "")))
        dialog.setNameFilters(kinds)
        return dialog

    def _run(self, dialog: QFileDialog) -> Path | None:
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path:
            self._settings.setValue("folder", str(path.parent))
        return path
