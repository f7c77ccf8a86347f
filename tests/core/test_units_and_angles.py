import math

import pytest

from heavyspot.core.angles import Conventions, Phase, Rotation, WeightAngles, angle_text, degrees_of
from heavyspot.core.signal import Transducer
from heavyspot.core.units import Quantity, Unit, figure, parse_unit
from support import at, near


@pytest.mark.parametrize(
    ("text", "si"),
    [
        ("G", 1e-3),
        ("oz", 0.0283495),
        ("g·mm", 1e-6),
        ("oz-in", 720.078e-6),
        ("µm", 1e-6),
        ("mils pk-pk", 12.7e-6),
        ("mm/s RMS", 1.41421e-3),
        ("ips", 0.0254),
        ("m/s²", 1.0),
        ("gn", 9.80665),
    ],
)
def test_a_unit_has_its_published_size(text, si):
    assert parse_unit(text).si == pytest.approx(si, rel=1e-5)


@pytest.mark.parametrize("text", ["gm", "°C", "rpm", "", "kg rms"])
def test_a_doubtful_unit_is_not_guessed(text):
    assert parse_unit(text) is None


def test_one_g_at_50_hz_is_31_mm_per_s_and_99_um_with_a_quarter_turn_of_lag_each():
    pickup = Transducer(100, Unit("gn"))
    assert pickup.motion(0.1, Quantity.VELOCITY, 3000) == near(at(31.216e-3, 90), 1e-4)
    assert pickup.motion(0.1, Quantity.DISPLACEMENT, 3000) == near(at(99.362e-6, 180), 1e-4)


def test_lead_and_with_rotation_mirror_the_default_angles():
    rules = Conventions(Phase.LEAD, WeightAngles.WITH)
    assert rules.of_readings.vector(2, 30) == near(at(2, -30), 1e-12)
    assert rules.of_weights.degrees(at(2, 30)) == pytest.approx(330)


@pytest.mark.parametrize(
    ("rotation", "side"), [(Rotation.CLOCKWISE, -1), (Rotation.ANTICLOCKWISE, 1)]
)
def test_a_quarter_turn_against_rotation_lies_on_the_side_that_is_rising(rotation, side):
    assert Conventions(rotation=rotation).to_end_view(at(1, 90)) == near(side, 1e-12)


def test_no_angle_shows_as_360():
    assert degrees_of(complex(1, -1e-17)) == 0
    assert angle_text(359.97) == "0.0"


@pytest.mark.parametrize(
    ("value", "text"),
    [(math.pi, "3.14"), (9.996, "10.0"), (1122.8, "1123"), (0.0012345, "0.00123")],
)
def test_a_figure_has_three_digits(value, text):
    assert figure(value) == text
