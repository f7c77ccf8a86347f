"""The group of commands, and the one place where bad input becomes status 2."""

import sys
from pathlib import Path
from typing import Any

import click

from ...core.errors import InputError
from .devices import devices
from .info import info
from .measure import measure, runup
from .solve import solve
from .window import window


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """With no command, or with a file in its place, open the window."""
        first = args[0] if args else "."
        is_file = first not in self.commands and (bool(Path(first).suffix) or Path(first).exists())
        if is_file or first == "--simulator":
            args = ["window", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:  # noqa: ANN401
        for stream in (sys.stdout, sys.stderr):
            # A console that lacks ° or a name's letters must still show the answer.
            if reconfigure := getattr(stream, "reconfigure", None):
                reconfigure(errors="replace")
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"heavyspot: {error}", err=True)
            ctx.exit(2)


@click.group(
    cls=_Commands,
    commands=[devices, info, measure, runup, solve, window],
    subcommand_metavar="[FILE | COMMAND [ARGS]...]",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="heavyspot", prog_name="heavyspot")
def main() -> None:
    """Rotor balancing. Alone, or with a job, run table or recording, it opens the window."""
