"""Opening and searching a library of 100,000 results, beside one of 1,000."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from heavyspot.app.store import production, results
from heavyspot.app.store.library import Library
from heavyspot.app.store.results import Batch, Result
from support.shop import ARMATURE, HARD, finished_part

TYPES, BATCH = 5, 200
SEARCHES = {
    "one whole serial": ("AR26-0000417", None),
    "rare part of one": ("0000417", None),
    "rare in 1,000, common in 100,000": ("417", None),
    "common, in every serial": ("r26-", None),
    "common, one character": ("7", None),
    "common, but only in the oldest": ("-00001", None),
    "miss": ("ZX9", None),
    "miss, made of common pieces": ("R26-00000000", None),
    "common, in one rotor type": ("26", 3),
    "common, but a miss in that type": ("-00001", 3),
    "the latest of one type": ("", 3),
}


def fill(path, count):
    with Library(path) as library, library.writing():
        production.keep_machine(library, "device", HARD)
        rotors = [replace(ARMATURE, name=f"Type {n + 1}") for n in range(TYPES)]
        for number, rotor in enumerate(rotors, 1):
            production.keep_rotor_type(library, number, rotor)
        for index in range(count):
            lot, place = divmod(index, BATCH)
            batch = Batch(lot + 1, "device", lot % TYPES + 1, f"Lot {lot}", 0.0)
            if place == 0:
                results.keep_batch(library, batch)
            part = finished_part(f"AR26-{index:07d}", place + 1, rotor=rotors[lot % TYPES])
            # Ids are times in milliseconds, as the window makes them.
            results.keep_result(library, Result(1_700_000_000_000 + 60_000 * index, batch, part))


def timed(path, text, rotor_type):
    """The seconds to open the library as the workspace does, then to search; and the hits."""
    start = time.process_time()
    with Library(path) as library:
        production.read_shop(library)
        opened = time.process_time()
        found = results.search(library, text, rotor_type)
        return opened - start, time.process_time() - opened, len(found.results)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{count}.sqlite" for count in (1_000, 100_000)]
        for path in paths:
            fill(path, int(path.stem))
        print(f"100,000 results take {paths[1].stat().st_size / 1e6:.0f} MB")
        ratios = []
        for name, query in SEARCHES.items():
            small, large = np.median([[timed(p, *query) for p in paths] for _ in range(31)], axis=0)
            ratios.append(large[:2].sum() / small[:2].sum())
            print(
                f"{name}: {ratios[-1]:.2f} times as long ({1e3 * large[:2].sum():.1f} ms); the "
                f"search alone {large[1] / small[1]:.1f} times, for {large[2]:.0f} hits against "
                f"{small[2]:.0f}"
            )
        print(f"Worst: {max(ratios):.2f} times as long; the target is at most 3")
