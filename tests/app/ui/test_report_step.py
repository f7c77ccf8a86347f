from dataclasses import replace

import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest

from heavyspot.app.report.paint import Text
from heavyspot.app.ui.balance.rail import REPORT
from heavyspot.app.ui.report.remembered import remembered_letterhead
from heavyspot.app.ui.theme import DARK, theme
from heavyspot.core.balancing.grades import Tolerance
from support import TWO_PLANES
from support.reports import CHECKED, pages_in, png, text_in
from support.user import CTRL, Key


def previewed(user):
    page = user.balance.report
    user.until(lambda: not page.typesetter.is_busy)
    return " ".join(t.text for p in page.preview.pages for t in p.body if isinstance(t, Text))


def save(user, button, path):
    user.answer_dialogs(path)
    user.click(button)
    user.until(lambda: not user.page.writer.is_busy)


def describe(dialog):
    QTest.keyClicks(dialog.customer, "<b>Mill</b>")
    QTest.keyClicks(dialog.notes, "Blades cleaned")
    dialog.accept()


@pytest.fixture
def at_report(open_table):
    user = open_table(CHECKED)
    assert user.page.primary.text() == "Report"
    user.next()
    return user


def test_from_a_good_check_run_to_a_signed_report(at_report, tmp_path, settings, monkeypatch):
    user, page, opened = at_report, at_report.page, []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url) or True)
    (tmp_path / "logo.png").write_bytes(png(60, 20))
    user.answer_dialogs(describe)
    user.click("Edit…")
    user.type(page.letterhead.signer, "Field engineer")
    user.answer_dialogs(tmp_path / "logo.png")
    user.click("Choose…")
    user.until(lambda: not page.letterhead.reader.is_busy)
    assert "<b>Mill</b>" in previewed(user)
    for button, kind in zip((page.primary, *page.others), ("pdf", "html", "xlsx"), strict=True):
        save(user, button, tmp_path / f"out.{kind}")
        text = text_in(tmp_path / f"out.{kind}")
        assert all(words in text for words in ("<b>Mill</b>", "Field engineer", "Blades cleaned"))
    user.click("Open it")
    assert [url.fileName() for url in opened] == ["out.xlsx"]
    assert user.balance.rail.buttons[REPORT].done
    assert theme() is DARK
    remembered = remembered_letterhead(settings)
    assert (remembered.signer, remembered.logo.width) == ("Field engineer", 60)
    user.press(Key.Key_Z, CTRL)
    assert not user.balance.rail.buttons[REPORT].done


def test_the_certificate_and_what_goes_wrong(at_report, tmp_path):
    user, page = at_report, at_report.page
    user.click("Certificate")
    assert "Balancing certificate" in previewed(user)
    assert page.place.text() == "Page 1 of 1"
    save(user, page.primary, tmp_path / "one.pdf")
    assert len(pages_in(tmp_path / "one.pdf")) == 1
    user.answer_dialogs(tmp_path / "table.csv")
    user.click("Choose…")
    user.until(lambda: "table.csv: this is no picture" in user.messages)
    save(user, page.primary, tmp_path / "one.doc")
    assert "must end in .pdf" in user.messages


def test_the_preview_follows_the_job(open_table):
    user = open_table(TWO_PLANES.partition("Trial 2")[0])
    user.press(Key.Key_7, CTRL)
    assert "No correction yet" in previewed(user)
    open_table(TWO_PLANES)
    user.press(Key.Key_7, CTRL)
    assert "Not verified" in previewed(user)


def test_a_warning_puts_the_grade_in_doubt_and_does_not_hide_it(open_table):
    user = open_table(CHECKED.replace("0.42@20,0.61@135", "5@20,8@135"))
    planes = tuple(replace(plane, radius=0.25) for plane in user.job.planes)
    graded = {"planes": planes, "tolerance": Tolerance(6.3, 1500), "rotor_mass": 900}
    user.window.work.edit("Grade", lambda job: replace(job, **graded))
    user.settle()
    assert user.page.warnings.isVisible()
    assert "G 6.3: pass, but in doubt" in user.messages
    assert user.page.primary.text() == "Trim"
