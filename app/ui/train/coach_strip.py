"""The strip above the wizard: the task and the hints, or a demonstration's captions."""

import re

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QMenu

from ....core.errors import counted
from ...training.answers import Answer
from ...training.exercise import Exercise
from ..theme import set_icon
from ..widgets import Button, column, label, literal, row


class CoachStrip(QFrame):
    hint_wanted = Signal()
    answered = Signal(object)
    """An `Answer`, or None for giving up."""
    pause_wanted = Signal()
    skip_wanted = Signal()
    stop_wanted = Signal()

    def __init__(self, demonstrating: bool) -> None:
        super().__init__()
        self.setProperty("tone", "info")
        self.setStyleSheet("CoachStrip { border-radius: 0; border-top: none; border-right: none }")
        self.setMinimumHeight(50)
        self.tally, self.message = label(role="small"), label(wrap=True)
        self.tally.setMinimumWidth(132)
        self.hint = Button(
            "Hint",
            self.hint_wanted.emit,
            icon_name="lightbulb-on-outline",
            hint="Each hint is plainer than the last. They cost no points (F6)",
        )
        self.finish = Button("Finish", icon_name="flag-checkered", hint="Give your answer (F7)")
        self.answers = QMenu(self)
        self.finish.setMenu(self.answers)
        for answer in Answer:
            self._offer(answer.words, answer)
            if answer in (Answer.BALANCED, Answer.WORKSHOP):
                self.answers.addSeparator()
        self._offer("Give up, and see the debrief", None)
        self.pause = Button("Pause", self.pause_wanted.emit, icon_name="pause", hint="F6")
        self.pause.setFixedWidth(100)
        self.skip = Button(
            "Next", self.skip_wanted.emit, icon_name="skip-next", hint="Cut this caption short (F7)"
        )
        self.stop = Button(
            "Stop", self.stop_wanted.emit, icon_name="stop", hint="End the demonstration"
        )
        buttons = (self.pause, self.skip, self.stop) if demonstrating else (self.hint, self.finish)
        for button in (self.hint, self.finish, self.pause, self.skip, self.stop):
            button.setParent(self)
            button.setVisible(button in buttons)
        for button, key in zip(buttons, ("F6", "F7"), strict=False):
            QShortcut(QKeySequence(key), button, button.click)
        if demonstrating:
            self.message.setStyleSheet("font-size: 15px")
        title = label("DEMONSTRATION" if demonstrating else "EXERCISE", "caption")
        line = row(column(None, title, self.tally, None, spacing=1), margins=(14, 3, 12, 3))
        line.addWidget(self.message, 1)
        line.addLayout(row(*buttons, spacing=6))
        self.setLayout(line)

    def say(self, words: str, tone: str = "info") -> None:
        self.message.setText(re.sub(r"(?<=\d) (?=g\b)", "\N{NO-BREAK SPACE}", words))
        if tone != self.property("tone"):
            self.setProperty("tone", tone)
            self.style().unpolish(self)
            self.style().polish(self)

    def show_tally(self, exercise: Exercise) -> None:
        runs = counted(len(exercise.plant.starts), "run")
        self.tally.setText(f"{runs}; par is {exercise.scenario.par_runs}")

    def show_paused(self, paused: bool) -> None:
        self.pause.setText("Play" if paused else "Pause")
        set_icon(self.pause, "play" if paused else "pause")
        self.skip.setEnabled(not paused)

    def _offer(self, words: str, answer: Answer | None) -> None:
        self.answers.addAction(literal(words)).triggered.connect(lambda: self.answered.emit(answer))
