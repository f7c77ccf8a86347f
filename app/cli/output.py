"""Printing results, for people and for programs."""

import json
from collections.abc import Iterable, Mapping, Sequence

import click

from ...core.errors import Notice


def print_json(result: Mapping[str, object], warnings: Iterable[Notice]) -> None:
    listed = [{"code": w.code, "message": w.message, **w.details} for w in warnings]
    click.echo(json.dumps({**result, "warnings": listed}, indent=2, allow_nan=False))


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A table whose first column is text and whose others are figures."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD)
    for index, heading in enumerate(headings):
        table.add_column(Text(heading), justify="right" if index else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))  # as Text, "[g]" in a name is not read as markup
    console = Console(highlight=False)
    console.print(Text(title, style="bold"), soft_wrap=True)
    console.print(table)


def print_warnings(warnings: Iterable[Notice]) -> None:
    for warning in warnings:
        click.echo(
            f"{click.style('Warning', 'yellow', bold=True)} ({warning.code}): {warning.message}"
        )
