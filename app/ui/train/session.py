"""An exercise under way in the Balance workspace, with its strip and its rotor."""

from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence, QShortcut

from ....core.balancing import Run
from ....core.errors import InputError
from ...store.records import StoredJob
from ...training.answers import Answer
from ...training.debrief import Debrief, debrief
from ...training.exercise import Exercise
from ...training.hints import hints
from ...training.score import PER_UNSAFE_ACT
from ..balance.run_page import RunPage
from ..focus import order_tabs
from ..widgets import discard
from ..workspace import Bench
from .coach_strip import CoachStrip
from .demonstration import Demonstration
from .rotor_panel import RotorPanel

if TYPE_CHECKING:
    from ..window import MainWindow


class Session(QObject):
    """It ends with an answer, or with no debrief when another job takes its place."""

    ended = Signal(object)
    """The `Debrief`, or None."""

    def __init__(
        self, bench: Bench, exercise: Exercise, demonstrating: bool, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._bench, self.exercise, self._balance = bench, exercise, bench.balance()
        self.strip, self.panel = CoachStrip(demonstrating), RotorPanel(exercise)
        self._given: list[str] = []
        self._driven, self._reaches = False, 0
        self.demonstration = (
            Demonstration(bench, exercise, self.strip, self.panel, self) if demonstrating else None
        )
        bench.above_balance.addWidget(self.strip)
        self._balance.live.offer_rotor(self.panel)
        cast("MainWindow", bench.window).commands["Live views"].setChecked(True)
        self._links = [
            bench.link.ticked.connect(self._tick),
            bench.link.connection_changed.connect(self._keep_machine),
            bench.work.replaced.connect(self.abandon),
            self._balance.taker.measured.connect(self._note),
        ]
        self.panel.worked.connect(self._worked)
        self.panel.refused.connect(self._warn)
        QShortcut(QKeySequence("F8"), self.strip, self._lock_by_key)
        self.strip.hint_wanted.connect(self._hint)
        self.strip.answered.connect(self.finish)
        self.strip.stop_wanted.connect(self.stop)
        self.strip.show_tally(exercise)
        self._state_task()
        order_tabs(bench.window)
        if self.demonstration:
            self.demonstration.answered.connect(self.finish)
            self.demonstration.play()

    def finish(self, answer: Answer | None) -> None:
        self._end(debrief(self.exercise, answer), keep_job=True)

    def abandon(self) -> None:
        self._end(None, keep_job=False)

    def stop(self) -> None:
        self._end(None, keep_job=True)
        self._bench.show("train")

    def _end(self, looked_back: Debrief | None, keep_job: bool) -> None:
        for link in self._links:
            QObject.disconnect(link)
        if self.demonstration:
            self.demonstration.pause()
        self._balance.taker.cancel()
        self.exercise.end()
        self._balance.live.offer_rotor(None)
        discard(self.strip)
        discard(self.panel)
        if keep_job:  # it can still be saved, but practice is not worth a question
            work = self._bench.work
            work.load(StoredJob(work.job, work.dossier), work.path)
        self.ended.emit(looked_back)
        self.deleteLater()

    def _state_task(self) -> None:
        self._given = []
        if self.demonstration is None:
            self.strip.say(
                "Bring every point within its limit, or decide that the machine should not be "
                "balanced. Then give your answer under Finish."
            )

    def _note(self, run: Run) -> None:
        self.exercise.note(self._bench.work.job, run)
        self._state_task()

    def _hint(self) -> None:
        work, page = self._bench.work, self._balance.page
        if not (work.is_answered and work.answer):
            return
        shown = page.run if isinstance(page, RunPage) else None
        try:
            ladder = hints(self.exercise, work.job, work.correction, work.answer.refusal, shown)
        except InputError as error:  # the job no longer describes this machine
            ladder = [error.sentence]
        hint = next((each for each in ladder if each not in self._given), ladder[-1])
        if hint not in self._given:
            self._given.append(hint)
            self.exercise.hints += 1
        self.strip.say(f"Hint {ladder.index(hint) + 1} of {len(ladder)}: {hint}")

    def _lock_by_key(self) -> None:
        """The keyboard goes where the work goes on: to the scales, or back to the wizard."""
        if not self._balance.live.isVisible():
            self._warn("The rotor is beside the run pages. Go on to the next run to work on it.")
            return
        self._balance.live.show_rotor(True)
        self.panel.lock.click()
        if self.exercise.plant.is_locked_out:
            self.panel.mass.setFocus()
        else:
            self._balance.page.primary.setFocus()

    def _worked(self) -> None:
        if self.exercise.plant.is_locked_out:
            self._balance.taker.cancel()
        new = list(self.exercise.reaches.values())[self._reaches :]
        self._reaches += len(new)
        if new:
            self._warn(f"That was unsafe, and costs {PER_UNSAFE_ACT} points. {new[0]}")
        elif self.strip.property("tone") == "bad":
            self._state_task()

    def _warn(self, words: str) -> None:
        """Not in the window's banner, which would move the rotor from under the pointer."""
        self.strip.say(words, "bad")

    def _tick(self) -> None:
        plant = self.exercise.plant
        if plant.is_driven != self._driven:
            self._driven = plant.is_driven
            self._balance.live.show_rotor(not self._driven)
        self.strip.show_tally(self.exercise)
        if self.panel.isVisible():
            self.panel.show_machine()

    def _keep_machine(self) -> None:
        """Choosing the simulator again must not bring a twin that fits its own weights."""
        link = self._bench.link
        if link.simulator not in (None, self.exercise.plant):
            link.use(self.exercise.plant)
