"""The live views beside the wizard: speed, scope and polar view."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QWidget

from ....core.arrays import Reals, Vectors
from ....core.balancing import Sensor
from ....core.errors import InputError, capitalised
from ....core.signal.inputs import UNUSABLE
from ....core.signal.meter import Live
from ....core.signal.transducer import signal_factor
from ....core.units import RAW, Unit, amount
from ....hardware.monitor import MonitorState
from ..fields import Options
from ..form import Form
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..plots.live_polar import LivePolar, Trail
from ..plots.marks import series_icon
from ..plots.scope import Scope
from ..theme import themes
from ..widgets import (
    Banner,
    Button,
    ElidedLabel,
    Segments,
    Stack,
    column,
    holder,
    label,
    row,
    shortened,
)
from .run_taker import RunTaker
from .simulator_bar import SimulatorBar

_MOST_CHANNELS = 4
_SCOPE_HEIGHT = 128


@dataclass(frozen=True)
class _Channel:
    """A channel of the source, as the sensor at which its pickup now is."""

    number: int
    series: int
    sensor: Sensor
    signal: Unit | None

    def shown(self, vector: complex, rpm: float) -> complex:
        return vector * signal_factor(self.signal, self.sensor.transducer, self.sensor.unit, rpm)

    def along(self, vectors: Vectors, speeds: Reals) -> Vectors:
        """Many at once: the factor goes as a whole power of the speed."""
        at_one = self.shown(1, 1.0)
        return vectors * at_one * speeds ** round(math.log2(abs(self.shown(1, 2.0) / at_one)))


class _Readout:
    def __init__(self) -> None:
        self.marker, self.name, self.value = (
            QLabel(),
            ElidedLabel(role="muted"),
            label(role="heading"),
        )
        self.marker.setFixedWidth(16)
        self.value.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.widgets = [holder(row(self.marker, self.name, None, spacing=4)), self.value]


class LivePanel(QFrame):
    simulator_wanted = Signal()
    playback_wanted = Signal()
    device_wanted = Signal()

    def __init__(self, work: OpenJob, link: LiveLink, taker: RunTaker, source_menu: QMenu) -> None:
        super().__init__()
        self.setProperty("role", "side")
        self.setFixedWidth(340)
        self._work, self._link, self._taker = work, link, taker
        self._drawn: object = None
        self.source = Button(role="flat", icon_name="chevron-down", hint="Choose the live source")
        self.source.setMenu(source_menu)
        self.source.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.speed, self.state = label("–", "readout"), ElidedLabel(role="muted")
        self.state.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.failure, self.scope, self.polar = Banner(), Scope(), LivePolar()
        self.scope.setMinimumHeight(_SCOPE_HEIGHT)
        self.channel: Options[int] = Options("Channel on the scope", lambda _: self._redraw())
        self._scope_caption = label(role="small")
        self.readouts = Form([], lambda _: _Readout())
        self.controls = SimulatorBar(work, link, taker)
        speed = row(self.speed, label("rpm", "muted"))
        speed.addWidget(self.state, 1)
        views = column(
            *(speed, self.failure, row(self._scope_caption, None, self.channel), self.scope),
            *(self.polar, self.readouts),
            spacing=4,
        )
        self._views = Stack()
        self._views.addWidget(self._nothing_connected())
        self._views.addWidget(holder(views))
        self._caption, self._rotor = label("LIVE", "caption"), None
        self.sight = Segments(["Signal", "Rotor"], ["What the pickups read", "Fit weights by hand"])
        self.sight.hide()
        self.sight.chosen.connect(self._redraw)
        head = row(self._caption, self.sight, None, self.source)
        self.setLayout(column(head, self._views, self.controls, spacing=0, margins=(13, 8, 12, 12)))
        link.ticked.connect(self._tick)
        for signal in (link.connection_changed, work.changed, themes.changed):
            signal.connect(self._redraw)
        self._redraw()

    def offer_rotor(self, rotor: QWidget | None) -> None:
        """A trainee's view of the rotor, which shares the panel with the signal."""
        if self._rotor:
            self._views.removeWidget(self._rotor)
        if rotor:
            self._views.addWidget(rotor)
        self._rotor = rotor
        self._caption.setVisible(rotor is None)
        self.sight.setVisible(rotor is not None)
        self.show_rotor(False)

    def show_rotor(self, shown: bool) -> None:
        self.sight.select(int(shown))
        self._redraw()

    def _nothing_connected(self) -> QFrame:
        words = (
            "Readings can be typed, pasted or taken from recordings. To watch a signal live, "
            "choose a source."
        )
        device = Button("Set up a device…", self.device_wanted.emit, icon_name="usb")
        playback = Button("Play a recording…", self.playback_wanted.emit, icon_name="play-outline")
        simulator = Button("Use the simulator", self.simulator_wanted.emit, icon_name="fan")
        panel = QFrame()
        panel.setLayout(
            column(
                None,
                label("No live source", "door"),
                label(words, "muted", True),
                device,
                playback,
                simulator,
                None,
                None,
                margins=(24, 0, 24, 0),
                spacing=10,
            )
        )
        return panel

    def _redraw(self) -> None:
        link, self._drawn = self._link, None
        self.source.setText(
            shortened(link.info.name, 22 if self._rotor else 30).replace("&", "&&")
            if link.info
            else "Source"
        )
        self._views.setCurrentIndex(0 if link.source is None else 1 + self.sight.index)
        phased = self._work.job.tachometer.fitted
        self.polar.setVisible(phased)
        self.scope.setMaximumHeight(_SCOPE_HEIGHT if phased else 9999)
        self.failure.say("bad", link.failure, "Reconnect", link.reconnect)
        self._tick()

    def _tick(self) -> None:
        state = self._link.state
        if state is not self._drawn and (self.scope.isVisible() or self._drawn is None):
            self._drawn = state
            self._draw(state, self._channels())

    def _channels(self) -> list[_Channel]:
        job, info, channels = self._work.job, self._link.info, []
        for number, (name, signal) in enumerate(
            zip(info.channel_names, info.units, strict=True) if info else ()
        ):
            served = [sensor for sensor in job.sensors if sensor.channel == number]
            placed = [sensor for sensor in served if sensor.name == self._taker.placed.get(number)]
            channel = _Channel(number, number, Sensor(name, signal or RAW), signal)
            with suppress(InputError):  # a sensor that still lacks its sensitivity shows as volts
                for sensor in (placed or served)[:1]:
                    signal_factor(signal, sensor.transducer, sensor.unit, 1.0)
                    channel = _Channel(number, job.sensors.index(sensor), sensor, signal)
            channels.append(channel)
        return channels

    def _show_speed(self, live: Live | None) -> None:
        reading, simulator = live and live.reading, self._link.simulator
        speed, state = (f"{reading.rpm:.0f}", _state(live)) if live and reading else ("–", "")
        if live and not reading:
            state = "no steady pulses"
        elif reading and not reading.has_phase:
            # It is the peak nearest the stated speed, which even a standing machine has.
            known = simulator is None or simulator.is_at_speed
            speed, state = f"≈{speed}" if known else "–", "no tachometer"
        self.speed.setText(speed)
        self.state.setText(
            "stopped" if live and simulator and simulator.is_stopped and speed == "–" else state
        )
        if live and not reading:
            self.state.setToolTip(capitalised(live.trouble))

    def _draw(self, state: MonitorState, channels: list[_Channel]) -> None:
        live, rules = state.live, self._work.job.conventions
        reading = live and live.reading
        self._show_speed(live)
        chosen = max(0, self.channel.currentIndex())
        self.channel.offer(
            [(shortened(channel.sensor.name, 18), channel.number) for channel in channels]
        )
        self.channel.setCurrentIndex(min(chosen, len(channels) - 1))
        if not channels:
            self.scope.show_live(None, 0, 0)
            self.polar.show_trails([], "", False)
            self.readouts.resize_to(0)
            return
        on_scope = channels[self.channel.currentIndex()]
        signal = f"Signal in {on_scope.signal.label}" if on_scope.signal else "Signal"
        self._scope_caption.setText(signal + ", and its 1X" * self._work.job.tachometer.fitted)
        self.scope.show_live(live, on_scope.number, on_scope.series)
        unit = on_scope.sensor.unit
        first = on_scope.number // _MOST_CHANNELS * _MOST_CHANNELS
        channels = channels[first : first + _MOST_CHANNELS]
        trail = [
            *state.trail,
            *([(reading.rpm, reading.vectors)] if reading and state.trail else []),
        ]
        speeds, vectors = [rpm for rpm, _ in trail], np.array([each for _, each in trail])
        trails = [
            Trail(c.series, c.along(vectors[:, c.number], np.array(speeds)) / unit.si)
            for c in channels
            if trail
            and c.sensor.unit.quantity is unit.quantity
            and self._work.job.tachometer.fitted
        ]
        self.polar.conventions = rules
        self.polar.show_trails(trails, unit.label, reading is not None)
        for line, channel in zip(self.readouts.resize_to(len(channels)), channels, strict=True):
            line.marker.setPixmap(series_icon(channel.series).pixmap(14, 14))
            line.name.setText(channel.sensor.name)
            vector = reading and channel.shown(reading.vectors[channel.number], reading.rpm)
            line.value.setText(
                "–"
                if vector is None
                else rules.of_readings.text(vector, channel.sensor.unit, 0)
                if reading and reading.has_phase
                else amount(abs(vector), channel.sensor.unit)
            )


def _state(live: Live) -> str:
    faults = {warning.code for warning in live.reading.warnings} if live.reading else set()
    if faults & set(UNUSABLE):
        return "an input is clipped" if "clipping" in faults else "an input is flat"
    return "steady" if live.steady_seconds >= 1 else "changing"
