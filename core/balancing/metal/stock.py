"""The choice of ready-made weights that comes nearest to a correction."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement

import numpy as np

from ...angles import degrees_of, polar
from ...arrays import Indices, Vectors

_NEAR_ENOUGH = 0.001
"""Within this share of the correction, fewer pieces are better than a closer fit."""
_WITHOUT_OPPOSING = 0.03
"""Pieces go on the far side of the rotor only where the near side misses by more than this."""
_MOST_SUMS = 60_000
_MOST_SEARCHED = 10


def usual_pieces(weight: complex, stock: Sequence[float]) -> int:
    """One more than the fewest that could do, as two can be spread to make up any angle."""
    return max(3, math.ceil(abs(weight) / max(stock)) + 1)


def on_positions(
    weight: complex, positions: Mapping[int, float], stock: Sequence[float], most: int
) -> dict[int, float]:
    """The mass at each position, by its number: at most one piece each, and `most` in all."""
    free, chosen, heaviest = dict(positions), {}, max(stock)

    def nearest_first(towards: complex) -> list[int]:
        return sorted(free, key=lambda number: -(polar(1, free[number]) * towards.conjugate()).real)

    # A correction of many pieces is mostly bulk, which needs no search.
    rest = weight
    while (
        free and abs(rest) > (_MOST_SEARCHED - 3) * heaviest and most - len(chosen) > _MOST_SEARCHED
    ):
        number = nearest_first(rest)[0]
        if abs(after := rest - polar(heaviest, free[number])) >= abs(rest):
            break
        rest, chosen[number] = after, heaviest
        del free[number]
    left, order = min(most - len(chosen), _MOST_SEARCHED + 2), nearest_first(rest)
    same_side = [
        number for number in order if (polar(1, free[number]) * rest.conjugate()).real >= -1e-12
    ]
    found: dict[int, float] = {}
    for numbers in (same_side, order):
        one, other = (_Sums(numbers[half::2], free, stock, left) for half in (0, 1))
        found = _meet(rest, one, other, left, _NEAR_ENOUGH * abs(weight))
        missed = rest - sum(polar(mass, free[number]) for number, mass in found.items())
        if abs(missed) <= _WITHOUT_OPPOSING * abs(weight):
            break
    return chosen | found


def at_any_angle(weight: complex, stock: Sequence[float], most: int) -> list[complex]:
    """The fewest pieces that make up the weight exactly, fanned out where they are too heavy."""
    size, angle, sizes = abs(weight), degrees_of(weight), sorted(set(stock))
    single = min([0.0, *sizes], key=lambda mass: abs(mass - size))
    if most == 1 or abs(single - size) <= _NEAR_ENOUGH * size:
        return [polar(single, angle)] if single else []
    bulk = min(max(0, math.ceil(size / sizes[-1]) - 2), most - 2)
    rest = size - bulk * sizes[-1]
    pairs = [(a, b) for a, b in combinations_with_replacement(sizes, 2) if b - a <= rest <= a + b]
    if not pairs:
        return (
            [polar(sizes[-1], angle)] * (bulk + 2)
            if rest > sizes[-1]
            else [polar(single, angle)] * bool(single)
        )
    one, other = min(pairs, key=sum)
    aside = math.degrees(
        math.acos(min(1.0, max(-1.0, (one**2 + rest**2 - other**2) / (2 * one * rest))))
    )
    first = polar(one, angle + aside)
    return [*[polar(sizes[-1], angle)] * bulk, first, polar(rest, angle) - first]


class _Sums:
    """Every way to load some of these positions, as far down the list as there is room for."""

    def __init__(
        self, numbers: list[int], angles: Mapping[int, float], stock: Sequence[float], most: int
    ) -> None:
        self.sums: Vectors = np.zeros(1, dtype=complex)
        self.counts: Indices = np.zeros(1, dtype=np.intp)
        self._parents: list[tuple[int, Indices, int, float]] = []
        for number in numbers:
            open_sums = np.flatnonzero(self.counts < most)
            if self.sums.size + open_sums.size * len(stock) > _MOST_SUMS and self._parents:
                break
            for mass in stock:
                self._parents.append((self.sums.size, open_sums, number, mass))
                self.sums = np.r_[self.sums, self.sums[open_sums] + polar(mass, angles[number])]
                self.counts = np.r_[self.counts, self.counts[open_sums] + 1]

    def pieces(self, index: int) -> dict[int, float]:
        found = {}
        for first, parents, number, mass in reversed(self._parents):
            if index >= first:
                found[number], index = mass, int(parents[index - first])
        return found


def _meet(
    weight: complex, one: _Sums, other: _Sums, most: int, near_enough: float
) -> dict[int, float]:
    """For each sum of one half, look up the nearest completion among the other's."""
    from scipy.spatial import KDTree

    def places(vectors: Vectors) -> Vectors:
        return np.column_stack([np.real(vectors), np.imag(vectors)])

    groups = [np.flatnonzero(other.counts == count) for count in range(other.counts.max() + 1)]
    trees = [KDTree(places(other.sums[group])) for group in groups]
    best, chosen = abs(weight), (0, 0)
    for pieces in range(1, most + 1):
        for count, (group, tree) in enumerate(zip(groups, trees, strict=True)):
            if (mine := np.flatnonzero(one.counts == pieces - count)).size and best > 0:
                misses, found = map(
                    np.asarray,
                    tree.query(places(weight - one.sums[mine]), distance_upper_bound=best),
                )
                if misses[nearest := int(np.argmin(misses))] < best * (1 - 1e-9):
                    best, chosen = (
                        float(misses[nearest]),
                        (int(mine[nearest]), int(group[found[nearest]])),
                    )
        if best <= near_enough:
            break
    return one.pieces(chosen[0]) | other.pieces(chosen[1])
