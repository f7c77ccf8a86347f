"""A batch's yield, and how its parts' unbalance runs from one to the next."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QFrame

from ....core.production.part import Outcome, Part, Tally
from ..analyse.chart import Chart, Curve, Mark, Pane
from ..analyse.line_chart import LineChart
from ..plots.dial import round_step
from ..theme import themes
from ..widgets import column, label

_MOST_MARKS = 50


class _PartChart(LineChart):
    def show_chart(self, chart: Chart) -> None:
        """Parts are counted in whole numbers."""
        super().show_chart(chart)
        step = round_step(max(1.0, np.ptp(chart.panes[0].curves[0].x) / 6))
        for plot in self._plots:
            plot.getAxis("bottom").setTickSpacing(levels=[(step, 0)])


class TrendCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setFixedWidth(350)
        self.share, self.counts = label(role="readout"), label(role="muted", wrap=True)
        self.chart = _PartChart()
        self._note = label(role="small", wrap=True)
        layout = column(
            label("YIELD", "caption"),
            self.share,
            self.counts,
            label("TREND", "caption"),
            self._note,
            margins=(14, 10, 14, 12),
        )
        layout.addWidget(self.chart, 100)
        layout.addStretch(1)
        self.setLayout(layout)
        themes.changed.connect(self._redraw)

    def show_batch(self, tally: Tally | None, parts: Sequence[Part]) -> None:
        """`parts` are in the order in which they were made."""
        tally, parts = tally or Tally(), [part for part in parts if part.is_finished]
        share = tally.passed_share
        self.share.setText("—" if share is None else f"{round(100 * share, 1):g} %")
        self.counts.setText(
            f"{tally.passed} passed and {tally.failed} failed. {tally.first_time} passed with one "
            "correction or none."
        )
        self.chart.setVisible(len(parts) > 1)
        if len(parts) < 2:
            self._note.setText("It is drawn once two parts are finished.")
            return
        self._note.setText(
            "The worse plane's unbalance, in % of its limit. The flat line is the limit, and a "
            "dot is a part that failed."
        )
        numbers = np.array([part.number for part in parts], dtype=float)
        first, final = (np.array([100 * p.share_of_limit(i) for p in parts]) for i in (0, -1))
        limit = Curve("Limit", numbers[[0, -1]], np.full(2, 100.0), is_guide=True)
        failed = tuple(
            Mark(part.number, value, "")
            for part, value in zip(parts, final, strict=True)
            if part.outcome is Outcome.FAIL
        )
        panes = (
            Pane("First [%]", (Curve("First", numbers, first), limit), from_zero=True),
            Pane("Final [%]", (Curve("Final", numbers, final), limit), failed[-_MOST_MARKS:], True),
        )
        self.chart.show_chart(Chart("Part no.", panes))

    def _redraw(self) -> None:
        if self.chart.chart.panes:
            self.chart.show_chart(self.chart.chart)
