"""The simulated machine's own switch, and how fast its time runs."""

from PySide6.QtWidgets import QWidget

from ....core.errors import InputError
from ....hardware.simulator import Fault, hands
from ..fields import Options
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..theme import set_icon
from ..widgets import Button, Segments, row
from .run_taker import RunTaker

PACES = (1, 3, 10)


class SimulatorBar(QWidget):
    def __init__(self, work: OpenJob, link: LiveLink, taker: RunTaker) -> None:
        super().__init__()
        self._work, self._link, self._taker = work, link, taker
        self.switch = Button(
            "Start", self._toggle, icon_name="play", hint="Start or stop the simulated machine"
        )
        self.switch.setFixedWidth(76)
        self.pace = Segments(
            [f"×{pace}" for pace in PACES],
            ["Real time", *(f"{pace} times real time" for pace in PACES[1:])],
        )
        self.pace.select(1)
        self.fault = Options(
            "Fault",
            self._set_fault,
            [(fault.value, fault) for fault in Fault],
            "Give the machine a fault, from its next start",
        )
        for button in self.pace.buttons:
            button.setStyleSheet("padding: 4px 5px")
        self.setLayout(
            row(self.switch, self.fault, None, self.pace, spacing=4, margins=(0, 8, 0, 0))
        )
        self.pace.chosen.connect(self._set_pace)
        link.connection_changed.connect(self._set_pace)
        link.ticked.connect(self._show_state)

    def _set_pace(self) -> None:
        self.setVisible(self._link.simulator is not None)
        if simulator := self._link.simulator:
            simulator.pace.factor = PACES[self.pace.index]
            self.fault.setVisible(simulator.offers_faults)
            self.fault.show_value(simulator.fault)

    def _set_fault(self, fault: Fault) -> None:
        if simulator := self._link.simulator:
            simulator.fault = fault

    def _show_state(self) -> None:
        driven = bool(self._link.simulator and self._link.simulator.is_driven)
        if self.switch.text() != (text := "Stop" if driven else "Start"):
            self.switch.setText(text)
            set_icon(self.switch, "stop" if driven else "play")

    def _toggle(self) -> None:
        if (simulator := self._link.simulator) is None:
            return
        self._taker.cancel()
        try:
            if simulator.is_driven:
                simulator.stop()
            else:
                hands.start(simulator, self._work.job.conditions[0])
        except InputError as error:
            self._work.refused.emit(error.sentence)
