"""What a TOML file is for, told without judging it: its own reader has the better words."""

import re
from pathlib import Path

from ...core.errors import InputError
from .disk import decode, read_bytes
from .toml_file import MOST_BYTES


def workspace_for(path: Path) -> str:
    from .active.scenario import is_scenario

    try:
        text = decode(read_bytes(path, MOST_BYTES))
    except InputError as error:
        raise error.at(str(path)) from None
    if re.search(r"^\s*\[\s*scenario\s*\]", text, re.M):
        return "train"
    return "active" if is_scenario(path) else "model"
