"""What each column of a run table holds."""

import math
import re
from dataclasses import dataclass, field

from ...core.errors import InputError
from ...core.units import Unit, parse_unit
from .grid import Grid, Row, split_heading

_ROLES = {
    "run": r"runs?( ?(name|no\.?|number|#))?",
    "condition": r"conditions?",
    "recording": r"recordings?",
    "left_out": r"left out",
    "speed": r"(speed|rpm)( ?[\[(](rpm|1/min|r/min)[\])])?",
    "signs": r"signs",
    "note": r"notes?|comments?|remarks?",
}
_DEGREES = {"deg": 1.0, "degree": 1.0, "degrees": 1.0, "°": 1.0, "º": 1.0, "rad": 180 / math.pi}
_ANGLE_WORDS = re.compile(
    r"(?:^|[\s,_-]+)(?:phase[ _]?(?:lag|lead|angle)?|angle|lag|lead|deg|ph\.?)$", re.I
)
_SIZE_WORDS = re.compile(r"[\s,_-]+(?:amplitude|ampl?\.?|magnitude|mag\.?|mass|weight)$", re.I)
RADIUS_SUFFIX, SAMPLES_SUFFIX = " radius_95", " samples"


@dataclass
class VectorColumn:
    """A plane's or a sensor's column, with those that go with it."""

    name: str
    unit: Unit
    index: int
    angle: int | None = None
    angle_scale: float = 1.0
    says_lead: bool = False
    radius_95: int | None = None
    samples: int | None = None


@dataclass
class Header:
    row: Row
    roles: dict[str, int] = field(default_factory=dict)
    vectors: list[VectorColumn] = field(default_factory=list)
    unknown: list[int] = field(default_factory=list)

    @property
    def planes(self) -> list[VectorColumn]:
        return [column for column in self.vectors if column.unit.quantity.is_weight]

    @property
    def sensors(self) -> list[VectorColumn]:
        return [column for column in self.vectors if not column.unit.quantity.is_weight]


def find_header(grids: list[Grid]) -> tuple[Grid, int] | None:
    """The grid that looks most like a run table, and the position of its header row."""
    best, most = None, 1
    for grid in grids:
        for position, row in enumerate(grid.rows[:2000]):
            cells = _with_units_below(grid, position) or row.cells
            score = sum(bool(_role(cell) or parse_unit(split_heading(cell)[1])) for cell in cells)
            # Of a workbook's sheets, the first that will do is the one that the user left open.
            if score > most and not (best and grid.sheet and best[0] is not grid):
                best, most = (grid, position), score
    return best


def read_header(grid: Grid, position: int) -> tuple[Header, list[Row]]:
    """The header, and the rows under it."""
    row = grid.rows[position]
    joined = _with_units_below(grid, position)
    header = Header(Row(row.number, joined or row.cells))
    others = []
    for index, heading in enumerate(header.row.cells):
        name, unit_text = split_heading(heading)
        if role := _role(heading):
            if header.roles.setdefault(role, index) != index and role != "note":
                raise InputError(f'{grid.place(row)}: there are two "{heading}" columns. Keep one.')
        elif unit := parse_unit(unit_text):
            header.vectors.append(VectorColumn(name or f"Column {index + 1}", unit, index))
        else:
            others.append(index)
    header.unknown = [index for index in others if not _attach(header, index, grid)]
    if "run" not in header.roles and 0 in header.unknown:
        header.roles["run"] = header.unknown.pop(0)
    for columns in (header.planes, header.sensors):
        names = [column.name.casefold() for column in columns]
        if twice := next((c.name for c in columns if names.count(c.name.casefold()) > 1), None):
            raise InputError(f'{grid.place(row)}: two columns are called "{twice}". Rename one.')
    body = grid.rows[position + (2 if joined else 1) :]
    return header, [below for below in body if below.cells != row.cells]


def _role(heading: str) -> str | None:
    bare = heading.lstrip("# ").rstrip(":")
    return next((role for role, name in _ROLES.items() if re.fullmatch(name, bare, re.I)), None)


def _with_units_below(grid: Grid, position: int) -> list[str] | None:
    """The headings with their units, where those stand in a row of their own."""
    if position + 1 == len(grid.rows):
        return None
    names, units = grid.rows[position : position + 2]
    bare = [cell.strip("[]() ") for cell in units.cells]
    known = [bool(parse_unit(u)) or u.lower() in {*_DEGREES, "rpm"} for u in bare if u.strip("-")]
    if not (known and all(known)):
        return None
    return [
        f"{names.cell(index)} [{unit}]" if unit.strip("-") else names.cell(index)
        for index, unit in enumerate(bare + [""] * (len(names.cells) - len(bare)))
    ]


def _attach(header: Header, index: int, grid: Grid) -> bool:
    """Join an angle or scatter column to the column that it belongs to."""
    heading = header.row.cells[index]
    for column in header.sensors:
        if heading == column.name + RADIUS_SUFFIX:
            column.radius_95 = index
        elif heading == column.name + SAMPLES_SUFFIX:
            column.samples = index
        if index in (column.radius_95, column.samples):
            return True
    name, unit_text = split_heading(heading)
    if unit_text.lower() not in _DEGREES and (unit_text or not _ANGLE_WORDS.search(name)):
        return False
    stem = _ANGLE_WORDS.sub("", name).casefold()
    free = [column for column in header.vectors if column.angle is None]
    named = [c for c in free if stem in (c.name.casefold(), _SIZE_WORDS.sub("", c.name).casefold())]
    owners = sorted(named, key=lambda c: c.index != index - 1) or [
        c for c in free if c.index == index - 1
    ]
    if not owners:
        raise InputError(
            f'{grid.place(header.row)}: the angles under "{heading}" belong to no column. Put '
            "them just right of their amplitudes, whose heading needs a unit, like [mm/s]."
        )
    column = owners[0]
    column.angle, column.angle_scale = index, _DEGREES.get(unit_text.lower(), 1.0)
    column.says_lead = bool(re.search(r"\blead$", name, re.I))
    if column.name.casefold() != stem:
        column.name = _SIZE_WORDS.sub("", column.name)
    return True
