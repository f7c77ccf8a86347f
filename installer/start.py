"""Start heavyspot from a checkout, with nothing but Python.

    python installer/start.py            open the window on the simulator
    python installer/start.py --test     run the tests, with no display
    python installer/start.py ARGS...    run `heavyspot ARGS...`

The first start makes an environment in `.venv`; later ones use it as it is.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST = (3, 11)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST:
        found = ".".join(map(str, sys.version_info[:2]))
        sys.exit(f"heavyspot needs Python {OLDEST[0]}.{OLDEST[1]} or later, and this is {found}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["--test"]:
        install("test")
        return test(arguments[1:])
    install("")
    return subprocess.call([str(PYTHON), "-m", "heavyspot.app", *(arguments or ["--simulator"])])


def test(arguments: "list[str]") -> int:
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    check = "import sys, heavyspot.app.ui.system_libraries as s; sys.exit(s.qt_trouble() or 0)"
    return subprocess.call([str(PYTHON), "-c", check], env=environment) or subprocess.call(
        [str(PYTHON), "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *arguments],
        cwd=ROOT,
        env=environment,
    )


def install(extra: str) -> None:
    """Make the environment, unless it already holds what this checkout declares."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = HOME / f"heavyspot-{extra or 'window'}.stamp"
    if not _has_pip():
        _create()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(
        "Installing heavyspot and its libraries. This takes a few minutes, once.", file=sys.stderr
    )
    target = f".[{extra}]" if extra else "."
    pip = [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--editable",
        target,
    ]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit(
            "The libraries could not be installed; pip says why above. Check the network, and "
            "start again."
        )
    for done in (stamp, HOME / "heavyspot-window.stamp"):
        done.write_text(wanted)


def _has_pip() -> bool:
    try:
        return subprocess.call([str(PYTHON), "-c", "import pip"], stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def _create() -> None:
    try:
        venv.create(HOME, clear=True, symlinks=os.name != "nt", with_pip=True)
    except (OSError, subprocess.CalledProcessError, SystemExit) as error:
        shutil.rmtree(HOME, ignore_errors=True)
        sys.exit(
            f"No environment could be made in {HOME} ({error}). The folder must be writable; on "
            "Debian or Ubuntu, also: sudo apt-get install python3-venv"
        )


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
