"""`heavyspot --self-check` in a bundle: load all that is otherwise loaded only when first used."""

import os
import pkgutil
import sys
import tempfile
from importlib import import_module
from importlib.resources import files
from pathlib import Path

_LIBRARIES = (
    "charset_normalizer.api",
    "lvm_read",
    "nidaqmx.system",
    "nptdms",
    "pyuff",
    "rich.table",
    "scipy.io",
    "scipy.optimize",
    "scipy.signal",
    "soundfile",
    "tomli_w",
)


def self_check() -> None:
    """It touches neither the user's library nor their settings, and fails with a traceback."""
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    modules = [
        module.name
        for name in ("heavyspot.core", "heavyspot.hardware", "heavyspot.app")
        for module in pkgutil.walk_packages(import_module(name).__path__, f"{name}.")
        if not module.name.endswith("__main__")
    ]
    for name in (*modules, *_LIBRARIES):
        import_module(name)
    pages = [page for page in files("heavyspot.docs").iterdir() if page.name.endswith(".md")]
    if not (modules and pages):
        sys.exit("The bundle lacks its modules or its manual.")
    print(f"Modules: {len(modules)}. Pages of the manual: {len(pages)}.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        print(f"Workspaces: {', '.join(_visit_workspaces(Path(folder)))}.")


def _visit_workspaces(folder: Path) -> list[str]:
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    app, errors = QApplication(["heavyspot"]), []
    sys.excepthook = lambda kind, error, trace: errors.append(error)  # those raised within Qt
    settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)
    settings.setValue("library", str(folder / "library.sqlite"))
    windows = import_module("heavyspot.app.ui.window")
    window = windows.MainWindow(settings)
    try:
        window.show()
        for name in windows.WORKSPACES:
            window.show_workspace(name)
            app.processEvents()
            window.grab()
    finally:
        window.shut_down()
        sys.excepthook = sys.__excepthook__
    if errors:
        raise errors[0]
    return list(windows.WORKSPACES)
