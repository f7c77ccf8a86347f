import pytest

from heavyspot.core.balancing import Job, Plane, Run, Sensor
from heavyspot.core.balancing.edits import with_measurement
from heavyspot.core.balancing.procedure import stations
from heavyspot.core.balancing.signs import runout_share, with_signs
from heavyspot.core.signal import Tachometer, measure
from heavyspot.core.signal.block import joined
from heavyspot.core.signal.survey import survey
from heavyspot.core.units import Unit
from heavyspot.hardware.simulator import Fault, Simulator
from heavyspot.hardware.simulator.sampling import ACCELEROMETER
from support import job_of

JOB = Job(
    (Plane("P"),), tuple(Sensor(str(k), Unit("mm/s"), k % 2, ACCELEROMETER) for k in range(4))
)


def signs_of(seed, fault):
    machine, run, volts = Simulator(seed, float("inf"), fault), Run("Initial"), [Unit("V")] * 2
    machine.start()
    for station, blocks in zip(stations(JOB), (200, 60), strict=True):
        for channel, point in enumerate(station):
            machine.move_pickup(channel, int(point.sensor))
        samples = joined([machine.read() for _ in range(blocks)])
        steady, channels = (
            samples.part(samples.time.size - 9900),
            dict(zip(station, (0, 1), strict=True)),
        )
        reading = measure(steady.time, steady.channels, steady.tach)
        run = with_measurement(JOB, run, reading, channels, volts)
        run = with_signs(JOB, run, reading, survey(steady, samples, Tachometer()), channels, volts)
    return run.signs


@pytest.mark.parametrize("seed", range(1, 21))
def test_a_sound_machine_shows_no_signs_even_at_its_quiet_points(seed):
    assert signs_of(seed, Fault.NONE) == ""


@pytest.mark.parametrize("seed", range(1, 6))
def test_misalignment_is_noted_once_with_what_balancing_can_do(seed):
    signs = signs_of(seed, Fault.MISALIGNMENT)
    assert (
        signs.count("point to"),
        signs.count("misalignment"),
        signs.count("Balancing can lower"),
    ) == (1, 1, 1)


def test_a_large_slow_roll_is_measured_against_the_initial_run():
    table = "Run,P [g],S [um]\nSlow roll,,{}@0\nInitial,,50@90"
    assert [runout_share(job_of(table.format(size))) for size in (5, 20)] == [
        None,
        pytest.approx(0.4),
    ]
