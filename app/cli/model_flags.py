"""The flags that bring in a rotor model, for `heavyspot solve` and `heavyspot model`."""

from pathlib import Path

from ...core.balancing import Job
from ...core.errors import InputError
from ...core.rotor import Rotor
from ...core.rotor.calibration import Carry
from ...core.rotor.coast_down import tune_to_coast_down
from ...core.rotor.coefficients import with_model
from ...core.rotor.tuning import Tuning, tune_to_criticals
from ..files.coast_down_file import read_coast_down
from ..files.rotor_file import read_rotor
from .preparation import Prepared, table_options
from .solve_flags import Flags


def tuned(rotor: Rotor, flags: Flags) -> Tuning | None:
    speeds, path = flags["critical_rpm"], flags["coast_down"]
    if speeds and path:
        raise InputError("Tune with either --critical-rpm or --coast-down, not both.")
    if flags["amplification"] and not speeds:
        raise InputError(
            "--amplification needs the speeds that it belongs to. Give --critical-rpm."
        )
    coast = read_coast_down(Path(path), rotor, table_options(flags)) if path else None
    try:
        if coast:
            return tune_to_coast_down(rotor, coast)
        return tune_to_criticals(rotor, speeds, flags["amplification"] or ()) if speeds else None
    except InputError as error:
        raise error.at(str(path or "--critical-rpm")) from None


def modelled(job: Job, flags: Flags) -> Prepared:
    try:
        rotor = read_rotor(flags["model"])
    except InputError as error:
        raise error.at("--model") from None
    tuning = tuned(rotor, flags)
    found = with_model(job, tuning.belief if tuning else rotor, Carry(flags["carry"] or "fit"))
    warnings = (*(tuning.warnings if tuning else ()), *found.warnings)
    return Prepared(found.job, warnings, tuning.rotor if tuning else rotor, tuning, found.factors)
