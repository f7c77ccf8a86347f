"""An NI device's inputs, rate and front end."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from ....core.errors import InputError
from ....hardware.front_end import CUT_OFFS_HZ, FULL_SCALE, GAINS, SIGNALS, FrontEndSettings
from ....hardware.ni.devices import MODES, NiDevice
from ....hardware.ni.source import Input, NiSettings
from ..fields import Field, Options, plain, positive
from ..form import Form
from ..theme import theme
from ..widgets import Button, column, holder, label, row, tip, tool
from .setup import NiSetup
from .wiring import Wires

Change = Callable[[Callable[[NiSetup], NiSetup]], object]


class _InputRow:
    def __init__(
        self, index: int, change: Callable[[int, Callable[[Input], Input | None]], object]
    ) -> None:
        self.name = label("Tachometer" if index == 0 else f"Channel {index}")
        self.terminal: Options[str] = Options(
            "Input", lambda name: change(index, lambda old: replace(old, name=name))
        )
        self.mode: Options[str] = Options(
            "Terminal mode", lambda mode: change(index, lambda old: replace(old, mode=mode))
        )
        self.range: Options[float] = Options(
            "Range", lambda volts: change(index, lambda old: replace(old, volts=volts))
        )
        self.iepe = QCheckBox("IEPE")
        self.iepe.clicked.connect(lambda on: change(index, lambda old: replace(old, iepe=on)))
        self.remove = tool("close", "Remove this channel", lambda: change(index, lambda _: None))
        self.widgets = [self.name, self.terminal, self.mode, self.range, self.iepe, self.remove]


class NiForm(QWidget):
    def __init__(self, change: Change) -> None:
        super().__init__()
        self._change = change
        self._device: NiDevice
        self.inputs = Form(
            ["", "Input", "Terminal mode", "Range"],
            lambda index: _InputRow(index, self._change_input),
        )
        self.add = Button("Add a channel", lambda: change(self._with_another), "flat", "plus")
        self.rate = Field(
            "Samples per second",
            lambda text: self._set(
                lambda s: replace(s, rate_hz=positive(text, "The rate") or self._usual_rate(s))
            ),
            70,
        )
        self.delay = Field(
            "Delay between inputs",
            lambda text: self._set(lambda s: replace(s, delay=_seconds(text))),
            56,
            "auto",
            "To measure it, feed one sine to all inputs, and divide the step in phase by 360 "
            "times its frequency.",
        )
        self.front_end = QCheckBox("Front end")
        self.front_end.setToolTip(
            tip(
                "Ali and Najem's LTC6912 and PGA204 gain stages and low-pass, driven from the "
                "digital lines"
            )
        )
        self.front_end.clicked.connect(
            lambda on: change(
                lambda setup: self._fitted(
                    replace(setup, front_end=FrontEndSettings() if on else None)
                )
            )
        )
        self.cut_off = Options(
            "Cut-off",
            lambda hz: self._set_front(cut_off_hz=hz),
            [(f"{hz:g} Hz", hz) for hz in CUT_OFFS_HZ],
        )
        self.gain: Options[int | None] = Options(
            "Gain",
            lambda gain: self._set_front(gain=gain),
            [("auto", None), *((f"×{gain}", gain) for gain in GAINS)],
            "Fix the gain to record a run-up.",
        )
        self.lines = Field(
            "Digital lines",
            lambda text: self._set_front(lines=_lines(text)),
            hint=f"Port.line for each of: {', '.join(SIGNALS)}",
        )
        self._front = holder(
            row(label("Low-pass", "muted"), self.cut_off, label("Gain", "muted"), self.gain, None)
        )
        self._lines = holder(
            column(
                row(label("Lines", "muted"), self.lines),
                label(", ".join(SIGNALS), "small", True),
                spacing=2,
            )
        )
        timing = row(
            self.add,
            None,
            label("Samples/s", "muted"),
            self.rate,
            label("Delay, µs", "muted"),
            self.delay,
        )
        self.setLayout(
            column(self.inputs, timing, row(self.front_end, self._front, None), self._lines)
        )

    def show_setup(self, device: NiDevice, setup: NiSetup) -> None:
        self._device, inputs, front = device, _inputs(setup.inputs), setup.front_end
        for index, (line, each) in enumerate(
            zip(self.inputs.resize_to(len(inputs)), inputs, strict=True)
        ):
            line.terminal.offer([(name, name) for name in device.inputs])
            line.mode.offer([(MODES[mode], mode) for mode in self._modes(each.name)])
            line.range.offer([(f"±{volts:g} V", volts) for volts in device.ranges_in(each.mode)])
            for options, value in (
                (line.terminal, each.name),
                (line.mode, each.mode),
                (line.range, each.volts),
            ):
                options.show_value(value)  # pyright: ignore[reportArgumentType]
            line.range.setEnabled(not (front and index))
            line.iepe.setVisible(bool(device.iepe_amperes and index))
            line.iepe.setChecked(each.iepe)
            line.remove.setVisible(index > 0 and len(inputs) > 2)
        self.add.setEnabled(bool(self._free(setup.inputs)) and not (front and len(inputs) > 2))
        self.rate.show_value(plain(setup.inputs.rate_hz))
        self.delay.show_value(
            plain(None if setup.inputs.delay is None else 1e6 * setup.inputs.delay)
        )
        self.delay.setEnabled(not device.simultaneous)
        self.front_end.setVisible(len(device.lines) >= len(SIGNALS))
        self.front_end.setChecked(front is not None)
        for widget in (self._front, self._lines):
            widget.setVisible(front is not None)
        if front:
            self.cut_off.show_value(front.cut_off_hz)
            self.gain.show_value(front.gain)
            self.lines.show_value(
                "  ".join(line.replace("port", "").replace("/line", ".") for line in front.lines)
            )

    def wires(self, setup: NiSetup) -> list[Wires]:
        return [
            Wires(
                f"Channel {index}" if index else "Tachometer",
                theme().of_series(index - 1) if index else "good",
                each.name,
                self._device.minus_terminal(each.name, each.mode),
            )
            for index, each in enumerate(_inputs(setup.inputs))
        ]

    def _modes(self, name: str) -> tuple[str, ...]:
        return dict(zip(self._device.inputs, self._device.modes, strict=True)).get(name) or ("RSE",)

    def _free(self, settings: NiSettings) -> list[str]:
        taken = {
            name
            for each in _inputs(settings)
            for name in (each.name, self._device.minus_terminal(each.name, each.mode))
        }
        return [name for name in self._device.inputs if name not in taken]

    def _usual_rate(self, settings: NiSettings) -> float:
        return self._device.usual_rate(len(_inputs(settings)))

    def _set(self, change: Callable[[NiSettings], NiSettings]) -> None:
        self._change(lambda setup: self._fitted(replace(setup, inputs=change(setup.inputs))))

    def _set_front(self, **changes: object) -> None:
        self._change(
            lambda setup: replace(
                setup, front_end=setup.front_end and replace(setup.front_end, **changes)
            )
        )

    def _change_input(self, index: int, change: Callable[[Input], Input | None]) -> None:
        def changed(settings: NiSettings) -> NiSettings:
            inputs = _inputs(settings)
            new = change(inputs[index])
            if new and new.name != inputs[index].name:  # an input that is taken changes places
                inputs = [
                    replace(each, name=inputs[index].name) if each.name == new.name else each
                    for each in inputs
                ]
            tach, *channels = filter(None, [*inputs[:index], new, *inputs[index + 1 :]])
            settings = replace(settings, tach=tach, channels=tuple(channels))
            return settings if new else replace(settings, rate_hz=self._usual_rate(settings))

        self._set(changed)

    def _with_another(self, setup: NiSetup) -> NiSetup:
        old = setup.inputs
        inputs = replace(
            old, channels=(*old.channels, replace(old.channels[-1], name=self._free(old)[0]))
        )
        return self._fitted(
            replace(
                setup, inputs=replace(inputs, rate_hz=min(old.rate_hz, self._usual_rate(inputs)))
            )
        )

    def _fitted(self, setup: NiSetup) -> NiSetup:
        """With each input's mode and range among those that its terminal has."""

        def fitted(each: Input, volts: float) -> Input:
            mode = each.mode if each.mode in self._modes(each.name) else self._modes(each.name)[0]
            if (
                setup.front_end
                and each is not setup.inputs.tach
                and volts not in self._device.ranges_in(mode)
            ):
                raise InputError(
                    f"The front end needs differential inputs with a ±{FULL_SCALE:g} V range."
                )
            return replace(
                each,
                mode=mode,
                volts=min(self._device.ranges_in(mode), key=lambda has: abs(has - volts)),
            )

        old = setup.inputs
        channels = tuple(
            fitted(each, FULL_SCALE if setup.front_end else each.volts) for each in old.channels
        )
        inputs = replace(old, tach=fitted(old.tach, old.tach.volts), channels=channels)
        for each in _inputs(inputs):
            if (minus := self._device.minus_terminal(each.name, each.mode)) in [
                other.name for other in _inputs(inputs)
            ]:
                raise InputError(
                    f"{minus} is the minus side of {each.name}. Choose another input, or make "
                    f"{each.name} single-ended."
                )
        return replace(setup, inputs=inputs)


def _inputs(settings: NiSettings) -> list[Input]:
    return [settings.tach, *settings.channels]


def _seconds(microseconds: str) -> float | None:
    delay = positive(microseconds, "The delay", zero=True)
    return None if delay is None else delay / 1e6


def _lines(text: str) -> tuple[str, ...]:
    return tuple(f"port{item.replace('.', '/line')}" for item in text.replace(",", " ").split())
