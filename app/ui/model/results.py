"""What the model says, in four views: modes, Campbell diagram, response and advice."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ....core.rotor import Mode
from ....core.rotor.coast_down import CoastDown
from ....core.rotor.diagrams import Comparison, Diagrams, measured_shape
from ....core.rotor.modal import Planes
from ... import model_phrases as phrases
from ..fields import Options
from ..table import Cell, Table
from ..theme import set_icon, themes
from ..widgets import Banner, Segments, Stack, column, holder, label, row, scrolling, tip, tool
from . import charts
from .shape_view import ShapeView

MODES, CAMPBELL, RESPONSE, ADVICE, _NOTHING = range(5)
_OWN, _MEASURED = -1, -2


def list_in(table: Table, listing: phrases.Listing, first_width: int = 0) -> None:
    rows = [[Cell(text) for text in line] for line in listing.rows]
    others = len(listing.headings) - 1
    table.fill(listing.headings, rows, [first_width, *[0] * others] if others < 7 else ())


class Results(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.drawn: Diagrams | None = None
        self._compared: Comparison | None = None
        self._after: CoastDown | None = None
        self._measured_rpm: Sequence[float] = ()
        self._missing = ""
        self.tabs = Segments(["Modes", "Campbell", "Response", "Advice"])
        self.which = Segments(
            ["At speed", "Criticals"],
            ["The modes at the speed above", "The modes at their critical speeds"],
        )
        self.pause = tool("pause", "Pause or play the motion", self._toggle_motion)
        self.sensor: Options[str] = Options("Sensor", lambda _: self._show())
        self.cause: Options[int] = Options("Cause", lambda _: self._show())
        self.method = Options(
            "Sets of weights",
            lambda _: self._show(),
            [(f"Modal sets, {m.value} planes", m) for m in Planes],
        )
        self.modes, self.shape = Table("Modes", (0, 2)), ShapeView()
        self.modes.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        self.modes.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.modes.setFixedWidth(330)
        self.campbell, self.response = charts.LayeredChart(), charts.LayeredChart()
        self.advice, self.reach, self.sets = (
            label(wrap=True),
            Table("Reach and sight"),
            Table("Sets of weights"),
        )
        self._sets_words, self.nothing = (
            label(role="small", wrap=True),
            label(role="muted", wrap=True),
        )
        self.nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.cautions = Banner()
        reach_words = label(
            "Shares of what a plane or sensor would have at the best place on the shaft.",
            "small",
            True,
        )
        advice = column(
            self.advice,
            self.reach,
            reach_words,
            self.sets,
            self._sets_words,
            None,
            margins=(0, 0, 6, 0),
        )
        self._stack = Stack(
            holder(row(self.modes, self.shape)),
            self.campbell,
            self.response,
            scrolling(advice),
            self.nothing,
        )
        self._controls = {
            MODES: (self.which, self.pause),
            RESPONSE: (self.sensor, self.cause),
            ADVICE: (self.method,),
        }
        head = row(self.tabs, None, self.which, self.pause, self.sensor, self.cause, self.method)
        self.setLayout(column(head, self._stack, self.cautions))
        for signal in (self.tabs.chosen, self.which.chosen, themes.changed):
            signal.connect(self._show)
        self.modes.selectionModel().currentChanged.connect(self._show_shape)
        self._show()

    def show_results(
        self,
        drawn: Diagrams | None,
        compared: Comparison | None = None,
        after: CoastDown | None = None,
        measured_rpm: Sequence[float] = (),
        missing: str = "",
    ) -> None:
        """With nothing `drawn`, `missing` says why."""
        fresh = compared and not (self._compared and self._compared.coast is compared.coast)
        self.drawn, self._compared, self._after = drawn, compared, after
        self._measured_rpm, self._missing = measured_rpm, missing
        if drawn:
            causes = [("Coast-down", _MEASURED)] * bool(compared)
            causes += [("Own unbalance and bow", _OWN)] * (drawn.response is not None)
            causes += [
                (f"1 g·mm in {p.name[:24]}", n) for n, p in enumerate(drawn.survey.rotor.planes)
            ]
            _offer(self.cause, causes)
            if fresh:
                self.cause.show_value(_MEASURED)
        self._show()

    def show_view(self, view: int) -> None:
        self.tabs.select(view)
        self._show()

    def _show(self) -> None:
        view, drawn = self.tabs.index, self.drawn
        show = {
            MODES: self._show_modes,
            CAMPBELL: self._show_campbell,
            RESPONSE: self._show_response,
        }
        missing = show.get(view, self._show_advice)(drawn) if drawn else self._missing
        self.nothing.setText(missing)
        self._stack.setCurrentIndex(_NOTHING if missing or not drawn else view)
        for own, controls in self._controls.items():
            for control in controls:
                control.setVisible(own == view and bool(drawn) and (not missing or own == MODES))
        notices = (
            ()
            if not drawn
            else drawn.survey.advice.warnings
            if view == ADVICE
            else drawn.survey.warnings
        )
        more = f" ({len(notices) - 1} more like this)" * (len(notices) > 1)
        self.cautions.say("warning", notices[0].message + more if notices else "")
        self.cautions.setToolTip(tip("\n\n".join(notice.message for notice in notices[1:])))

    def _listed(self, drawn: Diagrams) -> Sequence[Mode]:
        return drawn.survey.criticals if self.which.index else drawn.survey.spectrum.modes

    def _show_modes(self, drawn: Diagrams) -> str:
        if not (modes := self._listed(drawn)):
            return (
                f"There is no critical speed up to {drawn.survey.max_rpm:g} rpm. Raise that speed "
                "above."
                if self.which.index
                else "Damping leaves this rotor no mode. Check its damping."
            )
        line = self.modes.currentIndex().row()
        listing = (phrases.critical_listing if self.which.index else phrases.mode_listing)(modes)
        rows = [
            [
                Cell(
                    text,
                    colour="bad" if mode.is_unstable else "text",
                    hint=f"Damping ratio {cells[3]}",
                )
                for text in (*cells[:3], cells[4])
            ]
            for cells, mode in zip(listing.rows, modes, strict=True)
        ]
        self.modes.fill(["", *listing.headings[1:3], listing.headings[4]], rows, [30, 90, 80, 0])
        self.modes.selectRow(min(max(line, 0), len(modes) - 1))
        self._show_shape()
        return ""

    def _show_shape(self) -> None:
        line = self.modes.currentIndex().row()
        if (drawn := self.drawn) and 0 <= line < len(modes := self._listed(drawn)):
            measured = (
                measured_shape(drawn, modes[line], self._compared.coast) if self._compared else []
            )
            self.shape.show_shape(drawn.survey.rotor, drawn.z, drawn.shapes[modes[line]], measured)

    def _toggle_motion(self) -> None:
        playing = self.pause.property("icon_name") == "play"
        set_icon(self.pause, "pause" if playing else "play")
        self.shape.play(playing)

    def _show_campbell(self, drawn: Diagrams) -> str:
        self.campbell.show_layers(*charts.campbell_chart(drawn, self._measured_rpm))
        return ""

    def _show_response(self, drawn: Diagrams) -> str:
        names = [sensor.name for sensor in drawn.survey.rotor.sensors]
        if not (names and self.cause.count()):
            return "A response needs a sensor, and a plane or an unbalance. Add them under Rotor."
        compared = self._compared if self.cause.value == _MEASURED else None
        names = list(compared.coast.sensors) if compared else names
        _offer(self.sensor, [(name[:24], name) for name in names])
        sensor, cause = names.index(self.sensor.value), self.cause.value
        self.response.show_layers(
            *charts.comparison_chart(compared, sensor, self._after)
            if compared
            else charts.response_chart(drawn, sensor, None if cause == _OWN else cause)
        )
        return ""

    def _show_advice(self, drawn: Diagrams) -> str:
        found, method = drawn.survey, self.method.value
        if not found.advice.modes:
            return phrases.advice_words(found)
        self.advice.setText(phrases.advice_words(found))
        list_in(self.reach, phrases.advice_listing(found), 230)
        self.sets.setVisible(method in found.weight_sets)
        if method in found.weight_sets:
            list_in(self.sets, phrases.set_listing(found, method), 150)
        needed = len(found.advice.modes) + 2 * (method is Planes.N_PLUS_2)
        self._sets_words.setText(
            "Unbalances in these shares act on one mode and leave the others alone."
            if method in found.weight_sets
            else (
                f"Sets by the {method.value} method need {needed} planes that reach these modes "
                "differently. Add planes."
            )
        )
        for table in (self.reach, self.sets):
            table.fit_rows(400, 400)
        return ""


def _offer(options: Options, choices: list) -> None:
    """Keeping what was chosen, if it is still there."""
    chosen = options.currentText()
    options.offer(choices)
    options.setCurrentIndex(max(options.findText(chosen), 0))
