import json
import subprocess
import sys

import pytest

from support import (
    SHARED,
    TWO_PLANES,
    TWO_PLANES_ANSWER,
    answer_of,
    at,
    command,
    near,
    needs_shared,
    refusal_of,
    weights_in,
)
from support.signals import recording_of

CASES = SHARED / "cases"
EXPECTED = [
    pytest.param(path.with_suffix(".csv"), expected, id=f"{path.stem}-{number}")
    for path in sorted(CASES.glob("*.json"))
    for number, expected in enumerate(json.loads(path.read_text())["expect"])
    if expected["method"] == "least-squares" and "max_weight" not in expected
]


@pytest.fixture
def table(tmp_path):
    (tmp_path / "runs.csv").write_text(TWO_PLANES)
    return tmp_path / "runs.csv"


@needs_shared
@pytest.mark.parametrize(("path", "expected"), EXPECTED)
def test_published_cases_match(path, expected):
    factors = expected.get("sensor_weights")
    answer = answer_of(
        "solve", path, *(["--sensor-weights", ",".join(map(str, factors))] if factors else [])
    )
    assert weights_in(answer) == near([at(*weight) for weight in expected["recomputed"]], 0.005)
    assert max(point["amplitude"] for point in answer["residual"]) == pytest.approx(
        expected["residual_max"], rel=0.005, abs=1e-9
    )


@needs_shared
def test_the_recorded_single_plane_job_gives_its_known_answer():
    answer = answer_of("solve", SHARED / "recordings" / "tub_1plane_job.csv", "--tach", "trigger")
    assert weights_in(answer) == near([at(0.762, 287.5)], 0.05)


def test_the_json_has_the_documented_keys(table):
    answer = answer_of("solve", table)
    assert answer["correction"][0].keys() >= {"plane", "mass", "unit", "angle_deg", "radius_95"}
    assert answer["residual"][0].keys() >= {"sensor", "condition", "amplitude", "unit", "phase_deg"}
    assert weights_in(answer, "trim") == near(
        [TWO_PLANES_ANSWER[0], TWO_PLANES_ANSWER[1] - 2.5], 2e-4
    )
    assert answer["warnings"] == []


@pytest.mark.parametrize("flags", [("--weight-angles", "with"), ("--phase", "lead")])
def test_one_reversed_sense_mirrors_the_answer_about_the_trial_weights(table, flags):
    mirrored = [weight.conjugate() for weight in TWO_PLANES_ANSWER]
    assert weights_in(answer_of("solve", table, *flags)) == near(mirrored, 2e-4)


def test_the_table_for_people_gives_units_and_keeps_names_as_typed(table):
    table.write_text(TWO_PLANES.replace("Left", "[bold]Left"))
    assert "[bold]Left 2.95 g 50.2°" in " ".join(command("solve", table).stdout.split())


def test_a_job_keeps_the_edge_of_its_first_recording(tmp_path):
    recording_of(tmp_path / "a.csv", 4, duty=0.58)
    recording_of(tmp_path / "b.csv", 6, duty=0.63)
    (tmp_path / "job.csv").write_text("Run,Fan [g],Recording\nInitial,,a.csv\nTrial,10@0,b.csv")
    assert weights_in(answer_of("solve", tmp_path / "job.csv")) == near([-20], 0.02)


def test_a_missing_recording_is_named_with_its_row(tmp_path):
    (tmp_path / "job.csv").write_text("Run,Fan [g],Recording\nInitial,,a.csv")
    message = refusal_of("solve", tmp_path / "job.csv")
    assert "job.csv: line 2 (Initial)" in message
    assert "a.csv: there is no such file" in message


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--sensor-weights", "1,2,3"), "3 factors for 2 points"),
        (("--sensor-weights", "1,nan"), '"nan" is not a number'),
        (("--sensor-weights", "0,0"), "2 planes needs"),
        (("--reading-error", "-1"), "not a number of zero or more"),
    ],
)
def test_a_bad_flag_gives_status_2(table, flags, words):
    assert words in refusal_of("solve", table, *flags)


def test_solve_loads_no_qt(table):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "heavyspot.app", "solve", table, "--json"],
        capture_output=True,
        text=True,
        check=True,
        cwd=table.parent,
    )
    assert weights_in(json.loads(run.stdout)) == near(TWO_PLANES_ANSWER, 2e-4)
    assert not [name for name in ("PySide6", "pyqtgraph", "scipy") if name in run.stderr]
