"""Which system libraries Qt lacks. Qt itself would abort, and often blames the wrong one."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

_PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libgobject-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}
"""Debian's package names that do not follow from the library's."""


def qt_trouble() -> str:
    """Why a window cannot open on this Linux machine, or "" if nothing is known against it."""
    if sys.platform != "linux":
        return ""
    platform = os.environ.get("QT_QPA_PLATFORM", "").split(";")[0].split(":")[0]
    if not (platform or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return (
            "There is no display for the window: neither DISPLAY nor WAYLAND_DISPLAY is set. Run "
            "it on a desktop. `heavyspot solve` and `heavyspot measure` need no display."
        )
    found = importlib.util.find_spec("PySide6")
    if found is None or found.origin is None:
        return "PySide6 is not installed. Install heavyspot with its dependencies."
    qt = Path(found.origin).parent / "Qt"
    platform = platform or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    plugins = sorted((qt / "plugins" / "platforms").glob(f"libq{platform}*.so"))[:1]
    return advice(missing_libraries([qt / "lib" / "libQt6Widgets.so.6", *plugins]))


def missing_libraries(binaries: list[Path]) -> list[str]:
    """Those that the loader cannot find for any of `binaries`."""
    if (ldd := shutil.which("ldd")) is None:
        return []
    listing = subprocess.run(
        [ldd, *map(str, binaries)],
        capture_output=True,
        text=True,
        env={**os.environ, "LC_ALL": "C"},
        check=False,
    )
    return sorted(set(re.findall(r"(\S+) => not found", listing.stdout)))


def advice(missing: list[str]) -> str:
    if not missing:
        return ""
    packages = " ".join(sorted({debian_package(library) for library in missing}))
    return (
        f"Qt needs system libraries that are not installed: {', '.join(missing)}.\n"
        f"On Debian or Ubuntu: sudo apt-get install {packages}"
    )


def debian_package(library: str) -> str:
    name, _, version = library.lower().replace("_", "-").partition(".so.")
    return _PACKAGES.get(library) or f"{name}{'-' * name[-1].isdigit()}{version.split('.')[0]}"
