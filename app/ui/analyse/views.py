"""The seven views of a subject, as charts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....core.angles import Conventions
from ....core.arrays import Reals, Vectors
from ....core.signal.runup import RunUp
from ....core.signal.spectrum import order_spectrum
from ....core.units import Unit, figure
from .chart import Chart, Curve, Mark, Pane
from .subject import Channel, Scale, Subject

SPEED = "Speed [rpm]"
_NO_PULSES = "This view needs the tachometer, and it gives no steady pulses here."
_NO_SWEEP = (
    "This view needs a run-up or a coast-down. Start or stop the machine while it is live, or "
    "open a recording of one."
)
_SCOPE_TURNS, _ORBIT_TURNS, _TOP_ORDER, _CASCADE = 8, 8, 12, 36


@dataclass(frozen=True)
class Choice:
    """What the user has chosen to see."""

    channels: tuple[Channel, ...]
    channel: int
    other: int
    unit: Unit | None
    in_orders: bool
    conventions: Conventions

    @property
    def scale(self) -> Scale:
        return Scale.of(self.channels[self.channel], self.unit)

    @property
    def name(self) -> str:
        return self.channels[self.channel].name

    def degrees(self, vectors: Vectors) -> Reals:
        return (
            np.degrees(
                np.angle(vectors.conj() if self.conventions.of_readings.reversed else vectors)
            )
            % 360
        )


def scope(subject: Subject, choice: Choice) -> Chart:
    samples, turns, reading, scale = (
        subject.steady,
        subject.revolutions,
        subject.reading,
        choice.scale,
    )
    signal = scale.waveform(samples.time, samples.channels[choice.channel], reading and reading.rpm)
    start, stop = _middle(subject, _SCOPE_TURNS)
    shown = (samples.time >= start) & (samples.time <= stop)
    ms = 1000 * (samples.time[shown] - start)
    curves = [Curve(choice.name, ms, signal[shown], None if reading else choice.channel)]
    if turns and reading:
        vector = scale.vectors(reading.vectors[choice.channel], np.array(reading.rpm))
        curves.append(
            Curve(
                "1X",
                ms,
                np.real(vector * np.exp(-2j * np.pi * turns.turns(samples.time[shown]))),
                choice.channel,
            )
        )
    panes = [Pane(f"Signal [{scale.label}]", tuple(curves))]
    panes += [
        Pane("Tachometer", (Curve("Tachometer", ms, samples.tach[shown], None, is_guide=True),))
    ] * subject.tachometer.fitted
    return Chart("Time [ms]", tuple(panes))


def spectrum(subject: Subject, choice: Choice) -> Chart:
    samples, turns = subject.steady, subject.revolutions
    if not choice.in_orders:
        lines, once = (
            choice.scale.spectrum(subject.spectrum(choice.channel)),
            turns.rpm / 60 if turns else None,
        )
    elif turns:
        lines, once = (
            choice.scale.spectrum(
                order_spectrum(samples.time, samples.channels[choice.channel], turns),
                turns.rpm / 60,
            ),
            1.0,
        )
    else:
        return Chart(missing=_NO_PULSES)
    sizes = lines.amplitudes
    peaks = 1 + np.flatnonzero(
        (sizes[1:-1] > sizes[:-2]) & (sizes[1:-1] >= sizes[2:]) & (sizes[1:-1] > 0.08 * sizes.max())
    )
    marks = tuple(
        Mark(
            lines.lines[k],
            sizes[k],
            f"{lines.lines[k] / once:.2f}".rstrip("0").rstrip(".") + "X"
            if once
            else f"{figure(lines.lines[k])} Hz",
        )
        for k in map(int, peaks[np.argsort(-sizes[peaks])][:6])
    )
    pane = Pane(
        f"Amplitude [{choice.scale.label}]",
        (Curve(choice.name, lines.lines, sizes, choice.channel),),
        marks,
        True,
    )
    top = min(float(lines.lines[-1]), (_TOP_ORDER + 0.5) * once if once else 1000.0)
    return Chart("Order" if choice.in_orders else "Frequency [Hz]", (pane,), x_range=(0.0, top))


def orbit(subject: Subject, choice: Choice) -> Chart:
    samples, turns, reading = subject.steady, subject.revolutions, subject.reading
    if choice.other == choice.channel:
        return Chart(missing="An orbit needs two channels, at right angles on one bearing.")
    pair = [
        (number, Scale.of(choice.channels[number], choice.unit))
        for number in (choice.channel, choice.other)
    ]
    start, stop = _middle(subject, _ORBIT_TURNS)
    shown = (samples.time >= start) & (samples.time <= stop)
    x, y = (
        scale.waveform(samples.time, samples.channels[k], reading and reading.rpm)[shown]
        for k, scale in pair
    )
    curves, marks = [Curve("Orbit", x, y, None if reading else choice.channel)], ()
    if turns and reading:
        circle = np.exp(
            -2j * np.pi * np.linspace(0, 0.96, 97)
        )  # the gap before the pulse shows the way round
        x, y = (
            np.real(scale.vectors(reading.vectors[k], np.array(reading.rpm)) * circle)
            for k, scale in pair
        )
        curves.append(Curve("1X", x, y, choice.channel))
        marks = (Mark(x[0], y[0], "pulse"),)
    labels = [f"{choice.channels[k].name} [{scale.label}]" for k, scale in pair]
    return Chart(labels[0], (Pane(labels[1], tuple(curves), marks),), "square")


def trend(subject: Subject, choice: Choice) -> Chart:
    if (sweep := subject.sweep) is None:
        return Chart(missing=_NO_PULSES)
    values = _values(sweep, choice, np.arange(sweep.rpm.size))
    panes = (
        Pane(
            name,
            (
                Curve(
                    choice.name,
                    sweep.time,
                    _broken(name, values[name]),
                    None if name == SPEED else choice.channel,
                    values,
                ),
            ),
            (),
            "1X" in name,
        )
        for name in [*list(values)[2:], SPEED]
    )
    return Chart("Time [s]", tuple(panes))


def bode(subject: Subject, choice: Choice) -> Chart:
    if (sweep := subject.sweep) is None or not sweep.legs:
        return Chart(missing=_NO_SWEEP)
    legs = [(_leg_name(sweep, leg), _values(sweep, choice, leg)) for leg in sweep.legs]
    size, phase = list(legs[0][1])[2:]
    marks = tuple(
        Mark(
            each.rpm,
            abs(choice.scale.vectors(np.array(each.amplitude), np.array(each.rpm))).item(),
            f"{each.rpm:.0f} rpm"
            + f", AF {each.amplification or 0:.1f}" * bool(each.amplification),
        )
        for each in sweep.criticals(choice.channel)
    )
    panes = (
        Pane(
            label,
            tuple(
                Curve(name, v[SPEED], _broken(label, v[label]), int(name == "running down"), v)
                for name, v in legs
            ),
            marks * (label == size),
            label == size,
        )
        for label in (size, phase)
    )
    return Chart(SPEED, tuple(panes))


def nyquist(subject: Subject, choice: Choice) -> Chart:
    if (sweep := subject.sweep) is None or not sweep.legs:
        return Chart(missing=_NO_SWEEP)
    vectors = choice.scale.vectors(sweep.vectors[choice.channel], sweep.rpm)
    curves = tuple(
        Curve(
            name := _leg_name(sweep, leg),
            np.real(vectors[leg]),
            np.imag(vectors[leg]),
            int(name == "running down"),
            _values(sweep, choice, leg),
        )
        for leg in sweep.legs
    )
    peaks = [
        (each.rpm, vectors[np.argmin(np.abs(sweep.rpm - each.rpm))])
        for each in sweep.criticals(choice.channel)
    ]
    marks = tuple(
        Mark(at.real, at.imag, f"{rpm:.0f} rpm")
        for rpm, at in [*peaks, (sweep.rpm.max(), vectors[sweep.rpm.argmax()])]
    )
    return Chart("", (Pane(choice.scale.label, curves, marks),), "polar")


def waterfall(subject: Subject, choice: Choice) -> Chart:
    """Of the leg that spans most speed: one spectrum at each of evenly spaced speeds."""
    if (sweep := subject.sweep) is None or not sweep.legs:
        return Chart(missing=_NO_SWEEP)
    leg = max(sweep.legs, key=lambda points: np.ptp(sweep.rpm[points]))
    speeds, found = sweep.rpm[leg], []
    nearest = {
        int(np.abs(speeds - rpm).argmin())
        for rpm in np.linspace(speeds.min(), speeds.max(), _CASCADE)
    }
    for point in (int(leg[index]) for index in sorted(nearest)):
        half = max(0.25, 240 / sweep.rpm[point])
        if (
            part := subject.samples.between(sweep.time[point] - half, sweep.time[point] + half)
        ).time.size >= 64:
            found.append(
                (
                    float(sweep.rpm[point]),
                    choice.scale.spectrum(subject.spectrum(choice.channel, part)),
                )
            )
    if not found:
        return Chart(missing=_NO_SWEEP)
    top_hz, curves = 8 * speeds.max() / 60, []
    x_label = "Order" if choice.in_orders else "Frequency [Hz]"
    lift = (
        0.22
        * np.ptp(speeds)
        / (max(lines.amplitudes[lines.lines <= top_hz].max() for _, lines in found) or 1)
    )
    for rpm, lines in found:
        x = lines.lines * (60 / rpm if choice.in_orders else 1)
        shown = x <= (8 if choice.in_orders else top_hz)
        values = {
            SPEED: np.full(shown.sum(), rpm),
            x_label: x[shown],
            f"Amplitude [{choice.scale.label}]": lines.amplitudes[shown],
        }
        curves.append(
            Curve(
                choice.name, x[shown], rpm + lift * lines.amplitudes[shown], choice.channel, values
            )
        )
    ends = np.array([speeds.min(), speeds.max()])
    rays = {order: order * (np.ones(2) if choice.in_orders else ends / 60) for order in (1, 2, 3)}
    guides = [Curve(f"{order}X", x, ends, None, is_guide=True) for order, x in rays.items()]
    marks = tuple(Mark(x[1], ends[1], f"{order}X") for order, x in rays.items())
    return Chart(x_label, (Pane(SPEED, (*guides, *curves), marks),))


VIEWS: dict[str, Callable[[Subject, Choice], Chart]] = {
    view.__name__.capitalize(): view
    for view in (scope, spectrum, orbit, trend, bode, nyquist, waterfall)
}


def _middle(subject: Subject, count: int) -> tuple[float, float]:
    """The times of some turns in the middle of the steady stretch, clear of its tapered ends."""
    if turns := subject.revolutions:
        first = max(0, (turns.marks.size - count) // 2)
        return float(turns.marks[first]), float(
            turns.marks[min(first + count, turns.marks.size - 1)]
        )
    middle = float(subject.steady.time[[0, -1]].mean())
    return max(float(subject.steady.time[0]), middle - 0.15), middle + 0.15


def _values(sweep: RunUp, choice: Choice, points: np.ndarray) -> dict[str, Reals]:
    vectors = choice.scale.vectors(sweep.vectors[choice.channel, points], sweep.rpm[points])
    return {
        "Time [s]": sweep.time[points],
        SPEED: sweep.rpm[points],
        f"1X [{choice.scale.label}]": np.abs(vectors),
        f"{choice.conventions.of_readings.caption.capitalize()} [°]": choice.degrees(vectors),
    }


def _leg_name(sweep: RunUp, leg: np.ndarray) -> str:
    return "running up" if sweep.rpm[leg[-1]] > sweep.rpm[leg[0]] else "running down"


def _broken(label: str, values: Reals) -> Reals:
    """A phase's line is broken where it passes 360°, and not drawn across the plot."""
    return (
        np.where(np.abs(np.diff(values, prepend=values[:1])) > 180, np.nan, values)
        if label.endswith("[°]")
        else values
    )
