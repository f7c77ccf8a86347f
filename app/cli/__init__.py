"""The `heavyspot` command."""

from .command import main

__all__ = ["main"]
