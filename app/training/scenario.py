"""A scenario: the story, the job that the trainee is given, and the machine that is hidden."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.arrays import Reals, Vectors
from ...core.balancing import Job
from ...core.balancing.checks import large_force
from ...core.balancing.procedure import Step
from ...core.balancing.solvers import min_max
from ...core.units import rad_per_s
from ...hardware.simulator.design import Design
from ...hardware.simulator.hands import state_named
from ...hardware.simulator.plant import Plant
from ...hardware.simulator.rotor import Rotor
from .answers import Answer

MOST_SEED = 999_999
_ROOM = 0.95
"""A machine can be balanced if its best weights leave no more than this share of a limit."""
_SEEDS_TRIED = 200


class Flaw(NamedTuple):
    key: tuple[str, str]
    cause: str


@dataclass(frozen=True)
class Scenario:
    title: str
    level: str
    brief: str
    lesson: str
    """For the debrief: it gives the answer away."""
    hints: Mapping[Step, str]
    answer: Answer
    par_runs: int
    seed: int
    chalked: bool
    """Whether the rotor's angles are numbered on it."""
    job: Job
    """What anyone at the machine could know of it."""
    design: Design
    hidden_places: tuple[str, ...]
    """The names of the design's stations that are no plane."""
    text: str = ""
    path: Path | None = None

    def job_on(self, seed: int) -> Job:
        return replace(self.job, simulated=seed)

    def plant(self, seed: int) -> Plant:
        return Plant(self.design, seed)

    def vibration(self, plant: Plant, rotor: Rotor, weights: Vectors) -> Reals:
        """The true 1X at each of the job's points, with these weights in kg·m."""
        return np.concatenate(
            [
                plant.true_vibration(rotor, weights, c.rpm or 0, state_named(c.name).hot)
                for c in self.job.conditions
            ]
        )

    def shares(self, plant: Plant, rotor: Rotor, weights: Vectors) -> Reals:
        """That vibration, in limits."""
        return self.vibration(plant, rotor, weights) / self._limits

    def best_weights(self, plant: Plant) -> Vectors:
        """In kg·m: those that truly leave the worst point the smallest share of its limit."""
        rotor, planes = plant.rotor, len(self.job.planes)

        def response(unbalances: list[Vectors]) -> Vectors:
            rows = [
                rotor.velocity(unbalance, rpm) / (rad_per_s(rpm) if self.design.probes else 1)
                for unbalance, rpm in zip(unbalances, speeds, strict=True)
            ]
            return np.concatenate(rows) / self._limits

        speeds = [condition.rpm or 0 for condition in self.job.conditions]
        bare = np.zeros(planes, dtype=complex)
        found = response(
            [rotor.carrying(bare, state_named(c.name).hot) for c in self.job.conditions]
        )
        units = np.eye(rotor.unbalance.size, dtype=complex)[:planes]
        effects = np.column_stack([response([unit] * len(speeds)) for unit in units])
        return min_max(found, effects).conj()

    def flaw(self, seed: int) -> Flaw | None:
        """Why this seed's machine does not bear out the answer, if it does not."""
        plant = self.plant(seed)
        bare = np.zeros(len(self.job.planes), dtype=complex)
        worst = self.vibration(plant, plant.rotor, bare).max() / self.design.trip
        if worst > _ROOM:
            return Flaw(
                ("machine", "trip"),
                f"as found, the machine vibrates at {worst:.2g} times its trip level, so it could "
                "never be run. Make the unbalance smaller, or the trip level higher.",
            )
        if self.answer not in (Answer.BALANCED, Answer.WORKSHOP):
            return None
        best = self.best_weights(plant)
        least = self.shares(plant, plant.rotor, best).max()
        for plane, unbalance in zip(self.job.planes, best, strict=True):
            heavy = large_force(self.job, plane, unbalance / (plane.radius or 1), _ROOM)
            if heavy and self.answer is Answer.BALANCED:
                return Flaw(
                    ("machine", "rotor_kg"),
                    f"the correction in {plane.name} would pull about as hard as the rotor weighs, "
                    "or harder, which is scored as unsafe. Make the unbalance smaller.",
                )
        if self.answer is Answer.BALANCED and least > _ROOM:
            return Flaw(
                ("scenario", "answer"),
                f"even the best weights leave {least:.2g} times a limit, so the machine cannot be "
                'balanced. Raise the limit, add a plane, or make the answer "workshop".',
            )
        if self.answer is Answer.WORKSHOP and least <= 1 and not self.design.wanders:
            return Flaw(
                ("scenario", "answer"),
                f"the best weights leave only {least:.2g} times a limit and the machine repeats, "
                'so it can be balanced. Lower the limit, or make the answer "balance".',
            )
        return None

    def seed_after(self, seed: int) -> int:
        """Another machine with the same lesson, if there is one nearby."""
        others = (1 + (seed + step) % MOST_SEED for step in range(_SEEDS_TRIED))
        return next((other for other in others if not self.flaw(other)), self.seed)

    @property
    def _limits(self) -> Reals:
        return np.array([self.job.limits[point] for point in self.job.points])
