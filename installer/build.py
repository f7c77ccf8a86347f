"""Build the application for this kind of computer, with nothing but Python.

    python installer/build.py [--output FOLDER]

It makes a clean environment, bundles heavyspot with its own Python, tries the bundle, and packs it:
as a set-up program on Windows, which needs NSIS, and as an archive on Linux.
"""

import argparse
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
_SOURCES = ("app", "core", "docs", "hardware", "resources")


def main() -> None:
    parser = argparse.ArgumentParser(description="Build and pack the heavyspot application.")
    parser.add_argument("--output", type=Path, default=HERE.parent / "dist", metavar="FOLDER")
    output = parser.parse_args().output.resolve()
    if sys.platform not in ("linux", "win32"):
        sys.exit("The bundle is built for Linux and Windows. Elsewhere, install with pip.")
    python = prepare(output / "work")
    run("Bundling", python, HERE / "bundle.py", output)


def prepare(work: Path) -> Path:
    """An environment with only what heavyspot declares, so that nothing else is bundled."""
    python = work / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(work / "venv", symlinks=os.name != "nt", with_pip=True)
    # A fresh copy, since setuptools would keep the files of an earlier build in the checkout.
    shutil.rmtree(source := work / "source", ignore_errors=True)
    for name in _SOURCES:
        shutil.copytree(HERE.parent / name, source / name, ignore=shutil.ignore_patterns("*.pyc"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(HERE.parent / name, source)
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    run("Installing the libraries", python, *pip, f"{source}[bundle]")
    return python


def run(doing: str, *command: str | Path) -> None:
    print(f"{doing}…", flush=True)
    clean = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    if subprocess.call(command, env=clean):
        sys.exit(f"{doing} failed; the reason is above.")


if __name__ == "__main__":
    main()
