"""The Machine workspace: its pages, the choice of machine and rotor type, and its messages."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QApplication

from ....core.errors import InputError, counted
from ...store.production import Shop, read_shop
from ...store.results import DEVICE
from ..background import Background
from ..fields import Options
from ..focus import order_tabs
from ..widgets import Banner, Segments, Stack, column, holder, label, row, shortened
from ..workspace import Bench, Workspace
from .hookup import Hookup
from .log_page import LogPage
from .paperwork import Paperwork
from .run_page import RunPage
from .serial_field import FOOT_SWITCHES
from .setup_page import SetupPage
from .shift import Shift
from .simulation import SIMULATED, usual_machine
from .spinner import Spinner
from .types_page import TypesPage

RUN, TYPES, SETUP, LOG = range(4)
_PACES = (1, 3, 10)


class MachineWorkspace(Workspace):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self.shift = Shift(bench.library, bench.settings, self)
        self.hookup = Hookup(bench, self)
        self.spinner = Spinner(self.shift, self.hookup, self)
        self.reader = Background(self)
        self._is_loaded = False
        self.run = RunPage(self.shift, self.hookup, self.spinner)
        self.types, self.log = TypesPage(self.shift), LogPage(self.shift)
        self.setup = SetupPage(self.shift, self.hookup.link, bench.dialogs)
        self._pages = self.run, self.types, self.setup, self.log
        self._stack = Stack(*self._pages)
        self.tabs = Segments(["Run", "Rotor types", "Set-up", "Log"])
        self.machines: Options[str] = Options("Machine", self._picked(self.shift.choose_machine))
        self.rotor_types: Options[int] = Options(
            "Rotor type", self._picked(self.shift.choose_rotor_type)
        )
        self.pace = Segments(
            [f"×{pace}" for pace in _PACES], [f"{pace} times real time" for pace in _PACES]
        )
        self.pace.select(1)
        for choice in (self.machines, self.rotor_types):
            choice.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # or a scanner would type into it
        badge = label("SIMULATED", "badge")
        badge.setStyleSheet("font-size: 17px")
        self.simulated = holder(row(badge, self.pace))
        self.message, self.unsaved = Banner(closable=True), Banner()
        self._paperwork = Paperwork(bench, self.shift.ledger, self.message, self)
        top = row(self.tabs, None, self.simulated, self.machines, self.rotor_types)
        head = column(top, self.unsaved, self.message, margins=(12, 8, 12, 0))
        self.setLayout(column(head, self._stack, spacing=0))
        self._connect()
        self._set_pace()
        order_tabs(self)

    def enter(self) -> None:
        """The library is read afresh, as a backup may have taken its place."""
        if not self.shift.ledger.is_settled or self.shift.is_turning:
            self._refresh()
            self.show_page(self.tabs.index)
            return
        self.setEnabled(False)
        self.reader.start("Reading", lambda: read_shop(self._bench.library), self._load, self._fail)

    def next_action(self) -> None:
        if self.run.isVisible() and self.isEnabled():
            self.run.fire()

    def show_page(self, index: int) -> None:
        self.tabs.select(index)
        self._stack.setCurrentIndex(index)
        self._pages[index].refresh()
        self._pages[index].first.setFocus()

    def when_saved(self, then: Callable[[], object]) -> None:
        self._paperwork.when_saved(then)

    def shut_down(self) -> None:
        self.reader.cancel()
        self.hookup.shut_down()
        self.shift.ledger.flush()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A scanner and the foot switch find the serial field, wherever the keyboard was."""
        serial = self.run.serial
        if serial.isVisible() and self.focusWidget() is not serial and serial.wants(event):
            serial.setFocus()
            QApplication.sendEvent(serial, event)
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_loaded:
            self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        """Another workspace may want the device. A minimised window goes on measuring."""
        if not event.spontaneous():
            self.hookup.release()

    def _connect(self) -> None:
        shift = self.shift
        self.tabs.chosen.connect(self.show_page)
        self.tabs.chosen.connect(self.message.hide)
        self.pace.chosen.connect(self._picked(lambda _: self._set_pace()))
        shift.changed.connect(self._refresh)
        shift.said.connect(self.message.say)
        shift.ledger.changed.connect(self._show_unsaved)
        self.hookup.link.connection_changed.connect(self.setup.refresh)
        self.run.rotor_type_wanted.connect(lambda: self.show_page(TYPES))
        self.setup.routine_begun.connect(lambda: self.show_page(RUN))
        self.log.export_wanted.connect(self._paperwork.export)
        for page in (self.run, self.setup):
            page.device_wanted.connect(self._set_up_device)
        for page in (self.run, self.log):
            page.certificate_wanted.connect(self._paperwork.certify)

    def _load(self, shop: Shop) -> None:
        self._is_loaded = True
        self.setEnabled(True)
        self.shift.load(shop)
        self.show_page(self.tabs.index)

    def _fail(self, error: InputError) -> None:
        self._load(Shop())
        self.message.say("bad", str(error))

    def _refresh(self) -> None:
        shift, (key, number) = self.shift, self.shift.pairing
        names = {
            k: (shift.shop.machines.get(k) or usual_machine(k)).name for k in (DEVICE, *SIMULATED)
        }
        self.machines.offer([(shortened(name, 32), k) for k, name in names.items()])
        self.machines.show_value(key)
        in_use = shift.records.rotor_types
        self.rotor_types.offer([(shortened(rotor.name, 30), n) for n, rotor in in_use.items()])
        self.rotor_types.show_value(number)
        self.rotor_types.setVisible(bool(in_use))
        self.simulated.setVisible(key != DEVICE)
        foot_switch = str(shift.settings.value("machine/foot_switch", ""))
        self.run.serial.foot_switch = foot_switch if foot_switch in FOOT_SWITCHES else "Space"
        if self.isVisible():
            self.hookup.connect_to(key, shift.machine)
        self._pages[self.tabs.index].refresh()
        self._show_unsaved()

    def _show_unsaved(self) -> None:
        ledger = self.shift.ledger
        trouble, unsaved = ledger.trouble or ledger.library.refusal, ledger.unsaved
        if trouble and unsaved:
            held = f"This window holds {counted(len(unsaved), 'part')} that it could not save."
            self.unsaved.say(
                "bad", f"{trouble} {held}", "Export them…", self._paperwork.export_unsaved
            )
        else:
            self.unsaved.say(
                "bad", trouble and f"{trouble} Until then, nothing done here is saved."
            )

    def _picked(self, choose: Callable[..., object]) -> Callable[[object], None]:
        """After a choice, the keyboard goes back to where the one key works."""

        def picked(value: object) -> None:
            choose(value)
            if self.run.isVisible():
                self.run.serial.setFocus()

        return picked

    def _set_pace(self) -> None:
        for simulator in self.hookup.simulators.values():
            simulator.pace.factor = _PACES[self.pace.index]

    def _set_up_device(self) -> None:
        self.hookup.set_up_device(self._refresh)
