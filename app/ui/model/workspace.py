"""The Model workspace: the rotor's tables and drawing, and what the model says of it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMenu

from ....core.errors import InputError
from ....core.rotor import Rotor
from ....core.rotor.diagrams import Comparison, Diagrams, compare, diagrams
from ....core.rotor.edits import new_rotor
from ....core.rotor.modes import MOST_MODES, Progress
from ....core.rotor.survey import usual_top_rpm
from ....core.rotor.validity import MOST_RPM
from ....core.units import figure
from ...files.rotor_file import read_rotor, write_rotor
from ..background import Background
from ..fields import Field, commit_typing, plain, positive
from ..theme import RESOURCES
from ..unsaved import ask_to_save
from ..widgets import Button, ElidedLabel, Segments, Stack, column, frame, label, row, tip
from ..workspace import Bench, Workspace
from .balance_page import BalancePage
from .draft import Draft
from .drawing import Drawing
from .effort import Effort
from .parts_page import PartsPage
from .results import RESPONSE, Results

RIGS = {
    "Quinz, Klanner and Ellermann's rig": "quinz",
    "Ali and Najem's rig": "ali_najem",
    "Friswell's two-disk rotor": "two_disk",
}
_ROTOR_FILES = ["Rotor files (*.toml)", "All files (*)"]
_CARD = (12, 10, 12, 10)


class ModelWorkspace(Workspace):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._files = bench, Background(self)
        self.draft = draft = Draft(new_rotor(), self)
        self.history = draft.history
        self._asked: dict[str, float | None] = {"rpm": 3000.0, "max_rpm": None, "modes": 6.0}
        self.calculation, self.effort = Effort(), Effort()
        self.parts, self.balance = PartsPage(draft), BalancePage(draft, bench, self.effort)
        self.drawing, self.results = Drawing(draft.rotor), Results()
        self.side = Segments(["Rotor", "Tune and balance"])
        self._pages = Stack(self.parts, self.balance)
        self.name, self._facts = ElidedLabel(role="heading"), label(role="muted")
        self.fields = {
            key: Field(name, partial(self._ask, key, name), width, empty, hint)
            for key, name, width, empty, hint in (
                ("rpm", "Speed", 70, "0", "The speed at which the modes are listed"),
                ("max_rpm", "Highest speed", 70, "", "How far the criticals and the charts go"),
                ("modes", "Modes", 40, "6", "How many modes to list"),
            )
        }
        self.start_from = Button(
            "Start from", icon_name="chevron-down", hint="A plain rotor, or a published rig"
        )
        self.start_from.setMenu(self._rig_menu())
        self._lay_out()
        self._later = QTimer(self, singleShot=True, interval=0)
        self._later.timeout.connect(self._calculate)
        self.side.chosen.connect(self._pages.setCurrentIndex)
        self.parts.selected.connect(self.drawing.select)
        self.drawing.picked.connect(self._pick)
        self.balance.measured.connect(self._later.start)
        self.balance.coast_shown.connect(lambda: self.results.show_view(RESPONSE))
        self.calculation.cancelled.connect(
            lambda: self.results.show_results(
                None, missing="Cancelled. Change anything, or press F5, to calculate again."
            )
        )
        draft.refused.connect(partial(bench.alert, "bad"))
        draft.changed.connect(self._show_rotor)
        draft.load(draft.rotor)

    @property
    def is_busy(self) -> bool:
        return self._later.isActive() or any(
            each.is_busy for each in (self.calculation, self.effort, self._files)
        )

    def enter(self) -> None:
        (self.balance.primary if self.side.index else self.parts.table).setFocus()

    def next_action(self) -> None:
        commit_typing()
        if self.results.drawn is None:
            self._calculate()
        elif self.side.index:
            self.balance.primary.click()
        else:
            self._show_side(1)

    def open(self, path: Path) -> None:
        self._read(path, path)

    def save(self, ask: bool, then: Callable[[], object] | None = None) -> bool:
        commit_typing()
        rotor, path = self.draft.rotor, self.draft.path
        if ask or not path:
            path = self._bench.dialogs.to_save(
                "Save the rotor",
                path.stem if path else rotor.name or "rotor",
                {"toml": "Rotor file"},
            )

        def saved(path: Path) -> None:
            self.draft.mark_saved(rotor, path)
            self._show_name()
            self._bench.note(f"Saved {path.name}")
            if then:
                then()

        if path:
            self._files.start(
                "Saving", partial(write_rotor, path, rotor), lambda _: saved(path), self._refuse
            )
        return True

    def when_saved(self, then: Callable[[], object]) -> None:
        if not self.draft.is_modified:
            then()
            return
        ask_to_save(self, "rotor model", lambda: self.save(False, then), then)

    def shut_down(self) -> None:
        self._later.stop()
        self.calculation.drop()
        self.effort.drop()

    def _lay_out(self) -> None:
        speed, top, modes = self.fields.values()
        opening = Button(
            "Open…", self._ask_for_file, icon_name="folder-open", hint="Open a rotor file"
        )
        saving = Button(
            "Save",
            lambda: self.save(False),
            icon_name="content-save",
            hint="Save the rotor file (Ctrl+S)",
        )
        muted = partial(label, role="muted")
        bar = row(
            self.start_from,
            opening,
            saving,
            self.name,
            self._facts,
            None,
            self.calculation,
            modes,
            muted("modes at"),
            speed,
            muted("rpm; charts to"),
            top,
            muted("rpm"),
        )
        left = frame("card", column(self.side, self._pages, self.effort, margins=_CARD))
        left.setFixedWidth(456)
        right = column(
            frame("card", column(self.drawing, margins=(4, 6, 4, 2))),
            frame("card", column(self.results, margins=_CARD)),
        )
        right.setStretch(0, 3)
        right.setStretch(1, 7)
        self.setLayout(column(bar, row(left, right), margins=(12, 10, 12, 12)))

    def _rig_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.addAction("A plain rotor", lambda: self._load(new_rotor(), None))
        for title, stem in RIGS.items():
            menu.addAction(
                title, partial(self._read, Path(str(RESOURCES / "rotors" / f"{stem}.toml")), None)
            )
        return menu

    def _refuse(self, error: InputError) -> None:
        self._bench.alert("bad", error.sentence)

    def _ask_for_file(self) -> None:
        if path := self._bench.dialogs.to_open("Open a rotor file", _ROTOR_FILES):
            self.open(path)

    def _read(self, path: Path, home: Path | None) -> None:
        self._files.start(
            "Opening",
            partial(read_rotor, path),
            lambda rotor: self._load(rotor, home),
            self._refuse,
        )

    def _load(self, rotor: Rotor, path: Path | None) -> None:
        def load() -> None:
            slowest, fastest = rotor.tabulated_rpm
            self._asked |= {"rpm": max(slowest, min(3000.0, fastest)), "max_rpm": None}
            self.results.show_results(None, missing="Calculating…")
            self.draft.load(rotor, path)
            self.parts.select("segment", 0)

        self.when_saved(load)

    def _pick(self, kind: str, index: int) -> None:
        self._show_side(0)
        self.parts.select(kind, index)

    def _show_side(self, side: int) -> None:
        self.side.select(side)
        self._pages.setCurrentIndex(side)
        self.enter()

    def _ask(self, key: str, name: str, text: str) -> None:
        least, most = {"rpm": (0, MOST_RPM), "max_rpm": (1, MOST_RPM), "modes": (1, MOST_MODES)}[
            key
        ]
        try:
            value = positive(text, name, zero=True)
            if value is not None and not least <= value <= most:
                raise InputError(f"{name} must be from {least} to {most:.0f}.")
            self._asked[key] = value and (round(value) if key == "modes" else value)
        except InputError as error:
            self._refuse(error)
        self._calculate()

    def _show_name(self) -> None:
        rotor, path = self.draft.rotor, self.draft.path
        self.name.setText(
            (rotor.name or (path.name if path else "Untitled rotor"))
            + " *" * self.draft.is_modified
        )
        self.name.setToolTip(tip(rotor.note or self.name.text()))
        self._facts.setText(f"{figure(rotor.mass)} kg" + ", tuned" * bool(self.draft.tuning))

    def _show_rotor(self) -> None:
        self.effort.drop()  # it was for the rotor as it was
        self._show_name()
        self.drawing.show_rotor(self.draft.rotor)
        self._later.start()

    def _calculate(self) -> None:
        for key, field in self.fields.items():
            field.show_value(plain(self._asked[key]))
        rotor, coast, untuned = (
            self.draft.rotor,
            self.balance.coast,
            self.draft.tuning and self.draft.untuned,
        )
        rpm, top, modes = (
            self._asked["rpm"] or 0.0,
            self._asked["max_rpm"],
            int(self._asked["modes"] or 6),
        )

        def work(progress: Progress) -> tuple[Diagrams, Comparison | None]:
            drawn = diagrams(rotor, rpm, top or usual_top_rpm(rotor, rpm), modes, progress)
            with suppress(InputError):  # a measured sensor is no longer in the model
                return drawn, coast and compare(rotor, untuned, coast)
            return drawn, None

        def show(found: tuple[Diagrams, Comparison | None]) -> None:
            self.fields["max_rpm"].setPlaceholderText(plain(found[0].survey.max_rpm))
            self.results.show_results(*found, self.balance.after, self.balance.critical_rpm)

        self.calculation.start(
            "Calculating",
            work,
            show,
            lambda error: self.results.show_results(None, missing=error.sentence),
        )
