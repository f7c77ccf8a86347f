"""The Correct step: the answer, open to be dragged, with whatever casts doubt on it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QToolTip

from .....core.arrays import Vectors
from .....core.balancing import Run, edits
from .....core.balancing.fitting import Fitting
from .....core.balancing.margin import widest_margin
from .....core.balancing.prediction import Prediction
from .....core.balancing.procedure import Step, current_step, is_checked, plan_check, runs_in
from .....core.errors import counted
from ....phrases import chance_words, metal_words
from ...open_job import Choice, OpenJob
from ...plots.picture import Picture
from ...widgets import Banner, Button, ElidedLabel, Segments, Stack, holder, row, tip, tool
from ..page import Page
from ..warnings_strip import WarningsStrip
from .coefficients_tab import CoefficientsTab
from .drag_board import DragBoard
from .metal_tab import MetalTab
from .method_tab import MethodTab
from .plane_card import KEYS

WEIGHTS, METAL, COEFFICIENTS, METHOD, _NOTHING = range(5)
_SETTLED_BY = {"weak-trial": "Run a larger trial", "two-answers": "Run the deciding trial"}


class CorrectPage(Page):
    run_planned = Signal(int)
    """A run was added to the job at this position, and should be shown."""
    export_wanted = Signal()

    def __init__(self, work: OpenJob) -> None:
        super().__init__(work, "Correct")
        self.lead.hide()
        self.board, self.metal_tab = DragBoard(work), MetalTab(work)
        self.coefficients, self.method = CoefficientsTab(work), MethodTab(work)
        self.warnings, self.refusal = WarningsStrip(work), Banner()
        self.tabs = Segments(
            ["Weights", "Metal", "Coefficients", "Method"],
            [
                "Drag the weights",
                "Blades, holes, stock weights and drilling",
                "What the runs show, pair by pair",
                "Min-max, bounds and factors",
            ],
            "tab",
        )
        self.standpoint = Segments(
            ["Trial weights off", "As it stands"],
            [
                "The weights for the rotor as it was in the first run",
                "The weights to add, with those of the last run left on",
            ],
        )
        self.metal = Segments(["Add", "Remove"], ["Weights to fit", "Metal to take away, opposite"])
        self.export = tool("image-outline", "Export as a picture (Ctrl+E)", self.export_wanted.emit)
        self.summary = ElidedLabel(role="muted")
        self.to_optimum = Button(
            "Back to optimum",
            self.board.back_to_optimum,
            icon_name="target",
            hint="Unlock every plane and return to the best weights",
        )
        self.optimise = Button(
            "Optimise the rest",
            self.board.optimise_unlocked,
            icon_name="auto-fix",
            hint="Keep the locked planes, and find the best weights for the others",
        )
        self.to_safest = Button(
            "Into the green",
            self._go_to_safest,
            icon_name="check-circle-outline",
            hint=(
                "The optimum treats all points alike. These weights keep furthest inside every "
                "limit"
            ),
        )
        self._margin: tuple[object, Vectors | None] = None, None
        self.regardless = Button(action=self.fit)
        self.follow = QCheckBox("Others follow")
        self.follow.setToolTip(
            tip("As you move one weight, the unlocked planes are optimised to suit it.")
        )
        keys = tool(
            "keyboard-outline",
            KEYS,
            lambda: QToolTip.showText(keys.mapToGlobal(keys.rect().center()), tip(KEYS)),
        )
        self._dragging = holder(
            row(self.to_optimum, self.to_safest, self.optimise, self.follow, keys)
        )
        self._viewing = holder(row(self.standpoint, self.metal, self.export, spacing=14))
        self._views = Stack(
            self.board, self.metal_tab, self.coefficients, self.method, holder(row())
        )
        self.head.setSpacing(18)
        self.head.insertWidget(1, self.tabs)
        self.head.addWidget(self._viewing)
        self.footer.addWidget(self._dragging)
        self.footer.addWidget(self.summary)
        self.footer.addWidget(self.regardless)
        self.body.addWidget(self.refusal)
        self.body.addWidget(self.warnings)
        self.body.addWidget(self._views, 1)
        for signal in (
            self.tabs.chosen,
            self.standpoint.chosen,
            self.metal.chosen,
            self.metal_tab.settled,
        ):
            signal.connect(self.refresh_if_shown)
        work.chosen.connect(self._show_choice)
        self.follow.toggled.connect(lambda on: setattr(self.board, "others_follow", on))
        self.warnings.run_planned.connect(self.run_planned)
        self.coefficients.run_wanted.connect(self._plan)
        work.replaced.connect(self._start_afresh)

    @property
    def as_it_stands(self) -> bool:
        return self.standpoint.index == 1

    @property
    def removing(self) -> bool:
        return self.metal.index == 1

    def show_trim(self) -> None:
        self.standpoint.select(1)
        self.tabs.select(WEIGHTS)

    def picture(self) -> Picture:
        job = self.job
        self.board.show_correction(self.as_it_stands, self.removing)
        run = job.runs[job.measured[-1 if self.as_it_stands else 0]].name
        state = "its weights left on" if self.as_it_stands else "trial weights off"
        return self.board.picture(
            f"For the rotor as it was in {run}, {state}. Green: the weights that pass every limit."
        )

    def refresh(self) -> None:
        work, tab = self.work, self.tabs.index
        if not work.is_answered or work.answer is None:
            return  # the answer is moments away, and showing none meanwhile would flicker
        correction = work.answer.correction
        self._views.setCurrentIndex(tab if correction or tab == METHOD else _NOTHING)
        self.warnings.show_warnings(
            (*(correction.warnings if correction else ()), *work.file_warnings)
        )
        self.refusal.say("warning", work.answer.refusal)
        self._viewing.setVisible(correction is not None and tab in (WEIGHTS, METAL))
        self._dragging.setVisible(correction is not None and tab == WEIGHTS)
        self.standpoint.buttons[0].setText(
            "All weights off" if is_checked(self.job) else "Trial weights off"
        )
        self.summary.setText("")
        self.regardless.hide()
        if tab == METHOD:
            self.method.refresh()
        if correction is None:
            step = Step.INITIAL if current_step(self.job) <= Step.INITIAL else Step.TRIALS
            self.offer(
                f"Go to the {'initial run' if step is Step.INITIAL else 'trial runs'}",
                lambda: self.go.emit(step),
            )
        elif tab == WEIGHTS:
            self._show_weights()
        elif tab == METAL:
            self.metal_tab.refresh(self.as_it_stands, self.removing)
            metal = self.metal_tab.metal
            self.summary.setText(_judged("This metal", metal.prediction) if metal else "")
            # Not disabled for the moment of the search, which would take the keyboard from it.
            ready = metal is not None or self.metal_tab.is_busy
            self._offer_fitting("Remove" if self.removing else "Fit", ready)
        else:
            if tab == COEFFICIENTS:
                self.coefficients.refresh()
            self.offer("Show the weights", lambda: self.open_tab(WEIGHTS))

    def _show_choice(self) -> None:
        """A drag changes nothing on the page but the weights and what follows from them."""
        if (
            self.isVisible()
            and self.tabs.index == WEIGHTS
            and self.work.is_answered
            and self.work.correction
        ):
            self._show_weights()
        else:
            self.refresh_if_shown()

    def _show_weights(self) -> None:
        job, choice = self.job, self.work.choice
        self.board.show_correction(self.as_it_stands, self.removing)
        self.to_optimum.setEnabled(choice != Choice())
        self.to_safest.setVisible(self._safest is not None)
        for widget in (self.optimise, self.follow):
            widget.setVisible(len(job.planes) > 1)
        self.optimise.setEnabled(0 < len(choice.locked) < len(job.planes))
        if self.board.prediction:
            self.summary.setText(
                _judged(
                    "The optimum" if choice.weights is None else "Your choice",
                    self.board.prediction,
                )
            )
        if self.removing or any(plane.fitting != Fitting() for plane in job.planes):
            self.offer("Turn into metal", lambda: self.open_tab(METAL))
        else:
            self._offer_fitting("Fit", True)

    def _offer_fitting(self, verb: str, ready: bool) -> None:
        """Where one more trial would settle the answer, that comes first."""
        warnings = self.work.correction.warnings if self.work.correction else ()
        words = f"{verb} these {'regardless' if warnings else 'and verify'}"
        unsettled = next((each for each in warnings if each.code in _SETTLED_BY), None)
        if unsettled is None:
            self.offer(words, self.fit if ready else None)
            return
        self.offer(_SETTLED_BY[unsettled.code], self.warnings.remedy(unsettled)[1])
        self.regardless.setText(words)
        self.regardless.setEnabled(ready)
        self.regardless.show()

    @property
    def _safest(self) -> Vectors | None:
        """The optimum does not heed the limits, and may break one that other weights would keep."""
        work = self.work
        if self._margin[0] is not work.answer:
            self._margin = work.answer, work.correction and widest_margin(work.job, work.correction)
        return self._margin[1]

    def _go_to_safest(self) -> None:
        if (weights := self._safest) is not None:
            self.work.choose("Move into the green", Choice(tuple(map(complex, weights))))

    def open_tab(self, tab: int) -> None:
        self.tabs.select(tab)
        self.refresh()

    def fit(self) -> None:
        """Plan the run that checks what is shown: the weights, or the metal."""
        if self.tabs.index != METAL:
            weights, note = self.work.chosen_weights, ""
        elif metal := self.metal_tab.metal:
            weights, note = metal.prediction.weights, metal_words(self.job, metal)
        else:
            return
        if weights is not None:
            self._plan(plan_check(self.job, weights, self.as_it_stands, note), Step.VERIFY)

    def _plan(self, run: Run, step: Step = Step.TRIALS) -> None:
        """In place of any run of that step that was planned and never taken."""
        job = self.job
        for index in [i for i in runs_in(job, step) if not job.runs[i].readings][-1:]:
            job, run = (
                edits.remove_run(job, index),
                Run(job.runs[index].name, run.weights, note=run.note),
            )
        if self.work.edit(f"Plan {run.name}", lambda _: edits.put_run(job, None, run)):
            self.run_planned.emit(len(job.runs))

    def _start_afresh(self) -> None:
        self.standpoint.select(int(is_checked(self.job)))
        self.metal.select(0)
        self.tabs.select(WEIGHTS)
        self._views.setCurrentIndex(_NOTHING)
        self.refusal.say("info", "")


def _judged(whose: str, prediction: Prediction) -> str:
    if not prediction.has_limits:
        return "Set a limit to see which weights pass."
    over = int((~prediction.passes).sum())
    chance = f"Chance of passing: {chance_words(prediction.chance_of_passing)}."
    return (
        f"{counted(over, 'point')} over the limit. {chance}"
        if over
        else f"{whose} is within the limits. {chance}"
    )
