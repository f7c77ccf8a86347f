"""What diagnosis needs of a stretch of samples, gathered where there is time for it."""

from contextlib import suppress
from dataclasses import dataclass

from ..errors import InputError
from ..units import Quantity
from .block import Block
from .diagnosis import Diagnosis, diagnose
from .shaft import find_revolutions
from .spectrum import Spectrum, order_spectrum
from .tachometer import Tachometer
from .turns import Turns, track

_FEWEST_TURNS = 16


@dataclass(frozen=True)
class Survey:
    orders: tuple[Spectrum, ...]
    rpm: float
    sweep: Turns | None

    def diagnosis(self, channel: int, quantity: Quantity | None) -> Diagnosis:
        return diagnose(self.orders[channel], self.rpm, quantity, self.sweep, channel)


def survey(steady: Block, longer: Block | Turns | None, tachometer: Tachometer) -> Survey | None:
    """None with no tachometer, or with too few turns to tell one order from the next."""
    with suppress(InputError):
        revolutions = find_revolutions(steady.time, steady.tach, tachometer)
        if tachometer.fitted and revolutions.regular.sum() >= _FEWEST_TURNS:
            orders = tuple(
                order_spectrum(steady.time, signal, revolutions) for signal in steady.channels
            )
            return Survey(
                orders,
                revolutions.rpm,
                track([longer], tachometer) if isinstance(longer, Block) else longer,
            )
    return None
