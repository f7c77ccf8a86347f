"""The switch from one mode's law to the other's, and the search for the best one."""

import math
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from .rigid import Parameters, RigidBody
from .samples import RunUp

_KNOTS, _PER_KNOT, _SLICE = 40, 6, 16
_SHARES = np.linspace(0, 1, 11)


@dataclass(frozen=True)
class Blend:
    """The second law's share of the balancer's unbalance: straight lines between these times."""

    times: tuple[float, ...]
    shares: tuple[float, ...]
    predicted_peak: float | None = None

    @classmethod
    def linear(cls, start: float, end: float) -> "Blend":
        return cls((start, end), (0.0, 1.0))

    @classmethod
    def fixed(cls, share: float) -> "Blend":
        return cls((0.0,), (share,))

    def share(self, time: float) -> float:
        return float(np.interp(time, self.times, self.shares))


def between_criticals(body: RigidBody, found: Parameters, run_up: RunUp) -> Blend:
    """A rule of thumb, for the moments until the first search has ended."""
    first, second = (run_up.time_at(speed) for speed in body.criticals(found.stiffness))
    if second > run_up.seconds:
        return Blend.fixed(0.0)
    return Blend.linear(first + 0.05 * (second - first), first + 0.8 * (second - first))


def search(
    body: RigidBody,
    found: Parameters,
    laws: tuple[complex, complex],
    run_up: RunUp,
    now: float,
    watched_y: float,
) -> Generator[None, None, Blend]:
    """The blend with the lowest predicted peak at `watched_y`: its start, its end and one bend.

    The response is linear in the share, so every candidate is a sum of responses to ramps. The
    work comes in slices, so that a controller can do one in each step.
    """
    past = run_up.time_at(1.4 * body.criticals(found.stiffness)[1])
    end = min(run_up.seconds, max(past, now + (run_up.seconds - now) / 10))
    times = np.linspace(now, max(end, now + 1e-3), _KNOTS * _PER_KNOT + 1)
    knots = times[::_PER_KNOT]
    held, ramps = yield from _responses(body, found, laws, run_up, times, watched_y)
    yield

    def slopes(start: int, ends: slice) -> Vectors:
        return (ramps[start] - ramps[ends]) * (1 / (knots[ends] - knots[start]))[:, None]

    best, start, stop = float(_cost(held)), -1, -1
    for first in range(_KNOTS):
        costs = _cost(held + slopes(first, slice(first + 1, None)))
        if costs.min() < best:
            best, start, stop = float(costs.min()), first, first + 1 + int(costs.argmin())
        yield
    if start < 0:
        return Blend((float(times[-1]),), (0.0,), float(np.abs(held).max()))

    def bent(first: int, middle: int, last: int) -> Vectors:
        early = slopes(first, slice(middle, middle + 1))
        late = slopes(middle, slice(last, last + 1))
        return held + late + _SHARES[:, None] * (early - late)

    peak = float(np.abs(held + slopes(start, slice(stop, stop + 1))).max())
    blend = Blend((float(knots[start]), float(knots[stop])), (0.0, 1.0), peak)
    for middle in range(start + 1, stop, 2):
        for first in range(max(start - 2, 0), min(start + 2, middle)):
            for last in range(max(stop - 2, middle + 1), min(stop + 4, _KNOTS) + 1, 2):
                costs = _cost(whirls := bent(first, middle, last))
                if costs[index := int(costs.argmin())] < best:
                    best = float(costs[index])
                    blend = Blend(
                        tuple(knots[[first, middle, last]].tolist()),
                        (0.0, float(_SHARES[index]), 1.0),
                        float(np.abs(whirls[index]).max()),
                    )
            yield
    return blend


def _cost(whirls: Vectors) -> Reals:
    """The peak, and a little of the mean to choose among blends that cannot change the peak."""
    radii = np.abs(whirls)
    return radii.max(axis=-1) + 0.05 * radii.mean(axis=-1)


def _responses(
    body: RigidBody,
    found: Parameters,
    laws: tuple[complex, complex],
    run_up: RunUp,
    times: Reals,
    watched_y: float,
) -> Generator[None, None, tuple[Vectors, Vectors]]:
    """The whirl under the first law, and what a ramp of the share from each knot adds to it.

    Seen from the shaft, each of the four poles is a first-order filter of a slow input, which can
    be stepped exactly however many turns a step spans.
    """
    step, rise = times[1] - times[0], run_up.acceleration
    speeds = run_up.speed(times + step / 2)
    poles, gains, outputs, drives = [], [], [], []
    for mode in (0, 1):
        support, spin = body.support[mode], 1j * mode * body.gyroscopic
        half = (
            max(found.damping, 1e-4 * math.sqrt(found.stiffness / support)) * support
            + spin * speeds
        ) / 2
        root = 1j * np.sqrt(found.stiffness * support + spin * rise - half**2 + 1e-9j)
        for side in (1, -1):
            poles.append(side * root - half + 1j * speeds)
            gains.append(side / (2 * root * body.inertias[mode]))
            outputs.append(watched_y if mode else 1.0)
            lever = body.levers[mode]
            drives.append((found.drives[mode] + lever * laws[0], lever * (laws[1] - laws[0])))
        yield
    pole = np.array(poles).T
    force = np.array(gains).T * (run_up.speed(times) ** 2 + 1j * rise)[:, None]
    decay = np.exp(pole * step)
    yield
    late = (decay - 1 - pole * step) / (pole**2 * step)
    early = (decay - 1) / pole - late
    yield
    shapes = np.ones((times.size, _KNOTS + 2))
    shapes[:, 1:] = np.maximum(times[:, None] - times[::_PER_KNOT], 0)
    sizes = np.repeat(np.array(drives), (1, _KNOTS + 1), axis=1)
    state = -(force[0] / pole[0])[:, None] * sizes * shapes[0]
    weights, whirl = np.array(outputs, complex), np.empty(shapes.shape, complex)
    whirl[0] = weights @ state
    for first in range(0, times.size - 1, _SLICE):
        yield
        here, after = slice(first, first + _SLICE), slice(first + 1, first + 1 + _SLICE)
        inputs = sizes * (
            (early[here] * force[here])[:, :, None] * shapes[here, None]
            + (late[here] * force[after])[:, :, None] * shapes[after, None]
        )
        for fade, added in zip(decay[here, :, None], inputs, strict=True):
            added += fade * state
            state = added
        whirl[after] = weights @ inputs
    yield
    return whirl[:, 0].copy(), whirl[:, 1:].T.copy()
