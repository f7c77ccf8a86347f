"""Rotor types, and an ideal balancing machine whose readings follow from statics alone."""

import numpy as np

from heavyspot.core.production.calibration import Gauge
from heavyspot.core.production.machine import BalancingMachine, Spin
from heavyspot.core.production.part import Measurement, Outcome, Part
from heavyspot.core.production.rotor_type import CorrectionPlane, Dimensions, RotorType
from heavyspot.core.production.routine import calibrating, calibration_from
from support import at

G_MM = 1e-6
HARD = BalancingMachine()
PLANES = (
    CorrectionPlane("Left", 0.05, limit=50 * G_MM),
    CorrectionPlane("Right", 0.08, limit=50 * G_MM),
)
ARMATURE = RotorType("Armature", 12.0, 900.0, PLANES, dimensions=Dimensions(0.08, 0.2, 0.12))
_PICKUPS = np.array([at(0.1, 12), at(0.13, 200)])


def ideal_spin(rotor, unbalances, rpm=None):
    """Forces balance, and so do moments about the left support."""
    size, rpm = rotor.dimensions, rpm or rotor.rpm
    places = [size.a, size.a + size.b][: len(unbalances)]
    right = np.dot(unbalances, places) / (size.a + size.b + size.c)
    forces = np.array([sum(unbalances) - right, right]) * (rpm * np.pi / 30) ** 2
    return Spin(tuple(_PICKUPS * forces), (1e-5, 1e-5), rpm)


def run_through(routine, rotor, own, machine=HARD):
    """Spin a part with this unbalance of its own, set up as each step says."""
    for _ in range(20):
        if routine.is_complete:
            return routine
        setup, unbalances = routine.setup, np.array(own, dtype=complex)
        if setup.plane is not None:
            unbalances[setup.plane] += setup.weight * rotor.planes[setup.plane].radius
        routine = routine.with_spin(ideal_spin(rotor, unbalances), machine, rotor)
    raise AssertionError("the routine never ends")


def ideal_gauge(rotor=ARMATURE, machine=HARD):
    own = [at(200 * G_MM, 40), at(300 * G_MM, 250)]
    routine = run_through(calibrating(machine, ARMATURE), ARMATURE, own, machine)
    return Gauge(machine, rotor, calibration_from(routine, machine, ARMATURE, 0.0))


def finished_part(serial, number=1, outcome=Outcome.PASS, rotor=ARMATURE):
    first = Measurement((at(400 * G_MM, 30), at(250 * G_MM, 200)), (5e-6, 4e-6), 900.0, 1.7e9)
    last = Measurement((at(20 * G_MM, 90), at(10 * G_MM, 0)), (1e-6, 1e-6), 901.0, 1.7e9 + 60, True)
    return Part(rotor, number, serial, (first, last), outcome)
