import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from heavyspot.app.files.rotor_file import parse_rotor, read_rotor, rotor_text
from heavyspot.core.errors import InputError
from heavyspot.core.rotor.survey import survey
from support import refusal_of
from support.rotors import RIGS, random_rotor

SMALL = """\
beam = "rayleigh"
[material]
youngs_modulus = 2.1e11
density = 7850
poisson = 0.3
[[segment]]
length = 1
outer_diameter = 0.05
[[disk]]
z = 0.5
mass = 10
diametral_inertia = 0.1
polar_inertia = 0.2
[[bearing]]
z = 0
rpm = [1000, 2000]
kxx = [1e6, 2e6]
kyy = 1e6
[[sensor]]
name = "A"
z = 1
direction = "x"
"""


@pytest.mark.parametrize("seed", range(8))
def test_a_written_rotor_reads_back_the_same(seed):
    rotor = replace(random_rotor(seed), name='Ω "1"\n', note="Two\n\nlines # here", mark_deg=30.0)
    assert parse_rotor(rotor_text(rotor)) == rotor


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "z = 0.5",
            "z = 1.5",
            "line 10, disk 1, z: 1.5 m is off the shaft, which runs from 0 to 1 m",
        ),
        (
            "0.05",
            "0.05\ninner_diameter = 0.06",
            "line 9, segment 1, inner_diameter: a bore of 0.06",
        ),
        ("mass = 10", "weight = 10", "line 11, disk 1, weight: this key is unknown"),
        (
            "mass = 10",
            "mass = -1",
            "line 11, disk 1, mass: it is -1 kg, and should be zero or more",
        ),
        ("length = 1", "length = 0", "line 7, segment 1, length: it is 0 m"),
        ("2.1e11", "210", "line 3, material, youngs_modulus: it is 210 Pa"),
        ("poisson = 0.3\n", "", "line 2, material: poisson is missing"),
        (
            "rayleigh",
            "euler",
            'line 1, beam: it is "euler", and should be "rayleigh" or "timoshenko"',
        ),
        ("[1e6, 2e6]", "[1e6]", "line 17, bearing 1, kxx: it lists 1 values, and rpm lists 2"),
        ("[1e6, 2e6]", '[1e6, "2"]', "line 17, bearing 1, kxx 2:"),
        ("[1000, 2000]", "[2000, 1000]", "line 16, bearing 1, rpm: 1000 follows 2000"),
        ('"x"', '"z"', "line 22, sensor 1, direction:"),
        ('"x"', '"x"\nreads = "pedestal"', "line 23, sensor 1, reads: there is no pedestal at 1 m"),
        ('"x"', '"x"\n[[sensor]]\nname = "a"\nz = 0\ndirection = "y"', "line 24, sensor 2, name:"),
        ('"x"', '"x"\n[[pedestal]]\nz = 1\nmass = 1\nkxx = 1\nkyy = 1', "no bearing at 1 m"),
        ('"x"', '"x"\n[[bow]]\nz = 0.5\nlength = 1\nsag = 0', "line 25, bow 1, length: it ends at"),
        ("[[segment]]\nlength = 1\nouter_diameter = 0.05\n", "", "there is no shaft"),
        (
            "[[disk]]",
            "[[segment]]\nlength=1\nouter_diameter=1\n" * 2000 + "[[disk]]",
            "at most 2000",
        ),
    ],
    ids=range(18),
)
def test_an_impossible_rotor_is_refused_with_its_place(tmp_path, old, new, said):
    (tmp_path / "bad.toml").write_text(SMALL.replace(old, new))
    refusal = refusal_of("model", tmp_path / "bad.toml")
    assert "bad.toml: " in refusal and said in refusal


@pytest.mark.parametrize("path", sorted(RIGS.glob("*.toml")), ids=lambda path: path.stem)
def test_each_published_rig_names_its_source(path):
    assert re.search("paper|Friswell", read_rotor(path).note)


def test_any_damage_to_a_file_gives_finite_results_or_a_clear_refusal():
    random, answers = np.random.default_rng(1), 0
    odd = ["0", "-1", "1e-9", "1e9", "nan", "1e400", '""', "[]", "[[1]]", "true", "{}", "0.5", "3"]
    for seed in range(120):
        text = rotor_text(random_rotor(seed % 12))
        found = list(re.finditer(r"(?<== ).*", text))
        spoilt = found[random.integers(len(found))]
        text = text[: spoilt.start()] + random.choice(odd) + text[spoilt.end() :]
        with suppress(InputError):
            result = survey(parse_rotor(text), 3000, 6000)
            assert np.isfinite(result.influence).all()
            assert all(np.isfinite(mode.root) for mode in result.spectrum.modes + result.criticals)
            answers += 1
    assert 20 < answers < 100
