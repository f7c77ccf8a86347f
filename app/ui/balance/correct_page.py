"""The Correct step: the answer, open to be dragged, with whatever casts doubt on it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox

from ....core.balancing import edits
from ....core.balancing.procedure import Step, current_step, plan_check, runs_in
from ....core.errors import counted
from ..open_job import Choice, OpenJob
from ..plots.picture import Picture
from ..widgets import Banner, Button, Segments, Stack, column, holder, label, tip, tool
from .drag_board import DragBoard
from .page import Page
from .plane_card import KEYS
from .warnings_strip import WarningsStrip


class CorrectPage(Page):
    check_planned = Signal(int, bool)
    """The check run's position in the job, and whether it adds to the weights already on."""
    export_wanted = Signal()

    def __init__(self, work: OpenJob) -> None:
        super().__init__(work, "Correct")
        self.lead.hide()
        self.board, self.warnings, self.refusal = DragBoard(work), WarningsStrip(work), Banner()
        self.standpoint = Segments(
            ["Trial weights off", "As it stands"],
            [
                "The weights for the rotor as it was in the first run",
                "The weights to add, with those of the last run left on",
            ],
        )
        self.metal = Segments(["Add", "Remove"], ["Weights to fit", "Metal to take away, opposite"])
        self.export = tool("image-outline", "Export as a picture (Ctrl+E)", self.export_wanted.emit)
        self.summary = label(role="muted")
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
        self.follow = QCheckBox("Others follow")
        self.follow.setToolTip(
            tip("As you move one weight, the unlocked planes are optimised to suit it.")
        )
        self.keys = label("Drag a weight, or use the arrow keys", "small")
        self.keys.setToolTip(tip(KEYS))
        self._views = Stack()
        self._views.addWidget(self.board)
        self._views.addWidget(holder(column(self.refusal, None)))
        self.head.insertWidget(1, self.summary, 0, Qt.AlignmentFlag.AlignVCenter)
        self._controls = [
            self.standpoint,
            self.metal,
            self.export,
            self.to_optimum,
            self.optimise,
            self.follow,
            self.keys,
        ]
        self.head.setSpacing(14)
        for widget in self._controls[:3]:
            self.head.addWidget(widget)
        self.footer.setSpacing(10)
        for widget in self._controls[3:]:
            self.footer.addWidget(widget)
        self.body.addWidget(self.warnings)
        self.body.addWidget(self._views, 1)
        for signal in (self.standpoint.chosen, self.metal.chosen, work.chosen):
            signal.connect(self.refresh_if_shown)
        self.follow.toggled.connect(lambda on: setattr(self.board, "others_follow", on))
        work.replaced.connect(self._start_afresh)

    @property
    def as_it_stands(self) -> bool:
        return self.standpoint.index == 1

    def show_trim(self) -> None:
        self.standpoint.select(1)

    def picture(self) -> Picture:
        job = self.job
        run = job.runs[job.measured[-1 if self.as_it_stands else 0]].name
        state = "its weights left on" if self.as_it_stands else "trial weights off"
        return self.board.picture(
            f"For the rotor as it was in {run}, {state}. Green: the weights that pass every limit."
        )

    def refresh(self) -> None:
        work, job = self.work, self.job
        if not work.is_answered or work.answer is None:
            return  # the answer is moments away, and showing none meanwhile would flicker
        correction = work.answer.correction
        self._views.setCurrentIndex(correction is None)
        self.warnings.show_warnings(
            (*correction.warnings, *work.file_warnings) if correction else work.file_warnings
        )
        for widget in (*self._controls, self.summary):
            widget.setVisible(correction is not None)
        if correction is None:
            self.refusal.say("warning", work.answer.refusal)
            step = Step.INITIAL if current_step(job) <= Step.INITIAL else Step.TRIALS
            self.offer(
                f"Go to the {'initial run' if step is Step.INITIAL else 'trial runs'}",
                lambda: self.go.emit(step),
            )
            return
        several = len(job.planes) > 1
        checked = any(job.runs[index].readings for index in runs_in(job, Step.VERIFY))
        self.standpoint.buttons[0].setText("All weights off" if checked else "Trial weights off")
        self.board.show_correction(self.as_it_stands, removing=self.metal.index == 1)
        self.to_optimum.setEnabled(work.choice != Choice())
        self.optimise.setVisible(several)
        self.follow.setVisible(several)
        self.optimise.setEnabled(0 < len(work.choice.locked) < len(job.planes))
        self.summary.setText(self._summary())
        self.offer(
            "Fit these and verify" if self.metal.index == 0 else "Remove these and verify",
            self._plan_check,
        )

    def _summary(self) -> str:
        prediction = self.board.prediction
        whose = "The optimum" if self.work.choice.weights is None else "Your choice"
        if prediction is None or not prediction.has_limits:
            return f"{whose}. Set a limit to see which weights pass."
        over = int((~prediction.passes).sum())
        return (
            f"{whose} leaves {counted(over, 'point')} over the limit."
            if over
            else f"{whose} passes every limit."
        )

    def _plan_check(self) -> None:
        if (weights := self.work.chosen_weights) is None:
            return
        job = self.job
        index = next((i for i in runs_in(job, Step.VERIFY) if not job.runs[i].readings), None)
        rest = job if index is None else edits.remove_run(job, index)
        run = plan_check(rest, weights, self.as_it_stands)
        if self.work.edit("Plan the check run", lambda _: edits.put_run(rest, None, run)):
            self.check_planned.emit(len(rest.runs), self.as_it_stands)

    def _start_afresh(self) -> None:
        checked = any(self.job.runs[index].readings for index in runs_in(self.job, Step.VERIFY))
        self.standpoint.select(int(checked))
        self.metal.select(0)
        self._views.setCurrentIndex(1)
        self.refusal.say("info", "")
