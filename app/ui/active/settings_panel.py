"""Choosing a scenario, and the settings that are changed most often."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from ....core.active.adaptive import Schedule
from ....core.active.samples import RPM
from ....core.active.scenario import FaultKind, RigidScenario
from ....core.errors import InputError
from ....core.units import STANDARD_GRAVITY
from ...files.active.scenario import BUILT_IN, ScenarioFile
from ...files.cells import Numbers
from ..fields import Field, Options, plain
from ..widgets import column, holder, label, row, shortened, tip, tool
from .open_scenario import OpenScenario

_TITLES = ("Rigid rotor", "Estimation only", "Machining spindle", "Two balancers")
_SCHEDULES = ("Paper's blend", "Optimised", "First mode only", "Second mode only", "No control")
_FAULTS = ("Lost encoder", "Gap in samples", "Stuck ring", "Slipped balancer")
_ADAPTIVE = "Supervisory adaptive balancing, after the paper by Zhou and Shi"
_INFLUENCE = "Extended influence coefficients, after the paper by Zhou, Dyer et al."
_WIDTH = 114


def _number(text: str) -> float:
    if not text:
        raise InputError("type a number.")
    return Numbers().number(text)


def _whole(text: str) -> int | float:
    number = _number(text)
    return int(number) if number.is_integer() else number


def _span(text: str) -> list[float]:
    ends = re.split(r"\s*(?:to|[-–])\s*", text.strip())
    if len(ends) != 2:
        raise InputError('type its start and end, like "1 to 2".')
    return [_number(end) for end in ends]


def _spans_text(spans: Any, scale: float = 1.0) -> str:  # noqa: ANN401
    return "; ".join(f"{plain(start * scale)} to {plain(end * scale)}" for start, end in spans)


@dataclass(frozen=True)
class _Setting:
    name: str
    unit: str
    table: str
    key: str
    shown: Callable[[Any], str]
    hint: str
    parsed: Callable[[str], object] = _number


# fmt: off
_SECONDS = _Setting(
    "Duration", "s", "run_up", "seconds", lambda s: plain(s.run_up.seconds),
    "A spindle covers the same speeds in this time. A rigid rotor keeps its acceleration.",
)
_SEED = _Setting(
    "Seed", "", "sensors", "seed", lambda s: str(s.seed), "Another seed gives other noise.", _whole
)
_RIGID = (
    _Setting(
        "Blend", "s", "control", "blend_s", lambda s: _spans_text([s.control.blend]),
        "When the paper's schedule goes from the first mode's law to the second's.", _span,
    ),
    _SECONDS,
    _Setting(
        "Noise", "µm", "sensors", "noise", lambda s: plain(s.noise * 1e6),
        "The standard deviation of each probe's samples.", lambda text: _number(text) / 1e6,
    ),
    _SEED,
)
_SPINDLE = (
    _SECONDS,
    _Setting(
        "Gain", "", "control", "gain", lambda s: plain(s.control.gain),
        "The share of each calculated correction that is made.",
    ),
    _Setting(
        "Threshold", "gn", "control", "threshold_gn",
        lambda s: plain(s.control.threshold / STANDARD_GRAVITY),
        "The rings move only while the 1X vibration is above this.",
    ),
    _Setting(
        "Lock-out", "rpm", "control", "lockout_rpm", lambda s: _spans_text(s.control.lockouts, RPM),
        "Speeds at which no ring moves. Separate bands with a semicolon, or leave it empty.",
        lambda text: [_span(band) for band in text.split(";") if band.strip()],
    ),
    _Setting(
        "Table error", "°", "table", "phase_error_deg",
        lambda s: plain(round(math.degrees(math.atan2(s.table.error.imag, s.table.error.real)), 6)),
        "Turn every coefficient by this, to see what a wrong table does.",
    ),
    _Setting(
        "Noise", "m/s²", "sensors", "noise", lambda s: plain(s.noise),
        "The standard deviation of each accelerometer's samples.",
    ),
    _SEED,
)
# fmt: on


class SettingsPanel(QWidget):
    def __init__(self, scenario: OpenScenario) -> None:
        super().__init__()
        self._scenario = scenario
        self.chooser: Options[str | Path] = Options("Scenario", scenario.choose)
        self.chooser.setMinimumWidth(120)
        self.method = label(role="small", wrap=True)
        self.schedule: Options[Schedule] = Options(
            "Schedule",
            lambda chosen: self._set("Schedule", "control", "schedule", lambda: chosen.value),
            list(zip(_SCHEDULES, Schedule, strict=True)),
            "How the supervisor goes from one mode's law to the other's.",
        )
        self.known = QCheckBox("Unbalance known")
        self.known.setToolTip(tip("Hand the controller the true values, and do not probe."))
        self.known.clicked.connect(lambda on: self._set("Known", "control", "known", lambda: on))
        self.rigid_fields, self.spindle_fields = (
            {setting.name: self._field(setting) for setting in each} for each in (_RIGID, _SPINDLE)
        )
        rigid = _grid([(s.name, self.rigid_fields[s.name], s.unit) for s in _RIGID], self.schedule)
        self._rigid = holder(column(rigid, self.known))
        self._spindle = holder(
            _grid([(s.name, self.spindle_fields[s.name], s.unit) for s in _SPINDLE])
        )
        self.fault: Options[FaultKind | None] = Options(
            "Fault",
            self._pick_fault,
            [("None", None), *zip(_FAULTS, FaultKind, strict=True)],
            "Make something fail, to see the fail-safes act.",
        )
        self.fault_at = Field("Fault from", lambda text: self._time_fault("at_s", text), _WIDTH)
        self.fault_for = Field(
            "Fault lasts", lambda text: self._time_fault("seconds", text), _WIDTH, "to the end"
        )
        self._timing = holder(_grid([("From", self.fault_at, "s"), ("Lasts", self.fault_for, "s")]))
        self.open_button = tool("folder-open-outline", "Open a scenario…", scenario.ask_and_open)
        self.save_button = tool(
            "content-save-outline", "Save the scenario as…", lambda: scenario.save(True)
        )
        self._caption = label(role="caption")
        head = row(self._caption, None, self.open_button, self.save_button, spacing=2)
        fault = _grid([], self.fault)
        self.setLayout(
            column(
                head,
                self.chooser,
                self.method,
                self._rigid,
                self._spindle,
                fault,
                self._timing,
                None,
                spacing=6,
            )
        )
        scenario.changed.connect(self._show)
        self._show()

    def _field(self, setting: _Setting) -> Field:
        def entered(text: str) -> None:
            self._set(setting.name, setting.table, setting.key, lambda: setting.parsed(text))

        return Field(setting.name, entered, _WIDTH, hint=setting.hint)

    def _set(self, name: str, table: str, key: str, value: Callable[[], object]) -> None:
        self._scenario.edit(name, lambda file: file.with_setting(table, key, value()))

    def _pick_fault(self, kind: FaultKind | None) -> None:
        def change(file: ScenarioFile) -> ScenarioFile:
            usual = {"at_s": float(f"{0.25 * file.scenario.run_up.seconds:.3g}")}
            first, *others = file.toml.content.get("fault") or [usual]
            return file.with_faults(
                [{"kind": ""} | first | {"kind": kind.value}, *others] if kind else []
            )

        self._scenario.edit("Fault", change)

    def _time_fault(self, key: str, text: str) -> None:
        def change(file: ScenarioFile) -> ScenarioFile:
            first, *others = file.toml.content.get("fault") or [{}]
            first = {name: value for name, value in first.items() if name != key}
            return file.with_faults([first | ({key: _number(text)} if text else {}), *others])

        self._scenario.edit("Fault", change)

    def _show(self) -> None:
        origin, scenario = self._scenario.origin, self._scenario.file.scenario
        own = [(shortened(origin.name), origin)] if isinstance(origin, Path) else []
        self.chooser.offer([*zip(_TITLES, BUILT_IN, strict=True), *own])
        self.chooser.show_value(origin)
        self._caption.setText("SCENARIO" + ", EDITED" * self._scenario.is_modified)
        is_rigid = isinstance(scenario, RigidScenario)
        self._rigid.setVisible(is_rigid)
        self._spindle.setVisible(not is_rigid)
        self.method.setText(_ADAPTIVE if is_rigid else _INFLUENCE)
        fields = self.rigid_fields if is_rigid else self.spindle_fields
        for setting in _RIGID if is_rigid else _SPINDLE:
            fields[setting.name].show_value(setting.shown(scenario))
        if isinstance(scenario, RigidScenario):
            self.schedule.show_value(scenario.control.schedule)
            self.known.setChecked(scenario.known)
            fields["Blend"].setEnabled(scenario.control.schedule is Schedule.PAPER)
        fault = scenario.faults[0] if scenario.faults else None
        self.fault.show_value(fault and fault.kind)
        self._timing.setVisible(fault is not None)
        if fault:
            self.fault_at.show_value(plain(fault.at))
            self.fault_for.show_value(plain(fault.seconds) if fault.seconds < math.inf else "")


def _grid(fields: list[tuple[str, Field, str]], choice: QWidget | None = None) -> QGridLayout:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(5)
    grid.setColumnMinimumWidth(0, 76)
    grid.setColumnStretch(2, 1)
    grid.setColumnMinimumWidth(1, _WIDTH)
    if choice:
        grid.addWidget(label(choice.accessibleName(), "muted"), 0, 0)
        choice.setMinimumWidth(_WIDTH)
        grid.addWidget(choice, 0, 1, 1, 2)
    for line, (name, field, unit) in enumerate(fields, bool(choice)):
        for place, widget in enumerate((label(name, "muted"), field, label(unit, "muted"))):
            grid.addWidget(widget, line, place)
    return grid
