"""A device's set-up: the source that it makes, and how it is remembered."""

import json
from dataclasses import asdict, dataclass

from PySide6.QtCore import QSettings

from ....hardware import Source
from ....hardware.front_end import FrontEnd, FrontEndSettings
from ....hardware.ni.source import Input, NiLines, NiSettings, NiSource
from ....hardware.sound_card import SoundCardSettings, SoundCardSource

_KEY = "device"


@dataclass(frozen=True)
class NiSetup:
    inputs: NiSettings
    front_end: FrontEndSettings | None = None


Setup = NiSetup | SoundCardSettings


def device_of(setup: Setup) -> str:
    return setup.inputs.device if isinstance(setup, NiSetup) else setup.device


def source_for(setup: Setup) -> Source:
    if isinstance(setup, SoundCardSettings):
        return SoundCardSource(setup)
    source = NiSource(setup.inputs)
    return (
        FrontEnd(source, NiLines(setup.inputs.device), setup.front_end)
        if setup.front_end
        else source
    )


def remember(settings: QSettings, setup: Setup) -> None:
    settings.setValue(_KEY, json.dumps(asdict(setup)))


def recall(settings: QSettings) -> Setup | None:
    """None also where what is stored cannot be read: the user then sets the device up afresh."""
    try:
        stored = json.loads(str(settings.value(_KEY, "")))
        if "inputs" not in stored:
            return SoundCardSettings(**stored)
        inputs, front_end = stored["inputs"], stored["front_end"]
        channels = tuple(Input(**channel) for channel in inputs["channels"])
        return NiSetup(
            NiSettings(**inputs | {"tach": Input(**inputs["tach"]), "channels": channels}),
            front_end and FrontEndSettings(**front_end | {"lines": tuple(front_end["lines"])}),
        )
    except (ValueError, TypeError, KeyError):
        return None
