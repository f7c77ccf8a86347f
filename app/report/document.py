"""What a report says, whatever its format. Text is plain, and numbers stay numbers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from ...core.angles import Conventions, Sense, angle_text
from ...core.units import Unit, figure

SIMULATED = "SIMULATED DATA: no real machine was measured"
UNCERTAINTY = "Uncertainty (95\N{NO-BREAK SPACE}%)"
PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
"""Width and height in mm."""
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


class Tone(Enum):
    """The colour of its text, and of the ground behind it."""

    GOOD = ("#13814f", "#e7f5ee")
    WARNING = ("#965900", "#fdf3e0")
    BAD = ("#c62f25", "#fcebe9")
    PLAIN = ("#0b6fc9", "#eaf3fc")

    @property
    def ink(self) -> str:
        return self.value[0]

    @property
    def wash(self) -> str:
        return self.value[1]


INK, MUTED, RULE, SHADE = "#18222d", "#556372", "#d3dae2", "#f1f4f8"


def printable(text: str) -> str:
    """With a space for each control character, which one format or another could not hold."""
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n"))


@dataclass(frozen=True)
class Amount:
    """A number in its `unit`; with `degrees`, a vector."""

    value: float
    unit: str = ""
    degrees: float | None = None
    digits: int | None = 3
    """Significant figures shown. None is for what the user stated, and shows it as stated."""
    remark: str = ""

    @staticmethod
    def of(si_value: float, unit: Unit, digits: int | None = 3) -> "Amount":
        return Amount(float(si_value / unit.si), unit.label, digits=digits)

    @staticmethod
    def vector(si_value: complex, unit: Unit, sense: Sense | None) -> "Amount":
        """With no `sense`, only its size is known."""
        degrees = sense.degrees(si_value) if sense and si_value else None
        return Amount(float(abs(si_value) / unit.si), unit.label, degrees)

    @property
    def number(self) -> str:
        if self.digits is None:
            return f"{float(f'{self.value:.6g}'):.12g}"
        return figure(self.value, self.digits)

    @property
    def size(self) -> str:
        return f"{self.number} {self.unit}".strip()

    @property
    def angle(self) -> str:
        return "" if self.degrees is None else f"{angle_text(self.degrees)}°"

    def __str__(self) -> str:
        words = f"{self.size} at {self.angle}" if self.angle else self.size
        return f"{words} ({self.remark})" if self.remark else words


@dataclass(frozen=True)
class Mark:
    """A word of judgement."""

    text: str
    tone: Tone

    def __str__(self) -> str:
        return self.text


Cell = str | Amount | Mark


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    keys: int = 1
    """How many columns name a row. They are repeated where a wide table is split."""

    @cached_property
    def ranged_right(self) -> set[int]:
        """The columns of figures and verdicts."""
        columns = range(self.keys, len(self.headings))
        return {i for i in columns if any(not isinstance(row[i], str) for row in self.rows)}

    def without_empty_columns(self) -> "Table":
        kept = [i for i in range(len(self.headings)) if any(row[i] != "" for row in self.rows)]
        return Table(
            [self.headings[i] for i in kept],
            [[row[i] for i in kept] for row in self.rows],
            self.caption,
            sum(i < self.keys for i in kept),
        )


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[str, Cell]]
    columns: int = 2

    @staticmethod
    def given(*pairs: tuple[str, Cell | None], columns: int = 2) -> "Facts":
        """Without those that are empty."""
        return Facts([(name, value) for name, value in pairs if value], columns)


@dataclass(frozen=True)
class Paragraph:
    text: str
    small: bool = False


@dataclass(frozen=True)
class Callout:
    tone: Tone
    headline: str
    text: str


@dataclass(frozen=True)
class Arrow:
    """One vector of a polar plot, in the plot's unit. A limit of inf is none."""

    series: int
    name: str
    vector: complex
    radius_95: float
    limit: float


@dataclass(frozen=True, eq=False)
class Polar:
    title: str
    conventions: Conventions
    sense: Sense | None
    """None where there is no phase: each amplitude is then a ring."""
    unit: str
    reach: float
    """The largest size that must be in view."""
    arrows: Sequence[Arrow]


@dataclass(frozen=True, eq=False)
class RotorEnd:
    title: str
    conventions: Conventions
    series: int
    weights: Sequence[tuple[complex, str]]
    """Each with its label."""
    positions_deg: Sequence[float] = ()
    blocked: frozenset[int] = frozenset()
    removing: bool = False


Plot = Polar | RotorEnd


@dataclass(frozen=True)
class Plots:
    plots: Sequence[Plot]
    caption: str = ""


@dataclass(frozen=True)
class Bitmap:
    content: bytes
    kind: str
    """png or jpeg."""
    width: int
    height: int

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        scale = min(width / self.width, height / self.height)
        return self.width * scale, self.height * scale


@dataclass(frozen=True)
class Photos:
    photos: Sequence[tuple[Bitmap, str]]
    """Each with its caption."""


@dataclass(frozen=True)
class Signatures:
    lines: Sequence[tuple[str, str]]
    """In what role each signs, and their name if it is known."""


Block = Table | Facts | Paragraph | Callout | Plots | Photos | Signatures


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    sheet: str = "Summary"
    """Where a workbook has it."""


@dataclass(frozen=True)
class Letterhead:
    """What stays the same from one report to the next."""

    company: str = ""
    address: str = ""
    signer: str = ""
    logo: Bitmap | None = None
    paper: str = "a4"


@dataclass(frozen=True)
class Document:
    title: str
    subject: str
    letterhead: Letterhead
    sections: Sequence[Section]
    simulated: bool = False
    one_page: bool = False

    @property
    def name(self) -> str:
        return " ".join(printable(f"{self.title}: {self.subject}").split()).rstrip(":")

    @property
    def plots(self) -> Iterator[Plot]:
        for section in self.sections:
            for block in section.blocks:
                yield from block.plots if isinstance(block, Plots) else ()
