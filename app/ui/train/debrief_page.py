"""The debrief: the score, and the true unbalance beside each of the trainee's moves."""

from PySide6.QtCore import QRectF, Signal
from PySide6.QtWidgets import QWidget

from ....core.errors import counted
from ....core.units import GRAM
from ...training.answers import Answer
from ...training.debrief import Debrief, Stage
from ...training.score import GRACE, PASS_MARK, Part
from ..plots.dial import Dial
from ..plots.vibration_plot import Track, VibrationPlot
from ..table import Cell, Table
from ..widgets import Button, ElidedLabel, card, column, frame, label, row, scrolling


class _UnbalancePlot(VibrationPlot):
    def dial_in(self, area: QRectF) -> Dial:
        return Dial(area, self.conventions, self.conventions.of_weights, super().dial_in(area).span)


class _PartCard:
    def __init__(self) -> None:
        self.name, self.points = label(role="caption"), label(role="door")
        self.why = label(role="muted", wrap=True)
        self.frame = frame(
            "card",
            column(
                row(self.name, None, self.points), self.why, None, spacing=2, margins=(14, 8, 14, 6)
            ),
        )

    def show_part(self, part: Part) -> None:
        self.name.setText(part.name.upper())
        self.points.setText(
            f"{part.points} of {part.most}" if part.most else f"{part.points}".replace("-", "−")
        )
        self.why.setText(part.why)


class DebriefPage(QWidget):
    again_wanted = Signal()
    shelf_wanted = Signal()
    save_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.debrief: Debrief | None = None
        self._lines: list[tuple[Stage, int]] = []
        self.title, self.answer = ElidedLabel(role="title"), ElidedLabel(role="muted")
        self.total, self.verdict = label(role="readout"), label(role="heading")
        self._parts = [_PartCard() for _ in range(3)]
        self.table = Table("Your moves", text_columns=(0, 1, 6), marks_editable=False)
        self.table.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.plot, self._plot_title = _UnbalancePlot(), ElidedLabel(role="heading")
        self.plot.setAccessibleName("The true unbalance")
        self.faults, self.lesson = label(role="heading", wrap=True), label(wrap=True)
        self.truth = label(role="muted", wrap=True)
        self.again = Button("Try another machine", self.again_wanted.emit, icon_name="refresh")
        self.back = Button("Back to the scenarios", self.shelf_wanted.emit, "primary")
        save = Button(
            "Save as text…",
            self.save_wanted.emit,
            "flat",
            "content-save-outline",
            "For an instructor",
        )
        total = frame(
            "card",
            column(
                row(self.total, label("of 100", "muted"), None),
                self.verdict,
                None,
                spacing=0,
                margins=(14, 2, 14, 6),
            ),
        )
        total.setMinimumWidth(200)
        marks = row(total)
        for part, share in zip(self._parts, (5, 4, 2), strict=True):
            marks.addWidget(part.frame, share)
        left = column()
        left.addWidget(card("Your moves, and the truth", self.table))
        lessons = scrolling(column(self.faults, self.truth, self.lesson, None, spacing=6))
        lessons.setMinimumHeight(96)
        left.addWidget(card("What it shows", lessons), 1)
        drawing = frame(
            "card", column(self._plot_title, self.plot, spacing=2, margins=(12, 8, 6, 6))
        )
        body = row()
        body.addLayout(left, 5)
        body.addWidget(drawing, 2)
        layout = column(row(self.title, None, self.answer), marks, margins=(18, 12, 18, 12))
        layout.addLayout(body, 1)
        layout.addLayout(row(save, None, self.again, self.back))
        self.setLayout(layout)
        self.table.selectionModel().currentRowChanged.connect(self._draw)

    def show_debrief(self, debrief: Debrief, demonstrated: bool) -> None:
        self.debrief, score = debrief, debrief.score
        self.title.setText(f"Debrief: {debrief.scenario.title}")
        given = f"Answer: “{debrief.given.words}”" if debrief.given else "Given up"
        who = "demonstration" if demonstrated else counted(debrief.hints, "hint")
        self.answer.setText(f"{given} · {who}")
        self.again.setText("Try it yourself" if demonstrated else "Try another machine")
        self.total.setText(str(score.total))
        self.verdict.setText("Passed" if score.passed else f"{PASS_MARK} is needed to pass")
        for shown, part in zip(self._parts, score.parts, strict=True):
            shown.show_part(part)
        faults = [
            f"{_named(debrief, stage)}: {words}"
            for stage in debrief.stages
            for words in (stage.slip, *stage.unsafe)
            if words
        ]
        for widget, text in (
            (self.faults, "\n".join(faults)),
            (self.lesson, debrief.scenario.lesson),
            (self.truth, debrief.truth),
        ):
            widget.setText(text)
            widget.setVisible(bool(text))
        self._lines = [
            (stage, place) for stage in debrief.stages for place in range(len(debrief.places))
        ]
        self.table.fill(
            ["Move", "Place", "The job says", "On the rotor", "True unbalance", "Worst point", ""],
            [_cells(debrief, *line) for line in self._lines],
            [0, 0, 116, 116, 120, 104, 104],
        )
        self.table.fit_rows(8, 8)
        slipped = (n for n, (stage, _) in enumerate(self._lines) if stage.slip or stage.unsafe)
        self.table.selectRow(next(slipped, 0))
        self._draw()

    def _draw(self) -> None:
        line = self.table.currentIndex().row()
        if self.debrief is None or not 0 <= line < len(self._lines):
            return
        debrief, (stage, place) = self.debrief, self._lines[line]
        vectors = {"heavy spot": stage.own[place]}
        if place < stage.fitted.size and stage.fitted[place]:
            vectors |= {"your weight": stage.fitted[place], "what remains": stage.left[place]}
        if place < stage.fitted.size and debrief.scenario.answer is Answer.BALANCED:
            vectors["best weight"] = debrief.best[place]
        series = ("your weight", "heavy spot", "what remains", "best weight")
        tracks = [
            Track(series.index(name), name, None, vector / GRAM.si)
            for name, vector in vectors.items()
        ]
        self._plot_title.setText(f"{stage.name}: {debrief.places[place]}")
        self.plot.conventions = debrief.job.conventions
        self.plot.show_tracks(tracks, GRAM.label, rescale=True)


def _named(debrief: Debrief, stage: Stage) -> str:
    number = next(n for n, other in enumerate(debrief.stages, 1) if other is stage)
    return stage.name if number == len(debrief.stages) else f"{number}. {stage.name}"


def _cells(debrief: Debrief, stage: Stage, place: int) -> list[Cell]:
    in_plane = place < stage.fitted.size
    recorded = (
        debrief.words(stage.recorded[place]) if in_plane and stage.recorded is not None else ""
    )
    weights = [
        Cell(debrief.places[place], colour="muted"),
        Cell(recorded, colour="muted"),
        Cell(debrief.words(stage.fitted[place]) if in_plane else "no plane"),
        Cell(debrief.words(stage.left[place])),
    ]
    if place:
        return [Cell(), *weights, Cell(), Cell()]
    notes = ["unsafe"] * bool(stage.unsafe) + ["slip"] * bool(stage.slip)
    passes = stage.share <= GRACE
    verdict = Cell(
        ", ".join(notes) or ("" if stage.is_slow_roll else "pass" if passes else "over"),
        colour="bad" if notes else "good" if passes else "muted",
        hint="\n".join(filter(None, (stage.slip, *stage.unsafe))),
    )
    worst = Cell(debrief.vibration_words(stage), hint=f"The true 1X at {stage.worst.label}")
    return [Cell(_named(debrief, stage)), *weights, worst, verdict]
