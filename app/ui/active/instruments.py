"""The machine at one moment: speed, vibration, state and rings, and the buttons that stop it."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout

from ....core.active.samples import RPM
from ....core.active.scenario import Scenario, SpindleScenario
from ....core.angles import Conventions
from ....core.units import figure
from ....hardware.simulator.active.run import Moment, Record
from ....hardware.simulator.active.studies import criterion_at
from ...active import words
from ..widgets import Button, ElidedLabel, column, holder, label, row, scrolling, tip
from .figures import unbalance_unit
from .ring_dial import RingDial
from .worker import Worker

_MOST_BALANCERS = 4
_LEVELS = ("With control", "Without")
_MARGINS = {
    "Stability margin": "One less the corrected criterion. Below zero, a move does harm.",
    "As published": "The same by the paper's eq. 13, which is cautious in a fast run-up.",
}


class Instruments(QFrame):
    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self.setProperty("role", "side")
        self.setFixedWidth(276)
        self.speed, self.state = label(role="readout"), ElidedLabel(role="heading")
        self.values = {name: label(role="heading") for name in ("Time", *_LEVELS, *_MARGINS)}
        self.peaks = {name: label(role="heading") for name in _LEVELS}
        self._names = {name: label(name, "muted") for name in self.values}
        for name, hint in _MARGINS.items():
            for widget in (self._names[name], self.values[name]):
                widget.setToolTip(tip(hint))
        self._unit = label(role="small")
        grid = self._readings()
        self.dials = [RingDial(number) for number in range(_MOST_BALANCERS)]
        self._captions = [ElidedLabel(role="muted") for _ in self.dials]
        self._balancers = []
        for dial, caption in zip(self.dials, self._captions, strict=True):
            caption.setFixedHeight(22)
            self._balancers.append(holder(column(caption, dial, spacing=0)))
            self._balancers[-1].setMaximumHeight(290)
        dials = column(spacing=4, margins=(0, 6, 0, 0))
        for each in self._balancers:
            dials.addWidget(each, 100)
        dials.addStretch(1)
        self.stop_button = Button(
            "Stop control",
            worker.stop_control,
            icon_name="hand-back-right-outline",
            hint="Hold the rings where they are. The rotor runs on. (Esc)",
        )
        self.neutral_button = Button(
            "To neutral",
            lambda: worker.stop_control(to_neutral=True),
            hint="Stop control, and set the rings opposite each other.",
        )
        layout = column(
            self.speed,
            row(self.state, None, label("SIMULATED", "badge")),
            grid,
            margins=(14, 6, 12, 12),
            spacing=6,
        )
        layout.addWidget(scrolling(dials), 1)
        layout.addLayout(row(self.stop_button, self.neutral_button))
        self.setLayout(layout)

    def show_idle(self, scenario: Scenario, doing: str) -> None:
        self.speed.setText("0 rpm")
        self.state.setText(doing)
        for value in (*self.values.values(), *self.peaks.values()):
            value.setText("–")
        self._show_rings(scenario, None)

    def show_moment(self, record: Record, moment: Moment) -> None:
        scenario, unit = record.scenario, words.vibration_unit(record.scenario)
        speed = scenario.run_up.speed(moment.time)
        self.speed.setText(f"{RPM * speed:.0f} rpm")
        self.state.setText(moment.doing.capitalize())
        is_end = bool(moment.time >= scenario.run_up.seconds)
        self.values["Time"].setText(f"{moment.time:.2f} s" + ", the end" * is_end)
        levels = (
            np.array(
                [(m.peak, m.uncontrolled_peak) for m in record.moments if m.time <= moment.time]
            )
            / unit.si
        )
        for name, level in zip(_LEVELS, levels.T, strict=True):
            self.values[name].setText(figure(level[-1]))
            self.peaks[name].setText(figure(level.max()))
        if isinstance(scenario, SpindleScenario) and record.tables:
            speeds, gain = np.array([speed]), scenario.control.gain
            for name, corrected in zip(_MARGINS, (True, False), strict=True):
                [bound] = criterion_at(scenario, record.tables, speeds, gain, corrected).tolist()
                self.values[name].setText(words.margin_words(bound))
        self._show_rings(scenario, moment)

    def _readings(self) -> QGridLayout:
        lines = [
            (self._names["Time"], self.values["Time"]),
            *((self._names[name], self.values[name]) for name in _MARGINS),
            (self._unit, label("now", "small"), label("peak so far", "small")),
            *((self._names[name], self.values[name], self.peaks[name]) for name in _LEVELS),
        ]
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        grid.setColumnMinimumWidth(2, 72)
        self._unit.setContentsMargins(0, 6, 0, 0)
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
        for line, (name, *values) in enumerate(lines):
            grid.addWidget(name, line, 0)
            for place, value in enumerate(values, 1):
                grid.addWidget(value, line, place, 1, 3 - len(values), right)
        return grid

    def _show_rings(self, scenario: Scenario, moment: Moment | None) -> None:
        self._unit.setText(f"Vibration, {words.vibration_unit(scenario).label}")
        is_spindle = isinstance(scenario, SpindleScenario)
        for name in _MARGINS:
            self._names[name].setVisible(is_spindle)
            self.values[name].setVisible(is_spindle)
        names = scenario.balancer_places if is_spindle else ["Balancer"]
        unit, sense = unbalance_unit(scenario), Conventions().of_weights
        for index, each in enumerate(self._balancers):
            each.setVisible(index < len(names))
        for index, (name, rings) in enumerate(zip(names, scenario.balancers, strict=True)):
            positions = moment.positions[index] if moment else rings.neutral
            given = rings.unbalance(positions)
            self.dials[index].show_rings(rings, positions)
            self._captions[index].setText(
                f"{name}: {sense.text(given, unit, 0) if given else 'neutral'}"
            )
