"""The drag plot: a weight to drag in each plane, and the vibration that follows."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSplitter

from .....core.arrays import Vectors
from .....core.balancing.optimum import optimum
from .....core.balancing.prediction import Prediction, predict, starting_vibration
from ....phrases import weight_words
from ...focus import order_tabs
from ...open_job import Choice, OpenJob
from ...plots.picture import Panel, Picture
from ...widgets import discard, scrolling
from ..scenes import Standpoint, weight_scene
from .plane_card import PlaneCard
from .vibration_card import VibrationCard


class DragBoard(QSplitter):
    def __init__(self, work: OpenJob) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._work = work
        self.cards: list[PlaneCard] = []
        self.vibration = VibrationCard(work)
        self.prediction: Prediction | None = None
        self.others_follow = False
        self._view = Standpoint(np.zeros(0, dtype=complex), 1)
        self._scaled_for: object = None
        self._start: Vectors = np.zeros(0, dtype=complex)
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(8)
        self.addWidget(scrolling(self._grid))
        self.addWidget(self.vibration)
        self.setChildrenCollapsible(False)
        self.setHandleWidth(8)
        self.setSizes([6000, 4700])

    def show_correction(self, as_it_stands: bool, removing: bool) -> None:
        work, job = self._work, self._work.job
        correction, weights = work.correction, work.chosen_weights
        if correction is None or weights is None:
            return
        self._lay_out(len(job.planes))
        self._view = Standpoint(job.weights_on() * as_it_stands, -1 if removing else 1)
        scaled_for = (job.runs, job.planes, job.sensors, job.goal, as_it_stands)
        if rescale := scaled_for != self._scaled_for:
            self._scaled_for = scaled_for
            self._start = starting_vibration(job, correction.influence, as_it_stands)
        self.prediction = predict(job, correction.influence, weights)
        for index, (card, plane) in enumerate(zip(self.cards, job.planes, strict=True)):
            scene = weight_scene(
                job,
                correction,
                self.prediction,
                index,
                self._view,
                index in work.choice.locked or plane.max_weight == 0,
            )
            card.show_plane(plane, job.conventions, scene, "Remove" if removing else "Add", rescale)
        self.vibration.show_prediction(job, self.prediction, self._start, rescale)

    def back_to_optimum(self) -> None:
        self._work.choose("Back to the optimum", Choice())

    def optimise_unlocked(self) -> None:
        if (weights := self._work.chosen_weights) is not None:
            self._choose(
                "Optimise the unlocked planes", self._best_with(weights, self._work.choice.locked)
            )

    def picture(self, subtitle: str) -> Picture:
        job = self._work.job
        planes = []
        for card, plane in zip(self.cards, job.planes, strict=True):
            words = weight_words(job, plane.unit, card.plot.scene.weight * plane.unit.si)
            planes.append(Panel(card.plot, plane.name, [f"{card.verb.text()} {words}"]))
        title = (job.name or "Balancing job") + " (simulated)" * (job.simulated is not None)
        vibration = Panel(
            self.vibration.plot, "Vibration, from measured to predicted", self.vibration.lines
        )
        return Picture(title, subtitle, planes, vibration)

    def _lay_out(self, planes: int) -> None:
        if planes == len(self.cards):
            return
        while self.cards:
            discard(self.cards.pop())
        across = min(2, math.ceil(math.sqrt(planes)))
        for index in range(planes):
            card = PlaneCard(with_close_up=planes == 2)
            card.setMinimumHeight(228)
            card.moved.connect(
                lambda weight, gesture, plane=index: self._move(plane, weight, gesture)
            )
            card.plot.optimum_wanted.connect(lambda plane=index: self._return(plane))
            card.plot.lock_wanted.connect(lambda plane=index: self._toggle_lock(plane))
            card.field.refused.connect(self._work.refused)
            self._grid.addWidget(card, *divmod(index, across))
            self.cards.append(card)
        for index in range(2):
            self._grid.setColumnStretch(index, index < across)
        order_tabs(self.window())

    def _move(self, plane: int, shown: complex, gesture: int) -> None:
        self._put(plane, self._view.meant(plane, shown), gesture)

    def _return(self, plane: int) -> None:
        if (correction := self._work.correction) and plane not in self._work.choice.locked:
            self._put(plane, correction.weights[plane], -1)

    def _put(self, plane: int, weight: complex, gesture: int) -> None:
        if (weights := self._work.chosen_weights) is None:
            return
        weights = weights.copy()
        weights[plane] = weight
        if self.others_follow:
            weights = self._best_with(weights, self._work.choice.locked | {plane})
        self._choose(f"Move the weight in {self._work.job.planes[plane].name}", weights, gesture)

    def _best_with(self, weights: Vectors, held: frozenset[int]) -> Vectors:
        assert self._work.correction is not None
        return optimum(
            self._work.job,
            self._work.correction.influence,
            {plane: weights[plane] for plane in held},
        )

    def _choose(self, what: str, weights: Vectors, gesture: int = -1) -> None:
        assert self._work.correction is not None
        best = np.allclose(weights, self._work.correction.weights, rtol=1e-9, atol=0)
        chosen = None if best else tuple(map(complex, weights))
        self._work.choose(what, replace(self._work.choice, weights=chosen), gesture)

    def _toggle_lock(self, plane: int) -> None:
        choice = self._work.choice
        self._work.choose(
            "Unlock plane" if plane in choice.locked else "Lock plane",
            replace(choice, locked=choice.locked ^ {plane}),
        )
