"""The steps of a build, which `build.py` runs in the environment that it has made."""

import platform
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import icons
import windows_setup
from try_bundle import try_bundle

HERE = Path(__file__).resolve().parent


def main(output: Path) -> None:
    work, bundle = output / "work", output / "heavyspot"
    icons.write_ico(work / "heavyspot.ico")
    pyinstaller = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN"]
    places = ["--distpath", output, "--workpath", work / "pyinstaller"]
    subprocess.run([*pyinstaller, *places, HERE / "heavyspot.spec"], check=True)
    if sys.platform == "linux":
        add_desktop_files(bundle)
    try_bundle(bundle)
    name = f"heavyspot-{version('heavyspot')}-{platform.system()}-{platform.machine()}".lower()
    if sys.platform == "linux":
        packed = shutil.make_archive(str(output / name), "gztar", output, bundle.name)
    else:
        packed = output / f"{name}-setup.exe"
        windows_setup.compile_setup(bundle, work / "heavyspot.ico", version("heavyspot"), packed)
    print(f"Built {packed}")


def add_desktop_files(bundle: Path) -> None:
    (desktop := bundle / "desktop").mkdir()
    for file in (
        HERE / "linux" / "heavyspot.desktop",
        HERE / "linux" / "heavyspot.xml",
        icons.LOGO,
    ):
        shutil.copy(file, desktop)
    (desktop / "heavyspot.png").write_bytes(icons.as_png(48))
    Path(shutil.copy(HERE / "linux" / "desktop.sh", bundle)).chmod(0o755)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
