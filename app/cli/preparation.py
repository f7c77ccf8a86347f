"""From a run table and the flags of `heavyspot solve` to the job, and to its correction."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ...core.angles import Phase, WeightAngles
from ...core.balancing import Correction, Job, solve
from ...core.balancing.correction import without_suspects
from ...core.errors import InputError, Notice
from ..files import TableOptions
from .options import recording_options_in
from .solve_flags import Flags, with_flags

if TYPE_CHECKING:
    from ...core.rotor import Rotor
    from ...core.rotor.modal import ModalCorrection
    from ...core.rotor.tuning import Tuning

_NEED_A_MODEL = ("critical_rpm", "amplification", "coast_down", "carry", "modal")


@dataclass(frozen=True)
class Prepared:
    job: Job
    warnings: tuple[Notice, ...] = ()
    rotor: "Rotor | None" = None
    tuning: "Tuning | None" = None
    factors: dict[str, complex] | None = None
    """By sensor, what trial runs showed over what the model says."""

    def solved(self, flags: Flags) -> "tuple[Correction, ModalCorrection | None]":
        if not (flags["modal"] and self.rotor):
            return solve(self.job), None
        from ...core.rotor.modal import Planes, solve_modally

        modal = solve_modally(self.job, self.rotor, Planes(flags["modal"]))
        return modal.correction, modal


def table_options(flags: Flags) -> TableOptions:
    return TableOptions(
        flags["phase"] and Phase(flags["phase"]),
        flags["weight_angles"] and WeightAngles(flags["weight_angles"]),
        recording_options_in(flags),
    )


def prepared(job: Job, flags: Flags) -> Prepared:
    """The job with the flags' settings and the model's coefficients, and without its suspects."""
    ready = Prepared(with_flags(job, flags))
    if flags["model"] is not None:
        from .model_flags import modelled

        ready = modelled(ready.job, flags)
    elif stray := next((key for key in _NEED_A_MODEL if flags[key]), None):
        raise InputError(f"--{stray.replace('_', '-')} needs a rotor model. Give --model.")
    if flags["drop_suspects"]:
        job, dropped = without_suspects(ready.job)
        ready = replace(ready, job=job, warnings=(*dropped, *ready.warnings))
    return ready
