"""Rotors for tests: plain ones with closed forms, and random ones with every kind of part."""

import numpy as np

from heavyspot.core.rotor.parts import (
    BalancePlane,
    Beam,
    Bearing,
    Bow,
    Direction,
    Disk,
    Eccentricity,
    Material,
    Pedestal,
    Probe,
    Rotor,
    Segment,
    Target,
    Unbalance,
)
from support import ROOT

STEEL = Material(2.1e11, 7850.0, 0.3)
RIGID = 1e16


def pinned(length=1.0, diameter=0.02, beam=Beam.RAYLEIGH, material=STEEL, **parts):
    bearings = (Bearing(0.0, RIGID, RIGID), Bearing(length, RIGID, RIGID))
    return Rotor((Segment(length, diameter),), material, beam, **{"bearings": bearings, **parts})


def jeffcott(internal_damping=0.0, external_damping=0.0, **parts):
    """A 10 kg point mass on a weightless shaft, and its natural frequency in rad/s."""
    material = Material(2.1e11, 1e-4, 0.3, internal_damping, external_damping)
    rotor = pinned(
        material=material,
        disks=(Disk(0.5, 10.0, 0.0, 0.0),),
        planes=(BalancePlane("Disk", 0.5),),
        sensors=(Probe("x", 0.5, Direction.X), Probe("y", 0.5, Direction.Y)),
        **parts,
    )
    return rotor, np.sqrt(48 * 2.1e11 * np.pi * 0.02**4 / 64 / 10)


def random_rotor(seed):
    """Stepped and hollow, with overhung disks, parts that share a z, and any amount of damping."""
    random = np.random.default_rng(seed)

    def spread(least, most):
        return float(np.exp(random.uniform(np.log(least), np.log(most))))

    def sometimes(value, chance=0.5):
        return value if random.random() < chance else 0.0

    diameter, segments = spread(0.015, 0.09), []
    for _ in range(random.integers(1, 6)):
        outer = diameter * spread(0.7, 1.6)
        segments.append(
            Segment(int(random.integers(2, 9)) / 20, outer, sometimes(0.7 * outer, 0.3))
        )
    length = sum(segment.length for segment in segments)
    places = np.linspace(0, length, round(length * 20) + 1).tolist()

    def anywhere():
        return places[random.integers(len(places))]

    disks = []
    for _ in range(random.integers(0, 4)):
        mass, radius = spread(0.5, 60), spread(0.04, 0.3)
        polar = mass * radius**2 / 2
        disks.append(Disk(anywhere(), mass, polar * spread(0.5, 2), polar))
    isotropic, damping, bearings = random.random() < 0.4, sometimes(spread(1e-5, 1e-2), 0.8), []
    for z in random.choice(places, min(len(places), random.integers(2, 4)), replace=False).tolist():
        k = spread(2e5, 3e8)
        c, ratio = k * damping, 1.0 if isotropic else spread(0.4, 2.5)
        cross = 0.0 if isotropic else sometimes(k * random.uniform(-0.4, 0.4))
        rising = (k, 1.5 * k, 1.7 * k) if not isotropic and random.random() < 0.4 else k
        table = (0.0, 4000.0, 20000.0) if rising != k else ()
        bearings.append(
            Bearing(z, rising, k * ratio, cross, -cross / 2, c, c * ratio, 0.0, 0.0, table)
        )
    sensors = [Probe(f"S{n}", anywhere(), Direction("xy"[n % 2])) for n in range(3)]
    pedestals = []
    if random.random() < 0.4:
        k, z = spread(1e6, 1e8), bearings[0].z
        pedestals = [Pedestal(z, spread(2, 80), k, k if isotropic else 2 * k, k * 1e-4, k * 1e-4)]
        sensors += [
            Probe("Housing", z, Direction.Y, Target.PEDESTAL),
            Probe("Gap", z, Direction.X, Target.RELATIVE),
        ]
    start = places[random.integers(len(places) // 2)]
    return Rotor(
        tuple(segments),
        Material(2.1e11, 7850.0, 0.3, sometimes(spread(1e-6, 3e-5), 0.3), sometimes(3.0, 0.3)),
        Beam.TIMOSHENKO if random.random() < 0.5 else Beam.RAYLEIGH,
        tuple(disks),
        tuple(bearings),
        tuple(pedestals),
        (BalancePlane("A", anywhere()), BalancePlane("B", anywhere())),
        tuple(sensors),
        (Unbalance(anywhere(), 1e-4, 70.0),),
        (Eccentricity(start, length - start, 4e-5, 10.0, 9e-5, 200.0),),
        (Bow(start, length - start, 1e-5, 130.0),),
    )


def peak_whirl(simulator):
    rpm = np.linspace(0.3, 1, 300) * simulator.nameplate.fastest_rpm
    return max(simulator.true_velocity(speed).max() / speed for speed in rpm)


RIGS = ROOT / "resources" / "rotors"

# Quinz, Klanner and Ellermann, section 3.3. The phase is inferred from the printed correction.
QUINZ_NO_TRIAL_RUNS = "Run,Condition,centre [g*mm],centre_x [um]\nInitial,2100 rpm,,176.99@60.4\n"

# Ali and Najem, Table 1, test 1, without its trial runs at 3000 rpm.
ALI_LOW_SPEED_TRIALS = """\
Run,Condition,Disk 1 [g],Disk 2 [g],Disk 3 [g],Disk 4 [g],Bearing 1 [um],Bearing 2 [um]
Initial,800 rpm,,,,,3.37@230,1.02@95
Initial,3000 rpm,,,,,16.0@150,10.3@170
Trial 1,800 rpm,12@90,,,,2.43@205,1.26@266
Trial 2,800 rpm,,12@45,,,3.51@229,2.62@207
Trial 3,800 rpm,,,12@0,,5.90@206,1.05@102
Trial 4,800 rpm,,,,12@225,1.18@238,1.23@185
"""
