"""A drag against a 60 Hz frame, and the live views against a core."""

import os
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, QSettings, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from heavyspot.app.ui.window import MainWindow
from heavyspot.core.balancing.edits import put_limit
from heavyspot.core.balancing.procedure import Step
from support.machines import random_machine

LEFT, PLAIN, FRAME = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, 1 / 60


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


class Paints(QObject):
    def __init__(self, widget):
        super().__init__(widget)
        self.count = 0
        widget.installEventFilter(self)

    def eventFilter(self, widget, event):
        self.count += event.type() == QEvent.Type.Paint
        return False


def drag(window, limits, moves=400):
    """The seconds from each move of the mouse until all that follows from it is drawn."""
    machine = random_machine(np.random.default_rng(1), 4, 24, beyond_reach=0.03)
    job = machine.job(machine.trials(), 0.02)
    if limits:
        job = put_limit(job, job.points, 0.25 * np.abs(machine.initial).max())
    window.files.start(job)
    wait(1.5)
    board = window.balance.correct.board
    plot, painted = board.cards[0].plot, Paints(board.vibration.plot)
    start = plot.scene.weight
    QTest.mousePress(plot, LEFT, PLAIN, plot.dial.point(start).toPoint())
    times = []
    for step in range(moves):
        # Round and round, in and out of the acceptable region.
        point = plot.dial.point(
            start * (1 + (0.2 + 0.15 * np.sin(step / 23)) * np.exp(0.21j * step))
        )
        before = time.perf_counter()
        QTest.mouseEvent(QTest.MouseAction.MouseMove, plot, LEFT, PLAIN, point.toPoint())
        QApplication.processEvents()
        times.append(time.perf_counter() - before)
    QTest.mouseRelease(plot, LEFT, PLAIN, point.toPoint())
    assert painted.count >= 0.95 * moves
    return np.array(times)


def live(window, seconds=10):
    window.files.new_simulator_job()
    window.balance.show_step(Step.INITIAL)
    wait(1)
    simulator, panel = window.link.simulator, window.balance.live
    simulator.pace.factor = 10
    simulator.start()
    wait(3)
    simulator.pace.factor = 1
    wait(1)
    counters = [Paints(panel.scope.viewport()), Paints(panel.polar)]
    cpu, clock = time.process_time(), time.perf_counter()
    wait(seconds)
    taken = time.perf_counter() - clock
    return [each.count / taken for each in counters], (time.process_time() - cpu) / taken


def open_window(folder):
    settings = QSettings(str(Path(folder) / "settings.ini"), QSettings.Format.IniFormat)
    settings.setValue("library", str(Path(folder) / "library.sqlite"))
    window = MainWindow(settings)
    window.show()
    return window


if __name__ == "__main__":
    app = QApplication.instance() or QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        window = open_window(folder)
        for limits in (False, True):
            times = drag(window, limits)
            print(
                f"a drag with 4 planes and 24 points, {'with' if limits else 'without'} limits: "
                f"{np.quantile(times, 0.95) / FRAME:.2f} of a 60 Hz frame 95 times in 100 (median "
                f"{1000 * np.median(times):.1f} ms); the target is 1"
            )
        (scope, polar), share = live(window)
        print(
            f"live: scope {scope:.1f} and polar view {polar:.1f} frames a second, on {share:.2f} "
            "of a core, the simulator included; the target is 30 on 0.5"
        )
        window.shut_down()
        window.hide()
