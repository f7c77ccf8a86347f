"""The scenario that is being worked on: its edits, their undoing, and its file."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ....core.errors import InputError
from ...files.active.scenario import BUILT_IN, ScenarioFile, built_in_scenario, read_scenario
from ...files.disk import write_bytes
from ..unsaved import ask_to_save
from ..workspace import Bench

Change = Callable[[ScenarioFile], ScenarioFile]


class _Edit(QUndoCommand):
    def __init__(self, what: str, owner: "OpenScenario", after: ScenarioFile) -> None:
        super().__init__(what)
        self._owner, self._before, self._after = owner, owner.file, after

    def redo(self) -> None:
        self._owner.show(self._after)

    def undo(self) -> None:
        self._owner.show(self._before)


class OpenScenario(QObject):
    changed = Signal()
    replaced = Signal()
    refused = Signal(str)

    def __init__(self, bench: Bench, parent: QObject) -> None:
        super().__init__(parent)
        self._bench, self._reader = bench, bench.files.reader
        self.history = QUndoStack(self)
        self.origin: str | Path = BUILT_IN[0]
        """A built-in scenario's name, or the file."""
        self.file = built_in_scenario(BUILT_IN[0])
        self.draft: str | None = None
        """Text that has been typed, and is not yet applied."""
        self._saved, self._typed = self.file.text, False

    @property
    def is_modified(self) -> bool:
        return self.file.text != self._saved or self.draft is not None

    def show(self, file: ScenarioFile) -> None:
        self.file = file
        self.changed.emit()

    def edit(self, what: str, change: Change) -> None:
        """Text that is still being typed is applied first, so that neither edit is lost."""
        try:
            if self.apply_draft():
                self._push(what, change(self.file))
        except InputError as error:
            self._refuse(error.at(what))
        self.changed.emit()

    def apply_draft(self) -> bool:
        if self.draft is not None:
            try:
                file = self.file.with_text(self.draft)
            except InputError as error:
                self._refuse(error.at("Scenario"))
                return False
            self.draft, self._typed = None, True
            self._push("Edit the scenario", file)
            self.changed.emit()
        return True

    def drop_draft(self) -> None:
        self.draft = None
        self.changed.emit()

    def choose(self, origin: str | Path) -> None:
        def read() -> ScenarioFile:
            return read_scenario(origin) if isinstance(origin, Path) else built_in_scenario(origin)

        def arrived(file: ScenarioFile) -> None:
            self.origin, self.draft, self._saved, self._typed = origin, None, file.text, False
            self.history.clear()
            self.show(file)
            self.replaced.emit()

        self.when_saved(lambda: self._reader.start("Opening", read, arrived, self._refuse))
        self.changed.emit()

    def ask_and_open(self) -> None:
        kinds = ["Scenarios (*.toml)", "All files (*)"]
        if path := self._bench.dialogs.to_open("Open a scenario", kinds):
            self.choose(path)

    def ask_for_table(self) -> None:
        kinds = ["Coefficient tables (*.csv)", "All files (*)"]
        if self.apply_draft() and (path := self._bench.dialogs.to_open("Use a table", kinds)):
            file = self.file
            self._reader.start(
                "Opening",
                lambda: file.with_table(path),
                lambda changed: self._push("Use a stored table", changed),
                self._refuse,
            )

    def save(self, ask: bool, then: Callable[[], object] | None = None) -> None:
        if not self.apply_draft():
            return
        path = self.origin if isinstance(self.origin, Path) and not ask else None
        name = self.file.scenario.name
        path = path or self._bench.dialogs.to_save("Save the scenario", name, {"toml": "Scenario"})
        if path is None:
            return
        before, file = self.file, self.file.moved_to(path)

        def saved() -> None:
            self.origin, self._saved = path, file.text
            self.show(file if self.file is before else self.file)
            if then:
                then()

        self.write(path, lambda: write_bytes(path, file.text.encode("utf-8")), saved)

    def write(
        self, path: Path, work: Callable[[], None], then: Callable[[], object] = lambda: None
    ) -> None:
        """Write any file of this workspace in the background, and say how it went."""

        def written(_: None) -> None:
            self._bench.note(f"Saved {path.name}")
            then()

        self._bench.files.writer.start(f"Saving {path.name}", work, written, self._refuse)

    def when_saved(self, then: Callable[[], object]) -> None:
        """Trying other settings on a built-in scenario is not work that anyone expects kept."""
        is_own = self._typed or self.draft is not None or isinstance(self.origin, Path)
        if self.is_modified and is_own:
            ask_to_save(self._bench.window, "scenario", lambda: self.save(False, then), then)
        else:
            then()

    def _push(self, what: str, file: ScenarioFile) -> None:
        if file.text != self.file.text:
            self.history.push(_Edit(what, self, file))
        else:  # its stored table may have been read anew
            self.show(file)

    def _refuse(self, error: InputError) -> None:
        self.refused.emit(error.sentence)
