"""Tab order that follows the layout, also for widgets that were made later."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLayout, QScrollArea, QSplitter, QWidget


def order_tabs(root: QWidget) -> None:
    for one, other in pairwise(_stops(root)):
        QWidget.setTabOrder(one, other)


def _stops(widget: QWidget) -> Iterator[QWidget]:
    if isinstance(widget, QScrollArea):
        if inner := widget.widget():
            yield from _stops(inner)
    elif isinstance(widget, QSplitter):
        for pane in map(widget.widget, range(widget.count())):
            yield from _stops(pane) if pane else ()
    else:
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield widget
        if layout := widget.layout():
            yield from _stops_in(layout)


def _stops_in(layout: QLayout) -> Iterator[QWidget]:
    order = list(range(layout.count()))
    if isinstance(layout, QGridLayout):
        order.sort(key=layout.getItemPosition)  # pyright: ignore[reportArgumentType, reportCallIssue]
    for item in filter(None, map(layout.itemAt, order)):
        if widget := item.widget():
            yield from _stops(widget)
        elif inner := item.layout():
            yield from _stops_in(inner)
