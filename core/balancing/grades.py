"""Permissible residual unbalance, after ISO 21940-11 and API's 4W/N. No conformity is claimed."""

from dataclasses import dataclass

from ..units import rad_per_s

GRADES = {
    0.4: "gyroscopes, precision spindles",
    1.0: "grinder drives",
    2.5: "turbines, compressors, large motors",
    6.3: "fans, pumps, general machinery",
    16.0: "crushers, farm machinery",
    40.0: "car wheels, drive shafts",
    100.0: "whole piston engines",
    250.0: "crank drives, rigidly mounted",
    630.0: "crank drives, elastically mounted",
    1600.0: "slow marine diesels, balanced",
    4000.0: "slow marine diesels, unbalanced",
}
_API_FACTOR = 6350e-6
"""4 oz·in for each lb and rpm, as kg·m for each kg and rpm."""


@dataclass(frozen=True)
class Tolerance:
    """Lengths are in m. With no `span`, the centre of mass is taken to lie midway."""

    grade: float | None = 6.3
    """G, in mm/s. None is API's 4W/N."""
    service_rpm: float | None = None
    """The highest speed in service, if it is not the job's."""
    span: float | None = None
    mass_centre: float | None = None
    """From the bearing beside the first plane towards the other; outside them if overhung."""
    plane_gap: float | None = None
    """Between the two correction planes. It matters only if they lie outside the bearings."""

    @property
    def name(self) -> str:
        return "API 4W/N" if self.grade is None else f"G {self.grade:g}"

    def permissible(self, mass: float, rpm: float) -> float:
        """For the whole rotor, in kg·m."""
        rpm = self.service_rpm or rpm
        return (
            _API_FACTOR * mass / rpm
            if self.grade is None
            else mass * self.grade / 1000 / rad_per_s(rpm)
        )

    def shares(self, planes: int) -> list[float]:
        """Each plane's part of the whole. More than two planes share it evenly."""
        if planes != 2:
            return [1 / planes] * planes
        along = self.mass_centre / self.span if self.span and self.mass_centre is not None else 0.5
        loads = [abs(1 - along), abs(along)]
        if self.grade is not None:
            most = 0.7 if 0 <= along <= 1 else 1.3
            loads = [min(max(load, 0.3), most) for load in loads]
        outboard = self.span / self.plane_gap if self.span and self.plane_gap else 1.0
        return [load * min(1.0, outboard) for load in loads]
