"""The flags of `heavyspot solve` that describe the job, and what each does to it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import click

from ...core.balancing import Job, Plane
from ...core.balancing.fitting import STEEL, Drill
from ...core.balancing.grades import Tolerance
from ...core.balancing.job import Form, Method
from ...core.errors import InputError, counted, listed
from ..files import fitting_text
from .options import Amounts, Command

Flags = Mapping[str, Any]
T = TypeVar("T")
_ONE, _EACH = Amounts(single=True, zero=False), Amounts(zero=False)


def _choice(*names: str) -> click.Choice[str]:
    return click.Choice(names, case_sensitive=False)


Flag = tuple[str, str, object, str]
"""Its name, the name of its value, its type and its help."""

TUNING_FLAGS: list[Flag] = [
    (
        "--critical-rpm",
        "N[,N,…]",
        _EACH,
        "First tune the model to these measured forward criticals.",
    ),
    ("--amplification", "Q[,Q,…]", _EACH, "Their amplification factors, to tune damping too."),
    ("--coast-down", "FILE", str, "First tune the model to this recording or table of speeds."),
]
_FLAGS: list[Flag] = [
    (
        "--method",
        "",
        _choice("least-squares", "min-max"),
        "What to make smallest. Default: least-squares.",
    ),
    (
        "--sensor-weights",
        "A,B,…",
        Amounts(),
        "A factor on each point's residual, by condition and then by sensor.",
    ),
    ("--max-weight", "M[,M,…]", Amounts(), "The largest correction, for all planes or for each."),
    (
        "--weight-angles",
        "",
        _choice("against", "with"),
        "How weights are counted: against rotation (default) or with it.",
    ),
    (
        "--phase",
        "",
        _choice("lag", "lead"),
        "Whether the readings' angles are lag (default) or lead.",
    ),
    (
        "--reading-error",
        "PERCENT",
        Amounts(single=True),
        "Standard deviation of a reading's two parts, as a share of its amplitude.",
    ),
    ("--drop-suspects", "", bool, "Leave out the readings reported as suspect."),
    ("--model", "ROTOR.toml", str, "Take missing coefficients from this rotor model."),
    *TUNING_FLAGS,
    (
        "--carry",
        "",
        _choice("fit", "ratio"),
        "How trial runs at one speed calibrate the model: by one factor a sensor (default), or "
        "by each coefficient's ratio.",
    ),
    (
        "--modal",
        "N|N+2",
        _choice("N", "N+2"),
        "Balance the model's modes, each by its own set of weights.",
    ),
    ("--drop-plane", "NAME", tuple, "Put no correction in this plane."),
    ("--only", "", _choice("static", "couple"), "Correct only this part of a two-plane unbalance."),
    ("--limit", "L[,L,…]", _EACH, "The vibration that passes, for all points or for each."),
    ("--within-limits", "", bool, "Let the limits bind the correction."),
    (
        "--run-limit",
        "L",
        _ONE,
        "The most vibration that the advised run may cause. Default: the most yet read.",
    ),
    ("--coefficients", "", bool, "List the coefficients, with those of each pair of runs."),
    ("--rotor-mass", "KG", _ONE, "For the tolerance, and to judge a weight's force."),
    (
        "--radius",
        "MM[,MM,…]",
        _EACH,
        "The radius of the table's weights, for all planes or for each.",
    ),
    ("--grade", "G|api", str, "Judge the last run by this balance grade, or by API's 4W/N."),
    ("--span", "MM", _ONE, "Between the bearings."),
    (
        "--mass-centre",
        "MM",
        float,
        "From the first plane's bearing towards the other; beyond them if overhung.",
    ),
    ("--plane-gap", "MM", _ONE, "Between the two planes, if they lie outside the bearings."),
    (
        "--positions",
        "N|A,B,…",
        tuple,
        "Blades or holes: their number, or each one's angle. This and the next four are given "
        "once for all planes, or once for each.",
    ),
    ("--blocked", "N,N,…", tuple, "Positions that cannot be used."),
    ("--stock", "M,M,…", tuple, "The weights at hand."),
    ("--existing", "M@A,…", tuple, "Weights already there, to be merged into the new ones."),
    ("--fit-radius", "MM", tuple, "Where the correction goes, if not at --radius."),
    ("--max-pieces", "N[,N,…]", _EACH, "The most stock weights, for all planes or for each."),
    ("--remove", "", bool, "Take metal away in place of adding it."),
    ("--drill", "MM", _ONE, "Remove it with a drill of this diameter."),
    ("--drill-depth", "MM", _ONE, "The deepest hole."),
    ("--density", "KG/M3", _ONE, "Of the metal drilled. Default: steel."),
    ("--radial", "", bool, "Drill into the rim, not the face."),
    (
        "--place",
        "",
        _choice("correction", "trim"),
        "Which to turn into metal. Default: correction.",
    ),
]


def job_options(command: Command) -> Command:
    return with_options(command, _FLAGS)


def with_options(command: Command, flags: Sequence[Flag]) -> Command:
    for name, value, kind, words in reversed(flags):
        how: dict[str, Any] = (
            {"is_flag": True}
            if kind is bool
            else {"multiple": True}
            if kind is tuple
            else {"type": kind}
        )
        command = click.option(name, metavar=value or None, help=words, **how)(command)
    return command


def with_flags(job: Job, flags: Flags) -> Job:
    planes = tuple(_plane(job, index, flags) for index in range(len(job.planes)))
    if unknown := {name.casefold() for name in flags["drop_plane"]} - {
        p.name.casefold() for p in planes
    }:
        raise InputError(
            f'--drop-plane: there is no plane "{unknown.pop()}". Choose '
            f"{listed((p.name for p in planes), 'or')}."
        )
    error, run_limit = flags["reading_error"], flags["run_limit"]
    job = replace(
        job,
        planes=planes,
        conditions=tuple(replace(c, rpm=c.rpm or flags["rpm"]) for c in job.conditions),
        reading_error=job.reading_error if error is None else error / 100,
        rotor_mass=flags["rotor_mass"] or job.rotor_mass,
        run_limit=run_limit * job.sensors[0].unit.si if run_limit else job.run_limit,
        tolerance=_tolerance(job.tolerance, flags),
    )
    goal = replace(
        job.goal,
        method=Method(flags["method"] or job.goal.method),
        form=Form(flags["only"] or job.goal.form),
        within_limits=flags["within_limits"] or job.goal.within_limits,
    )
    if flags["only"] and (held := [p.name for p in planes if p.max_weight == 0]):
        raise InputError(
            f"--only {flags['only']} needs weights in both planes, but {listed(held)} may take "
            "none. Leave out --only, or free the plane."
        )
    labels = [point.label for point in job.points]
    if factors := flags["sensor_weights"]:
        factors = _for_each(
            factors, labels, "--sensor-weights", "factor", "point", one_serves=False
        )
        goal = replace(goal, sensor_weights=dict(zip(job.points, factors, strict=True)))
    if limits := flags["limit"]:
        limits = zip(
            job.points, _for_each(limits, labels, "--limit", "limit", "point"), strict=True
        )
        job = replace(job, limits={point: limit * job.unit_at(point).si for point, limit in limits})
    if goal.within_limits and flags["within_limits"] and not job.limits:
        raise InputError("--within-limits needs limits. Give them with --limit.")
    return replace(job, goal=goal)


def _plane(job: Job, index: int, flags: Flags) -> Plane:
    plane, sense, names = (
        job.planes[index],
        job.conventions.of_weights,
        [p.name for p in job.planes],
    )
    fitting, unit = plane.fitting, fitting_text.mass_unit(plane.unit)

    def given(key: str, read: Callable[[Any], T], default: T) -> T:
        flag = "--" + key.replace("_", "-")
        if not flags[key]:
            return default
        value = _for_each(flags[key], names, flag, "value", "plane")[index]
        try:
            return read(value)
        except InputError as error:
            raise error.at(flag) from None

    positions = given(
        "positions", lambda text: fitting_text.positions_from(text, sense), fitting.positions_deg
    )
    drill = fitting.drill
    if flags["drill"]:
        deepest = flags["drill_depth"] and flags["drill_depth"] / 1000
        drill = Drill(
            flags["drill"] / 1000, deepest, flags["density"] or STEEL, radial=flags["radial"]
        )
    elif flags["drill_depth"] or flags["density"] or flags["radial"]:
        raise InputError(
            "--drill-depth, --density and --radial need the drill's diameter. Give --drill."
        )
    fitting = replace(
        fitting,
        positions_deg=positions,
        blocked=given(
            "blocked", lambda text: fitting_text.blocked_from(text, len(positions)), fitting.blocked
        ),
        stock=given(
            "stock",
            lambda t: tuple(m * unit.si for m in fitting_text.numbers_from(t)),
            fitting.stock,
        ),
        existing=given(
            "existing", lambda text: fitting_text.existing_from(text, unit, sense), fitting.existing
        ),
        radius=given(
            "fit_radius",
            lambda t: next((mm / 1000 for mm in fitting_text.numbers_from(t)), None),
            fitting.radius,
        ),
        most_pieces=given("max_pieces", lambda count: max(1, int(count)), fitting.most_pieces),
        drill=drill,
    )
    dropped = plane.name.casefold() in map(str.casefold, flags["drop_plane"])
    return replace(
        plane,
        radius=given("radius", lambda mm: mm / 1000, plane.radius),
        max_weight=0.0
        if dropped
        else given("max_weight", lambda most: most * plane.unit.si, plane.max_weight),
        fitting=fitting,
    )


def _tolerance(stated: Tolerance | None, flags: Flags) -> Tolerance | None:
    if (text := flags["grade"]) is not None:
        grade = text.lower().removeprefix("g").strip()
        number = None if grade == "api" else _ONE.convert(grade, None, None)
        assert not isinstance(number, list)
        stated = replace(stated or Tolerance(), grade=number)
    lengths = {
        key: flags[key] / 1000
        for key in ("span", "mass_centre", "plane_gap")
        if flags[key] is not None
    }
    if lengths and stated is None:
        raise InputError(
            "--span, --mass-centre and --plane-gap share out a tolerance. Give --grade too."
        )
    stated = stated and replace(stated, **lengths)
    if stated and not stated.span and (stated.mass_centre is not None or stated.plane_gap):
        raise InputError(
            "--mass-centre and --plane-gap need the distance between the bearings. Give --span."
        )
    if stated and not abs(stated.mass_centre or 0) < 1e3:
        raise InputError("--mass-centre is out of range. Give it in millimetres.")
    return stated


def _for_each(
    values: Sequence[T],
    names: Sequence[str],
    flag: str,
    what: str,
    kind: str,
    one_serves: bool = True,
) -> Sequence[T]:
    if len(values) == 1 and one_serves:
        return [values[0]] * len(names)
    if len(values) != len(names):
        raise InputError(
            f"{flag} gives {counted(len(values), what)} for {counted(len(names), kind)}. Give one "
            f"for {'all, or one for ' * one_serves}each of: {'; '.join(names)}."
        )
    return values
