"""The parts of a build. The whole takes minutes, and tries its own result."""

import os
import shutil
import subprocess
import sys
from configparser import RawConfigParser

import bundle
import icons
import licences
import pytest
import windows_setup
from PySide6.QtGui import QDesktopServices, QImageReader
from windows_wheels import declared, windows_wheels

from heavyspot.app.ui.desktop import open_elsewhere
from support import ROOT

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the desktop files are for Linux")


def needs(tool):
    return pytest.mark.skipif(not shutil.which(tool), reason=f"{tool} is not installed")


@pytest.fixture
def stand_in(tmp_path):
    folder = tmp_path / 'my "$HOME" 5% bundle' if sys.platform == "linux" else tmp_path / "bundle"
    (folder / "_internal" / "Qt").mkdir(parents=True)
    for name in ("heavyspot", "_internal/a$b.dll", "_internal/Qt/é.dll"):
        (folder / name).write_text("x")
    return folder


def test_the_bundles_self_check_passes_on_the_source_and_visits_every_workspace():
    code = "import self_check; self_check.self_check()"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT / "installer", capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    names = [path.parent.name for path in (ROOT / "app" / "ui").glob("*/workspace.py")]
    assert [name for name in names if name not in done.stdout] == []


def test_the_uninstaller_names_each_file_and_empties_a_folder_before_removing_it(stand_in):
    assert windows_setup.removal_script(stand_in).splitlines() == [
        r'Delete "$INSTDIR\heavyspot"',
        r'Delete "$INSTDIR\_internal\a$$b.dll"',
        r'Delete "$INSTDIR\_internal\Qt\é.dll"',
        r'RMDir "$INSTDIR\_internal\Qt"',
        r'RMDir "$INSTDIR\_internal"',
    ]
    assert "RMDir /r" not in windows_setup.SCRIPT.read_text()


@needs("makensis")
def test_the_set_up_script_compiles_with_no_warning(stand_in, tmp_path):
    icons.write_ico(tmp_path / "icon.ico")
    plain = stand_in.rename(tmp_path / "a bundle")
    windows_setup.compile_setup(plain, tmp_path / "icon.ico", "1.2.3", tmp_path / "made.exe")
    assert (tmp_path / "made.exe").read_bytes().startswith(b"MZ")


def test_the_icon_file_holds_every_size(tmp_path):
    icons.write_ico(tmp_path / "icon.ico")
    reader, images = QImageReader(str(tmp_path / "icon.ico")), []
    for number in range(reader.imageCount()):
        reader.jumpToImage(number)
        images.append(reader.read())
    assert [image.width() for image in images] == [16, 24, 32, 48, 64, 256]
    assert images[-1].pixelColor(187, 69).name() == "#45b0ff"  # the heavy spot


@on_linux
def test_the_desktop_entry_is_added_and_removed_and_the_library_stays(stand_in, tmp_path):
    home = tmp_path / "home"
    (library := home / ".local/share/heavyspot/library.sqlite").parent.mkdir(parents=True)
    library.write_text("jobs")
    bundle.add_desktop_files(stand_in)

    def run(verb):
        bare = {"HOME": str(home), "PATH": os.environ["PATH"]}
        subprocess.run([stand_in / "desktop.sh", verb], env=bare, check=True)
        return sorted(p.name for p in home.rglob("heavyspot*") if p != library.parent)

    assert run("add") == [f"heavyspot{end}" for end in ("", ".desktop", ".png", ".svg", ".xml")]
    entry = home / ".local/share/applications/heavyspot.desktop"
    (parser := RawConfigParser()).read(entry)
    quoted = rf'"{tmp_path}/my \\"\\$HOME\\" 5%% bundle/heavyspot" %f'
    assert parser["Desktop Entry"]["Exec"] == quoted
    if shutil.which("desktop-file-validate"):
        subprocess.run(["desktop-file-validate", entry], check=True)
    if shutil.which("update-mime-database"):
        globs = (home / ".local/share/mime/globs").read_text()
        assert parser["Desktop Entry"]["MimeType"].replace(";", ":*.heavyspot") in globs
    assert run("remove") == []
    assert library.read_text() == "jobs"


def test_the_licences_cover_what_is_needed_directly_or_not(tmp_path):
    libraries = {*licences.requirements_of("heavyspot"), "nptdms"}
    assert {"numpy", "pyside6-essentials", "shiboken6", "mdurl", "et-xmlfile"} <= set(libraries)
    assert not {"pytest", "cvxpy"} & set(libraries)
    licences.gather(folder := tmp_path / "licences", libraries)
    index = (folder / "README.txt").read_text("utf-8")
    assert "The text of LGPL-3.0 is in" in index
    assert sum(": " in line for line in index.splitlines()) == len(libraries) + 1
    assert "NumPy Developers" in (folder / "numpy" / "LICENSE.txt").read_text("utf-8")
    assert "Material Design" in (folder / "qtawesome/from-its-description.md").read_text("utf-8")


def test_the_wheel_check_adds_what_only_windows_needs():
    needs = {
        "click": ['colorama; platform_system == "Windows"', 'tty; sys_platform == "linux"'],
        "colorama": ['tzdata>=1; os_name == "nt"', 'pytest; extra == "test"'],
    }

    def resolve(names, python):
        return [{"metadata": {"name": n, "requires_dist": needs.get(n, [])}} for n in names]

    wheels = windows_wheels(["click", 'old; python_version < "3.12"'], "3.12", resolve)
    assert [wheel["metadata"]["name"] for wheel in wheels] == ["click", "colorama", "tzdata>=1"]
    assert any(need.startswith("nidaqmx") for need in declared())


def test_another_program_is_not_given_the_bundles_libraries(monkeypatch, tmp_path):
    seen = {}
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: seen.update(os.environ))
    for name in ("LD_LIBRARY_PATH", "QT_PLUGIN_PATH"):
        monkeypatch.setenv(name, "bundle")
    monkeypatch.setenv("LD_LIBRARY_PATH_ORIG", "users")
    open_elsewhere(tmp_path)
    assert (seen["LD_LIBRARY_PATH"], "QT_PLUGIN_PATH" in seen) == ("users", False)
    assert os.environ["LD_LIBRARY_PATH"] == os.environ["QT_PLUGIN_PATH"] == "bundle"
