"""The Windows set-up program, compiled by NSIS from a bundle."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

SCRIPT = Path(__file__).resolve().parent / "windows" / "setup.nsi"


def compile_setup(
    bundle: Path, icon: Path, version: str, output: Path, options: Sequence[str] = ()
) -> None:
    """`options` are makensis's own."""
    usual = os.pathsep.join([os.environ["PATH"], rf"{os.environ.get('PROGRAMFILES(X86)')}\NSIS"])
    if (makensis := shutil.which("makensis", path=usual)) is None:
        sys.exit(f"The bundle is in {bundle}. To pack it as a set-up program, install NSIS 3.")
    with tempfile.TemporaryDirectory() as folder:
        (removals := Path(folder, "removals.nsh")).write_text(removal_script(bundle), "utf-8-sig")
        values = {
            "BUNDLE": bundle.resolve() / "*",
            "ICON": icon.resolve(),
            "REMOVALS": removals,
            "OUTPUT": output.resolve(),
            "VERSION": version,
            "KILOBYTES": sum(path.stat().st_size for path in bundle.rglob("*")) // 1024,
        }
        defines = (f"-D{name}={value}" for name, value in values.items())
        subprocess.run([makensis, "-V2", "-WX", *options, *defines, SCRIPT], check=True)


def removal_script(bundle: Path) -> str:
    """Each file by name, and each folder only if that leaves it empty: the rest is the user's."""
    lines = []
    for path in sorted(bundle.rglob("*"), key=lambda path: path.parts, reverse=True):
        name = "\\".join(path.relative_to(bundle).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)
