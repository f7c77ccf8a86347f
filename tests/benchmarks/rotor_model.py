"""The rotor model beside ROSS and banded finite elements, in processor time on one thread.

ROSS is best kept in an environment of its own. Without it, its part is skipped:

    python -m venv ross && ross/bin/pip install ross-rotordynamics==2.3.0 "plotly<6"
    ROSS_PYTHON=ross/bin/python python tests/benchmarks/run.py rotor_model
"""

import json
import os
import subprocess
import sys
import time
import timeit
import tracemalloc
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from scipy.linalg.lapack import zgbsv

from heavyspot.app.files.rotor_file import read_rotor
from heavyspot.core.rotor import critical_speeds, influence
from heavyspot.core.rotor.parts import Segment
from support import SHARED
from support.finite_elements import Mesh, coefficients
from support.rotors import RIGS

BAND = 7
CASES = [
    (RIGS / "two_disk.toml", 100, 7000, 6),
    (SHARED / "models" / "compressor.toml", 4000, 11000, 1),
]
"""With the speeds, and the elements that ROSS's own example of the rotor has besides its steps."""


def seconds(*works, repeat=9):
    """The best of several turns each, taken in rotation so that all meet the same load."""
    timers = [timeit.Timer(work, timer=time.process_time) for work in works]
    return np.min([[timer.timeit(1) for timer in timers] for _ in range(repeat)], axis=0)


def banded(rotor, elements):
    """A function from speeds to coefficients. Meshing and assembly are not part of its time."""
    mesh = Mesh(rotor, elements)
    rows, columns = np.nonzero(np.abs(np.subtract.outer(*[np.arange(mesh.size)] * 2)) <= BAND)

    def stored(matrix):
        band = np.zeros((3 * BAND + 1, mesh.size), complex, order="F")
        band[2 * BAND + rows - columns, columns] = matrix[rows, columns]
        return band

    stiffness, inertia = stored(mesh.elastic), stored(1j * mesh.gyroscopic - mesh.mass)
    forces = np.zeros((mesh.size, len(rotor.planes)), complex, order="F")
    for index, plane in enumerate(rotor.planes):
        forces[mesh.x(plane.z) + np.array([0, 2]), index] = 1, -1j
    read = [mesh.x(s.z) + 2 * (s.direction.value == "y") for s in rotor.sensors]
    held = np.array([mesh.x(b.z) + np.array([[0, 0, 2, 2], [0, 2, 0, 2]]) for b in rotor.bearings])
    places = (2 * BAND + held[:, 0] - held[:, 1]).ravel(), held[:, 1].ravel()

    def solve(rpm):
        spin, found = rpm * np.pi / 30, []
        films = np.vstack(
            [
                np.array(coefficients(b, "k", rpm))
                + 1j * spin * np.array(coefficients(b, "c", rpm))
                for b in rotor.bearings
            ]
        )
        for square, film in zip(spin**2, films.T, strict=True):
            band = stiffness + square * inertia
            band[places] += film
            found.append(zgbsv(BAND, BAND, band, forces, overwrite_ab=True)[2][read] * square)
        return np.conj(found)

    return solve


def coarsest_banded(rotor, rpm):
    """The first mesh on which 95 % of the speeds are within 0.1 %; an undamped peak never is."""
    exact = influence(rotor, rpm)
    for elements in range(3, 200, 3):
        solve = banded(rotor, elements)
        errors = np.abs(solve(rpm) - exact).max(axis=(1, 2)) / np.abs(exact).max(axis=(1, 2))
        if np.quantile(errors, 0.95) < 1e-3:
            return solve, len(Mesh(rotor, elements).z) - 1
    raise AssertionError("finite elements do not converge on the model")


def ross_times(*arguments):
    script = Path(__file__).with_name("peers") / "ross_times.py"
    python = os.environ.get("ROSS_PYTHON", sys.executable)
    done = subprocess.run([python, script, *map(str, arguments)], capture_output=True, text=True)
    if done.returncode:
        print(f"  ROSS is skipped: {done.stderr.splitlines()[-1]}")
        return None
    return json.loads(done.stdout.splitlines()[-1])


def megabytes(work):
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most / 1e6


def stepped(rotor, count):
    steps = (Segment(rotor.length / count, 0.05 + 0.004 * (n % 3)) for n in range(count))
    return replace(rotor, segments=tuple(steps))


if __name__ == "__main__":
    for path, slowest, fastest, elements in (case for case in CASES if case[0].exists()):
        rotor, rpm = read_rotor(path), np.linspace(slowest, fastest, 500)
        peer, count = coarsest_banded(rotor, rpm)
        response = partial(influence, rotor, rpm)
        ours, theirs, criticals = seconds(
            response, partial(peer, rpm), partial(critical_speeds, rotor, fastest)
        )
        print(
            f"{path.stem}: 500 speeds in {1e3 * ours:.1f} ms and {megabytes(response):.1f} MB, "
            f"{theirs / ours:.1f} times faster than {count} banded elements; criticals in "
            f"{1e3 * criticals:.0f} ms"
        )
        if ross := ross_times(path, slowest, fastest, elements):
            print(
                f"  than ROSS: response {ross['response'] / ours:.0f} times faster "
                f"({ross['response']:.2f} s), criticals {ross['criticals'] / criticals:.1f} times "
                f"({ross['criticals']:.2f} s)"
            )
    rotor, rpm = read_rotor(CASES[0][0]), np.linspace(100, 7000, 500)
    for count in (100, 200, 400, 800, 1600):
        many = stepped(rotor, count)
        times = seconds(
            partial(influence, many, rpm), partial(critical_speeds, many, 7000), repeat=3
        )
        print(
            f"{count} segments: response {1e6 * times[0] / count:.0f} µs a segment, criticals "
            f"{1e6 * times[1] / count:.0f} µs a segment"
        )
