from dataclasses import replace

import numpy as np
import pytest

from heavyspot.core.angles import Conventions, Phase, Rotation
from heavyspot.core.balancing import Condition, Plane, Sensor, borrow, coefficients_of, solve
from heavyspot.core.errors import InputError
from heavyspot.core.signal import Edge, Tachometer
from heavyspot.core.units import Unit
from support import near
from support.machines import Machine, job_from, random_machine, scatter

ERROR = 0.02


def sister_of(design, off=0.1):
    """Every coefficient is off by exactly `off`, in a direction of its own."""
    random = design.random
    coefficients = design.coefficients * (
        1 + off * np.exp(2j * np.pi * random.random(design.coefficients.shape))
    )
    return Machine(coefficients @ scatter(random, design.planes) / 100, coefficients, random)


def stored_from(machine, error=ERROR, **settings):
    return coefficients_of(machine.job(machine.trials(), error, **settings))


def as_found(machine, error=ERROR, **settings):
    return machine.job([np.zeros(machine.planes)], error, **settings)


def left(machine, weights):
    return np.abs(machine.vibration(weights)).max() / np.abs(machine.initial).max()


def designs(count, planes=2, points=2):
    return [random_machine(np.random.default_rng(seed), planes, points) for seed in range(count)]


def test_a_machine_is_trimmed_from_its_own_coefficients_with_no_trial_run():
    [machine] = designs(1)
    later = replace(machine, initial=machine.initial * 0.5j)
    borrowed = borrow(as_found(later, 0), {"last year": stored_from(machine, 0)})
    assert solve(borrowed.job).weights == near(later.correction, 1e-9)
    assert solve(borrowed.job).warnings == ()


def test_sisters_10_per_cent_off_lose_most_of_their_vibration_in_one_shot():
    remaining = []
    for design in designs(100):
        machine = sister_of(design)
        job = borrow(as_found(machine), {"sister": stored_from(design)}, sisters=True).job
        remaining.append(left(machine, solve(job).weights))
    assert np.median(remaining) < 0.15
    assert np.mean(np.array(remaining) <= 0.25) >= 0.95


@pytest.mark.parametrize("off", [0.05, 0.25])
def test_the_sisters_scatter_is_the_uncertainty_and_the_check_run_lessens_it(off):
    held, stated, gains = [], [], []
    for design in designs(60):
        sources = {f"sister {n}": stored_from(sister_of(design, off)) for n in range(5)}
        machine = sister_of(design, off)
        borrowed = borrow(as_found(machine), sources, sisters=True)
        shot = solve(borrowed.job)
        held += list(np.abs(shot.weights - machine.correction) <= shot.radius_95)
        stated.append(borrowed.uncertainty)
        [check] = job_from([shot.weights], [machine.read(shot.weights, ERROR)]).runs
        trim = solve(replace(borrowed.job, runs=(*borrowed.job.runs, replace(check, name="Check"))))
        gains.append(
            [
                left(machine, trim.weights) / left(machine, shot.weights),
                (trim.radius_95 / shot.radius_95).max(),
            ]
        )
    assert np.mean(held) >= 0.9
    assert off < np.median(stated) < off + 0.06
    assert (np.median(gains, axis=0) < 0.5).all()


def test_a_sister_that_only_borrowed_is_no_further_evidence():
    [design] = designs(1)
    first = {"first": stored_from(design)}
    second = coefficients_of(borrow(as_found(sister_of(design)), first, sisters=True).job)
    job = as_found(design)
    assert borrow(job, first | {"second": second}, True).job == borrow(job, first, True).job


def test_radius_and_quantity_are_converted():
    [machine] = designs(1)
    speed = {"conditions": (Condition("", 3000),)}
    old = machine.job(machine.trials(), 0, **speed)
    old = replace(old, planes=tuple(replace(plane, radius=0.2) for plane in old.planes))
    # Displacement is velocity over ω, and its peak comes a quarter turn later.
    job = job_from([np.zeros(2)], [machine.initial * 1j / (100 * np.pi)], **speed)
    job = replace(
        job,
        planes=(Plane("P1", radius=0.1), Plane("P2", Unit("g*mm"))),
        sensors=tuple(Sensor(each.name, Unit("um")) for each in job.sensors),
    )
    assert solve(borrow(job, {"old": coefficients_of(old)}).job).weights == near(
        machine.correction * [2, 0.2], 1e-9
    )


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({}, None),
        ({"conditions": (Condition("", 1600),)}, "stored-speed-differs"),
        ({"conditions": (Condition(),)}, "stored-speed-differs"),
        ({"conventions": Conventions(Phase.LEAD)}, "stored-conventions-differ"),
        (
            {"conventions": Conventions(rotation=Rotation.ANTICLOCKWISE)},
            "stored-conventions-differ",
        ),
        ({"tachometer": Tachometer(edge=Edge.FALLING)}, "stored-conventions-differ"),
        (
            {"sensors": (Sensor("S1", Unit("um")), Sensor("S2", Unit("in/s")))},
            "stored-sensors-differ",
        ),
        (
            {"sensors": (Sensor("A", Unit("mm/s")), Sensor("B", Unit("mm/s")))},
            "stored-sensors-differ",
        ),
        ({"planes": (Plane("P1"), Plane("Other"))}, "stored-planes-differ"),
    ],
)
def test_what_differs_from_the_stored_job_is_said(change, code):
    stored = stored_from(
        designs(1)[0], conditions=(Condition("", 1500),), tachometer=Tachometer(edge=Edge.RISING)
    )
    borrowed = borrow(replace(stored.setup, **change), {"old": stored})
    assert [each.code for each in borrowed.warnings] == [code] * bool(code)
    assert all(each.message in borrowed.job.runs[0].note for each in borrowed.warnings)


def test_a_run_at_another_speed_than_the_stored_one_is_warned_of():
    [machine] = designs(1)
    stored = stored_from(machine, conditions=(Condition("", 1500),))
    [run] = as_found(machine).runs
    run = replace(run, readings={p: replace(v, rpm=1700) for p, v in run.readings.items()})
    job = borrow(stored.setup, {"old": stored}).job
    assert [each.code for each in solve(replace(job, runs=(*job.runs, run))).warnings] == [
        "speed-differs"
    ]


@pytest.mark.parametrize(
    "change",
    [
        {"simulated": 1},
        {"tachometer": Tachometer(fitted=False)},
        {"planes": (Plane("P1", Unit("g*mm")),)},
    ],
)
def test_coefficients_that_cannot_hold_are_refused(change):
    stored = stored_from(designs(1)[0])
    with pytest.raises(InputError, match=r"^old: "):
        borrow(replace(stored.setup, **change), {"old": stored})
