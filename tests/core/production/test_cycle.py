from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from heavyspot.core.balancing.fitting import Drill, Fitting, even_positions
from heavyspot.core.errors import InputError
from heavyspot.core.production.cycle import Cycle, Motion, Stage
from heavyspot.core.production.part import Outcome, Part, Tally
from heavyspot.core.production.residual import ResidualCheck
from heavyspot.core.production.rotor_type import CorrectionPlane
from support import at, near
from support.shop import ARMATURE, G_MM, PLANES, finished_part, ideal_gauge, ideal_spin

GAUGE = ideal_gauge()


def reading(cycle, left, right=0):
    return cycle.measured(ideal_spin(ARMATURE, [left * G_MM, right * G_MM]), GAUGE, 0.0)


def spun(cycle, left, right=0):
    return reading(cycle.pressed(), left, right).stopped()


def test_one_key_takes_a_part_from_loading_to_its_verdict_and_calls_the_next():
    cycle = Cycle(Part(ARMATURE)).scanned("A1").pressed()
    assert cycle.stage is Stage.MEASURE
    cycle = reading(cycle, at(400, 30), 10)
    assert (cycle.stage, cycle.pressed()) == (Stage.STOP, cycle)
    cycle = cycle.stopped()
    left, right = cycle.part.placements()
    assert (cycle.stage, right) == (Stage.CORRECT, None)
    assert left.pieces[0].metal == near(at(0.008, 210), 1e-6)
    cycle = spun(cycle, 20, 10)
    assert (cycle.stage, cycle.part.corrections) == (Stage.PASS, 1)
    assert cycle.started() == Cycle(Part(ARMATURE, 2), motion=Motion.MEASURING)
    assert cycle.pressed() == Cycle(Part(ARMATURE, 2))
    assert cycle.scanned("A2") == Cycle(Part(ARMATURE, 2, "A2"))


def test_a_part_too_close_to_call_does_not_pass():
    assert [spun(Cycle(Part(ARMATURE)), u).stage for u in (44, 46)] == [Stage.PASS, Stage.CORRECT]


def test_both_planes_are_corrected_where_one_is_too_close_to_call():
    assert all(spun(Cycle(Part(ARMATURE)), 48, 30).part.placements())


def test_a_part_fails_after_its_last_correction_and_a_repeat_is_none():
    cycle = spun(spun(spun(Cycle(Part(ARMATURE)), 400), 300), 200)
    cycle = reading(cycle.repeated(), 200).stopped()
    assert (cycle.stage, cycle.part.corrections) == (Stage.CORRECT, 2)
    assert spun(cycle, 100).stage is Stage.FAIL


@pytest.mark.parametrize(
    ("after", "words"), [(790, "doubled"), (395, "not changed"), (500j, "worse")]
)
def test_a_slip_of_the_hand_is_named(after, words):
    [doubt] = spun(spun(Cycle(Part(ARMATURE)), 400), after).part.doubts()
    assert doubt.startswith("Left") and words in doubt


def test_corrections_are_drilled_at_the_heavy_spot_or_split_between_positions():
    planes = (
        CorrectionPlane("Left", 0.05, True, Fitting(drill=Drill(0.01)), 50 * G_MM),
        replace(PLANES[1], fitting=Fitting(even_positions(12))),
    )
    cycle = spun(Cycle(Part(replace(ARMATURE, planes=planes))), at(250, 70), at(4000, 215))
    [hole], pieces = (placement.pieces for placement in cycle.part.placements())
    assert (hole.metal, hole.depth) == (near(at(0.005, 70), 1e-5), approx(0.010113, rel=1e-3))
    assert [(p.position, abs(p.metal)) for p in pieces] == [
        (2, approx(0.04226, rel=1e-3)),
        (3, approx(0.008716, rel=1e-3)),
    ]


def test_a_correction_that_the_plane_cannot_take_is_said_to_fall_short():
    shallow = CorrectionPlane("Left", 0.05, True, Fitting(drill=Drill(0.003, 0.001)), 50 * G_MM)
    cycle = spun(Cycle(Part(replace(ARMATURE, planes=(shallow, PLANES[1])))), 2000)
    assert "cannot take all" in cycle.part.doubts()[0]


def test_another_serial_number_does_not_take_over_a_part_in_progress():
    with pytest.raises(InputError, match="A1 is still in the machine"):
        spun(Cycle(Part(ARMATURE, serial="A1")), 400).scanned("A2")
    assert spun(Cycle(Part(ARMATURE)), 400).scanned("A2").part.serial == "A2"


def test_a_residual_check_that_finds_too_much_fails_the_part_for_good():
    checks = tuple(ResidualCheck(75e-6, (1.0,) * 7, r * G_MM, 1.0) for r in (10, 60))
    cycle = Cycle(finished_part("A1")).checked(checks)
    assert cycle.stage is reading(cycle.repeated(), 5).stopped().stage is Stage.FAIL


def test_the_tally_counts_finished_parts_only():
    tally = Tally()
    for outcome in (Outcome.PASS, Outcome.PASS, Outcome.PASS, Outcome.FAIL, Outcome.OPEN):
        tally = tally.counting(finished_part("", outcome=outcome))
    assert (tally, tally.passed_share, Tally().passed_share) == (Tally(3, 1, 3), 0.75, None)


EVENTS = [
    *(Cycle.pressed, Cycle.started, Cycle.repeated, Cycle.stopped, Cycle.rejected),
    *(lambda c: c.halted(None), lambda c: reading(c, 400), lambda c: reading(c, 10)),
]


@given(st.lists(st.sampled_from(EVENTS), max_size=40))
def test_no_order_of_events_loses_a_reading_or_passes_a_bad_part(events):
    cycle = Cycle(Part(ARMATURE))
    for event in events:
        before, cycle = cycle, event(cycle)
        if cycle.part.number == before.part.number:
            kept = before.part.measurements
            assert cycle.part.measurements[: len(kept)] == kept
        else:
            assert before.part.outcome is not Outcome.OPEN
        if cycle.stage is Stage.PASS:
            assert abs(cycle.part.measurements[-1].unbalances[0]) < 50 * G_MM
