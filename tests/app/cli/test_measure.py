import json
import re

import numpy as np
import pytest

from support import SHARED, answer_of, at, command, near, needs_shared, refusal_of
from support.signals import pulses, recording_of, shaft, wave, write_recording

RECORDINGS = SHARED / "recordings"
MANIFEST = json.loads((RECORDINGS / "manifest.json").read_text()) if RECORDINGS.is_dir() else []
STEADY = [
    entry
    for entry in MANIFEST
    if entry["reference"].get("channels") and not entry["reference"].get("sweep")
]


@needs_shared
@pytest.mark.parametrize("entry", STEADY, ids=lambda entry: entry["file"])
def test_real_recordings_read_as_their_reference(entry):
    answer, reference = (
        answer_of("measure", RECORDINGS / entry["file"], *entry["flags"]),
        entry["reference"],
    )
    assert answer["rpm"] == pytest.approx(reference["rpm"], rel=0.007)
    for read, known in zip(answer["channels"], reference["channels"], strict=True):
        assert read["name"] == known["name"]
        if known["clear"]:
            assert at(read["amplitude"], read["lag_deg"]) == near(
                at(known["amplitude"], known["lag_deg"]), 0.03
            )


def test_channels_come_in_file_order_and_in_the_files_own_units(tmp_path):
    path = recording_of(tmp_path / "r.csv", at(0.4, 131), at(20, 300))
    channels = answer_of("measure", path)["channels"]
    assert {c["name"]: at(c["amplitude"], c["lag_deg"]) for c in channels} == near(
        {"A": at(0.4, 131), "B": at(20, 300)}, 0.01
    )
    assert "1490.0 rpm" in command("measure", path).stdout


def test_several_pulses_a_turn_give_the_shafts_speed(tmp_path):
    _, turns = shaft(2, 907)
    path = write_recording(tmp_path / "r.csv", {"a": wave(turns, 3), "b": pulses(6 * turns, 0.3)})
    answer = answer_of("measure", path, "--tach", 2, "--rate", 3300, "--pulses", 6)
    assert (answer["rpm"], answer["channels"][0]["amplitude"]) == pytest.approx((907, 3), rel=0.005)


@pytest.mark.parametrize(
    ("tach", "words"),
    [
        ("b", 'r.csv, column "b": the tachometer gives no pulses'),
        ("c", 'no column "c".*"a" or "b"'),
        ("1", "counts time"),
    ],
)
def test_a_missing_pulse_gives_status_2_with_the_place(tmp_path, tach, words):
    time, turns = shaft(1)
    path = write_recording(
        tmp_path / "r.csv", {"time": time, "a": wave(turns, 1), "b": np.zeros(time.size)}
    )
    assert re.search(words, refusal_of("measure", path, "--tach", tach))
