import json
import subprocess
import sys

import numpy as np
import pytest

from heavyspot.app.files import parse_run_table
from heavyspot.app.store.job_file import write_job_file
from heavyspot.app.store.records import StoredJob
from support import (
    SHARED,
    TWO_PLANES,
    TWO_PLANES_ANSWER,
    answer_of,
    at,
    codes_in,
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
]


@pytest.fixture
def table(tmp_path):
    (tmp_path / "runs.csv").write_text(TWO_PLANES)
    return tmp_path / "runs.csv"


@needs_shared
@pytest.mark.parametrize(("path", "expected"), EXPECTED)
def test_published_cases_match(path, expected):
    flags = ["--method", "min-max"] if expected["method"] == "min-max" else []
    for key in {"sensor_weights", "max_weight"} & expected.keys():
        flags += ["--" + key.replace("_", "-"), ",".join(map(str, np.atleast_1d(expected[key])))]
    answer = answer_of("solve", path, *flags)
    assert weights_in(answer) == near([at(*weight) for weight in expected["recomputed"]], 0.005)
    worst = max(point["amplitude"] for point in answer["residual"])
    assert worst == pytest.approx(expected["residual_max"], rel=1e-3, abs=1e-9)
    assert codes_in(answer) == (["dependent-planes"] if "darlow_2" in path.stem else [])


@needs_shared
def test_ali_and_najems_misprint_is_found_and_without_it_the_answer_is_true():
    path = CASES / "ali_najem_ten_runs_as_printed.csv"
    [suspect] = answer_of("solve", path)["warnings"]
    place = [suspect[key] for key in ("code", "run", "condition", "sensor")]
    assert place == ["suspect-reading", "Test 2 Trial 1", "3000 rpm", "Bearing 2"]
    assert at(*map(float, suspect["expected"].split("@"))) == near(at(9.33, 11.8), 0.05)
    true = [at(8, 0), at(6, 180), at(6, 225), at(8, 270)]
    assert weights_in(answer_of("solve", path)) != near(true, 0.2)
    assert weights_in(answer_of("solve", path, "--drop-suspects")) == near(true, 0.03)


@needs_shared
@pytest.mark.parametrize(
    ("name", "flags", "codes", "weight", "words"),
    [
        ("weak_trial", [], ["weak-trial"], None, "about 50 g instead of 10 g"),
        ("already_balanced", [], [], 0, "No correction is needed"),
        ("drilled_trial", [], [], at(2.83, 315), ""),
        ("does_not_repeat", [], ["not-repeatable"], None, "looseness"),
        ("plane_between_two_others", [], ["dependent-planes"], None, "Drop C"),
        ("plane_between_two_others", ["--drop-plane", "c"], [], None, ""),
        ("two_mirror_answers", [], ["two-answers"], None, "102.8°, or 8.85 g at 257.2°"),
        ("two_mirror_answers", [], ["two-answers"], None, "with 10 g at 90°"),
        ("counted_with_rotation", [], ["angle-direction"], None, "counted with rotation"),
        ("counted_with_rotation", ["--weight-angles", "with"], [], at(16, 120), ""),
        ("spreadsheet_export", [], [], at(2.01, 329), ""),
    ],
)
def test_mistakes_of_the_field_are_answered_rightly(name, flags, codes, weight, words):
    path = CASES / "faults" / f"{name}.csv"
    answer = answer_of("solve", path, *flags)
    assert codes_in(answer) == codes
    assert weight is None or weights_in(answer) == near([weight], 0.005)
    assert words in command("solve", path, *flags).stdout


@needs_shared
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("trial_changed_nothing", "Check that the weight was fitted"),
        ("no_trial", "a trial run, stored coefficients"),
        ("too_few_amplitudes", "10 g in Left at 120° and 240°; 10 g in Right at 120° and 240°"),
    ],
)
def test_jobs_with_no_answer_are_refused(name, words):
    assert words in refusal_of("solve", CASES / "faults" / f"{name}.csv")


@needs_shared
def test_huangs_stock_weights_miss_by_no_more_than_the_published_choice():
    flags = "--positions 48 --positions 72 --stock 142 --max-pieces 5,9"
    answer = answer_of("solve", CASES / "huang_2009_gas_turbine.csv", *flags.split())
    for plane, wanted, most, published in zip(
        answer["metal"]["planes"], weights_in(answer), (5, 9), (2.105, 1.63), strict=True
    ):
        assert len({piece["position"] for piece in plane["pieces"]}) == len(plane["pieces"]) <= most
        assert (
            abs(sum(at(142, piece["angle_deg"]) for piece in plane["pieces"]) - wanted) <= published
        )


def test_static_couple_tolerance_and_chance_come_from_flags(table):
    table.write_text(TWO_PLANES + "Check,2.95@50.2,2.84@278.1,0.02@10,0.03@200")
    flags = "--grade G6.3 --rotor-mass 10 --rpm 3000 --radius 100 --limit 1 --coefficients"
    answer = answer_of("solve", table, *flags.split())
    assert at(answer["static"]["mass"], answer["static"]["angle_deg"]) == near(
        at(1.177, 346.5), 0.01
    )
    assert at(answer["couple"]["mass"], answer["couple"]["angle_deg"]) == near(
        at(2.648, 73.7), 0.01
    )
    assert answer["tolerance"]["verdict"] == "pass"
    assert answer["tolerance"]["planes"][0]["permissible"] == pytest.approx(
        9549.3 * 6.3 / 3000 * 5, rel=1e-4
    )
    assert answer["chance_of_passing"] > 0.99
    assert len(answer["coefficients"]) == 4
    assert "Check against G 6.3: pass" in command("solve", table, *flags.split()).stdout


def test_positions_are_numbered_in_the_sense_in_which_weights_count(table):
    table.write_text("Run,Fan [g],B [um]\nInitial,,5@0\nTrial,50@215,10@0")
    for sense in ("against", "with"):
        answer = answer_of("solve", table, "--positions", 12, "--weight-angles", sense)
        pieces = {
            p["position"]: (p["angle_deg"], p["mass"])
            for p in answer["metal"]["planes"][0]["pieces"]
        }
        assert pieces == {
            2: pytest.approx((30, 42.26), abs=0.01),
            3: pytest.approx((60, 8.716), abs=0.01),
        }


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
        (("--max-weight", "1,2,3"), "3 values for 2 planes"),
        (("--drop-plane", "Middle"), 'no plane "middle"'),
        (("--grade", "6.3"), "the rotor's mass and the speed"),
        (("--grade", "fine"), '"fine" is not a number'),
        (("--positions", "8", "--blocked", "9"), '--blocked: "9" is no position'),
        (("--fit-radius", "80"), "radius of its trial weights"),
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


def test_an_exported_job_is_solved_as_its_table_is(tmp_path):
    write_job_file(StoredJob(parse_run_table(TWO_PLANES).job), path := tmp_path / "fan.heavyspot")
    assert weights_in(answer_of("solve", path)) == near(TWO_PLANES_ANSWER, 2e-4)
    assert "own conventions" in refusal_of("solve", path, "--phase", "lead")
