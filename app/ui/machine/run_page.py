"""The operator's page: what to do now, each plane's amount and angle, and the one key."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from ....core.errors import InputError
from ....core.production.cycle import Cycle, Stage
from ....core.production.routine import Purpose, Routine
from ...store.batch_log import time_text
from ...store.results import DEVICE, Result, with_serial
from ..background import Background
from ..fields import WeightField
from ..widgets import Banner, Button, column, holder, label, row
from .hookup import Hookup
from .plane_panel import PlanePanel
from .prompts import ROUTINES, Prompt, loading_notes, prompt
from .readouts import readouts
from .serial_field import SerialField
from .shift import NotReady, Shift
from .simulation import SIMULATED
from .spinner import Spinner
from .status_strip import StatusStrip

_WELCOME = (
    "Connect the machine's two supports and its tachometer to an NI device, or one support and "
    "the tachometer to a sound card.\nOr try the whole cycle on a simulated machine first."
)
_NO_GUIDANCE = (
    "The encoder has not counted a whole turn as the part stopped, so go by the angles. If this "
    "goes on, check its channels and lines under Set-up."
)
_HINTS = {
    "Spin again": "Measure it as it is: no correction is counted",
    "Reject": "Log the part as failed",
    "Residual check": "Prove what is left with a trial weight, in seven spins a plane",
    "Certificate": "One page for this part",
    "Redo last spin": "Drop the last spin, and take it again",
    "Abandon": "Give up these spins. What was there before stays in force.",
    "Give up": "Keep nothing of this spin (Esc)",
}


class RunPage(QWidget):
    device_wanted = Signal()
    rotor_type_wanted = Signal()
    certificate_wanted = Signal(object)

    def __init__(self, shift: Shift, hookup: Hookup, spinner: Spinner) -> None:
        super().__init__()
        self._shift, self._hookup, self._spinner = shift, hookup, spinner
        self._prompt, self._action = Prompt("", ""), self._nothing
        self._finder = Background(self)
        self.status, self.panels = StatusStrip(), [PlanePanel(), PlanePanel()]
        self.doubts = Banner()
        self.doubts.message.setStyleSheet("font-size: 18px")
        self.serial = SerialField()
        self.serial.setFixedWidth(260)
        self.primary = Button("", self.fire, "primary")
        self.primary.setStyleSheet("font-size: 22px")
        self.primary.setMinimumWidth(300)
        self.tally = label(role="door")
        self.weight = WeightField()
        self._weight = holder(row(label("Trial weight", "muted"), self.weight))
        self.buttons = self._make_buttons()
        for button in (self.primary, *self.buttons.values()):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click must leave the key working
        self._welcome = self._make_welcome()
        foot = row(self.serial, spacing=8)
        foot.addWidget(self.tally, 1)
        for widget in (self._weight, *self.buttons.values(), self.primary):
            foot.addWidget(widget)
        layout = column(margins=(12, 8, 12, 10))
        layout.addWidget(self.status, 24)
        layout.addWidget(holder(row(*self.panels, self._welcome)), 76)
        layout.addWidget(self.doubts)
        layout.addLayout(foot)
        self.setLayout(layout)
        self.first = self.serial
        self._show_buttons(None)
        self._welcome.hide()
        self._connect()

    def fire(self) -> None:
        """The one key."""
        if self.serial.is_typing:
            self.serial.commit()
        if self.primary.isEnabled():
            self._action()
        if self.isVisible():
            self.serial.setFocus()

    def refresh(self) -> None:
        cycle, standing = self._shift.cycle, self._shift.standing
        self._prompt, self._action = self._next_step()
        self._show_key()
        no_source = self._action == self.device_wanted.emit
        shown = readouts(cycle) if cycle and not no_source else []
        if shown:  # beside the panels, even for a moment, it would widen the window
            self._welcome.hide()
        for index, panel in enumerate(self.panels):
            panel.setVisible(index < len(shown))
            if index < len(shown):
                panel.show_readout(shown[index], shown)
        self._welcome.setVisible(not shown)
        self.serial.setPlaceholderText((cycle and cycle.part.serial) or "Serial number")
        self.serial.setStyleSheet(self._serial_style(bool(cycle and cycle.part.serial)))
        tally = standing and standing.tally
        self.tally.setText(
            f"{tally.passed} passed\n{tally.failed} failed" if tally and tally.finished else ""
        )
        self._show_buttons(cycle if shown else None)
        self._show_doubts(cycle if shown else None)
        self._show_live()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.serial.setFocus()

    def _connect(self) -> None:
        shift, link = self._shift, self._hookup.link
        link.connection_changed.connect(self.refresh)
        link.ticked.connect(self._show_live)
        self.serial.fired.connect(self.fire)
        self.serial.scanned.connect(self._scan)
        self.serial.escaped.connect(self._spinner.cancel)
        self.serial.nudged.connect(self._turn_by_hand)
        self.serial.textChanged.connect(self._show_key)
        self.weight.entered.connect(
            lambda weight: self._change_routine(lambda routine: routine.with_weight(weight))
        )
        self.weight.refused.connect(lambda text: shift.said.emit("bad", text))
        for field in (self.weight.mass, self.weight.angle):
            field.returnPressed.connect(self.serial.setFocus)

    def _make_buttons(self) -> dict[str, Button]:
        act, begin, change = self._shift.act, self._shift.begin, self._change_routine
        actions: dict[str, Callable[[], object]] = {
            "Spin again": lambda: act(Cycle.repeated),
            "Reject": lambda: act(Cycle.rejected),
            "Residual check": lambda: begin(Purpose.RESIDUAL),
            "Certificate": self._certify,
            "Redo last spin": lambda: change(Routine.back),
            "Abandon": lambda: change(lambda _: None),
            "Give up": self._spinner.cancel,
        }
        return {
            text: Button(text, self._then_listen(action), hint=_HINTS[text])
            for text, action in actions.items()
        }

    def _make_welcome(self) -> QWidget:
        text = label(_WELCOME, "muted", wrap=True)
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        text.setStyleSheet("font-size: 16px")
        buttons = [
            Button(
                f"Simulated {kind.value}-bearing machine",
                self._then_listen(lambda key=key: self._shift.choose_machine(key)),
                icon_name="flask-outline",
            )
            for key, kind in SIMULATED.items()
        ]
        return holder(column(None, text, row(None, *buttons, None), None, spacing=18))

    def _next_step(self) -> tuple[Prompt, Callable[[], object]]:
        shift, link, cycle = self._shift, self._hookup.link, self._shift.cycle
        if link.failure:
            return Prompt("NO SIGNAL", link.failure, "Reconnect", "bad"), link.reconnect
        if self._hookup.is_connecting:
            return Prompt("CONNECTING", "Opening the device."), self._nothing
        if link.source is None:
            detail = "Set up the device that reads this machine, or choose a simulated machine."
            return Prompt("NO DEVICE", detail, "Set up a device"), self.device_wanted.emit
        try:
            if cycle is None or not (cycle.routine or shift.is_turning or cycle.is_finished):
                shift.gauge()
        except NotReady as need:
            name, purpose = ROUTINES[need.purpose], need.purpose
            return Prompt(name.upper(), str(need), "Begin"), lambda: shift.begin(purpose)
        except InputError as error:
            lack = Prompt("DESCRIBE THE PART", error.sentence, "Rotor types")
            return lack, self.rotor_type_wanted.emit
        assert cycle
        step = prompt(cycle, shift.pairing.machine != DEVICE, self.serial.foot_switch)
        return step, lambda: shift.act(Cycle.pressed)

    def _show_key(self) -> None:
        action = self._prompt.action
        self.primary.setEnabled(bool(action))
        key = "" if self.serial.is_typing else f"{self.serial.foot_switch}:  "
        self.primary.setText(f"{key}{action}" if action else "Wait")

    def _show_buttons(self, cycle: Cycle | None) -> None:
        stage, routine = cycle and cycle.stage, cycle and cycle.routine
        finished = stage in (Stage.PASS, Stage.FAIL)
        shown = {
            "Spin again": finished or stage is Stage.CORRECT,
            "Reject": stage in (Stage.LOAD, Stage.CORRECT, Stage.PASS)
            and cycle
            and cycle.part.measurements,
            "Residual check": stage is Stage.PASS,
            "Certificate": finished,
            "Redo last spin": stage is Stage.SET_UP and routine and routine.spins,
            "Abandon": stage is Stage.SET_UP,
            "Give up": stage is Stage.MEASURE,
        }
        for text, button in self.buttons.items():
            button.setVisible(bool(shown[text]))
        self._weight.setVisible(bool(stage is Stage.SET_UP and routine and routine.setup.weight))
        if cycle and routine:
            rotor = cycle.part.rotor
            self.weight.show_weight(
                "Trial weight", routine.setup.weight, rotor.unit, rotor.conventions.of_weights
            )

    def _show_doubts(self, cycle: Cycle | None) -> None:
        doubts = list(filter(None, self._doubts(cycle))) if cycle else []
        loading = cycle and self._prompt.headline == "LOAD"
        notes = loading_notes(cycle.part.rotor) if cycle and loading else []
        self.doubts.say("warning" if doubts else "info", " ".join(doubts + notes))

    def _doubts(self, cycle: Cycle) -> list[str]:
        if cycle.routine:
            return [cycle.routine.remark]
        if cycle.is_finished:
            return cycle.part.check_doubts()
        if cycle.stage is Stage.CORRECT:
            lost = self._shift.machine.encoder and self._spinner.watch.angle_deg is None
            return cycle.part.doubts() + [_NO_GUIDANCE] * bool(lost)
        try:
            return [self._shift.gauge().doubt] if cycle.stage is Stage.LOAD else []
        except InputError:
            return []

    def _show_live(self) -> None:
        spinner, step, cycle = self._spinner, self._prompt, self._shift.cycle
        reading, capture = spinner.reading, spinner.capture
        if capture and capture.waiting_for and step.headline == "MEASURING":
            step = replace(step, detail=f"{capture.waiting_for}. {step.detail}")
        speed = f"{reading.rpm:.0f} rpm" if reading else ""
        self.status.show_state(step, speed, round(capture.progress, 2) if capture else 0.0)
        guided = cycle and cycle.stage in (Stage.CORRECT, Stage.SET_UP) and not reading
        for panel in self.panels:
            panel.guide(spinner.watch.angle_deg if guided else None, self._shift.machine.encoder)

    def _scan(self, serial: str) -> None:
        shift = self._shift
        if shift.act(lambda cycle: cycle.scanned(serial)):
            library, number = shift.ledger.library, shift.pairing.rotor_type
            self._finder.start(
                "Looking it up",
                lambda: with_serial(library, serial, number),
                self._tell_of_earlier,
                lambda _: None,  # the next write will say what is wrong with the library
            )

    def _tell_of_earlier(self, found: list[Result]) -> None:
        shift = self._shift
        this = shift.standing and shift.cycle and (shift.standing.batch.id, shift.cycle.part.number)
        for result in found:
            batch, part = result.batch, result.part
            if batch.machine == shift.pairing.machine and (batch.id, part.number) != this:
                shift.said.emit(
                    "warning",
                    f"{part.serial} is in the log already: {part.outcome.value}, "
                    f"{time_text(part.measurements[-1].when)}. It will be logged again.",
                )
                return

    def _change_routine(self, change: Callable[[Routine], Routine | None]) -> None:
        self._shift.act(lambda cycle: cycle.with_routine(cycle.routine and change(cycle.routine)))

    def _certify(self) -> None:
        if standing := self._shift.standing:
            self.certificate_wanted.emit(
                standing.last and replace(standing.last, batch=standing.batch)
            )

    def _turn_by_hand(self, degrees: float) -> None:
        if simulator := self._hookup.simulator:
            simulator.turn_by_hand(degrees)

    def _then_listen(self, action: Callable[[], object]) -> Callable[[], None]:
        def act() -> None:
            self.serial.setFocus()
            action()

        return act

    @staticmethod
    def _serial_style(known: bool) -> str:
        ink = "; placeholder-text-color: palette(text)" if known else ""
        return f"font-size: 22px; font-weight: 600{ink}"

    def _nothing(self) -> object:
        return None
