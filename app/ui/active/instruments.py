"""The machine at one moment: speed, vibration, state and rings, and the buttons that stop it."""

import numpy as np
from PySide6.QtWidgets import QFrame, QGridLayout

from ....core.active.samples import RPM
from ....core.active.scenario import Scenario, SpindleScenario
from ....core.angles import Conventions
from ....core.units import amount
from ....hardware.simulator.active.run import Moment, Record
from ....hardware.simulator.active.studies import criterion_at
from ... import active_words as words
from ..widgets import Button, ElidedLabel, column, holder, label, row, scrolling, tip
from .figures import unbalance_unit
from .ring_dial import RingDial
from .worker import Worker

_MOST_BALANCERS = 4
_MARGINS = {
    "Stability margin": "One less the corrected criterion. Below zero, a move does harm.",
    "By eq. 13 alone": "The same by the paper's criterion, which is cautious in a fast run-up.",
}


class Instruments(QFrame):
    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self.setProperty("role", "side")
        self.setFixedWidth(276)
        self.speed, self.state = label(role="readout"), ElidedLabel(role="heading")
        self.values = {
            name: label(role="heading") for name in ("Time", "With control", "Without", *_MARGINS)
        }
        for name, hint in _MARGINS.items():
            self.values[name].setToolTip(tip(hint))
        self._names = {name: label(name, "muted") for name in self.values}
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        for line, (name, value) in enumerate(self.values.items()):
            grid.addWidget(self._names[name], line, 0)
            grid.addLayout(row(None, value), line, 1)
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
        for value in self.values.values():
            value.setText("–")
        self._show_rings(scenario, None)

    def show_moment(self, record: Record, moment: Moment) -> None:
        scenario, unit = record.scenario, words.vibration_unit(record.scenario)
        speed = scenario.run_up.speed(moment.time)
        self.speed.setText(f"{RPM * speed:.0f} rpm")
        self.state.setText(moment.doing.capitalize())
        self.values["Time"].setText(f"{moment.time:.2f} s")
        self.values["With control"].setText(amount(moment.peak, unit))
        self.values["Without"].setText(amount(moment.uncontrolled_peak, unit))
        if isinstance(scenario, SpindleScenario) and record.tables:
            speeds, gain = np.array([speed]), scenario.control.gain
            for name, corrected in zip(_MARGINS, (True, False), strict=True):
                [bound] = criterion_at(scenario, record.tables, speeds, gain, corrected).tolist()
                self.values[name].setText(words.margin_words(bound))
        self._show_rings(scenario, moment)

    def _show_rings(self, scenario: Scenario, moment: Moment | None) -> None:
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
