"""The workspace's own source. A device is borrowed from the open job, and given back."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from ....core.production.machine import BalancingMachine
from ....hardware import Source
from ....hardware.simulator.balancing_machine import SimulatedBalancingMachine
from ....hardware.supports import Supports
from ..background import Background
from ..live_link import LiveLink
from ..sources.setup import recall, source_for
from ..sources.setup_dialog import SetupDialog
from ..workspace import Bench
from .simulation import SIMULATED

_CLOSING_SECONDS = 3.0


class Hookup(QObject):
    def __init__(self, bench: Bench, parent: QObject) -> None:
        super().__init__(parent)
        self.link = LiveLink(self)
        self.simulators = {key: SimulatedBalancingMachine(kind) for key, kind in SIMULATED.items()}
        self._bench, self._waiter = bench, Background(self)
        self._wanted: object = None
        self._borrowed: Source | None = None

    @property
    def supports(self) -> Supports | None:
        return self.link.source if isinstance(self.link.source, Supports) else None

    @property
    def simulator(self) -> SimulatedBalancingMachine | None:
        source = self.supports and self.supports.source
        return source if isinstance(source, SimulatedBalancingMachine) else None

    @property
    def is_connecting(self) -> bool:
        link = self.link
        return self._waiter.is_busy or bool(link.source and not (link.info or link.failure))

    def connect_to(self, key: str, machine: BalancingMachine) -> None:
        """Unless it is connected so already."""
        self.link.read_tachometer_as(machine.tachometer, None)
        if (wanted := (key, machine.channels, machine.encoder)) == self._wanted:
            return
        self._wanted = wanted
        if key in SIMULATED:
            self._waiter.cancel()
            self.link.use(Supports(self.simulators[key], machine))
        elif setup := recall(self._bench.settings):
            self._once_closed(
                self._borrow(), lambda: self.link.use(Supports(source_for(setup), machine))
            )
        else:
            self.link.use(None)

    def release(self) -> None:
        self._wanted = None
        self._once_closed([self.link], self._give_back)

    def set_up_device(self, then: Callable[[], object]) -> None:
        """The dialog shows every input, so it reads the device by itself."""
        self._wanted, trial = None, LiveLink(self)
        self._once_closed(self._borrow(), lambda: None)
        dialog = SetupDialog(self._bench.window, trial, self._bench.settings)
        dialog.exec()
        dialog.deleteLater()
        self._once_closed([trial], then)
        trial.deleteLater()

    def shut_down(self) -> None:
        self._waiter.cancel()
        self._borrowed = None
        self.link.shut_down()

    def _borrow(self) -> list[LiveLink]:
        """The links that may hold the device."""
        if not self._bench.link.is_device:
            return [self.link]
        self._borrowed = self._bench.link.source
        return [self.link, self._bench.link]

    def _give_back(self) -> None:
        if self._borrowed and self._bench.link.source is None:
            self._bench.link.use(self._borrowed)
        self._borrowed = None

    def _once_closed(self, links: list[LiveLink], then: Callable[[], object]) -> None:
        monitors = [link.monitor for link in links if link.monitor]
        self._waiter.start(
            "Closing the device",
            lambda: [monitor.join(_CLOSING_SECONDS) for monitor in monitors],
            lambda _: then(),
            lambda _: then(),
        )
        for link in links:
            link.use(None)
