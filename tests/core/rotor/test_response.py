from dataclasses import replace

import numpy as np
import pytest

from heavyspot.core.rotor import influence, response
from heavyspot.core.rotor.parts import Bow, Direction, Eccentricity, Probe, Unbalance
from support import at
from support.finite_elements import Mesh
from support.rotors import STEEL, jeffcott, pinned, random_rotor

SHARES = np.array([0.01, 0.5, 0.99, 1.2, 4.0])


def test_a_jeffcott_rotor_lags_its_unbalance_as_the_textbooks_say():
    natural = jeffcott()[1]
    rotor, _ = jeffcott(external_damping=0.1 * natural)
    found = influence(rotor, SHARES * natural * 30 / np.pi)[:, :, 0]
    expected = SHARES**2 / 10 / (1 - SHARES**2 - 0.1j * SHARES)
    assert found[:, 0] == pytest.approx(expected, rel=1e-5)
    assert found[:, 1] == pytest.approx(expected * 1j, rel=1e-5)


def test_a_bowed_jeffcott_rotor_follows_the_closed_form():
    bow, unbalance = Bow(0.0, 1.0, 1e-4, 40.0), Unbalance(0.5, 5e-4, 160.0)
    rotor, natural = jeffcott(internal_damping=1e-3, bows=(bow,), unbalances=(unbalance,))
    expected = (at(1e-4, 40) + at(5e-5, 160) * SHARES**2) / (1 - SHARES**2)
    assert response(rotor, SHARES * natural * 30 / np.pi)[:, 0] == pytest.approx(expected, rel=1e-5)
    assert response(rotor, [0])[0, 0] == pytest.approx(at(1e-4, 40))


def test_an_evenly_eccentric_shaft_follows_the_closed_form():
    spread, middle = Eccentricity(0.0, 10.0, 1e-4, 30.0), Probe("x", 5.0, Direction.X)
    rotor = pinned(10.0, 0.004, eccentricities=(spread,), sensors=(middle,))
    waves = np.array([1.0, 2.5, 4.0, 20.0])
    rpm = (waves / 10) ** 2 * 0.001 * np.sqrt(STEEL.youngs_modulus / STEEL.density) * 30 / np.pi
    expected = at(1e-4, 30) * (0.5 / np.cos(waves / 2) + 0.5 / np.cosh(waves / 2) - 1)
    assert response(rotor, rpm)[:, 0] == pytest.approx(expected, rel=1e-4)


def test_a_mark_that_is_ahead_at_the_pulse_shortens_the_lag():
    rotor, _ = jeffcott(unbalances=(Unbalance(0.5, 1e-4, 0.0),), mark_deg=90.0)
    assert np.angle(response(rotor, [100])[0], deg=True) == pytest.approx([-90, 0], abs=1e-6)


@pytest.mark.parametrize("seed", range(24))
def test_random_rotors_respond_as_finite_elements_do(seed):
    rotor = random_rotor(seed)
    nothing = {"unbalances": (), "eccentricities": (), "bows": ()}
    for cause in nothing:
        alone = replace(rotor, **{**nothing, cause: getattr(rotor, cause)})
        expected = Mesh(alone, 30).response(2345)
        assert response(alone, [2345])[0] == pytest.approx(
            expected, abs=1e-3 * np.abs(expected).max()
        )


def test_many_speeds_at_once_give_what_each_gives_alone():
    rotor, rpm = random_rotor(3), np.linspace(0, 60000, 1300)
    together = influence(rotor, rpm)
    assert not together[0].any()
    for index in (1, 599, 600, 1299):
        assert together[index] == pytest.approx(influence(rotor, [rpm[index]])[0], rel=1e-7)
