"""`heavyspot [FILE]`: the window."""

from pathlib import Path

import click


@click.command()
@click.argument(
    "file", required=False, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@click.option("--simulator", is_flag=True, help="Start a job on the simulated machine.")
def window(file: Path | None, simulator: bool) -> None:
    """Open the window, with FILE in it if one is given."""
    from ..ui.launch import run

    raise SystemExit(run(file, simulator))
