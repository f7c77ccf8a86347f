"""Flags that several commands share."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import click

from ...core.signal import Edge
from ..files import RecordingOptions

Command = TypeVar("Command", bound=Callable[..., None])


class Amounts(click.ParamType):
    """Finite numbers that are not negative, separated by commas."""

    name = "numbers"

    def __init__(self, single: bool = False, zero: bool = True) -> None:
        self._single, self._zero = single, zero

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> float | list[float]:
        numbers = []
        for part in [str(value)] if self._single else str(value).split(","):
            try:
                number = float(part)
            except ValueError:
                number = math.nan
            if not (1e-12 < number < 1e12 or (self._zero and number == 0)):
                least = "of zero or more" if self._zero else "above zero"
                self.fail(f'"{part}" is not a number {least}.', param, ctx)
            numbers.append(number)
        return numbers[0] if self._single else numbers


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def recording_options(command: Command) -> Command:
    options = [
        click.option(
            "--tach", metavar="COLUMN", help="The tachometer: a name, a number from 1, or none."
        ),
        click.option(
            "--rate",
            metavar="HZ",
            type=Amounts(single=True, zero=False),
            help="Samples per second, for a recording with no time column.",
        ),
        click.option(
            "--pulses",
            metavar="N",
            type=click.IntRange(1),
            help="Pulses per revolution. Default: 1.",
        ),
        click.option(
            "--edge",
            type=click.Choice(["rising", "falling"], case_sensitive=False),
            help="The reference edge. Default: the one that starts the pulse's shorter state.",
        ),
        click.option(
            "--rpm",
            metavar="N",
            type=Amounts(single=True, zero=False),
            help="The speed, where nothing else gives it. A run-up is read at it.",
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def recording_options_in(flags: Mapping[str, Any]) -> RecordingOptions:
    return RecordingOptions(
        flags["tach"],
        flags["rate"],
        flags["pulses"],
        flags["edge"] and Edge(flags["edge"]),
        flags["rpm"],
    )
