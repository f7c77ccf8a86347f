"""The NI devices that are present, and what each says it can do."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from ...core.errors import Notice
from .errors import NO_DRIVER, on_this_system

T = TypeVar("T")
MODES = {
    "DIFF": "differential",
    "RSE": "single-ended",
    "NRSE": "single-ended, floating",
    "PSEUDO_DIFF": "pseudo-differential",
}


@dataclass(frozen=True)
class NiDevice:
    name: str
    product: str
    inputs: tuple[str, ...]
    """Such as `ai0`."""
    modes: tuple[tuple[str, ...], ...]
    """For each input, its keys in `MODES`."""
    ranges: tuple[float, ...]
    most_rate: float
    simultaneous: bool
    iepe_amperes: float | None
    lines: tuple[str, ...]

    @property
    def description(self) -> str:
        shared = "each" if self.simultaneous else "shared"
        return (
            f"NI {self.product}: {len(self.inputs)} inputs, {self.most_rate:g} samples/s {shared}"
            + ", IEPE" * bool(self.iepe_amperes)
        )

    @property
    def is_6008_or_6009(self) -> bool:
        return self.product in ("USB-6008", "USB-6009")

    def usual_rate(self, inputs: int) -> float:
        """A shared converter runs near its limit, where the inputs' delay is known best."""
        each = self.most_rate if self.simultaneous else self.most_rate / inputs
        return min(each // 100 * 100 or each, 12800.0)

    def ranges_in(self, mode: str) -> tuple[float, ...]:
        return (10.0,) if mode == "RSE" and self.is_6008_or_6009 else self.ranges

    def minus_terminal(self, name: str, mode: str) -> str:
        if mode == "DIFF" and name in self.inputs and not self.simultaneous:
            return f"ai{self.inputs.index(name) + min(8, len(self.inputs) // 2)}"
        return {"RSE": "GND", "NRSE": "SENSE"}.get(mode, "shield")


def find_devices() -> tuple[list[NiDevice], list[Notice]]:
    from nidaqmx.errors import Error
    from nidaqmx.system import System

    try:
        present = list(System.local().devices)
    except (Error, OSError):
        return [], [Notice("no-ni-driver", NO_DRIVER + on_this_system())]
    devices = [device for device in map(describe, present) if device.inputs]
    if devices:
        return devices, []
    message = (
        "The NI-DAQmx driver is installed, but it finds no device with analog inputs. Plug one "
        "in, and look again."
    )
    return [], [Notice("no-ni-device", message + on_this_system())]


def describe(device: Any) -> NiDevice:  # noqa: ANN401
    """Any property may fail, as on a device just replugged, and the rest still count."""
    from nidaqmx.errors import Error

    def asked(question: Callable[[], T], otherwise: T) -> T:
        try:
            return question()
        except (Error, KeyError, AttributeError):
            return otherwise

    channels = asked(lambda: list(device.ai_physical_chans), [])
    half = len(channels) // 2
    return NiDevice(
        name=device.name,
        product=asked(lambda: device.product_type, "device"),
        inputs=tuple(channel.name.rpartition("/")[2] for channel in channels),
        modes=tuple(
            asked(
                lambda channel=channel: tuple(
                    mode for mode in MODES if mode in [m.name for m in channel.ai_term_cfgs]
                ),
                ("DIFF", "RSE") if index < half else ("RSE",),
            )
            for index, channel in enumerate(channels)
        ),
        ranges=asked(lambda: tuple(sorted(set(device.ai_voltage_rngs[1::2]))), ()) or (10.0,),
        most_rate=asked(lambda: device.ai_max_multi_chan_rate, 10_000.0),
        simultaneous=asked(lambda: device.ai_simultaneous_sampling_supported, False),
        iepe_amperes=asked(
            lambda: min(filter(None, device.ai_current_int_excit_discrete_vals), default=None), None
        ),
        lines=asked(
            lambda: tuple(name.partition("/")[2] for name in device.do_lines.channel_names), ()
        ),
    )
