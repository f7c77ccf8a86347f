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
_SMOOTH = 2e-3
"""In m/s, zero-to-peak: about where ISO 20816's best zone ends for a small machine."""
_SHARE_OF_LOUDEST = 0.4


@dataclass(frozen=True)
class Survey:
    orders: tuple[Spectrum, ...]
    rpm: float
    sweep: Turns | None

    def diagnosis(
        self, channel: int, quantity: Quantity | None, si: float | None, loudest: float = 0.0
    ) -> Diagnosis:
        """At a quiet point harmless lines look large, so they are judged against more than its 1X.

        `si` is one of the signal's numbers in SI, if known; `loudest` is the largest 1X velocity.
        """
        quiet = max(_SMOOTH, _SHARE_OF_LOUDEST * loudest) / si if si and quantity else 0.0
        return diagnose(self.orders[channel], self.rpm, quantity, self.sweep, channel, quiet)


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
