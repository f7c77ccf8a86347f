"""The group of commands, and the one place where bad input becomes status 2."""

import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from ...core.errors import InputError

_MODULES = {
    "active": "active",
    "devices": "devices",
    "info": "info",
    "measure": "measure",
    "model": "model",
    "report": "report",
    "runup": "measure",
    "solve": "solve",
    "window": "window",
}
"""Where each command is. Only the one that runs is imported."""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        return getattr(import_module(f"{__package__}.{_MODULES[cmd_name]}"), cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """With no command, or with a file in its place, open the window."""
        first = args[0] if args else "."
        is_file = first not in _MODULES and (bool(Path(first).suffix) or Path(first).exists())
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
    subcommand_metavar="[FILE | COMMAND [ARGS]...]",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="heavyspot", prog_name="heavyspot")
def main() -> None:
    """Rotor balancing. Alone, or with a file such as a job, it opens the window."""
