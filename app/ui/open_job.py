"""The job in the window: its history for undo, and its answer, kept up to date."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ...core.arrays import Vectors
from ...core.balancing import Correction, Job, solve
from ...core.errors import InputError, Notice
from ..store.records import Dossier, StoredJob
from .background import Background


@dataclass(frozen=True)
class Choice:
    """What the user has made of the correction. With no `weights`, it is the optimum."""

    weights: tuple[complex, ...] | None = None
    locked: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Answer:
    """The correction for `job`, or else why there is none."""

    job: Job
    correction: Correction | None
    refusal: str = ""


class OpenJob(QObject):
    replaced = Signal()
    """Another job was opened."""
    changed = Signal()
    answered = Signal()
    chosen = Signal()
    described = Signal()
    """The dossier changed."""
    refused = Signal(str)
    cautioned = Signal(str)

    def __init__(self, job: Job, parent: QObject) -> None:
        super().__init__(parent)
        self.job, self.choice, self.dossier = job, Choice(), Dossier()
        self.answer: Answer | None = None
        self.path: Path | None = None
        self.file_warnings: tuple[Notice, ...] = ()
        self.history = QUndoStack(self)
        self._saved = job
        self._solver = Background(self)

    @property
    def is_modified(self) -> bool:
        return self.job != self._saved

    @property
    def is_answered(self) -> bool:
        """Whether `answer` is that of the job as it is now."""
        return self.answer is not None and self.answer.job is self.job

    @property
    def correction(self) -> Correction | None:
        """The correction for the job's present runs, once there is one."""
        if self.answer and (self.is_answered or _evidence(self.answer.job) == _evidence(self.job)):
            return self.answer.correction
        return None

    @property
    def chosen_weights(self) -> Vectors | None:
        """The correction as the user has left it, counted from the first run."""
        if self.correction is None:
            return None
        return (
            self.correction.weights
            if self.choice.weights is None
            else np.array(self.choice.weights)
        )

    def load(
        self, stored: StoredJob, path: Path | None = None, warnings: tuple[Notice, ...] = ()
    ) -> None:
        """`path` is where Save may write with no question."""
        self.history.clear()
        self.job = self._saved = stored.job
        self.choice = Choice(stored.progress.weights, stored.progress.locked)
        self.dossier, self.answer, self.path, self.file_warnings = (
            stored.dossier,
            None,
            path,
            warnings,
        )
        self.replaced.emit()
        self.described.emit()
        self.changed.emit()
        self._solve()

    def mark_saved(self, job: Job, path: Path) -> None:
        self._saved, self.path = job, path
        self.changed.emit()

    def edit(self, what: str, change: Callable[[Job], Job]) -> bool:
        """Change the job, with a way back. If the change is refused, say why and keep the job."""
        try:
            job = change(self.job)
        except InputError as error:
            self.refused.emit(error.sentence)
            self.changed.emit()
            return False
        if job == self.job:
            self.changed.emit()
        else:
            # Weights dragged for other readings would pass for advice on the new ones.
            kept = _evidence(job) == _evidence(self.job)
            self.history.push(_Step(self, what, job, self.choice if kept else Choice()))
        return True

    def describe(self, dossier: Dossier) -> None:
        """Change what is noted about the job, with a way back."""
        if dossier != self.dossier:
            self.history.push(_Description(self, dossier))
        else:
            self.described.emit()

    def choose(self, what: str, choice: Choice, gesture: int = -1) -> None:
        """Steps in a row with the same `gesture` number, as in a drag, are undone as one."""
        if choice != self.choice:
            self.history.push(_Step(self, what, self.job, choice, gesture))
        else:
            self.chosen.emit()

    def restore(self, job: Job, choice: Choice) -> None:
        job_differs, self.job, self.choice = job is not self.job, job, choice
        if job_differs:
            self.changed.emit()
            self._solve()
        else:
            self.chosen.emit()

    def _solve(self) -> None:
        job = self.job

        def give(answer: Answer) -> None:
            self.answer = answer
            self.answered.emit()

        self._solver.start(
            "Solving",
            lambda: solve(job),
            lambda correction: give(Answer(job, correction)),
            lambda error: give(Answer(job, None, error.sentence)),
        )


def _evidence(job: Job) -> object:
    runs = [replace(run, name=run.kind.value) for run in job.runs if run.readings]
    return [(plane.unit.quantity, plane.max_weight) for plane in job.planes], runs, job.goal


class _Step(QUndoCommand):
    def __init__(
        self, owner: OpenJob, what: str, job: Job, choice: Choice, gesture: int = -1
    ) -> None:
        super().__init__(what)
        self._owner, self._gesture = owner, gesture
        self._before, self.after = (owner.job, owner.choice), (job, choice)

    def redo(self) -> None:
        self._owner.restore(*self.after)

    def undo(self) -> None:
        self._owner.restore(*self._before)

    def id(self) -> int:
        return self._gesture

    def mergeWith(self, other: QUndoCommand) -> bool:
        if isinstance(other, _Step):
            self.after = other.after
        return isinstance(other, _Step)


class _Description(QUndoCommand):
    def __init__(self, owner: OpenJob, dossier: Dossier) -> None:
        super().__init__("Change the job's details")
        self._owner, self._other = owner, dossier

    def redo(self) -> None:
        self._owner.dossier, self._other = self._other, self._owner.dossier
        self._owner.described.emit()

    def undo(self) -> None:
        self.redo()
