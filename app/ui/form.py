"""A form that grows and shrinks with what it lists."""

from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from PySide6.QtWidgets import QGridLayout, QWidget

from .focus import order_tabs
from .widgets import discard, label


class FormRow(Protocol):
    @property
    def widgets(self) -> Sequence[QWidget]: ...


Row = TypeVar("Row", bound=FormRow)


class Form(QGridLayout, Generic[Row]):
    """Headed columns of fields, with one row for each plane, sensor or condition."""

    def __init__(self, headings: Sequence[str], make: Callable[[int], Row]) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._make = make
        self.setHorizontalSpacing(6)
        self.setVerticalSpacing(5)
        self.setColumnStretch(0, 1)
        for index, heading in enumerate(headings):
            if heading:
                self.addWidget(label(heading, "small"), 0, index)

    def resize_to(self, count: int) -> list[Row]:
        while len(self.rows) > count:
            for widget in self.rows.pop().widgets:
                discard(widget)
        grows = len(self.rows) < count
        while len(self.rows) < count:
            self.rows.append(self._make(len(self.rows)))
            for index, widget in enumerate(self.rows[-1].widgets):
                self.addWidget(widget, len(self.rows), index)
        if grows and (parent := self.parentWidget()):
            order_tabs(parent.window())
        return self.rows
