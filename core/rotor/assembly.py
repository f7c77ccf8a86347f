"""The Numerical Assembly Technique: exact segments, joined by the conditions at each station.

The system of all segments' constants is block-banded, and is eliminated from left to right, for
many frequencies at once. The four solutions that suit the left end are carried along the shaft and
made orthonormal whenever they have grown, so that a long shaft loses no digits.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Indices, Reals, Vectors
from ..errors import InputError
from .parts import Rotor
from .segment import LONGEST_PHASE, Motion, Sections, transfer, wave_numbers
from .supports import supports_of

_MOST_GROWTH = 9.0
"""The log of how far the solutions may grow apart before they are made orthonormal."""
_MOST_PHASE = 3000.0
_MOST_CASES = 600
_CACHED = 3000
"""Pieces times cases that are worked out together; more would spill from the processor's cache."""


class Jump(NamedTuple):
    """A load: a step in (w, θ, M, V) at `z`, of the part x + jy (`whirl` 0) or x - jy (1)."""

    z: float
    load: int
    """Which of the load cases it belongs to."""
    step: Vectors
    """4 by case."""
    whirl: int = 0
    leaving: bool = True
    """Whether it comes after the disks, bearings and sensors at `z`, not before them."""


@dataclass(frozen=True)
class _Pieces:
    """The shaft cut up for one range of frequencies. The first piece has no length."""

    sections: Sections
    lengths: Reals
    phases: Reals
    stations: Indices
    """The station at each piece's right end, or -1."""
    disks: Reals
    """Mass, diametral and polar inertia at each piece's right end."""
    growth: Reals
    weights: Reals
    """What makes w, θ, M and V comparable."""


class Assembly:
    """A rotor, with stations also at the `watched` places and wherever loads will act."""

    def __init__(
        self,
        rotor: Rotor,
        watched: Sequence[float] | Reals = (),
        loaded: Sequence[float] | Reals = (),
    ) -> None:
        self.rotor = rotor
        joints, supports = rotor.joints, supports_of(rotor)
        self._length = float(joints[-1])
        parts = [part.z for part in (*rotor.disks, *supports)]
        self._z = np.unique(snapped(np.r_[joints, parts, watched, loaded], self._length))
        self._lengths = np.diff(self._z, prepend=0.0)
        segments = np.searchsorted(joints[1:-1], self._z - self._lengths / 2)
        self._sections = Sections.of(rotor).at(segments)
        self._bending = float(self._sections.bending @ self._lengths) / self._length
        self._disks = np.zeros((len(self._z) + 1, 3))  # the last row serves station -1
        np.add.at(
            self._disks,
            self._stations([disk.z for disk in rotor.disks]),
            np.reshape(
                [(d.mass, d.diametral_inertia, d.polar_inertia) for d in rotor.disks], (-1, 3)
            ),
        )
        self._supports = list(zip(self._stations([s.z for s in supports]), supports, strict=True))
        self._watched, self._order = np.unique(self._stations(watched), return_inverse=True)

    def phase(self, s: Vectors, spin: Reals) -> float:
        """A bound on how many radians of a wave fit along the shaft."""
        return float(wave_numbers(self._sections, Motion.of(self.rotor, s, spin)) @ self._lengths)

    def log_determinant(self, s: Vectors, spin: Reals) -> Vectors:
        """The log of a function of s that has no poles, and is zero at just the eigenvalues."""
        logs = []
        for cases in _batches(len(s)):
            frame, log = self._eliminate(s[cases], spin[cases], [], 0)
            determinant = np.linalg.det(_right_end(frame))
            logs.append(log + np.log(np.where(determinant == 0, 1e-300, determinant)))
        return np.concatenate(logs)

    def deflections(self, s: Vectors, spin: Reals, jumps: Sequence[Jump], loads: int) -> Vectors:
        """x + jy and x - jy at the watched places, as (case, place, whirl, load)."""
        found = []
        for cases in _batches(len(s)):
            steps = [jump._replace(step=jump.step[:, cases]) for jump in jumps]
            frame, _ = self._eliminate(s[cases], spin[cases], steps, loads)
            end = _right_end(frame)
            try:
                constants = np.linalg.solve(end[..., :4], end[..., 4:])
            except np.linalg.LinAlgError:  # an undamped resonance, met to the last digit
                nudge = 1e-15 * np.abs(end[..., :4]).max() * np.eye(4)
                constants = np.linalg.solve(end[..., :4] + nudge, end[..., 4:])
            rows = frame[4:].reshape(-1, *frame.shape[2:]).transpose(2, 0, 1)
            found.append(rows[..., 4:] - rows[..., :4] @ constants)
        return np.concatenate(found).reshape(len(s), len(self._watched), 2, loads)[:, self._order]

    def _eliminate(
        self, s: Vectors, spin: Reals, jumps: Sequence[Jump], loads: int
    ) -> tuple[Vectors, Vectors]:
        """The frame at the right end, and the log of all that was divided out of it.

        The frame is (row, whirl, column, case). Its rows are the state, then each watched
        deflection. Its columns are the four free solutions, then one for each load.
        """
        motion = Motion.of(self.rotor, s, spin)
        pieces = self._cut(motion)
        frame = np.zeros((4 + len(self._watched), 2, 4 + loads, len(s)), complex)
        frame[[0, 1, 0, 1], [0, 0, 1, 1], [0, 1, 2, 3]] = 1
        log = np.zeros(len(s), complex)
        held: dict[int, list[Vectors]] = {}
        for station, support in self._supports:
            impedance, poles = support.impedance(s, spin)
            held.setdefault(int(station), []).append(_in_whirls(impedance))
            log += poles
        arriving: dict[int, list[Jump]] = {}
        leaving: dict[int, list[Jump]] = {}
        for station, jump in zip(self._stations([j.z for j in jumps]).tolist(), jumps, strict=True):
            (leaving if jump.leaving else arriving).setdefault(station, []).append(jump)
        watched = set(self._watched.tolist())
        stops = {*held, *arriving, *leaving, *watched, len(self._z) - 1}
        carried, growth, rows = None, 0.0, 4
        for matrix, station, grown in zip(
            _transfers(pieces, motion),
            pieces.stations.tolist(),
            pieces.growth.tolist(),
            strict=True,
        ):
            carried = matrix if carried is None else _product(matrix, carried)
            growth += grown
            if station not in stops and growth < _MOST_GROWTH:
                continue
            frame[:4], carried = _applied(carried, frame[:4]), None
            for jump in arriving.get(station, ()):
                step = np.zeros((1, 4, 1, 2, len(s)), complex)
                step[0, :, 0, jump.whirl] = jump.step
                _add_disks(step, self._disks[[station]], motion)
                frame[:4, :, 4 + jump.load] += step[0, :, 0]
            if station in watched:
                frame[rows], rows = frame[0], rows + 1
            for impedance in held.get(station, ()):
                frame[3] += (
                    impedance[:, 0, None] * frame[0, 0] + impedance[:, 1, None] * frame[0, 1]
                )
                growth += np.log1p(np.abs(impedance).max() * pieces.weights[3] / pieces.weights[0])
            for jump in leaving.get(station, ()):
                frame[:4, jump.whirl, 4 + jump.load] += jump.step
            while growth >= _MOST_GROWTH:
                log += _orthonormalise(frame[:rows], pieces.weights)
                growth = _MOST_GROWTH if growth > 2 * _MOST_GROWTH else 0.0
        frame[2:4] *= pieces.weights[2:, None, None, None]
        return frame, log - 2 * np.log(pieces.weights[2:]).sum()

    def _cut(self, motion: Motion) -> _Pieces:
        phases = wave_numbers(self._sections, motion) * self._lengths
        if not phases.sum() < _MOST_PHASE:
            raise InputError(
                "At this speed the shaft would bend in hundreds of waves. Check the speed, and "
                "that the rotor is given in metres, kilograms and pascals."
            )
        counts = np.maximum(np.ceil(phases / LONGEST_PHASE), 1).astype(int)
        owner = np.repeat(np.arange(len(counts)), counts)
        stations = np.where(np.diff(owner, append=len(counts)), owner, -1)
        wave = self._length / max(1.0, float(phases.sum()))
        weights = np.array([1 / wave, 1, wave * self._bending, wave**2 * self._bending])
        disks, phases = self._disks[stations], (phases / counts)[owner]
        lateral, tilting, gyroscopic = (np.abs(term).max() for term in motion[:3])
        growth = (
            phases
            + np.log1p(disks[:, 0] * lateral * weights[3] * wave)
            + np.log1p((disks[:, 1] * tilting + disks[:, 2] * gyroscopic) * weights[2])
        )
        lengths = (self._lengths / counts)[owner]
        return _Pieces(self._sections.at(owner), lengths, phases, stations, disks, growth, weights)

    def _stations(self, z: Sequence[float] | Reals) -> Indices:
        return np.searchsorted(self._z, snapped(z, self._length))


def snapped(z: Sequence[float] | Reals, length: float) -> Reals:
    """So that a sum of lengths and a typed z that differ by rounding are one station."""
    return np.round(np.clip(np.asarray(z, float) / length, 0, 1), 13) * length


def to_x_and_y(whirls: Vectors) -> Vectors:
    """(…, whirl, load) as (…, direction, load)."""
    forward, backward = whirls[..., 0, :], whirls[..., 1, :]
    return np.stack([(forward + backward) / 2, (forward - backward) / 2j], axis=-2)


def _in_whirls(impedance: Vectors) -> Vectors:
    (xx, xy), (yx, yy) = impedance.transpose(1, 2, 0) / 2
    mean, skew, split, cross = xx + yy, 1j * (yx - xy), xx - yy, 1j * (yx + xy)
    return np.array([[mean + skew, split + cross], [split - cross, mean - skew]])


def _batches(count: int) -> list[slice]:
    return [slice(start, start + _MOST_CASES) for start in range(0, count, _MOST_CASES)]


def _transfers(pieces: _Pieces, motion: Motion) -> Iterator[Vectors]:
    """Each piece's transfer matrix, with the disk at its right end."""
    together = max(1, _CACHED // motion.gyroscopic.shape[1])
    for start in range(0, len(pieces.lengths), together):
        some = slice(start, start + together)
        phase = float(pieces.phases[some].max())
        matrices = transfer(pieces.sections.at(some), pieces.lengths[some], motion, phase)
        _add_disks(matrices, pieces.disks[some], motion)
        yield from matrices


def _add_disks(states: Vectors, disks: Reals, motion: Motion) -> None:
    """To states as (disk, row, column, whirl, case), each disk's inertial force and moment."""
    if disks.any():
        mass, diametral, polar = disks.T[:, :, None, None, None]
        states[:, 3] += mass * motion.lateral * states[:, 0]
        states[:, 2] += (diametral * motion.tilting + polar * motion.gyroscopic) * states[:, 1]


def _product(left: Vectors, right: Vectors) -> Vectors:
    return np.einsum("ijwb,jkwb->ikwb", left, right)


def _applied(matrix: Vectors, state: Vectors) -> Vectors:
    if np.iscomplexobj(matrix):
        return np.einsum("ijwb,jwcb->iwcb", matrix, state)
    return np.einsum("ijwb,jwcb->iwcb", np.repeat(matrix, 2, -1), state.view(float)).view(complex)


def _orthonormalise(frame: Vectors, weights: Reals) -> Reals:
    """Gram-Schmidt on the free solutions, which also takes them out of the loads' columns."""
    flat = frame.reshape(-1, *frame.shape[2:])
    squares, log = np.repeat(weights**2, 2)[:, None], 0.0
    for column in range(4):
        dual = flat[:8, column].conj() * squares
        dots = np.einsum("rb,rcb->cb", dual, flat[:8, column:])
        norm = np.sqrt(dots[0].real) + 1e-150
        flat[:, column] *= 1 / norm
        flat[:, column + 1 :] -= flat[:, column, None] * (dots[1:] * (1 / norm))
        log = log + np.log(norm)
    return np.asarray(log)


def _right_end(frame: Vectors) -> Vectors:
    """The moments and forces that must vanish there, as (case, 4, column)."""
    return frame[2:4].reshape(4, *frame.shape[2:]).transpose(2, 0, 1)
