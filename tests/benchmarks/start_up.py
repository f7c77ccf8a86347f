"""Whole processes: a solve beside importing numpy, and the window beside an empty one."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from support import TWO_PLANES

EMPTY = """
import os, pyqtgraph as pg
app = pg.mkQApp()
window = pg.PlotWidget()
window.resize(1340, 700)
window.show()
app.processEvents()
os._exit(0)
"""
# The real command, ended as soon as its window has been drawn and the event loop is idle.
WINDOW = """
import os
from PySide6.QtWidgets import QApplication
QApplication.exec = lambda app: (app.processEvents(), os._exit(0))
from heavyspot.app.cli import main
main([])
"""


def seconds(arguments, environment):
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def compare(name, ours, other, theirs, target, environment):
    pairs = [(seconds(ours, environment), seconds(theirs, environment)) for _ in range(16)][1:]
    ratio = statistics.median(a / b for a, b in pairs)
    taken = statistics.median(a for a, _ in pairs)
    print(f"{name}: {ratio:.2f} times {other} ({1000 * taken:.0f} ms); the target is {target}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        (table := Path(folder) / "runs.csv").write_text(TWO_PLANES, encoding="utf-8")
        own = (
            {"QT_QPA_PLATFORM": "offscreen"}
            | dict(os.environ)
            | {"XDG_CONFIG_HOME": folder, "XDG_DATA_HOME": folder}
        )
        own.pop("PYTHONDONTWRITEBYTECODE", None)
        for flags in ([], ["--json"]):
            solve = ["-m", "heavyspot.app", "solve", str(table), *flags]
            compare(
                " ".join(["solve", *flags]),
                solve,
                "importing numpy",
                ["-c", "import numpy"],
                2.5,
                own,
            )
        compare(
            "the window ready", ["-c", WINDOW], "an empty pyqtgraph window", ["-c", EMPTY], 2, own
        )
