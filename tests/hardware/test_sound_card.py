"""The sound card source, on a stand-in for the sounddevice module."""

import sys
from types import SimpleNamespace

import pytest
from scipy.signal import butter, lfilter

from heavyspot.core.signal import Tachometer
from heavyspot.core.signal.meter import Meter
from heavyspot.hardware import SourceError, sound_card
from heavyspot.hardware.sound_card import SoundCardSettings, SoundCardSource, find_sound_cards
from support import at, near
from support.signals import pulses, shaft, wave

CARD = "USB Audio (ALSA)"


class PortAudioError(Exception):
    pass


class Stream:
    """Both sides pass a 20 Hz high-pass. The twentieth read comes after an overflow."""

    read_available = 1

    def __init__(self, samplerate, device, channels, dtype, latency):
        assert (device, channels) == (1, 2)
        self.samplerate, self.position, self.reads, self.closed = samplerate, 0, 0, False
        _, turns = shaft(4, 600, samplerate)
        sides = [wave(turns, at(0.3, 100)), 0.1 * pulses(turns, 0.3)]
        self.frames = lfilter(*butter(1, 20, "high", fs=samplerate), sides).T.astype(dtype)

    def start(self):
        pass

    def read(self, frames):
        self.reads += 1
        self.position += frames + 777 * (self.reads == 20)
        if self.position > len(self.frames):
            raise PortAudioError("Input/output error")
        return self.frames[self.position - frames : self.position], self.reads == 20

    def close(self):
        self.closed = True


@pytest.fixture(autouse=True)
def library(monkeypatch):
    devices = [
        {
            "index": index,
            "name": name,
            "hostapi": 0,
            "max_input_channels": inputs,
            "default_samplerate": 48000.0,
        }
        for index, (name, inputs) in enumerate([("Microphone", 1), ("USB Audio", 2)])
    ]
    module = SimpleNamespace(
        query_devices=lambda: devices,
        query_hostapis=lambda _: {"name": "ALSA"},
        InputStream=Stream,
        PortAudioError=PortAudioError,
    )
    monkeypatch.setitem(sys.modules, "sounddevice", module)


def test_only_stereo_inputs_are_offered():
    assert [card.name for card in find_sound_cards()[0]] == [CARD]


def test_an_ac_coupled_tachometer_gives_the_phase_and_an_overflow_is_a_gap():
    source, meter = SoundCardSource(SoundCardSettings(CARD)), Meter(Tachometer())
    source.open()
    with pytest.raises(SourceError, match="has stopped"):
        while True:
            meter.add(source.read())
    source.close()
    assert meter.gaps == 1
    # At 10 Hz the input's high-pass leaves 0.447 of the vibration, and leads it by 63.4°.
    assert meter.read(meter.recent(9)).vectors[0] == near(at(0.3 * 0.4472, 100 - 63.43), 0.01)


def test_a_missing_card_or_library_is_named(monkeypatch):
    with pytest.raises(SourceError, match="Other is not there"):
        SoundCardSource(SoundCardSettings("Other")).open()

    def no_portaudio(name):
        raise OSError("PortAudio library not found")

    monkeypatch.setattr(sound_card.importlib, "import_module", no_portaudio)
    assert "libportaudio2" in find_sound_cards()[1][0].message
