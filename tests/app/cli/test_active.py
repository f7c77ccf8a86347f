import csv
import random
import re
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from heavyspot.app.files.active.scenario import (
    BUILT_IN,
    built_in_scenario,
    read_scenario,
)
from heavyspot.app.files.active.table import read_table, table_in
from heavyspot.app.files.toml_kinds import workspace_for
from heavyspot.core.errors import InputError
from heavyspot.hardware.simulator.active.run import Run
from support import ROOT, answer_of, at, codes_in, command, near, refusal_of
from support.active import replayed_peak, spindle_tables

RIGID, SPINDLE = (built_in_scenario(name).text for name in ("rigid-rotor", "spindle"))
TABLE = """\
Speed [rpm],Sensor,Balancer,Amplitude [gn per g*mm],Lag [deg]
3000,Front housing,Tool holder,0.001,180
12000,Front housing,Tool holder,0.003,180
"""


def parse_table(text):
    return table_in(text.encode())


@pytest.fixture
def write(tmp_path):
    def written(text, name="mine.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return written


def test_the_moves_in_the_answer_replay_to_its_peak():
    answer = answer_of("active", "rigid-rotor", "--schedule", "paper", "--noise", 1e-5, "--seed", 3)
    assert (answer["unit"], answer["warnings"], answer["moves"][0]) == ("m", [], [0, 0, 0])
    assert answer["peak"] == near(2.84e-3, 0.02)
    assert answer["uncontrolled_peak"] == near(6.31e-3, 0.002)
    assert replayed_peak(answer["moves"]) == near(answer["peak"], 1e-3)
    assert answer["estimates"]["unbalance"]["value"] == pytest.approx([0.04, 0.025], rel=0.01)


def test_a_seed_gives_the_same_run_and_another_seed_another():
    first, again, other = (
        answer_of("active", "rigid-rotor", "--seconds", 0.5, "--seed", seed) for seed in (1, 1, 2)
    )
    assert first == again != other


def test_the_readable_answer_has_units_and_says_that_it_is_simulated():
    text = command("active", "rigid-rotor", "--known", "--blend", "0.85,1.35").stdout
    assert all(word in text for word in ("simulated", "1.46 mm", "6.31 mm", "MN/m"))


def test_a_stored_table_controls_a_later_run_and_the_run_is_exported(tmp_path):
    table, numbers, book = (tmp_path / name for name in ("table.csv", "run.csv", "run.xlsx"))
    first = answer_of("active", "spindle", "--save-table", table, "-o", numbers)
    assert read_table(table).coefficients == near(spindle_tables().measured.coefficients, 1e-5)
    rows = list(csv.DictReader(numbers.read_text("utf-8-sig").splitlines()))
    assert max(float(row["Vibration"]) for row in rows) == near(first["peak"], 1e-5)
    assert (rows[-1]["Speed [rpm]"], rows[-1]["Unit"]) == ("10000.0", "gn")
    assert complex(*first["moves"][-1][1:]) == near(at(200, 305), 0.05)
    later = answer_of(
        "active", "spindle", "--table", table, "--seconds", 1, "--seed", 9, "-o", book
    )
    assert later["reduction"] > 0.75
    assert load_workbook(book).active["A2"].value == "Machining spindle"


def test_a_scenarios_own_table_is_found_beside_it_and_is_the_one_that_is_used(write):
    write(TABLE.replace("180", "0"), "wrong.csv")
    path = write(SPINDLE.replace("[table]\n", '[table]\nfile = "wrong.csv"\n'))
    assert codes_in(answer_of("active", path))[-1] == "vibration-grew"


def test_stability_and_places_come_with_the_answer(write):
    path = write(SPINDLE.replace("rpm_per_s = 1000.0", "rpm_per_s = 4000.0"))
    answer = answer_of("active", path, "--stability", "--rank-places", "--table-error", 120)
    assert codes_in(answer) == ["vibration-grew"]
    assert all(check["simulated"] > 1 for check in answer["stability"])
    assert answer["layouts"][0]["balancers"] == ["Tool holder"]


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_printed_scenario_reads_back_with_its_flags_and_comments(name, write):
    text = command("active", name, "--seconds", 3, "--seed", 4, "--print-scenario").stdout
    scenario = read_scenario(path := write(text)).scenario
    assert (scenario.run_up.seconds, scenario.seed) == (3, 4)
    assert text.count("#") == built_in_scenario(name).text.count("#")
    assert workspace_for(path) == "active"
    assert workspace_for(write('beam = "rayleigh"', "rotor.toml")) == "model"


def test_a_setting_can_be_changed_however_the_file_is_laid_out(write):
    spread = SPINDLE.replace("[[7500.0, 8500.0]]", "[\n  [7500.0, 8500.0],\n]")
    file = read_scenario(write(spread)).with_setting("control", "lockout_rpm", [[6000, 7000]])
    assert file.toml.content["control"] == {
        "gain": 1,
        "threshold_gn": 0.05,
        "lockout_rpm": [[6000, 7000]],
    }


@pytest.mark.parametrize(
    ("text", "old", "new", "said"),
    [
        (
            RIGID,
            "stiffness",
            "stifness",
            "line 14, rotor, stifness: this key is unknown. Is it stiffness?",
        ),
        (RIGID, "damping = 1000.0", "damping = -1", "line 15, rotor, damping: it is -1"),
        (RIGID, "noise = 1e-5", "noise = nan", "sensors, noise: it is nan"),
        (RIGID, "seconds = 2.0", "seconds = 2 s", "line 8, column"),
        (RIGID, "seconds = 2.0", "seconds = 500", "rate_hz: the run ends at"),
        (RIGID, "steps = 720", "steps = 721", "should be even"),
        (RIGID, "[0.1, -0.08]", "[0.1, 0.1]", "sensors, y: the probes are too close"),
        (RIGID, "[0.7, 1.35]", "[1.35, 0.7]", "blend_s: it ends at 0.7"),
        (RIGID, '"rigid-rotor"', '"fan"', "line 4, plant: there is no such plant"),
        (RIGID, 'plant = "rigid-rotor"', "", "it names no plant"),
        (RIGID, "1e7", "1e13", "too fast to integrate"),
        (SPINDLE, "end_rpm = 10000.0", "end_rpm = 3000", "line 9, run_up, end_rpm"),
        (SPINDLE, "[1.0, 0.9]", "[1.0]", "place 2, shape: it has 1 number for 2 modes"),
        (SPINDLE, '["Front housing"]', '["Front"]', 'there is no place "Front"'),
        (SPINDLE, '["Front housing"]', '["Tool"]', "sensor = false"),
        (SPINDLE, '"Rear housing"', '"Pulley"', '"Pulley" is there twice'),
        (SPINDLE, "step_rpm = 50.0", "step_rpm = 1", "more than 2000 speeds"),
        (SPINDLE, "rpm_per_s = 1000.0", "rpm_per_s = 1", "million samples"),
        (SPINDLE, "[table]\n", '[table]\nfile = "gone.csv"\n', "gone.csv: there is no such file"),
        (
            SPINDLE,
            "[table]\n",
            '[[fault]]\nkind = "stuck-ring"\nat_s = 1\nbalancer = 2\n[table]\n',
            "has 1 balancer",
        ),
    ],
    ids=lambda value: "" if len(value) > 60 else None,
)
def test_a_malformed_scenario_is_refused_with_its_place_and_cause(write, text, old, new, said):
    assert old in text
    if new == "1e13":
        text = text.replace("seconds = 2.0", "seconds = 200").replace("500.0", "5.0")
    path = write(text.replace(old, new))
    assert said in (refusal := refusal_of("active", path)) and str(path) in refusal


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("fan", "there is no such scenario"),
        ("gone.toml", "there is no such file"),
        ("spindle --schedule paper", "--schedule: it is only for a rigid rotor"),
        ("rigid-rotor --stability", "--stability: it is only for a spindle"),
        ("spindle --seconds 0", "--seconds: it is 0"),
        ("spindle --table-error nan", "--table-error: it is nan"),
        ("rigid-rotor --noise -1", "--noise"),
        ("rigid-rotor --blend 1", "--blend"),
    ],
)
def test_a_bad_flag_is_named(arguments, said):
    assert said in refusal_of("active", *arguments.split())


def test_a_table_is_read_in_its_units_as_a_spreadsheet_saves_it():
    table = parse_table("Title\n" + TABLE.replace(",", ";").replace("0.00", "0,00"))
    assert table.at(7500 * 3.14159265 / 30)[0, 0] == near(-0.002 * 9.80665e6, 1e-6)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("0.003", "much", r'line 3, Amplitude .*"much" is not a number'),
        ("0.003", "", "line 3, Amplitude .* empty"),
        ("12000", "3000", "line 3: .* is there twice"),
        ("12000,Front", "12000,Rear", "is missing"),
        ("Lag", "Lead", "no coefficient table"),
    ],
)
def test_a_malformed_table_is_refused(old, new, said):
    with pytest.raises(InputError, match=said):
        parse_table(TABLE.replace(old, new))


def mutated(text, rng):
    values = ["0", "-1", "1e-9", "0.001", "0.3", "3", "70", "1e4", "1e300", '"x"', "[]", "true", ""]
    for _ in range(rng.randint(1, 3)):
        found = rng.choice(list(re.finditer(r"-?\d[\d.e-]*|\n.*", text)))
        text = text[: found.start()] + rng.choice(values) + text[found.end() :]
    return text


def test_any_scenario_or_table_gives_an_answer_or_a_clear_refusal():
    rng, outcomes = random.Random(7), set()
    for text in [RIGID, SPINDLE, TABLE] * 60:
        try:
            if text is TABLE:
                parse_table(mutated(text, rng))
            else:
                scenario = built_in_scenario("spindle").with_text(mutated(text, rng)).scenario
                Run(scenario, tables=spindle_tables()).advance(0.15)
            outcomes.add((text, True))
        except InputError as error:
            assert len(str(error)) > 15
            outcomes.add((text, False))
    assert len(outcomes) == 6


def test_the_command_loads_neither_qt_nor_scipy():
    script = (
        "import sys; from heavyspot.app.cli import main;"
        "main(['active', 'rigid-rotor', '--seconds', '0.5', '--json'], standalone_mode=False);"
        "sys.exit(bool({'PySide6', 'scipy'} & set(sys.modules)))"
    )
    assert (
        subprocess.run(
            [sys.executable, "-c", script], capture_output=True, cwd=ROOT.parent
        ).returncode
        == 0
    )
