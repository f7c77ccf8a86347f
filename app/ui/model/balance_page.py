"""From a measurement to weights: measure, tune the model, and balance with it."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ....core.balancing import Job
from ....core.errors import InputError, counted, listed
from ....core.rotor.calibration import Carry
from ....core.rotor.coast_down import CoastDown, tune_to_coast_down
from ....core.rotor.coefficients import Modelled, with_model
from ....core.rotor.first_run import job_from
from ....core.rotor.modal import Planes, solve_modally
from ....core.rotor.modes import Progress
from ....core.rotor.tuning import Tuning, tune_to_criticals
from ... import model_phrases as phrases
from ...files.coast_down_file import read_coast_down
from ...files.fitting_text import numbers_from
from ..fields import Field, Options, commit_typing, plain
from ..file_dialogs import TABLES
from ..open_job import Choice
from ..widgets import Banner, Button, Segments, Stack, column, frame, holder, label, row, scrolling
from ..workspace import Bench
from .draft import Draft
from .effort import Effort
from .simulator_form import SimulatorForm


class BalancePage(QWidget):
    measured = Signal()
    """The measurements to lay over the charts changed."""
    coast_shown = Signal()

    def __init__(self, draft: Draft, bench: Bench, effort: Effort) -> None:
        super().__init__()
        self._draft, self._bench, self._effort = draft, bench, effort
        self.coast: CoastDown | None = None
        self.after: CoastDown | None = None
        self.critical_rpm: list[float] = []
        self._amplification: list[float] = []
        self.source = Segments(["Simulator", "Coast-down file", "Critical speeds"])
        self.simulator = SimulatorForm(draft, bench, effort)
        self.speeds = Field("Critical speeds", self._enter_speeds, empty="such as 2730, 8100")
        self.factors = Field(
            "Amplification factors", self._enter_factors, empty="optional: to tune damping too"
        )
        self.open_coast = Button("Open a coast-down…", self._ask_for_file, icon_name="folder-open")
        file_words = (
            "A recording with a tachometer, or a run table with a row for each speed. Name its "
            "sensors as the model's, and give their units."
        )
        self._sources = Stack(
            self.simulator,
            holder(column(label(file_words, "small", True), row(self.open_coast, None), None)),
            holder(
                column(
                    label("Forward criticals, as measured [rpm]", "small"),
                    self.speeds,
                    label("Their amplification factors", "small"),
                    self.factors,
                    None,
                    spacing=4,
                )
            ),
        )
        self.tune, self.tuned = Button("Tune the model", self._tune), label(role="muted", wrap=True)
        self.start_job = Button(
            "Balance from the coast-down", self._start_job, hint="A new job, with no trial run"
        )
        self.use = Button(
            "Use in the open job",
            self._use,
            hint="Give the job in Balance the coefficients that its runs lack",
        )
        self.method: Options[Planes | None] = Options(
            "Method",
            lambda _: None,
            [("Least squares", None), *((f"Modal, {m.value} planes", m) for m in Planes)],
        )
        self.carry = Options(
            "Low-speed trials",
            lambda _: None,
            [("Trials: fit a factor", Carry.FIT), ("Trials: carry by ratio", Carry.RATIO)],
            "How trial runs at one speed calibrate the model at the others. One fitted factor a "
            "sensor is steadier than each coefficient's own ratio.",
        )
        self.check = Button("Coast down with the job's weights", self._check, icon_name="fan")
        self.outcome = Banner()
        steps = column(
            row(label("1  MEASURE", "caption"), None, self.source),
            self._sources,
            frame("rule"),
            row(label("2  TUNE", "caption"), None, self.tune),
            self.tuned,
            frame("rule"),
            row(label("3  BALANCE", "caption"), None, self.method, self.carry, spacing=4),
            row(self.start_job, self.use, None),
            row(self.check, None),
            self.outcome,
            None,
            spacing=10,
            margins=(0, 6, 2, 0),
        )
        self._area = scrolling(steps)
        self.setLayout(column(self._area))
        self.source.chosen.connect(self._show)
        self.simulator.coasted.connect(self._take)
        draft.replaced.connect(self._forget)
        for signal in (draft.changed, effort.busy_changed, bench.work.changed, bench.work.answered):
            signal.connect(self._show)

    @property
    def primary(self) -> Button:
        """The next thing to do."""
        if self._by_speeds:
            return self.use if self._draft.tuning else self.tune
        if self.coast is None:
            return self.open_coast if self.source.index else self.simulator.coast
        if not self._draft.tuning:
            return self.tune
        return self.check if self._is_jobs_machine else self.start_job

    @property
    def _simulated(self) -> bool:
        return bool(self.coast and self.coast.simulated)

    @property
    def _by_speeds(self) -> bool:
        return self.source.index == 2

    @property
    def _is_jobs_machine(self) -> bool:
        machine, job = self.simulator.machine, self._bench.work.job
        return bool(
            self._simulated
            and machine
            and (job.simulated, job.simulated_recipe) == (machine.seed, machine.recipe)
        )

    def _show(self) -> None:
        tuning, idle = self._draft.tuning, not self._effort.is_busy
        self._sources.setCurrentIndex(self.source.index)
        self.speeds.show_value(", ".join(map(plain, self.critical_rpm)))
        self.factors.show_value(", ".join(map(plain, self._amplification)))
        if tuning:
            moves = listed(
                f"from {c.before:.0f} to {c.after:.0f} rpm" for c in tuning.criticals[:4]
            )
            words = phrases.tuning_words(tuning) + f" Criticals move {moves}." * bool(moves)
        elif self.coast and not self._by_speeds:
            words = (
                f"{counted(len(self.coast.sensors), 'sensor')} read from {self.coast.rpm[-1]:.0f} "
                f"down to {self.coast.rpm[0]:.0f} rpm. Tune the model's stiffness and damping to "
                "that."
            )
        else:
            words = "Not tuned. Measure first, or use the model as it is."
        self.tuned.setText(words)
        self.tune.setEnabled(idle and (self._by_speeds or self.coast is not None))
        self.start_job.setEnabled(idle and bool(self.coast and tuning))
        self.use.setEnabled(idle)
        self.check.setVisible(self._is_jobs_machine)
        self.check.setEnabled(idle and self._bench.work.correction is not None)
        for button in (
            self.simulator.coast,
            self.open_coast,
            self.tune,
            self.start_job,
            self.use,
            self.check,
        ):
            if button.property("role") != (role := "primary" * (button is self.primary)):
                button.setProperty("role", role)
                button.style().polish(button)

    def _forget(self) -> None:
        self.coast, self.after, self.critical_rpm, self._amplification = None, None, [], []
        self.outcome.hide()

    def _refuse(self, error: InputError) -> None:
        self._bench.alert("bad", error.sentence)

    def _numbers(self, text: str, otherwise: list[float]) -> list[float]:
        try:
            return list(numbers_from(text))
        except InputError as error:
            self._refuse(error)
            return otherwise

    def _enter_speeds(self, text: str) -> None:
        self.critical_rpm = self._numbers(text, self.critical_rpm)
        self._show()
        self.measured.emit()

    def _enter_factors(self, text: str) -> None:
        self._amplification = self._numbers(text, self._amplification)
        self._show()

    def _ask_for_file(self) -> None:
        if path := self._bench.dialogs.to_open("Open a coast-down", TABLES):
            rotor = self._draft.rotor
            self._effort.start(
                "Reading the coast-down",
                lambda _: read_coast_down(path, rotor),
                self._take,
                self._refuse,
            )

    def _take(self, coast: CoastDown) -> None:
        self.coast, self.after = coast, None
        self.outcome.hide()
        self._draft.untune()
        self._done()

    def _done(self) -> None:
        self._show()
        self.measured.emit()
        if self.coast and not self._by_speeds:
            self.coast_shown.emit()
        self.primary.setFocus()

    def _tune(self) -> None:
        commit_typing()
        rotor, coast = self._draft.untuned, None if self._by_speeds else self.coast
        speeds, factors = self.critical_rpm, self._amplification
        if not (coast or speeds):
            self._refuse(InputError("Type the measured critical speeds first."))
            self.speeds.setFocus()
            return

        def tuned(tuning: Tuning) -> None:
            self._draft.tune(tuning)
            self.outcome.say("warning", " ".join(each.message for each in tuning.warnings))
            self._done()

        self._effort.start(
            "Tuning",
            lambda progress: (
                tune_to_coast_down(rotor, coast, progress)
                if coast
                else tune_to_criticals(rotor, speeds, factors, progress)
            ),
            tuned,
            self._refuse,
        )

    def _start_job(self) -> None:
        coast, rotor = self.coast, self._draft.rotor
        machine = self.simulator.machine if self._simulated else None
        modal = self.method.value is not None

        def job() -> Job:
            assert coast
            new = job_from(coast, rotor, all_planes=modal)
            return machine.carrying(new) if machine else new

        self._balance(job, lambda new, then: self._bench.files.start(new, then=then))

    def _use(self) -> None:
        work = self._bench.work
        if not (job := work.job).measured:
            self._refuse(
                InputError(
                    "The open job has no readings. Take its initial run in Balance first, with "
                    "its planes and sensors named as the model's."
                )
            )
            return

        def deliver(new: Job, then: Callable[[], object]) -> None:
            if work.job is job and work.edit("Use the model", lambda _: new):
                self._bench.balance().resume()
                self._bench.show("balance")
                then()

        self._balance(lambda: job, deliver)

    def _balance(
        self, job: Callable[[], Job], deliver: Callable[[Job, Callable[[], object]], object]
    ) -> None:
        model, rotor, carry, method = (
            self._draft.model,
            self._draft.rotor,
            self.carry.value,
            self.method.value,
        )

        def work(progress: Progress) -> tuple[Modelled, Choice]:
            found = with_model(job(), model, carry)
            progress(0.7)
            if method is None:
                return found, Choice()
            modal = solve_modally(found.job, rotor, method).correction
            return replace(found, warnings=found.warnings + modal.warnings), Choice(
                tuple(modal.weights.tolist())
            )

        def done(result: tuple[Modelled, Choice]) -> None:
            found, choice = result

            def then() -> None:
                self._bench.work.choose("Balance modally", choice)
                if found.warnings:
                    self._bench.alert("warning", " ".join(each.message for each in found.warnings))

            deliver(found.job, then)

        self._effort.start("Finding the coefficients", work, done, self._refuse)

    def _check(self) -> None:
        work, machine, before = self._bench.work, self.simulator.machine, self.coast
        if not (machine and before) or (weights := work.chosen_weights) is None:
            return
        job = work.job

        def show(after: CoastDown) -> None:
            self.after = after
            self.outcome.say(
                "good" if after.peak() < before.peak() else "warning",
                phrases.peak_words(before, after),
            )
            self._done()

        self._effort.start(
            "Coasting down",
            lambda progress: machine.coast_down(progress, job, weights),
            show,
            self._refuse,
        )
