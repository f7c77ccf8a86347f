"""A user at the window, with a mouse and a keyboard and nothing else."""

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QListView

from heavyspot.app.ui.widgets import Banner
from heavyspot.app.ui.window import WORKSPACES

Key, LEFT = Qt.Key, Qt.MouseButton.LeftButton
PLAIN, CTRL, SHIFT, ALT = (
    getattr(Qt.KeyboardModifier, f"{name}Modifier") for name in ("No", "Control", "Shift", "Alt")
)


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.balance = window.balance
        self._open_dialog, self._watchdog = None, QTimer(window, interval=20_000)
        self._watchdog.timeout.connect(self._close_forgotten_dialog)
        self._watchdog.start()

    def _close_forgotten_dialog(self):
        """One that nobody answers fails the test, and does not hang it."""
        dialog, earlier = QApplication.activeModalWidget(), self._open_dialog
        self._open_dialog = dialog
        if dialog is not None and dialog is earlier:
            dialog.reject()
            raise AssertionError(f"nobody answered {dialog.windowTitle()!r}")

    @property
    def job(self):
        return self.window.work.job

    @property
    def page(self):
        return self.balance.page

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)

    def settle(self):
        QApplication.processEvents()
        files = self.window.files
        self.until(
            lambda: (
                self.window.work.is_answered and not (files.reader.is_busy or files.writer.is_busy)
            )
        )
        files.keeper.flush()
        QApplication.processEvents()

    def click(self, widget, within=None):
        """A widget, or the visible button with this text."""
        if isinstance(widget, str):
            buttons = (within or self.window).findChildren(QAbstractButton)
            [widget] = [b for b in buttons if b.isVisible() and b.text().replace("&", "") == widget]
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(
            widget, LEFT, pos=QPoint(min(10, widget.width() // 2), widget.height() // 2)
        )
        if within is None:
            self.settle()

    def press(self, key, modifiers=PLAIN):
        # With no window manager, nobody gives the keyboard back after a dialog or a list.
        if QApplication.focusWindow() is not self.window.windowHandle():
            self.window.activateWindow()
            self.until(lambda: QApplication.focusWindow() is self.window.windowHandle())
        QTest.keyClick(QApplication.focusWidget() or self.window, key, modifiers)
        self.settle()

    def type(self, field, text):
        assert field.isVisible() and field.isEnabled()
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Key.Key_Backspace)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Key.Key_Return)
        self.settle()

    def pick(self, options, text):
        options.showPopup()
        view = options.view()
        view.setCurrentIndex(view.model().index(options.findText(text), 0))
        QTest.keyClick(view, Key.Key_Return)
        assert options.currentText() == text or self.refusal or options.window() is not self.window
        self.settle()

    def click_cell(self, table, row, column):
        index = table.model().index(row, column)
        table.scrollTo(index)
        box = table.visualRect(index)
        QTest.mouseClick(table.viewport(), LEFT, pos=QPoint(box.left() + 14, box.center().y()))
        self.settle()

    def type_in_cell(self, table, row, column, text):
        table.setFocus()
        table.setCurrentIndex(table.model().index(row, column))
        QTest.keyClick(table, Key.Key_F2)
        [editor] = [field for field in table.findChildren(QLineEdit) if field.isVisible()]
        self.type(editor, text)

    def drag(self, plot, *vectors, modifiers=PLAIN):
        """From the handle through these weights, in the plot's unit."""
        points = [plot.dial.point(vector).toPoint() for vector in (plot.scene.weight, *vectors)]
        QTest.mousePress(plot, LEFT, modifiers, points[0])
        for point in points[1:]:
            QTest.mouseEvent(QTest.MouseAction.MouseMove, plot, LEFT, modifiers, point)
        QTest.mouseRelease(plot, LEFT, modifiers, points[-1])
        self.settle()

    def answer_dialogs(self, *answers):
        """Answer each of the next modal dialogs: with a button's text, a path or a function."""
        answers, timer = list(answers), QTimer(self.window, interval=15)

        def look():
            if (dialog := QApplication.activeModalWidget()) is None or not dialog.isVisible():
                return
            if hasattr(dialog, "is_measuring") and dialog.is_measuring:
                return
            answer = answers.pop(0)
            if not answers:
                timer.stop()
            try:
                if callable(answer):
                    answer(dialog)
                elif isinstance(answer, str):
                    self.click(answer, within=dialog)
                else:
                    # A file that the dialog has selected by itself would win over the name typed.
                    dialog.findChild(QListView, "listView").clearSelection()
                    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                    dialog.accept()
            except Exception:
                dialog.reject()
                raise

        timer.timeout.connect(look)
        timer.start()

    def open(self, path, *answers):
        self.answer_dialogs(path, *answers)
        self.press(Key.Key_O, CTRL)

    def drop(self, path):
        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile(path)])
        self.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, files, LEFT, PLAIN))
        self.settle()

    def go_to(self, workspace):
        self.press(Key(Key.Key_1.value + WORKSPACES.index(workspace)), ALT)

    def take_run(self):
        """Press the next action until every point of the run is read."""
        page = self.page
        while len(page.run.readings) < len(self.job.points):
            read = len(page.run.readings)
            self.until(lambda: "easure" in page.primary.text())
            self.click(page.primary)
            self.until(
                lambda read=read: len(page.run.readings) > read or self.window.banner.isVisible()
            )
            assert len(page.run.readings) > read, self.refusal
        self.settle()

    def next(self):
        self.click(self.page.primary)

    @property
    def refusal(self):
        return self.window.banner.message.text() if self.window.banner.isVisible() else ""

    @property
    def messages(self):
        return " ".join(b.message.text() for b in self.page.findChildren(Banner) if b.isVisible())

    @property
    def words(self):
        return " ".join(
            label.text() for label in self.window.findChildren(QLabel) if label.isVisible()
        )

    def shown_weights(self):
        """Mass and angle of each plane, as the Correct page prints them."""
        fields = [card.field for card in self.balance.correct.board.cards]
        return [(float(field.mass.text() or 0), float(field.angle.text() or 0)) for field in fields]
