from PySide6.QtCore import QEvent
from PySide6.QtWidgets import (
    QApplication,
    QGridLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
    QWidgetItem,
)
from shiboken6 import getAllValidWrappers

from heavyspot.app.ui.focus import order_tabs
from heavyspot.app.ui.widgets import discard


def stop_after(widget):
    following = widget.nextInFocusChain()
    return following if isinstance(following, QLineEdit) else stop_after(following)


def test_tab_follows_a_nested_layout_whose_widgets_come_and_go(qtbot):
    root, grid, first, last = QWidget(), QGridLayout(), QLineEdit(), QLineEdit()
    qtbot.addWidget(root)
    column = QVBoxLayout(root)
    column.addWidget(last)
    column.insertLayout(0, grid)
    column.insertWidget(0, first)
    for _ in range(3):
        cells = [QLineEdit() for _ in range(4)]
        for place in (3, 0, 2, 1):
            grid.addWidget(cells[place], *divmod(place, 2))
        order_tabs(root)
        assert [stop_after(each) for each in (first, *cells)] == [*cells, last]
        for cell in cells:
            discard(cell)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [each for each in getAllValidWrappers() if isinstance(each, QWidgetItem)]
