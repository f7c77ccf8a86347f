"""ROSS's times for a rotor file, as JSON: python ross_times.py ROTOR.toml SLOWEST FASTEST ELEMENTS

It runs in ROSS's own environment, so it imports nothing of heavyspot's.
"""

import json
import sys
import time
import tomllib
from itertools import pairwise
from pathlib import Path

import numpy as np
import ross


def built(file, elements):
    joints = np.cumsum([0, *(segment["length"] for segment in file["segment"])])
    parts = [part["z"] for kind in ("disk", "bearing", "plane", "sensor") for part in file[kind]]
    nodes = np.unique(np.round([*joints, *parts, *np.linspace(0, joints[-1], elements + 1)], 7))
    given = file["material"]
    material = ross.Material(
        "metal", given["density"], given["youngs_modulus"], Poisson=given["poisson"]
    )

    def node(part):
        return int(np.abs(nodes - part["z"]).argmin())

    shaft = []
    for left, right in pairwise(nodes):
        segment = file["segment"][np.searchsorted(joints[1:-1], (left + right) / 2)]
        diameters = segment.get("inner_diameter", 0.0), segment["outer_diameter"]
        shaft.append(ross.ShaftElement(right - left, *diameters, material=material))
    disks = [
        ross.DiskElement(node(d), d["mass"], d["diametral_inertia"], d["polar_inertia"])
        for d in file["disk"]
    ]
    bearings = [
        ross.BearingElement(
            node(b),
            **({"cxx": 0.0} | {key: value for key, value in b.items() if key not in ("z", "rpm")}),
            frequency=np.array(b["rpm"]) * np.pi / 30 if "rpm" in b else None,
        )
        for b in file["bearing"]
    ]
    return ross.Rotor(shaft, disks, bearings), node(file["plane"][0])


if __name__ == "__main__":
    file = tomllib.loads(Path(sys.argv[1]).read_text())
    spin = np.linspace(float(sys.argv[2]), float(sys.argv[3]), 500) * np.pi / 30
    elements, times = int(sys.argv[4]), {"response": [], "criticals": []}
    rotor, plane = built(file, elements)
    rotor.run_unbalance_response(plane, 1.0, 0.0, spin[:2])  # compiles what it needs
    for _ in range(3 if len(file["segment"]) < 10 else 1):
        for name in times:
            rotor, _ = built(file, elements)  # a rotor remembers its results
            start = time.process_time()
            if name == "response":
                rotor.run_unbalance_response(plane, 1.0, 0.0, spin)
            else:
                rotor.run_critical_speed()
            times[name].append(time.process_time() - start)
    print(json.dumps({name: min(each) for name, each in times.items()}))
