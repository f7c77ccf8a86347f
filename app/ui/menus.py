"""The window's menus and their keys."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMenu

from .balance.rail import REPORT, TITLES
from .fields import commit_typing
from .help import about, show_manual
from .theme import DARK, LIGHT, Theme, apply_theme, theme
from .widgets import literal, shortened

if TYPE_CHECKING:
    from .window import MainWindow

_Keys = QKeySequence.StandardKey
_PAGES = {
    "start": "first-balance.md",
    "balance": "balancing.md",
    "analyse": "measuring.md",
    "machine": "machine.md",
    "model": "model.md",
    "active": "active.md",
    "train": "training.md",
    "library": "library.md",
}
"""Where the manual opens, by the workspace in view."""


class Menus:
    def __init__(
        self, window: "MainWindow", settings: QSettings, workspaces: Sequence[str]
    ) -> None:
        self._window, self._settings = window, settings
        self.commands: dict[str, QAction] = {}
        """The entries, by their text."""
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"), workspaces)
        self.source = self._fill_source(bar.addMenu("&Source"))
        menu = bar.addMenu("&Help")
        self._add(menu, "&Manual", lambda: show_manual(window, _PAGES[window.shown]), "F1")
        self._add(menu, "&Keys", lambda: show_manual(window, "keys.md"))
        self._add(menu, "&About heavyspot", lambda: about(window))

    def _fill_file(self, menu: QMenu) -> None:
        window, files = self._window, self._window.files
        self._add(menu, "&New job", files.new_field_job, _Keys.New)
        self._add(menu, "New job on the si&mulator", files.new_simulator_job)
        self._add(menu, "&Open…", files.ask_and_open, _Keys.Open)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(lambda: self._list_recent(recent))
        self._add(menu, "Open the e&xample", files.open_example)
        menu.addSeparator()
        self._add(menu, "&Save", window.save, _Keys.Save)
        self._add(menu, "Save &as…", lambda: window.save(ask=True), "Ctrl+Shift+S")
        self._add(menu, "&Keep in the library", files.keeper.keep, "Ctrl+K")
        self._add(menu, "Job &details…", window.describe_job, "Ctrl+D")
        self._add(menu, "&Use stored coefficients…", window.borrow_coefficients)
        menu.addSeparator()
        self._add(menu, "Re&port…", lambda: window.show_step(REPORT), "Ctrl+P")
        self._add(menu, "&Export the plots…", window.export_plots, "Ctrl+E")
        menu.addSeparator()
        self._add(menu, "&Quit", window.close, "Ctrl+Q")

    def _fill_edit(self, menu: QMenu) -> None:
        window = self._window
        undo = window.histories.createUndoAction(window, "&Undo")
        redo = window.histories.createRedoAction(window, "&Redo")
        undo.setShortcut(_Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addActions([undo, redo])
        menu.addSeparator()
        self._add(
            menu,
            "&Paste a run table",
            lambda: window.files.open_pasted(QGuiApplication.clipboard().text()),
            "Ctrl+Shift+V",
        )

    def _fill_view(self, menu: QMenu, workspaces: Sequence[str]) -> None:
        window = self._window
        for number, name in enumerate(workspaces, 1):
            keys = [f"Alt+{number}", *({"start": ["Ctrl+0"], "analyse": ["Ctrl+9"]}.get(name, []))]
            self._add(
                menu,
                f"{name.title()} workspace",
                lambda name=name: window.show_workspace(name),
                *keys,
            )
        menu.addSeparator()
        for step, title in enumerate(TITLES):
            self._add(menu, title, lambda step=step: window.show_step(step), f"Ctrl+{step + 1}")
        self._add(menu, "&Next action", window.next_action, "F5", "Ctrl+Return")
        menu.addSeparator()
        self._add_switch(menu, "Li&ve views", "live_views")
        group = QActionGroup(window)
        for text, colours in (("&Dark theme", DARK), ("&Light theme", LIGHT)):
            action = group.addAction(
                self._add(menu, text, lambda colours=colours: self._use_theme(colours))
            )
            action.setCheckable(True)
            action.setChecked(colours is theme())

    def _fill_source(self, menu: QMenu) -> QMenu:
        files = self._window.files
        self._add(menu, "Set up a &device…", files.sources.set_up_device)
        self._add(menu, "&Simulator", files.use_simulator)
        self._add(menu, "&Play a recording…", files.sources.play_recording)
        self._add(menu, "&None", lambda: self._window.link.use(None))
        menu.addSeparator()
        self._add_switch(menu, "&Keep raw samples", "keep_samples")
        return menu

    def _add(
        self, menu: QMenu, text: str, command: Callable[[], object], *keys: _Keys | str
    ) -> QAction:
        def run() -> None:
            commit_typing()
            command()

        action = self.commands[text.replace("&", "")] = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(run)
        return action

    def _add_switch(self, menu: QMenu, text: str, setting: str) -> None:
        """On at first, and remembered."""
        action = self._add(menu, text, lambda: None)
        action.setCheckable(True)
        action.setChecked(bool(self._settings.value(setting, True, bool)))
        action.toggled.connect(lambda on: self._settings.setValue(setting, on))
        action.toggled.connect(self._window.apply_options)

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._window.files.recent:
            menu.addAction(literal(shortened(str(path), 70))).triggered.connect(
                lambda _=False, path=path: self._window.files.open(path)
            )
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _use_theme(self, colours: Theme) -> None:
        self._settings.setValue("theme", colours.name)
        apply_theme(colours)
