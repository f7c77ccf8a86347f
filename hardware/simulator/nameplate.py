"""What anyone at a simulated machine may know of it."""

from dataclasses import dataclass

from . import rotor


@dataclass(frozen=True)
class Nameplate:
    kind: str = "fan"
    planes: tuple[str, ...] = rotor.PLANES
    radii: tuple[float, ...] = (rotor.RADIUS, rotor.RADIUS)
    spots: tuple[str, ...] = rotor.SPOTS
    """Where a pickup can be put."""
    rotor_mass: float = rotor.ROTOR_MASS
    service_rpm: float = rotor.SERVICE_RPM
    slowest_rpm: float = 120.0
    fastest_rpm: float = 3600.0
