"""Whole shifts on the simulated machines, by the one key and the scanner."""

import csv
import math
import shutil

import numpy as np
import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QSettings

from heavyspot.app.store.results import results_of
from heavyspot.app.ui.window import MainWindow
from heavyspot.core.production.part import Outcome
from support.operator import Operator
from support.user import SHIFT, Key, User

# G 2.5 for 12 kg at 3000 rpm, with the centre of mass 200 mm along a span of 420 mm.
LIMITS = 9549.3 * 2.5 / 3000 * 12 * np.array([220, 200]) / 420 * 1e-6


@pytest.mark.parametrize("kind", ["hard", "soft"])
def test_one_calibration_brings_20_parts_on_eccentric_tooling_into_tolerance(operator, kind):
    assert operator.simulate(kind).get_ready() == 4 + 2
    assert operator.space.simulated.isVisible()
    assert np.abs(operator.shift.gauge().tooling_unbalances).max() > LIMITS.max()
    corrections, left = [], []
    for number in range(20):
        part = operator.balance(f"AR {number:03d}")
        assert (operator.headline, part.serial) == ("PASS", f"AR {number:03d}")
        corrections.append(part.corrections)
        left.append(max(np.abs(operator.simulator.true_unbalances()) / LIMITS))
    print(f"{kind}: corrections {np.bincount(corrections)}, most left {max(left):.2f} of the limit")
    assert 1 <= min(corrections) <= max(corrections) <= 2
    assert max(left) < 1
    operator.saved()
    assert len(results_of(operator.user.window.library, operator.shift.standing.batch)) == 20
    operator.go_to("Log")
    assert operator.space.log.trend.share.text() == "100 %"
    assert operator.space.log.trend.chart.chart.panes[0].curves[0].y.min() > 250


def test_an_overhung_rotor_needs_no_calibration_of_its_own_on_hard_bearings_only(ready):
    ready.user.pick(ready.space.rotor_types, "Example overhung fan")
    ready.spin()
    assert [panel.readout.verb for panel in ready.run.panels] == ["ADD", "ADD"]
    assert all("no." in row for row in ready.run.panels[0].readout.figures)
    part = ready.balance("F1")
    assert part.outcome is Outcome.PASS and part.corrections <= 2
    assert all(np.abs(ready.simulator.true_unbalances()) < part.rotor.permissible)
    assert ready.simulate("soft").headline == "CALIBRATE"


def test_a_scanner_never_fires_the_cycle_even_where_the_foot_switch_sends_enter(ready, qtbot):
    ready.go_to("Set-up")
    ready.user.pick(ready.space.setup.foot_switch, "Enter")
    ready.go_to("Run")
    for serial, ending in (("A 1", [Key.Key_Return] * 2), ("B 2", [Key.Key_Tab])):
        ready.scan(serial, ending)
        assert (ready.headline, ready.part.serial) == ("LOAD", serial)
    ready.scan("9" * 81)
    assert "at most 80 characters" in ready.message
    qtbot.wait(350)
    ready.key(Key.Key_Return)
    ready.wait_for_rest()
    assert (ready.headline, ready.part.serial) == ("CORRECT IT", "B 2")
    ready.scan("C 3")
    assert "B 2 is still in the machine" in ready.message
    ready.user.click("Reject")
    assert ready.headline == "FAIL"
    ready.key()
    ready.saved()
    ready.scan("b 2")
    ready.user.until(lambda: "in the log already: fail" in ready.message)


def test_the_encoder_guides_the_part_to_the_spot(ready):
    ready.spin()
    panel = ready.run.panels[1]
    ready.user.until(lambda: panel.guidance)
    before = panel.to_turn
    assert panel.guidance == f"{'Forward' if before > 0 else 'Back'} {abs(before):.0f}°"
    tens, ones = divmod(round(abs(before)), 10)
    way = Key.Key_Right if before > 0 else Key.Key_Left
    for _ in range(tens):
        ready.key(way)
    for _ in range(ones):
        ready.user.press(way, SHIFT)
    ready.user.until(lambda: panel.guidance == "ON THE SPOT")


def test_the_residual_check_finds_what_is_truly_left_and_is_certified(ready, tmp_path):
    ready.balance("R1")
    true = ready.simulator.true_unbalances()
    ready.user.click("Residual check")
    ready.user.type(ready.run.weight.mass, "1.5")
    for _ in range(14):
        assert ready.headline.startswith("RESIDUAL CHECK")
        ready.spin()
    checks = ready.part.checks
    assert (ready.headline, checks[0].trial) == ("PASS", pytest.approx(90e-6))
    assert np.all(np.abs([check.residual for check in checks] - true) < 0.06 * LIMITS)
    assert "Residual check" in ready.run.panels[0].readout.lines[1]

    ready.user.answer_dialogs(tmp_path / "R1.pdf")
    ready.user.click("Certificate")
    ready.user.until(lambda: "Saved R1.pdf" in ready.message)
    [page] = PdfReader(tmp_path / "R1.pdf").pages
    words = " ".join(page.extract_text().lower().split())
    final = f"{1e6 * abs(ready.part.measurements[-1].unbalances[0]):#.3g}"
    for wanted in ("r1", "example armature", "simulated", "residual check", "g 2.5", final):
        assert wanted in words


@pytest.fixture
def after_crash(user, qtbot, tmp_path):
    """Opens a second window on the files as they are now, with nothing closed or flushed."""
    windows = []

    def reopen(operator):
        operator.saved()
        operator.shift.settings.sync()
        folder = tmp_path / f"crash {len(windows)}"
        folder.mkdir()
        for path in (user.window.library.path, tmp_path / "settings.ini"):
            shutil.copy(path, folder)
        settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)
        settings.setValue("library", str(folder / "library.sqlite"))
        windows.append(MainWindow(settings))
        windows[-1].show()
        again = Operator(User(qtbot, windows[-1]))
        again.user.until(lambda: again.space.hookup.link.info and again.headline != "CONNECTING")
        return again

    yield reopen
    for window in windows:
        window.shut_down()
        window.hide()
        window.deleteLater()


def test_a_crash_loses_neither_a_calibration_under_way_nor_a_part_in_progress(
    operator, after_crash
):
    operator.simulate().key()
    operator.spin()
    operator.spin()
    assert after_crash(operator).headline == "CALIBRATE: 3 of 4"
    operator.get_ready()
    operator.scan("C1")
    operator.spin()
    again = after_crash(operator)
    assert (again.headline, again.part) == ("CORRECT IT", operator.part)
    assert [p.readout for p in again.run.panels] == [p.readout for p in operator.run.panels]


def test_the_log_is_exported_with_text_as_text_and_numbers_as_numbers(ready, tmp_path):
    ready.scan("=1+1")
    ready.spin()
    true = ready.simulator.true_unbalances()[0]
    ready.balance("=1+1")
    ready.balance("<b>2</b>")
    ready.go_to("Log")
    for name in ("log.xlsx", "log.csv"):
        ready.user.answer_dialogs(tmp_path / name)
        ready.user.click("Export…")
    head, *rows = openpyxl.load_workbook(tmp_path / "log.xlsx").active.iter_rows()
    first = {heading.value: cell for heading, cell in zip(head, rows[0], strict=True)}
    assert (first["Serial"].value, first["Serial"].data_type) == ("=1+1", "s")
    assert first["Plane 1 first"].value == pytest.approx(1e6 * abs(true), rel=0.03)
    assert first["Plane 1 first [°]"].value == pytest.approx(
        math.degrees(np.angle(true)) % 360, abs=2
    )
    assert first["Plane 2 limit"].value == pytest.approx(1e6 * LIMITS[1], rel=1e-4)
    lines = list(csv.DictReader((tmp_path / "log.csv").read_text("utf-8-sig").splitlines()))
    assert [(r["Serial"], r["Result"], r["Source"]) for r in lines] == [
        ("'=1+1", "pass", "SIMULATED"),
        ("<b>2</b>", "pass", "SIMULATED"),
    ]
    log = ready.space.log
    ready.user.click("New batch")
    ready.user.until(lambda: not log.results)
    ready.user.type(log.search, "B>2")
    ready.user.until(lambda: [result.part.serial for result in log.results] == ["<b>2</b>"])


def test_a_full_disk_stops_no_shift_and_loses_no_part(ready, tmp_path):
    ready.saved()
    library = ready.user.window.library
    with library.writing() as db:
        db.execute("PRAGMA max_page_count = 1")  # SQLite takes that as the pages it has now
    for letter in "xy":
        assert ready.balance("".join(f"{letter}{n:03d}" for n in range(20))).outcome is Outcome.PASS
    ready.user.until(lambda: "is full" in ready.message and "could not save" in ready.message)
    held = [result.part.serial for result in ready.shift.ledger.unsaved]
    ready.go_to("Log")
    assert len(ready.space.log.results) == 2

    closed = []
    ready.user.answer_dialogs("Export them", tmp_path / "rescued.csv")
    ready.space.when_saved(lambda: closed.append(True))
    ready.user.until(lambda: closed)
    rescued = csv.DictReader((tmp_path / "rescued.csv").read_text("utf-8-sig").splitlines())
    assert [line["Serial"] for line in rescued] == held != []

    with library.writing() as db:
        db.execute("PRAGMA max_page_count = 100000")
    ready.go_to("Run")
    ready.balance("z")
    ready.saved()
    ready.user.until(lambda: not ready.space.unsaved.isVisible())
    assert len(results_of(library, ready.shift.standing.batch)) == 3
