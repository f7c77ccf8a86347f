"""The second step: where vibration is read, with what, and the tachometer."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox

from ....core.balancing import Job, Point, Sensor, edits
from ....core.balancing.procedure import Step, stations
from ....core.errors import InputError, listed
from ....core.signal import Edge, Tachometer, Transducer
from ....core.units import MOTIONS, Quantity, Unit, units_of
from ..fields import Field, Options, plain, positive, whole
from ..form import Form
from ..live_link import LiveLink
from ..open_job import OpenJob
from ..widgets import Banner, Button, card, column, label, row, scrolling, tip, tool
from .page import Page

_SHOWN_AS = [
    (unit.label, unit.symbol)
    for unit in units_of(
        Quantity.VELOCITY,
        Quantity.DISPLACEMENT,
        Quantity.ACCELERATION,
        Quantity.VOLTAGE,
        Quantity.RAW,
    )
]
_AMPLITUDES = [("peak", ""), ("peak-peak", "pp"), ("RMS", "rms")]
_PER = [(f"mV per {unit.label}".replace("gn", "g"), unit) for unit in units_of(*reversed(MOTIONS))]


class SensorRow:
    def __init__(self, work: OpenJob, index: int) -> None:
        self._work, self._index = work, index
        self.name = Field("Sensor name", lambda text: self._change(lambda s: replace(s, name=text)))
        self.name.setMinimumWidth(110)
        self.unit = Options(
            "Unit",
            lambda symbol: self._change(lambda s: replace(s, unit=Unit(symbol, s.unit.amplitude))),
            _SHOWN_AS,
            "An accelerometer's signal is integrated to velocity or displacement. gn is g, as an "
            "acceleration.",
        )
        self.amplitude = Options(
            "Amplitude",
            lambda kind: self._change(lambda s: replace(s, unit=Unit(s.unit.symbol, kind))),
            _AMPLITUDES,
        )
        self.limit = Field(
            "Limit", self._limit_entered, 58, "none", "The most 1X vibration that passes"
        )
        self.channel: Options[int | None] = Options(
            "Channel",
            lambda channel: self._change(lambda s: replace(s, channel=channel)),
            hint="Sensors on one channel are one pickup, moved from place to place during a run.",
        )
        self.sensitivity = Field(
            "Sensitivity",
            lambda text: self._change(lambda s: self._with_pickup(s, text)),
            58,
            "none",
            "From the pickup's label. With none, the signal is taken to be in the sensor's unit "
            "already.",
        )
        self.per = Options("Sensitivity unit", lambda _: self._per_picked(), _PER)
        self.per.show_value(Unit("gn"))
        self.remove = tool(
            "close",
            "Remove this sensor and its readings",
            lambda: work.edit("Remove sensor", lambda job: edits.remove_sensor(job, index)),
        )
        self.widgets = [
            *(self.name, self.unit, self.amplitude, self.limit),
            *(self.channel, self.sensitivity, self.per, self.remove),
        ]

    def show(self, job: Job, channels: int) -> None:
        sensor = job.sensors[self._index]
        self.name.show_value(sensor.name)
        self.unit.show_value(sensor.unit.symbol)
        self.amplitude.show_value(sensor.unit.amplitude.replace("pk", ""))
        limits = {job.limits.get(point) for point in self._points(job)}
        self.limit.setPlaceholderText("varies" if len(limits) > 1 else "none")
        limit = limits.pop() if len(limits) == 1 else None
        self.limit.show_value(plain(limit and limit / sensor.unit.si, 4))
        count = max(channels, 1 + (sensor.channel or 0))
        self.channel.offer(
            [("typed", None), *((str(number + 1), number) for number in range(count))]
        )
        self.channel.show_value(sensor.channel)
        self.sensitivity.show_value(plain(sensor.transducer and sensor.transducer.sensitivity))
        if sensor.transducer:
            self.per.show_value(Unit(sensor.transducer.unit.symbol))
        self.remove.setEnabled(len(job.sensors) > 1)

    def _points(self, job: Job) -> list[Point]:
        return [point for point in job.points if point.sensor == job.sensors[self._index].name]

    def _change(self, new: Callable[[Sensor], Sensor]) -> None:
        index = self._index
        self._work.edit(
            "Change sensor", lambda job: edits.put_sensor(job, index, new(job.sensors[index]))
        )

    def _with_pickup(self, sensor: Sensor, text: str) -> Sensor:
        sensitivity = positive(text, f"The sensitivity of {sensor.name}")
        return replace(
            sensor, transducer=Transducer(sensitivity, self.per.value) if sensitivity else None
        )

    def _per_picked(self) -> None:
        self._change(lambda sensor: self._with_pickup(sensor, self.sensitivity.text()))

    def _limit_entered(self, text: str) -> None:
        def limited(job: Job) -> Job:
            sensor = job.sensors[self._index]
            limit = positive(text, f"The limit of {sensor.name}")
            return edits.put_limit(job, self._points(job), limit and limit * sensor.unit.si)

        self._work.edit("Change limit", limited)


class SensorsPage(Page):
    def __init__(self, work: OpenJob, link: LiveLink) -> None:
        super().__init__(
            work,
            "Sensors",
            "List every place at which vibration is read: at least one for each plane.",
        )
        self._link = link
        headings = ["Name", "Unit", "Amplitude", "Limit", "Channel", "Sensitivity"]
        self.sensors = Form(headings, lambda index: SensorRow(work, index))
        self.add = Button("Add", self._add, "flat", "plus", "Add a sensor")
        self.pulses = Field(
            "Pulses per revolution",
            lambda text: self._tachometer(
                lambda old: replace(old, pulses=whole(text, "Pulses per revolution") or 1)
            ),
            58,
        )
        self.edge: Options[Edge | None] = Options(
            "Reference edge",
            lambda edge: self._tachometer(lambda old: replace(old, edge=edge)),
            [("automatic", None), ("rising", Edge.RISING), ("falling", Edge.FALLING)],
            "Automatic takes the edge that starts the pulse. The first run fixes it for the job.",
        )
        self.no_tachometer = QCheckBox("None: balance by amplitudes alone")
        self.no_tachometer.setToolTip(
            tip("The four-run method. Each plane then needs three trial runs.")
        )
        self.no_tachometer.clicked.connect(
            lambda none: self._tachometer(lambda old: replace(old, fitted=not none))
        )
        self.note = Banner()
        tachometer = row(
            label("Pulses per revolution"), self.pulses, label("   Reference edge"), self.edge, None
        )
        cards = (
            card("Sensors", self.sensors, beside=[self.add]),
            self.note,
            card("Tachometer", tachometer, beside=[self.no_tachometer]),
        )
        self.body.addWidget(scrolling(column(*cards, None, spacing=10)))
        self.offer("Continue to the initial run", lambda: self.go.emit(Step.INITIAL))
        link.connection_changed.connect(self.refresh_if_shown)

    def refresh(self) -> None:
        job, info = self.job, self._link.info
        for line in self.sensors.resize_to(len(job.sensors)):
            line.show(job, len(info.channel_names) if info else max(4, len(job.sensors)))
        self.pulses.show_value(str(job.tachometer.pulses))
        self.edge.show_value(job.tachometer.edge)
        self.no_tachometer.setChecked(not job.tachometer.fitted)
        for widget in (self.pulses, self.edge):
            widget.setEnabled(job.tachometer.fitted)
        rounds = [
            listed(p.sensor for p in group)
            for group in stations(job)
            if group[0].condition == job.conditions[0].name
        ]
        if len(job.points) < len(job.planes):
            self.note.say(
                "warning",
                "There are more planes than points. Add a sensor or a condition, or remove a "
                "plane.",
            )
        elif len(rounds) > 1:
            self.note.say(
                "info",
                f"The pickups move during each run: first {', then '.join(rounds)}. You will be "
                "told when.",
            )
        else:
            self.note.say("info", "")

    def _add(self) -> None:
        job, info = self.job, self._link.info
        last = job.sensors[-1]
        channel = (
            None
            if last.channel is None
            else (last.channel + 1) % (len(info.channel_names) if info else 2)
        )
        sensor = replace(
            last, name=edits.free_name("Sensor", job.sensors, len(job.sensors) + 1), channel=channel
        )
        self.work.edit("Add sensor", lambda job: edits.put_sensor(job, None, sensor))

    def _tachometer(self, new: Callable[[Tachometer], Tachometer]) -> None:
        def changed(job: Job) -> Job:
            tachometer = new(job.tachometer)
            measured = [
                r.name
                for r in job.runs
                if any(v.radius_95 is not None for v in r.readings.values())
            ]
            if measured and tachometer != job.tachometer:
                raise InputError(
                    f"{measured[0]} was measured with this tachometer setting, and another would "
                    "turn the phase of later runs. To change it, delete the measured runs first."
                )
            return replace(job, tachometer=tachometer)

        self.work.edit("Change tachometer", changed)
