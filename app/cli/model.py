"""`heavyspot model`: a rotor file's modes, criticals and coefficients."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from ...core.errors import InputError
from ...core.rotor import campbell, mode_shapes
from ...core.rotor.modes import MOST_MODES
from ...core.rotor.survey import survey, usual_top_rpm
from ...core.rotor.validity import MOST_RPM
from ..files.rotor_file import read_rotor, write_rotor
from .model_flags import tuned
from .model_json import campbell_json, shapes_json, survey_json, tuning_json
from .options import Amounts, Command, json_option
from .output import print_json, print_warnings
from .solve_flags import TUNING_FLAGS, with_options

_AS_READ = dict.fromkeys(("phase", "weight_angles", "rate", "pulses", "edge", "rpm"))


def _tuning_options(command: Command) -> Command:
    return with_options(command, TUNING_FLAGS)


@click.command()
@click.argument("path", metavar="ROTOR.toml", type=click.Path(path_type=Path))
@click.option(
    "--rpm",
    metavar="N",
    type=Amounts(single=True),
    default=0.0,
    help="The speed for the modes and coefficients. Default: at rest.",
)
@click.option(
    "--max-rpm",
    metavar="N",
    type=Amounts(single=True, zero=False),
    help="List criticals up to this. Default: twice --rpm, and past the first mode.",
)
@click.option(
    "--modes",
    metavar="N",
    type=click.IntRange(1, MOST_MODES),
    default=6,
    help="How many. Default: 6.",
)
@click.option(
    "--shapes",
    metavar="POINTS",
    type=click.IntRange(2, 1000),
    help="Give each mode's shape at so many points.",
)
@click.option(
    "--campbell",
    "speeds",
    metavar="SPEEDS",
    type=click.IntRange(2, 500),
    help="Give the modes at so many speeds, up to --max-rpm.",
)
@_tuning_options
@click.option("--tach", metavar="COLUMN", help="The tachometer in the coast-down's recording.")
@click.option(
    "--save", metavar="ROTOR.toml", type=click.Path(path_type=Path), help="Write the tuned model."
)
@json_option
def model(path: Path, rpm: float, max_rpm: float | None, as_json: bool, **flags: Any) -> None:  # noqa: ANN401
    """Find the modes, critical speeds and influence coefficients of a rotor model."""
    if max(rpm, max_rpm or 0) > MOST_RPM:
        raise InputError(f"--rpm and --max-rpm may be at most {MOST_RPM:.0f}.")
    if max_rpm and max_rpm < 1:
        raise InputError("--max-rpm must be at least 1.")
    rotor = read_rotor(path)
    try:
        tuning = tuned(rotor, _AS_READ | flags)
        if flags["save"] and not tuning:
            raise InputError("--save writes a tuned model. Give --critical-rpm or --coast-down.")
        rotor = tuning.rotor if tuning else rotor
        found = survey(rotor, rpm, max_rpm or usual_top_rpm(rotor, rpm), flags["modes"])
        z = np.linspace(0, rotor.length, flags["shapes"] or 0)
        shapes = mode_shapes(rotor, found.spectrum.modes, z) if len(z) else None
        spectra = campbell(
            rotor, np.linspace(0, found.max_rpm, flags["speeds"] or 0), flags["modes"]
        )
    except InputError as error:
        raise error.at(str(path)) from None
    if flags["save"]:
        write_rotor(flags["save"], rotor)
    warnings = (*(tuning.warnings if tuning else ()), *found.warnings, *found.advice.warnings)
    if as_json:
        result = survey_json(found)
        result |= {"tuning": tuning_json(tuning)} if tuning else {}
        result |= {} if shapes is None else {"shapes": shapes_json(z, shapes)}
        result |= {"campbell": campbell_json(spectra)} if spectra else {}
        print_json(result, (*(tuning.warnings if tuning else ()), *found.warnings))
        return
    from .model_text import print_campbell, print_shapes, print_survey, print_tuning

    if tuning:
        print_tuning(tuning)
    print_survey(found)
    if shapes is not None:
        print_shapes(z, shapes)
    if spectra:
        print_campbell(spectra)
    print_warnings(warnings)
