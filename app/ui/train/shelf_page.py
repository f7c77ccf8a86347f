"""The scenarios to choose from, and the brief of the one that is chosen."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from ....core.errors import counted, listed
from ...training.scenario import Scenario
from ...training.score import PASS_MARK
from ..table import Cell, Table
from ..theme import icon, themes
from ..widgets import Banner, Button, ElidedLabel, card, column, frame, label, row, scrolling
from .sketch import Sketch


class ShelfPage(QWidget):
    start_wanted = Signal(bool)
    """Whether as a demonstration."""
    open_wanted = Signal()
    edit_wanted = Signal()
    copy_wanted = Signal()
    forget_wanted = Signal()
    other_machine_wanted = Signal()
    free_practice_wanted = Signal()
    chosen = Signal()

    def __init__(
        self, best_score: Callable[[Scenario], int | None], is_own: Callable[[Scenario], bool]
    ) -> None:
        super().__init__()
        self._best_score, self._is_own = best_score, is_own
        self.scenarios: Sequence[Scenario] = ()
        self.table = Table("Scenarios", text_columns=(1, 2), marks_editable=False)
        self.table.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.setShowGrid(False)
        self.open_file = Button(
            "Open a scenario…",
            self.open_wanted.emit,
            "flat",
            "folder-open-outline",
            "An instructor's own file",
        )
        free = Button(
            "Free practice",
            self.free_practice_wanted.emit,
            "flat",
            "fan",
            "A two-plane fan that fits its own weights, with no score",
        )
        shelf = card("Scenarios", self.table, row(self.open_file, None, free))
        shelf.setFixedWidth(530)
        self.title, self.origin = (
            ElidedLabel("Reading the scenarios…", "title"),
            ElidedLabel(role="muted"),
        )
        self.brief, self.facts = label(wrap=True), label(role="muted", wrap=True)
        self.sketch, self.under_way = Sketch(), Banner()
        self.copy = Button(
            "Copy to edit…",
            self.copy_wanted.emit,
            "flat",
            "content-copy",
            "Save this scenario as a file of your own, and edit that",
        )
        self.edit = Button("Edit", self.edit_wanted.emit, "flat", "pencil-outline")
        self.forget = Button(
            "Forget",
            self.forget_wanted.emit,
            "flat",
            "close",
            "Take it off this list. The file stays",
        )
        self.other = Button(
            "Another machine",
            self.other_machine_wanted.emit,
            "flat",
            "dice-5-outline",
            "The same lesson, with another unbalance",
        )
        self.demonstrate = Button(
            "Demonstrate",
            lambda: self.start_wanted.emit(True),
            icon_name="play",
            hint="Watch it played through, with captions",
        )
        self.start = Button("Start the exercise", lambda: self.start_wanted.emit(False), "primary")
        story = column(self.brief, spacing=10)
        story.addWidget(self.sketch, 1)
        story.addWidget(self.facts)
        self._detail = frame(
            "card",
            column(
                column(self.title, row(self.origin, None, self.other), spacing=0),
                scrolling(story),
                row(
                    self.copy, self.edit, self.forget, None, self.demonstrate, self.start, spacing=6
                ),
                margins=(18, 14, 14, 12),
                spacing=10,
            ),
        )
        self._detail.setEnabled(False)
        lead = label(
            "Balance a simulated machine with the real wizard, and fit its weights by hand. The "
            "score is for the vibration that you leave, the runs that you use, and safety; "
            f"{PASS_MARK} passes.",
            "muted",
            True,
        )
        layout = column(
            column(label("Train", "title"), lead, spacing=3),
            self.under_way,
            margins=(18, 12, 18, 12),
            spacing=10,
        )
        layout.addLayout(row(shelf, self._detail, spacing=10), 1)
        self.setLayout(layout)
        self.table.selectionModel().currentRowChanged.connect(self.chosen)
        self.table.activated.connect(self.start.click)
        themes.changed.connect(self._fill)

    @property
    def scenario(self) -> Scenario | None:
        line = self.table.currentIndex().row()
        return self.scenarios[line] if 0 <= line < len(self.scenarios) else None

    def show_scenarios(self, scenarios: Sequence[Scenario], chosen: int) -> None:
        self.scenarios = scenarios
        self._fill()
        self.table.selectRow(min(chosen, len(scenarios) - 1))
        self.chosen.emit()

    def show_scenario(self, scenario: Scenario, seed: int) -> None:
        own = self._is_own(scenario)
        self._detail.setEnabled(True)
        self.title.setText(scenario.title)
        source = f" · {scenario.path.name}" if own and scenario.path else ""
        self.origin.setText(f"{scenario.level.title()} · simulated machine {seed}{source}")
        self.brief.setText(scenario.brief)
        self.brief.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.sketch.show_scenario(scenario)
        self.facts.setText(_facts(scenario))
        self.edit.setVisible(own)
        self.forget.setVisible(own)

    def _fill(self) -> None:
        rows = []
        for number, scenario in enumerate(self.scenarios, 1):
            best = self._best_score(scenario)
            passed = best is not None and best >= PASS_MARK
            mark = Cell(
                "" if best is None else str(best), icon=icon("check", "good") if passed else None
            )
            rows.append(
                [
                    Cell(str(number), colour="muted"),
                    Cell(
                        scenario.title,
                        icon=icon("file-outline") if self._is_own(scenario) else None,
                    ),
                    Cell(scenario.level, colour="muted"),
                    mark,
                ]
            )
        self.table.fill(["", "Scenario", "Level", "Best"], rows, [42, 0, 72, 62])


def _facts(scenario: Scenario) -> str:
    job, unit = scenario.job, scenario.job.sensors[0].unit
    limits = []
    for condition in job.conditions:
        limit = next(job.limits[point] for point in job.points if point.condition == condition.name)
        name = "" if "rpm" in condition.name else f" {condition.name.lower()}".rstrip()
        limits.append(f"{limit / unit.si:g} {unit.label}{name} at {condition.rpm:g} rpm")
    return (
        f"A rotor of {job.rotor_mass:g} kg, with {counted(len(job.planes), 'plane')} and "
        f"{counted(len(job.sensors), 'sensor')}. It passes under {listed(limits)}, and trips at "
        f"{scenario.design.trip / unit.si:g} {unit.label}."
    )
