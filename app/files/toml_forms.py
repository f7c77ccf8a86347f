"""What the pydantic forms of users' TOML files have in common."""

import unicodedata

from pydantic import BaseModel, ConfigDict

from .grid import tidy


class StrictForm(BaseModel):
    """A table with no unknown key, no text for a number, and no infinity."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)


def one_line(text: str) -> str:
    """A name, tidied as a table's cells are, so that it is found again in a stored table."""
    if not (name := tidy(text)):
        raise ValueError("it is empty. Give it a name.")
    if any(unicodedata.category(letter) == "Cc" for letter in name):
        raise ValueError("it holds a control character. Take that out.")
    return name
