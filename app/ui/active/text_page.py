"""The whole scenario, as the text of its file."""

from PySide6.QtWidgets import QFrame

from ..toml_editor import TomlEditor
from ..widgets import Button, column, label, row
from .open_scenario import OpenScenario


class TextPage(QFrame):
    def __init__(self, scenario: OpenScenario) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._scenario, self._filling = scenario, False
        self.editor = TomlEditor("The scenario's text")
        self.apply_button = Button("Apply", scenario.apply_draft, hint="Check the text and use it")
        self.revert_button = Button("Revert", scenario.drop_draft, hint="Drop what is not applied")
        self._pending = label("Not yet applied", "muted")
        foot = row(self.editor.place, None, self._pending, self.revert_button, self.apply_button)
        self.setLayout(column(self.editor, foot, margins=(8, 8, 8, 8)))
        self.editor.textChanged.connect(self._typed)
        scenario.changed.connect(self._show)
        self._show()

    def _typed(self) -> None:
        is_typed = self.editor.document().isModified() and not self._filling
        text = self.editor.toPlainText()
        self._scenario.draft = text if is_typed and text != self._scenario.file.text else None
        self._show_state()

    def _show(self) -> None:
        text = self._scenario.file.text
        if self._scenario.draft is None and text != self.editor.toPlainText():
            bar = self.editor.verticalScrollBar()
            scrolled = bar.value()
            self._filling = True
            self.editor.setPlainText(text)
            self._filling = False
            bar.setValue(scrolled)
        self._show_state()

    def _show_state(self) -> None:
        is_draft = self._scenario.draft is not None
        self._pending.setVisible(is_draft)
        self.apply_button.setEnabled(is_draft)
        self.revert_button.setEnabled(is_draft)
