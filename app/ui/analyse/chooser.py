"""The choice of channel, unit and axis, and of what a raw signal measures."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ....core.angles import Conventions
from ....core.errors import InputError
from ....core.signal import Transducer
from ....core.units import Unit
from ..fields import Field, Options, plain, positive
from ..widgets import Segments, holder, label, row, shortened
from .subject import Channel
from .views import Choice

_SHOWN = [
    Unit("mm/s"),
    Unit("mm/s", "rms"),
    Unit("in/s"),
    Unit("um"),
    Unit("um", "pp"),
    Unit("mil", "pp"),
    Unit("m/s2"),
    Unit("gn"),
]
_SENSED = [Unit(symbol) for symbol in ("gn", "m/s2", "mm/s", "in/s", "um", "mil")]


class Chooser(QWidget):
    changed = Signal()
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._channels: tuple[Channel, ...] = ()
        self._sensitivity: float | None = None
        self.channel: Options[int] = Options("Channel", self._picked)
        self.other: Options[int] = Options("Second channel", self._picked)
        self.unit: Options[Unit | None] = Options(
            "Unit", self._picked, [*((u.label, u) for u in _SHOWN), ("as sampled", None)]
        )
        self.axis = Segments(["Hz", "Orders"])
        self.sensed: Options[Unit | None] = Options(
            "Signal measures", self._picked, [("unknown", None), *((u.label, u) for u in _SENSED)]
        )
        self.sensitivity = Field(
            "Sensitivity",
            self._sensitivity_entered,
            58,
            "none",
            "With none, the numbers are taken to be in that unit already.",
        )
        self._stating = holder(
            row(
                label("Signal is", "muted"),
                self.sensed,
                self.sensitivity,
                label("mV per unit", "muted"),
                spacing=5,
            )
        )
        self.setLayout(row(self.channel, self.other, self.unit, self.axis, None, self._stating))
        self.axis.chosen.connect(self._picked)

    def offer(self, channels: tuple[Channel, ...], view: str) -> None:
        self._channels = channels
        names = [(shortened(channel.name, 22), number) for number, channel in enumerate(channels)]
        for options, usual in ((self.channel, 0), (self.other, 1)):
            chosen = options.currentIndex() if options.count() == len(names) else usual
            options.offer(names)
            options.show_value(min(chosen, len(names) - 1))
        self.other.setVisible(view == "Orbit")
        self.axis.setVisible(view in ("Spectrum", "Waterfall"))
        self._stating.setVisible(any(channel.sensed[0] is None for channel in channels))
        self.unit.setVisible(bool(channels[self.channel.value].sensed[0] or self.sensed.value))

    def choice(self, conventions: Conventions) -> Choice:
        sensed = self.sensed.value
        pickup = Transducer(self._sensitivity, sensed) if sensed and self._sensitivity else None
        channels = tuple(
            c if c.sensed[0] else replace(c, pickup=pickup, stated=sensed) for c in self._channels
        )
        return Choice(
            channels,
            self.channel.value,
            self.other.value,
            self.unit.value,
            self.axis.index == 1,
            conventions,
        )

    def _picked(self, _: object) -> None:
        self.changed.emit()

    def _sensitivity_entered(self, text: str) -> None:
        try:
            self._sensitivity = positive(text, "The sensitivity")
        except InputError as error:
            self.refused.emit(error.sentence)
        self.sensitivity.show_value(plain(self._sensitivity))
        self.changed.emit()
