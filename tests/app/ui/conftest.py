import gc

import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from heavyspot.app.ui.window import MainWindow
from support import TWO_PLANES
from support.user import User


@pytest.fixture
def settings(tmp_path):
    stored = QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)
    stored.setValue("samples_folder", str(tmp_path / "samples"))
    stored.setValue("library", str(tmp_path / "data" / "library.sqlite"))
    return stored


@pytest.fixture
def open_window(qtbot, settings):
    gc.disable()  # as in the product, widgets must not be collected in a worker thread
    windows = []

    def start():
        windows.append(window := MainWindow(settings))
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return User(qtbot, window)

    yield start
    for window in windows:
        window.shut_down()
        window.hide()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.enable()


@pytest.fixture
def user(open_window):
    return open_window()


@pytest.fixture
def open_table(user, tmp_path):
    def open_text(text=TWO_PLANES):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        user.open(tmp_path / "table.csv")
        return user

    return open_text


@pytest.fixture
def simulate(user, settings):
    def start(seed=1):
        settings.setValue("simulated_machine", seed - 1)
        user.click(user.window.start.simulator)
        simulator = user.window.link.simulator
        user.until(lambda: user.window.link.info)
        simulator.pace.factor = 60
        return simulator

    return start
