"""One run's readings, to be looked at, typed, pasted or left out."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ....core.angles import angle_text
from ....core.balancing import Job, Point, Run, Vibration
from ....core.balancing.edits import with_reading
from ....core.errors import InputError, counted
from ....core.units import figure
from ...files.cells import Numbers, Typed, reading_from
from ...files.pasted_readings import parse_readings
from ..fields import plain
from ..plots.marks import series_icon
from ..table import Cell, Table

AMPLITUDE, PHASE, _RADIUS, _SPEED, _INITIAL, USE = 1, 3, 4, 5, 6, 7
EditRun = Callable[[str, Callable[[Run], Run]], object]


class ReadingsTable(Table):
    def __init__(self, edit_run: EditRun) -> None:
        super().__init__("Readings", text_columns=(0, 2))
        self._edit_run = edit_run
        self._job: Job
        self.edited.connect(self._typed)
        self.toggled.connect(self._used)

    def show_run(self, job: Job, run: Run, initial: Run | None, waiting: Sequence[Point]) -> None:
        """`waiting` are the points that the next capture reads."""
        self._job = job
        phase = job.conventions.of_readings.caption.capitalize()
        headings = [
            "Point",
            "Amplitude",
            "",
            phase,
            "95 % radius",
            "Speed",
            "Initial",
            "Use",
        ]
        rows = [
            self._row(series, point, run, initial, point in waiting)
            for series, point in enumerate(job.points)
        ]
        self.fill(headings, rows, [0, 84, 78, 84, 88, 82, 128, 42])
        phased = job.tachometer.fitted or any(
            v.has_phase and v.vector for v in run.readings.values()
        )
        self.setColumnHidden(PHASE, not phased)
        measured = any(reading.radius_95 is not None for reading in run.readings.values())
        self.setColumnHidden(_RADIUS, not (measured or waiting))
        self.setColumnHidden(
            _SPEED, not (waiting or any(reading.rpm for reading in run.readings.values()))
        )
        self.setColumnHidden(_INITIAL, initial is None)

    def start_typing(self) -> None:
        rows = range(len(self._job.points))
        index = self.model().index(
            next((r for r in rows if not self.cell(r, AMPLITUDE).edit), 0), AMPLITUDE
        )
        self.setFocus()
        self.setCurrentIndex(index)
        self.edit(index)

    def paste(self, text: str) -> None:
        """From the current row down; from the top if the values would not fit there."""

        def pasted(run: Run) -> Run:
            values, points = parse_readings(text), self._job.points
            if len(values) > len(points):
                raise InputError(
                    f"The clipboard holds {counted(len(values), 'reading')}, and the run has "
                    f"{counted(len(points), 'point')}. Copy one run's readings alone."
                )
            first = max(0, self.currentIndex().row())
            for point, value in zip(
                points[first if first + len(values) <= len(points) else 0 :], values, strict=False
            ):
                phases = value and value.degrees is None and self.currentIndex().column() == PHASE
                run = (
                    self._with_phase(run, point, value.size)
                    if value and phases
                    else self._with(run, point, value)
                )
            return run

        self._edit_run("Paste readings", pasted)

    def _row(
        self, series: int, point: Point, run: Run, initial: Run | None, is_next: bool
    ) -> list[Cell]:
        unit, sense = self._job.unit_at(point), self._job.conventions.of_readings
        name = Cell(point.label, icon=series_icon(series))
        earlier = Cell()
        if initial and (before := initial.readings.get(point)):
            angle = f" at {angle_text(sense.degrees(before.vector), 0)}°" * before.has_phase
            earlier = Cell(figure(abs(before.vector) / unit.si) + angle, colour="muted")
        if (reading := run.readings.get(point)) is None:
            blank = Cell(
                "next" if is_next else "",
                "",
                "faint",
                hint="Type an amplitude, or amplitude@degrees",
            )
            return [
                name,
                blank,
                Cell(unit.label, colour="muted"),
                Cell("", ""),
                Cell(),
                Cell(),
                earlier,
                Cell(),
            ]
        size, degrees, struck = (
            abs(reading.vector) / unit.si,
            sense.degrees(reading.vector),
            not reading.used,
        )
        over = bool(abs(reading.vector) > self._job.limits.get(point, float("inf")))
        return [
            name,
            Cell(figure(size), plain(size), struck=struck, hint="Over its limit" * over),
            Cell(unit.label, colour="muted"),
            Cell(f"{angle_text(degrees)}°", plain(degrees), struck=struck)
            if reading.has_phase
            else Cell("", ""),
            Cell(
                "typed" if reading.radius_95 is None else figure(reading.radius_95 / unit.si, 2),
                colour="muted",
            ),
            Cell(f"{reading.rpm:.0f} rpm" if reading.rpm else "", colour="muted"),
            earlier,
            Cell(checked=reading.used, hint="Untick to leave this reading out of the answer"),
        ]

    def _typed(self, row: int, column: int, text: str) -> None:
        point = self._job.points[row]

        def typed(run: Run) -> Run:
            try:
                if column == PHASE:
                    return self._with_phase(run, point, Numbers().degrees(text) if text else None)
                return self._with(run, point, Numbers().vector(text))
            except InputError as error:
                raise error.at(f"{run.name}, {point.label}") from None

        self._edit_run("Type reading", typed)

    def _with(self, run: Run, point: Point, value: Typed | None) -> Run:
        sense, old = self._job.conventions.of_readings, run.readings.get(point)
        if value and value.degrees is None and old and old.has_phase and old.vector:
            value = value._replace(degrees=sense.degrees(old.vector))
        return with_reading(run, point, reading_from(value, self._job.unit_at(point), sense))

    def _with_phase(self, run: Run, point: Point, degrees: float | None) -> Run:
        if (old := run.readings.get(point)) is None:
            raise InputError("there is no amplitude yet. Type that first.")
        vector = self._job.conventions.of_readings.vector(abs(old.vector), degrees or 0)
        return with_reading(
            run, point, Vibration(vector, rpm=old.rpm, has_phase=degrees is not None)
        )

    def _used(self, row: int, column: int, used: bool) -> None:
        point = self._job.points[row]
        self._edit_run(
            "Use reading" if used else "Leave out reading",
            lambda run: with_reading(run, point, replace(run.readings[point], used=used)),
        )
