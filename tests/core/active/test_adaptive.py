import ast
from dataclasses import replace

import pytest

from heavyspot.core.active.rigid import Parameters, RigidBody
from heavyspot.hardware.simulator.active.run import simulate
from support import ROOT, near
from support.active import codes, replayed_peak, scenario

UNBALANCE = 0.5 * (0.08 + 0.05j)


def test_the_papers_rotor_has_the_recomputed_mass_inertias_and_criticals():
    body = scenario("rigid-rotor").body
    assert body.inertias == pytest.approx((122.5, 2.859), rel=1e-3)
    assert body.polar_inertia == pytest.approx(0.613, rel=1e-3)
    assert body.criticals(1e7) == pytest.approx((404, 746), rel=1e-3)


@pytest.mark.parametrize(
    ("schedule", "blend", "peak_mm"),
    [
        ("none", [0.7, 1.35], 6.31),
        ("first-mode", [0.7, 1.35], 10.69),
        ("second-mode", [0.7, 1.35], 12.26),
        ("paper", [0.7, 1.35], 2.84),
        ("paper", [0.85, 1.35], 1.46),
    ],
)
def test_with_the_unbalance_known_each_schedule_gives_its_recomputed_peak(schedule, blend, peak_mm):
    record = simulate(
        scenario(
            "rigid-rotor", control__known=True, control__schedule=schedule, control__blend_s=blend
        )
    )
    assert record.peak == near(peak_mm / 1000, 0.005)
    assert record.uncontrolled_peak == near(6.31e-3, 0.002)
    assert record.events == ()


@pytest.mark.parametrize(("noise", "share"), [(1e-5, 0.01), (1e-3, 0.1)])
@pytest.mark.parametrize(("name", "y"), [("estimation", 0.05), ("rigid-rotor", -0.2)])
def test_the_estimates_survive_noise(name, y, noise, share):
    record = simulate(scenario(name, sensors__noise=noise, sensors__seed=1))
    estimate, truth = record.moments[-1].estimate, (1e7, 1e3, UNBALANCE, y * UNBALANCE)
    for found, true, deviation in zip(
        estimate.parameters.values, truth, estimate.deviations, strict=True
    ):
        assert found == near(true, share)
        assert abs(found - true) < 4 * deviation + 1e-3 * abs(true)


@pytest.mark.parametrize("seed", [0, 123456789])
def test_the_optimised_schedule_beats_the_papers_without_knowing_the_unbalance(seed):
    record = simulate(scenario("rigid-rotor", control__schedule="optimised", sensors__seed=seed))
    assert record.peak < 0.6 * 2.84e-3
    assert record.blend.predicted_peak == near(record.peak, 0.03)
    assert record.events == ()


def test_the_moves_give_the_same_peak_on_the_papers_own_equations():
    record = simulate(scenario("rigid-rotor", control__schedule="optimised", sensors__seed=5))
    moves = [(time, w.real / 0.5, w.imag / 0.5) for time, w in record.moves[0]]
    assert replayed_peak(moves) == near(record.peak, 1e-3)


def test_heavy_noise_makes_it_probe_for_longer_and_it_still_beats_the_papers_schedule():
    record = simulate(scenario("rigid-rotor", control__schedule="optimised", sensors__noise=1e-3))
    assert 0.5 < max(m.time for m in record.moments if m.doing == "probing") <= 0.65
    assert record.peak < 2.84e-3


def test_the_schedule_follows_the_estimates_on_another_rotor():
    """Softer bearings bring the criticals forward, where the paper's times are of no use."""
    other = {"rotor__stiffness": 5e6, "run_up__seconds": 1.5}
    paper, best = (
        simulate(scenario("rigid-rotor", control__schedule=name, **other))
        for name in ("paper", "optimised")
    )
    assert best.peak < 0.5 * min(paper.peak, best.uncontrolled_peak)
    assert best.blend.times[-1] < 746 * 0.5**0.5 / 500


def test_an_unbalance_in_the_balancers_plane_is_cancelled_in_both_modes():
    usual = scenario("rigid-rotor", control__schedule="optimised")
    record = simulate(replace(usual, truth=Parameters(1e7, 1e3, 0.03j, 0.2 * 0.03j)))
    assert record.peak < 0.1 * record.uncontrolled_peak


def test_a_disc_has_no_conical_critical_and_a_balancer_in_the_middle_keeps_to_the_first_law():
    disc = RigidBody.cylinder(0.1, 0.2, 7800, 0.0)
    assert disc.criticals(1e7)[1] == float("inf")
    assert Parameters(1e7, 1e3, 1j, 2).laws(disc) == (-1j, -1j)


def test_noise_that_hides_everything_leaves_the_rings_neutral():
    record = simulate(scenario("rigid-rotor", sensors__noise=0.2, run_up__seconds=1))
    assert codes(record) == ["no-estimate"]
    assert record.moves[0][-1][1] == 0


def test_no_controller_imports_the_scenario_that_holds_the_truth():
    paths = [*(ROOT / "core" / "active").glob("*.py"), ROOT / "hardware" / "balancer.py"]
    imported = {
        node.module
        for path in paths
        if path.stem != "__init__"
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom)
    }
    assert "rings" in imported
    assert not [name for name in imported if "scenario" in name or "simulator" in name]
