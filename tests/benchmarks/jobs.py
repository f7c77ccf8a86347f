"""Opening and searching a library of 100,000 field jobs, beside one of 1,000."""

import tempfile
import time
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from heavyspot.app.store import Dossier, Library, StoredJob, find_jobs, keep_job
from heavyspot.app.store.jobs import left_open
from support.library import fan_job

SEARCHES = ("", "fan 00017", "annual", "7", "cement 2024", "turbine")


def fill(path, count):
    """Without runs, which no search reads, as solving them all would take long."""
    job = replace(fan_job().job, runs=(), name="Annual stop")
    with Library(path) as library, library.writing():
        for index in range(count):
            day = date(2016 + index % 10, 5, 1)
            keep_job(
                library,
                StoredJob(job, Dossier(f"Fan {index // 10:05d}", customer="Cement works", day=day)),
            )


def timed(path, text):
    start = time.process_time()
    with Library(path) as library:
        left_open(library)
        find_jobs(library, text)
    return time.process_time() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{count}.sqlite" for count in (1_000, 100_000)]
        for path in paths:
            fill(path, int(path.stem))
        for text in SEARCHES:
            small, large = np.median(
                [[timed(path, text) for path in paths] for _ in range(31)], axis=0
            )
            print(
                f"{text!r}: {large / small:.2f} times as long ({1e3 * large:.1f} ms); the target "
                "is 3"
            )
