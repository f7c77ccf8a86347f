"""Every parser of ours gives an answer or an InputError, whatever is done to a good input."""

import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from heavyspot.app.files import (
    fitting_text,
    parse_run_table,
    read_recording,
    read_run_table,
    write_run_table,
)
from heavyspot.app.files.cells import Numbers
from heavyspot.core.angles import Conventions
from heavyspot.core.balancing import solve
from heavyspot.core.errors import InputError
from heavyspot.core.units import GRAM, parse_unit
from support import TWO_PLANES

PIECES = [
    *"0123456789@∠/°.,;:-+e\t\n\"'#[]()= x",
    "",
    "\x00",
    "²",
    "٣",
    "1e999",
    "1e-999",
    "9" * 30,
    "nan",
    "inf",
    "[g]",
    "[mm/s]",
    "Influence",
    "Slow roll",
    "rpm",
    "∞",
]
scraps = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)
with_files = settings(max_examples=250, suppress_health_check=[HealthCheck.function_scoped_fixture])


@st.composite
def spoilt(draw, text):
    chance, words = draw(st.randoms(use_true_random=True)), re.findall(r"[\w.]+|\W", text)
    for _ in range(chance.randint(1, 3)):
        words[chance.randrange(len(words))] = chance.choice(chance.choice([PIECES, words]))
    return "".join(words)


SAVED = (Path(__file__).parent / "job_format_1.csv").read_text("utf-8-sig")
RECORDING = "Time [s],Probe [um],Tach\n" + "".join(
    f"{n / 100},{np.sin(n * np.pi / 5):.2f},{5 * (n % 10 < 3)}\n" for n in range(90)
)


@with_files
@given(text=spoilt(TWO_PLANES) | spoilt(SAVED))
def test_a_spoilt_run_table_is_refused_or_can_be_solved_and_saved(tmp_path, text):
    try:
        job = parse_run_table(text).job
    except InputError as error:
        assert str(error).endswith(".")
        return
    write_run_table(job, tmp_path / "job.csv")
    assert read_run_table(tmp_path / "job.csv").job.points == job.points
    with suppress(InputError):
        assert np.isfinite(solve(job).weights).all()


@with_files
@given(text=spoilt(RECORDING[:70]) | st.text(max_size=30), tail=st.booleans())
def test_a_spoilt_recording_is_refused_or_measured(tmp_path, text, tail):
    (tmp_path / "r.csv").write_text(text + RECORDING[70:] * tail, "utf-8")
    try:
        reading = read_recording(tmp_path / "r.csv").measure()
    except InputError as error:
        assert "r.csv" in str(error)
    else:
        assert np.isfinite([reading.rpm, *reading.vectors]).all()


SENSE = Conventions().of_weights
SMALL_PARSERS = {
    "number": lambda text: Numbers().number(text),
    "angle": lambda text: Numbers().degrees(text),
    "vector": lambda text: (typed := Numbers().vector(text)) and (typed.size, typed.degrees or 0),
    "unit": lambda text: (unit := parse_unit(text)) and unit.si,
    "positions": lambda text: fitting_text.positions_from(text, SENSE),
    "blocked": lambda text: list(fitting_text.blocked_from(text, 8)),
    "stock": fitting_text.numbers_from,
    "existing": lambda text: fitting_text.existing_from(text, GRAM, SENSE),
}


@pytest.mark.parametrize("name", SMALL_PARSERS)
@settings(max_examples=200)
@given(text=scraps | st.text(max_size=8))
def test_whatever_is_typed_gives_finite_numbers_or_a_refusal(name, text):
    try:
        value = SMALL_PARSERS[name](text)
    except InputError as error:
        assert str(error)
    else:
        assert np.isfinite(value or 0).all()
