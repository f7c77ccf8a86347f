"""Clicks and keys at random. pytest-qt fails the test on any exception that they provoke."""

import random

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLineEdit,
    QTableView,
    QWidget,
)

from heavyspot.app.files import read_run_table, write_run_table
from heavyspot.app.ui.plots.polar_plot import PolarPlot
from support import TWO_PLANES
from support.user import CTRL, LEFT, PLAIN, Key

TEXTS = [
    "",
    "0",
    "1",
    "3",
    "12",
    "2.5@30",
    "-4@90",
    "1e9",
    "1e-9",
    "x",
    "<b>",
    "Trial",
    "Slow roll",
    "1,2",
    "1500 rpm",
]
KEYS = [
    Key.Key_Up,
    Key.Key_Down,
    Key.Key_Left,
    Key.Key_Right,
    Key.Key_Home,
    Key.Key_Delete,
    Key.Key_Tab,
    Key.Key_L,
]


def act(window, chance):
    kinds = (QAbstractButton, QAbstractButton, QLineEdit, QComboBox, QTableView, PolarPlot)
    kind = chance.choice(kinds)
    widgets = [
        w
        for w in window.findChildren(QWidget)
        if isinstance(w, kind) and w.isVisible() and w.isEnabled()
    ]
    if not widgets or chance.random() < 0.08:
        QTest.keyClick(
            window, chance.choice([Key.Key_Z, Key.Key_Z, Key.Key_Y, Key.Key_5, Key.Key_6]), CTRL
        )
        return
    widget = chance.choice(widgets)
    spot = QPoint(
        chance.randrange(widget.width() or 1), chance.randrange(min(widget.height(), 200) or 1)
    )
    if kind is QComboBox:
        QTest.keyClick(widget, chance.choice(KEYS[:2]))
    elif kind is QAbstractButton:
        if not getattr(widget, "menu", lambda: None)():
            QTest.mouseClick(widget, LEFT)
    else:
        QTest.mouseClick(widget.viewport() if kind is QTableView else widget, LEFT, PLAIN, spot)
        QTest.keyClick(widget, Key.Key_F2 if kind is QTableView else chance.choice(KEYS))
        for field in (
            [widget]
            if kind is QLineEdit
            else widget.findChildren(QLineEdit)[:1] * (kind is QTableView)
        ):
            field.selectAll()
            QTest.keyClick(field, Key.Key_Backspace)
            QTest.keyClicks(field, chance.choice(TEXTS))
            QTest.keyClick(field, Key.Key_Return)


def dismiss():
    for widget in (QApplication.activePopupWidget(), QApplication.activeModalWidget()):
        if widget:
            widget.close()


@pytest.mark.parametrize("seed", range(4))
def test_the_window_survives_and_its_job_still_saves(user, open_table, simulate, tmp_path, seed):
    if seed % 2:
        simulate()
    else:
        open_table(TWO_PLANES + "Check,3@50,3@278,1@0,1@9")
    chance, closer = random.Random(seed), QTimer(interval=20, timerType=Qt.TimerType.PreciseTimer)
    closer.timeout.connect(dismiss)
    closer.start()
    for _ in range(200):
        act(user.window, chance)
        user.settle()
    closer.stop()
    write_run_table(user.job, tmp_path / "job.csv")
    saved = read_run_table(tmp_path / "job.csv").job
    assert [(run.name, len(run.readings)) for run in saved.runs] == [
        (run.name, len(run.readings)) for run in user.job.runs
    ]
