"""A simulated two-ring balancer."""

import cmath
from collections.abc import Sequence

import numpy as np

from ....core.active.rings import Positions, Rings
from ....core.active.scenario import Fault, FaultKind
from ....core.arrays import Reals, Vectors


class SimulatedBalancer:
    def __init__(self, rings: Rings, faults: Sequence[Fault] = ()) -> None:
        self._rings, self._faults = rings, faults
        self._at = self._goal = rings.neutral
        self._now = self._due = 0.0
        self._given = 0j
        self.moves: list[tuple[float, complex]] = [(0.0, 0j)]
        """Every unbalance that it has given, and from when."""

    @property
    def rings(self) -> Rings:
        return self._rings

    def positions(self) -> Positions:
        return self._at

    def move_to(self, goal: Positions) -> None:
        if self._at == self._goal:
            self._due = max(self._due, self._now + self._rings.step_seconds)
        self._goal = goal[0] % self._rings.steps, goal[1] % self._rings.steps

    def advance(self, starts: Reals, until: float) -> Vectors:
        """Its unbalance through each interval of the integration: a ring steps only between two."""
        unbalances = np.full(starts.size, self._given)
        self._now = until
        if not starts.size:
            return unbalances
        faults = [fault for fault in self._faults if fault.is_on(starts[0])]
        stuck = {fault.ring for fault in faults if fault.kind is FaultKind.STUCK_RING}
        slip = cmath.rect(1, sum(f.slip for f in faults if f.kind is FaultKind.SLIPPED_BALANCER))
        rings, last = self._rings, float(starts[-1]) + 1e-12
        changes = {0: rings.unbalance(self._at) * slip}
        while self._at != self._goal and self._due <= last:
            a, b = rings.next_step(self._at, self._goal)
            step = self._at[0] if 0 in stuck else a, self._at[1] if 1 in stuck else b
            if step == self._at:
                self._due = until
                break
            self._at = step
            changes[int(starts.searchsorted(self._due - 1e-12))] = rings.unbalance(step) * slip
            self._due += rings.step_seconds
        for index, unbalance in changes.items():
            if unbalance != self._given:
                unbalances[index:] = self._given = unbalance
                if starts[index] == self.moves[-1][0]:
                    self.moves.pop()
                self.moves.append((float(starts[index]), unbalance))
        return unbalances
