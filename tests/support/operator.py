"""An operator in the Machine workspace, with a scanner and one key."""

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from heavyspot.core.production.cycle import Stage
from support.user import Key


class Operator:
    def __init__(self, user):
        self.user = user
        user.window.show_workspace("machine")
        self.space = user.window.workspace("machine")
        self.run, self.shift = self.space.run, self.space.shift
        user.until(self.space.isEnabled)

    @property
    def headline(self):
        return self.run.status.prompt.headline

    @property
    def message(self):
        banners = self.space.message, self.space.unsaved, self.run.doubts
        return " ".join(banner.message.text() for banner in banners if banner.isVisible())

    @property
    def part(self):
        return self.shift.cycle.part

    def simulate(self, kind="hard"):
        self.user.pick(self.space.machines, f"Simulated {kind}-bearing machine")
        self.user.until(lambda: self.space.hookup.link.info)
        self.simulator = self.space.hookup.simulator
        self.user.until(lambda: self.headline != "CONNECTING")
        return self

    def go_to(self, page):
        self.user.click(page, within=self.space.tabs)
        self.user.until(lambda: not self.space.log.is_reading)

    def key(self, key=Key.Key_Space):
        self.user.press(key)

    def scan(self, serial, ending=(Key.Key_Return,)):
        self.key(Key.Key_Shift)
        QTest.keyClicks(QApplication.focusWidget(), serial)
        for key in ending:
            QTest.keyClick(QApplication.focusWidget(), key)

    def wait_for_rest(self):
        """Simulated time races only while the part turns: idling would cost as much."""
        paces = [simulator.pace for simulator in self.space.hookup.simulators.values()]
        for factor in (30, 1):
            for pace in paces:
                pace.factor = factor
            self.user.until(lambda: not self.shift.is_turning)

    def spin(self):
        self.key()
        self.wait_for_rest()

    def get_ready(self):
        """Press the key through whatever the machine asks for. Gives the number of spins."""
        spins = 0
        while self.headline != "LOAD":
            spins += self.shift.cycle.stage is Stage.SET_UP
            assert spins < 10, self.message
            self.spin()
        return spins

    def balance(self, serial):
        self.scan(serial)
        for _ in range(5):
            if not self.shift.cycle.is_finished:
                self.spin()
        return self.part

    def saved(self):
        self.user.until(lambda: self.shift.ledger.is_settled)
