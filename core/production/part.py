"""One part's readings, its verdict and what to do to it; and a batch's tally."""

from dataclasses import dataclass
from enum import Enum

from ..balancing.metal import Placement, place
from ..balancing.tolerance import PlaneVerdict, Verdict, overall
from ..errors import InputError, listed
from .residual import ResidualCheck
from .rotor_type import RotorType

LONGEST_SERIAL = 80
_LARGE_MISS = 0.1


class Outcome(Enum):
    OPEN = "open"
    PASS = "pass"
    FAIL = "fail"


@dataclass(frozen=True)
class Measurement:
    """Each plane's unbalance, which is its heavy spot, in kg·m."""

    unbalances: tuple[complex, ...]
    radius_95: tuple[float, ...]
    rpm: float
    when: float
    """In seconds since 1970."""
    after_correction: bool = False


@dataclass(frozen=True)
class Part:
    rotor: RotorType
    """As it stood when the part was measured: a later edit of the type changes no result."""
    number: int = 1
    """Its place in the batch."""
    serial: str = ""
    measurements: tuple[Measurement, ...] = ()
    outcome: Outcome = Outcome.OPEN
    checks: tuple[ResidualCheck, ...] = ()
    operator: str = ""
    machine: str = ""
    """Its name at the time."""
    calibrated: float | None = None
    """When the calibration behind the last measurement was made, in seconds since 1970."""

    def __post_init__(self) -> None:
        if len(self.serial) > LONGEST_SERIAL:
            raise InputError(
                f"A serial number has at most {LONGEST_SERIAL} characters, and this has "
                f"{len(self.serial)}. Check that the right code was scanned."
            )

    @property
    def name(self) -> str:
        return self.serial or f"No. {self.number}"

    @property
    def is_finished(self) -> bool:
        return self.outcome is not Outcome.OPEN

    @property
    def corrections(self) -> int:
        return sum(measurement.after_correction for measurement in self.measurements)

    def verdicts(self, index: int = -1) -> list[PlaneVerdict]:
        last, rotor = self.measurements[index], self.rotor
        return [
            PlaneVerdict(plane.name, abs(unbalance), radius, permissible)
            for plane, unbalance, radius, permissible in zip(
                rotor.planes, last.unbalances, last.radius_95, rotor.permissible, strict=True
            )
        ]

    @property
    def is_within_tolerance(self) -> bool:
        """With its uncertainty added: a part that is too close to call is corrected further."""
        return overall(self.verdicts()) is Verdict.PASS

    def share_of_limit(self, index: int = -1) -> float:
        """That of the worse plane, in one of the measurements."""
        return max(judged.residual / judged.permissible for judged in self.verdicts(index))

    @property
    def fails_its_check(self) -> bool:
        pairs = zip(self.checks, self.rotor.permissible, strict=False)
        return any(check.repeats and abs(check.residual) > limit for check, limit in pairs)

    def check_doubts(self) -> list[str]:
        """Whatever casts doubt on its residual check, or on the machine."""
        found = []
        for plane, check in zip(self.rotor.planes, self.checks, strict=False):
            if not check.repeats:
                found.append(
                    f"The residual check of {plane.name} does not count: its last reading is "
                    f"{100 * check.drift:.0f} % from its first. Look for something loose, and "
                    "repeat it."
                )
            elif not check.reads_true:
                found.append(
                    f"The machine showed {100 * check.scale:.0f} % of the trial weight in "
                    f"{plane.name}. Check the weight, the radius and a, b, c, or calibrate again."
                )
        return found

    def placements(self, index: int = -1) -> list[Placement | None]:
        """The metal that a measurement calls for.

        A plane within tolerance is left alone, unless the other is too close to call: what is left
        in one plane adds to the doubt in the other.
        """
        rotor = self.rotor
        every = rotor.static_couple or overall(self.verdicts(index)) is Verdict.TOO_CLOSE
        return [
            None
            if verdict.verdict is Verdict.PASS and not every
            else place(plane.as_plane(rotor.unit), -unbalance / plane.radius, plane.removing)
            for plane, unbalance, verdict in zip(
                rotor.planes, self.measurements[index].unbalances, self.verdicts(index), strict=True
            )
        ]

    def doubts(self) -> list[str]:
        """Why another correction may not help."""
        last, found = self.measurements[-1], []
        verdicts, planes = self.verdicts(), self.rotor.planes
        if blind := [v.plane for v in verdicts if v.radius_95 >= v.permissible > v.residual]:
            found.append(
                f"The reading in {listed(blind)} scatters by more than the tolerance. Balance at "
                "a higher speed, or use more gain."
            )
        for index, placement in enumerate(self.placements()):
            name, unbalance, limit = (
                planes[index].name,
                last.unbalances[index],
                verdicts[index].permissible,
            )
            if placement is None:
                continue
            if abs(unbalance + placement.achieved * planes[index].radius) > max(
                limit, _LARGE_MISS * abs(unbalance)
            ):
                found.append(
                    f"{name} cannot take all of its correction: the positions, sizes or depth "
                    "allowed fall short."
                )
            if last.after_correction and (
                slip := _slip(self.measurements[-2].unbalances[index], unbalance, limit)
            ):
                found.append(f"{name} {slip}")
        return found


def _slip(before: complex, after: complex, limit: float) -> str:
    if abs(before) <= limit:
        return ""
    if abs(after - before) < 0.15 * abs(before):
        return "has not changed. Was it corrected?"
    if abs(after - 2 * before) < 0.4 * abs(before):
        return "has doubled: the correction went on the opposite side."
    if abs(after) > abs(before):
        return "got worse. Check the plane, and which way the angles count."
    return ""


def static_and_couple(first: complex, second: complex) -> tuple[complex, complex]:
    """The first plane has their sum, and the second their difference."""
    return (first + second) / 2, (first - second) / 2


@dataclass(frozen=True)
class Tally:
    passed: int = 0
    failed: int = 0
    first_time: int = 0
    """Those that passed with no more than one correction."""

    @property
    def finished(self) -> int:
        return self.passed + self.failed

    @property
    def passed_share(self) -> float | None:
        """The yield."""
        return self.passed / self.finished if self.finished else None

    def counting(self, part: Part | None, times: int = 1) -> "Tally":
        """With the part counted in; with `times` of -1, out again."""
        if part is None:
            return self
        passed = part.outcome is Outcome.PASS
        return Tally(
            self.passed + times * passed,
            self.failed + times * (part.outcome is Outcome.FAIL),
            self.first_time + times * (passed and part.corrections <= 1),
        )
