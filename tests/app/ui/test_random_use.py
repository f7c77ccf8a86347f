"""Clicks and keys at random. pytest-qt fails the test on any exception that they provoke."""

import os
import random

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QTableView,
    QWidget,
    QWidgetItem,
)
from shiboken6 import getAllValidWrappers

from heavyspot.app.files import read_run_table, write_run_table
from heavyspot.app.store import keep_job
from heavyspot.app.ui.plots.polar_plot import PolarPlot
from heavyspot.app.ui.window import WORKSPACES
from support import TWO_PLANES
from support.library import EVERYTHING, fan_job
from support.user import CTRL, LEFT, PLAIN, Key

FIRST_SEED = int(os.environ.get("HEAVYSPOT_SEED", 0))
TEXTS = [
    *("", "0", "1", "3", "12", "-1", "0.5", "2.5@30", "-4@90", "1e9", "1e-9", "1,2", "nan"),
    *("x", "<b>", "=1", "Trial", "Slow roll", "1500 rpm"),
]
KEYS = [
    getattr(Key, f"Key_{name}")
    for name in ("Up", "Down", "Left", "Right", "Home", "Delete", "Tab", "L", "Space", "Escape")
]
SHORTCUTS = [
    *((getattr(Key, f"Key_{name}"), CTRL) for name in "ZZZY"),
    *[(Key.Key_F5, PLAIN)] * 4,
]
KINDS = (QAbstractButton, QAbstractButton, QLineEdit, QComboBox, QTableView, PolarPlot)


def act(within, chance):
    usable = [w for w in within.findChildren(QWidget) if w.isVisible() and w.isEnabled()]
    kinds = [kind for kind in KINDS if any(isinstance(w, kind) for w in usable)]
    if not kinds or chance.random() < 0.12:
        QTest.keyClick(within.window().focusWidget() or within, *chance.choice(SHORTCUTS))
        return
    kind = chance.choice(kinds)
    widget = chance.choice([w for w in usable if isinstance(w, kind)])
    if kind is QComboBox:
        QTest.keyClick(widget, chance.choice(KEYS[:2]))
    elif kind is QAbstractButton:
        if not getattr(widget, "menu", lambda: None)():
            QTest.mouseClick(widget, LEFT)
    else:
        is_table = kind is QTableView
        spot = QPoint(
            *(chance.randrange(n or 1) for n in (widget.width(), min(widget.height(), 200)))
        )
        QTest.mouseClick(widget.viewport() if is_table else widget, LEFT, PLAIN, spot)
        QTest.keyClick(widget, Key.Key_F2 if is_table else chance.choice(KEYS))
        fields = [widget] if kind is QLineEdit else widget.findChildren(QLineEdit)[:is_table]
        for field in fields:
            field.selectAll()
            QTest.keyClick(field, Key.Key_Backspace)
            QTest.keyClicks(field, chance.choice(TEXTS))
            QTest.keyClick(field, Key.Key_Return)


def answer_dialog(chance):
    """A few clicks in one of the window's own dialogs, and then it is closed."""
    if popup := QApplication.activePopupWidget():
        popup.close()
    elif dialog := QApplication.activeModalWidget():
        if isinstance(dialog, QFileDialog) or chance.random() < 0.3:
            dialog.close()
        else:
            QTimer.singleShot(0, dialog, lambda: dialog.isVisible() and act(dialog, chance))


@pytest.mark.parametrize(
    ("seed", "home"), list(enumerate([*WORKSPACES[1:], "balance", "balance", "everywhere"]))
)
def test_the_window_survives_and_its_job_still_saves(
    user, open_table, simulate, tmp_path, caplog, seed, home
):
    window, seed = user.window, FIRST_SEED + seed
    for stored in (EVERYTHING, fan_job(), fan_job(year=2025)):
        keep_job(window.library, stored)
    if seed % 2:
        simulate()
    else:
        open_table(TWO_PLANES + "Check,3@50,3@278,1@0,1@9")
    chance, in_dialogs, watcher = random.Random(seed), random.Random(seed), QTimer(interval=10)
    watcher.timeout.connect(lambda: answer_dialog(in_dialogs))
    watcher.start()
    for step in range(120):
        if home != "everywhere" and step % 30 == 0:
            window.show_workspace(home)
        # The coach's strip belongs to Train, but stands above Balance.
        whole = home == "everywhere" or window.shown != home
        act(window if whole else window.workspace(home), chance)
        user.settle()
    watcher.stop()
    assert [each.getMessage() for each in caplog.records if each.exc_info] == []
    # Such a wrapper outlives its item, and crashes the program some time later.
    assert not [each for each in getAllValidWrappers() if isinstance(each, QWidgetItem)]
    write_run_table(user.job, tmp_path / "job.csv")
    saved = read_run_table(tmp_path / "job.csv").job
    assert [(run.name, len(run.readings)) for run in saved.runs] == [
        (run.name, len(run.readings)) for run in user.job.runs
    ]
