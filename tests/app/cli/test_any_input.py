"""Whatever the table or recording and the flags, there is an answer or a clear refusal."""

import json
import random

import numpy as np
import pytest

from support import command

FLAGS = [
    *(
        "--method min-max",
        "--max-weight 2",
        "--max-weight 0",
        "--reading-error 0",
        "--reading-error 40",
    ),
    *(
        "--drop-suspects",
        "--only couple",
        "--limit 1 --within-limits",
        "--limit 0.001",
        "--coefficients",
    ),
    *(
        "--positions 5 --stock 1,7",
        "--positions 2",
        "--stock 0.001",
        "--drill 3 --drill-depth 1 --radius 20 --radial",
    ),
    *(
        "--existing 3@4 --place trim",
        "--grade api --rotor-mass 5 --rpm 900 --radius 50",
        "--run-limit 3",
    ),
]


def random_table(chance):
    planes, sensors, phased = chance.randint(1, 3), chance.randint(1, 4), chance.random() < 0.8

    def cell(empty, angled=True):
        size = chance.choices(
            [f"{chance.uniform(0.1, 9):.2f}", "0", "5", "1e6", "1e-6"], [40, 2, 4, 1, 1]
        )[0]
        return (
            ""
            if chance.random() < empty
            else size + f"@{chance.choice([0, 180, chance.randrange(360)])}" * angled
        )

    lines = [
        [
            "Run",
            "Condition",
            *(f"P{k} [g]" for k in range(planes)),
            *(f"S{k} [um]" for k in range(sensors)),
        ]
    ]
    conditions = ["a", "b"][: chance.randint(1, 2)]
    for run in range(chance.randint(1, 3 * planes + 3)):
        name = chance.choices([f"R{run}", f"Influence {run}", "Slow roll"], [20, phased, phased])[0]
        weights = [cell(0.5) * bool(run) for _ in range(planes)]
        lines += [
            [name, c, *weights, *(cell(0.03, phased) for _ in range(sensors))] for c in conditions
        ]
    return "\n".join(map(",".join, lines))


def assert_answers_or_refuses(*arguments):
    for as_json in (["--json"], []):
        result = command(*arguments, *as_json)
        assert result.exit_code in (0, 2)
        assert (
            result.stderr.rstrip().endswith(".")
            if result.exit_code
            else not as_json or json.loads(result.stdout)
        )


@pytest.mark.parametrize("seed", range(40))
def test_a_random_table(tmp_path, seed):
    chance = random.Random(seed)
    (tmp_path / "t.csv").write_text(random_table(chance))
    assert_answers_or_refuses(
        "solve", tmp_path / "t.csv", *" ".join(chance.sample(FLAGS, chance.randint(0, 2))).split()
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_random_recording(tmp_path, seed):
    chance = np.random.default_rng(seed)
    count = chance.choice([1, 2, 5, 40, 700, 5000])
    turns = np.cumsum(
        np.full(count, chance.choice([0.002, 0.03, 0.2, 0.45]))
        * (1 + chance.choice([0, 0.3]) * chance.normal(size=count))
    )
    time = np.sort(
        np.round(
            np.arange(count) * 1e-3 + chance.choice([0, 1e-3]) * chance.random(count),
            chance.choice([0, 3, 6]),
        )
    )
    tach = (turns % 1 < chance.random()) + chance.choice([0, 0.3]) * chance.normal(size=count)
    signal = chance.choice([0, 1, 1e12]) * np.sin(2 * np.pi * turns)
    np.savetxt(
        tmp_path / "r.csv",
        np.c_[time, signal, tach],
        delimiter=",",
        header="time,a,tach",
        comments="",
    )
    flags = chance.choice(
        ["", "--pulses 2", "--pulses 12", "--tach none --rpm 1800", "--rpm 1700", "--rate 500"]
    ).split()
    for name in ("measure", "runup"):
        assert_answers_or_refuses(name, tmp_path / "r.csv", *flags)
    assert_answers_or_refuses("info", tmp_path / "r.csv")
