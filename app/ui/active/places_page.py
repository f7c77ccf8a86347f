"""The ranking of places for sensors and balancers."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QFrame

from ....core.active.placement import Layout
from ....core.active.scenario import SpindleScenario
from ....hardware.simulator.active.studies import rank_places
from ...active import words
from ..table import Cell, Table
from ..widgets import Button, Stack, column, label, row
from .open_scenario import OpenScenario
from .worker import Worker

_MOST_SHOWN = 200
_MEANING = (
    "Left is the peak that control leaves anywhere on the machine, and Unseen what can hide below "
    "the threshold, as shares of the peak without control. The lowest sum is best. "
    "Demand is a share of the balancer's capacity."
)


class PlacesPage(QFrame):
    def __init__(self, scenario: OpenScenario, worker: Worker) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._scenario, self._worker = scenario, worker
        self._layouts: Sequence[Layout] = ()
        self._ranked_for: object = None
        self.table = Table("Layouts", text_columns=(0, 1, 2))
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.rank_button = Button("Rank the places", self._rank)
        self.use_button = Button("Use this layout", self._use, hint="Put it in the scenario")
        empty = label(
            "Press Rank the places. It makes a trial run-up for each of the scenario's places, "
            "and scores every layout of its sensors and balancers.",
            "muted",
            wrap=True,
        )
        empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        empty.setMargin(40)
        self._pages = Stack(empty, self.table)
        foot = row(spacing=8)
        foot.addWidget(label(_MEANING, "small", wrap=True), 1)
        foot.addLayout(row(self.rank_button, self.use_button))
        layout = column(margins=(10, 8, 10, 8))
        layout.addWidget(self._pages, 1)
        layout.addLayout(foot)
        self.setLayout(layout)
        scenario.changed.connect(self._show)
        worker.changed.connect(lambda: self.rank_button.setEnabled(not worker.is_running))
        self._show()

    def _machine(self) -> object:
        """All that a ranking depends on, which leaves out where things now are."""
        s = self._scenario.file.scenario
        if not isinstance(s, SpindleScenario):
            return None
        speeds = round(s.run_up.start, 6), round(s.run_up.end, 6)
        limits = s.control.threshold, s.control.lockouts
        return s.modes, s.places, s.unbalances, s.balancers, len(s.sensors), speeds, limits

    def _rank(self) -> None:
        if not self._scenario.apply_draft():
            return
        scenario, machine = self._scenario.file.scenario, self._machine()

        def done(layouts: Sequence[Layout]) -> None:
            self._layouts, self._ranked_for = layouts[:_MOST_SHOWN], machine
            self._show()
            self.table.selectRow(0)

        if isinstance(scenario, SpindleScenario):
            self._worker.study("Ranking places", lambda tell: rank_places(scenario, tell), done)

    def _use(self) -> None:
        layout = self._layouts[max(self.table.currentIndex().row(), 0)]
        self._scenario.edit("Layout", lambda f: f.with_layout(layout.sensors, layout.balancers))

    def _show(self) -> None:
        scenario = self._scenario.file.scenario
        layouts = self._layouts if self._ranked_for == self._machine() else ()
        self._pages.setCurrentIndex(int(bool(layouts)))
        self.use_button.setEnabled(bool(layouts))
        if not isinstance(scenario, SpindleScenario):
            return
        fitted = set(scenario.sensors), set(scenario.balancer_places)
        rows = []
        for layout, (rank, *texts) in zip(layouts, words.layout_rows(layouts), strict=True):
            in_use = (set(layout.sensors), set(layout.balancers)) == fitted
            rows.append([Cell(rank + ", in use" * in_use), *map(Cell, texts)])
        self.table.fill(words.LAYOUT_HEADINGS, rows, (80, 0, 0, 74, 74, 74, 84))
