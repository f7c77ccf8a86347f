import random
import re
from dataclasses import replace

import numpy as np
import pytest

from heavyspot.app.files import read_run_table, write_run_table
from heavyspot.app.training.scenario_file import built_in_paths, parse_scenario, read_scenario
from heavyspot.app.training.scenario_form import ScenarioForm
from heavyspot.app.ui.simulated_machines import simulator_for
from heavyspot.core.errors import InputError
from support import ROOT, at

PATHS = built_in_paths()
TEXTS = [path.read_text("utf-8") for path in PATHS]
MANUAL = (ROOT / "docs" / "training.md").read_text("utf-8")
BARE = """
[scenario]
title = "Disc"
answer = "balance"
par_runs = 3
[machine]
rotor_kg = 50
unit = "um"
trip = 900
[[condition]]
rpm = 6000
limit = 1
[[plane]]
name = "Disc"
at = 0.5
radius_mm = 100
[[sensor]]
name = "Middle"
at = 0.5
[hidden]
criticals_rpm = [100, 100]
moving_kg = 50
[[hidden.unbalance]]
where = "Disc"
grams = [10, 10]
degrees = 70
"""


def test_far_above_its_criticals_a_rotor_turns_about_its_centre_of_mass():
    scenario = parse_scenario(BARE)
    plant = scenario.plant(1)
    eccentricity = 0.010 * 0.100 / 50
    assert scenario.vibration(plant, plant.rotor, np.zeros(1)) == pytest.approx(
        [eccentricity], 1e-3
    )
    assert scenario.best_weights(plant) == pytest.approx([at(0.010 * 0.100, 250)])


def test_a_seed_is_one_machine_and_the_next_is_another():
    scenario = read_scenario(PATHS[1])
    one, again, other = (scenario.plant(s).rotor.unbalance for s in (5, 5, scenario.seed_after(5)))
    assert list(one) == list(again) != list(other)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_saved_job_finds_its_machine_again_and_tells_no_lesson(tmp_path, ending):
    scenario = read_scenario(PATHS[3])
    write_run_table(scenario.job_on(77), path := tmp_path / f"job.{ending}")
    job = read_run_table(path).job
    assert list(simulator_for(job).rotor.unbalance) == list(scenario.plant(77).rotor.unbalance)
    assert "split onto both" not in job.simulated_recipe
    with pytest.raises(InputError, match="simulated machine cannot be built"):
        simulator_for(replace(job, simulated_recipe="train\n[scenario]"))


@pytest.mark.parametrize(
    ("number", "old", "new", "key", "cause"),
    [
        (1, "radius_mm", "radius", "plane 1, radius", "Is it radius_mm?"),
        (1, "rpm = 1480", 'rpm = "1480"', "condition 1, rpm", "should be a number"),
        (1, "rpm = 1480", "rpm = 14800", "condition 1, rpm", "6000"),
        (1, '"mm/s"', '"gn"', "machine, unit", "no unit of velocity or displacement"),
        (1, 'where = "Wheel"', 'where = "Hub"', "hidden, unbalance 1, where", "Name Wheel"),
        (1, "[20, 26]", "[26, 20]", "hidden, unbalance 1, grams", "the least first"),
        (1, "[900, 2600]", "[900]", "hidden, criticals_rpm", "a rigid rotor has two"),
        (1, "limit = 1.5", "limit = 30", "condition 1, limit", "below the trip level"),
        (1, 'name = "Bearing 2"', 'name = "bearing1"', "sensor 2, name", "has this name"),
        (2, "at = 0.75", "at = 0.25", "plane 2, at", "another plane is there"),
        (4, "blocked = [4]", "blocked = [10]", "plane 2, blocked", "from 1 to 9"),
        (4, "blocked = [4]", "blocked = [2, 3, 4, 5]", "plane 2, blocked", "half of the rotor"),
        (12, '"workshop"', '"balance"', "scenario, answer", "cannot be balanced"),
        (1, '"balance"', '"workshop"', "scenario, answer", "it can be balanced"),
    ],
)
def test_a_fault_is_refused_with_its_file_line_key_and_cause(
    tmp_path, number, old, new, key, cause
):
    text = TEXTS[number - 1]
    (path := tmp_path / "mine.toml").write_text(text.replace(old, new, 1), "utf-8")
    line = text[: text.index(old)].count("\n") + 1
    with pytest.raises(InputError) as refusal:
        read_scenario(path)
    assert str(refusal.value).startswith(f"{path}: line {line}, {key}: ")
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TEXTS[0].replace("[20, 26]", "[200, 260]"), "machine, trip: .* times its trip level"),
        (TEXTS[2].replace("rotor_kg = 90", "rotor_kg = 50"), "rotor_kg: .* scored as unsafe"),
        (TEXTS[10].replace('"Hot"', '"Loaded"'), 'no condition has "hot"'),
        (TEXTS[8].replace("um pp", "mm/s"), "only proximity probes"),
        (TEXTS[9].replace("2600, 4300", "2600"), "2 modes cannot tell 3 planes apart"),
        (BARE + '[[sensor]]\nname = "x"\nat = 0\n' * 8, "at most 8"),
        ("beam = 'rayleigh'", "no training scenario"),
    ],
    ids=range(7),
)
def test_a_machine_that_makes_no_sense_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_scenario(text)


VALUES = [
    "0",
    "-1",
    "1e-9",
    "1e5",
    "2",
    "0.5",
    "nan",
    '""',
    '"hot"',
    "[]",
    "[0, 0]",
    "true",
    "6000",
    "1",
    "40",
]


def test_any_edit_gives_a_machine_that_runs_or_a_clear_refusal():
    chance, read = random.Random(8), 0
    for _ in range(300):
        lines = chance.choice(TEXTS).split("\n")
        for _ in range(chance.choice([1, 1, 2])):
            index = chance.choice(
                [n for n, line in enumerate(lines) if re.match(r"\w+ =|\[", line)]
            )
            key = lines[index].partition("=")[0]
            lines[index] = chance.choice(["", *(f"{key}= {value}" for value in VALUES)])
        try:
            scenario = parse_scenario("\n".join(lines))
        except InputError as refusal:
            assert str(refusal).endswith((".", "?"))
            continue
        plant, read = scenario.plant(scenario.seed), read + 1
        plant.pace.factor = float("inf")
        plant.start(scenario.job.top_rpm)
        assert np.isfinite(plant.read().channels).all()
    assert read > 15


def test_the_manual_names_every_key():
    schema = ScenarioForm.model_json_schema()
    keys = {key for table in schema["$defs"].values() for key in table["properties"]}
    assert [key for key in keys if not re.search(rf"[`.]{key}[`\]]", MANUAL)] == []
