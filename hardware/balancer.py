"""What every active balancer offers, and the loop that joins balancers to a controller."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Protocol, Self

from ..core.active.control import Controller
from ..core.active.rings import Positions, Rings
from ..core.active.samples import Samples

__all__ = ["Balancer", "BalancerError", "ControlLoop"]


class BalancerError(Exception):
    """The balancer failed. The message says why, and what to do, in the user's terms."""


class Balancer(Protocol):
    """A two-ring balancer. Each method returns at once, and may raise BalancerError."""

    @property
    def rings(self) -> Rings:
        """Its capacity, steps and travel time."""
        ...

    def positions(self) -> Positions:
        """Where the rings are, as their sensors say and not as they were told."""
        ...

    def move_to(self, goal: Positions) -> None:
        """Start towards `goal` by way of `Rings.next_step`, in place of any move under way."""
        ...


class ControlLoop:
    """Leaving its `with` block, for whatever reason, halts the rings."""

    def __init__(self, controller: Controller, balancers: Sequence[Balancer]) -> None:
        self.controller, self._balancers = controller, balancers
        self._sent: list[Positions | None] = [None] * len(balancers)
        self._request, self._failed = "", False

    def stop(self, to_neutral: bool = False) -> None:
        """End control at the next step. Any thread may call it."""
        self._request = "park" if to_neutral else "hold"

    def step(self, samples: Samples) -> None:
        """Call it once in each control period, even if no samples came."""
        if self._failed:
            return
        request, self._request = self._request, ""
        try:
            positions = [balancer.positions() for balancer in self._balancers]
            self.controller.step(samples, positions)
            if request == "park":
                self.controller.park()
            elif request:
                self.controller.stop()
            for index, goal in enumerate(self.controller.goals):
                if goal != self._sent[index]:
                    self._balancers[index].move_to(goal)
                    self._sent[index] = goal
        except BalancerError as error:
            self._failed = True
            self.controller.stop("balancer-failed", str(error))
            self._halt()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self._halt()

    def _halt(self) -> None:
        for balancer in self._balancers:
            with suppress(BalancerError):  # the others must still be halted
                balancer.move_to(balancer.positions())
