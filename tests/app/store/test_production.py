from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavyspot.app.store import production, results
from heavyspot.app.store.library import Library, LibraryError
from heavyspot.app.store.production import Pairing, Standing, read_shop
from heavyspot.app.store.results import Batch, Result, search
from heavyspot.core.angles import Conventions, Rotation, WeightAngles
from heavyspot.core.balancing.fitting import Drill, Fitting
from heavyspot.core.production.calibration import Tooling
from heavyspot.core.production.key import Key, Keyway
from heavyspot.core.production.machine import BalancingMachine, Bearings, Encoder, Pickup
from heavyspot.core.production.part import Outcome, Tally
from heavyspot.core.production.residual import ResidualCheck
from heavyspot.core.production.rotor_type import CorrectionPlane, Indexing
from heavyspot.core.production.routine import checking
from heavyspot.core.signal import Edge, Tachometer
from heavyspot.core.units import Unit
from support.shop import ARMATURE, HARD, finished_part, ideal_gauge, ideal_spin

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
    drilled = Fitting((0.0, 100.0, 220.0), drill=Drill(0.006, 0.01, 2700.0, 140.0, True))
    rotor = replace(
        ARMATURE,
        name="'); <b>Läufer</b> --",
        planes=(
            CorrectionPlane("A", 0.05, True, drilled),
            CorrectionPlane("B", 0.06, False, Fitting(stock=(0.001, 0.002)), 4e-5),
        ),
        **{"grade": None, "service_rpm": 3000.0, "mass_centre": 0.15, "unit": Unit("oz")},
        key=Key(Keyway.FULL_KEY, 0.01, 0.008, 0.05, 0.04, 30.0, -0.02, 8000.0),
        indexing=Indexing(120.0, True),
        notes="Belt on the left journal",
        conventions=Conventions(weight_angles=WeightAngles.WITH, rotation=Rotation.ANTICLOCKWISE),
        **{"static_couple": True, "most_corrections": 5, "repeatability": 0.05, "locked": True},
    )
    machine = BalancingMachine(
        *(Bearings.SOFT, Pickup.VELOCITY, (1, 0), Tachometer(1, Edge.FALLING)),
        *(Encoder((3, 2), 100, 45.0), "Bay 3", "Dev1", True),
    )
    pairing, spin = Pairing("device", 1), ideal_spin(ARMATURE, [1e-4j, 2e-4])
    calibration, tooling = ideal_gauge().calibration, Tooling(spin, {"speed": "900"}, 7.0)
    routine = replace(checking(rotor), spins=(spin,))
    checks = (ResidualCheck(7e-5, (1.0, 2.0), 1e-5j, 1.02),) * 2
    part = replace(finished_part("SN 1", 4, Outcome.OPEN, rotor), checks=checks, operator="A. N.")
    part = replace(part, machine="Bay 3", calibrated=1.6e9)
    with stocked([], tmp_path / "library") as library:
        production.keep_machine(library, "device", machine)
        production.keep_rotor_type(library, 1, rotor, deleted=True)
        production.keep_calibration(library, pairing, calibration)
        production.keep_tooling(library, pairing, tooling)
        production.keep_routine(library, pairing, routine)
        results.keep_result(library, Result(9, BATCHES[0], part))
    with Library(tmp_path / "library") as library:
        shop = read_shop(library)
    assert (shop.machines, shop.rotor_types[1], shop.deleted) == ({"device": machine}, rotor, {1})
    assert (shop.toolings, shop.routines) == ({pairing: tooling}, {pairing: routine})
    assert shop.standings[pairing] == Standing(BATCHES[0], Tally(), Result(9, BATCHES[0], part))
    stored = shop.calibrations[pairing]
    assert (stored.coefficients == calibration.coefficients).all()
    assert (stored.covariance == calibration.covariance).all()
    assert (stored.basis, stored.dimensions) == (calibration.basis, calibration.dimensions)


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
