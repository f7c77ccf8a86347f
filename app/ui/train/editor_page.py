"""An instructor's scenario as text, checked before it is saved."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ....core.errors import InputError
from ...files.disk import write_bytes
from ...training.scenario import Scenario
from ...training.scenario_file import parse_scenario
from ..background import Background
from ..toml_editor import TomlEditor
from ..unsaved import ask_to_save
from ..widgets import Banner, Button, ElidedLabel, column, label, row


class EditorPage(QWidget):
    saved = Signal(Scenario)
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._path, self._writer = Path(), Background(self)
        self.title, self.trouble = ElidedLabel(role="title"), Banner()
        self.text = TomlEditor("The scenario's text")
        self.leave = Button("Close", lambda: self.when_saved(self.closed.emit))
        self.done = Button("Check, save and close", lambda: self.save(self.closed.emit), "primary")
        lead = label(
            "The comments say what the keys mean, and the manual's page on training lists them "
            "all. Trainees who open the file can read its answer.",
            "muted",
            True,
        )
        self.setLayout(
            column(
                *(column(self.title, lead, spacing=3), self.trouble, self.text),
                row(self.text.place, None, self.leave, self.done),
                margins=(18, 12, 18, 12),
            )
        )

    def show_file(self, path: Path, text: str) -> None:
        self._path = path
        self.title.setText(path.name)
        self.trouble.say("bad", "")
        self.text.setPlainText(text)

    def save(self, then: Callable[[], object] | None = None) -> None:
        path, text = self._path, self.text.toPlainText()

        def write() -> Scenario:
            scenario = parse_scenario(text)
            write_bytes(path, text.encode())
            return replace(scenario, path=path)

        def written(scenario: Scenario) -> None:
            self.text.document().setModified(self.text.toPlainText() != text)
            self.trouble.say("good", "It is sound, and saved.")
            self.saved.emit(scenario)
            if then:
                then()

        self._writer.start("Saving", write, written, self._refuse)

    def when_saved(self, then: Callable[[], object]) -> None:
        def discard() -> None:
            self.text.document().setModified(False)
            then()

        if self.text.document().isModified():
            ask_to_save(self, "scenario", lambda: self.save(then), discard)
        else:
            then()

    def _refuse(self, error: InputError) -> None:
        self.trouble.say("bad", f"Not saved. {error.sentence}")
        self.text.go_to_line_in(str(error))
