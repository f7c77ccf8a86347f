"""The model as a simulated machine, whose true values are set apart from the model's."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from ....core.errors import InputError
from ....core.rotor.coast_down import CoastDown
from ....core.rotor.modes import Progress
from ....hardware.simulator.modelled import HIDDEN_SPREAD, Differences
from ..fields import Field, commit_typing, plain, positive
from ..widgets import Button, column, label, row
from ..workspace import Bench
from .draft import Draft
from .effort import Effort
from .simulated import Machine

_HIDDEN = (
    f"Of the model's. Left empty, it is drawn within ±{100 * HIDDEN_SPREAD:.0f} % and kept hidden."
)
_FIELDS = {
    "shaft": ("Shaft [%]", "hidden", f"The machine's true shaft stiffness. {_HIDDEN}", (25, 400)),
    "supports": ("Supports [%]", "hidden", f"Its true support stiffness. {_HIDDEN}", (25, 400)),
    "damping_ratio": (
        "Damping [%]",
        "",
        "Its damping ratio at the first critical, beyond the model's.",
        (0.5, 50),
    ),
}


class SimulatorForm(QWidget):
    coasted = Signal(object)

    def __init__(self, draft: Draft, bench: Bench, effort: Effort) -> None:
        super().__init__()
        self._draft, self._bench, self._effort = draft, bench, effort
        self.machine: Machine | None = None
        """The one that last coasted down."""
        self._differences, self._top_rpm = Differences(), None
        self.fields = {
            key: Field(name, lambda text, key=key: self._enter(key, text), empty=empty, hint=hint)
            for key, (name, empty, hint, _) in _FIELDS.items()
        }
        self.top = Field(
            "Top speed [rpm]",
            self._enter_top,
            empty="automatic",
            hint="By default, half as much again as the first critical",
        )
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        for index, field in enumerate((*self.fields.values(), self.top)):
            grid.addWidget(label(field.accessibleName(), "small"), 0, index)
            grid.addWidget(field, 1, index)
        self.coast = Button(
            "Coast down a new machine",
            self._coast,
            hint="Build a machine with a hidden unbalance, run it up, and record its coast-down",
        )
        self.run = Button(
            "Run it in Balance", self._run, hint="Balance such a machine by trial runs instead"
        )
        words = label("The simulated machine's true values, against the model's:", "small", True)
        self.setLayout(column(words, grid, row(self.coast, self.run, None), None, spacing=5))
        draft.replaced.connect(self._forget)
        effort.busy_changed.connect(self._show)
        self._show()

    def _forget(self) -> None:
        self.machine, self._top_rpm = None, None
        self._show()

    def _show(self) -> None:
        for key, field in self.fields.items():
            share = getattr(self._differences, key)
            field.show_value(plain(share and 100 * share))
        self.top.show_value(plain(self._top_rpm))
        for button in (self.coast, self.run):
            button.setEnabled(not self._effort.is_busy)

    def _refuse(self, error: InputError) -> None:
        self._bench.alert("bad", error.sentence)

    def _enter(self, key: str, text: str) -> None:
        name, (least, most) = _FIELDS[key][0].partition(" ")[0], _FIELDS[key][3]
        try:
            percent = positive(text, name)
            if percent and not least <= percent <= most:
                raise InputError(f"{name} must be from {least} to {most} %.")
            share = percent / 100 if percent else getattr(Differences(), key)
            self._differences = replace(self._differences, **{key: share})
        except InputError as error:
            self._refuse(error)
        self._show()

    def _enter_top(self, text: str) -> None:
        try:
            self._top_rpm = positive(text, "The top speed")
        except InputError as error:
            self._refuse(error)
        self._show()

    def _builder(self) -> Callable[[], Machine]:
        """Each is another machine, so that the answer is never known."""
        commit_typing()
        last = str(self._bench.settings.value("simulated_machine", 0))
        seed = int(last) + 1 if last.isdecimal() else 1
        self._bench.settings.setValue("simulated_machine", seed)
        return partial(Machine.built, self._draft.untuned, self._differences, self._top_rpm, seed)

    def _coast(self) -> None:
        build = self._builder()

        def work(progress: Progress) -> tuple[Machine, CoastDown]:
            machine = build()
            return machine, machine.coast_down(progress)

        def done(result: tuple[Machine, CoastDown]) -> None:
            self.machine = result[0]
            self.coasted.emit(result[1])

        self._effort.start("Coasting down", work, done, self._refuse)

    def _run(self) -> None:
        build = self._builder()
        self._effort.start(
            "Building the machine",
            lambda _: build().bare_job(),
            self._bench.files.start,
            self._refuse,
        )
