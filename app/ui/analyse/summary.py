"""The figures and findings beside the Analyse views."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtWidgets import QFrame

from ....core.errors import capitalised
from ....core.signal.severity import CLASSES, ZONES, overall_velocity, zone
from ....core.signal.survey import survey
from ....core.units import Unit, figure
from ...phrases import critical_words
from ..fields import Options
from ..widgets import Banner, Button, column, discard, frame, label, row, scrolling
from .subject import Scale, Subject
from .views import Choice

_VELOCITY = Unit("mm/s")
_TONES = {"A": "good", "B": "good", "C": "warning", "D": "bad"}


@dataclass(frozen=True)
class Summary:
    rpm: float | None = None
    once: str = ""
    overall: float | None = None
    """RMS velocity in m/s, if the channel's motion is known."""
    findings: tuple[tuple[str, str], ...] = ()
    """Each with its tone."""


def summarise(subject: Subject, choice: Choice) -> Summary:
    channel, reading = choice.channels[choice.channel], subject.reading
    quantity, overall, once, findings = channel.sensed[0], None, "", []
    if quantity:
        velocity = Scale.of(channel, _VELOCITY).spectrum(subject.spectrum(choice.channel))
        overall = overall_velocity(velocity, reading and reading.rpm) * _VELOCITY.si
    if reading:
        vector = choice.scale.vectors(reading.vectors[choice.channel], np.array(reading.rpm))
        once = (
            f"1X: {figure(abs(complex(vector)))} {choice.scale.label} at "
            f"{float(choice.degrees(np.asarray(vector))):.0f}°"
        )
        mine = (
            w
            for w in reading.warnings
            if w.details.get("channel") in (None, choice.channel + 1) and w.code != "unsteady-speed"
        )
        findings += [("warning", warning.message) for warning in mine]
    if reading and not reading.is_steady:
        findings.append(
            ("info", "The speed is changing. A diagnosis needs a few seconds at one speed.")
        )
    elif reading and (surveyed := survey(subject.steady, subject.turns, subject.tachometer)):
        diagnosis = surveyed.diagnosis(choice.channel, *channel.sensed)
        findings += [("warning", finding.message) for finding in diagnosis.findings]
        nothing_else = "No other fault shows. " * (not diagnosis.findings)
        findings.append(
            ("info" if diagnosis.findings else "good", nothing_else + diagnosis.outlook)
        )
    if subject.sweep and (criticals := subject.sweep.criticals(choice.channel)):
        findings += [("info", f"{capitalised(critical_words(each))}.") for each in criticals[:8]]
    return Summary(reading and reading.rpm, once, overall, tuple(findings))


class SummaryPanel(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "side")
        self.setFixedWidth(340)
        self._summary = Summary()
        self.speed, self.once, self.overall = (
            label("–", "readout"),
            label(role="heading"),
            label("–", "title"),
        )
        self.machine = Options(
            "Machine class",
            lambda _: self.show_summary(self._summary),
            [(name, name) for name in CLASSES],
            "Its power, and its support",
        )
        self.zone, self.banners = Banner(), []
        self.add_speed = Button(
            "Add the cursor's speed to the job",
            icon_name="plus",
            hint="As a condition, with this run-up's reading as its initial run",
        )
        self._findings = column(spacing=6)
        self.setLayout(
            column(
                row(self.speed, label("rpm", "muted"), None),
                self.once,
                frame("rule"),
                label("OVERALL VELOCITY, AFTER ISO 20816", "caption"),
                self.overall,
                self.machine,
                self.zone,
                frame("rule"),
                label("DIAGNOSIS", "caption"),
                scrolling(column(self._findings, None)),
                self.add_speed,
                spacing=7,
                margins=(13, 6, 12, 12),
            )
        )

    def show_summary(self, summary: Summary) -> None:
        self._summary = summary
        self.speed.setText(f"{summary.rpm:.0f}" if summary.rpm else "–")
        self.once.setText(summary.once)
        self.overall.setText(
            "–" if summary.overall is None else f"{figure(summary.overall / _VELOCITY.si)} mm/s RMS"
        )
        if summary.overall is None:
            self.zone.say(
                "info", "Say what the signal measures, to see its zone." if summary.once else ""
            )
        else:
            letter = zone(summary.overall, self.machine.value)
            self.zone.say(_TONES[letter], f"Zone {letter}: {ZONES[letter]}.")
        while len(self.banners) > len(summary.findings):
            discard(self.banners.pop())
        while len(self.banners) < len(summary.findings):
            self.banners.append(Banner())
            self._findings.addWidget(self.banners[-1])
        for banner, finding in zip(self.banners, summary.findings, strict=True):
            banner.say(*finding)
