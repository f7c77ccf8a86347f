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
            yield from _stops_in(layout, [w for w in widget.children() if isinstance(w, QWidget)])


def _stops_in(layout: QLayout, widgets: list[QWidget]) -> Iterator[QWidget]:
    # Not by itemAt: its wrappers outlive the items, and PySide then takes whatever Qt next puts at
    # that address for one of them, and crashes.
    inner = [each for each in layout.children() if isinstance(each, QLayout)]
    held = {index: each for each in (*widgets, *inner) if (index := layout.indexOf(each)) >= 0}
    order = sorted(held)
    if isinstance(layout, QGridLayout):
        order.sort(key=layout.getItemPosition)  # pyright: ignore[reportArgumentType, reportCallIssue]
    for each in (held[index] for index in order):
        yield from _stops_in(each, widgets) if isinstance(each, QLayout) else _stops(each)
