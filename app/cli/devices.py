"""`heavyspot devices`: the sources that can be used, or what to install."""

from dataclasses import asdict

import click

from .options import json_option
from .output import print_json, print_table


@click.command()
@json_option
def devices(as_json: bool) -> None:
    """List the sources of samples on this computer."""
    from ...hardware.discovery import discover

    found = discover()
    rows = [{"kind": "simulator", "name": "Simulator", "description": "a two-plane fan"}]
    rows += [
        {"kind": "nidaqmx", "description": device.description, **asdict(device)}
        for device in found.ni
    ]
    rows += [
        {"kind": "sound-card", "description": card.description, **asdict(card)}
        for card in found.sound_cards
    ]
    if as_json:
        print_json({"devices": rows}, found.notices)
        return
    print_table(
        "Sources", ["Name", "What it is"], ([row["name"], row["description"]] for row in rows)
    )
    for notice in found.notices:
        click.echo(notice.message)
