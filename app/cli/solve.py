"""`heavyspot solve`: the correction for a run table."""

from pathlib import Path
from typing import Any

import click

from ...core import balancing
from ...core.angles import Phase, WeightAngles
from ...core.balancing.correction import without_suspects
from ...core.errors import InputError
from ..files import TableOptions, read_run_table
from .options import json_option, recording_options, recording_options_in
from .output import print_json, print_warnings
from .solution import gather
from .solution_json import solution_json
from .solution_text import print_solution
from .solve_flags import job_options, with_flags


@click.command()
@click.argument("path", metavar="RUNS", type=click.Path(path_type=Path))
@json_option
@job_options
@recording_options
def solve(path: Path, as_json: bool, **flags: Any) -> None:  # noqa: ANN401
    """Find the correction weights for a table of RUNS."""
    options = TableOptions(
        flags["phase"] and Phase(flags["phase"]),
        flags["weight_angles"] and WeightAngles(flags["weight_angles"]),
        recording_options_in(flags),
    )
    table = read_run_table(path, options)
    try:
        job = with_flags(table.job, flags)
        job, dropped = without_suspects(job) if flags["drop_suspects"] else (job, ())
        solution = gather(job, balancing.solve(job), flags)
    except InputError as error:
        raise error.at(str(path)) from None
    warnings = (*dropped, *solution.warnings, *table.warnings)
    if as_json:
        print_json(solution_json(solution), warnings)
    else:
        print_solution(solution)
        print_warnings(warnings)
