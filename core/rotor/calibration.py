"""A model's coefficients in a job's own units, calibrated by whatever trial runs it has."""

from dataclasses import replace
from enum import Enum

import numpy as np

from ..arrays import Flags, Reals, Vectors, column_norms
from ..balancing import Job
from ..balancing.observations import USUAL_READING_ERROR, Observations
from ..balancing.regression import undetermined
from ..errors import InputError, Notice, listed
from ..units import Quantity, integrate
from .matching import plane_position, probes_for, speed_of
from .parts import Rotor
from .steady import from_the_pulse, influence

_UNSEEN_DOUBT = 0.15
"""Of a sensor's factor that is borrowed from the other sensors."""


class Carry(Enum):
    """How trial runs at one speed calibrate the model at the others."""

    FIT = "fit"
    """One complex factor a sensor, fitted to all its trial runs."""
    RATIO = "ratio"
    """Each measured coefficient times the model's ratio between speeds: Ali and Najem's eq. 6."""


class Calibration:
    """For the points and planes at which the job is `lacking` a coefficient."""

    def __init__(
        self, job: Job, seen: Observations, rotor: Rotor, lacking: Flags, carry: Carry
    ) -> None:
        self._job, self._seen, self._carry = job, seen, carry
        shape = len(job.conditions), len(job.sensors)
        self._sensors = np.flatnonzero(lacking.reshape(*shape, -1).any(axis=(0, 2)))
        self._conditions = np.flatnonzero(seen.present.reshape(-1, *shape).any(axis=(0, 2)))
        self._probes = probes_for(rotor, [job.sensors[s].name for s in self._sensors])
        self._places = [rotor.planes[plane_position(rotor, plane.name)].z for plane in job.planes]
        self.rpm = np.array([speed_of(job, job.conditions[c]) for c in self._conditions])
        self._known = ~undetermined(seen.design, seen.present)[:, 1:]
        self._trust = seen.present / seen.deviations(job.reading_error or USUAL_READING_ERROR)
        # A sensor was tried if it was read with two different sets of weights at some speed.
        weights = (seen.weights / column_norms(seen.weights)).T[:, :, None]
        moved = sum(np.abs(self._centred(each)).sum(axis=0) for each in weights)
        self._tried = (moved > 1e-9 * self._trust.max(axis=0)).reshape(shape).any(axis=0)
        self._per_weight, self._absolute = self._unbalances()

    def calibrated(self, rotor: Rotor) -> tuple[Vectors, Reals, Vectors, float]:
        """Coefficients, the doubt that calibration leaves, each sensor's factor, and the misfit."""
        job, seen, count = self._job, self._seen, len(self._job.sensors)
        values = self._modelled(rotor)
        expected = self._changes(values)
        found = self._centred(seen.readings)

        def by_sensor(terms: Vectors) -> Vectors:
            return terms.reshape(-1, count).sum(axis=0)

        evidence = by_sensor(np.abs(expected) ** 2)
        tried = self._tried & (evidence > 0)
        factors = np.where(
            tried, by_sensor(expected.conj() * found) / np.where(tried, evidence, 1), np.nan
        )
        gains, doubts, misfit = np.ones(count, complex), np.zeros(count), 0.0
        if tried.any():
            fitted = np.tile(np.nan_to_num(factors), len(job.conditions)) * expected
            errors = by_sensor(np.abs(found - fitted) ** 2 * np.tile(tried, len(job.conditions)))
            misfit = float(
                np.sqrt(errors.sum() / (by_sensor(np.abs(found) ** 2)[tried].sum() or 1))
            )
            spare = np.maximum(by_sensor(np.abs(expected) > 0) - len(job.conditions) - 1, 1)
            variance = np.maximum(2, errors / spare) / np.where(tried, evidence, 1)
            gains = np.where(tried, factors, np.average(factors[tried], weights=evidence[tried]))
            doubts = np.where(tried, np.sqrt(variance) / (np.abs(gains) + 1e-300), _UNSEEN_DOUBT)
        scaled = values * np.tile(gains, len(job.conditions))[:, None]
        if self._carry is Carry.RATIO:
            self._by_ratio(values, scaled)
        return scaled, np.tile(doubts, len(job.conditions))[:, None], factors, misfit

    def mismatch(self, factors: Vectors, misfit: float) -> list[Notice]:
        odd = [
            f"{sensor.name} reads {abs(factor):.2g} times what the model says, turned by "
            f"{np.degrees(np.angle(factor)):.0f}°"
            for sensor, factor in zip(self._job.sensors, factors, strict=True)
            if self._absolute
            and sensor.unit.quantity.is_motion
            and abs(np.log(factor + 1e-300)) > 1
        ]
        if misfit > 0.3:
            odd = [f"No factor brings the model within {100 * misfit:.0f} % of them"]
        if not odd:
            return []
        message = (
            f"The trial runs disagree with the model. {odd[0]}. Check the units, which way the "
            "angles count, and the places of the planes and sensors."
        )
        return [Notice("model-mismatch", message)]

    def _modelled(self, rotor: Rotor) -> Vectors:
        job = self._job
        quantities = [job.sensors[s].unit.quantity for s in self._sensors]
        motion = [
            [integrate(1, Quantity.DISPLACEMENT, q, rpm) if q.is_motion else 1 for q in quantities]
            for rpm in self.rpm
        ]
        effects = influence(replace(rotor, sensors=self._probes), self.rpm, self._places)
        values = np.zeros((len(job.conditions), len(job.sensors), len(job.planes)), complex)
        values[np.ix_(self._conditions, self._sensors)] = effects * np.array(motion)[..., None]
        return values.reshape(-1, len(job.planes)) * self._per_weight * from_the_pulse(rotor)

    def _changes(self, coefficients: Vectors) -> Vectors:
        return self._centred(self._seen.weights @ coefficients.T)

    def _centred(self, readings: Vectors) -> Vectors:
        """In standard deviations, and without the part that the initial vibration could explain."""
        initial = self._trust * self._seen.measured[:, None]
        initial = initial / (np.linalg.norm(initial, axis=0) + 1e-300)
        weighted = readings * self._trust
        return weighted - initial * (initial * weighted).sum(axis=0)

    def _by_ratio(self, modelled: Vectors, scaled: Vectors) -> None:
        seen, count = self._seen, len(self._job.sensors)
        sizes = column_norms(seen.design)
        for sensor in self._sensors:
            points = self._conditions * count + sensor
            for plane in range(len(self._job.planes)):
                usable = self._known[points, plane] & (modelled[points, plane] != 0)
                for point, rpm in zip(points, self.rpm, strict=True):
                    if usable.any():
                        base = points[np.where(usable, np.abs(self.rpm - rpm), np.inf).argmin()]
                        rows = seen.present[:, base]
                        terms = (
                            np.linalg.lstsq(seen.design[rows] / sizes, seen.readings[rows, base])[0]
                            / sizes
                        )
                        scaled[point, plane] = (
                            terms[1 + plane] * modelled[point, plane] / modelled[base, plane]
                        )

    def _unbalances(self) -> tuple[Vectors, bool]:
        """The kg·m of a unit of weight in each plane, and whether that is known outright."""
        job = self._job
        for sensor in (job.sensors[s] for s in self._sensors):
            if not sensor.unit.quantity.is_motion:
                raise InputError(
                    f'"{sensor.name}" is in {sensor.unit.label}, which a model cannot predict. '
                    "Give its readings in a unit of displacement, velocity or acceleration."
                )
        each = [plane.unbalance(1) for plane in job.planes]
        if all(each):
            return np.array(each), True
        if not any(each) and self._tried[self._sensors].any():
            return np.ones(len(each)), False
        bare = [plane.name for plane, known in zip(job.planes, each, strict=True) if not known]
        raise InputError(
            f"The model needs the radius of the weights in {listed(bare)}. Give the plane a "
            "radius in the rotor file or in the job, or use a unit of unbalance, such as g*mm."
        )
