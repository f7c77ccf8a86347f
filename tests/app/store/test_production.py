from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavyspot.app.store import production, results
from heavyspot.app.store.library import Library, LibraryError
from heavyspot.app.store.production import read_shop
from heavyspot.app.store.results import Batch, Result, search
from heavyspot.core.production.part import Outcome, Tally
from support.shop import ARMATURE, HARD, finished_part
from support.shop_records import assert_shop_is_whole, keep_shop

BATCHES = Batch(1, "device", 1, "Monday", 5.0), Batch(2, "device", 2, "Tuesday", 6.0)


def stocked(serials, path=None):
    """Odd and even parts are of two rotor types."""
    library = Library(path)
    production.keep_machine(library, "device", HARD)
    for batch in BATCHES:
        production.keep_rotor_type(library, batch.rotor_type, ARMATURE)
        results.keep_batch(library, batch)
    for index, serial in enumerate(serials):
        results.keep_result(library, Result(index + 1, BATCHES[index % 2], finished_part(serial)))
    return library


def serials_in(found):
    return [result.part.serial for result in found.results]


def test_everything_comes_back_from_the_file_as_it_was_kept(tmp_path):
    with Library(tmp_path / "library") as library:
        keep_shop(library)
    with Library(tmp_path / "library") as library:
        assert_shop_is_whole(library)


def test_a_part_kept_again_counts_once_and_is_found_by_its_new_serial_only():
    library = stocked(["A-17"])
    results.keep_result(library, Result(1, BATCHES[0], finished_part("B-17", 1, Outcome.FAIL)))
    assert results.batches_of(library, "device", 1, 9) == [(BATCHES[0], Tally(0, 1, 0))]
    assert [serials_in(search(library, text)) for text in ("a-", "-17")] == [[], ["B-17"]]


def test_a_result_keeps_the_tolerance_that_it_was_judged_by():
    library = stocked(["A"])
    production.keep_rotor_type(library, 1, replace(ARMATURE, planes=ARMATURE.planes[:1]))
    assert results.results_of(library, BATCHES[0])[0].part.rotor == ARMATURE


TEXT = st.text("aB1%_'\\ßé ", max_size=5)


@given(st.lists(TEXT, max_size=12), TEXT, st.sampled_from([None, 1, 2]))
def test_a_search_finds_what_reading_every_serial_would(serials, text, rotor_type):
    wanted = [
        index + 1
        for index, serial in enumerate(serials)
        if text.casefold() in serial.casefold() and rotor_type in (None, index % 2 + 1)
    ]
    with stocked(serials) as library:
        found, few = search(library, text, rotor_type), search(library, text, rotor_type, most=2)
    assert (sorted(result.id for result in found.results), found.is_cut) == (wanted, False)
    assert (few.results, few.is_cut) == (found.results[:2], len(wanted) > 2)


def test_an_exact_match_comes_before_later_parts_that_only_contain_it():
    library = stocked(["12", *(f"12{n}" for n in range(40))])
    assert serials_in(search(library, "12"))[:3] == ["12", "1239", "1238"]


@pytest.mark.parametrize("content", ["{", "[]", '{"name": 3}'])
def test_a_damaged_record_gets_a_clear_error(content):
    library = stocked([])
    with library.writing() as db:
        db.execute("UPDATE rotor_types SET rotor = ?", [content])
    with pytest.raises(LibraryError, match="restore a backup"):
        read_shop(library)
