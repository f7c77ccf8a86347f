"""What leaves the workspace as a file: logs, certificates, and parts that could not be saved."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ....core.errors import InputError, Notice, counted
from ...files.disk import write_bytes
from ...report import part_certificate
from ...report.formats import KINDS
from ...store import batch_log
from ...store.results import Result
from ..desktop import open_elsewhere
from ..report.remembered import remembered_letterhead
from ..report.writer import ReportWriter
from ..widgets import Banner, shortened
from ..workspace import Bench
from .certificate import certified
from .ledger import Ledger
from .sheet import ask

Then = Callable[[], object]


class Paperwork(QObject):
    def __init__(self, bench: Bench, ledger: Ledger, message: Banner, parent: QWidget) -> None:
        super().__init__(parent)
        self._bench, self._ledger, self._message, self._parent = bench, ledger, message, parent
        self._certifier = ReportWriter(self)
        self._rescued: list[Result] = []

    def export(
        self, name: str, fetch: Callable[[], list[Result]], then: Then = lambda: None
    ) -> None:
        files = self._bench.files
        if (path := self._bench.dialogs.to_save("Export the log", name, batch_log.KINDS)) is None:
            return

        def write(content: bytes) -> None:
            files.writer.start("Saving", lambda: write_bytes(path, content), done, self._refuse)

        def done(_: None) -> None:
            self._bench.note(f"Exported {path.name}")
            then()

        kind = path.suffix.lower()[1:]
        files.reader.start(
            f"Exporting {path.name}",
            lambda: batch_log.log_content(fetch(), kind),
            write,
            self._refuse,
        )

    def export_unsaved(self, then: Then = lambda: None) -> None:
        unsaved = self._ledger.unsaved

        def exported() -> None:
            self._rescued = unsaved
            then()

        self.export("Unsaved parts", lambda: unsaved, exported)

    def when_saved(self, then: Then) -> None:
        ledger = self._ledger
        ledger.flush()
        unsaved = ledger.unsaved
        if ledger.is_settled or (unsaved and unsaved == self._rescued):
            then()
            return
        lost = counted(len(unsaved), "part") if unsaved else "the changes to the set-up"
        question = f"The library did not take {lost} from the Machine workspace. {ledger.trouble}"
        answers = [*["Export them"] * bool(unsaved), "Close anyway"]
        if (answer := ask(self._parent, "Not saved", question, *answers)) == "Export them":
            self.export_unsaved(then)
        elif answer:
            then()

    def certify(self, result: Result) -> None:
        part, letterhead = certified(result), remembered_letterhead(self._bench.settings)
        name = f"{shortened(part.rotor_type, 40)} {shortened(part.serial, 40)}"
        if (path := self._bench.dialogs.to_save("Save the certificate", name, KINDS)) is None:
            return

        def done(notices: tuple[Notice, ...]) -> None:
            text = " ".join([f"Saved {path.name}.", *(notice.message for notice in notices)])
            self._message.say("warning" if notices else "good", text, "Open it", show)

        def show() -> None:
            if not open_elsewhere(path):
                self._message.say("warning", f"No program here opens it. It is in {path.parent}.")

        self._message.say("info", f"Writing {path.name}…")
        self._certifier.save(lambda: part_certificate(part, letterhead), path, done, self._refuse)

    def _refuse(self, error: InputError) -> None:
        self._message.say("bad", str(error))
