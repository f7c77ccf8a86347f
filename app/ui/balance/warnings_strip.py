"""The answer's warnings, one at a time, each with its remedy one click away."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ....core.angles import WeightAngles
from ....core.balancing import Job, Run, edits
from ....core.balancing.correction import suspect_in
from ....core.balancing.procedure import plan_initial
from ....core.balancing.trial_plans import plan_suggested
from ....core.errors import Notice
from ..open_job import OpenJob
from ..widgets import Banner, Button, row, shortened


class WarningsStrip(QWidget):
    run_planned = Signal(int)

    def __init__(self, work: OpenJob) -> None:
        super().__init__()
        self._work = work
        self._warnings: Sequence[Notice] = ()
        self._shown = 0
        self.banner = Banner()
        self.next = Button(
            action=self._advance, icon_name="chevron-right", hint="Show the next warning"
        )
        self.setLayout(row(self.banner, self.next))
        self.hide()

    def show_warnings(self, warnings: Sequence[Notice]) -> None:
        if warnings != self._warnings:
            self._warnings, self._shown = warnings, 0
            self._show()

    def _advance(self) -> None:
        self._shown = (self._shown + 1) % len(self._warnings)
        self._show()

    def _show(self) -> None:
        self.setVisible(bool(self._warnings))
        if self._warnings:
            warning = self._warnings[self._shown]
            offer, remedy = self.remedy(warning)
            self.banner.say(
                "warning", warning.message, offer, lambda: self._work.is_answered and remedy()
            )
            self.next.setText(f"{self._shown + 1} of {len(self._warnings)}")
            self.next.setVisible(len(self._warnings) > 1)

    def remedy(self, warning: Notice) -> tuple[str, Callable[[], object]]:
        details, edit = warning.details, self._work.edit
        match warning.code:
            case "suspect-reading":
                return "Leave it out", lambda: edit(
                    "Leave out reading", lambda j: edits.leave_out(j, *suspect_in(warning))
                )
            case "angle-direction":
                way = WeightAngles(details["weight_angles"])
                return f"Count {way.value} rotation", lambda: edit(
                    "Change how angles count",
                    lambda job: edits.recount(job, replace(job.conventions, weight_angles=way)),
                )
            case "dependent-planes":
                name = str(details["drop"])
                return f"Drop {shortened(name, 18)}", lambda: edit(
                    f"Drop {name}", lambda job: _dropped(job, name)
                )
            case "not-repeatable":
                return "Repeat the initial run", lambda: self._plan(plan_initial(self._work.job))
            case "weak-trial" | "two-answers":
                return "Plan that run", lambda: self._plan(plan_suggested(self._work.job, warning))
        return "", lambda: None

    def _plan(self, run: Run) -> None:
        if self._work.edit(f"Plan {run.name}", lambda job: edits.put_run(job, None, run)):
            self.run_planned.emit(len(self._work.job.runs) - 1)


def _dropped(job: Job, name: str) -> Job:
    index = [plane.name for plane in job.planes].index(name)
    return edits.put_plane(job, index, replace(job.planes[index], max_weight=0.0))
