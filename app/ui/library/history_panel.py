"""The chosen job's machine, and its vibration, weights and coefficients over the years."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from ....core.angles import angle_text
from ....core.errors import counted
from ....core.units import figure
from ...store.history import Series, Visit, coefficient_series, vibration_series, weight_series
from ...store.machines import Machine
from ..table import Cell, Table
from ..theme import icon, theme, themes
from ..widgets import Button, ElidedLabel, Segments, column, frame, label, row
from .history_plot import HistoryPlot, colour_numbers

_VIEWS: dict[str, tuple[Callable[[list[Visit]], list[Series]], str]] = {
    "Vibration": (vibration_series, "No run has been made yet."),
    "Weights": (weight_series, "The weights that were left on show here once a check run is made."),
    "Coefficients": (coefficient_series, "Coefficients need trial runs and a tachometer."),
}


class HistoryPanel(QWidget):
    def __init__(self, edit_machine: Callable[[], object]) -> None:
        super().__init__()
        self._visits: list[Visit] = []
        self._chosen = 0
        self.title, self.about, self.notes = (
            ElidedLabel(role="title"),
            ElidedLabel(role="muted"),
            ElidedLabel(),
        )
        self.simulated = label("SIMULATED", "badge")
        self.simulated.setFixedHeight(20)
        self.edit = Button(
            "Machine…",
            edit_machine,
            "flat",
            "pencil-outline",
            "Rename or describe the machine, in all its jobs",
        )
        self.views, self.plot = Segments(list(_VIEWS), role="tab"), HistoryPlot()
        self.table, self._empty, self._sense = (
            Table("History"),
            label(role="muted", wrap=True),
            label(role="small"),
        )
        layout = column(
            row(self.title, self.simulated, None, self.edit),
            self.about,
            self.notes,
            row(self.views, None, self._sense),
            self._empty,
            spacing=4,
            margins=(14, 10, 14, 12),
        )
        layout.addWidget(self.plot, 3)
        layout.addWidget(self.table, 2)
        self.setLayout(column(frame("card", layout)))
        self.views.chosen.connect(self._show_view)
        themes.changed.connect(self._show_view)

    def show_history(self, machine: Machine, visits: list[Visit], chosen: int) -> None:
        self._visits, self._chosen = visits, chosen
        dossier, entry = visits[chosen].dossier, visits[chosen].entry
        self.title.setText(machine.name or entry.title)
        self.simulated.setVisible(entry.simulated)
        self.edit.setVisible(bool(machine.name))
        count = (
            counted(len(visits), "job")
            if machine.name
            else "Name its machine under Details, to start a history."
        )
        self.about.setText(
            "  ·  ".join(filter(None, (machine.site, machine.customer, machine.design, count)))
        )
        extras = [(len(dossier.photos), "photo"), (len(dossier.recordings), "linked recording")]
        notes = (machine.notes, dossier.notes, *(counted(n, noun) for n, noun in extras if n))
        self.notes.setText("  ·  ".join(" ".join(text.split()) for text in notes if text))
        self.notes.setVisible(bool(self.notes.text()))
        self._show_view()

    def _show_view(self) -> None:
        gather, lacking = list(_VIEWS.values())[self.views.index]
        series, days = gather(self._visits), [visit.entry.day for visit in self._visits]
        self._empty.setText(lacking)
        self._empty.setVisible(not series)
        self._sense.setText(next((each.sense.caption for each in series if each.sense), ""))
        self.plot.show_series(days, series, self._chosen)
        latest_first = range(len(days))[::-1]
        rows = [
            [
                Cell(
                    f"{number + 1}  " + ", ".join(filter(None, (each.name, each.stage))),
                    icon=icon("circle", theme().of_series(number)),
                ),
                Cell(each.unit, colour="muted"),
                *(Cell(_text(each, index)) for index in latest_first),
            ]
            for number, each in zip(colour_numbers(series), series, strict=True)
        ]
        self.table.text_columns = (0, 1)
        self.table.fill(
            ["", "Unit", *(str(days[index]) for index in latest_first)] if rows else [], rows
        )


def _text(series: Series, visit: int) -> str:
    if (value := series.values.get(visit)) is None:
        return "–"
    angle = f" at {angle_text(series.sense.degrees(value), 0)}°" if series.sense and value else ""
    return figure(abs(value)) + angle
