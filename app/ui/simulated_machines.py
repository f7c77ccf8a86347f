"""Which simulated machine a job was measured on."""

from importlib import import_module

from ...core.balancing import Job
from ...core.errors import InputError
from ...hardware.simulator import Simulator

_MAKERS = ("model", "train")


def simulator_for(job: Job) -> Simulator | None:
    """A recipe's first line names the workspace whose `simulated.simulator_from` reads the rest."""
    if job.simulated is None:
        return None
    if not job.simulated_recipe:
        return Simulator(job.simulated)
    maker, _, text = job.simulated_recipe.partition("\n")
    if maker not in _MAKERS:
        raise InputError("The job's simulated machine is of an unknown kind, and cannot be run.")
    return import_module(f"{__package__}.{maker}.simulated").simulator_from(text, job.simulated)
