"""Starting the window, or saying why it cannot start."""

import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from platformdirs import user_log_path

from .system_libraries import qt_trouble

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def run(file: Path | None = None, simulator: bool = False) -> int:
    """Show the window until it is closed, and give the exit status."""
    if trouble := qt_trouble():
        print(f"heavyspot: {trouble}", file=sys.stderr)
        return 1
    try:
        app = _application()
        from pyqtgraph.util.garbage_collector import GarbageCollector
        from PySide6.QtCore import QSettings

        from .error_log import ErrorLog
        from .window import MainWindow
    except ImportError as error:
        print(f"heavyspot: Qt cannot be loaded: {error}", file=sys.stderr)
        return 1
    # Python would otherwise collect widgets in whichever thread happens to be running.
    collector = GarbageCollector()
    window = MainWindow(
        QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "heavyspot", "heavyspot")
    )
    log_file = user_log_path("heavyspot", appauthor=False) / "errors.log"
    log = ErrorLog(log_file, lambda text: window.banner.say("bad", text), window)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    window.show()
    if file:
        window.files.open(file)
    elif simulator:
        window.files.new_simulator_job()
    else:
        window.recover()
    status = app.exec()
    collector.timer.stop()
    log.close()
    return status


def _application() -> "QApplication":
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    said: list[str] = []

    def listen(kind: QtMsgType, context: object, message: str) -> None:
        if kind is QtMsgType.QtFatalMsg:  # Qt aborts as soon as this returns
            print(
                f"heavyspot: The window cannot open: {next(iter(said), message).strip()}",
                file=sys.stderr,
                flush=True,
            )
            os._exit(1)
        said.append(message)

    qInstallMessageHandler(listen)
    app = QApplication(["heavyspot"])
    qInstallMessageHandler(None)  # pyright: ignore[reportArgumentType]
    return app
