"""A run table's rows, read cell by cell and gathered into runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ...core.angles import Conventions, Phase
from ...core.balancing import Point, Run, Vibration
from ...core.balancing.job import RunKind
from ...core.errors import InputError
from .cells import LEFT_OUT, Numbers, Typed, reading_from, weight_from
from .grid import Grid, Row
from .run_table_header import Header, VectorColumn

_YES, _NO = {"yes", "y", "x", "true", "1"}, {"", "no", "n", "false", "0"}


@dataclass(frozen=True)
class Line:
    """One run in one condition."""

    place: str
    name: str
    condition: str
    weights: dict[str, complex]
    readings: dict[str, Vibration]
    """By sensor."""
    recording: str
    used: bool
    note: str
    signs: str

    @property
    def is_slow_roll(self) -> bool:
        return Run(self.name).kind is RunKind.SLOW_ROLL

    @property
    def has_readings(self) -> bool:
        return bool(self.readings or self.recording)


class RowReader:
    def __init__(
        self, grid: Grid, header: Header, rows: list[Row], conventions: Conventions
    ) -> None:
        self._grid, self._header, self._rows = grid, header, rows
        self._conventions = conventions
        columns = [
            i for c in header.vectors for i in (c.index, c.angle, c.radius_95) if i is not None
        ]
        self._numbers = Numbers.used_in(
            [row.cell(i) for row in rows for i in columns], grid.delimiter
        )

    def lines(self, keep_bare: bool) -> list[Line]:
        """The rows. One with only a name is a remark, unless `keep_bare` makes it a planned run."""
        lines: list[Line] = []
        for row in self._rows:
            if (
                sum(map(bool, row.cells)) == 1
                and row.cells[0]
                and not keep_bare
                and self._is_remark(row)
            ):
                continue
            line = self._line(row)
            if not line.name:
                line = self._unnamed(line, lines)
            lines.append(line)
        return lines

    def _is_remark(self, row: Row) -> bool:
        try:
            return self._header.roles.get("run") == 0 or not self._numbers.vector(row.cells[0])
        except InputError:
            return True

    def _line(self, row: Row) -> Line:
        header, place = self._header, self._grid.place(row)
        if any(row.cells[len(header.row.cells) :]):
            raise InputError(
                f"{place}: it has {len(row.cells)} cells and the header has "
                f"{len(header.row.cells)}. With decimal commas, separate the cells by semicolons."
            )
        name = row.cell(header.roles.get("run"))
        place = f"{place} ({name})" if name else place
        weights, readings = {}, {}
        for column in header.planes:
            with self._at(place, column.index):
                typed = self._typed(row, column)
                if weight := weight_from(typed, column.unit, self._conventions.of_weights):
                    weights[column.name] = weight
        rpm = self._positive(row, place, header.roles.get("speed"))
        for column in header.sensors:
            radius = self._positive(row, place, column.radius_95)
            with self._at(place, column.index):
                if reading := self._reading(row, column):
                    radius = radius and radius * column.unit.si
                    readings[column.name] = replace(
                        reading, radius_95=radius, rpm=rpm or None, samples=row.cell(column.samples)
                    )
        flag = row.cell(header.roles.get("left_out")).lower()
        if flag not in _YES | _NO:
            raise InputError(f'{place}: Left out is "{flag}". Write yes, or leave it empty.')
        condition, recording, note = (
            row.cell(header.roles.get(r)) for r in ("condition", "recording", "note")
        )
        return Line(
            place,
            name,
            condition,
            weights,
            readings,
            recording,
            flag in _NO,
            note,
            row.cell(header.roles.get("signs")),
        )

    def _reading(self, row: Row, column: VectorColumn) -> Vibration | None:
        cells = list(row.cells)
        left_out = row.cell(column.index).lower().endswith(LEFT_OUT)
        if left_out:
            cells[column.index] = cells[column.index][: -len(LEFT_OUT)]
        rules = (
            replace(self._conventions, phase=Phase.LEAD) if column.says_lead else self._conventions
        )
        reading = reading_from(
            self._typed(Row(row.number, cells), column), column.unit, rules.of_readings
        )
        return reading and replace(reading, used=not left_out)

    def _typed(self, row: Row, column: VectorColumn) -> Typed | None:
        typed = self._numbers.vector(row.cell(column.index))
        if not (angle := row.cell(column.angle)) or angle in ("-", "—"):
            return typed
        degrees = self._numbers.degrees(angle) * column.angle_scale
        if typed is None and degrees == 0 and column.unit.quantity.is_weight:
            return None
        if typed is None or typed.degrees is not None:
            fault = "no amplitude" if typed is None else "an angle of its own"
            raise InputError(f'the angle column holds "{angle}", but this cell has {fault}.')
        return typed._replace(degrees=degrees)

    def _positive(self, row: Row, place: str, index: int | None) -> float | None:
        if index is None or not (cell := row.cell(index)):
            return None
        with self._at(place, index):
            value = self._numbers.number(cell[:-3] if cell.lower().endswith("rpm") else cell)
            if value < 0:
                raise InputError(f"{cell} is negative.")
        return value

    def _unnamed(self, line: Line, earlier: list[Line]) -> Line:
        """A row with no name goes on with the run above, in another condition."""
        above = [other for other in earlier if other.name == earlier[-1].name]
        if not above or any(other.condition == line.condition for other in above):
            return replace(line, name=f"Run {len({other.name for other in earlier}) + 1}")
        if above[-1].weights and not line.weights:
            raise InputError(
                f"{line.place}: the row has no run and no weight, so it may be {above[-1].name} "
                "or a run with the weights off. Repeat the run's name and weights in every row."
            )
        return replace(line, name=above[-1].name)

    @contextmanager
    def _at(self, place: str, index: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise error.at(f'{place}, column "{self._header.row.cells[index]}"') from None


def gather_runs(lines: list[Line]) -> tuple[Run, ...]:
    """Lines that share a name and weights are one run; a condition seen again starts a repeat."""
    groups: list[list[Line]] = []
    measured: list[int] = []
    for line in lines:
        fitting = [index for index, group in enumerate(groups) if _continues(group, line)]
        if not fitting:
            groups.append([])
        index = fitting[0] if fitting and fitting[-1] != len(groups) - 1 else len(groups) - 1
        groups[index].append(line)
        if line.has_readings and Run(line.name).kind is RunKind.MEASURED:
            measured.append(index)
    # The trim counts from the table's last row, wherever that run's first row stands.
    if measured and measured[0] != measured[-1] < max(measured):
        groups.insert(max(measured), groups.pop(measured[-1]))
    return tuple(
        Run(
            group[0].name,
            group[0].weights,
            {Point(line.condition, s): v for line in group for s, v in line.readings.items()},
            group[0].used,
            " ".join(dict.fromkeys(line.note for line in group if line.note)),
            group[0].signs,
        )
        for group in groups
    )


def _continues(group: list[Line], line: Line) -> bool:
    first = group[0]
    return (first.name.casefold(), first.weights, first.used) == (
        line.name.casefold(),
        line.weights,
        line.used,
    ) and all(other.condition != line.condition for other in group)
