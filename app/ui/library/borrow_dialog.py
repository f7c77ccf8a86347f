"""Choosing whose coefficients stand in for the open job's trial runs."""

from PySide6.QtWidgets import QDialog

from ....core.balancing import Job
from ....core.balancing.borrowing import Borrowed, borrow
from ....core.balancing.procedure import Step, current_step
from ....core.errors import InputError, counted
from ...store.machines import Lender, lenders, machine_of
from ..table import Cell, Table
from ..widgets import Banner, Button, card, column, label, row, scrolling
from ..workspace import Bench

_KINSHIPS = {"own": "this machine", "sister": "sister", "other": "another machine"}


def borrowed_from(job: Job, chosen: list[Lender]) -> Borrowed:
    sources = {}
    for lender in chosen:
        name = f"{lender.entry.machine or lender.entry.title} on {lender.entry.day}"
        sources[f"{name} ({len(sources) + 1})" if name in sources else name] = lender.coefficients
    return borrow(job, sources, sisters=any(lender.kinship != "own" for lender in chosen))


class BorrowDialog(QDialog):
    def __init__(self, bench: Bench, offered: list[Lender]) -> None:
        super().__init__(bench.window)
        self.setWindowTitle("Stored coefficients")
        self._job, self._offered = bench.work.job, offered
        own, sisters = (
            [n for n, each in enumerate(offered) if each.kinship == kind]
            for kind in ("own", "sister")
        )
        self._chosen = set([*filter(self._suits, own)][:1] or filter(self._suits, sisters))
        self.borrowed: Borrowed | None = None
        self.table, self.verdict = Table("Jobs with coefficients", range(6)), Banner()
        self.table.toggled.connect(self._toggle)
        self.use = Button("Use them", self.accept, "primary")
        words = (
            "They take the place of trial runs, and the check run corrects them. The tachometer, "
            "its mark and the pickups must sit exactly where they sat then."
        )
        said = scrolling(column(self.verdict, None))
        said.setFixedHeight(150)
        self.setLayout(
            column(
                label(words, "muted", wrap=True),
                card("Take the coefficients of", self.table),
                said,
                row(None, Button("Cancel", self.reject), self.use),
                margins=(14, 14, 14, 14),
            )
        )
        self.resize(880, 520)
        self._refresh()
        self.table.setCurrentIndex(self.table.model().index(0, 0))

    def _suits(self, index: int) -> bool:
        try:
            borrowed_from(self._job, [self._offered[index]])
        except InputError:
            return False
        return True

    def _toggle(self, index: int, _: int, chosen: bool) -> None:
        self._chosen = self._chosen | {index} if chosen else self._chosen - {index}
        self._refresh()

    def _refresh(self) -> None:
        headings = ["Machine", "Is", "Day", "Speed", "Planes × points", "From"]
        rows = [_cells(each, n in self._chosen) for n, each in enumerate(self._offered)]
        self.table.fill(headings, rows, [0, 130, 100, 130, 116, 120])
        self.borrowed = None
        try:
            self.borrowed = borrowed_from(
                self._job, [self._offered[n] for n in sorted(self._chosen)]
            )
        except InputError as error:
            self.verdict.say("bad" if self._chosen else "info", error.sentence)
        else:
            warnings = [each.message for each in self.borrowed.warnings]
            sure = (
                f"From {counted(len(self._chosen), 'job')}, good to about "
                f"{100 * self.borrowed.uncertainty:.0f} %."
            )
            if warnings:
                self.verdict.say(
                    "warning", "\n".join([*warnings, f"Apart from that: {sure.lower()}"])
                )
            else:
                self.verdict.say(
                    "good", f"{sure} Speed, sensors and conventions agree with this job's."
                )
        self.use.setText(
            "Use them regardless" if self.borrowed and self.borrowed.warnings else "Use them"
        )
        self.use.setEnabled(self.borrowed is not None)


def _cells(lender: Lender, chosen: bool) -> list[Cell]:
    entry, stored = lender.entry, lender.coefficients
    speeds = ", ".join(f"{each.rpm:.0f}" for each in stored.setup.conditions if each.rpm)
    return [
        Cell(", ".join(filter(None, (entry.machine or entry.title, entry.site))), checked=chosen),
        Cell(_KINSHIPS[lender.kinship]),
        Cell(str(entry.day)),
        Cell(f"{speeds} rpm" if speeds else "not known"),
        Cell(f"{len(stored.setup.planes)} × {len(stored.values)}"),
        Cell("doubtful runs", colour="warning")
        if stored.doubts
        else Cell("trial runs" if stored.measured else "stored ones"),
    ]


def borrow_for_open_job(bench: Bench) -> None:
    work, files = bench.work, bench.files
    machine, uid = machine_of(work.dossier, work.job.simulated is not None), files.keeper.uid

    def ask(offered: list[Lender]) -> None:
        if not offered:
            bench.alert(
                "info",
                "The library has no coefficients yet. Every job with trial runs and a tachometer "
                "leaves them there.",
            )
            return
        dialog = BorrowDialog(bench, offered)
        if dialog.exec() and (borrowed := dialog.borrowed):
            work.edit("Use stored coefficients", lambda _: borrowed.job)
            bench.balance().go(Step.CORRECT if work.job.measured else current_step(work.job))
        dialog.deleteLater()

    files.reader.start(
        "Searching the library",
        lambda: lenders(bench.library, machine, uid),
        ask,
        lambda error: bench.alert("bad", str(error)),
    )
