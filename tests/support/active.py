"""Scenarios for tests, and the papers' equations as printed, for SciPy to integrate."""

import math
from functools import cache

import numpy as np
from scipy.integrate import odeint

from heavyspot.app.files.active.scenario import built_in_scenario
from heavyspot.hardware.simulator.active.run import simulate
from heavyspot.hardware.simulator.active.trials import measure_tables


def scenario(name, faults=(), **settings):
    """A built-in one, with settings such as `control__gain=0.5`."""
    file = built_in_scenario(name).with_faults(faults)
    for where, value in settings.items():
        file = file.with_setting(*where.split("__"), value)
    return file.scenario


@cache
def spindle_tables(noise=0.1):
    return measure_tables(scenario("spindle", sensors__noise=noise))


def spindle_run(faults=(), **settings):
    """On one table, measured once."""
    return simulate(scenario("spindle", faults, **settings), spindle_tables())


def codes(record):
    return [event.code for event in record.events]


def given_at(record, time, balancer=0):
    return [given for when, given in record.moves[balancer] if when <= time][-1]


def replayed_peak(moves, seconds=2.0):
    """Zhou and Shi's eq. 1 for section 4.2, term by term: the peak whirl radius at y = 0.1 m."""
    length, radius, k, c, rise = 0.5, 0.1, 1e7, 1e3, 500.0
    m = 7800 * math.pi * radius**2 * length
    it, ip = m * (3 * radius**2 + length**2) / 12, m * radius**2 / 2
    (mu, ux, uy, uz), mb, wy = (0.5, 0.08, -0.2, 0.05), 0.5, 0.2
    tilt_k, tilt_c, g = k * length**2 / (2 * it), c * length**2 / (2 * it), ip / it

    def rates(state, t, wx, wz):
        rx, rz, theta, psi, vx, vz, dtheta, dpsi = state.tolist()
        speed, phi = rise * t, rise * t * t / 2
        f1 = rise * math.cos(phi) - speed**2 * math.sin(phi)
        f2 = rise * math.sin(phi) + speed**2 * math.cos(phi)
        x, z = (mb * wx + mu * ux) / m, (mb * wz + mu * uz) / m
        xy, zy = (mb * wx * wy + mu * ux * uy) / it, (mb * wy * wz + mu * uy * uz) / it
        return [
            *(vx, vz, dtheta, dpsi),
            -2 * k / m * rx - 2 * c / m * vx - z * f1 + x * f2,
            -2 * k / m * rz - 2 * c / m * vz + x * f1 + z * f2,
            -tilt_k * theta
            + g * rise * psi
            - tilt_c * dtheta
            + g * speed * dpsi
            + xy * f1
            + zy * f2,
            -g * rise * theta
            - tilt_k * psi
            - g * speed * dtheta
            - tilt_c * dpsi
            + zy * f1
            - xy * f2,
        ]

    state, peak = np.zeros(8), 0.0
    for (start, wx, wz), end in zip(
        moves, [*(move[0] for move in moves[1:]), seconds], strict=True
    ):
        times = np.linspace(start, end, 2 + int((end - start) / 1e-4))
        path = odeint(rates, state, times, (wx, wz), rtol=1e-8, atol=1e-11)
        whirl = np.hypot(path[:, 0] - 0.1 * path[:, 3], path[:, 1] + 0.1 * path[:, 2])
        state, peak = path[-1], max(peak, whirl.max())
    return peak
