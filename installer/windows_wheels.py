"""Check, from any computer, that all that heavyspot and its build need has a Windows wheel.

    python installer/windows_wheels.py [PYTHON_VERSION ...]

It asks pip, which may download them. It needs the `packaging` package.
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from licences import applying

Wheel = dict[str, Any]
"""An entry of pip's installation report."""


def declared() -> list[str]:
    text = (Path(__file__).resolve().parent.parent / "pyproject.toml").read_text("utf-8")
    project = tomllib.loads(text)["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["bundle"]]


def windows_wheels(
    requirements: list[str], python: str, resolve: Callable[[list[str], str], list[Wheel]]
) -> list[Wheel]:
    """pip judges markers by the computer that it runs on, so what Windows alone needs is added."""
    windows = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    wanted = {f"{need.name}{need.specifier}" for need in applying(requirements, windows)}
    while True:
        wheels = resolve(sorted(wanted), python)
        stated = [need for wheel in wheels for need in wheel["metadata"].get("requires_dist", ())]
        more = {f"{need.name}{need.specifier}" for need in applying(stated, windows) if need.marker}
        if more <= wanted:
            return wheels
        wanted |= more


def ask_pip(requirements: list[str], python: str) -> list[Wheel]:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--ignore-installed"]
        command += ["--quiet", "--disable-pip-version-check", "--only-binary", ":all:"]
        command += ["--platform", "win_amd64", "--python-version", python]
        if subprocess.call([*command, "--target", folder, "--report", report, *requirements]):
            sys.exit(f"Not everything has a Windows wheel for Python {python}; pip says why above.")
        return json.loads(report.read_text("utf-8"))["install"]


if __name__ == "__main__":
    for version in sys.argv[1:] or ["{}.{}".format(*sys.version_info)]:
        found = windows_wheels(declared(), version, ask_pip)
        files = (wheel["download_info"]["url"].rpartition("/")[2] for wheel in found)
        print(*sorted(files, key=str.lower), sep="\n")
        print(f"All {len(found)} have a wheel for 64-bit Windows and Python {version}.")
