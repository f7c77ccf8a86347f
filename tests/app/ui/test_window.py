import os
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from heavyspot.app.ui import system_libraries
from heavyspot.app.ui.theme import DARK, LIGHT, apply_theme, theme
from heavyspot.app.ui.window import WORKSPACES
from support import TWO_PLANES
from support.user import CTRL, Key

LONG = "<b>A very long name & then some more, as a plant's asset register has it</b>"


def test_every_page_fits_a_small_laptop_even_with_long_names(open_table):
    table = TWO_PLANES.replace("Left", f'"{LONG}').replace(" [g],Right", ' [g]",Right')
    user = open_table(table.replace("Trial 1", f'"Trial {LONG}"') + "Check,3@50,3@278,1@0,1@9")
    for step in range(8):
        user.press(Key(Key.Key_1.value + step), CTRL)
        least = user.window.centralWidget().minimumSizeHint()
        assert least.width() <= 1340 and least.height() <= 670, step
    labels = [label for label in user.window.findChildren(QLabel) if "<b>" in label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


def test_every_workspace_fits_a_small_laptop_and_takes_the_keyboard(user):
    for name in WORKSPACES:
        user.go_to(name)
        least = user.window.centralWidget().minimumSizeHint()
        assert user.window.shown == name
        assert least.width() <= 1340 and least.height() <= 670, name
        user.until(lambda n=name: user.window.workspace(n).isAncestorOf(user.window.focusWidget()))


def test_the_theme_and_layout_are_remembered(user, settings):
    try:
        user.window.commands["Light theme"].trigger()
        assert theme() is LIGHT
        user.window.close()
        assert settings.value("theme") == "light"
        assert settings.contains("geometry")
    finally:
        apply_theme(DARK)


@pytest.mark.skipif(sys.platform != "linux", reason="system libraries are looked for on Linux")
class TestWithoutWhatQtNeeds:
    def start(self, tmp_path, **environment):
        kept = {
            k: v
            for k, v in os.environ.items()
            if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
        }
        return subprocess.run(
            [sys.executable, "-m", "heavyspot.app"],
            env=kept | environment,
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=60,
            check=False,
        )

    def test_no_display_is_said_plainly(self, tmp_path):
        run = self.start(tmp_path)
        assert (run.returncode, "There is no display" in run.stderr) == (1, True)

    def test_a_platform_that_cannot_start_does_not_abort(self, tmp_path):
        run = self.start(tmp_path, QT_QPA_PLATFORM="nonesuch")
        assert (run.returncode, "The window cannot open" in run.stderr) == (1, True)

    def test_a_missing_library_is_named_with_its_package(self, tmp_path):
        ldd = tmp_path / "ldd"
        ldd.write_text(
            "#!/bin/sh\necho '\tlibxcb-icccm.so.4 => not found\n\tlibm.so.6 => /lib/libm.so.6'"
        )
        ldd.chmod(0o755)
        run = self.start(tmp_path, QT_QPA_PLATFORM="xcb", PATH=str(tmp_path))
        assert run.returncode == 1
        assert "libxcb-icccm.so.4" in run.stderr
        assert run.stderr.endswith("apt-get install libxcb-icccm4\n")


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libEGL.so.1", "libegl1"),
        ("libdbus-1.so.3", "libdbus-1-3"),
        ("libX11-xcb.so.1", "libx11-xcb1"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
    ],
)
def test_a_library_maps_to_its_debian_package(library, package):
    assert system_libraries.debian_package(library) == package
