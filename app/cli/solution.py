"""Everything that `heavyspot solve` reports, before it is put as JSON or as text."""

from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...core.balancing import Correction, Job
from ...core.balancing.advice import NextRun, next_run
from ...core.balancing.fitting import Fitting
from ...core.balancing.optimum import static_and_couple
from ...core.balancing.prediction import Prediction, predict
from ...core.errors import InputError, Notice
from .solve_flags import Flags

if TYPE_CHECKING:
    from ...core.balancing.metal import Metal
    from ...core.balancing.pairs import Coefficient
    from ...core.balancing.tolerance import PlaneVerdict


@dataclass(frozen=True)
class Solution:
    job: Job
    correction: Correction
    prediction: Prediction
    static_and_couple: tuple[complex, complex] | None
    next_run: NextRun | None
    next_trial: NextRun | None
    metal: "Metal | None"
    tolerance: "list[PlaneVerdict]"
    coefficients: "list[Coefficient]"
    warnings: tuple[Notice, ...]


def gather(job: Job, correction: Correction, flags: Flags) -> Solution:
    influence, warnings = correction.influence, correction.warnings
    parts, metal, verdicts, listed = None, None, [], []
    with suppress(InputError):
        parts = static_and_couple(job, correction.weights)
    removing = bool(flags["remove"] or flags["drill"])
    if removing or any(plane.fitting != Fitting() for plane in job.planes):
        from ...core.balancing.metal import to_metal

        metal = to_metal(job, influence, correction.weights, flags["place"] == "trim", removing)
        warnings += metal.warnings
    if flags["coefficients"]:
        from ...core.balancing.pairs import coefficients

        listed = coefficients(job, influence)
    try:
        if job.tolerance:
            from ...core.balancing.tolerance import judge_tolerance

            verdicts = judge_tolerance(job, influence)
    except InputError as error:
        if flags["grade"]:
            raise InputError(f"{error} See --rotor-mass, --rpm and --radius.") from None
        warnings += (Notice("tolerance-not-judged", str(error)),)
    return Solution(
        job,
        correction,
        predict(job, influence, correction.weights),
        parts,
        next_run(job, correction),
        next_run(job, correction, one_plane=True),
        metal,
        verdicts,
        listed,
        warnings,
    )
