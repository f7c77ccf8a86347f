"""Where the bundled program starts."""

import os
import sys
from importlib import import_module
from pathlib import Path

# The Windows program that has no console has no streams either.
sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
sys.stderr = sys.stderr or sys.stdout

if sys.argv[1:] == ["--self-check"]:
    from self_check import self_check

    self_check()
else:
    import_module("heavyspot.app.cli").main(prog_name="heavyspot")
