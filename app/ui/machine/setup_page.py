"""The machine itself: its wiring, its calibration, the tooling, and who works it with what."""

import re
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from ....core.errors import InputError, listed
from ....core.production.calibration import Gauge
from ....core.production.machine import BalancingMachine, Bearings, Encoder, Pickup
from ....core.production.routine import Purpose
from ....core.signal import Edge
from ...store.batch_log import time_text
from ...store.results import DEVICE
from ..fields import Field, Options, plain
from ..file_dialogs import FileDialogs
from ..live_link import LiveLink
from ..report.letterhead_form import LetterheadForm
from ..widgets import Button, card, column, label, row, scrolling
from .serial_field import FOOT_SWITCHES
from .sheet import LockButton, Sheet, count, signed
from .shift import NotIndexed, Shift

_MOST_CHANNELS = 32


class SetupPage(QWidget):
    device_wanted = Signal()
    routine_begun = Signal()

    def __init__(self, shift: Shift, link: LiveLink, dialogs: FileDialogs) -> None:
        super().__init__()
        self._shift, self._link, settings = shift, link, shift.settings
        self.machine = _machine_sheet(self._edit)
        self.device = Button("Set up a device…", self.device_wanted.emit, icon_name="usb")
        self.lock = LockButton(
            "the machine's set-up, calibrations and tooling",
            lambda locked: self._edit(lambda machine: replace(machine, locked=locked)),
        )
        self.calibrate = Button("Calibrate", lambda: self._begin(Purpose.CALIBRATE))
        self.index = Button("Index the tooling", lambda: self._begin(Purpose.INDEX))
        self._source = label(role="muted", wrap=True)
        self._calibration, self._tooling = label(wrap=True), label(wrap=True)
        self.operator = Field(
            "Operator",
            lambda name: self._set("operator", name),
            0,
            "nobody",
            "Logged with each part",
        )
        self.foot_switch = Options(
            "Foot switch",
            lambda key: self._set("foot_switch", key),
            [(key, key) for key in FOOT_SWITCHES],
            "The key that it sends. Space and F5 always work the cycle.",
        )
        self.foot_switch.show_value(str(settings.value("machine/foot_switch", "Space")))
        desk = QFormLayout()
        desk.addRow(label("Operator"), self.operator)
        desk.addRow(label("Foot switch sends"), self.foot_switch)
        left = card(
            "Machine", self.machine, self._source, row(self.device, None), beside=[self.lock]
        )
        right = (
            card("Calibration", self._calibration, row(self.calibrate, None)),
            card("Tooling", self._tooling, row(self.index, None)),
            card("Operator", desk),
            card("Certificates", LetterheadForm(settings, dialogs)),
        )
        body = row(spacing=12)
        body.addLayout(column(left, None), 1)
        body.addLayout(column(*right, None), 1)
        self.setLayout(column(scrolling(body), margins=(12, 8, 12, 10)))
        self.first = self.operator

    def refresh(self) -> None:
        shift, machine, rotor = self._shift, self._shift.machine, self._shift.rotor
        real, info = shift.pairing.machine == DEVICE, self._link.info
        self.machine.show(machine, real and not machine.locked)
        self.lock.show_locked(machine.locked)
        self.device.setVisible(real)
        self.device.setEnabled(not machine.locked)
        if not real:
            self._source.setText("The simulated machine is wired so, and cannot be rewired.")
        else:
            sampling = info and f"{info.name} is sampling at {info.remark}."
            self._source.setText(self._link.failure or sampling or "No device is connected.")
        calibration, tooling = self._states()
        self._calibration.setText(calibration)
        self._tooling.setText(tooling)
        self.calibrate.setEnabled(bool(rotor and info))
        self.index.setEnabled(bool(rotor and rotor.indexing and info))
        self.operator.show_value(str(shift.settings.value("machine/operator", "")))

    def _states(self) -> tuple[str, str]:
        """Of the calibration and the tooling, in words."""
        shift, rotor = self._shift, self._shift.rotor
        tooling = "This rotor type runs on its own journals, with no tooling to take out."
        try:
            gauge = shift.gauge()
            tooling = _tooling_words(gauge) or tooling
        except NotIndexed as need:
            tooling = f"Not indexed. {need}"
        except InputError as error:
            waiting = (
                "It is indexed after the calibration." if rotor and rotor.indexing else tooling
            )
            return (
                f"Not ready. {error.sentence}",
                waiting if rotor else "There is no rotor type yet.",
            )
        calibration = shift.calibration
        assert calibration and rotor
        serves = "every rotor type" if shift.machine.bearings is Bearings.HARD else rotor.name
        made = f"Made {time_text(calibration.made)[:-3]} at {calibration.rpm:.0f} rpm"
        return f"{made}. It serves {serves}. {calibration.remark}", tooling

    def _edit(self, change: Callable[[BalancingMachine], BalancingMachine]) -> None:
        key, _ = self._shift.pairing
        self._shift.edit(lambda records: records.edit_machine(key, change))

    def _set(self, name: str, value: str) -> None:
        self._shift.attempt(lambda: self._shift.settings.setValue(f"machine/{name}", value))

    def _begin(self, purpose: Purpose) -> None:
        if self._shift.begin(purpose):
            self.routine_begun.emit()


def _tooling_words(gauge: Gauge) -> str:
    if gauge.tooling is None:
        return ""
    rotor = gauge.rotor
    found = listed(
        f"{rotor.conventions.of_weights.text(unbalance, rotor.unbalance_unit, 0)} in {plane.name}"
        for plane, unbalance in zip(rotor.planes, gauge.tooling_unbalances, strict=True)
    )
    return (
        f"Indexed {time_text(gauge.tooling.made)[:-3]}: {found} are taken out of every reading. "
        "Index it again whenever it has been off the machine."
    )


def _machine_sheet(
    edit: Callable[[Callable[[BalancingMachine], BalancingMachine]], object],
) -> Sheet[BalancingMachine]:
    sheet = Sheet(edit, 170)

    def encoded(machine: BalancingMachine, **changes: object) -> BalancingMachine:
        return replace(machine, encoder=replace(machine.encoder or Encoder(), **changes))

    def tachometer(machine: BalancingMachine, **changes: object) -> BalancingMachine:
        return replace(machine, tachometer=replace(machine.tachometer, **changes))

    sheet.field("Name", lambda m: m.name, lambda m, t: replace(m, name=t or "This machine"))
    sheet.options(
        "Bearings",
        [
            ("hard: calibrated once", Bearings.HARD),
            ("soft: calibrated for each rotor type", Bearings.SOFT),
        ],
        lambda m: m.bearings,
        lambda m, bearings: replace(m, bearings=bearings),
        "Soft supports swing freely when pushed by hand. Hard ones do not move.",
    )
    sheet.options(
        "Pickups sense",
        [(pickup.value, pickup) for pickup in Pickup],
        lambda m: m.pickup,
        lambda m, pickup: replace(m, pickup=pickup),
        "It says how a reading grows with speed.",
    )
    sheet.field(
        "Support channels",
        lambda m: _channels_text(m.channels),
        lambda m, t: replace(m, channels=_channels(t, 1)),
        hint="The left support's and the right's, like 1, 2. One channel serves one plane, on a "
        "machine whose one pickup bears the whole force.",
    )
    sheet.field(
        "Pulses per revolution",
        lambda m: str(m.tachometer.pulses),
        lambda m, t: tachometer(m, pulses=count(t, 10_000)),
    )
    sheet.options(
        "Reference edge",
        [("automatic", None), ("rising", Edge.RISING), ("falling", Edge.FALLING)],
        lambda m: m.tachometer.edge,
        lambda m, edge: tachometer(m, edge=edge),
        "The first spin fixes it.",
    )
    sheet.field(
        "Encoder channels",
        lambda m: _channels_text(m.encoder.channels if m.encoder else ()),
        lambda m, t: encoded(m, channels=_channels(t, 2)) if t else replace(m, encoder=None),
        "no encoder",
        "Its A and B lines, like 3, 4, in either order. It guides the operator to the spot.",
    )
    sheet.field(
        "Encoder lines a turn",
        lambda m: str(m.encoder and m.encoder.lines),
        lambda m, t: encoded(m, lines=count(t, 10_000)),
        when=lambda m: m.encoder,
    )
    sheet.field(
        "Tool angle, °",
        lambda m: plain(m.encoder and m.encoder.tool_deg),
        lambda m, t: encoded(m, tool_deg=signed(t) % 360),
        hint=(
            "From the tachometer's pickup to where corrections are made, in the direction of "
            "rotation"
        ),
        when=lambda m: m.encoder,
    )
    return sheet


def _channels(text: str, fewest: int) -> tuple[int, ...]:
    items = [item for item in re.split(r"[,;\s]+", text) if item]
    if not fewest <= len(items) <= 2:
        raise InputError(f"give {'one or ' * (fewest == 1)}two channels' numbers, like 3, 4.")
    return tuple(count(item, _MOST_CHANNELS) - 1 for item in items)


def _channels_text(channels: tuple[int, ...]) -> str:
    return ", ".join(str(channel + 1) for channel in channels)
