"""Which simulated machine a job was measured on."""

from dataclasses import replace
from importlib import import_module

from PySide6.QtCore import QSettings

from ...core.balancing import Job
from ...core.errors import InputError
from ...hardware.simulator import Simulator
from ...hardware.simulator.sister import SisterFan

_MAKERS = ("model", "train")


def simulator_for(job: Job) -> Simulator | None:
    """A recipe's first line names the workspace whose `simulated.simulator_from` reads the rest."""
    if job.simulated is None:
        return None
    maker, _, text = job.simulated_recipe.partition("\n")
    if not maker:
        return Simulator(job.simulated)
    if maker == "sister" and text.isdecimal() and len(text) < 20:
        return SisterFan(job.simulated, int(text))
    if maker not in _MAKERS:
        raise InputError("The job's simulated machine is of an unknown kind, and cannot be run.")
    return import_module(f"{__package__}.{maker}.simulated").simulator_from(text, job.simulated)


def next_machine(settings: QSettings) -> int:
    """Each job is on another machine, so that the answer is never known."""
    last = str(settings.value("simulated_machine", 0))
    machine = int(last) + 1 if last.isdecimal() else 1
    settings.setValue("simulated_machine", machine)
    return machine


def on_a_sister(job: Job, settings: QSettings) -> Job:
    """A simulated job moves to another machine of the same design."""
    if job.simulated is None:
        return job
    recipe = job.simulated_recipe or f"sister\n{job.simulated}"
    return replace(job, simulated=next_machine(settings), simulated_recipe=recipe)
