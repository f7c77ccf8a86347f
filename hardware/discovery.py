"""The devices on this computer, and why there are none where there are none."""

from dataclasses import dataclass

from ..core.errors import Notice
from .ni.devices import NiDevice, find_devices
from .sound_card import SoundCard, find_sound_cards


@dataclass(frozen=True)
class Found:
    ni: tuple[NiDevice, ...]
    sound_cards: tuple[SoundCard, ...]
    notices: tuple[Notice, ...]


def discover() -> Found:
    (ni, about_ni), (cards, about_cards) = find_devices(), find_sound_cards()
    return Found(tuple(ni), tuple(cards), (*about_ni, *about_cards))
