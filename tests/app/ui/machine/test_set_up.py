"""Rotor types, locks and the window's size."""

import random

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit
from pytest import approx

from heavyspot.app.store.production import read_shop
from heavyspot.core.production.key import Keyway
from support.user import Key


def test_a_rotor_type_is_described_once_and_kept(operator):
    user, page = operator.user, operator.space.types
    operator.go_to("Rotor types")
    user.click("New")
    for sheet, name, text in (
        (page.rotor, "Name", "<b>Pump</b> & co"),
        (page.rotor, "Mass, kg", "120"),
        (page.rotor, "a, b, c, mm", "500, 100, -200"),
        (page.tolerance, "Service speed, rpm", "1480"),
        (page.planes[0], "Positions", "8"),
        (page.planes[1], "Limit", "1000"),
    ):
        user.type(sheet.entries[name], text)
    user.pick(page.planes[1].entries["Correct by"], "drilling")
    user.pick(page.compensation.entries["Key"], "empty bore keyway")
    user.pick(page.display.entries["Angles count"], "with rotation")
    user.type(page.compensation.entries["Keyway at, °"], "30")
    operator.saved()
    [rotor] = read_shop(user.window.library).rotor_types.values()
    assert (rotor.name, rotor.dimensions.span) == ("<b>Pump</b> & co", approx(0.4))
    # G 6.3 allows 4878 g mm, and 1.3 times that in the near bearing of an overhung rotor. The
    # planes load that bearing by levers of 1.25 and 1.5.
    assert rotor.permissible == approx([1.3 / 2.75 * 4878e-6, 1000e-6], rel=1e-3)
    assert (rotor.key.keyway, rotor.key.angle_deg) == (Keyway.EMPTY_BORE, approx(330))
    assert len(rotor.planes[0].fitting.positions_deg) == 8
    assert rotor.planes[1].removing and rotor.planes[1].fitting.drill


def test_a_rotor_type_is_duplicated_renamed_deleted_and_restored(operator):
    user, page = operator.simulate().user, operator.space.types
    operator.go_to("Rotor types")
    user.click("Duplicate")
    assert operator.shift.rotor.name == "Example armature 2"
    user.type(page.rotor.entries["Name"], "example ARMATURE")
    assert "already" in operator.message
    user.type(page.rotor.entries["Name"], "Zeta")
    user.click("Delete")
    assert operator.space.rotor_types.findText("Zeta") < 0
    page.restore.menu().actions()[0].trigger()
    assert (operator.shift.rotor.name, operator.shift.rotor.mass) == ("Zeta", 12)
    user.click_cell(page.table, 1, 0)
    assert operator.shift.rotor.name == "Example overhung fan"


def test_locks_guard_tolerance_and_calibration_until_unlocking_is_confirmed(ready):
    user, types, setup = ready.user, ready.space.types, ready.space.setup
    ready.go_to("Rotor types")
    user.click(types.lock)
    assert not (types.tolerance.entries["Grade"].isEnabled() or types.delete.isEnabled())
    ready.go_to("Set-up")
    user.click(setup.index)
    assert "Example armature is locked" in ready.message
    user.click(setup.lock)
    for answer, is_refused in (("Cancel", True), ("Unlock", False)):
        user.answer_dialogs(answer)
        user.click(setup.lock)
        user.click(setup.calibrate)
        assert ("calibrations are locked" in ready.message) == is_refused
    assert ready.headline == "CALIBRATE: 1 of 4"
    user.click("Abandon")
    assert ready.headline == "LOAD"


def test_a_changed_rotor_type_voids_its_tooling_and_the_reading_on_show(ready):
    ready.spin()
    rotor = ready.space.types.rotor.entries
    for field, text, headline in (
        (ready.space.types.planes[0].entries["Limit"], "40", "SPIN AGAIN"),
        (rotor["Mass, kg"], "15", "INDEX THE TOOLING"),
    ):
        ready.go_to("Rotor types")
        ready.user.type(field, text)
        ready.go_to("Run")
        assert (ready.headline, ready.run.panels[0].readout.figures) == (headline, ())
    ready.go_to("Rotor types")
    rotor["Planes"].activated.emit(0)
    assert "still in progress" in ready.message


def test_static_and_couple_add_up_to_each_plane(ready):
    ready.go_to("Rotor types")
    ready.user.pick(ready.space.types.display.entries["Show"], "static and couple")
    ready.go_to("Run")
    ready.spin()
    static, couple = (panel.readout for panel in ready.run.panels)
    assert (static.title, couple.title, static.verb) == ("Static", "Couple", "REMOVE")
    both = [static.spots[0] + way * couple.spots[0] for way in (1, -1)]
    assert both == approx(list(ready.simulator.true_unbalances()), abs=10e-6)


def test_whatever_is_typed_is_taken_or_refused_and_every_page_still_draws(ready):
    chance, page = random.Random(1), ready.space.types
    texts = [
        "",
        "0",
        "-5",
        "1e30",
        "1e-9",
        "abc",
        "1,5",
        "3",
        "400",
        "1 2 3",
        "-9, 2, 1",
        "9999999",
    ]
    ready.spin()
    ready.go_to("Rotor types")
    ready.user.pick(page.compensation.entries["Key"], "full key in shaft")
    refusals = 0
    for step in range(60):
        fields = [each for each in page.findChildren(QLineEdit) if each.isVisible()]
        ready.user.type(chance.choice(fields), chance.choice(texts))
        refusals += bool(ready.space.message.isVisible())
        ready.run.refresh()
        if step % 20 == 0:
            assert not (page.grab().isNull() or ready.run.grab().isNull())
    assert 15 < refusals < 50


def test_no_page_forces_the_window_larger_or_traps_the_keyboard(operator):
    operator.simulate()
    for page in ("Rotor types", "Set-up", "Log", "Run"):
        operator.go_to(page)
        least = operator.user.window.centralWidget().minimumSizeHint()
        assert least.width() <= 1200 and least.height() <= 590
        operator.key(Key.Key_Shift)
        first, seen = QApplication.focusWidget(), []
        while first not in seen:
            QTest.keyClick(QApplication.focusWidget(), Key.Key_Tab)
            seen.append(QApplication.focusWidget())
            assert len(seen) < 80
        assert operator.space.machines in seen
