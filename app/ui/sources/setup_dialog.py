"""The set-up page: choose a device, see how to wire it, and watch each input live."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QDialog, QWidget

from ....core.errors import InputError
from ....hardware.discovery import Found, discover
from ....hardware.ni.devices import NiDevice
from ....hardware.ni.source import NiSettings
from ....hardware.sound_card import SoundCard, SoundCardSettings
from ..background import Background
from ..fields import Options
from ..live_link import LiveLink
from ..theme import theme
from ..widgets import Banner, Button, card, column, holder, label, row, scrolling, shortened
from .input_levels import InputLevels
from .ni_form import NiForm
from .setup import NiSetup, Setup, device_of, recall, remember, source_for
from .wiring import Wires, Wiring

_NI_HINT = (
    "An input has no anti-alias filter unless its data sheet says so. Keep every pin within ±10 "
    "V of ground."
)
_CARD_HINT = (
    "Attenuate a 5 V tachometer to about 1 V. Turn off automatic gain and noise suppression, and "
    "do not change the level during a job."
)


class SetupDialog(QDialog):
    """Every change takes effect at once, so that the live inputs show what it did."""

    def __init__(self, parent: QWidget, link: LiveLink, settings: QSettings) -> None:
        super().__init__(parent)
        self.setWindowTitle("Set up a device")
        self._link, self._settings, self._search = link, settings, Background(self)
        self.setup: Setup | None = None
        self.devices: Options[NiDevice | SoundCard] = Options("Device", self._choose)
        self.again = Button("Look again", self.look, icon_name="refresh")
        self.missing, self.refusal, self.status = Banner(), Banner(), Banner()
        self.ni, self.wiring, self.levels = NiForm(self._change_ni), Wiring(), InputLevels(link)
        self.side = Options(
            "Tachometer side", self._choose_side, [("right", False), ("left", True)]
        )
        self._card, self._hint = (
            holder(row(label("The tachometer is on the"), self.side, None)),
            label(role="small", wrap=True),
        )
        wiring = card("Wiring", self.wiring, self._hint, None)
        wiring.setFixedWidth(356)
        self._details = scrolling(
            column(
                row(card("Inputs", self.ni, self._card, None), wiring),
                card("Live", self.levels),
                None,
            )
        )
        self.done_button = Button("Done", self.accept, "primary")
        layout = column(
            row(label("Device", "heading"), self.devices, self.again, None),
            self.missing,
            margins=(16, 14, 16, 14),
        )
        layout.addWidget(self._details, 100)
        layout.addStretch(1)
        layout.addWidget(self.refusal)
        layout.addWidget(self.status)
        layout.addLayout(row(None, self.done_button))
        self.setLayout(layout)
        self.resize(980, 660)
        link.connection_changed.connect(self._show_status)
        self.look()

    @property
    def is_measuring(self) -> bool:
        return self._search.is_busy

    def look(self) -> None:
        self._details.setVisible(self.setup is not None)
        self.missing.say("info", "Looking for devices…")
        self._search.start(
            "Looking", discover, self._found, lambda error: self.missing.say("bad", str(error))
        )

    def _found(self, found: Found) -> None:
        devices = [*found.ni, *found.sound_cards]
        self.devices.offer(
            [(shortened(f"{device.name}: {device.description}", 80), device) for device in devices]
        )
        self.devices.setEnabled(bool(devices))
        notices = [n for n in found.notices if not devices or n.code.startswith("no-ni")]
        self.missing.say(
            "warning" if not devices else "info", "\n".join(notice.message for notice in notices)
        )
        self._details.setVisible(bool(devices))
        if devices:
            last = recall(self._settings)
            device = next(
                (device for device in devices if last and device.name == device_of(last)),
                devices[0],
            )
            self.devices.show_value(device)
            self._choose(device)

    def _choose(self, device: NiDevice | SoundCard) -> None:
        last = recall(self._settings)
        if last and device_of(last) == device.name:
            self._use(last)
        else:
            self._use(
                NiSetup(NiSettings.usual(device))
                if isinstance(device, NiDevice)
                else SoundCardSettings(device.name, device.rate_hz)
            )

    def _change_ni(self, change: Callable[[NiSetup], NiSetup]) -> None:
        if isinstance(self.setup, NiSetup):
            try:
                self._use(change(self.setup))
            except InputError as error:
                self._show(self.setup)
                self.refusal.say("bad", error.sentence)

    def _choose_side(self, left: bool) -> None:
        if isinstance(self.setup, SoundCardSettings):
            self._use(replace(self.setup, tach_on_left=left))

    def _use(self, setup: Setup) -> None:
        self.setup = setup
        self.refusal.hide()
        remember(self._settings, setup)
        self._link.use(source_for(setup))
        self._show(setup)

    def _show(self, setup: Setup) -> None:
        device = self.devices.value
        self.ni.setVisible(isinstance(setup, NiSetup))
        self._card.setVisible(not isinstance(setup, NiSetup))
        self._hint.setText(_NI_HINT if isinstance(setup, NiSetup) else _CARD_HINT)
        if isinstance(setup, NiSetup) and isinstance(device, NiDevice):
            self.ni.show_setup(device, setup)
            self.wiring.show_wires(
                device.product, self.ni.wires(setup), "front\nend" * bool(setup.front_end)
            )
        elif isinstance(setup, SoundCardSettings):
            self.side.show_value(setup.tach_on_left)
            tach, vibration = ("tip (left)", "ring (right)")[:: 1 if setup.tach_on_left else -1]
            wires = [
                Wires("Tachometer", "good", tach, "sleeve"),
                Wires("Channel 1", theme().of_series(0), vibration, "sleeve"),
            ]
            self.wiring.show_wires("Line in", wires)

    def _show_status(self) -> None:
        link = self._link
        if link.failure:
            self.status.say("bad", link.failure, "Reconnect", link.reconnect)
        else:
            self.status.say(
                "good", f"Sampling at {link.info.remark}." if link.info and self.setup else ""
            )
