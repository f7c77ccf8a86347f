"""The Train workspace: choosing a scenario, editing one, and the debrief."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from ....core.errors import InputError
from ...files.disk import write_bytes
from ...files.toml_file import read_toml_text
from ...training.debrief import Debrief
from ...training.exercise import Exercise
from ...training.scenario import Scenario
from ...training.scenario_file import built_in_paths, read_scenario
from ...training.score import PASS_MARK
from ..background import Background
from ..widgets import Stack, column
from ..workspace import Bench, Workspace
from .debrief_page import DebriefPage
from .editor_page import EditorPage
from .session import Session
from .shelf_page import ShelfPage

_MOST_OWN = 50


class TrainWorkspace(Workspace):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._built_in = bench, built_in_paths()
        self._seeds: dict[Path | None, int] = {}
        self._opening: list[Path] = []
        self.session: Session | None = None
        self.lister, self.reader = Background(self), Background(self)
        self.shelf = ShelfPage(self._best, self._is_own)
        self.debrief, self.editor = DebriefPage(), EditorPage()
        self._pages = Stack(self.shelf, self.debrief, self.editor)
        self.setLayout(column(self._pages))
        shelf = self.shelf
        shelf.chosen.connect(self._show_chosen)
        shelf.start_wanted.connect(self._start_chosen)
        shelf.open_wanted.connect(self._ask_and_open)
        shelf.copy_wanted.connect(self._copy)
        shelf.edit_wanted.connect(self._edit_chosen)
        shelf.forget_wanted.connect(self._forget)
        shelf.other_machine_wanted.connect(lambda: shelf.scenario and self._reseed(shelf.scenario))
        shelf.free_practice_wanted.connect(bench.files.new_simulator_job)
        self.debrief.shelf_wanted.connect(lambda: self._show(shelf))
        self.debrief.again_wanted.connect(self._again)
        self.debrief.save_wanted.connect(self._save_debrief)
        self.editor.saved.connect(self._put)
        self.editor.closed.connect(lambda: self._show(shelf))
        paths = [*self._built_in, *self._own]
        self.lister.start(
            "Reading the scenarios", lambda: _read_all(paths), self._listed, self._refuse
        )

    def enter(self) -> None:
        page = self._pages.currentWidget()
        {self.debrief: self.debrief.back, self.editor: self.editor.text}.get(
            page, self.shelf.table
        ).setFocus()

    def next_action(self) -> None:
        page = self._pages.currentWidget()
        {self.debrief: self.debrief.back, self.editor: self.editor.done}.get(
            page, self.shelf.start
        ).click()

    def open(self, path: Path) -> None:
        def show(scenario: Scenario) -> None:
            self._put(scenario)
            self.editor.when_saved(lambda: self._show(self.shelf))

        if self.lister.is_busy:
            self._opening = [path]
        else:
            self._read(path.resolve(), show)

    def save(self, ask: bool) -> bool:
        page = self._pages.currentWidget()
        if page is self.editor:
            self.editor.save()
        elif page is self.debrief:
            self._save_debrief()
        return page is not self.shelf

    def when_saved(self, then: Callable[[], object]) -> None:
        self.editor.when_saved(then)

    def shut_down(self) -> None:
        if self.session:
            self.session.abandon()

    def start(self, scenario: Scenario, demonstrating: bool) -> None:
        bench = self._bench
        exercise = Exercise(scenario, self._seed(scenario))

        def begin() -> None:
            self.session = Session(bench, exercise, demonstrating, self)
            self.session.ended.connect(lambda debrief: self._ended(debrief, demonstrating))
            self._show(self.shelf)
            self.shelf.under_way.say(
                "info",
                f'"{scenario.title}" is under way.',
                "Go back to it",
                lambda: bench.show("balance"),
            )

        bench.balance()
        if self.session and self.session.demonstration:
            self.session.stop()
        bench.files.start(exercise.job, exercise.plant, begin)

    @property
    def _own(self) -> list[Path]:
        stored = self._bench.settings.value("scenarios", [], list)
        return [Path(str(path)) for path in stored] if isinstance(stored, list) else []

    def _is_own(self, scenario: Scenario) -> bool:
        return scenario.path not in self._built_in

    def _seed(self, scenario: Scenario) -> int:
        return self._seeds.get(scenario.path, scenario.seed)

    def _show(self, page: ShelfPage | DebriefPage | EditorPage) -> None:
        self._pages.setCurrentWidget(page)
        if self.isVisible():
            self.enter()

    def _refuse(self, error: InputError) -> None:
        self._bench.alert("bad", str(error))

    def _read(self, path: Path, then: Callable[[Scenario], object]) -> None:
        self.reader.start(f"Reading {path.name}", lambda: read_scenario(path), then, self._refuse)

    def _listed(self, read: tuple[list[Scenario], list[InputError]]) -> None:
        scenarios, errors = read
        unpassed = (n for n, each in enumerate(scenarios) if (self._best(each) or 0) < PASS_MARK)
        self._list(scenarios, next(unpassed, 0))
        if errors:
            self._bench.alert(
                "warning", f"Taken off the list: {errors[0]} Open it again once it is mended."
            )
        for path in self._opening:
            self.open(path)

    def _list(self, scenarios: list[Scenario], chosen: int) -> None:
        own = [str(each.path) for each in scenarios if self._is_own(each)]
        self._bench.settings.setValue("scenarios", own[-_MOST_OWN:])
        self.shelf.show_scenarios(scenarios, chosen)

    def _put(self, scenario: Scenario) -> None:
        """On the shelf, in place of an earlier reading of its file."""
        by_path = {each.path: each for each in self.shelf.scenarios}
        if (old := by_path.get(scenario.path)) and old.text != scenario.text:
            self._seeds.pop(scenario.path, None)
        by_path[scenario.path] = scenario
        self._list(list(by_path.values()), list(by_path).index(scenario.path))

    def _forget(self) -> None:
        shelf = self.shelf
        others = [each for each in shelf.scenarios if each is not shelf.scenario]
        self._list(others, shelf.table.currentIndex().row())

    def _show_chosen(self) -> None:
        if scenario := self.shelf.scenario:
            self.shelf.show_scenario(scenario, self._seed(scenario))

    def _start_chosen(self, demonstrating: bool) -> None:
        """An instructor's file is read again, as another editor may have changed it."""

        def read_again(scenario: Scenario) -> None:
            self._put(scenario)
            self.start(scenario, demonstrating)

        if scenario := self.shelf.scenario:
            if scenario.path and self._is_own(scenario):
                self._read(scenario.path, read_again)
            else:
                self.start(scenario, demonstrating)

    def _reseed(self, scenario: Scenario, then: Callable[[], object] | None = None) -> None:
        def found(seed: int) -> None:
            self._seeds[scenario.path] = seed
            self._show_chosen()
            if then:
                then()

        seed = self._seed(scenario)
        self.reader.start(
            "Building a machine", lambda: scenario.seed_after(seed), found, self._refuse
        )

    def _again(self) -> None:
        """The debrief has given this machine away."""
        if looked_back := self.debrief.debrief:
            self._reseed(looked_back.scenario, lambda: self.start(looked_back.scenario, False))

    def _ask_and_open(self) -> None:
        if path := self._bench.dialogs.to_open(
            "Open a scenario", ["Scenarios (*.toml)", "All files (*)"]
        ):
            self.open(path)

    def _copy(self) -> None:
        scenario = self.shelf.scenario
        if scenario is None or scenario.path is None:
            return
        name = f"my_{scenario.path.stem.lstrip('0123456789_')}"
        if path := self._bench.dialogs.to_save("Copy the scenario", name, {"toml": "Scenario"}):
            target = path.resolve()

            def copied() -> Scenario:
                write_bytes(target, scenario.text.encode())
                return read_scenario(target)

            def edit(copy: Scenario) -> None:
                self._put(copy)
                self._edit(target, copy.text)

            self.reader.start(f"Saving {path.name}", copied, edit, self._refuse)

    def _edit_chosen(self) -> None:
        """The text is not judged yet, so that a file which another editor spoilt can be mended."""
        if path := self.shelf.scenario and self.shelf.scenario.path:
            self.reader.start(
                f"Reading {path.name}",
                lambda: read_toml_text(path),
                lambda text: self._edit(path, text),
                lambda error: self._refuse(error.at(str(path))),
            )

    def _edit(self, path: Path, text: str) -> None:
        self._bench.alert("info", "")
        self.editor.show_file(path, text)
        self._show(self.editor)

    def _ended(self, debrief: Debrief | None, demonstrated: bool) -> None:
        self.session = None
        self.shelf.under_way.say("info", "")
        if debrief is None:
            return
        if not demonstrated:
            best = max(debrief.score.total, self._best(debrief.scenario) or 0)
            self._bench.settings.setValue(_score_key(debrief.scenario), best)
            self._list(list(self.shelf.scenarios), self.shelf.table.currentIndex().row())
        self.debrief.show_debrief(debrief, demonstrated)
        self.editor.when_saved(lambda: self._show(self.debrief))
        self._bench.show("train")

    def _best(self, scenario: Scenario) -> int | None:
        stored = str(self._bench.settings.value(_score_key(scenario), ""))
        return int(stored) if stored.isdecimal() else None

    def _save_debrief(self) -> None:
        if looked_back := self.debrief.debrief:
            name = f"Debrief, {looked_back.scenario.title}"
            self._bench.files.export_as(
                name, {"txt": "Text"}, lambda _: looked_back.as_text().encode()
            )


def _score_key(scenario: Scenario) -> str:
    """By its title and file's name, which stay when the program moves or the text is mended."""
    name = f"{scenario.title}\n{scenario.path and scenario.path.name}"
    return f"scores/{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:16]}"


def _read_all(paths: list[Path]) -> tuple[list[Scenario], list[InputError]]:
    scenarios, errors = [], []
    for path in paths:
        try:
            scenarios.append(read_scenario(path))
        except InputError as error:
            errors.append(error)
    return scenarios, errors
