"""One coast-down, tuning and no trial run, on simulated machines up to 15 % off their model."""

import numpy as np

from heavyspot.app.files.rotor_file import read_rotor
from heavyspot.app.ui.model.simulated import Machine
from heavyspot.core.balancing import solve
from heavyspot.core.rotor.coast_down import tune_to_coast_down
from heavyspot.core.rotor.coefficients import with_model
from heavyspot.core.rotor.first_run import job_from
from heavyspot.hardware.simulator.modelled import Differences, ModelSimulator
from support import SHARED
from support.rotors import RIGS, peak_whirl

CORNERS = [Differences(shaft, supports) for shaft in (0.85, 1.15) for supports in (0.85, 1.15)]


def cut(model, differences, seed):
    """The share of the true peak that goes, and whether the user was warned of its size."""
    machine = Machine.built(model, differences, None, seed)
    coast = machine.coast_down(lambda share: None)
    tuning = tune_to_coast_down(model, coast)
    job = with_model(job_from(coast, tuning.rotor), tuning.belief).job
    simulator = ModelSimulator(machine.truth, machine.top_rpm, seed)
    before = peak_whirl(simulator)
    unbalances = (p.unbalance(w) for p, w in zip(job.planes, solve(job).weights, strict=True))
    simulator.fit_weights(dict(enumerate(unbalances)))
    return 1 - peak_whirl(simulator) / before, bool(tuning.warnings)


if __name__ == "__main__":
    others = [SHARED / "models" / f"{name}.toml" for name in ("fluid_film", "compressor")]
    for path in filter(lambda path: path.exists(), [*sorted(RIGS.glob("*.toml")), *others]):
        machines = enumerate([*CORNERS, *[Differences()] * 4], 1)
        cuts, warned = np.array([cut(read_rotor(path), each, seed) for seed, each in machines]).T
        print(
            f"{path.stem}: the peak falls by {100 * np.median(cuts):.1f} % in the median and "
            f"{100 * cuts.min():.1f} % at worst; by 90 % on {(cuts >= 0.9).sum()} of {len(cuts)} "
            f"machines; {warned.sum():.0f} warned"
        )
