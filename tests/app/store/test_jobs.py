from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavyspot.app.store import Library, find_jobs, jobs, keep_job, load_job, machines
from heavyspot.app.store.history import (
    coefficient_series,
    vibration_series,
    visits_to,
    weight_series,
)
from heavyspot.app.store.machines import Machine
from heavyspot.core.errors import InputError
from support import TWO_PLANES, at, near
from support.library import EVERYTHING, fan_job


@pytest.fixture
def library():
    with Library() as library:
        yield library


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("", 3),
        ("fan", 2),
        ("FAN 3", 1),
        ("lufter", 1),
        ("ement", 1),
        ("2023", 1),
        ("kiln lines", 1),
        ("p", 1),
        ("100%", 0),
        ('" OR *', 0),
        ("'a';", 1),
    ],
)
def test_search_finds_any_part_of_any_name(library, text, found):
    for stored in (EVERYTHING, fan_job("Fan 13", 2023), fan_job("Pump", 2021)):
        keep_job(library, stored)
    assert len(find_jobs(library, text)) == found


@given(st.text(max_size=12))
def test_any_name_is_kept_as_typed_and_found_again(text):
    with Library() as library:
        uid = keep_job(library, fan_job(text, name=text, notes=text))
        stored = load_job(library, uid)
        assert (stored.job.name, stored.dossier.machine, stored.dossier.notes) == (text,) * 3
        assert [entry.uid for entry in find_jobs(library, text)] == [uid]


def test_deleting_has_a_way_back_and_a_duplicate_is_its_own_job(library):
    keep_job(library, EVERYTHING)
    copy = jobs.duplicate_job(library, EVERYTHING.uid)
    jobs.purge_job(library, EVERYTHING.uid)
    jobs.set_deleted(library, EVERYTHING.uid, True)
    assert [entry.uid for entry in find_jobs(library, "kiln")] == [copy]
    jobs.set_deleted(library, EVERYTHING.uid, False)
    assert load_job(library, EVERYTHING.uid) == EVERYTHING
    jobs.set_deleted(library, EVERYTHING.uid, True)
    jobs.purge_job(library, EVERYTHING.uid)
    assert find_jobs(library, deleted=True) == []
    assert load_job(library, copy).dossier == EVERYTHING.dossier


def test_a_machine_is_renamed_in_all_its_jobs_and_a_new_job_wipes_nothing(library):
    keep_job(library, fan_job(customer="Works"))
    second = keep_job(library, fan_job("fan  3", 2025))
    keep_job(library, fan_job("Pump"))
    assert load_job(library, second).dossier.customer == "Works"
    with pytest.raises(InputError, match="already"):
        machines.change_machine(library, Machine("Fan 3"), Machine("Pump"))
    machines.change_machine(library, Machine("Fan 3"), Machine("Blower", notes="Belt drive"))
    assert [entry.machine for entry in find_jobs(library, "belt")] == ["Blower"] * 2


def test_a_history_has_vibration_weights_and_coefficients_in_the_latest_units(library):
    keep_job(library, fan_job(year=2025, table=TWO_PLANES + "Check,3@50,2.8@278,0.5@10,0.4@20"))
    keep_job(library, fan_job(year=2022, table=TWO_PLANES.replace("mm/s", "in/s")))
    visits = visits_to(library, Machine("Fan 3"), find_jobs(library)[0])
    found, left = vibration_series(visits)[:2]
    assert (found.unit, [found.values[0], found.values[1]]) == (
        "mm/s",
        near([at(7.2 * 25.4, 238), at(7.2, 238)], 1e-9),
    )
    assert left.values == {1: near(at(0.5, 10), 1e-9)}
    assert weight_series(visits)[1].values == {1: near(at(2.8, 278), 1e-9)}
    effect = coefficient_series(visits)[0]
    assert (effect.unit, effect.values[0]) == (
        "mm/s per g",
        near(25.4 * (at(4.9, 114) - at(7.2, 238)) / 2.5, 1e-6),
    )


def test_lenders_are_the_machine_then_one_job_of_each_sister_and_never_simulated(library):
    for name, year in [("A", 2020), ("A", 2021), ("B", 2022), ("B", 2023)]:
        keep_job(library, fan_job(name, year, design="RV 900"))
    keep_job(library, fan_job("Pump"))
    simulated = fan_job("A", design="RV 900")
    keep_job(library, replace(simulated, job=replace(simulated.job, simulated=1)))
    offered = machines.lenders(library, Machine("A", design="rv 900"))
    assert [(each.kinship, each.entry.day.year) for each in offered] == [
        ("own", 2021),
        ("own", 2020),
        ("sister", 2023),
        ("other", 2024),
    ]
