"""What a TOML file is for, told without judging it: its own reader has the better words."""

import re
from pathlib import Path

from ...core.errors import InputError
from .toml_file import read_toml_text


def workspace_for(path: Path) -> str:
    try:
        text = read_toml_text(path)
    except InputError as error:
        raise error.at(str(path)) from None
    if re.search(r"^\s*\[\s*scenario\s*\]", text, re.M):
        return "train"
    return "active" if re.search(r"^[ \t]*(?:plant[ \t]*=|\[run_up\])", text, re.M) else "model"
