"""The choice between a step's runs."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QWidget

from ..fields import Options
from ..widgets import Segments, row, shortened

_MOST_LETTERS = 50


class RunPicker(QWidget):
    """Buttons while they fit, and a list after that."""

    def __init__(self, picked: Callable[[int | None], object]) -> None:
        super().__init__()
        self._keys: list[int | None] = []
        self.buttons = Segments()
        self.list: Options[int | None] = Options("Run", picked)
        self.buttons.chosen.connect(lambda position: picked(self._keys[position]))
        self.setLayout(row(self.buttons, self.list))

    def show_runs(self, names: Mapping[int | None, str], current: int | None) -> None:
        self._keys, texts = list(names), [shortened(name, 28) for name in names.values()]
        few = sum(len(text) + 3 for text in texts) <= _MOST_LETTERS
        self.buttons.setVisible(few)
        self.list.setVisible(not few)
        if few:
            self.buttons.offer(texts)
            self.buttons.select(self._keys.index(current))
        else:
            self.list.offer(list(zip(texts, self._keys, strict=True)))
            self.list.show_value(current)
