"""A stereo input as a source: vibration on one side, and an AC-coupled tachometer on the other."""

import importlib
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.errors import Notice
from ..core.signal import Block
from .source import LIVE_BLOCK_SECONDS, SourceError, SourceInfo

_NO_PORTAUDIO = (
    "Sound cards need the PortAudio library. On Debian or Ubuntu: sudo apt-get install "
    "libportaudio2"
)
_SILENCE_SECONDS = 2.0


@dataclass(frozen=True)
class SoundCard:
    name: str
    """With its driver, as one card may appear under several."""
    rate_hz: float

    @property
    def description(self) -> str:
        return f"sound card: {self.rate_hz:g} samples/s"


@dataclass(frozen=True)
class SoundCardSettings:
    device: str
    rate_hz: float = 48000.0
    tach_on_left: bool = False


def find_sound_cards() -> tuple[list[SoundCard], list[Notice]]:
    try:
        sounddevice = _library()
    except SourceError as error:
        return [], [Notice("no-portaudio", str(error))]
    cards = [
        SoundCard(name, device["default_samplerate"])
        for name, device in _stereo_inputs(sounddevice).items()
    ]
    return cards, [] if cards else [
        Notice("no-sound-card", "No sound card with a stereo input was found.")
    ]


class SoundCardSource:
    """Samples are fractions of full scale. The input's high-pass is the same in every run at one
    speed, so it cancels in balancing, but amplitude and phase are not absolute."""

    def __init__(self, settings: SoundCardSettings) -> None:
        self.settings = settings
        self._stream: Any = None
        self._index = 0

    def open(self) -> SourceInfo:
        sounddevice, name = _library(), self.settings.device
        if (device := _stereo_inputs(sounddevice).get(name)) is None:
            raise SourceError(
                f"The sound card {name} is not there. Plug it in, and start heavyspot again."
            )
        try:
            self._stream = sounddevice.InputStream(
                samplerate=self.settings.rate_hz,
                device=device["index"],
                channels=2,
                dtype="float32",
                latency="high",
            )
            self._stream.start()
        except sounddevice.PortAudioError as error:
            raise SourceError(
                f"The sound card {name} cannot be opened ({error}). Close programs that use it, "
                "or try another rate."
            ) from None
        self._index, rate = 0, float(self._stream.samplerate)
        side = "Right" if self.settings.tach_on_left else "Left"
        return SourceInfo(name, rate, (side,), (None,), remark=f"{rate:g} samples/s")

    def read(self) -> Block:
        rate = float(self._stream.samplerate)
        count, patience = round(LIVE_BLOCK_SECONDS * rate), time.monotonic() + _SILENCE_SECONDS
        gone = SourceError(
            f"The sound card {self.settings.device} has stopped. Check its cable, and reconnect."
        )
        try:
            while (
                self._stream.read_available == 0
            ):  # a plain read would wait for ever on a card that has gone
                if time.monotonic() > patience:
                    raise gone
                time.sleep(0.005)
            frames, overflowed = self._stream.read(count)
        except _library().PortAudioError:
            raise gone from None
        first = self._index + count * bool(overflowed)
        self._index = first + count
        left, right = np.array(frames.T, dtype=float)
        vibration, tach = (right, left) if self.settings.tach_on_left else (left, right)
        return Block(first, (first + np.arange(count)) / rate, vibration[None], tach)

    def close(self) -> None:
        stream, self._stream = self._stream, None
        if stream is not None:
            with suppress(_library().PortAudioError):
                stream.close()


def _library() -> Any:  # noqa: ANN401
    try:
        return importlib.import_module("sounddevice")
    except OSError:
        raise SourceError(_NO_PORTAUDIO) from None


def _stereo_inputs(sounddevice: Any) -> dict[str, dict[str, Any]]:  # noqa: ANN401
    return {
        f"{device['name']} ({sounddevice.query_hostapis(device['hostapi'])['name']})": device
        for device in sounddevice.query_devices()
        if device["max_input_channels"] >= 2
    }
