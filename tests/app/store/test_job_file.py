import json
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from heavyspot.app.store import (
    Library,
    find_jobs,
    import_job_file,
    keep_job,
    load_job,
    read_job_file,
    write_job_file,
)
from heavyspot.core.balancing import solve
from heavyspot.core.errors import InputError
from support.library import EVERYTHING


@pytest.fixture
def path(tmp_path):
    write_job_file(EVERYTHING, tmp_path / "fan.heavyspot")
    return tmp_path / "fan.heavyspot"


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(contents := json.loads(members["job.json"]))
    with zipfile.ZipFile(other := path.with_stem("changed"), "w") as archive:
        for name, content in (members | {"job.json": json.dumps(contents)}).items():
            archive.writestr(name, content)
    return other


def test_a_job_travels_whole_with_its_samples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.tdms").write_bytes(b"samples")
    write_job_file(EVERYTHING, "fan.heavyspot")
    assert read_job_file("fan.heavyspot") == EVERYTHING
    Path("a.tdms").unlink()
    with Library(tmp_path / "elsewhere" / "library.sqlite") as library:
        arrived = load_job(library, import_job_file(library, "fan.heavyspot"))
    samples = Path(next(iter(arrived.job.runs[0].readings.values())).samples)
    assert (samples.parent.parent.name, samples.read_bytes()) == ("elsewhere", b"samples")
    assert (arrived.dossier, arrived.job.runs[1:]) == (EVERYTHING.dossier, EVERYTHING.job.runs[1:])


def test_importing_twice_adds_nothing_and_never_overwrites_later_work(path):
    with Library() as library:
        assert import_job_file(library, path) == import_job_file(library, path)
        later = replace(EVERYTHING, job=replace(EVERYTHING.job, rotor_mass=99))
        keep_job(library, later)
        import_job_file(library, path)
        assert (len(find_jobs(library)), load_job(library, later.uid)) == (2, later)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda c: c.update(format=2, job="unheard of"), "a newer heavyspot"),
        (
            lambda c: c["job"]["planes"][1].update(radius="wide"),
            r"job.planes\[1\].radius must be a number",
        ),
        (lambda c: c["job"]["planes"].pop(), "names a plane"),
        (lambda c: c["job"].update(rotor_mass=-1), "not above zero"),
        (lambda c: c["job"].update(colour=1), "job.colour is not known"),
        (lambda c: c["captions"].append("gone"), "damaged"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(path, change, words):
    with pytest.raises(InputError, match=f"changed.heavyspot: .*{words}"):
        read_job_file(rewritten(path, change))


def test_a_file_that_unpacks_to_too_much_is_refused_unread(tmp_path):
    with zipfile.ZipFile(tmp_path / "large.heavyspot", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("job.json", bytes(41 * 2**20))
    with pytest.raises(InputError, match="larger than 40 MB"):
        read_job_file(tmp_path / "large.heavyspot")


def leaves(node):
    for key, item in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(item, dict | list):
            yield from leaves(item)


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.randoms(use_true_random=True),
    st.sampled_from(
        [None, 0, -1, 7, 1e14, 1e300, float("nan"), float("inf"), "", "x", [], {}, True]
    ),
)
def test_any_changed_value_gives_an_answer_or_a_clear_error(path, chance, value):
    def change(contents):
        node, key = chance.choice(list(leaves(contents)))
        node[key] = value

    try:
        weights = solve(read_job_file(rewritten(path, change)).job).weights
    except InputError as error:
        assert str(error)
    else:
        assert (weights == weights).all()


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.randoms(use_true_random=True))
def test_any_spoilt_byte_gives_the_job_or_a_clear_error(path, chance):
    content = bytearray(path.read_bytes())
    content[chance.randrange(len(content))] = chance.randrange(256)
    path.with_stem("spoilt").write_bytes(content)
    try:
        assert read_job_file(path.with_stem("spoilt")) == EVERYTHING
    except InputError as error:
        assert "spoilt.heavyspot" in str(error)
