"""Run-ups as numbers for a spreadsheet."""

from collections.abc import Sequence
from pathlib import Path

from ...core.active.samples import RPM
from ...core.angles import degrees_of
from ...hardware.simulator.active.run import Record
from ..files.disk import write_bytes
from ..files.grid import as_text, as_workbook
from .words import vibration_unit


def write_runs(path: Path, records: Sequence[tuple[str, Record]]) -> None:
    """Every moment of each named run, as CSV or, by the ending, xlsx."""
    most = max(len(record.scenario.balancers) for _, record in records)
    rows: list[list[str | float]] = [
        ["Run", "Time [s]", "Speed [rpm]", "Vibration", "Without control", "Unit", "State"]
    ]
    for number in range(1, most + 1):
        rows[0] += [f"Ring {number}A [deg]", f"Ring {number}B [deg]"]
        rows[0] += [f"Balancer {number} [g*mm]", f"Balancer {number} [deg]"]
    for name, record in records:
        scenario, unit = record.scenario, vibration_unit(record.scenario)
        for moment in record.moments:
            figures = [moment.time, RPM * scenario.run_up.speed(moment.time)]
            figures += [moment.peak / unit.si, moment.uncontrolled_peak / unit.si]
            for rings, positions in zip(scenario.balancers, moment.positions, strict=True):
                given = rings.unbalance(positions)
                figures += [*rings.degrees(positions), abs(given) * 1e6, degrees_of(given)]
            short = [float(f"{value:.6g}") for value in figures]
            rows.append([name, *short[:4], unit.name, moment.doing, *short[4:]])
    is_book = path.suffix.lower() == ".xlsx"
    write_bytes(
        path, as_workbook(rows, "Runs") if is_book else as_text(rows, ",").encode("utf-8-sig")
    )
