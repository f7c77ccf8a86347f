import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from heavyspot.app.store import Library, find_jobs, keep_job, load_job, read_job_file
from heavyspot.app.ui.balance.readings_table import AMPLITUDE
from heavyspot.core.balancing.procedure import Step
from support import TWO_PLANES, TWO_PLANES_ANSWER, at, near
from support.library import EVERYTHING, fan_job
from support.user import CTRL, Key


def shelves(user):
    user.window.commands["Library workspace"].trigger()
    return rested(user)


def rested(user):
    page = user.window.workspace("library")
    user.until(lambda: not page.is_busy)
    user.settle()
    return page


def change_a_reading(user):
    user.press(Key.Key_3, CTRL)
    user.type_in_cell(user.page.readings, 0, AMPLITUDE, "7.3")


def naming(machine):
    def answer(dialog):
        QTest.keyClicks(dialog.machine, machine)
        dialog.accept()

    return answer


def test_after_a_crash_the_job_reopens_where_it_stood(open_table, open_window, settings, tmp_path):
    user = open_table()
    change_a_reading(user)
    user.press(Key.Key_5, CTRL)
    user.type(user.page.board.cards[0].field.mass, "2@40")
    user.press(Key.Key_4, CTRL)
    assert "kept in the library" in user.words
    # The disk as it is at this moment, with nothing closed.
    settings.setValue("library", str(shutil.copy(user.window.library.path, tmp_path)))
    later = open_window()
    later.window.recover()
    later.until(lambda: later.window.shown == "balance")
    assert (later.job, later.balance.step) == (user.job, Step.TRIALS)
    later.press(Key.Key_5, CTRL)
    assert later.shown_weights()[0] == (2, 40)


def test_closing_asks_nothing_and_the_job_is_among_the_recent(open_table, open_window):
    user = open_table()
    change_a_reading(user)
    job = user.job
    assert user.window.close()
    later = open_window()
    later.window.recover()
    later.settle()
    assert later.window.shown == "start"
    later.click(later.window.start.recent[0])
    assert later.job == job


@pytest.mark.parametrize(
    ("trouble", "words"),
    [
        ("second", "Another heavyspot window"),
        ("damaged", "is damaged"),
        ("newer", "newer heavyspot"),
        ("full", "is full"),
    ],
)
def test_where_the_library_fails_the_job_is_saved_elsewhere(
    open_window, settings, tmp_path, trouble, words
):
    first = Library(path := Path(settings.value("library")))
    if trouble != "second":
        first.close()
    if trouble == "damaged":
        path.write_text("not a database " * 100)
    if trouble == "newer":
        with closing(sqlite3.connect(path)) as db:
            db.execute("PRAGMA user_version = 99")
    user = open_window()
    if trouble == "full":
        with user.window.library.reading() as db:
            db.execute("PRAGMA max_page_count = 1")
    else:
        assert words in user.words
    (tmp_path / "t.csv").write_text(
        TWO_PLANES + "".join(f"Check {n},3@50,3@278,1@0,1@9\n" for n in range(20))
    )
    user.open(tmp_path / "t.csv")
    change_a_reading(user)
    assert words in user.refusal and "NOT SAVED" in user.words
    user.answer_dialogs(tmp_path / "safe")
    user.click("Save it elsewhere…")
    assert read_job_file(tmp_path / "safe.heavyspot").job == user.job
    assert "NOT SAVED" not in user.words
    first.close()


def test_a_job_is_found_renamed_duplicated_deleted_and_brought_back(user, tmp_path):
    for stored in (EVERYTHING, fan_job("Pump", name="Annual")):
        keep_job(user.window.library, stored)
    page = shelves(user)
    QTest.keyClicks(page.search, "pump")
    assert [entry.name for entry in rested(user).entries] == ["Annual"]
    QImage(3000, 1500, QImage.Format.Format_RGB32).save(str(tmp_path / "mark.png"))

    def describe(dialog):
        dialog.name.setText("<b>Overhaul")
        dialog.day.setText("1/2/2024")
        dialog.accept()
        assert "year-month-day" in dialog.trouble.message.text()
        dialog.day.setText("2024-02-01")
        user.answer_dialogs(tmp_path / "mark.png")
        user.click("Add…", within=dialog)
        user.until(lambda: dialog.photos.photos)
        dialog.accept()

    user.answer_dialogs(describe)
    user.click("Details…")
    [photo] = rested(user).visit.dossier.photos
    assert (photo.caption, QImage.fromData(photo.content).width()) == ("mark", 2000)
    user.click("Duplicate")
    assert rested(user).visit.entry.name == "<b>Overhaul (copy)"
    user.click("Delete")
    assert [entry.name for entry in rested(user).entries] == ["<b>Overhaul"]
    page.table.setFocus()
    user.press(Key.Key_Z, CTRL)
    assert len(rested(user).entries) == 2
    user.click("Delete")
    rested(user)
    user.click("Deleted")
    rested(user)
    user.click("Restore")
    assert rested(user).entries == []


def test_an_exported_job_dropped_on_another_window_arrives_whole(
    user, open_window, settings, tmp_path
):
    keep_job(user.window.library, EVERYTHING)
    shelves(user)
    user.answer_dialogs(tmp_path / "fan")
    user.click("Export…")
    rested(user)
    user.answer_dialogs(tmp_path / "backup")
    user.click("Back up…")
    rested(user)
    settings.setValue("library", str(tmp_path / "other.sqlite"))
    other = open_window()
    other.drop(tmp_path / "fan.heavyspot")
    assert (other.job, other.balance.step) == (EVERYTHING.job, Step.CORRECT)
    assert load_job(other.window.library, EVERYTHING.uid) == EVERYTHING
    with Library(tmp_path / "backup.sqlite") as backup:
        assert load_job(backup, EVERYTHING.uid) == EVERYTHING


def test_next_year_the_machine_is_trimmed_with_no_trial_run(user):
    keep_job(user.window.library, fan_job())
    shelves(user)
    user.click("Trim with no trial run")
    user.type_in_cell(user.page.readings, 0, AMPLITUDE, "3.6@238")
    user.type_in_cell(user.page.readings, 1, AMPLITUDE, "6.75@296")
    user.next()
    assert [at(*each) for each in user.shown_weights()] == near(
        [w / 2 for w in TWO_PLANES_ANSWER], 0.003
    )
    assert "2 jobs" in shelves(user).panel.about.text()


def test_a_simulated_sister_10_per_cent_off_loses_75_per_cent_in_one_shot(user, simulate):
    first = simulate(3)
    user.press(Key.Key_3, CTRL)
    for _ in range(3):
        user.take_run()
        user.next()
    shelves(user)
    user.answer_dialogs(naming("Sister"), "Use them")
    user.click("Balance a sister…")
    user.until(lambda: user.window.shown == "balance" and user.job.runs and user.window.link.info)
    sister = user.window.link.simulator
    assert sister.true_correction() != near(first.true_correction(), 0.3)
    sister.pace.factor, before = 60, sister.true_velocity().max()
    user.take_run()
    user.next()
    assert user.balance.step == Step.CORRECT
    user.next()
    user.take_run()
    assert len(user.job.measured) == 2
    assert sister.true_velocity().max() < 0.25 * before
    assert [entry.machine for entry in find_jobs(user.window.library)] == ["Sister", ""]
