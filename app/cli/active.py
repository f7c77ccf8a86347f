"""heavyspot active: a simulated run-up with an active balancer."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ...core.active.adaptive import Schedule
from ...core.active.placement import Layout
from ...core.active.samples import RPM
from ...core.active.scenario import RigidScenario, SpindleScenario
from ...core.errors import InputError, listed
from ...core.units import Unit
from ...hardware.simulator.active.run import Record, simulate
from ...hardware.simulator.active.studies import Check, check_stability, gains_for, rank_places
from ..active import words
from ..active.export import write_runs
from ..files.active.scenario import BUILT_IN, ScenarioFile, built_in_scenario, read_scenario
from ..files.active.table import write_table
from .options import Amounts, json_option
from .output import print_json, print_table, print_warnings

_SETTINGS = {
    "seconds": ("run_up", "seconds"),
    "noise": ("sensors", "noise"),
    "seed": ("sensors", "seed"),
    "schedule": ("control", "schedule"),
    "blend": ("control", "blend_s"),
    "known": ("control", "known"),
    "gain": ("control", "gain"),
    "table_error": ("table", "phase_error_deg"),
}
_RIGID_ONLY = ("schedule", "blend", "known")
_SPINDLE_ONLY = ("gain", "table", "table_error", "save_table", "stability", "rank_places")
_FILE, _NUMBER = click.Path(path_type=Path), Amounts(single=True)


@click.command(short_help="Balance actively during a simulated run-up.")
@click.argument("scenario")
@click.option("--seconds", metavar="N", type=_NUMBER, help="How long the run-up lasts.")
@click.option(
    "--noise",
    metavar="METRES",
    type=_NUMBER,
    help="Standard deviation of each sample; in m/s² on a spindle.",
)
@click.option("--seed", metavar="N", type=click.IntRange(0), help="Seed of the noise.")
@click.option(
    "--schedule",
    type=click.Choice([each.value for each in Schedule], case_sensitive=False),
    help="Rigid rotor: how the two modes' laws are blended.",
)
@click.option(
    "--blend",
    metavar="START,END",
    type=Amounts(),
    help="Rigid rotor: other times, in seconds, for the paper's schedule.",
)
@click.option(
    "--known", is_flag=True, default=None, help="Rigid rotor: hand the controller the true values."
)
@click.option("--gain", metavar="N", type=_NUMBER, help="Spindle: the share of each correction.")
@click.option("--table", metavar="FILE", type=_FILE, help="Spindle: control with a stored table.")
@click.option(
    "--table-error", metavar="DEGREES", type=float, help="Spindle: turn the table's phases."
)
@click.option("--save-table", metavar="FILE", type=_FILE, help="Spindle: store the measured table.")
@click.option(
    "--stability", is_flag=True, default=None, help="Spindle: check the criterion by simulation."
)
@click.option(
    "--rank-places", is_flag=True, default=None, help="Spindle: rank sensor and balancer places."
)
@click.option("-o", "--output", metavar="FILE", type=_FILE, help="Write the run as CSV or xlsx.")
@click.option("--print-scenario", is_flag=True, help="Print the scenario as TOML, and do not run.")
@json_option
def active(scenario: str, as_json: bool, **flags: Any) -> None:  # noqa: ANN401
    """Simulate a run-up with and without an active balancer.

    SCENARIO is rigid-rotor, estimation, spindle, two-balancers, or a TOML file.
    """
    file = _with_flags(_opened(scenario), flags)
    if flags["print_scenario"]:
        if as_json:
            print_json({"scenario": file.text}, [])
        else:
            click.echo(file.text, nl=False)
        return
    checks = layouts = None
    try:
        if isinstance(file.scenario, SpindleScenario) and flags["rank_places"]:
            layouts = rank_places(file.scenario)
        record = simulate(file.scenario)
        if isinstance(file.scenario, SpindleScenario) and record.tables and flags["stability"]:
            checks = check_stability(file.scenario, record.tables, gains_for(file.scenario))
    except InputError as error:
        raise error.at(scenario) from None
    if record.tables and flags["save_table"]:
        write_table(flags["save_table"], record.tables.measured)
    if output := flags["output"]:
        write_runs(output, [(record.scenario.name, record)])
    notices = [event.notice for event in record.events]
    if as_json:
        print_json(_answer(record, checks, layouts), notices)
    else:
        _print(record, checks, layouts)
        print_warnings(notices)


def _opened(name: str) -> ScenarioFile:
    if name in BUILT_IN:
        return built_in_scenario(name)
    if Path(name).suffix or Path(name).exists():
        return read_scenario(Path(name))
    raise InputError(
        f"{name}: there is no such scenario. Choose {listed([*BUILT_IN, 'a TOML file'], 'or')}."
    )


def _with_flags(file: ScenarioFile, flags: dict[str, Any]) -> ScenarioFile:
    is_rigid = isinstance(file.scenario, RigidScenario)
    if flags["blend"] is not None:
        if flags["schedule"] not in (None, "paper"):
            raise InputError("--blend: it sets the paper's schedule. Leave out --schedule.")
        flags = flags | {"schedule": "paper"}
    for name, value in flags.items():
        try:
            if value is not None and name in (_SPINDLE_ONLY if is_rigid else _RIGID_ONLY):
                raise InputError(f"it is only for a {'spindle' if is_rigid else 'rigid rotor'}.")
            if value is not None and name == "table":
                file = file.with_table(value)
            elif value is not None and name in _SETTINGS:
                file = file.with_setting(*_SETTINGS[name], value)
        except InputError as error:
            raise error.at(f"--{name.replace('_', '-')}") from None
    return file


def _answer(
    record: Record, checks: Sequence[Check] | None, layouts: Sequence[Layout] | None
) -> dict[str, object]:
    scenario = record.scenario
    unit = Unit("m" if isinstance(scenario, RigidScenario) else "gn")
    answer: dict[str, object] = {
        "scenario": scenario.name,
        "peak": record.peak / unit.si,
        "uncontrolled_peak": record.uncontrolled_peak / unit.si,
        "unit": unit.name,
        "reduction": record.reduction,
    }
    if isinstance(scenario, RigidScenario):
        mass, blend = scenario.balancer_mass, record.blend
        answer["estimates"] = _estimates(scenario, record)
        answer["blend"] = blend and {"times_s": blend.times, "shares": blend.shares}
        moves = [[time, w.real / mass, w.imag / mass] for time, w in record.moves[0]]
    else:
        answer["balancers"] = scenario.balancer_places
        moves = [
            [time, *(part * 1e6 for w in given for part in (w.real, w.imag))]
            for time, given in record.joint_moves()
        ]
    if checks is not None:
        answer["stability"] = [
            {
                "gain": c.gain,
                "rpm": RPM * c.speed,
                "criterion": c.criterion,
                "corrected": c.corrected,
                "simulated": c.simulated,
            }
            for c in checks
        ]
    if layouts is not None:
        answer["layouts"] = [{**vars(layout), "score": layout.score} for layout in layouts]
    return answer | {"moves": moves}


def _estimates(scenario: RigidScenario, record: Record) -> dict[str, object] | None:
    if (estimate := record.moments[-1].estimate) is None:
        return None
    columns = (
        words.ESTIMATED,
        ("N/m", "N*s/m", "kg*m", "kg*m2"),
        estimate.parameters.values,
        estimate.deviations,
        words.estimate_errors(scenario, estimate),
    )
    return {
        name.lower(): {
            "value": [value.real, value.imag] if isinstance(value, complex) else value,
            "unit": unit,
            "deviation": deviation,
            "error": error,
        }
        for name, unit, value, deviation, error in zip(*columns, strict=True)
    }


def _print(
    record: Record, checks: Sequence[Check] | None, layouts: Sequence[Layout] | None
) -> None:
    scenario, (peak, uncontrolled) = record.scenario, words.peak_words(record)
    speeds = f"{RPM * scenario.run_up.start:.0f} to {RPM * scenario.run_up.end:.0f} rpm"
    rows = [
        ["Peak with control", peak],
        ["Peak without", uncontrolled],
        ["Reduction", words.percent(record.reduction)],
        ["Positions taken", str(sum(len(moves) - 1 for moves in record.moves))],
    ]
    rows += [["Schedule", words.blend_words(record.blend)]] if record.blend else []
    print_table(
        f"{scenario.name}, simulated: {words.settings_words(scenario)}", ["Run-up", speeds], rows
    )
    if isinstance(scenario, RigidScenario) and (estimate := record.moments[-1].estimate):
        headings = ["", "Estimate", "True", "Error"]
        print_table("Estimates at the end", headings, words.estimate_rows(scenario, estimate))
    if checks is not None:
        print_table(
            "What one move multiplies the vibration by; below 1 is stable",
            ["Gain", "Speed", "Eq. 13", "Corrected", "Simulated"],
            [
                [
                    f"{c.gain:g}",
                    f"{RPM * c.speed:.0f} rpm",
                    f"{c.criterion:.2f}",
                    f"{c.corrected:.2f}",
                    f"{c.simulated:.2f}",
                ]
                for c in checks
            ],
        )
    if layouts is not None:
        print_table(
            "Places, the best first", words.LAYOUT_HEADINGS, words.layout_rows(layouts[:20])
        )
