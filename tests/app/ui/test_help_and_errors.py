import threading

import pytest
from PySide6.QtCore import QTimer, QUrl
from PySide6.QtTest import QTest

from heavyspot.app.ui.error_log import ErrorLog
from heavyspot.app.ui.help import Manual
from support.user import Key


def test_the_manual_opens_at_the_workspaces_page_and_is_searched(open_table):
    user = open_table()
    user.press(Key.Key_F1)
    manual = user.window.findChild(Manual)
    assert manual.text.toPlainText().startswith("Balancing in the field")
    assert not manual.text.loadResource(2, QUrl("pictures/correct.png")).isNull()
    manual.text.anchorClicked.emit(QUrl("angles.md"))
    assert manual.text.toPlainText().startswith("Angles")
    QTest.keyClicks(manual.search, "ltc6912")
    assert manual.pages.currentItem().text() == "Devices and wiring"
    assert manual.text.textCursor().selectedText() == "LTC6912"


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize(
    "start", [lambda f: QTimer.singleShot(0, f), lambda f: threading.Thread(target=f).start()]
)
def test_an_unexpected_error_is_logged_and_shown_and_the_job_survives(open_table, tmp_path, start):
    user = open_table()
    job, path = user.job, tmp_path / "logs" / "errors.log"
    log = ErrorLog(path, lambda text: user.window.banner.say("bad", text), user.window)
    try:
        start(lambda: 1 / 0)
        user.until(lambda: user.refusal)
    finally:
        log.close()
    assert "ZeroDivisionError" in user.refusal and str(path) in user.refusal
    assert "Traceback" in path.read_text()
    assert user.job is job
