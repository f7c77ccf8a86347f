"""The jobs with which a user starts."""

from pathlib import Path

from ...core.balancing import Condition, Job, Plane, Sensor
from ...core.balancing.edits import put_limit
from ...core.units import Unit
from ...hardware.simulator import rotor, sampling
from ..files import Recording
from ..files.recorded_runs import sensors_of
from .theme import RESOURCES

EXAMPLE = Path(str(RESOURCES / "examples" / "ali_najem_four_planes.csv"))
_VELOCITY = Unit("mm/s")


def field_job() -> Job:
    return Job(
        planes=(Plane("Plane 1"), Plane("Plane 2")),
        sensors=(Sensor("Bearing 1", _VELOCITY, 0), Sensor("Bearing 2", _VELOCITY, 1)),
    )


def simulator_job(machine: int) -> Job:
    """Set up from the simulated fan's nameplate. Nothing of its unbalance or response is used."""
    job = Job(
        name=f"Simulated fan {machine}",
        planes=tuple(Plane(name, radius=rotor.RADIUS) for name in rotor.PLANES),
        sensors=tuple(
            Sensor(name, _VELOCITY, spot % sampling.CHANNELS, sampling.ACCELEROMETER)
            for spot, name in enumerate(rotor.SPOTS)
        ),
        conditions=(Condition("", rotor.SERVICE_RPM),),
        rotor_mass=rotor.ROTOR_MASS,
        simulated=machine,
    )
    return put_limit(job, job.points, 1.5 * _VELOCITY.si)


def recording_job(recording: Recording) -> Job:
    return Job(planes=(Plane("Plane 1"),), sensors=sensors_of(recording))
