"""A machine's visits over the years, as series that can be plotted and tabled."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from ...core.angles import Sense
from ...core.balancing import Job, Point
from ...core.balancing.prediction import vibration_in
from ...core.balancing.stored import StoredCoefficients
from ...core.units import Quantity, Unit
from .catalogue import Entry, first_and_last
from .jobs import load_job
from .library import Library
from .machines import Machine, jobs_on, stored_coefficients
from .records import Dossier

AS_FOUND, AS_LEFT = "as found", "as left"


@dataclass(frozen=True)
class Visit:
    entry: Entry
    job: Job
    dossier: Dossier
    coefficients: StoredCoefficients | None


@dataclass(frozen=True)
class Series:
    """One quantity, by the position of each visit that has it, in the latest visit's unit."""

    name: str
    unit: str
    values: dict[int, complex]
    sense: Sense | None
    """How its angles count; None if it has none."""
    stage: str = ""


def visits_to(library: Library, machine: Machine, entry: Entry) -> list[Visit]:
    """Oldest first. A job that names no machine is a history of its own."""
    entries = jobs_on(library, machine) if machine.name else []
    visits = []
    for each in entries if entry in entries else [entry]:
        stored = load_job(library, each.uid, photos=each == entry)
        visits.append(
            Visit(each, stored.job, stored.dossier, stored_coefficients(library, each.uid))
        )
    return visits


def vibration_series(visits: list[Visit]) -> list[Series]:
    gathered, name_of = _Gathered(), _namer(visits)
    for index, job in _latest_first(visits):
        sense = job.conventions.of_readings if job.tachometer.fitted else None
        for stage, run in zip((AS_FOUND, AS_LEFT), first_and_last(job), strict=True):
            for point, vector in ({} if run is None else vibration_in(job, run)).items():
                gathered.add(index, name_of(point), vector, sense, job.unit_at(point), stage=stage)
    return gathered.series


def weight_series(visits: list[Visit]) -> list[Series]:
    """What each visit left on the rotor, as its last check run had it."""
    gathered = _Gathered()
    for index, job in _latest_first(visits):
        if (last := first_and_last(job)[1]) is not None:
            added = job.weights_of(job.runs[last]) - job.weights_as_found()
            for plane, weight in zip(job.planes, added.tolist(), strict=True):
                gathered.add(index, plane.name, weight, job.conventions.of_weights, plane.unit)
    return gathered.series


def coefficient_series(visits: list[Visit]) -> list[Series]:
    gathered, name_of = _Gathered(), _namer(visits)
    for index, job in _latest_first(visits):
        stored = visits[index].coefficients
        for point, row in (stored.values if stored else {}).items():
            for plane, (value, _) in zip(job.planes, row, strict=True):
                name = f"{plane.name} → {name_of(point)}"
                gathered.add(
                    index, name, value, job.conventions.of_readings, job.unit_at(point), plane.unit
                )
    return gathered.series


def return_visit(visit: Visit, sister: bool, today: date) -> tuple[Job, Dossier]:
    """A new job, set up as that one was, on the same machine or on a sister yet to be named."""
    job, dossier = visit.job, visit.dossier
    speeds = visit.coefficients.setup.conditions if visit.coefficients else job.conditions
    # Which weights are on the rotor now is for the user to say, not for last year's job.
    planes = tuple(
        replace(plane, fitting=replace(plane.fitting, existing=())) for plane in job.planes
    )
    name = "" if sister else f"Trim of {dossier.machine}"
    return (
        replace(job, name=name, runs=(), planes=planes, conditions=speeds),
        Dossier(
            "" if sister else dossier.machine, dossier.site, dossier.customer, dossier.design, today
        ),
    )


def _namer(visits: list[Visit]) -> Callable[[Point], str]:
    """A condition is named only where there is another to tell it from."""
    conditions = {each.name for visit in visits for each in visit.job.conditions}
    return lambda point: point.label if len(conditions) > 1 else point.sensor


def _latest_first(visits: list[Visit]) -> list[tuple[int, Job]]:
    return [(index, visit.job) for index, visit in enumerate(visits)][::-1]


class _Gathered:
    def __init__(self) -> None:
        self._found: dict[
            tuple[str, str, Quantity, Quantity | None, bool], tuple[float, Series]
        ] = {}

    @property
    def series(self) -> list[Series]:
        order = list(dict.fromkeys(key[0] for key in self._found))
        found = sorted(self._found.items(), key=lambda item: (order.index(item[0][0]), item[0][1]))
        return [series for _, (_, series) in found]

    def add(
        self,
        visit: int,
        name: str,
        value: complex,
        sense: Sense | None,
        unit: Unit,
        per: Unit | None = None,
        stage: str = "",
    ) -> None:
        key = name.casefold(), stage, unit.quantity, per and per.quantity, sense is None
        text, size = (
            (f"{unit.label} per {per.label}", unit.si / per.si) if per else (unit.label, unit.si)
        )
        size, series = self._found.setdefault(key, (size, Series(name, text, {}, sense, stage)))
        series.values[visit] = value / size
