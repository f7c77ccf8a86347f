"""Recursive least squares on the rigid rotor's equations, in a form that survives noise.

Differencing samples twice, as the paper does, drowns the signal. Here both sides of each equation
pass through the same filter: a Hann window that turns with the shaft. Integration by parts moves
the derivatives onto the window, so no sample is differenced.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from .rigid import Parameters, RigidBody
from .samples import RunUp, Samples

_HOPS = 4
_RECENT = 40
"""The windows whose weights are still revised as the estimates improve."""
_OVERLAP = _HOPS / 1.5
"""How many rows share each independent piece of noise."""
_SIGNIFICANT = 3.0
"""Standard deviations."""
_LEAST_NOISE = 1e-8
"""Metres. It stands for the error of the sums where the samples are perfect."""


@dataclass(frozen=True)
class Estimate:
    parameters: Parameters
    deviations: tuple[float, float, float, float]
    """The standard deviation of each parameter, in their order."""
    misfit: float = 0.0
    """What the model leaves unexplained beyond the noise, as an unbalance in kg·m RMS."""

    def doubt(self, body: RigidBody, capacity: float, share: float) -> float:
        """The larger relative deviation: of the stiffness, or of this blend of the two laws.

        An unbalance beyond the balancer's `capacity` need only be known in proportion.
        """
        stiffness, _, unbalance, moment = self.deviations
        laws = unbalance, moment / abs(body.balancer_y) if body.balancer_y else unbalance
        first, second = (
            deviation / max(capacity, abs(law))
            for deviation, law in zip(laws, self.parameters.laws(body), strict=True)
        )
        return max(stiffness / self.parameters.stiffness, first + share * (second - first))


@dataclass(frozen=True)
class Excitation:
    """The unbalance and the moment that one window's vibration implies, rotor and balancer both."""

    measured: Vectors
    expected: Vectors
    noise: Reals


class Estimator:
    def __init__(
        self, body: RigidBody, probes: tuple[float, float], run_up: RunUp, rate: float
    ) -> None:
        self.estimate: Estimate | None = None
        self.was_busy = self._is_stale = False
        """Whether the last samples brought more work than storing them."""
        self._body = body
        self._to_modes = np.linalg.inv([[1, probes[0]], [1, probes[1]]])
        self._noise_shares = (self._to_modes**2).sum(axis=1)
        # A resonance is passed in about 1/√α, which is therefore the time worth averaging over.
        wanted = 2 * rate / math.sqrt(run_up.acceleration)
        self._hop = 2 * min(max(round(wanted / (2 * _HOPS)), 4), 256)
        size = _HOPS * self._hop
        self.window_seconds = size / rate
        turn = 2 * np.pi * (np.arange(size) + 0.5) / size
        pace = 2 * np.pi / self.window_seconds
        window = np.array([1 - np.cos(turn), pace * np.sin(turn), pace**2 * np.cos(turn)]) / size
        self._offsets = (np.arange(size) - (size - 1) / 2) / rate
        # With the speed linear in time, every filter is a sum of these nine fixed ones.
        self._basis = np.concatenate([window * self._offsets**power for power in range(3)])
        self._gram = self._basis @ self._basis.T
        self._alternate = np.resize([1.0, -1.0], size)
        self._angles = np.zeros(size)
        self._turned: Vectors = np.zeros((size, 5), complex)
        self._filled = 0
        self._windows: list[tuple[Vectors, Vectors, Vectors]] = []
        self._spread = float(self._basis[6].sum())
        self._inertias, self._levers = np.array(body.inertias), np.array(body.levers)
        # From the filters: what multiplies the stiffness and the damping, and minus the rest.
        self._sides = np.array(
            [
                [[support, 0, 0, 0], [0, support, 0, 0], [0, 0, -1, -1j * mode * body.gyroscopic]]
                for mode, support in enumerate(body.support)
            ]
        )
        self._drives = -np.array([[1, 1j, 0, 0], [0, 0, 1, 1j]]) / self._inertias[:, None]
        self._moments, self._scatter = np.zeros((7, 7)), 0.0
        self._products, self._passed = np.zeros((0, 7, 7)), np.zeros((0, 3, 3))
        first_guess = (run_up.end / 2) ** 2 / body.support[0]
        self._guess = first_guess, 0.0, first_guess / 2
        """The stiffness, damping and stiffness's doubt by which rows are weighted."""
        self._noise_sum, self._rows = 0.0, 0

    def forget(self) -> None:
        """Start a new window. What was learnt stays."""
        self._filled = 0

    def take(
        self, samples: Samples, balancer: Vectors | complex, given: Parameters | None = None
    ) -> Excitation | None:
        """Add samples of Xa, Za, Xb, Zb, and the balancer's unbalance at each.

        Where a window is added to the regression, the result compares it with the estimate so
        far, or with `given`.
        """
        values, count, size = samples.values, samples.times.size, self._angles.size
        turned = np.empty((3, count), complex)
        turned[:2] = self._to_modes @ (values[::2] + 1j * values[1::2])
        turned[:2] *= np.exp(1j * samples.angles)
        turned[2] = balancer
        # A window's work is spread over three calls, so that no one control step is long.
        excitation, used, self.was_busy = None, 0, bool(self._windows) or self._is_stale
        if self._is_stale:
            self._solve()
        self._is_stale = bool(self._windows)
        while self._windows:
            known = given or (self.estimate and self.estimate.parameters)
            excitation = self._add_window(*self._windows.pop(0), known)
        while used < count:
            more = min(count - used, size - self._filled)
            to, part = slice(self._filled, self._filled + more), slice(used, used + more)
            self._angles[to], self._turned[to, :3] = samples.angles[part], turned.T[part]
            self._turned[to, 3:] = (turned[:2, part] * self._alternate[to]).T
            self._filled, used = self._filled + more, used + more
            if self._filled == size:
                sums = (self._basis @ self._turned.view(float)).view(complex).T
                self._windows.append((sums, *self._filters()))
                self.was_busy = True
                self._filled -= self._hop
                self._angles[: self._filled] = self._angles[self._hop :]
                self._turned[: self._filled] = self._turned[self._hop :]
        return excitation

    def _filters(self) -> tuple[Vectors, Vectors]:
        """In terms of the basis: those that give x, x', x'' and (Ωx)', and the one that gives F."""
        angles, offsets = self._angles, self._offsets
        middle = angles.size // 2
        speed = (angles[-1] - angles[0]) / (2 * offsets[-1])
        bend = angles[-1] + angles[0] - angles[middle] - angles[middle - 1]
        rise = bend / (offsets[-1] ** 2 - offsets[middle] ** 2)
        square, cross, tail = speed**2, 2 * speed * rise, rise**2
        filters = np.array(
            [
                [1, 0, 0, 0, 0, 0, 0, 0, 0],
                [-1j * speed, -1, 0, -1j * rise, 0, 0, 0, 0, 0],
                [1j * rise - square, 2j * speed, 1, -cross, 2j * rise, 0, -tail, 0, 0],
                [-1j * square, -speed, 0, -1j * cross, -rise, 0, -1j * tail, 0, 0],
            ]
        )
        return filters, np.array([square + 1j * rise, 0, 0, cross, 0, 0, tail, 0, 0])

    def _add_window(
        self, sums: Vectors, filters: Vectors, force: Vectors, known: Parameters | None
    ) -> Excitation | None:
        """One row of the regression for each mode. With the oldest, its weight becomes final."""
        own, balancer = force[0] + force[6] * self._spread, force @ sums[2]
        sides = self._sides @ filters
        felt = sums[[[0, 3], [1, 4]]] @ sides.transpose(0, 2, 1)
        rows = np.zeros((2, 2, 7), complex)
        rows[:, :, (0, 1, 6)] = felt
        rows[:, 0, 2:6] = own * self._drives
        rows[:, 0, 6] += balancer * self._levers / self._inertias
        # Noise in the regressors would bias the fit. With every other sample negated the signal
        # cancels, so each mode's second row is a sample of that noise, to be taken away.
        products = ((rows.conj().transpose(0, 2, 1) * (1, -1)) @ rows).real
        passed = (sides @ self._gram @ sides.conj().transpose(0, 2, 1)).real
        passed *= self._noise_shares[:, None, None]
        self._noise_sum += float((np.abs(felt[:, 1, 0]) ** 2 / passed[:, 0, 0]).sum())
        self._rows += 2
        if len(self._products) >= 2 * _RECENT:
            moments, scatter = self._weighted(slice(0, 2))
            self._moments += moments
            self._scatter += scatter
            self._products, self._passed = self._products[2:], self._passed[2:]
        self._products = np.concatenate([self._products, products])
        self._passed = np.concatenate([self._passed, passed])
        if known is None:
            return None
        fitted, per_unit = np.array([known.stiffness, known.damping, -1]), self._inertias / own
        return Excitation(
            felt[:, 0] @ fitted * per_unit,
            np.array(known.drives) + self._levers * (balancer / own),
            np.sqrt(passed @ fitted @ fitted) * np.abs(per_unit) * self._noise,
        )

    @property
    def _noise(self) -> float:
        """Of one probe pair's sample, X and Z together, in metres RMS."""
        return math.sqrt(self._noise_sum / self._rows + _LEAST_NOISE**2)

    def _weighted(self, rows: slice) -> tuple[Reals, float]:
        """Each row counts by the noise that gets through to it, which is least at resonance.

        Also gives the variance, for unit noise, of what these rows say of the stiffness by chance.
        """
        passed, (stiffness, damping, doubt) = self._passed[rows], self._guess
        fitted = np.array([stiffness, damping, -1])
        weights = 1 / (passed @ fitted @ fitted + doubt**2 * passed[:, 0, 0])
        moments = (weights @ self._products[rows].reshape(-1, 49)).reshape(7, 7)
        return moments, 2 * _OVERLAP * float(np.square(weights * passed[:, 0, 0]).sum())

    def _solve(self) -> None:
        """The recursion is kept in information form: sums of products, solved anew each time."""
        moments, scatter = self._weighted(slice(None))
        moments += self._moments
        normal, diagonal = moments[:6, :6], moments.diagonal()[:6]
        if self._rows < 2 * _HOPS or diagonal.min() <= 0:
            return
        scale = np.outer(diagonal, diagonal) ** -0.5
        sizes, ways = np.linalg.eigh(normal * scale)
        if sizes[0] < 1e-9:  # the samples do not yet tell every parameter from the others
            return
        inverse = (ways / sizes) @ ways.T * scale
        noise = self._noise**2
        if inverse[0, 0] * _SIGNIFICANT * noise * math.sqrt(scatter + self._scatter) > 1:
            return  # noise alone could look like this
        solution = inverse @ moments[:6, 6]
        k, c, ux, uz, mx, mz = solution.tolist()
        v = (inverse.diagonal() * (noise / 2 * _OVERLAP)).tolist()
        deviations = v[0] ** 0.5, v[1] ** 0.5, (v[2] + v[3]) ** 0.5, (v[4] + v[5]) ** 0.5
        if k > 2 * deviations[0]:
            self._guess = k, max(c - deviations[1], 0.0), deviations[0]
            left = moments[6, 6] - solution @ moments[:6, 6]
            left -= _SIGNIFICANT * noise * math.sqrt(2 * _OVERLAP * self._rows)
            reach = diagonal[2] + diagonal[4] * self._body.balancer_y**2
            found = Parameters(k, max(c, 0.0), complex(ux, uz), complex(mx, mz))
            self.estimate = Estimate(found, deviations, math.sqrt(max(left, 0.0) / reach))
