"""What many tests share."""

import cmath
import json
import math
from pathlib import Path

import pytest
from click.testing import CliRunner

from heavyspot.app.cli import main
from heavyspot.app.files import parse_run_table

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the reference data in ../shared is not here"
)

# Brüel & Kjær's application note on static and dynamic balancing, example 4.
TWO_PLANES = """\
Run,Left [g],Right [g],Bearing 1 [mm/s],Bearing 2 [mm/s]
Initial,,,7.2@238,13.5@296
Trial 1,2.5@0,,4.9@114,9.2@347
Trial 2,,2.5@0,4.0@79,12.0@292
"""


def at(size, degrees):
    return cmath.rect(size, math.radians(degrees))


TWO_PLANES_ANSWER = [at(2.95138, 50.19), at(2.84414, 278.12)]


def near(expected, share):
    """Equal as a vector, to within `share` of its length."""
    return pytest.approx(expected, rel=share, abs=1e-15)


def job_of(text):
    return parse_run_table(text).job


def command(*arguments):
    return CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)


def answer_of(*arguments):
    result = command(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def refusal_of(*arguments):
    result = command(*arguments, "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


def weights_in(answer, key="correction"):
    return [at(weight["mass"], weight["angle_deg"]) for weight in answer[key]]


def codes_in(answer):
    return [warning["code"] for warning in answer["warnings"]]
