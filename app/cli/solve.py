"""`heavyspot solve`: the correction for a run table."""

from pathlib import Path
from typing import Any

import click

from ...core.errors import InputError
from ..files import RunTable, read_run_table
from .exported_job import is_exported, read_exported
from .options import json_option, recording_options
from .output import print_json, print_warnings
from .preparation import prepared, table_options
from .solution import gather
from .solve_flags import job_options


@click.command()
@click.argument("path", metavar="RUNS", type=click.Path(path_type=Path))
@json_option
@job_options
@recording_options
def solve(path: Path, as_json: bool, **flags: Any) -> None:  # noqa: ANN401
    """Find the correction weights for a table of RUNS, or an exported job."""
    if is_exported(path):
        table = RunTable(read_exported(path, flags).job)
    else:
        table = read_run_table(path, table_options(flags))
    try:
        ready = prepared(table.job, flags)
        correction, modal = ready.solved(flags)
        solution = gather(ready.job, correction, flags)
    except InputError as error:
        raise error.at(str(path)) from None
    warnings = (*ready.warnings, *solution.warnings, *table.warnings)
    # Most of a plain solve's time goes on imports, so each form of output loads only its own.
    if as_json:
        from .solution_json import solution_json

        result = solution_json(solution)
        if ready.rotor:
            from .model_json import use_json

            result["model"] = use_json(ready, modal)
        print_json(result, warnings)
        return
    from .solution_text import print_solution

    if ready.rotor:
        from .model_text import print_use

        print_use(ready, modal)
    print_solution(solution)
    print_warnings(warnings)
