"""Opening a file in whichever program the desktop has for it."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

_BUNDLES_OWN = ("LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH")


def open_elsewhere(path: Path) -> bool:
    """False if nothing opens it. It is not given a bundle's library paths, which break it."""
    bundled = getattr(sys, "frozen", False)
    own = {name: os.environ.pop(name) for name in _BUNDLES_OWN if bundled and name in os.environ}
    if bundled and (users := os.environ.get("LD_LIBRARY_PATH_ORIG")):
        os.environ["LD_LIBRARY_PATH"] = users
    try:
        return QDesktopServices.openUrl(QUrl.fromLocalFile(path.resolve()))
    finally:
        os.environ.update(own)
