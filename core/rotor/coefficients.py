"""A model as a source of influence coefficients, for those that a job's runs leave open.

They enter the job as Influence runs whose readings carry their uncertainty, so later runs correct
them. Whatever trial runs there are calibrate them first.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import RADIUS_95, Flags, Reals, Vectors
from ..balancing import Job, Run, Vibration
from ..balancing.influence import rebased
from ..balancing.job import RunKind
from ..balancing.observations import Observations, observe
from ..balancing.regression import undetermined
from ..balancing.trial import require_trial_weights, round_weight
from ..errors import InputError, Notice, listed
from ..units import rad_per_s
from .adjustment import Belief
from .calibration import Calibration, Carry
from .matching import beyond_tables, require_phases
from .parts import Rotor
from .validity import name_key

_ENDING = " by the model"
_LEAST_DOUBT, _MOST_DOUBT = 0.05, 0.45
"""Root mean square error, as a share of a coefficient. Past the most, it is said in a warning."""


@dataclass(frozen=True)
class Modelled:
    job: Job
    warnings: tuple[Notice, ...] = ()
    factors: dict[str, complex] | None = None
    """By sensor, measurement over model, if there were trial runs."""


def is_modelled(run: Run) -> bool:
    return run.kind is RunKind.INFLUENCE and run.name.endswith(_ENDING)


def with_model(job: Job, model: Rotor | Belief, carry: Carry = Carry.FIT) -> Modelled:
    """The job with the coefficients that it lacks. Any from an earlier model are replaced."""
    rotor = model if isinstance(model, Rotor) else model.rotor
    radii = {name_key(plane.name): plane.radius for plane in rotor.planes}
    job = replace(
        job,
        planes=tuple(
            replace(p, radius=p.radius or radii.get(name_key(p.name))) for p in job.planes
        ),
        runs=tuple(run for run in job.runs if not is_modelled(run)),
    )
    require_trial_weights(job)
    seen = rebased(job, observe(job))
    read = np.asarray(seen.present[seen.measured].any(axis=0))
    lacking = undetermined(seen.design, seen.present)[:, 1:] & read[:, None]
    if not lacking.any():
        message = "The runs fix every coefficient, so the model was not needed."
        return Modelled(job, (Notice("model-not-needed", message),))
    require_phases(job)
    source = Calibration(job, seen, rotor, lacking, carry)
    belief = (
        Belief.untuned(rotor, rad_per_s(float(np.median(source.rpm))))
        if isinstance(model, Rotor)
        else model
    )
    values, doubts, factors, misfit = source.calibrated(rotor)
    shifts = [np.abs(source.calibrated(variant)[0] - values) ** 2 for variant in belief.variants()]
    sizes = np.abs(values) + 1e-3 * np.abs(values).max(axis=1, keepdims=True) + 1e-300
    doubts = np.sqrt(np.sum(shifts, axis=0) / 2 / sizes**2 + doubts**2 + _LEAST_DOUBT**2)
    warnings = [*_unsure(job, sizes * lacking, doubts), *source.mismatch(factors, misfit)]
    warnings += beyond_tables(rotor, source.rpm)
    # The fit takes each point's error as its own, but a model errs at all points together.
    together = np.sqrt(max(1.0, lacking.any(axis=1).sum() / len(job.planes)))
    radii_95 = RADIUS_95 / np.sqrt(2) * sizes * np.minimum(doubts * together, _MOST_DOUBT)
    runs = [
        _run(job, seen, plane, lacking[:, plane], values[:, plane], radii_95[:, plane])
        for plane in np.flatnonzero(lacking.any(axis=0)).tolist()
    ]
    calibration = {
        s.name: complex(f) for s, f in zip(job.sensors, factors, strict=True) if np.isfinite(f)
    }
    return Modelled(replace(job, runs=(*job.runs, *runs)), tuple(warnings), calibration or None)


def _run(
    job: Job, seen: Observations, plane: int, where: Flags, values: Vectors, radii: Reals
) -> Run:
    """With a weight of about the size that matters, so that the fit's arithmetic stays even."""
    name, unit = job.planes[plane].name, job.planes[plane].unit
    level = np.abs(seen.readings[seen.measured] * seen.scales).max()
    if not (effect := np.abs(values * seen.scales)[where].max()):
        raise InputError(f"In the model, a weight in {name} moves none of these sensors.")
    weight = round_weight(level / effect, unit) or unit.si
    readings = {
        point: Vibration(complex(weight * value), float(weight * radius))
        for point, value, radius, needed in zip(seen.points, values, radii, where, strict=True)
        if needed
    }
    return Run(f"Influence of {name}{_ENDING}", {name: complex(weight)}, readings)


def _unsure(job: Job, sizes: Reals, doubts: Reals) -> list[Notice]:
    shape = len(job.conditions), -1
    errors, totals = (
        np.linalg.norm((each * job.point_scales()[:, None]).reshape(shape), axis=1)
        for each in (sizes * doubts, sizes)
    )
    names = [
        c.name or "this speed"
        for c, error, total in zip(job.conditions, errors, totals, strict=True)
        if error > _MOST_DOUBT * total
    ]
    if not names:
        return []
    message = (
        f"At {listed(names)} a small error in the model's stiffness would change its coefficients "
        "greatly, as happens near a critical speed. Tune it to a measured critical or a "
        "coast-down, or read at a speed further from one, before you fit these weights."
    )
    return [Notice("model-uncertain", message, {"conditions": names})]
