"""Plays an exercise by itself: it follows the coach, with the wizard's own pages and buttons."""

import time
from collections.abc import Callable, Iterator

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from ....core.angles import degrees_of
from ....core.arrays import Vectors
from ....core.balancing import Run
from ....core.balancing.fitting import Fitting
from ....core.balancing.procedure import Step, is_checked, stations
from ....core.errors import InputError
from ...phrases import weight_words
from ...training.answers import Answer
from ...training.coach import Move, next_move
from ...training.exercise import Exercise, Piece
from ..balance.correct.page import COEFFICIENTS, METAL, WEIGHTS
from ..balance.run_page import RunPage
from ..workspace import Bench
from .coach_strip import CoachStrip
from .rotor_panel import RotorPanel

Script = Iterator[float | Callable[[], object]]
"""Each item is seconds to wait, or something to wait for."""

_TICK_MS = 20
_LETTERS_A_SECOND = 22
_FRAME, _BEAT = 0.03, 0.8
_DRAG = -2
"""A gesture that no plot uses, so that the whole drag is undone as one."""


class Demonstration(QObject):
    """Each move is worked out from the job as it is, so it can go on from any pause."""

    answered = Signal(object)
    tempo = 1.0
    """How many times faster than a class can read."""

    def __init__(
        self,
        bench: Bench,
        exercise: Exercise,
        strip: CoachStrip,
        panel: RotorPanel,
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._bench, self._work, self._balance = bench, bench.work, bench.balance()
        self._exercise, self._strip, self._panel = exercise, strip, panel
        self._script: Script = iter(())
        self._awaited: Callable[[], object] = lambda: True
        self._due = 0.0
        self._left_as: object = None
        self._analysing = False
        self._told: set[str] = set()
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)
        strip.pause_wanted.connect(lambda: self.pause() if self.is_playing else self.play())
        strip.skip_wanted.connect(self._skip)
        self._work.refused.connect(self.pause)
        panel.refused.connect(self.pause)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def play(self) -> None:
        self._script, self._left_as, self._awaited, self._due = self._whole(), None, lambda: True, 0
        self._strip.show_paused(False)
        self._analysing = False
        self._bench.show("balance")
        self._timer.start()

    def pause(self) -> None:
        """The machine goes on as it is, so that a class can look at its signals."""
        if self.is_playing:
            self._timer.stop()
            self._balance.taker.cancel()
            self._strip.show_paused(True)

    def _skip(self) -> None:
        self._due = 0.0

    def _state(self) -> object:
        return self._work.job, self._balance.step, tuple(self._exercise.pieces)

    def _tick(self) -> None:
        if not (self._balance.isVisible() or self._analysing) or self._left_as not in (
            None,
            self._state(),
        ):
            self.pause()  # someone has taken over
            return
        while self.is_playing and time.monotonic() >= self._due and self._awaited():
            try:
                wait = next(self._script, None)
            except InputError as error:  # the job no longer describes this machine
                wait = self._strip.say(error.sentence, "bad")
            if wait is None:
                self.pause()
            elif callable(wait):
                self._awaited, self._left_as = wait, None
            else:
                self._awaited, self._left_as = lambda: True, self._state()
                self._due = time.monotonic() + wait / self.tempo

    def _say(self, words: str) -> Script:
        self._strip.say(words)
        yield 1.5 + len(words) / _LETTERS_A_SECOND

    def _say_once(self, words: str) -> Script:
        if words and words not in self._told:
            yield from self._say(words)
            self._told.add(words)

    def _whole(self) -> Script:
        work, scenario = self._work, self._exercise.scenario
        for paragraph in scenario.brief.split("\n\n"):
            yield from self._say_once(paragraph)
        while True:
            yield lambda: work.is_answered and self._balance.taker.is_ready
            assert work.answer is not None
            move = next_move(work.job, work.correction, work.answer.refusal)
            if move.answer:
                yield from self._conclude(move, move.answer)
            elif move.weights is not None:
                yield from self._correct(move, move.weights)
            elif move.run:
                yield from self._take(move, move.run)
            else:
                self._balance.go(move.step)
                yield from self._say(move.words)
                if move.mended is None:
                    return
                work.edit("Leave out reading", lambda _, job=move.mended: job)

    def _conclude(self, move: Move, answer: Answer) -> Script:
        if answer is Answer.WORKSHOP:
            self._balance.go(Step.CORRECT)
            self._balance.correct.open_tab(COEFFICIENTS)
        elif answer is not Answer.BALANCED:
            initial = self._balance.initial
            if any(reading.samples for reading in initial.run.readings.values()):
                yield lambda: not self._balance.taker.is_keeping
                self._analysing = True
                initial.samples_wanted.emit(initial.run)
        yield from self._say(move.words)
        self.answered.emit(answer)
        yield 0

    def _take(self, move: Move, run: Run) -> Script:
        balance = self._balance
        if not stations(self._work.job):
            raise InputError("No sensor has a channel. Choose them under Sensors, and play on.")
        balance.go(move.step)
        page = balance.page
        assert isinstance(page, RunPage)
        page.select(move.index)
        if (page.run.kind, page.run.weights) != (run.kind, run.weights):
            page.edit_run(f"Plan {run.name}", lambda _: run)
        yield from self._say_once(self._exercise.scenario.hints.get(move.step, ""))
        if move.index is None:
            yield from self._say(move.words)
        yield from self._change_weights(run, keep=page.weights.shows_change)
        while stations(self._work.job, page.run):
            before = self._work.job
            if page.run.readings:
                yield from self._say_once(page.lead.text())
            self._strip.say(
                f"{run.name}: the reading is taken once speed and vibration are steady."
            )
            page.primary.click()
            yield lambda: not balance.taker.is_busy
            if self._work.job is before:
                self.pause()
            yield _BEAT
        yield lambda: self._work.is_answered
        yield from self._say(page.verdict.message.text() or f"{run.name} is taken.")
        if not run.weights:
            yield from self._say_once(page.signs.message.text())

    def _change_weights(self, run: Run, keep: bool) -> Script:
        exercise, panel = self._exercise, self._panel
        if chores := list(exercise.chores(exercise.recorded(self._work.job, run), keep)):
            self._balance.live.show_rotor(True)
            panel.lock_out(True)
            self._strip.say("Lock out, and wait until the rotor stands. Only then touch it.")
            yield lambda: exercise.plant.is_stopped
            yield 3 * _BEAT
            for piece, on in chores:
                panel.show_plane(piece.plane)
                yield from self._fit(piece) if on else self._take_off(piece)
            self._strip.say("Hands clear. Unlock the machine.")
            yield 2 * _BEAT
        panel.lock_out(False)

    def _take_off(self, piece: Piece) -> Script:
        self._strip.say(f"Take the old weight off {self._exercise.job.planes[piece.plane].name}.")
        yield 2 * _BEAT
        self._panel.take_off(piece)
        yield _BEAT

    def _fit(self, piece: Piece) -> Script:
        job, panel, degrees = self._exercise.job, self._panel, degrees_of(piece.metal)
        plane = job.planes[piece.plane]
        self._strip.say(
            f"Fit {weight_words(job, plane.unit, piece.metal)} in {plane.name}"
            f"{f', on blade {piece.blade}' if piece.blade else ''}. Count from the mark, against "
            "the rotation."
        )
        panel.weigh(abs(piece.metal))
        yield 2 * _BEAT
        for angle in np.linspace(0, degrees, 2 + round(degrees / 6)):
            panel.view.point_at(float(angle))
            yield _FRAME
        yield _BEAT
        panel.fit(panel.view.hand or 0)
        panel.view.point_at(None)
        yield _BEAT

    def _correct(self, move: Move, weights: Vectors) -> Script:
        work, page = self._work, self._balance.correct
        trim = is_checked(work.job)
        page.standpoint.select(int(trim))
        page.metal.select(0)
        page.tabs.select(WEIGHTS)
        self._balance.go(Step.CORRECT)
        page.refresh()
        page.board.back_to_optimum()
        yield from self._say_once(self._exercise.scenario.hints.get(Step.CORRECT, ""))
        assert work.correction is not None
        base, start = trim * work.job.weights_on(), work.correction.weights
        self._strip.say("The vibration on the right follows the weight as it is dragged.")
        for share in np.linspace(0, 1, 2 + round(70 / self.tempo)):
            # Once round the optimum, and on to where the weights belong.
            detour = 0.3 * (start[0] - base[0]) * (np.exp(2j * np.pi * share) - 1)
            for index, card in enumerate(page.board.cards):
                way = start[index] + share * (weights[index] - start[index])
                card.moved.emit(complex(way - base[index] + detour * (index == 0)), _DRAG)
            yield _FRAME
        if any(plane.fitting != Fitting() for plane in work.job.planes):
            page.open_tab(METAL)
            yield lambda: not page.metal_tab.is_busy
        yield from self._say(move.words)
        before = work.job
        page.fit()
        if work.job is before:
            self.pause()
        yield _BEAT
