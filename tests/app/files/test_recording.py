import numpy as np
import pytest

from heavyspot.app.files import RecordingOptions, read_recording
from heavyspot.core.errors import InputError
from support import at, near
from support.signals import pulses, shaft, wave, write_recording

TRUE = at(0.4, 131)
TIME, TURNS = shaft(1, 1483)
SIGNALS = {"probe": wave(TURNS, TRUE), "tach": pulses(TURNS)}


def assert_true(path, **options):
    recording = read_recording(path, RecordingOptions(**options))
    reading = recording.measure()
    assert list(reading.vectors) == near([TRUE], 0.01)
    assert reading.rpm == pytest.approx(1483, rel=0.002)
    return recording


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "  ", ", "])
@pytest.mark.parametrize("header", [True, False])
def test_any_delimiter_with_or_without_a_header(tmp_path, delimiter, header):
    path = write_recording(tmp_path / "r.txt", {"t": TIME, **SIGNALS}, delimiter, header)
    assert assert_true(path, tach="3").names == (("probe",) if header else ("2",))


@pytest.mark.parametrize(
    ("heading", "time"),
    [
        ("Time (ms)", TIME * 1e3),
        ("t_us", np.round(TIME * 1e6)),
        ("x", TIME + 20),
        ("time", np.round(TIME, 3)),
        ("Second", TIME - 0.5),
    ],
)
def test_time_comes_in_any_unit_from_any_origin_and_may_be_coarse(tmp_path, heading, time):
    assert_true(write_recording(tmp_path / "r.csv", {heading: time, **SIGNALS}))


def test_a_sample_counter_is_neither_time_nor_a_channel(tmp_path):
    path = write_recording(tmp_path / "r.csv", {"n": np.arange(TIME.size), **SIGNALS})
    assert assert_true(path, rate_hz=3300).names == ("probe",)
    with pytest.raises(InputError, match=r"no time column.*--rate"):
        read_recording(path)


def test_a_preamble_a_units_row_and_decimal_commas_are_passed(tmp_path):
    path = write_recording(tmp_path / "r.csv", {"Zeit": TIME * 1e3, **SIGNALS}, ";")
    head, body = path.read_text().replace(".", ",").split("\n", 1)
    path.write_text(f"Logger;7\nKanäle;2\n\n{head}\nms;mm/s;V\n{body}", encoding="utf-16")
    assert assert_true(path, tach="tach").units[0].name == "mm/s"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("0.03,x,0", 'line 101, column "probe": "x" is not a number'),
        ("0.03,nan,0", 'line 101, column "probe": "nan"'),
        ("0.03,,0", "line 101.*missing"),
        ("0.03,1", "line 101: it has 2 values"),
        ("0.001,0,0", "line 101: the time goes backwards"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, words):
    path = write_recording(tmp_path / "r.csv", {"time": TIME, **SIGNALS})
    lines = path.read_text().split("\n")
    path.write_text("\n".join([*lines[:100], line, *lines[101:]]))
    with pytest.raises(InputError, match=words):
        read_recording(path).measure()


def test_a_last_line_cut_short_costs_only_itself(tmp_path):
    path = write_recording(tmp_path / "r.csv", {"time": TIME, **SIGNALS})
    path.write_text(path.read_text() + "1.0,0.2")
    assert [warning.code for warning in assert_true(path).warnings] == ["line-ignored"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"time,a,b\n", "no columns of numbers"),
        (bytes(range(256)), "not a text file"),
        (b"t,a,tach\n0,1,0\n", "too few"),
    ],
)
def test_what_is_no_recording_is_refused(tmp_path, content, words):
    (tmp_path / "r.csv").write_bytes(content)
    with pytest.raises(InputError, match=rf"r\.csv.*{words}"):
        read_recording(tmp_path / "r.csv").measure()


def test_a_column_of_remarks_is_named_and_passed_over(tmp_path):
    path = write_recording(tmp_path / "r.csv", {"time": TIME, **SIGNALS})
    head, first, rest = path.read_text().split("\n", 2)
    path.write_text(f"{head},Remarks\n{first},checked\n{rest}")
    assert [warning.code for warning in assert_true(path).warnings] == ["column-ignored"]


def test_milliseconds_with_no_unit_are_not_silently_taken_as_seconds(tmp_path):
    path = write_recording(tmp_path / "r.csv", {"time": TIME * 1e3, **SIGNALS})
    assert [warning.code for warning in read_recording(path).measure().warnings] == ["time-guessed"]
    assert_true(path, rate_hz=3300)
