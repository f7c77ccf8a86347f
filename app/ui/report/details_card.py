"""What a report will say of the job beyond its runs, and the way to change it."""

from PySide6.QtWidgets import QWidget

from ..widgets import Button, ElidedLabel, card, column
from ..workspace import Bench
from .letterhead_form import captioned

_ROWS = ("Job", "Customer", "Site", "Machine", "Day", "Notes", "Photos")


class DetailsCard(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self._values = [ElidedLabel() for _ in _ROWS]
        self.edit = Button("Edit…", self._ask, icon_name="pencil", hint="Names, notes and photos")
        grid = captioned(*zip(_ROWS, self._values, strict=True))
        grid.setVerticalSpacing(7)
        self.setLayout(column(card("This job", grid, beside=[self.edit])))

    def refresh(self) -> None:
        job, dossier = self._bench.work.job, self._bench.work.dossier
        texts = (job.name, dossier.customer, dossier.site, dossier.machine, dossier.day)
        texts += (" ".join(dossier.notes[:400].split()), len(dossier.photos))
        for value, text in zip(self._values, texts, strict=True):
            value.setText(str(text or "none"))
            value.setEnabled(bool(text))

    def _ask(self) -> None:
        from ..library.dossier_dialog import describe_open_job

        describe_open_job(self._bench)
