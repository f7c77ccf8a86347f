"""What PyInstaller bundles. `build.py` runs it."""

import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

sys.path.insert(0, SPECPATH)
import licences

WINDOWS = sys.platform == "win32"
LIBRARIES = licences.requirements_of("heavyspot")
# The first three would each bring a whole toolkit, and some are under the GPL alone. The C++
# runtime must be the computer's own, which its graphics driver was built for.
UNWANTED = re.compile(r"qgtk3|virtualkeyboard|qpdf|qvnc|eglfs|egldevice|linuxfb|minimalegl|vkkhr|/translations/", re.I)
SYSTEMS_OWN = ("libstdc++.so.6", "libgcc_s.so.1")

analysis = Analysis(
    [str(Path(SPECPATH, "entry.py"))],
    # Commands, workspaces, file readers and the sound card are imported by name, when first used.
    hiddenimports=[
        *(m for p in ("app", "core", "hardware", "resources", "docs") for m in collect_submodules(f"heavyspot.{p}")),
        "sounddevice",
    ],
    datas=[
        *collect_data_files("heavyspot.resources"),
        *collect_data_files("heavyspot.docs"),
        # nidaqmx, nitypes, npTDMS and heavyspot itself each ask for their own version.
        *(files for name in ("heavyspot", *LIBRARIES) for files in copy_metadata(name)),
    ],
    excludes=["tkinter", "readline", "curses", "setuptools", "pkg_resources", "PySide6.QtNetwork"],
)


def wanted(entries):
    return [
        entry
        for entry in entries
        if not UNWANTED.search(Path(entry[0]).as_posix())
        and entry[0] not in SYSTEMS_OWN
        and not entry[0].endswith("direct_url.json")  # it names the folder of the build
    ]


def needed(binaries):
    """Without the system's libraries that only the unwanted plug-ins had brought in."""
    from PyInstaller.depend.bindepend import get_imports

    loose = {e[0]: e for e in binaries if e[2] == "BINARY" and "/" not in e[0] and not WINDOWS}
    kept = [e for e in binaries if e[0] not in loose or e[0].startswith(("libpython", "libportaudio"))]
    for entry in kept:
        if loose and entry[2] != "SYMLINK":
            kept += [loose.pop(name) for name, _ in get_imports(entry[1]) if name in loose]
    return kept


binaries, archive = needed(wanted(analysis.binaries)), PYZ(analysis.pure)
icon = str(Path(DISTPATH, "work", "heavyspot.ico")) if WINDOWS else None
# Windows decides by the program, not by how it is started, whether a console opens.
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in [("heavyspot", True), *[("heavyspotw", False)] * WINDOWS]
]
COLLECT(*programs, binaries, wanted(analysis.datas), name="heavyspot", upx=False)
licences.gather(Path(DISTPATH, "heavyspot", "licences"), [*LIBRARIES, "pyinstaller"], [Path(e[1]) for e in binaries])
