from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from heavyspot.core.rotor import campbell, critical_speeds, influence, mode_shapes, modes_at
from heavyspot.core.rotor.criticals import crossing_modes
from heavyspot.core.rotor.modes import Whirl
from heavyspot.core.rotor.parts import Beam, Bearing, Disk, Material, Pedestal, Rotor, Segment
from support.finite_elements import Mesh
from support.rotors import STEEL, jeffcott, pinned, random_rotor

E, RHO = STEEL.youngs_modulus, STEEL.density


def roots_of(rotor, rpm, count=6):
    return np.array([mode.root for mode in modes_at(rotor, rpm, count).modes])


def pinned_whirls(length, diameter, spin, orders):
    """A pinned Rayleigh shaft: (1 + r) ω² ∓ 2 r Ω ω = EI k⁴ / ρA, with r = (k d / 4)²."""
    k = np.pi * np.arange(1, orders + 1) / length
    r = (k * diameter / 4) ** 2
    middle = np.sqrt((r * spin) ** 2 + (1 + r) * E / RHO * r * k**2)
    return np.sort(np.r_[middle - r * spin, middle + r * spin] / np.r_[1 + r, 1 + r])


@pytest.mark.parametrize(
    ("length", "diameter", "rpm", "count"),
    [(1.0, 0.05, 9000, 6), (1.0, 0.02, 0, 6), (1.0, 0.02, 0.5, 6), (40.0, 0.005, 300, 60)],
    ids=["spinning", "double roots", "very close pairs", "sixty modes of a very long shaft"],
)
def test_a_pinned_shaft_whirls_as_the_closed_form_says(length, diameter, rpm, count):
    modes = modes_at(pinned(length, diameter), rpm, count).modes
    expected = pinned_whirls(length, diameter, rpm * np.pi / 30, count // 2)
    assert [mode.root.imag for mode in modes] == pytest.approx(expected, rel=1e-6)
    assert [mode.whirl for mode in modes] == [Whirl.BACKWARD, Whirl.FORWARD] * (count // 2)


def test_a_pinned_timoshenko_shaft_has_the_closed_form_frequencies():
    shear, k = 6 * 1.3 / 8.8 * E / 2.6, np.pi * np.arange(1, 4) / 0.6
    r = (0.12 / 4) ** 2
    expected = [
        np.sqrt(
            np.roots([RHO * r / shear, -(1 + r * n**2 * (1 + E / shear)), E * r * n**4 / RHO]).min()
        )
        for n in k
    ]
    found = roots_of(pinned(0.6, 0.12, Beam.TIMOSHENKO), 0).imag
    assert found == pytest.approx(np.repeat(expected, 2), rel=1e-5)


def test_a_pinned_shafts_criticals_are_the_closed_forms():
    k = np.pi * np.arange(1, 4)
    r = (k * 0.05 / 4) ** 2
    expected = np.sort(np.sqrt(E / RHO * r * k**2 / np.array([1 + 3 * r, 1 - r])).ravel())
    found = critical_speeds(pinned(1.0, 0.05), 60000)
    assert [mode.rpm * np.pi / 30 for mode in found] == pytest.approx(expected, rel=1e-6)
    assert [mode.whirl for mode in found] == [Whirl.BACKWARD, Whirl.FORWARD] * 3


@pytest.mark.parametrize(("share", "count"), [(0.99999, 1), (1.00001, 2)])
def test_a_critical_just_beyond_the_range_is_left_out(share, count):
    r = (np.pi * 0.05 / 4) ** 2
    forward = np.sqrt(E / RHO * r * np.pi**2 / (1 - r)) * 30 / np.pi
    assert len(critical_speeds(pinned(1.0, 0.05), share * forward)) == count


def test_a_free_shaft_has_its_bending_modes_and_no_mode_at_zero():
    spectrum = modes_at(Rotor((Segment(10.0, 0.004),), STEEL, Beam.RAYLEIGH), 0)
    waves = [brentq(lambda x: np.cos(x) * np.cosh(x) - 1, n, n + 1) for n in (4, 7, 10.5)]
    expected = (np.repeat(waves, 2) / 10) ** 2 * 0.001 * np.sqrt(E / RHO)
    assert [mode.root.imag for mode in spectrum.modes] == pytest.approx(expected, rel=1e-5)
    assert spectrum.rigid == 8


def test_a_free_spinning_rotor_nutates_as_a_rigid_body():
    rotor = Rotor((Segment(0.1, 0.1),), STEEL, Beam.RAYLEIGH)
    polar, diametral = 0.05**2 / 2, 0.05**2 / 4 + 0.1**2 / 12
    assert modes_at(rotor, 600).modes[0].hz == pytest.approx(10 * polar / diametral, rel=1e-5)
    assert critical_speeds(rotor, 20000) == []


@pytest.mark.parametrize("springs", [1e-2, 1e3])
def test_very_soft_supports_give_the_rigid_bodys_modes(springs):
    bearings = (Bearing(0.0, springs, springs), Bearing(0.5, springs, springs))
    rotor = pinned(0.5, 0.1, bearings=bearings)
    bounce = np.sqrt(2 * springs / rotor.mass)
    rock = np.sqrt(2 * springs * 0.25**2 / (rotor.mass * (0.5**2 / 12 + 0.05**2 / 4)))
    assert roots_of(rotor, 0)[:4].imag == pytest.approx([bounce, bounce, rock, rock], rel=1e-4)


def test_cutting_a_shaft_into_slivers_changes_nothing():
    whole = replace(random_rotor(4), segments=(Segment(2.0, 0.04),))
    lengths = [1e-9, 0.3, 1e-7, *[0.001] * 200, 1e-11]
    cut = replace(whole, segments=tuple(Segment(n, 0.04) for n in [*lengths, 2 - sum(lengths)]))
    assert roots_of(cut, 4000) == pytest.approx(roots_of(whole, 4000), rel=1e-8)
    assert influence(cut, [9000]) == pytest.approx(influence(whole, [9000]), rel=1e-8)


@pytest.mark.parametrize("ratio", [0.05, 0.9, 0.98])
def test_a_heavily_damped_mode_is_found(ratio):
    natural = jeffcott()[1]
    rotor, _ = jeffcott(external_damping=2 * ratio * natural)
    for mode in modes_at(rotor, 1000, 2).modes:
        assert mode.root == pytest.approx(natural * (-ratio + 1j * np.sqrt(1 - ratio**2)), rel=1e-5)
        assert mode.log_decrement == pytest.approx(
            2 * np.pi * ratio / np.sqrt(1 - ratio**2), rel=1e-4
        )
    assert len(crossing_modes(rotor, 3000)) == 2
    assert len(critical_speeds(rotor, 3000)) == (2 if ratio < 0.7 else 0)


def test_an_overdamped_motion_is_listed_apart_from_the_modes():
    natural = jeffcott()[1]
    spectrum = modes_at(jeffcott(external_damping=2.5 * natural)[0], 0)
    assert spectrum.overdamped == pytest.approx(natural * np.array([-0.5, -0.5, -2, -2]), rel=1e-5)
    assert spectrum.modes[0].root.imag > 100 * natural


def test_internal_damping_turns_the_forward_mode_unstable_above_the_closed_form_speed():
    natural = jeffcott()[1]
    rotor, _ = jeffcott(internal_damping=2e-4, external_damping=1.0)
    threshold = natural * (1 + 1.0 / (2e-4 * natural**2)) * 30 / np.pi
    below, above = campbell(rotor, [0.99 * threshold, 1.01 * threshold], 2)
    assert [mode.whirl for mode in below.modes if mode.is_unstable] == []
    assert [mode.whirl for mode in above.modes if mode.is_unstable] == [Whirl.FORWARD]


def test_a_rigid_rotor_on_pedestals_bounces_as_two_masses():
    rotor = pinned(
        0.4,
        0.1,
        material=Material(1e17, 7850.0, 0.3),
        bearings=tuple(Bearing(z, 2e6, 2e6) for z in (0.0, 0.4)),
        pedestals=tuple(Pedestal(z, 8.0, 5e6, 5e6) for z in (0.0, 0.4)),
    )
    half = rotor.mass / 2
    found = roots_of(rotor, 0, 8).imag
    for square in np.roots([half * 8, -(half * 7e6 + 8 * 2e6), 2e6 * 5e6]):
        assert np.count_nonzero(np.abs(found / np.sqrt(square) - 1) < 1e-5) == 2


def test_spans_that_rigid_bearings_cut_off_from_each_other_each_keep_their_modes():
    clamps = [Bearing(z, 1e18, 1e18) for z in (0.0, 1e-3, 1.001, 1.002, 2.002, 2.003)]
    rotor = pinned(2.003, 0.004, bearings=tuple(clamps))
    clamped = 4.73004**2 * 0.001 * np.sqrt(E / RHO)
    assert roots_of(rotor, 0, 4).imag == pytest.approx([clamped] * 4, rel=3e-3)


def test_shapes_are_sines_that_whirl_the_way_that_they_are_said_to():
    rotor, z = pinned(1.0, 0.05), np.linspace(0, 1, 13)
    for rpm in (0, 6000):
        shapes = mode_shapes(rotor, modes_at(rotor, rpm).modes, z)
        for index, (x, y) in enumerate(shapes.transpose(0, 2, 1)):
            sine = np.sin((index // 2 + 1) * np.pi * z)
            assert x * np.sign(x[1].real) == pytest.approx(sine, abs=1e-4)
            assert y == pytest.approx(x * (-1j if index % 2 else 1j), abs=1e-4)


def test_a_disk_on_the_very_end_of_an_overhang_matches_finite_elements():
    bearings = (Bearing(0.0, 1e7, 1e7), Bearing(0.6, 1e7, 1e7))
    rotor = pinned(1.0, 0.04, bearings=bearings, disks=(Disk(1.0, 30.0, 0.5, 1.0),) * 2)
    mesh = Mesh(rotor, 12)
    found = critical_speeds(rotor, 12000)
    # Undamped and in step with the spin, the whirl is a plain eigenproblem in the speed.
    mass, _, stiffness = mesh.matrices(0)
    inverse = np.linalg.eigvals(np.linalg.solve(stiffness, mass - 1j * mesh.gyroscopic)).real
    expected = np.sort(inverse[inverse > 0] ** -0.5) * 30 / np.pi
    assert [mode.rpm for mode in found] == pytest.approx(expected[expected < 12000], rel=1e-4)


@pytest.mark.parametrize("seed", range(24))
def test_random_rotors_have_the_modes_of_finite_elements_and_no_others(seed):
    rotor, rpm = random_rotor(seed), (0, 3000, 9000)[seed % 3]
    roots = Mesh(rotor, 24).roots(rpm)
    slow = np.abs(roots.real) * rotor.material.internal_damping < 0.7
    roots = roots[slow & (roots.imag > 0) & (np.abs(roots.real) < 0.99 * np.abs(roots))]
    expected = np.sort(roots.imag)[:6]
    assert roots_of(rotor, rpm).imag == pytest.approx(expected, rel=1e-3)
