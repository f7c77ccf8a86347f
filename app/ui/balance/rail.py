"""The rail of steps."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QButtonGroup, QFrame

from ....core.balancing import Job
from ....core.balancing.job import RunKind
from ....core.balancing.procedure import Step, current_step, runs_in, untried_planes
from ....core.errors import counted
from ..plots.marks import pen, set_font
from ..theme import icon, theme
from ..widgets import column, frame

REPORT, ALL_RUNS = len(Step), len(Step) + 1
TITLES = (
    "Machine",
    "Sensors",
    "Initial run",
    "Trial runs",
    "Correct",
    "Verify",
    "Report",
    "All runs",
)


class StepButton(QAbstractButton):
    def __init__(self, position: int) -> None:
        super().__init__()
        self.done, self.detail, self._position = False, "", position
        self.setText(TITLES[position])
        self.setToolTip(f"Ctrl+{position + 1}")
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def sizeHint(self) -> QSize:
        return QSize(150, 52)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, chosen = theme(), self.isChecked()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if chosen or self.underMouse() or self.hasFocus():
                painter.setPen(pen(colours.colour("accent", 255 * self.hasFocus())))
                painter.setBrush(colours.colour("wash" if chosen else "raised"))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 5, 5)
            self._draw_badge(painter, QPointF(22, self.height() / 2))
            text = QRectF(42, 8, self.width() - 44, 19)
            set_font(painter, 13, bold=chosen)
            painter.setPen(colours.colour("text"))
            painter.drawText(
                text if self.detail else text.translated(0, 8),
                Qt.AlignmentFlag.AlignVCenter,
                self.text(),
            )
            set_font(painter, 11)
            painter.setPen(colours.colour("muted"))
            painter.drawText(text.translated(0, 17), Qt.AlignmentFlag.AlignVCenter, self.detail)

    def _draw_badge(self, painter: QPainter, centre: QPointF) -> None:
        box = QRectF(centre - QPointF(11, 11), centre + QPointF(11, 11))
        if self._position == ALL_RUNS:
            icon("table", "accent" if self.isChecked() else "muted").paint(painter, box.toRect())
            return
        role = "good" if self.done else "accent" if self.isChecked() else "faint"
        painter.setPen(pen(theme().colour(role), 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(box)
        if self.done:
            painter.drawPolyline(
                [centre + QPointF(x, y) for x, y in ((-4.5, 0.5), (-1.5, 3.5), (4.5, -3.5))]
            )
        else:
            set_font(painter, 11, bold=True)
            painter.setPen(theme().colour("accent" if self.isChecked() else "muted"))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(self._position + 1))


class Rail(QFrame):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "rail")
        self.buttons = [StepButton(position) for position in range(len(TITLES))]
        self._group = QButtonGroup(self)
        for position, button in enumerate(self.buttons):
            self._group.addButton(button, position)
        self._group.idClicked.connect(self.chosen)
        steps, table = self.buttons[:ALL_RUNS], self.buttons[ALL_RUNS]
        self.setLayout(column(*steps, None, frame("rule"), table, spacing=2, margins=(6, 10, 7, 8)))
        self.setFixedWidth(160)

    def show_progress(self, job: Job, shown: int, reported: bool) -> None:
        reached = current_step(job)
        if reached is Step.MACHINE and shown < REPORT:
            reached = min(shown, Step.INITIAL)
        checks = [index for index in runs_in(job, Step.VERIFY) if job.runs[index].readings]
        tried = len(job.planes) - len(untried_planes(job)) if job.measured else 0
        known = tried == len(job.planes) and all(
            job.runs[index].kind is RunKind.INFLUENCE for index in runs_in(job, Step.TRIALS)
        )
        details = [
            counted(len(job.planes), "plane"),
            counted(len(job.points), "point"),
            "as found",
            "none needed" if known else f"{tried} of {counted(len(job.planes), 'plane')}",
            "choose weights",
            counted(len(checks), "check run") if checks else "check and trim",
            "saved" if reported else "for the customer",
            counted(sum(bool(run.readings) for run in job.runs), "run"),
        ]
        done = {Step.VERIFY: bool(checks), REPORT: reported}
        for position, (button, detail) in enumerate(zip(self.buttons, details, strict=True)):
            button.done = done.get(position, position < reached)
            button.detail = detail
            button.setAccessibleDescription(f"{detail}, done" if button.done else detail)
            button.update()
        self.buttons[shown].setChecked(True)
