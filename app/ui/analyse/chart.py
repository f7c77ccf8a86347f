"""A view's content as plain numbers: it is drawn, read by the cursors and exported."""

from dataclasses import dataclass, field

import numpy as np

from ....core.arrays import Reals


@dataclass(frozen=True)
class Curve:
    name: str
    x: Reals
    y: Reals
    series: int | None = 0
    """None is a quiet grey."""
    values: dict[str, Reals] = field(default_factory=dict)
    """What a cursor reads and an export holds, where that is not just x and y."""
    is_guide: bool = False


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Pane:
    y_label: str
    curves: tuple[Curve, ...]
    marks: tuple[Mark, ...] = ()
    from_zero: bool = False


@dataclass(frozen=True)
class Chart:
    x_label: str = ""
    panes: tuple[Pane, ...] = ()
    shape: str = "lines"
    """`lines`; `square`, with equal scales; or `polar`, where x + jy is a vibration vector."""
    x_range: tuple[float, float] | None = None
    missing: str = ""
    """Why there is nothing to show."""

    def columns(self, pane: Pane, curve: Curve) -> dict[str, Reals]:
        return curve.values or {self.x_label: curve.x, pane.y_label: curve.y}

    def rows(self) -> list[list[str | float]]:
        """Every curve of the first pane that holds data, with all that a cursor would read."""
        curves = [(pane, c) for pane in self.panes[:1] for c in pane.curves if not c.is_guide]
        headings = list(dict.fromkeys(name for each in curves for name in self.columns(*each)))
        rows: list[list[str | float]] = [["Curve", *headings]]
        for pane, curve in curves:
            columns = self.columns(pane, curve)
            table = np.column_stack(
                [columns.get(name, np.full(curve.x.size, np.nan)) for name in headings]
            )
            rows += [
                [curve.name, *(float(f"{v:.7g}") if v == v else "" for v in line)] for line in table
            ]
        return rows
