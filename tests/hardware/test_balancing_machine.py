from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from heavyspot.core.angles import degrees_of
from heavyspot.core.production.calibration import Gauge
from heavyspot.core.production.key import Key
from heavyspot.core.production.machine import Bearings, Encoder, Spin
from heavyspot.core.production.position import ShaftWatch, still_to_turn
from heavyspot.core.production.rotor_type import Dimensions, Indexing
from heavyspot.core.production.routine import calibrating, calibration_from, indexing, tooling_from
from heavyspot.core.signal import Edge, measure
from heavyspot.core.signal.block import joined
from heavyspot.hardware import SourceError
from heavyspot.hardware.simulator.balancing_machine import SimulatedBalancingMachine
from heavyspot.hardware.supports import Supports
from support import at, near
from support.shop import ARMATURE, G_MM

OVERHUNG = replace(ARMATURE, mass=6.0, rpm=1200.0, dimensions=Dimensions(0.38, 0.1, -0.18))


class Bay:
    """A simulated machine, read with no threads."""

    def __init__(self, bearings, **settings):
        self.simulator = SimulatedBalancingMachine(bearings, speed=np.inf)
        self.machine = replace(self.simulator.settings, **settings)
        self.source = Supports(self.simulator, self.machine)
        self.info, self.watch = self.source.open(), ShaftWatch(self.machine.encoder)

    def run(self, seconds):
        block = joined([self.source.read() for _ in range(round(20 * seconds))])
        for each in self.source.shaft_blocks():
            self.watch.add(each)
        return block

    def spin(self, rotor, part=1, added=(0, 0), turn_deg=0.0):
        self.simulator.load(rotor, part, np.array(added), turn_deg)
        self.simulator.start()
        block = self.run(3.6).part(-4000)
        assert self.watch.spinning(block.tach, Edge.RISING, 1.0)
        self.simulator.stop()
        while not self.simulator.is_stopped:
            self.run(0.1)
        reading = measure(block.time, block.channels, block.tach, delays=self.info.delays)
        return Spin(tuple(reading.vectors), tuple(reading.radius_95), reading.rpm)

    def complete(self, routine, rotor):
        while not routine.is_complete:
            setup = routine.setup
            added = [
                setup.weight * p.radius * (i == setup.plane) for i, p in enumerate(rotor.planes)
            ]
            routine = routine.with_spin(
                self.spin(rotor, 1, added, setup.turn_deg), self.machine, rotor
            )
        return routine, self.machine, rotor, 0.0

    def calibrated(self, rotor):
        calibration = calibration_from(*self.complete(calibrating(self.machine, rotor), rotor))
        return Gauge(self.machine, rotor, calibration)

    def error(self, gauge):
        """The worse plane's, for another part, as a share of the larger unbalance."""
        found, _ = gauge.read(self.spin(gauge.rotor, part=2))
        true = self.simulator.true_unbalances()
        return np.abs(found - true).max() / np.abs(true).max()


def test_hard_supports_feel_the_centrifugal_force():
    bay = Bay(Bearings.HARD)
    spin = bay.spin(ARMATURE)
    force = bay.simulator.true_unbalances().sum() * (spin.rpm * np.pi / 30) ** 2
    assert sum(spin.vectors) / 0.1 == near(force, 0.04)


def test_a_hard_bearing_calibration_serves_an_overhung_rotor_within_its_stated_radius():
    bay = Bay(Bearings.HARD)
    gauge = bay.calibrated(ARMATURE)
    assert bay.error(gauge) < 0.03
    # Planes that are close together and far outside the supports magnify every error.
    found, radii = replace(gauge, rotor=OVERHUNG).read(bay.spin(OVERHUNG, part=2))
    true = bay.simulator.true_unbalances()
    assert np.all(np.abs(found - true) < np.minimum(radii, 0.1 * np.abs(true).max()))


def test_a_soft_bearing_calibration_serves_its_own_rotor_only():
    bay = Bay(Bearings.SOFT)
    gauge = bay.calibrated(ARMATURE)
    assert bay.error(gauge) < 0.03
    assert bay.error(replace(gauge, rotor=replace(OVERHUNG, rpm=900.0))) > 0.3


@pytest.mark.parametrize("index", [Indexing(), Indexing(120), Indexing(120, mark_on_part=True)])
def test_indexing_takes_out_eccentric_tooling_and_the_key_is_allowed_for(index):
    key = Key(width=0.006, height=0.006, length=0.03, shaft_diameter=0.02, offset=-0.05)
    bay, rotor = Bay(Bearings.HARD), replace(ARMATURE, indexing=index, key=key)
    gauge = bay.calibrated(rotor)
    tooling = tooling_from(*bay.complete(indexing(rotor), rotor))
    assert bay.error(gauge) > 0.15
    assert bay.error(replace(gauge, tooling=tooling)) < 0.03


@pytest.mark.parametrize("channels", [(2, 3), (3, 2)], ids=["A leads", "B leads"])
def test_the_encoder_guides_the_heavy_spot_to_the_tool(channels):
    encoder = Encoder(channels, 90, tool_deg=40.0)
    bay, spot = Bay(Bearings.HARD, encoder=encoder), at(300 * G_MM, 110)
    assert bay.watch.angle_deg is None
    bay.spin(ARMATURE)
    assert not bay.watch.is_at_rest
    bay.run(1.6)
    assert bay.watch.is_at_rest
    bay.simulator.turn_by_hand(-400)
    bay.run(2)
    bay.simulator.turn_by_hand(still_to_turn(spot, bay.watch.angle_deg, encoder))
    bay.run(1)
    assert still_to_turn(spot, bay.watch.angle_deg, encoder) == approx(0, abs=1.1)
    # The mark lies ahead of the spot, so turning back by both angles just finds the pickup.
    seen = []
    for step in (-degrees_of(spot) - 40 + 4, -8):
        bay.simulator.turn_by_hand(step)
        seen.append(bool(bay.run(1).tach[-1] > 2))
    assert seen == [True, False]


def test_noise_that_passes_for_pulses_does_not_keep_the_shaft_from_resting():
    bay = Bay(Bearings.HARD)
    bay.spin(ARMATURE)
    assert not bay.watch.spinning(bay.run(0.2).tach, Edge.RISING, 0.0)
    bay.run(1.6)
    assert bay.watch.is_at_rest


def test_an_encoder_with_the_wrong_number_of_lines_gives_no_angle():
    bay = Bay(Bearings.HARD, encoder=Encoder((2, 3), 100))
    bay.spin(ARMATURE)
    assert bay.watch.angle_deg is None


def test_a_channel_that_the_source_lacks_is_refused():
    with pytest.raises(SourceError, match=r"channel 6, and .* has only 4"):
        Bay(Bearings.SOFT, channels=(0, 5))
