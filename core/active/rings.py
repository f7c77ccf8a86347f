"""The geometry of a two-ring balancer: where the rings belong, and how they get there."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

Positions = tuple[int, int]
"""Each ring's heavy spot, in steps from the index mark against rotation."""


@dataclass(frozen=True)
class Rings:
    """Two equal heavy spots. Opposite each other they cancel; together they give `capacity`."""

    capacity: float
    """kg·m"""
    steps: int
    """Positions in a full turn: an even number."""
    half_turn: float
    """The seconds that a ring takes to travel 180°."""

    @property
    def neutral(self) -> Positions:
        return 0, self.steps // 2

    @property
    def step_seconds(self) -> float:
        return 2 * self.half_turn / self.steps

    @property
    def resolution(self) -> float:
        """The change of unbalance that one step of one ring makes."""
        return self.capacity * math.sin(math.pi / self.steps)

    @cached_property
    def _spots(self) -> list[complex]:
        half = [
            cmath.rect(self.capacity / 2, 2 * math.pi * step / self.steps)
            for step in range(self.steps // 2)
        ]
        return half + [-spot for spot in half]  # so that opposite rings cancel exactly

    def unbalance(self, positions: Positions) -> complex:
        return self._spots[positions[0] % self.steps] + self._spots[positions[1] % self.steps]

    def degrees(self, positions: Positions) -> tuple[float, float]:
        return 360 * positions[0] / self.steps, 360 * positions[1] / self.steps

    def within_capacity(self, unbalance: complex) -> complex:
        size = abs(unbalance)
        return unbalance if size <= self.capacity else unbalance * (self.capacity / size)

    def way(self, start: int, end: int) -> int:
        """The signed steps of the shorter way round."""
        return (end - start + self.steps // 2) % self.steps - self.steps // 2

    def travel(self, start: Positions, end: Positions) -> int:
        """The steps of the ring that has further to go."""
        return max(abs(self.way(start[0], end[0])), abs(self.way(start[1], end[1])))

    def goal(self, present: Positions, wanted: complex) -> Positions:
        """The positions that give `wanted` best, with each ring on the side that is nearer."""
        wanted = self.within_capacity(wanted)
        per_radian = self.steps / (2 * math.pi)
        # Near zero, a small change of direction would send both rings far round for nothing.
        axis = (present[0] + present[1]) / 2 / per_radian
        along = wanted * cmath.rect(1, -axis)
        if abs(along.imag) < self.resolution / 2 and abs(wanted) < self.capacity / 4:
            size = along.real
        else:
            size, axis = cmath.polar(wanted)
        spread = math.acos(min(1.0, size / self.capacity))
        one, other = (math.floor((axis + side * spread) * per_radian) for side in (1, -1))
        a, b = min(
            ((a % self.steps, b % self.steps) for a in (one, one + 1) for b in (other, other + 1)),
            key=lambda pair: abs(self.unbalance(pair) - wanted),
        )
        if abs(self.unbalance(present) - wanted) <= abs(self.unbalance((a, b)) - wanted):
            return present
        return min(
            ((a, b), (b, a)),
            key=lambda pair: (
                self.way(present[0], pair[0]) ** 2 + self.way(present[1], pair[1]) ** 2
            ),
        )

    def goal_of_one(self, present: Positions, free: int, wanted: complex) -> Positions:
        """The nearest to `wanted` that the ring `free` can get by itself."""
        rest = wanted - self._spots[present[1 - free] % self.steps]
        step = round(cmath.phase(rest) / (2 * math.pi) * self.steps) % self.steps
        return (present[0], step) if free else (step, present[1])

    def next_step(self, present: Positions, goal: Positions) -> Positions:
        """One step on. Each ring goes its shorter way, or waits where it would make things worse.

        Worse is further from the goal's unbalance, which is more vibration if the goal is right.
        """
        ways = self.way(present[0], goal[0]), self.way(present[1], goal[1])
        a, b = (
            (at + (way > 0) - (way < 0)) % self.steps for at, way in zip(present, ways, strict=True)
        )
        if not all(ways):
            return a, b
        wanted = self.unbalance(goal)
        if abs(self.unbalance((a, b)) - wanted) <= abs(self.unbalance(present) - wanted):
            return a, b
        return min(
            ((a, b), (a, present[1]), (present[0], b)),
            key=lambda pair: abs(self.unbalance(pair) - wanted),
        )
