"""The exact solution along a uniform piece of spinning shaft.

For motion as exp(st), the parts x + jy and x - jy of a round shaft's deflection do not couple.
Each has the state (deflection w, tilt θ, moment M, shear force V), with

    w' = θ + f V,   θ' = e M,   M' = J θ - V,   V' = m w,

where e = 1/EI, f = 1/κGA (zero for a Rayleigh beam), m = ρA s² and J = ρI (s² ∓ 2jΩs).
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Reals, Vectors
from .parts import Beam, Rotor

LONGEST_PHASE = 2.0
"""Wave number times length, up to which the series below lose no digits."""

_TERMS = 14
_SERIES = np.array([[1 / math.factorial(2 * k + n) for k in range(_TERMS)] for n in (4, 5, 2, 3)])


class Sections(NamedTuple):
    """One entry for each segment or piece."""

    bending: Reals
    """1/EI"""
    shear: Reals
    """1/κGA"""
    mass: Reals
    """ρA"""
    inertia: Reals
    """ρI"""

    @staticmethod
    def of(rotor: Rotor) -> "Sections":
        material, poisson = rotor.material, rotor.material.poisson
        area, moment, kappa = np.array(
            [(s.area, s.second_moment, s.shear_coefficient(poisson)) for s in rotor.segments]
        ).T
        shear = 2 * (1 + poisson) / (kappa * material.youngs_modulus * area)
        return Sections(
            1 / (material.youngs_modulus * moment),
            shear * (rotor.beam is Beam.TIMOSHENKO),
            material.density * area,
            material.density * moment,
        )

    def at(self, which: np.ndarray | slice) -> "Sections":
        return Sections(*(values[which] for values in self))


class Motion(NamedTuple):
    """What depends on s and the spin Ω. Each is (whirl, case), or broadcasts to that."""

    lateral: Vectors
    """Force per mass and deflection: s², and any external damping."""
    tilting: Vectors
    """s²"""
    gyroscopic: Vectors
    """∓jΩs"""
    compliance: Vectors
    """What internal damping makes of 1/E: it resists only motion that the turning shaft feels."""

    @staticmethod
    def of(rotor: Rotor, s: Vectors, spin: Reals) -> "Motion":
        turning = np.array([[-1j], [1j]]) * spin
        internal, external = rotor.material.internal_damping, rotor.material.external_damping
        compliance = 1 / (1 + internal * (s + turning)) if internal else np.ones((1, 1))
        terms = ((s * (s + external))[None], (s * s)[None], turning * s, compliance)
        if any(np.imag(term).any() for term in terms):
            return Motion(*terms)
        # An undamped shaft in steady whirl needs only real numbers, which are several times faster.
        return Motion(*(np.ascontiguousarray(np.real(term)) for term in terms))


def wave_numbers(sections: Sections, motion: Motion) -> Reals:
    """For each section, a bound on the exponents of its solutions, in 1/m."""
    softest = np.abs(motion.compliance).max()
    e, f = sections.bending * softest, sections.shear * softest
    m = sections.mass * np.abs(motion.lateral).max()
    j = sections.inertia * np.abs(motion.tilting + 2 * motion.gyroscopic).max()
    half = (f * m + e * j) / 2
    return np.sqrt(half + np.sqrt(half**2 + e * m * (1 + f * j)))


def transfer(sections: Sections, lengths: Reals, motion: Motion, phase: float) -> Vectors:
    """What carries the state across each piece, as (piece, row, column, whirl, case).

    It is exp(A L) = c0 + c1 A + c2 A² + c3 A³. The c are Krylov's functions, summed as series:
    sines and hyperbolic sines would cancel in a short piece. `phase` bounds the pieces' own.
    """
    length = lengths[:, None, None]
    bending, shear, mass, inertia = (values[:, None, None] for values in sections)
    e, f = bending * motion.compliance, shear * motion.compliance
    m, j = mass * motion.lateral, inertia * (motion.tilting + 2 * motion.gyroscopic)
    fm, ej, em = f * m, e * j, e * m
    trace = fm + ej
    a, b = trace * length**2, (em + fm * ej) * -(length**4)
    terms = next((k for k in range(2, _TERMS) if phase ** (2 * k) * _SERIES[2, k] < 1e-17), _TERMS)
    powers = np.empty((terms, *a.shape), a.dtype)
    powers[0], powers[1] = 1, a
    for k in range(2, terms):
        np.multiply(a, powers[k - 1], out=powers[k])
        powers[k] += b * powers[k - 2]
    sums = (_SERIES[:, :terms] @ powers.reshape(terms, -1).view(float)).view(a.dtype)
    sums = sums.reshape(4, *a.shape)
    c0, c1 = 1 + b * sums[0], (1 + b * sums[1]) * length
    c2, c3 = sums[2] * length**2, sums[3] * length**3
    across, along = c1 + c3 * fm, c1 + c3 * ej
    t = np.empty((4, 4, *a.shape), a.dtype)
    t[0, 0] = t[3, 3] = c0 + c2 * fm
    t[1, 1] = t[2, 2] = c0 + c2 * ej
    np.add(c1, c3 * trace, out=t[0, 1])
    np.multiply(c2, e, out=t[0, 2])
    np.subtract(f * across, c3 * e, out=t[0, 3])
    np.multiply(e, along, out=t[1, 2])
    np.subtract(j * along, c3 * m, out=t[2, 1])
    np.multiply(m, across, out=t[3, 0])
    np.multiply(c2, m, out=t[3, 1])
    np.multiply(c3, em, out=t[3, 2])
    for mirrored, of in (((2, 3), (0, 1)), ((1, 3), (0, 2)), ((2, 0), (3, 1)), ((1, 0), (3, 2))):
        np.negative(t[of], out=t[mirrored])
    return np.moveaxis(t, 2, 0)
