"""From volts to acceleration, velocity or displacement."""

from dataclasses import dataclass

from ..errors import InputError
from ..units import Quantity, Unit, integrate


@dataclass(frozen=True)
class Transducer:
    """A pickup that gives `sensitivity` millivolts for one `unit` of motion, as its label says."""

    sensitivity: float
    unit: Unit

    def __post_init__(self) -> None:
        if not (0 < self.sensitivity < float("inf") and self.unit.quantity.is_motion):
            raise InputError("A sensitivity must be above zero, in mV per unit of motion.")

    def motion(self, volts: complex, wanted: Quantity, rpm: float) -> complex:
        """A 1X vector in volts as the `wanted` motion, in SI."""
        sensed = volts * 1000 / self.sensitivity * self.unit.si
        return integrate(sensed, self.unit.quantity, wanted, rpm)


def signal_factor(
    signal: Unit | None, transducer: Transducer | None, wanted: Unit, rpm: float
) -> complex:
    """What turns a 1X vector in a channel's own numbers into SI of the `wanted` quantity.

    `signal` is the channel's unit. Where it has none, its numbers are volts if there is a
    transducer, and otherwise already in the wanted unit.
    """
    if signal is None or signal.quantity is Quantity.RAW:
        signal = Unit("V") if transducer and wanted.quantity.is_motion else Unit(wanted.symbol)
    if signal.quantity is wanted.quantity or wanted.quantity is Quantity.RAW:
        return 1.0 if wanted.quantity is Quantity.RAW else signal.si
    if wanted.quantity.is_motion and signal.quantity.is_motion:
        return integrate(signal.si, signal.quantity, wanted.quantity, rpm)
    if wanted.quantity.is_motion and transducer:
        return transducer.motion(signal.si, wanted.quantity, rpm)
    raise InputError(
        f"its signal is in {signal.label}, and showing it in {wanted.label} needs the pickup's "
        "sensitivity. Give one, or choose the signal's own unit."
    )


def sensed(
    signal: Unit | None, transducer: Transducer | None, stated: Unit | None = None
) -> tuple[Quantity | None, float]:
    """The motion that a channel's samples follow, if anything says, and one of their numbers in SI.

    `stated` is what the numbers are taken for where neither the signal nor a pickup tells.
    """
    if signal and signal.quantity.is_motion:
        return signal.quantity, Unit(signal.symbol).si
    if transducer:
        volts = signal.si if signal and signal.quantity is Quantity.VOLTAGE else 1.0
        return transducer.unit.quantity, volts * 1000 / transducer.sensitivity * transducer.unit.si
    return (
        (stated.quantity, Unit(stated.symbol).si)
        if stated and stated.quantity.is_motion
        else (None, 1.0)
    )
