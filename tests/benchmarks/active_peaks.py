"""Active balancing over many seeds: peaks, estimates and the replay on the paper's equations."""

import numpy as np

from heavyspot.app.active.words import ESTIMATED, estimate_errors
from heavyspot.hardware.simulator.active.run import simulate
from support.active import replayed_peak, scenario

SEEDS = range(20)
KNOWN = [("none", 0.7), ("first-mode", 0.7), ("second-mode", 0.7), ("paper", 0.7), ("paper", 0.85)]


def over_seeds(name, **settings):
    return [simulate(scenario(name, sensors__seed=seed, **settings)) for seed in SEEDS]


if __name__ == "__main__":
    peaks = [
        simulate(
            scenario(
                "rigid-rotor",
                control__known=True,
                control__schedule=name,
                control__blend_s=[start, 1.35],
            )
        ).peak
        for name, start in KNOWN
    ]
    print("unbalance known:", ", ".join(f"{1000 * peak:.3f}" for peak in peaks), "mm")
    for name, schedule in (
        ("estimation", "none"),
        ("rigid-rotor", "paper"),
        ("rigid-rotor", "optimised"),
    ):
        for noise in (1e-5, 1e-3):
            records = over_seeds(name, control__schedule=schedule, sensors__noise=noise)
            peaks = [1000 * record.peak for record in records]
            errors = np.max(
                [estimate_errors(r.scenario, r.moments[-1].estimate) for r in records], 0
            )
            worst = ", ".join(
                f"{what.lower()} {100 * e:.2f} %" for what, e in zip(ESTIMATED, errors, strict=True)
            )
            print(
                f"{name}, {schedule}, noise {noise:g} m: peak {min(peaks):.3f} to {max(peaks):.3f} "
                f"mm, {sum(len(r.events) for r in records)} warnings; worst errors: {worst}"
            )
    record = simulate(scenario("rigid-rotor", control__schedule="optimised"))
    again = replayed_peak([(time, w.real / 0.5, w.imag / 0.5) for time, w in record.moves[0]])
    print(f"replayed, the peak differs by {100 * abs(again / record.peak - 1):.4f} %")
    for seconds in (10, 2):
        falls = [
            100 * record.reduction for record in over_seeds("spindle", run_up__seconds=seconds)
        ]
        print(f"spindle in {seconds} s: the peak falls by {min(falls):.1f} to {max(falls):.1f} %")
