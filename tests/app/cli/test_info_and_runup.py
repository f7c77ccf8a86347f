import json

import numpy as np
import pytest
import pyuff
import soundfile
from nptdms import ChannelObject, TdmsWriter
from scipy.io import savemat

from support import SHARED, answer_of, at, command, near, needs_shared, refusal_of, weights_in
from support.signals import pulses, shaft, sweep_of, wave, write_recording

FORMATS = SHARED / "formats"
MANIFEST = json.loads((FORMATS / "manifest.json").read_text("utf-8")) if FORMATS.is_dir() else []
MANIFEST = MANIFEST["files"] if isinstance(MANIFEST, dict) else MANIFEST
TRUE, RATE = at(0.4, 131), 8000
TIME, TURNS = shaft(10, 1483, RATE)
PROBE, TACH = wave(TURNS, TRUE), pulses(TURNS) / 10


def write_tdms(path):
    with TdmsWriter(path) as writer:
        for part in np.array_split(np.arange(TIME.size), 7):
            writer.write_segment(
                [
                    ChannelObject("g", n, v[part], {"wf_increment": 1 / RATE})
                    for n, v in (("a", PROBE), ("b", TACH))
                ]
            )


def write_lvm(path):
    head = [
        *(
            "LabVIEW Measurement\t",
            "Separator\tTab",
            "X_Columns\tOne",
            "***End_of_Header***\t",
            "\t",
        ),
        *("Channels\t2\t\t", "Delta_X\t0.000125\t0.000125\t", "***End_of_Header***\t\t\t"),
        "X_Value\ta\tb\tComment",
    ]
    np.savetxt(
        path, np.c_[TIME, PROBE, TACH][:9000], "%.6f", "\t", header="\n".join(head), comments=""
    )


def write_uff(path):
    common = {
        "type": 58,
        "func_type": 1,
        "x": TIME[:9000],
        "abscissa_spacing": 1,
        "abscissa_spec_data_type": 17,
        "binary": 0,
    }
    common |= {
        "rsp_node": 1,
        "rsp_dir": 1,
        "ref_node": 1,
        "ref_dir": 1,
        "ordinate_spec_data_type": 12,
        "orddenom_spec_data_type": 0,
    }
    pyuff.UFF(str(path)).write_sets(
        [{**common, "id1": n, "data": v[:9000]} for n, v in (("a", PROBE), ("b", TACH))],
        "overwrite",
    )


WRITERS = {
    "wav": lambda path: soundfile.write(path, np.c_[PROBE, TACH], RATE),
    "tdms": write_tdms,
    "lvm": write_lvm,
    "uff": write_uff,
    "mat": lambda path: savemat(path, {"a": PROBE, "b": TACH, "Fs": RATE}),
}


@needs_shared
@pytest.mark.parametrize("entry", MANIFEST, ids=lambda entry: entry["file"])
def test_every_sample_file_reads_as_its_manifest_says(entry):
    channels = answer_of("info", FORMATS / entry["file"])["channels"]
    for read, known in zip(channels, entry["channels"], strict=True):
        assert (read["name"], read["samples"]) == (known["name"], known["samples"])
        assert (read["rate_hz"], read["rms"]) == pytest.approx(
            (known["rate_hz"], known["rms"]), rel=1e-5
        )
        assert read["unit"] == (
            None if entry["format"].startswith("MAT") else known["unit"]
        )  # MAT states none


@needs_shared
def test_a_mat_file_measures_as_its_csv_twin():
    twin = answer_of("measure", SHARED / "recordings" / "tub_1plane_1_initial.csv")
    answer = answer_of("measure", FORMATS / "mat5_matrix.mat", "--tach", 3)
    vectors = [
        [at(c["amplitude"], c["lag_deg"]) for c in each["channels"]] for each in (answer, twin)
    ]
    assert vectors[0] == near(vectors[1], 0.005)


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_measures_true(tmp_path, kind):
    WRITERS[kind](path := tmp_path / f"r.{kind}")
    answer = answer_of("measure", path, "--tach", 2)
    [channel] = answer["channels"]
    assert (at(channel["amplitude"], channel["lag_deg"]), answer["warnings"]) == (
        near(TRUE, 0.003),
        [],
    )
    assert answer["rpm"] == pytest.approx(1483, rel=1e-4)
    assert "8000" in command("info", path).stdout


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("harm", ["cut in its samples", "cut in its header", "foreign"])
def test_a_truncated_or_foreign_file_gets_a_clear_error(tmp_path, kind, harm):
    WRITERS[kind](path := tmp_path / f"r.{kind}")
    whole = path.read_bytes()
    cut = whole.index(b"\n", len(whole) // 2) + 12 if kind == "lvm" else len(whole) * 4 // 7 + 99
    path.write_bytes(
        {
            "cut in its samples": whole[:cut],
            "cut in its header": whole[:30],
            "foreign": b"%PDF-1.7\n" * 40,
        }[harm]
    )
    assert f"r.{kind}: " in refusal_of("info", path)


def test_a_fault_far_down_a_long_csv_is_named_by_its_line(tmp_path):
    path = write_recording(tmp_path / "r.csv", {"time": TIME, "a": PROBE, "tach": TACH})
    assert answer_of("measure", path)["revolutions"] == 246
    lines = path.read_text().split("\n")
    path.write_text("\n".join([*lines[:70000], "8.75,oops,0", *lines[70001:]]))
    assert 'r.csv: line 70001, column "a"' in refusal_of("measure", path)


def test_with_no_tachometer_the_amplitude_is_read_at_a_stated_speed(tmp_path):
    soundfile.write(tmp_path / "r.wav", PROBE, RATE)
    [channel] = answer_of("measure", tmp_path / "r.wav", "--tach", "none", "--rpm", 1500)[
        "channels"
    ]
    assert (channel["amplitude"], channel["lag_deg"]) == (pytest.approx(0.4, rel=0.01), None)


def test_a_run_up_gives_the_critical_and_its_amplification(tmp_path):
    answer = answer_of("runup", path := sweep_of(tmp_path / "r.csv", 1))
    [critical] = answer["criticals"]
    assert (critical["rpm"], critical["amplitude"], critical["amplification"]) == pytest.approx(
        (1203, 10, 10), rel=0.03
    )
    assert np.all(np.diff([point["rpm"] for point in answer["points"]][::10]) > 0)
    assert "critical at 120" in command("runup", path).stdout


def test_a_run_ups_points_serve_as_a_jobs_conditions(tmp_path):
    sweep_of(tmp_path / "a.csv", at(2, 50))
    sweep_of(tmp_path / "b.csv", at(2, 50) + 1)
    rows = [
        f"{run},{rpm} rpm,{weight},{file}"
        for run, weight, file in (("Initial", "", "a.csv"), ("Trial", "1@0", "b.csv"))
        for rpm in (900, 1500)
    ]
    (tmp_path / "job.csv").write_text("\n".join(["Run,Condition,Disk [g],Recording", *rows]))
    answer = answer_of("solve", tmp_path / "job.csv")
    assert (weights_in(answer), answer["warnings"]) == (near([at(2, 230)], 0.01), [])


@needs_shared
def test_the_real_run_up_shows_its_resonance_on_both_legs():
    answer = answer_of(
        "runup", SHARED / "recordings" / "tub_runup_rundown.csv", "--tach", "trigger"
    )
    points = [(point["channels"][0]["amplitude"], point["rpm"]) for point in answer["points"]]
    top = max(range(len(points)), key=lambda index: points[index][1])
    marked = [(c["amplitude"], c["rpm"]) for c in answer["criticals"] if c["channel"] == "accel_1"]
    peaks = [max(points[:top]), max(points[top:])]
    assert set(peaks) <= set(marked)
    for (height, rpm), known in zip(peaks, [(0.480, 1090), (0.432, 985)], strict=True):
        assert (height, rpm) == (
            pytest.approx(known[0], rel=0.12),
            pytest.approx(known[1], rel=0.03),
        )
