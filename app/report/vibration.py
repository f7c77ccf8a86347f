"""The report's vibration before and after, and its residual unbalance."""

import math
from collections.abc import Sequence

from ...core.balancing import Job
from ...core.balancing.tolerance import permissible_unbalances
from ...core.errors import InputError
from ..phrases import unbalance_unit
from .document import (
    UNCERTAINTY,
    Amount,
    Arrow,
    Block,
    Cell,
    Mark,
    Paragraph,
    Plots,
    Polar,
    Section,
    Table,
    Tone,
)
from .findings import Findings, Level
from .verdict import mark_of

_MOST_TOGETHER, _MOST_ROWS = 6, 8
"""More points than the first are plotted by condition, if that makes no more rows than the last."""


def vibration_sections(findings: Findings) -> list[Section]:
    if not (levels := findings.levels):
        return []
    blocks: list[Block] = [levels_table(findings, levels), *polar_plots(findings, levels)]
    return [Section("Vibration", blocks, "Vibration")]


def levels_table(findings: Findings, levels: Sequence[Level], remark: str = "") -> Table:
    job, measured = findings.job, findings.acceptance is not None
    sense = job.conventions.of_readings if findings.has_phase else None
    rows: list[list[Cell]] = []
    for level in levels:
        unit, before, after, limit = (
            job.unit_at(level.point),
            level.before,
            level.after,
            level.limit,
        )
        rows.append(
            [
                Amount(level.number + 1, digits=None),
                level.point.label,
                *("" if v is None else Amount.vector(v, unit, sense) for v in (before, after)),
                Amount.of(level.radius_95, unit, 2) if level.radius_95 else "",
                _reduction(before, after) if measured else "",
                Amount.of(limit, unit, None) if limit else "",
                "" if limit is None or after is None else _against(abs(after) <= limit, measured),
            ]
        )
    sources = [] if findings.initial is None else [f"Before: {job.runs[findings.initial].name}."]
    sources += [f"After: {findings.last_run}."] * measured
    what = (
        f"At running speed (1X), with {sense.caption}." if sense else "Amplitudes, with no phase."
    )
    after = "After" if measured else "Predicted"
    return Table(
        ["No.", "Point", "Before", after, UNCERTAINTY, "Reduction", "Limit", "Result"],
        rows,
        " ".join([what, *sources, remark]).strip(),
        keys=2,
    ).without_empty_columns()


def polar_plots(findings: Findings, levels: Sequence[Level]) -> list[Plots]:
    groups = _groups(findings.job, levels)
    rows = [_before_and_after(findings, group, name) for name, group in groups]
    words = ["Each ring is one point's amplitude."] * (not findings.has_phase)
    words += ["Numbers are those of the table."] * (not all(_are_named(g) for _, g in groups))
    words += [
        "A dashed circle is a limit, and a red ring marks a point beyond it."
        if findings.has_phase
        else "A dashed circle is a limit."
    ] * any(level.limit for level in levels)
    if any(level.radius_95 for level in levels):
        words.append("A faint disc is an uncertainty.")
    return [Plots(row, " ".join(words) if row is rows[-1] else "") for row in rows]


def tolerance_sections(findings: Findings) -> list[Section]:
    job, judged = findings.job, findings.acceptance
    if job.tolerance is None:
        return []
    title = f"Residual unbalance against {job.tolerance.name}"
    rows: list[list[Cell]]
    if judged and judged.planes:
        rows = [
            [
                each.plane,
                Amount.of(each.residual, unit),
                Amount.of(each.radius_95, unit, 2),
                Amount.of(each.permissible, unit),
                Mark(f"{each.verdict.value}, in doubt", Tone.WARNING)
                if judged.in_doubt
                else mark_of(each.verdict),
            ]
            for each, unit in zip(judged.planes, map(unbalance_unit, job.planes), strict=True)
        ]
        caption = (
            f"Inferred from the vibration in {findings.last_run}. A plane passes if its residual "
            "plus its uncertainty is permissible."
        )
        headings = ["Plane", "Residual", UNCERTAINTY, "Permissible", "Result"]
        return [Section(title, [Table(headings, rows, caption)])]
    try:
        allowed = zip(job.planes, permissible_unbalances(job), strict=True)
    except InputError as error:
        return [Section(title, [Paragraph(f"Not judged. {error.sentence}")])]
    rows = [
        [p.name, Amount.of(most, unbalance_unit(p)), Mark("not judged", Tone.WARNING)]
        for p, most in allowed
    ]
    return [Section(title, [Table(["Plane", "Permissible", "Result"], rows)])]


def _reduction(before: complex | None, after: complex | None) -> Cell:
    """Rounded down, so that it is never 100 % while something is left."""
    if not before or after is None:
        return ""
    return Amount(math.floor(round(100 * (1 - abs(after) / abs(before)), 9)), "%", digits=None)


def _against(within: bool, measured: bool) -> Mark:
    if measured:
        return Mark("pass", Tone.GOOD) if within else Mark("over", Tone.BAD)
    return Mark("expected within", Tone.PLAIN) if within else Mark("expected over", Tone.WARNING)


def _groups(job: Job, levels: Sequence[Level]) -> list[tuple[str, list[Level]]]:
    """The points that share a plot, which are always of one quantity, and their condition."""

    def split(by_condition: bool) -> list[tuple[str, list[Level]]]:
        groups: dict[tuple[str, object], list[Level]] = {}
        for level in levels:
            key = level.point.condition * by_condition, job.unit_at(level.point).quantity
            groups.setdefault(key, []).append(level)
        return [(name, group) for (name, _), group in groups.items()]

    apart = split(by_condition=True)
    return apart if len(levels) > _MOST_TOGETHER and len(apart) <= _MOST_ROWS else split(False)


def _are_named(levels: Sequence[Level]) -> bool:
    return len(levels) <= 4 and all(len(level.point.label) <= 12 for level in levels)


def _before_and_after(findings: Findings, levels: Sequence[Level], condition: str) -> list[Polar]:
    """Both at one scale, and "after" again where that leaves it too small to read."""
    job, named = findings.job, _are_named(levels)
    unit = job.unit_at(levels[0].point)
    sense = job.conventions.of_readings if findings.has_phase else None

    def arrows(after: bool) -> list[Arrow]:
        return [
            Arrow(
                level.number,
                level.point.label if named else f"#{level.number + 1}",
                vector / unit.si,
                after * (level.radius_95 or 0) / unit.si,
                (level.limit or math.inf) / unit.si,
            )
            for level in levels
            if (vector := level.after if after else level.before) is not None
        ]

    def reach(arrows: list[Arrow]) -> float:
        sizes = (size for a in arrows for size in (abs(a.vector) + a.radius_95, a.limit))
        return float(max((size for size in sizes if size < math.inf), default=0))

    before, after = arrows(after=False), arrows(after=True)
    title = "After" if findings.acceptance else "Predicted"
    whole = max(reach(before), *(abs(arrow.vector) for arrow in after), 0)
    views = [("Before", before, whole), (title, after, whole)]
    views += [(f"{title}, enlarged", after, reach(after))] * (0 < reach(after) < whole / 2.5)
    return [
        Polar(
            f"{words}: {condition}" if condition else words,
            job.conventions,
            sense,
            unit.label,
            most,
            shown,
        )
        for words, shown, most in views
        if shown
    ]
