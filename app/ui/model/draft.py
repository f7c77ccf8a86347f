"""The rotor in the Model workspace, with its history for undo."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ....core.errors import InputError, capitalised
from ....core.rotor import Rotor
from ....core.rotor.adjustment import Belief
from ....core.rotor.tuning import Tuning
from ....core.rotor.validity import ImpossibleRotor


@dataclass(frozen=True, eq=False)
class _State:
    rotor: Rotor
    tuning: Tuning | None = None


class Draft(QObject):
    changed = Signal()
    replaced = Signal()
    """Another rotor was opened."""
    refused = Signal(str)

    def __init__(self, rotor: Rotor, parent: QObject) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.path: Path | None = None
        self._state, self._saved = _State(rotor), rotor

    @property
    def rotor(self) -> Rotor:
        return self._state.rotor

    @property
    def tuning(self) -> Tuning | None:
        """That which gave the rotor, until it is edited."""
        return self._state.tuning

    @property
    def untuned(self) -> Rotor:
        return self.tuning.belief.family.rotor if self.tuning else self.rotor

    @property
    def model(self) -> Rotor | Belief:
        return self.tuning.belief if self.tuning else self.rotor

    @property
    def is_modified(self) -> bool:
        return self.rotor != self._saved

    def load(self, rotor: Rotor, path: Path | None = None) -> None:
        self.history.clear()
        self._state, self._saved, self.path = _State(rotor), rotor, path
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, rotor: Rotor, path: Path) -> None:
        self._saved, self.path = rotor, path

    def edit(self, what: str, change: Callable[[Rotor], Rotor]) -> bool:
        """If the change is refused, say why and keep the rotor."""
        try:
            rotor = change(self.rotor)
        except InputError as error:
            where = error.where if isinstance(error, ImpossibleRotor) else ()
            words = (
                f" {s + 1}" if isinstance(s, int) else f", {s.replace('_', ' ')}" for s in where
            )
            place = "".join(words).lstrip(", ")
            self.refused.emit(capitalised(f"{place}: {error}" if place else str(error)))
            return False
        if rotor != self.rotor:
            self.history.push(_Step(self, what, _State(rotor)))
        return True

    def tune(self, tuning: Tuning) -> None:
        self.history.push(_Step(self, "Tune the model", _State(tuning.rotor, tuning)))

    def untune(self) -> None:
        if self.tuning:
            self.history.push(_Step(self, "Drop the tuning", _State(self.untuned)))

    def swap(self, state: _State) -> _State:
        old, self._state = self._state, state
        self.changed.emit()
        return old


class _Step(QUndoCommand):
    def __init__(self, draft: Draft, what: str, state: _State) -> None:
        super().__init__(what)
        self._draft, self._state = draft, state

    def redo(self) -> None:
        self._state = self._draft.swap(self._state)

    def undo(self) -> None:
        self._state = self._draft.swap(self._state)
