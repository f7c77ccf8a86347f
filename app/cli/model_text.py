"""A rotor model's results as tables for people."""

from collections.abc import Sequence

import click

from ...core.angles import angle_text, degrees_of
from ...core.arrays import Reals, Vectors
from ...core.errors import counted
from ...core.rotor import Spectrum
from ...core.rotor.coefficients import is_modelled
from ...core.rotor.modal import ModalCorrection
from ...core.rotor.survey import Survey
from ...core.rotor.tuning import Tuning
from ...core.units import figure
from .. import model_phrases as phrases
from .output import print_table
from .preparation import Prepared


def print_survey(found: Survey) -> None:
    rotor, rpm = found.rotor, found.spectrum.rpm
    click.echo(
        f"{rotor.name or 'Rotor'}: {figure(rotor.length, 4)} m, {figure(rotor.mass, 4)} kg, "
        f"{counted(len(rotor.segments), f'{rotor.beam.value.title()} segment')}.\n"
    )
    print_table(f"Modes at {rpm:g} rpm", *phrases.mode_listing(found.spectrum.modes))
    if overdamped := found.spectrum.overdamped:
        rates = ", ".join(figure(-root.real, 4) for root in overdamped)
        click.echo(f"Overdamped motions decay at {rates} per second.\n")
    if found.criticals:
        title = f"Critical speeds up to {found.max_rpm:g} rpm"
        print_table(title, *phrases.critical_listing(found.criticals))
    if found.damped_crossings:
        title = "Modes that cross the speed too well damped to resonate"
        print_table(title, *phrases.critical_listing(found.damped_crossings))
    if found.influence.size and rpm:
        print_table(
            f"Coefficients at {rpm:g} rpm: µm zero-to-peak per g·mm, and lag",
            ["Sensor", *(plane.name for plane in rotor.planes)],
            (
                [s.name, *map(_vector, row)]
                for s, row in zip(rotor.sensors, found.influence, strict=True)
            ),
        )
    if found.response is not None and rotor.sensors:
        print_table(
            f"Response to its own unbalance and bow at {rpm:g} rpm",
            ["Sensor", "µm zero-to-peak, and lag"],
            (
                [s.name, _vector(1e6 * v)]
                for s, v in zip(rotor.sensors, found.response, strict=True)
            ),
        )
    if found.advice.modes:
        print_table("Advice, against the best place on the shaft", *phrases.advice_listing(found))
    for method in found.weight_sets:
        title = f"Sets of unbalance that act on one mode, by the {method.value} method"
        print_table(title, *phrases.set_listing(found, method))
    click.echo(phrases.advice_words(found))


def print_shapes(z: Reals, shapes: Vectors) -> None:
    for number, shape in enumerate(shapes.conj(), 1):
        print_table(
            f"Shape of mode {number}, as a share of its widest orbit, and lag",
            ["z", "x", "y"],
            (
                [f"{at:.4g} m", *(_vector(complex(v.round(4))) for v in pair)]
                for at, pair in zip(z, shape, strict=True)
            ),
        )


def print_campbell(spectra: Sequence[Spectrum]) -> None:
    count = max(len(each.modes) for each in spectra)
    print_table(
        "Campbell diagram, in Hz: F is forward, B backward and P planar",
        ["rpm", *(str(number + 1) for number in range(count))],
        (
            [f"{each.rpm:.0f}", *(f"{figure(m.hz, 4)} {m.whirl.name[0]}" for m in each.modes)]
            for each in spectra
        ),
    )


def print_tuning(tuning: Tuning) -> None:
    if tuning.criticals:
        print_table(phrases.tuning_words(tuning), *phrases.tuning_listing(tuning))
    else:
        click.echo(phrases.tuning_words(tuning) + "\n")


def print_use(ready: Prepared, modal: ModalCorrection | None) -> None:
    """What a model added to a solve."""
    job, sense = ready.job, ready.job.conventions.of_weights
    if ready.tuning:
        print_tuning(ready.tuning)
    if count := sum(len(run.readings) for run in job.runs if is_modelled(run)):
        how = ", calibrated by the trial runs" if ready.factors else ", with no trial run"
        click.echo(f"The model gives {counted(count, 'coefficient')}{how}.\n")
    if modal:
        print_table(
            f"The correction, set by set ({sense.caption})",
            ["Plane", *(each.name for each in modal.sets)],
            (
                [p.name, *(sense.text(w, p.unit, 0) for w in weights)]
                for p, weights in zip(job.planes, modal.weights.T, strict=True)
            ),
        )


def _vector(value: complex) -> str:
    return f"{figure(abs(value), 4)} at {angle_text(degrees_of(value))}°"
