"""Jobs to keep, and what other processes do to a library."""

import itertools
import multiprocessing
import os
from dataclasses import replace
from datetime import date

from heavyspot.app.files import parse_run_table
from heavyspot.app.store import Dossier, Library, LibraryError, Photo, StoredJob, keep_job, load_job
from heavyspot.app.store.records import Progress
from heavyspot.core.angles import Conventions, Phase, Rotation, WeightAngles
from heavyspot.core.balancing import Condition, Goal, Job, Plane, Point, Run, Sensor, Vibration
from heavyspot.core.balancing.fitting import Drill, Fitting
from heavyspot.core.balancing.grades import Tolerance
from heavyspot.core.balancing.job import Form, Method
from heavyspot.core.signal import Edge, Tachometer, Transducer
from heavyspot.core.units import Unit
from support import TWO_PLANES

_NEAR, _FAR = Point("hot", "Bearing <1>"), Point("hot", "軸受 2")
EVERYTHING = StoredJob(
    Job(
        planes=(
            Plane(
                "=Left",
                Unit("oz"),
                0.15,
                0.2,
                Fitting((0, 120.5, 240), frozenset({2}), (0.01,), 2, 0.16, (0.002j,)),
            ),
            Plane("Right", Unit("g*mm"), fitting=Fitting(drill=Drill(0.01, 0.02, 2700, 135, True))),
        ),
        sensors=(
            Sensor(_NEAR.sensor, Unit("mm/s", "rms"), 0, Transducer(100, Unit("gn"))),
            Sensor(_FAR.sensor, Unit("in/s")),
        ),
        conditions=(Condition("hot", 1480),),
        runs=(
            Run(
                "Initial",
                {},
                {
                    _NEAR: Vibration(0.004 + 0.003j, 1e-4, 1481.5, samples="a.tdms"),
                    _FAR: Vibration(0.006),
                },
                signs="Drift",
            ),
            Run(
                "Trial 1",
                {"=Left": 0.01},
                {_NEAR: Vibration(0.009 + 0.003j), _FAR: Vibration(0.006 + 0.001j)},
                note="Blade 1",
            ),
            Run(
                "Trial 2",
                {"Right": 0.002j},
                {_NEAR: Vibration(0.004 + 0.004j), _FAR: Vibration(0.001)},
            ),
            Run(
                "Check 1",
                {"=Left": -0.01},
                {_NEAR: Vibration(1 / 3000, has_phase=False, used=False)},
                used=False,
            ),
        ),
        name="Lüfter 'A'; DROP TABLE jobs",
        limits={_NEAR: 0.002},
        goal=Goal({_FAR: 0.5}, Method.MIN_MAX, Form.FREE, True),
        conventions=Conventions(Phase.LEAD, WeightAngles.WITH, Rotation.ANTICLOCKWISE),
        rotor_mass=120,
        tachometer=Tachometer(2, Edge.FALLING),
        reading_error=0.02,
        tolerance=Tolerance(2.5, 1500, 0.8, -0.1, 0.5),
        run_limit=0.02,
    ),
    Dossier(
        "Fan 3",
        "Kiln",
        "Cement works",
        "RV 900",
        date(2024, 2, 29),
        "Two\nlines",
        (Photo("Mark", b"\xff\xd8"),),
        ("b.wav",),
    ),
    Progress(4, (0.01j, 0.001), frozenset({1})),
    "5b0e6a0c-0000-4000-8000-000000000001",
)
"""A job with every field set. The files of each released version hold exactly this."""


def fan_job(machine="Fan 3", year=2024, table=TWO_PLANES, name="", **details):
    job = replace(parse_run_table(table).job, name=name)
    return StoredJob(job, Dossier(machine, day=date(year, 5, 1), **details))


def processes():
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["heavyspot.app.store", "heavyspot.app.cli", "pytest"])
    return context


def numbered_run(number):
    return Run(f"Run {number}", readings={Point("", "Bearing 1"): Vibration(complex(number, 1))})


def write_until_killed(path, uid, confirmed):
    """Add run after run, and tell of each once the library has it."""
    with Library(path) as library:
        stored = load_job(library, uid)
        confirmed.send(len(stored.job.runs))
        for count in itertools.count(len(stored.job.runs) + 1):
            job = replace(stored.job, runs=tuple(map(numbered_run, range(count))))
            photo = Photo("", bytes([count % 256]) * 200_000)
            keep_job(library, replace(stored, job=job, dossier=Dossier(photos=(photo,))))
            confirmed.send(count)


def write_as_an_ordinary_user(path, told):
    if os.getuid() == 0:  # who may write anywhere
        os.setuid(65534)
    with Library.or_stand_in(path) as library:
        try:
            keep_job(library, EVERYTHING)
        except LibraryError as error:
            with library.reading() as db:
                told.send((str(error), db.execute("SELECT count(*) FROM jobs").fetchone()[0]))
        else:
            told.send(("", 0))
